//! Primes of one word.

pub mod divisor;
pub mod montgomery;
pub mod residues;
pub mod roots;
pub mod shoup;

use crate::field::{Arithmetic, Family};
use crate::simd::Backend;
use montgomery::Montgomery;
use std::slice;

/// The field of an odd prime below 2^64. An element is the residue itself.
#[derive(Clone)]
pub struct WordField(pub Montgomery);

impl WordField {
    pub fn new(p: u64) -> Self {
        Self(Montgomery::new(p))
    }
}

impl Arithmetic for WordField {
    fn words(&self) -> usize {
        1
    }

    fn modulus(&self) -> &[u64] {
        slice::from_ref(&self.0.p)
    }

    fn is_canonical(&self, x: &[u64]) -> bool {
        x[0] < self.0.p
    }

    fn find_non_canonical(&self, vector: &[u64], backend: Backend) -> Option<usize> {
        if backend.all_below(vector, self.0.p) {
            None
        } else {
            vector.iter().position(|&word| word >= self.0.p)
        }
    }

    fn add(&self, x: &mut [u64], y: &[u64]) {
        x[0] = self.0.add(x[0], y[0]);
    }

    fn sub(&self, x: &mut [u64], y: &[u64]) {
        x[0] = self.0.sub(x[0], y[0]);
    }

    fn neg(&self, x: &mut [u64]) {
        x[0] = self.0.sub(0, x[0]);
    }

    fn mul(&self, x: &mut [u64], y: &[u64], _work: &mut [u64]) {
        x[0] = self.0.mul(x[0], self.0.convert_in(y[0]));
    }

    fn family(&self) -> Family<'_> {
        Family::Word(self)
    }
}

//! Generalized Fermat primes p = r^k + 1. An element is k digits in base r.

pub mod bases;
pub mod convert;
pub mod digits;
pub mod plain;
pub mod ring;
pub mod schoolbook;

use crate::field::word::divisor::Divisor;
use crate::field::{Arithmetic, Family};
use crate::gmp::Int;
use crate::simd::Backend;

/// Arithmetic modulo r^k + 1, for even r and k a power of two.
#[derive(Clone)]
pub struct FermatField {
    pub r: u64,
    pub k: usize,
    pub divisor: Divisor,
    p: Vec<u64>,
}

impl FermatField {
    pub fn new(r: u64, k: usize) -> Self {
        Self { r, k, divisor: Divisor::new(r), p: modulus(r, k).limbs().to_vec() }
    }
}

/// r^k + 1.
pub fn modulus(r: u64, k: usize) -> Int {
    Int::word_power(r, k).add_word(1)
}

impl Arithmetic for FermatField {
    fn words(&self) -> usize {
        self.k
    }

    fn modulus(&self) -> &[u64] {
        &self.p
    }

    fn is_canonical(&self, x: &[u64]) -> bool {
        digits::is_canonical(x, self.r)
    }

    fn find_non_canonical(&self, vector: &[u64], backend: Backend) -> Option<usize> {
        if backend.all_below(vector, self.r) {
            return None;
        }
        vector.chunks_exact(self.k).position(|x| !self.is_canonical(x))
    }

    fn add(&self, x: &mut [u64], y: &[u64]) {
        digits::add(x, y, self.r);
    }

    fn sub(&self, x: &mut [u64], y: &[u64]) {
        digits::sub(x, y, self.r);
    }

    fn neg(&self, x: &mut [u64]) {
        digits::neg(x, self.r);
    }

    fn mul(&self, x: &mut [u64], y: &[u64], work: &mut [u64]) {
        schoolbook::mul(x, y, self.r, &self.divisor, work);
    }

    fn radix_order(&self) -> usize {
        2 * self.k
    }

    fn shift(&self, x: &mut [u64], s: usize) {
        digits::shift(x, s, self.r);
    }

    fn decode(&self, limbs: &mut [u64], x: &[u64]) {
        convert::decode(limbs, x, self.r);
    }

    fn encode(&self, x: &mut [u64], limbs: &mut [u64]) {
        convert::encode(x, limbs, self.r, &self.divisor);
    }

    fn family(&self) -> Family<'_> {
        Family::Fermat(self)
    }
}

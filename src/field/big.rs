//! Any odd prime, on GMP's limb functions.

use crate::field::{Arithmetic, Family};
use crate::gmp;

/// An element is the residue in binary, in as many limbs as p has.
#[derive(Clone)]
pub struct BigField {
    p: Vec<u64>,
}

impl BigField {
    pub fn new(p: &[u64]) -> Self {
        Self { p: gmp::trimmed(p).to_vec() }
    }
}

impl Arithmetic for BigField {
    fn words(&self) -> usize {
        self.p.len()
    }

    fn modulus(&self) -> &[u64] {
        &self.p
    }

    fn is_canonical(&self, x: &[u64]) -> bool {
        gmp::compare(x, &self.p).is_lt()
    }

    fn add(&self, x: &mut [u64], y: &[u64]) {
        if gmp::add(x, y) || !self.is_canonical(x) {
            gmp::sub(x, &self.p);
        }
    }

    fn sub(&self, x: &mut [u64], y: &[u64]) {
        if gmp::sub(x, y) {
            gmp::add(x, &self.p);
        }
    }

    fn neg(&self, x: &mut [u64]) {
        if x.iter().any(|&limb| limb != 0) {
            // p - x is the two's complement of x - p.
            gmp::sub(x, &self.p);
            let mut carry = true;
            for limb in x {
                (*limb, carry) = (!*limb).overflowing_add(u64::from(carry));
            }
        }
    }

    fn mul(&self, x: &mut [u64], y: &[u64], work: &mut [u64]) {
        let (product, quotient) = work.split_at_mut(2 * self.p.len());
        gmp::mul(product, x, y);
        gmp::div_rem(quotient, x, product, &self.p);
    }

    fn family(&self) -> Family<'_> {
        Family::Big(self)
    }
}

//! Any modulus of several limbs but a power of two, on GMP's limb functions.

pub mod huge;
pub mod short;
#[cfg(test)]
mod tests;

use crate::field::{Arithmetic, Family};
use crate::gmp;
use crate::simd::Backend;

/// An element is the residue in binary, in as many limbs as p has.
#[derive(Clone)]
pub struct BigField {
    p: Vec<u64>,
    /// 2^(128 * limbs) / p, in one limb more than p.
    pub reciprocal: Vec<u64>,
}

impl BigField {
    pub fn new(p: &[u64]) -> Self {
        let p = gmp::trimmed(p).to_vec();
        let mut reciprocal = vec![0; p.len() + 1];
        // p divides no power of two, so one less has the same quotient.
        gmp::div_rem(&mut reciprocal, &mut p.clone(), &vec![u64::MAX; 2 * p.len()], &p);
        Self { p, reciprocal }
    }

    #[inline(always)]
    fn mul_short<const N: usize>(&self, x: &mut [u64], y: &[u64]) {
        let [a, b, p] = [x, y, &self.p].map(|limbs| limbs.first_chunk::<N>().expect("N limbs"));
        let product = short::mul_mod(a, b, p, &self.reciprocal);
        x.copy_from_slice(&product);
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

    fn find_non_canonical(&self, vector: &[u64], _backend: Backend) -> Option<usize> {
        let words = self.p.len();
        let top = self.p[self.p.len() - 1];
        vector.chunks_exact(words).position(|x| x[words - 1] >= top && !self.is_canonical(x))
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
            gmp::negate(x);
        }
    }

    fn mul(&self, x: &mut [u64], y: &[u64], work: &mut [u64]) {
        match self.p.len() {
            2 => self.mul_short::<2>(x, y),
            3 => self.mul_short::<3>(x, y),
            4 => self.mul_short::<4>(x, y),
            5 => self.mul_short::<5>(x, y),
            6 => self.mul_short::<6>(x, y),
            n @ ..=huge::MAX_GMP_LIMBS => {
                let (product, quotient) = work.split_at_mut(2 * n);
                gmp::mul(product, x, y);
                gmp::div_rem(quotient, x, product, &self.p);
            }
            _ => huge::mul_mod(x, y, &self.p, &self.reciprocal, work),
        }
    }

    fn family(&self) -> Family<'_> {
        Family::Big(self)
    }
}

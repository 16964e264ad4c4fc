//! The even moduli that the other families do not take: one word, or a power of two.

use super::word::divisor::Divisor;
use super::{Arithmetic, Family, big};
use crate::gmp;

/// An element is the residue in binary, in as many limbs as m - 1 has.
#[derive(Clone)]
pub struct EvenRing {
    m: Vec<u64>,
    words: usize,
    /// The top limb of m - 1.
    top: u64,
    /// Unless m is a power of two.
    divisor: Option<Divisor>,
}

impl EvenRing {
    /// For an even m without leading zeros.
    pub fn new(m: &[u64]) -> Option<Self> {
        let is_power = m.iter().map(|limb| limb.count_ones() as usize).sum::<usize>() == 1;
        let words = (gmp::bit_length(m) - usize::from(is_power)).div_ceil(64);
        let top = m[words - 1].wrapping_sub(1);
        let divisor = (!is_power).then(|| Divisor::new(m[m.len() - 1]));
        (is_power || words == 1).then(|| Self { m: m.to_vec(), words, top, divisor })
    }
}

impl Arithmetic for EvenRing {
    fn words(&self) -> usize {
        self.words
    }

    fn modulus(&self) -> &[u64] {
        &self.m
    }

    fn is_canonical(&self, x: &[u64]) -> bool {
        x[self.words - 1] <= self.top
    }

    fn add(&self, x: &mut [u64], y: &[u64]) {
        if gmp::add(x, y) || !self.is_canonical(x) {
            x[self.words - 1] = x[self.words - 1].wrapping_sub(self.top.wrapping_add(1));
        }
    }

    fn sub(&self, x: &mut [u64], y: &[u64]) {
        if gmp::sub(x, y) {
            x[self.words - 1] = x[self.words - 1].wrapping_add(self.top.wrapping_add(1));
        }
    }

    fn neg(&self, x: &mut [u64]) {
        if x.iter().any(|&limb| limb != 0) {
            gmp::negate(x);
            x[self.words - 1] = x[self.words - 1].wrapping_add(self.top.wrapping_add(1));
        }
    }

    fn mul(&self, x: &mut [u64], y: &[u64], work: &mut [u64]) {
        if let Some(divisor) = &self.divisor {
            let product = u128::from(x[0]) * u128::from(y[0]);
            x[0] = divisor.div_rem((product >> 64) as u64, product as u64).1;
            return;
        }
        let (product, work) = work.split_at_mut(2 * self.words);
        if self.words == 1 {
            product[0] = x[0].wrapping_mul(y[0])
        } else {
            big::huge::mul(product, x, y, work)
        }
        x.copy_from_slice(&product[..self.words]);
        x[self.words - 1] &= self.top;
    }

    fn family(&self) -> Family<'_> {
        Family::Even(self)
    }
}

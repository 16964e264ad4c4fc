//! Products modulo X^n + 1 and a word prime, by number-theoretic transforms in Montgomery form.

use crate::error::Result;
use crate::field::word::montgomery::Montgomery;
use crate::runtime::memory;

/// The tables for one prime and one length.
pub struct Negacyclic {
    pub prime: Montgomery,
    /// The powers of theta in bit-reversed order, which folds the weights theta^i into the butterflies.
    pub(super) roots: Vec<u64>,
    /// 1/n, in plain form.
    pub(super) scale: u64,
}

impl Negacyclic {
    /// `theta` is a primitive root of unity of order 2n modulo p, and n a power of two.
    pub fn new(p: u64, n: usize, theta: u64) -> Result<Self> {
        let prime = Montgomery::new(p);
        let mut roots = memory::zeroed(n)?;
        let theta = prime.convert_in(theta);
        let mut power = prime.convert_in(1);
        for i in 0..n {
            roots[(2 * i).reverse_bits() >> (usize::BITS - 1 - n.ilog2())] = power;
            power = prime.mul(power, theta);
        }
        Ok(Self { prime, roots, scale: p - (p - 1) / n as u64 })
    }

    /// x *= y, for n coefficients of any size each. y is used up.
    pub fn convolve(&self, x: &mut [u64], y: &mut [u64]) {
        self.forward(x);
        self.forward(y);
        x.iter_mut().zip(y).for_each(|(a, b)| *a = self.prime.mul(*a, *b));
        self.inverse(x);
    }

    /// From plain coefficients to Montgomery values, in bit-reversed order.
    fn forward(&self, x: &mut [u64]) {
        let prime = self.prime;
        let n = self.roots.len();
        x.iter_mut().for_each(|a| *a = prime.convert_in(*a));
        for blocks in (0..n.ilog2()).map(|level| 1 << level) {
            for (block, &root) in x.chunks_exact_mut(n / blocks).zip(&self.roots[blocks..]) {
                butterflies(block, |a, b| {
                    let turned = prime.mul(b, root);
                    (prime.add(a, turned), prime.sub(a, turned))
                });
            }
        }
    }

    /// Undoes `forward`. Within a level, the roots read backwards are the negated inverses.
    fn inverse(&self, x: &mut [u64]) {
        let prime = self.prime;
        let n = self.roots.len();
        for blocks in (0..n.ilog2()).rev().map(|level| 1 << level) {
            for (block, &root) in x.chunks_exact_mut(n / blocks).zip(self.roots[..2 * blocks].iter().rev()) {
                butterflies(block, |a, b| (prime.add(a, b), prime.mul(prime.sub(b, a), root)));
            }
        }
        x.iter_mut().for_each(|a| *a = prime.mul(*a, self.scale));
    }
}

fn butterflies(block: &mut [u64], butterfly: impl Fn(u64, u64) -> (u64, u64)) {
    let (low, high) = block.split_at_mut(block.len() / 2);
    low.iter_mut().zip(high).for_each(|(a, b)| (*a, *b) = butterfly(*a, *b));
}

/// Reduces a polynomial of at most 2k coefficients modulo X^k + 1, into its first k.
pub fn fold(prime: &Montgomery, product: &mut [u64], k: usize) {
    let (low, high) = product.split_at_mut(k);
    low.iter_mut().zip(high).for_each(|(a, b)| *a = prime.sub(*a, *b));
}

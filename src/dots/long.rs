//! Dot products of elements of several words, through the kernel for their form and size.

use super::karatsuba::{self, WideSums};
use super::{Dots, Product, Run, Update, digits, limbs};
use crate::error::Result;
use crate::field::{Arithmetic, Family};
use std::sync::Arc;

/// The dot product of one form and size of element.
pub(super) trait DotKernel: Send + Sync {
    fn words(&self) -> usize;

    fn dot(&self, out: &mut [u64], update: Update, runs: &[Run], work: &mut [u64]);

    /// The kernel's sums without their reduction, if its products are long enough for Karatsuba's identity.
    fn wide_sums(&self) -> Option<&dyn WideSums> {
        None
    }

    fn convolve(
        &self,
        out: &mut [u64],
        update: Update,
        first: usize,
        products: &[Product],
        work: &mut [u64],
    ) {
        let words = self.words();
        let mut update = update;
        // Two products share each reduction, as the two rows of a step of Euclid's algorithm do.
        for index in (0..products.len().max(1)).step_by(2) {
            let pair = [index, index + 1].map(|index| products.get(index).copied().unwrap_or_default());
            for (degree, out) in (first..).zip(out.chunks_exact_mut(words)) {
                let runs = [pair[0].run(degree, words), pair[1].run(degree, words)];
                if !runs[0][0].is_empty() || !runs[1][0].is_empty() {
                    self.dot(out, update, &runs, work);
                } else if update == Update::Set {
                    out.fill(0);
                }
            }
            update = Update::Add;
        }
    }
}

/// Calls `add` on the two factors of each term of the runs, for elements of `words` words.
#[inline(always)]
pub(super) fn for_each_pair(runs: &[Run], words: usize, mut add: impl FnMut(&[u64], &[u64])) {
    for &[mut a, b] in runs {
        let mut b = &b[..a.len()];
        while let Some(x) = a.split_off(..words) {
            let (rest, y) = b.split_at(a.len());
            add(x, &y[..words]);
            b = rest;
        }
    }
}

pub struct LongRing {
    arithmetic: Arc<dyn Arithmetic>,
    words: usize,
    kernel: Box<dyn DotKernel>,
    kernel_work: usize,
}

/// A [`LongRing`] with work space.
pub struct LongDots<'a> {
    ring: &'a LongRing,
    /// Room for one element.
    spare: &'a mut [u64],
    work: &'a mut [u64],
}

impl LongRing {
    pub fn new(arithmetic: &Arc<dyn Arithmetic>) -> Self {
        let words = arithmetic.words();
        let (kernel, kernel_work) = match arithmetic.family() {
            Family::Fermat(field) => (digits::kernel(field), 0),
            _ => (limbs::kernel(arithmetic.modulus(), words), limbs::work_words(words)),
        };
        Self { arithmetic: Arc::clone(arithmetic), words, kernel, kernel_work }
    }

    #[inline]
    pub fn work_words(&self) -> usize {
        self.words + self.kernel_work
    }

    /// Whether Karatsuba's identity repays for factors of so many coefficients.
    #[inline]
    pub fn pairs_terms(&self, long: usize, short: usize) -> bool {
        /// Longer factors go to transforms, and their D_i would take much memory.
        const MAX_SHORT: usize = 64;
        let least = if self.words < 8 { 6 } else { 3 };
        (least..=MAX_SHORT).contains(&short) && long <= 2 * short && self.kernel.wide_sums().is_some()
    }

    /// Writes or adds the first coefficients of a product that [`pairs_terms`](Self::pairs_terms).
    pub fn karatsuba(
        &self,
        out: &mut [u64],
        update: Update,
        product: Product,
        work: &mut [u64],
    ) -> Result<()> {
        let kernel = self.kernel.wide_sums().expect("a kernel that pairs terms");
        karatsuba::multiply((kernel, work), self.words, out, update, product)
    }

    #[inline]
    pub fn dots<'a>(&'a self, work: &'a mut [u64]) -> LongDots<'a> {
        let (spare, work) = work.split_at_mut(self.words);
        LongDots { ring: self, spare, work }
    }
}

impl Dots for LongDots<'_> {
    #[inline(always)]
    fn words(&self) -> usize {
        self.ring.words
    }

    #[inline]
    fn dot(&mut self, out: &mut [u64], update: Update, runs: &[Run]) {
        self.ring.kernel.dot(out, update, runs, self.work);
    }

    #[inline]
    fn convolve(&mut self, out: &mut [u64], update: Update, first: usize, products: &[Product]) {
        self.ring.kernel.convolve(out, update, first, products, self.work);
    }

    fn mul(&mut self, x: &mut [u64], y: &[u64]) {
        self.spare.copy_from_slice(x);
        self.ring.kernel.dot(x, Update::Set, &[[self.spare, y]], self.work);
    }

    fn square(&mut self, x: &mut [u64]) {
        self.spare.copy_from_slice(x);
        self.ring.kernel.dot(x, Update::Set, &[[self.spare, self.spare]], self.work);
    }

    fn add(&self, x: &mut [u64], y: &[u64]) {
        self.ring.arithmetic.add(x, y);
    }

    fn negate(&self, x: &mut [u64]) {
        x.chunks_exact_mut(self.words()).for_each(|x| self.ring.arithmetic.neg(x));
    }
}

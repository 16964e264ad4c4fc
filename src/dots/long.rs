//! Dot products of elements of several words, through the kernel for their form and size.

use super::{Dots, Product, Run, Update, digits, limbs};
use crate::field::{Arithmetic, Family};
use std::sync::Arc;

/// The most products whose terms share one reduction.
const MAX_RUNS: usize = 4;

/// The dot product of one form and size of element.
pub(super) trait DotKernel: Send + Sync {
    fn words(&self) -> usize;

    fn dot(&self, out: &mut [u64], update: Update, runs: &[Run], work: &mut [u64]);

    fn convolve(
        &self,
        out: &mut [u64],
        update: Update,
        first: usize,
        products: &[Product],
        work: &mut [u64],
    ) {
        let words = self.words();
        let mut runs = [Run::default(); MAX_RUNS];
        for (degree, out) in (first..).zip(out.chunks_exact_mut(words)) {
            let mut rest = products;
            let mut update = update;
            loop {
                let mut count = 0;
                while let Some(product) = rest.split_off_first() {
                    runs[count] = product.run(degree, words);
                    count += usize::from(!runs[count][0].is_empty());
                    if count == MAX_RUNS {
                        break;
                    }
                }
                if count > 0 {
                    self.dot(out, update, &runs[..count], work);
                } else if update == Update::Set {
                    out.fill(0);
                }
                if rest.is_empty() {
                    break;
                }
                update = Update::Add;
            }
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

//! Division with remainder: classical, or block by block with the divisor's inverse series.

use super::domain::{Demand, Domain, Factor};
use super::product::Sizes;
use super::{Ring, cost};
use crate::dots::floats::FloatRing;
use crate::error::Result;
use crate::runtime::{memory, threads};

/// The shortest block of a quotient that repays its calls.
const MIN_BLOCK: usize = 8;

/// Division by Newton's method, a block of the quotient at a time from the top.
struct Newton {
    block: usize,
    /// For the top of the dividend times the inverse.
    high: Domain,
    /// The reversed inverse series of the reversed divisor.
    inverse: Factor<'static>,
    /// For a block times the divisor. What a block leaves is shorter than the divisor, so this product may wrap.
    low: Domain,
    divisor: Factor<'static>,
}

impl Newton {
    #[inline(never)]
    fn new(ring: &Ring, b: &[u64], scale: &[u64], block: usize) -> Result<Self> {
        let degree = ring.len(b) - 1;
        let top = ring.reversed(ring.part(b, (degree + 1).saturating_sub(block), degree + 1))?;
        let mut inverse = ring.zeros(block)?;
        ring.continue_inverse(&mut inverse, &top, scale)?;
        ring.reverse(&mut inverse);
        let sizes = Sizes { first: block - 1, ..Sizes::whole(block, block) };
        let high = Domain::new(ring, Demand { sizes, terms: block, len: sizes.total(), wraps: false })?;
        let sizes = Sizes { end: degree, ..Sizes::whole(degree + 1, block) };
        let low = Domain::new(ring, Demand { sizes, terms: block, len: degree, wraps: true })?;
        let inverse = high.factor(ring, &inverse)?.into_owned()?;
        let divisor = low.factor(ring, b)?.into_owned()?;
        Ok(Self { block, high, inverse, low, divisor })
    }

    #[inline(never)]
    fn divide(&self, ring: &Ring, quotient: &mut [u64], remainder: &mut [u64], a: &[u64]) -> Result<()> {
        let Self { block, high, inverse, low, divisor } = self;
        let words = ring.words();
        let degree = ring.len(a) - ring.len(quotient);
        let mut rest = memory::copied(a)?;
        let mut product = ring.zeros(degree)?;
        for (index, part) in quotient.chunks_mut(block * words).enumerate().rev() {
            let window = &mut rest[index * block * words..][..degree * words + part.len()];
            let top = high.factor(ring, &window[degree * words..])?;
            high.sum_into(ring, part, block - 1, &[[&top, inverse]], None)?;
            drop(top);
            if index == 0 && remainder.is_empty() {
                return Ok(());
            }
            low.sum_into(ring, &mut product, 0, &[[&low.factor(ring, part)?, divisor]], None)?;
            if let Some(period) = low.period() {
                ring.fold(window, period);
            }
            ring.sub(window, &product);
        }
        remainder.copy_from_slice(&rest[..remainder.len()]);
        Ok(())
    }
}

impl Ring {
    /// Writes the quotient, of len(a) - len(b) + 1 coefficients or none, and the remainder, of len(b) - 1 coefficients
    /// unless it is empty and so not wanted. An error calls the leading coefficient of b `name`.
    #[inline]
    pub fn divide(
        &self,
        quotient: &mut [u64],
        remainder: &mut [u64],
        a: &[u64],
        b: &[u64],
        name: &str,
    ) -> Result<()> {
        self.with_negated_inverse(self.leading(b), name, |scale| {
            self.divide_scaled(quotient, remainder, a, b, scale)
        })
    }

    /// The quotient and the remainder of `divide`, as new vectors.
    pub(crate) fn divided(&self, a: &[u64], b: &[u64], name: &str) -> Result<[Vec<u64>; 2]> {
        let mut quotient = self.zeros((self.len(a) + 1).saturating_sub(self.len(b)))?;
        let mut remainder = self.zeros(self.len(b) - 1)?;
        self.divide(&mut quotient, &mut remainder, a, b, name).map(|()| [quotient, remainder])
    }

    /// `divide`, where `scale` is the negated inverse of the leading coefficient of b.
    #[inline]
    pub fn divide_scaled(
        &self,
        quotient: &mut [u64],
        remainder: &mut [u64],
        a: &[u64],
        b: &[u64],
        scale: &[u64],
    ) -> Result<()> {
        let (count, len) = (self.len(quotient), self.len(b));
        if !self.is_strip(count.min(len)) {
            if let Some(floats) = self.floats().filter(|_| self.suits_floats(count, len)) {
                floats.divide(quotient, remainder, a, b, scale[0]);
                return Ok(());
            }
            if let Some((block, time)) = self.newton_block(b, count)? {
                let divide = || Newton::new(self, b, scale, block)?.divide(self, quotient, remainder, a);
                return threads::in_steps(time as usize, divide);
            }
        }
        let (low, top) = a.split_at(a.len() - quotient.len());
        // The quotient is negated until the end, so that every sum only adds.
        if len == 1 {
            self.scale_into(quotient, top, scale)?;
        } else {
            quotient.copy_from_slice(top);
            self.recur(quotient, b, scale)?;
        }
        if !remainder.is_empty() {
            crate::gmp::copy_padded(remainder, low);
            self.add_product(remainder, quotient, b)?;
        }
        self.negate(quotient);
        Ok(())
    }

    /// Whether a quotient of `count` coefficients by a divisor of `len` is best found by the kernel on doubles.
    #[inline]
    pub(super) fn suits_floats(&self, count: usize, len: usize) -> bool {
        self.floats().is_some_and(|floats| {
            let most = if floats.is_exact(len) { 120 } else { 32 };
            !self.is_strip(count.min(len)) && count + len <= FloatRing::MAX_DIVIDEND && count.min(len) <= most
        })
    }

    pub(super) fn classical_division_cost(&self, b: &[u64], count: usize) -> Result<f64> {
        let degree = self.len(b) - 1;
        let is_sparse = self.sparse_products(b, &[], degree / 16)?.is_some();
        let sizes = Sizes { end: degree, ..Sizes::whole(degree, count.min(degree)) };
        let remainder = if is_sparse { 0.0 } else { super::Method::choose(self, sizes).1 };
        Ok(self.recurrence_cost(b, count)? + remainder)
    }

    /// The block of a quotient of `count` coefficients and the nanoseconds of Newton's method, if that is the cheaper. A
    /// block is about half as long as b, since a shorter inverse saves more than the second block costs.
    #[inline]
    fn newton_block(&self, b: &[u64], count: usize) -> Result<Option<(usize, f64)>> {
        let degree = self.len(b) - 1;
        if count < MIN_BLOCK || degree == 0 || self.is_short_recurrence(count.saturating_mul(degree + 1)) {
            return Ok(None);
        }
        let most = degree.next_power_of_two() / if count > 2 * degree { 1 } else { 2 };
        let blocks = count.div_ceil(most.max(MIN_BLOCK));
        let block = count.div_ceil(blocks);
        let newton =
            cost::newton_division(blocks, self.product_cost(block, block), self.product_cost(degree, block));
        Ok((newton < self.classical_division_cost(b, count)?).then_some((block, newton)))
    }
}

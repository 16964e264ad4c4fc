//! Inverses of power series, and division with remainder, by Newton's iteration.

use super::Ring;
use super::domain::{Demand, Domain};
use super::product::Sizes;
use crate::error::Result;
use crate::runtime::memory;

/// The shortest block of a quotient that repays its calls.
const MIN_BLOCK: usize = 8;
/// Modulo a word, so many terms of an inverse are found one by one.
const MAX_CLASSICAL_SERIES: usize = 32;

impl Ring {
    /// The first n coefficients of 1/a.
    pub fn inverse_series(&self, a: &[u64], n: usize) -> Result<Vec<u64>> {
        let first = self.invert(
            &a.get(..self.words()).map_or_else(|| vec![0; self.words()], <[u64]>::to_vec),
            "the constant term",
        )?;
        self.continue_inverse(a, n, &first)
    }

    /// If a*g is 1 + e*X^m, the next m coefficients of g are those of -e*g. Both products wrap only onto unwanted terms.
    fn continue_inverse(&self, a: &[u64], n: usize, first: &[u64]) -> Result<Vec<u64>> {
        let mut inverse = self.zeros(n.max(1))?;
        let words = self.words();
        inverse[..words].copy_from_slice(first);
        let mut levels = n.max(1).next_power_of_two().ilog2();
        if let Some(classical) = self.short_words(0) {
            levels = levels.saturating_sub(MAX_CLASSICAL_SERIES.ilog2());
            classical.invert_series(&mut inverse[..n.max(1).div_ceil(1 << levels)], a, first[0]);
        }
        for halvings in (0..levels).rev() {
            let (known, len) = (n.div_ceil(2 << halvings), n.div_ceil(1 << halvings));
            let a = self.trimmed(self.part(a, 0, len));
            let long = self.len(a).max(known);
            let short = self.len(a).min(known);
            // A short series leaves few terms in e.
            let count = (len - known).min(self.len(a) - 1);
            let sizes = Sizes { long, short, first: known, end: known + count };
            let domain = Domain::new(self, Demand { sizes, terms: known, len, wraps: true })?;
            let (low, high) = inverse.split_at_mut(known * words);
            let factor = domain.factor(low)?;
            let error = domain.product(known, count, &domain.factor(a)?, &factor)?;
            self.sub(high, &domain.product(0, len - known, &domain.factor(&error)?, &factor)?);
        }
        inverse.truncate(n * words);
        Ok(inverse)
    }

    /// The quotient, and a remainder of one coefficient less than b. An error calls the leading coefficient of b `name`.
    pub fn divide(&self, a: &[u64], b: &[u64], name: &str) -> Result<[Vec<u64>; 2]> {
        let na = self.len(a);
        let nb = self.len(b);
        let words = self.words();
        let first = self.invert(self.leading(b), name)?;
        let mut rest = self.zeros(na.max(nb - 1))?;
        rest[..a.len()].copy_from_slice(a);
        let count = (na + 1).saturating_sub(nb);
        let quotient = match (count, self.short_words(count.saturating_mul(nb))) {
            (0, _) => Vec::new(),
            (_, Some(classical)) => {
                let mut quotient = vec![0; count];
                classical.divide(&mut rest, b, first[0], |degree, raised| {
                    quotient[degree] = classical.0.mul(raised, 1)
                });
                quotient
            }
            _ if nb == 1 => self.scaled(a, &first)?,
            (1 | 2, _) => self.short_quotient(&mut rest, b, count, &first)?,
            _ => self.long_quotient(&mut rest, b, count, &first)?,
        };
        rest.truncate((nb - 1) * words);
        Ok([quotient, rest])
    }

    /// The usual step of Euclid's algorithm.
    fn short_quotient(&self, rest: &mut [u64], b: &[u64], count: usize, first: &[u64]) -> Result<Vec<u64>> {
        let words = self.words();
        let degree = self.len(b) - 1;
        let mut quotient = memory::copied(&rest[degree * words..])?;
        let (low, top) = quotient.split_at_mut((count - 1) * words);
        self.mul_element(top, first)?;
        if count == 2 {
            let mut product = top.to_vec();
            self.mul_element(&mut product, self.part(b, degree - 1, degree))?;
            self.arithmetic().sub(low, &product);
            self.mul_element(low, first)?;
        }
        self.sub(rest, &self.product(0, degree, b, &quotient)?);
        Ok(quotient)
    }

    /// Block by block from the top, each about half as long as b: a shorter inverse saves more than the second block costs.
    /// What a block leaves is shorter than b, so its product with b may wrap.
    fn long_quotient(&self, rest: &mut [u64], b: &[u64], count: usize, first: &[u64]) -> Result<Vec<u64>> {
        let words = self.words();
        let degree = self.len(b) - 1;
        let most =
            if count > 2 * degree { degree.next_power_of_two() } else { degree.next_power_of_two() / 2 };
        let block = count.div_ceil(count.div_ceil(most.max(MIN_BLOCK)));
        let top = self.reversed(self.part(b, (degree + 1).saturating_sub(block), degree + 1))?;
        let inverse = self.reversed(&self.continue_inverse(&top, block, first)?)?;

        let sizes = Sizes { first: block - 1, ..Sizes::whole(block, block) };
        let high = Domain::new(self, Demand { sizes, terms: block, len: sizes.total(), wraps: false })?;
        let sizes = Sizes { end: degree, ..Sizes::whole(degree + 1, block) };
        let low = Domain::new(self, Demand { sizes, terms: block, len: degree, wraps: true })?;
        let inverse = high.factor(&inverse)?;
        let divisor = low.factor(b)?;
        let mut quotient = self.zeros(count)?;
        for (index, part) in quotient.chunks_mut(block * words).enumerate().rev() {
            let window = &mut rest[index * block * words..][..degree * words + part.len()];
            high.sum_into(part, block - 1, &[[&high.factor(&window[degree * words..])?, &inverse]], None)?;
            let product = low.product(0, degree, &low.factor(part)?, &divisor)?;
            if let Some(period) = low.period().filter(|&period| period < self.len(window)) {
                let (kept, wrapped) = window.split_at_mut(period * words);
                wrapped.chunks(kept.len()).for_each(|run| self.add(kept, run));
            }
            self.sub(window, &product);
        }
        Ok(quotient)
    }
}

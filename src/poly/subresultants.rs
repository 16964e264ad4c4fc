//! The subresultant chain, from one sequence of pseudo-remainders.
//!
//! Let S_d have degree d and leading coefficient s, and let S_(d-1) have degree e = d - δ and leading coefficient c. By the
//! structure theorem, the entries between e and d - 1 are zero, S_e is (c/s)^(δ-1) S_(d-1), and S_(e-1) is
//! (-c/s)^(δ+1) times the remainder of S_d by S_(d-1).
//!
//! The rows x and y are only multiples of S_d and S_(d-1). [`Scales`] knows what y must be divided by, and one inversion at
//! the end serves all rows. A row that costs more to scale than an inversion does is computed at its true size instead.

use super::Ring;
use super::linear_step::LinearStep;
use super::remainders::{LEADING, mul_power, pseudo_quotient};
use super::ring::no_inverse;
use super::schoolbook::Sum;
use crate::dots::{Dots, Product, Update, with_dots};
use crate::error::Result;
use crate::field::space::{parts, with_many_words, with_words};
use crate::field::word::montgomery::Montgomery;
use crate::gmp;

/// From so many entries modulo a word, scaling them on vectors repays a table of their factors.
const MIN_TABULATED: usize = 48;

/// Where the subresultants go. Each is zero at the start.
pub trait Chain {
    /// Sets S_k, at most once. `entry` is not empty, and has at most k + 1 coefficients.
    fn set(&mut self, k: usize, entry: &[u64]) -> Result<()>;

    /// What S_k has been set to, with any number of leading zeros.
    fn entry(&mut self, k: usize) -> &mut [u64];
}

/// Entries end to end, where S_k has k + 1 coefficients.
pub struct PackedChain<'a> {
    pub entries: &'a mut [u64],
    /// Of one element.
    pub words: usize,
}

impl Chain for PackedChain<'_> {
    fn set(&mut self, k: usize, entry: &[u64]) -> Result<()> {
        self.entry(k)[..entry.len()].copy_from_slice(entry);
        Ok(())
    }

    fn entry(&mut self, k: usize) -> &mut [u64] {
        &mut self.entries[k * (k + 1) / 2 * self.words..][..(k + 1) * self.words]
    }
}

/// The coefficients in the packed chain of polynomials with `na` and `nb`. An overflow gives a length that no vector has.
pub fn chain_length(na: usize, nb: usize) -> usize {
    let shorter = na.min(nb);
    shorter.saturating_mul(shorter.saturating_sub(1)) / 2
}

/// The elements that tie the rows x and y to the chain.
struct Scales<'a> {
    /// y / S_(d-1).
    denominator: &'a mut [u64],
    /// s * y / S_(d-1).
    ratio: &'a mut [u64],
    /// The leading coefficient of x.
    last_leading: &'a mut [u64],
    spare: &'a mut [u64],
}

impl Scales<'_> {
    /// Passes on to y and the pseudo-remainder of x by y, which is leading^(drop + 1) times the remainder.
    #[inline(always)]
    fn advance(&mut self, dots: &mut impl Dots, drop: usize, leading: &[u64]) {
        if drop.is_multiple_of(2) {
            dots.negate(self.last_leading);
        }
        dots.mul(self.denominator, self.last_leading);
        mul_power(dots, self.denominator, self.ratio, drop, self.spare);
        dots.mul(self.ratio, self.last_leading);
        mul_power(dots, self.ratio, leading, drop, self.spare);
        dots.copy(self.last_leading, leading);
    }

    /// `advance` for the pseudo-remainder of a [`LinearStep`]. Its factor 1/R^2 is that of two of Montgomery's products.
    #[inline(always)]
    fn advance_linearly(&mut self, prime: Montgomery, leading: u64) {
        let common = prime.mul(self.ratio[0], self.last_leading[0]);
        self.denominator[0] = prime.mul(self.denominator[0], common);
        self.ratio[0] = prime.mul(common, leading);
        self.last_leading[0] = leading;
    }

    /// Notes that y is multiplied by base^exponent.
    #[inline(always)]
    fn rescale(&mut self, dots: &mut impl Dots, base: &[u64], exponent: usize) {
        mul_power(dots, self.denominator, base, exponent, self.spare);
        mul_power(dots, self.ratio, base, exponent, self.spare);
    }
}

/// The entries that have been set, and what each is still to be divided by.
struct Unscaled<'a, C> {
    chain: &'a mut C,
    /// One for each entry, and then one more element that must be a unit.
    denominators: &'a mut [u64],
}

impl<C: Chain> Unscaled<'_, C> {
    /// Divides each entry by its denominator, and negates S_k where `is_negated(k)`. `row` has room for any entry.
    fn finish(self, ring: &Ring, row: &mut [u64], is_negated: impl Fn(usize) -> bool) -> Result<()> {
        if !ring.invert_all(self.denominators)? {
            return Err(no_inverse(LEADING));
        }
        let prime = ring.linear_step_prime();
        let count = ring.len(self.denominators) - 1;
        let factors = &mut self.denominators[..count * ring.words()];
        for (_, factor) in factors.chunks_exact_mut(ring.words()).enumerate().filter(|&(k, _)| is_negated(k))
        {
            ring.negate(factor);
        }
        let mut vectors = None;
        if prime.is_some() && count >= MIN_TABULATED {
            vectors = Some((ring.engine.tabulate(factors)?, ring.engine.workspace()?));
        }
        for (k, factor) in factors.chunks_exact(ring.words()).enumerate() {
            let mut entry = self.chain.entry(k);
            match prime {
                _ if gmp::trimmed(factor) == [1] => {}
                Some(prime) => {
                    if let Some((table, work)) = &mut vectors {
                        let groups;
                        (entry, groups) = entry.split_at_mut(entry.len() % ring.engine.shape.parked_words());
                        ring.engine.scale(groups, table.entry(k), work);
                    }
                    scale_words(prime, entry, factor[0]);
                }
                None => {
                    let row = &mut row[..ring.trimmed(entry).len()];
                    row.copy_from_slice(&entry[..row.len()]);
                    ring.scale_into(entry, row, factor)?;
                }
            }
        }
        Ok(())
    }
}

/// Multiplies residues by one in place.
#[inline(never)]
fn scale_words(prime: Montgomery, x: &mut [u64], factor: u64) {
    let factor = prime.convert_in(factor);
    x.iter_mut().for_each(|x| *x = prime.mul(*x, factor));
}

impl Ring {
    /// Writes S_k for each k below both degrees. Neither polynomial is zero. The inputs and the results all stand for
    /// their quotients by `unit`, an element that may have fewer words: 1, or the factor of Montgomery's form.
    pub fn subresultants(&self, chain: &mut impl Chain, a: &[u64], b: &[u64], unit: &[u64]) -> Result<()> {
        let ([long, short], swapped) = self.ordered(a, b);
        let words = self.words();
        let (m, n) = (self.len(long) - 1, self.len(short) - 1);
        if n == 0 {
            return Ok(());
        }
        let sizes = [short.len(), short.len(), short.len(), short.len(), 4 * words, 4 * words];
        with_many_words(sizes.iter().sum(), |space| {
            let [x, y, next, denominators, scales, factors] = parts(space, sizes);
            denominators.iter_mut().step_by(words).for_each(|one| *one = 1);
            let mut entries = Unscaled { chain, denominators };
            // From these values, the first step gives S_(n-1) and the s that the later steps take for that of S_n.
            let [denominator, ratio, last_leading, spare] = parts(scales, [words; 4]);
            denominator[0] = 1;
            gmp::copy_padded(ratio, unit);
            gmp::copy_padded(last_leading, unit);
            let scales = Scales { denominator, ratio, last_leading, spare };
            y.copy_from_slice(short);
            with_dots!(&self.dots, dots => {
                self.chain_steps(dots, &mut entries, scales, long, [&mut *x, y, next], factors)
            })??;
            // Swapping the operands moves m - k rows of the determinant past n - k others.
            entries.finish(self, x, |k| swapped && (m - k) % 2 == 1 && (n - k) % 2 == 1)
        })?
    }

    /// Runs from the dividend `first` and the divisor that fills the second row. `factors` has room for four elements.
    #[inline(always)]
    fn chain_steps(
        &self,
        dots: &mut impl Dots,
        entries: &mut Unscaled<impl Chain>,
        mut scales: Scales,
        first: &[u64],
        mut rows: [&mut [u64]; 3],
        factors: &mut [u64],
    ) -> Result<()> {
        let words = dots.words();
        let (factor, multipliers) = factors.split_at_mut(words);
        let linear_step_prime = self.linear_step_prime().filter(|_| words == 1);
        let mut used = [0, rows[1].len()];
        while used[1] > 0 {
            let is_first = used[0] == 0;
            let [x, y, next] = &mut rows;
            let (x, y) = (if is_first { first } else { &x[..used[0]] }, &y[..used[1]]);
            let (lower, leading) = y.split_at(y.len() - words);
            let (degree, drop) = (dots.len(lower), dots.len(&x[y.len()..]));
            if drop > 1 && !is_first {
                let denominator = &mut entries.denominators[lower.len()..y.len()];
                dots.copy(denominator, scales.denominator);
                mul_power(dots, denominator, scales.ratio, drop - 1, scales.spare);
                dots.copy(factor, leading);
                mul_power(dots, factor, leading, drop - 2, scales.spare);
                self.scale_into(next, y, factor)?;
                entries.chain.set(degree, &next[..y.len()])?;
            }
            if degree == 0 {
                break;
            }
            let next = &mut next[..lower.len()];
            if drop > 1 {
                scales.advance(dots, drop, leading);
                self.invert_into(factor, leading)?;
                scales.rescale(dots, factor, drop + 1);
                dots.negate(factor);
                self.remainder_scaled(next, x, y, factor)?;
            } else if let Some(prime) = linear_step_prime.filter(|_| drop == 1) {
                let mut step = LinearStep::new(prime, x, y);
                scales.advance_linearly(prime, leading[0]);
                self.scale_if_long(dots, &mut scales, &mut step.factors, next.len(), factor)?;
                step.apply(next, x, y);
            } else {
                let multipliers = &mut multipliers[..(drop + 2) * words];
                let (scale, quotient) = multipliers.split_at_mut(words);
                pseudo_quotient(dots, scale, quotient, x, y);
                scales.advance(dots, drop, leading);
                self.scale_if_long(dots, &mut scales, multipliers, next.len(), factor)?;
                let (scale, quotient) = multipliers.split_at(words);
                let products = &[Product::of(&x[..lower.len()], scale), Product::of(lower, quotient)];
                self.schoolbook(Sum { out: next, update: Update::Set, first: 0, products })?;
            }
            let next = self.trimmed(next);
            dots.copy(&mut entries.denominators[lower.len() - words..], scales.denominator);
            if !next.is_empty() {
                entries.chain.set(degree - 1, next)?;
            }
            used = [used[1], next.len()];
            rows.swap(0, 1);
            rows.swap(1, 2);
        }
        // Modulo a composite, the steps were sound if every divisor's leading coefficient is a unit. All but the last are
        // factors of a denominator.
        let last = entries.denominators.len() - words;
        dots.copy(&mut entries.denominators[last..], scales.last_leading);
        Ok(())
    }

    /// If the row that a step makes has many `words`, divides the step's `multipliers` by that row's denominator.
    #[inline(always)]
    fn scale_if_long(
        &self,
        dots: &mut impl Dots,
        scales: &mut Scales,
        multipliers: &mut [u64],
        words: usize,
        inverse: &mut [u64],
    ) -> Result<()> {
        // A pass of its own costs each element about twice what `max_scaled_words` reckons with.
        if 2 * words > self.max_scaled_words {
            self.invert_into(inverse, scales.denominator)?;
            scales.rescale(dots, inverse, 1);
            multipliers.chunks_exact_mut(inverse.len()).for_each(|x| dots.mul(x, inverse));
        }
        Ok(())
    }

    /// Writes the inverse of an element that is a product of leading coefficients.
    fn invert_into(&self, inverse: &mut [u64], x: &[u64]) -> Result<()> {
        inverse.copy_from_slice(x);
        if self.invert_element(inverse)? { Ok(()) } else { Err(no_inverse(LEADING)) }
    }

    /// The remainder of `divide_scaled`, for an a that is no shorter than b.
    #[inline(never)]
    fn remainder_scaled(&self, remainder: &mut [u64], a: &[u64], b: &[u64], scale: &[u64]) -> Result<()> {
        with_words(a.len() - remainder.len(), |quotient| {
            self.divide_scaled(quotient, remainder, a, b, scale)
        })?
    }
}

//! Greatest common divisors, their cofactors, and resultants. Outputs hold zeros on entry.

use super::Ring;
use super::remainders::{Cofactors, Euclid, mul_power};
use super::schoolbook::Sum;
use crate::dots::{Dots, Product, Update, with_dots};
use crate::error::Result;
use crate::field::space::{parts, with_words};
use crate::runtime::{memory, threads};

/// Rough nanoseconds for Euclid's algorithm by half-gcds, where the second operand is the shorter.
fn half_gcd_time(ring: &Ring, [_, b]: [&[u64]; 2]) -> usize {
    (ring.product_cost(ring.len(b), ring.len(b)) * f64::from(ring.len(b).ilog2())) as usize
}

impl Euclid<'_> {
    /// Runs until the second remainder is a constant or zero, and calls `finish` on multiples of the last two.
    fn exhaust<T>(
        &mut self,
        operands: [&[u64]; 2],
        finish: impl FnOnce(&mut Self, [&[u64]; 2]) -> Result<T>,
    ) -> Result<T> {
        let ring = self.ring;
        let mut pair = operands;
        let mut owned: [Vec<u64>; 2];
        while ring.len(pair[1]) > ring.max_classical_gcd {
            let budget = (ring.len(pair[0]) - 1) / 2;
            let drop = ring.len(pair[0]) - ring.len(pair[1]);
            // The first step is taken alone, since it is the last if one operand divides the other.
            owned = if std::ptr::eq(pair[1], operands[1]) || drop > budget {
                self.remainders(pair, drop, |_, [x, y]| Ok([memory::copied(x)?, memory::copied(y)?]))?
            } else {
                threads::in_steps(half_gcd_time(ring, operands), || {
                    self.half_gcd(pair, budget).and_then(|matrix| self.apply(&matrix, pair))
                })?
            };
            pair = owned.each_ref().map(Vec::as_slice);
        }
        if ring.len(pair[1]) <= 1 {
            return finish(self, pair);
        }
        self.remainders(pair, ring.len(pair[0]) - 2, finish)
    }

    /// Writes g, s and t from cofactors whose second remainder is a constant or zero, and returns the length of g.
    fn bezout(
        &mut self,
        [g, s, t]: [&mut [u64]; 3],
        pair: [&[u64]; 2],
        matrix: Cofactors<&[u64]>,
    ) -> Result<usize> {
        let ring = self.ring;
        let words = ring.words();
        let constants =
            [0, 1].map(|i| Product::of(ring.part(matrix.rows[1][i], 0, 1), ring.part(pair[i], 0, 1)));
        ring.schoolbook(Sum { out: &mut g[..words], update: Update::Set, first: 0, products: &constants })?;
        let is_coprime = !ring.trimmed(&g[..words]).is_empty();
        let row = matrix.rows[usize::from(is_coprime)];
        let len = if is_coprime { 1 } else { ring.len(pair[0]) - matrix.degree };
        let g = &mut g[..len * words];
        if !is_coprime {
            (0..2).try_for_each(|i| ring.add_product(g, row[i], pair[i]))?;
        }
        with_words(words + g.len(), |space| {
            let (inverse, multiple) = space.split_at_mut(words);
            self.invert_last(inverse, ring.leading(g))?;
            multiple.copy_from_slice(g);
            for (out, multiple) in [(g, &*multiple), (s, row[0]), (t, row[1])] {
                ring.scale_into(out, multiple, inverse)?;
            }
            Ok(len)
        })?
    }
}

impl Ring {
    /// Both polynomials trimmed and the longer first, and whether that swapped them.
    pub(super) fn ordered<'a>(&self, a: &'a [u64], b: &'a [u64]) -> ([&'a [u64]; 2], bool) {
        let (a, b) = (self.trimmed(a), self.trimmed(b));
        if a.len() < b.len() { ([b, a], true) } else { ([a, b], false) }
    }

    /// Whether [`linear_resultant`](Self::linear_resultant) serves a divisor.
    #[inline(always)]
    fn is_linear(&self, b: &[u64]) -> bool {
        b.len() == 2 * self.words() && self.is_prime()
    }

    /// Writes over zeros the resultant of b = l*X - c and a of degree n, which is l^n * a(c/l).
    fn linear_resultant(&self, out: &mut [u64], [a, b]: [&[u64]; 2]) -> Result<()> {
        /// Up to so many coefficients, a second product for each costs less than an inversion.
        const MAX_HOMOGENEOUS: usize = 12;
        let words = self.words();
        let (constant, leading) = b.split_at(words);
        with_words(3 * words, |space| {
            let [root, power, spare] = parts(space, [words; 3]);
            root.copy_from_slice(constant);
            self.negate(root);
            power.copy_from_slice(leading);
            if self.len(a) > MAX_HOMOGENEOUS {
                self.invert_element(power)?;
                self.mul_element(root, power)?;
                self.evaluate(out, a, root)?;
                return with_dots!(&self.dots, dots => mul_power(dots, out, leading, self.len(a) - 1, spare));
            }
            with_dots!(&self.dots, dots => {
                dots.copy(out, self.leading(a));
                for i in (0..dots.len(a) - 1).rev() {
                    dots.copy(spare, out);
                    dots.dot(out, Update::Set, &[[spare, root], [dots.at(a, i), power]]);
                    if i > 0 {
                        dots.mul(power, leading);
                    }
                }
            })
        })?
    }

    /// Writes the gcd, which is monic or zero, and returns its length.
    pub fn gcd(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<usize> {
        let (pair, _) = self.ordered(a, b);
        if self.is_linear(pair[1]) {
            let resultant = &mut out[..self.words()];
            self.linear_resultant(resultant, pair)?;
            if !self.trimmed(resultant).is_empty() {
                crate::gmp::copy_padded(resultant, &[1]);
                return Ok(1);
            }
        }
        let finish = |euclid: &mut Euclid, [last, constant]: [&[u64]; 2]| {
            let divisor = if constant.is_empty() { last } else { constant };
            if self.len(divisor) == 1 && self.is_prime() {
                out[0] = 1;
            } else if !divisor.is_empty() {
                with_words(self.words(), |inverse| {
                    euclid.invert_last(inverse, self.leading(divisor))?;
                    self.scale_into(out, divisor, inverse)
                })??;
            }
            Ok(self.len(divisor))
        };
        Euclid::run(self, None, |euclid| euclid.exhaust(pair, finish))
    }

    /// Writes the gcd g, and the s and t of least degrees with g = s*a + t*b. Returns the length of g.
    pub fn extended_gcd(&self, [g, s, t]: [&mut [u64]; 3], a: &[u64], b: &[u64]) -> Result<usize> {
        let (pair, swapped) = self.ordered(a, b);
        if pair[0].is_empty() {
            return Ok(0);
        }
        let outputs = if swapped { [g, t, s] } else { [g, s, t] };
        let budget = self.len(pair[0]).saturating_sub(2);
        Euclid::run(self, None, |euclid| {
            if self.len(pair[1]) <= self.max_classical_xgcd {
                return euclid.cofactors(pair, budget, |euclid, matrix| euclid.bezout(outputs, pair, matrix));
            }
            let Cofactors { rows, degree } =
                threads::in_steps(half_gcd_time(self, pair), || euclid.half_gcd(pair, budget))?;
            let rows = rows.each_ref().map(|row| row.each_ref().map(Vec::as_slice));
            euclid.bezout(outputs, pair, Cofactors { rows, degree })
        })
    }

    /// Writes the resultant, one element.
    pub fn resultant(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        let (pair, swapped) = self.ordered(a, b);
        if pair[1].is_empty() {
            return Ok(());
        }
        let degrees = pair.map(|x| self.len(x) - 1);
        let is_turned = self.is_linear(pair[1]);
        if is_turned {
            self.linear_resultant(out, pair)?;
        } else {
            Euclid::run(self, Some(degrees[0]), |euclid| {
                euclid.exhaust(pair, |euclid, [_, constant]| euclid.resultant(out, constant))
            })?;
        }
        if swapped != is_turned && degrees[0] % 2 == 1 && degrees[1] % 2 == 1 {
            self.negate(out);
        }
        Ok(())
    }
}

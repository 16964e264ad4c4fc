//! The first steps of Euclid's algorithm, in time that is quasi-linear in how far they lower the degree.
//!
//! The quotients whose degrees add up to at most k depend only on the top 2k + 1 coefficients of the dividend, and on those
//! of the same degrees in the divisor. So do the divisors' leading coefficients.

use super::Ring;
use super::domain::{Demand, Domain, Factor};
use super::product::Sizes;
use super::ring::no_inverse;
use crate::error::Result;
use crate::runtime::memory;

pub type Poly = Vec<u64>;

/// What an error calls the element that Euclid's algorithm could not invert.
pub const LEADING: &str = "the leading coefficient of a remainder";

/// Budgets are split at this times a power of two, where a remainder's 3k/2 + 1 coefficients just fit a transform.
const RUNG: usize = 21;

/// The steps so far: each row gives a remainder from the two operands. Its entries are trimmed.
pub struct Matrix {
    pub rows: [[Poly; 2]; 2],
    /// The sum of the quotients' degrees, which no entry's exceeds.
    pub degree: usize,
}

/// Euclid's algorithm in one ring.
pub struct Euclid<'a> {
    pub ring: &'a Ring,
    /// If they are wanted: the degree of each quotient, and the leading coefficient of each divisor.
    pub steps: Option<(Vec<usize>, Vec<u64>)>,
}

impl<'a> Euclid<'a> {
    /// Up to this budget, single steps are faster.
    pub fn max_classical(&self) -> usize {
        if self.ring.words() == 1 { 2 * RUNG } else { RUNG }
    }

    pub fn identity(&self) -> Matrix {
        let one = || self.ring.arithmetic().one();
        Matrix { rows: [[one(), Vec::new()], [Vec::new(), one()]], degree: 0 }
    }

    /// Replaces (a, b) by b and the remainder, and any matrix likewise. a is no shorter than b, which is not zero.
    pub fn step(&mut self, pair: &mut [Poly; 2], mut matrix: Option<&mut Matrix>) -> Result<()> {
        let ring = self.ring;
        let [a, b] = &mut *pair;
        let degree = ring.len(a) - ring.len(b);
        let longest = matrix.as_ref().map_or(0, |matrix| matrix.degree);
        if let Some((degrees, leading)) = &mut self.steps {
            degrees.push(degree);
            leading.extend_from_slice(ring.leading(b));
        }
        if let Some(classical) = ring.short_words((degree + 1).saturating_mul(2 * (b.len() + longest))) {
            let inverse = classical.0.invert(b[b.len() - 1]).ok_or_else(|| no_inverse(LEADING))?;
            classical.divide(a, b, inverse, |degree, raised| {
                if let Some(Matrix { rows: [upper, lower], .. }) = &mut matrix {
                    upper
                        .iter_mut()
                        .zip(lower)
                        .for_each(|(x, y)| classical.sub_shifted(x, y, degree, raised));
                }
            });
            a.truncate(b.len() - 1);
        } else {
            let [mut quotient, remainder] = ring.divide(a, b, LEADING)?;
            *a = remainder;
            if let Some(Matrix { rows: [upper, lower], .. }) = &mut matrix {
                quotient.chunks_exact_mut(ring.words()).for_each(|x| ring.arithmetic().neg(x));
                for (x, y) in upper.iter_mut().zip(lower) {
                    let len = super::product_length(ring.len(y), degree + 1).max(ring.len(x));
                    let mut entry = ring.product(0, len, y, &quotient)?;
                    ring.add(&mut entry, x);
                    *x = entry;
                }
            }
        }
        ring.trim(a);
        pair.swap(0, 1);
        if let Some(matrix) = matrix {
            matrix.rows[0].iter_mut().for_each(|entry| ring.trim(entry));
            matrix.rows.swap(0, 1);
            matrix.degree += degree;
        }
        Ok(())
    }

    /// Whether the next quotient exists and fits the budget.
    fn can_step(&self, [a, b]: [&[u64]; 2], budget: usize) -> bool {
        !b.is_empty() && self.ring.len(a) - self.ring.len(b) <= budget
    }

    /// Both without the coefficients that do not matter within the budget.
    fn tops<'b>(&self, pair: [&'b [u64]; 2], budget: usize) -> [&'b [u64]; 2] {
        let first = self.ring.len(pair[0]).saturating_sub(2 * budget + 1);
        pair.map(|x| self.ring.part(x, first, usize::MAX))
    }

    /// Every step that keeps the sum of the quotients' degrees within the budget. Both operands are trimmed.
    pub fn reduce(&mut self, pair: [&[u64]; 2], budget: usize) -> Result<Matrix> {
        if !self.can_step(pair, budget) {
            return Ok(self.identity());
        }
        let ring = self.ring;
        let pair = self.tops(pair, budget);
        if budget <= self.max_classical() {
            let mut matrix = self.identity();
            let mut pair = [memory::copied(pair[0])?, memory::copied(pair[1])?];
            while self.can_step([&pair[0], &pair[1]], budget - matrix.degree) {
                self.step(&mut pair, Some(&mut matrix))?;
                let unwanted =
                    pair[0].len() - self.tops([&pair[0], &pair[1]], budget - matrix.degree)[0].len();
                pair.iter_mut().for_each(|x| drop(x.drain(..unwanted.min(x.len()))));
            }
            return Ok(matrix);
        }
        let half = RUNG << ((budget - 1) / RUNG).ilog2();
        let mut first = self.reduce(pair, half)?;
        let domain = self.domain(&first, ring.len(pair[0]), budget + 1)?;
        let factors = transformed(&domain, &first)?;
        let mut pair = self.remainders(&domain, &first, &factors, pair, budget - first.degree)?;
        if !self.can_step([&pair[0], &pair[1]], budget - first.degree) {
            drop(factors);
            return Ok(first);
        }
        if first.degree == half {
            let second = self.reduce([&pair[0], &pair[1]], budget - half)?;
            return self.compose(&domain, &second, &factors, half);
        }
        // A long quotient straddles the middle.
        drop(factors);
        self.step(&mut pair, Some(&mut first))?;
        let second = self.reduce([&pair[0], &pair[1]], budget - first.degree)?;
        self.compose(&domain, &second, &transformed(&domain, &first)?, first.degree)
    }

    /// For applying a matrix to operands of `len` coefficients, and for products of matrices of up to `longest`.
    ///
    /// The top coefficients of the operands cancel modulo m, so the products may wrap as long as the remainders fit.
    fn domain(&self, matrix: &Matrix, len: usize, longest: usize) -> Result<Domain<'a>> {
        let sizes = Sizes { first: 0, end: len - matrix.degree, ..Sizes::whole(len, matrix.degree + 1) };
        Domain::new(
            self.ring,
            Demand {
                sizes,
                terms: 2 * longest.max(matrix.degree + 1),
                len: sizes.end.max(longest),
                wraps: true,
            },
        )
    }

    /// The two remainders, without the coefficients that do not matter within the budget.
    fn remainders(
        &self,
        domain: &Domain,
        matrix: &Matrix,
        factors: &[[Factor; 2]; 2],
        [a, b]: [&[u64]; 2],
        budget: usize,
    ) -> Result<[Poly; 2]> {
        let ring = self.ring;
        let len = self.ring.len(a) - matrix.degree;
        let first = len.saturating_sub(budget.saturating_mul(2).saturating_add(1));
        let a = domain.factor(a)?;
        let b = domain.factor(b)?;
        let row = |[left, right]: &[Factor; 2]| {
            let mut remainder = ring.zeros(len - first)?;
            domain.sum_into(&mut remainder, first, &[[left, &a], [right, &b]], None)?;
            ring.trim(&mut remainder);
            Ok(remainder)
        };
        Ok([row(&factors[0])?, row(&factors[1])?])
    }

    /// The two remainders in full.
    pub fn apply(&self, matrix: &Matrix, pair: [&[u64]; 2]) -> Result<[Poly; 2]> {
        let domain = self.domain(matrix, self.ring.len(pair[0]), 0)?;
        self.remainders(&domain, matrix, &transformed(&domain, matrix)?, pair, usize::MAX)
    }

    /// `second` times a matrix of the given degree.
    fn compose(
        &self,
        domain: &Domain,
        second: &Matrix,
        first: &[[Factor; 2]; 2],
        degree: usize,
    ) -> Result<Matrix> {
        let ring = self.ring;
        let degree = degree + second.degree;
        let second = transformed(domain, second)?;
        let entry = |row: usize, column: usize| {
            let mut entry = ring.zeros(degree + 1)?;
            let products = [0, 1].map(|inner| [&second[row][inner], &first[inner][column]]);
            domain.sum_into(&mut entry, 0, &products, Some(degree + 1))?;
            ring.trim(&mut entry);
            Ok(entry)
        };
        Ok(Matrix { rows: [[entry(0, 0)?, entry(0, 1)?], [entry(1, 0)?, entry(1, 1)?]], degree })
    }
}

fn transformed<'a>(
    domain: &Domain,
    Matrix { rows: [[a, b], [c, d]], .. }: &'a Matrix,
) -> Result<[[Factor<'a>; 2]; 2]> {
    Ok([[domain.factor(a)?, domain.factor(b)?], [domain.factor(c)?, domain.factor(d)?]])
}

//! The first steps of Euclid's algorithm, in time that is quasi-linear in how far they lower the degree.
//!
//! The quotients whose degrees add up to at most k depend only on the top 2k + 1 coefficients of the dividend, and on those
//! of the same degrees in the divisor. So do the divisors' leading coefficients.

use super::Ring;
use super::domain::{Demand, Domain, Factor};
use super::product::Sizes;
use super::remainders::{Cofactors, Euclid};
use crate::error::Result;
use crate::runtime::memory;

type Matrix = Cofactors<Vec<u64>>;
type Factors<'a> = [[Factor<'a>; 2]; 2];

/// Budgets are split at this times a power of two, where a remainder's 3k/2 + 1 coefficients just fit a transform.
pub const RUNG: usize = 21;

impl Euclid<'_> {
    /// The cofactors of every step that keeps the sum of the quotients' degrees within the budget. Both operands are
    /// trimmed, and the first is no shorter.
    pub fn half_gcd(&mut self, pair: [&[u64]; 2], budget: usize) -> Result<Matrix> {
        let ring = self.ring;
        let low = ring.len(pair[0]).saturating_sub(2 * budget + 1);
        let pair = pair.map(|x| ring.part(x, low, usize::MAX));
        if budget <= ring.max_classical_budget || !can_step(ring, pair, budget) {
            return self.classical_matrix(pair, budget);
        }
        let half = ((budget - 1) / RUNG).checked_ilog2().map_or(budget / 2, |log| RUNG << log);
        let first = self.half_gcd(pair, half)?;
        let domain = domain(ring, &first, ring.len(pair[0]), budget + 1)?;
        let rest = budget - first.degree;
        let (factors, pair) = remainders(ring, &domain, &first, pair, rest)?;
        let pair = pair.each_ref().map(Vec::as_slice);
        if !can_step(ring, pair, rest) {
            drop(factors);
            return Ok(first);
        }
        let second =
            if first.degree == half { self.half_gcd(pair, rest)? } else { self.after_long_step(pair, rest)? };
        compose(ring, &domain, &second, &factors, first.degree)
    }

    /// `half_gcd` where a quotient straddled the middle of the budget. That step is taken alone, so that the rest is
    /// within half the budget.
    fn after_long_step(&mut self, pair: [&[u64]; 2], budget: usize) -> Result<Matrix> {
        let ring = self.ring;
        let first = self.classical_matrix(pair, ring.len(pair[0]) - ring.len(pair[1]))?;
        let domain = domain(ring, &first, ring.len(pair[0]), budget + 1)?;
        let rest = budget - first.degree;
        let (factors, pair) = remainders(ring, &domain, &first, pair, rest)?;
        let second = self.half_gcd(pair.each_ref().map(Vec::as_slice), rest)?;
        compose(ring, &domain, &second, &factors, first.degree)
    }

    /// Not inlined, so that its work space is no part of each frame of the recursion.
    #[inline(never)]
    fn classical_matrix(&mut self, pair: [&[u64]; 2], budget: usize) -> Result<Matrix> {
        let (pair, budget) =
            if can_step(self.ring, pair, budget) { (pair, budget) } else { ([&[][..]; 2], 0) };
        self.cofactors(pair, budget, |_, Cofactors { rows: [[a, b], [c, d]], degree }| {
            let rows = [[memory::copied(a)?, memory::copied(b)?], [memory::copied(c)?, memory::copied(d)?]];
            Ok(Matrix { rows, degree })
        })
    }

    /// Multiples of the two remainders that a matrix gives, in full.
    pub fn apply(&self, matrix: &Matrix, pair: [&[u64]; 2]) -> Result<[Vec<u64>; 2]> {
        let ring = self.ring;
        let domain = domain(ring, matrix, ring.len(pair[0]), 0)?;
        Ok(remainders(ring, &domain, matrix, pair, usize::MAX)?.1)
    }
}

/// Whether the next quotient exists and fits the budget.
fn can_step(ring: &Ring, [a, b]: [&[u64]; 2], budget: usize) -> bool {
    !b.is_empty() && ring.len(a) - ring.len(b) <= budget
}

/// For applying a matrix to operands of `len` coefficients, and for products of matrices of up to `longest`.
///
/// The top coefficients of the operands cancel modulo m, so the products may wrap as long as the remainders fit.
fn domain(ring: &Ring, matrix: &Matrix, len: usize, longest: usize) -> Result<Domain> {
    let sizes = Sizes { first: 0, end: len - matrix.degree, ..Sizes::whole(len, matrix.degree + 1) };
    let terms = 2 * longest.max(matrix.degree + 1);
    Domain::for_matrices(ring, Demand { sizes, terms, len: sizes.end.max(longest), wraps: true })
}

fn transformed<'a>(
    ring: &Ring,
    domain: &Domain,
    [left, right]: &'a [Vec<u64>; 2],
) -> Result<[Factor<'a>; 2]> {
    Ok([domain.factor(ring, left)?, domain.factor(ring, right)?])
}

/// A matrix in its domain, and the two remainders that it gives, without the coefficients that do not matter within the
/// budget.
fn remainders<'a>(
    ring: &Ring,
    domain: &Domain,
    matrix: &'a Matrix,
    pair: [&[u64]; 2],
    budget: usize,
) -> Result<(Factors<'a>, [Vec<u64>; 2])> {
    let len = ring.len(pair[0]) - matrix.degree;
    let first = len.saturating_sub(budget.saturating_mul(2).saturating_add(1));
    let [(upper, a), (lower, b)] = domain.both(2, |row| {
        Ok((transformed(ring, domain, &matrix.rows[row])?, domain.factor(ring, pair[row])?))
    })?;
    let factors = [upper, lower];
    let remainders = domain.both(1, |row| {
        let [left, right] = &factors[row];
        let mut remainder = ring.zeros(len - first)?;
        domain.sum_into(ring, &mut remainder, first, &[[left, &a], [right, &b]], None)?;
        ring.trim(&mut remainder);
        Ok(remainder)
    })?;
    Ok((factors, remainders))
}

/// `second` times a matrix of the given degree.
fn compose(ring: &Ring, domain: &Domain, second: &Matrix, first: &Factors, degree: usize) -> Result<Matrix> {
    let degree = degree + second.degree;
    let rows = domain.both(3, |row| {
        let second = transformed(ring, domain, &second.rows[row])?;
        let entry = |column: usize| {
            let mut entry = ring.zeros(degree + 1)?;
            let products = [0, 1].map(|inner| [&second[inner], &first[inner][column]]);
            domain.sum_into(ring, &mut entry, 0, &products, Some(degree + 1))?;
            ring.trim(&mut entry);
            Ok(entry)
        };
        Ok([entry(0)?, entry(1)?])
    })?;
    Ok(Matrix { rows, degree })
}

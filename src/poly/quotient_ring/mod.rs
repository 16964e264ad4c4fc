//! Arithmetic modulo a polynomial m of degree n. A *residue* has exactly n coefficients.
//!
//! The quotient of a product is its top half times the inverse of m, as in Barrett's method. The remainder is shorter than
//! m, so it may be found modulo X^N - 1 for any N >= n, and there the spectra of the factors are half of those in hand.

mod composition;
mod power;

pub use composition::Composer;

use super::domain::{Demand, Domain, Factor};
use super::owned::{self, Poly};
use super::product::Sizes;
use super::{Ring, cost, tasks};
use crate::error::Result;
use crate::field::space::with_words;
use crate::gmp;
use crate::kernel::word::tree::MIN_LENGTH;
use crate::runtime::memory;
use arrayvec::ArrayVec;

/// The most products that share one reduction.
const MAX_PRODUCTS: usize = 8;
/// A divisor may be treated by its terms if at most one of so many coefficients is not zero.
const SPARSITY: usize = 16;

/// It belongs to the ring that made it, which every call is given again.
pub struct QuotientRing {
    /// m, made monic.
    modulus: Poly,
    negated: Poly,
    degree: usize,
    /// For the products of two residues.
    whole: Domain,
    reduction: Reduction,
}

enum Reduction {
    /// X^n is 1, or -1.
    Periodic {
        is_negacyclic: bool,
    },
    /// Division by the few terms of m.
    Sparse,
    Barrett(Box<Barrett>),
}

struct Barrett {
    /// The quotient of X^(2n - 1) by m, in the whole domain.
    inverse: Factor<'static>,
    /// For remainders, which may wrap.
    low: Domain,
    negated: Factor<'static>,
}

/// A residue b that is prepared as the factor of many products.
pub struct Multiplier {
    factor: Factor<'static>,
    /// The quotient of b X^n by m, as in Shoup's method. The top half of a times this is the quotient of a b.
    quotient: Option<Factor<'static>>,
}

impl QuotientRing {
    /// For an m of at least two coefficients. An error calls the last of them `name`.
    pub fn new(ring: &Ring, m: &[u64], name: &str) -> Result<Self> {
        let modulus = owned::monic(ring, m, name)?;
        let mut negated = memory::copied(&modulus)?;
        ring.negate(&mut negated);
        let n = ring.len(m) - 1;
        let [is_cyclic, is_negacyclic] =
            [&negated, &modulus].map(|x| gmp::trimmed(ring.part(x, 0, n)) == [1]);
        let wraps = is_cyclic && n.is_power_of_two() && n >= MIN_LENGTH;
        let (len, terms) = (if wraps { n } else { 2 * n }, (MAX_PRODUCTS + 1) * n);
        let whole = Domain::new(ring, Demand { sizes: Sizes::whole(n, n), terms, len, wraps })?;
        let reduction = if is_cyclic || is_negacyclic {
            Reduction::Periodic { is_negacyclic }
        } else if ring.sparse_products(m, &[], n / SPARSITY)?.is_some()
            && ring.classical_division_cost(m, n)? < cost::barrett_reduction(whole.time)
        {
            Reduction::Sparse
        } else {
            let mut inverse = ring.zeros(n)?;
            ring.inverse_series(&mut inverse, &ring.reversed(&modulus)?)?;
            ring.reverse(&mut inverse);
            let inverse = whole.factor(ring, &inverse)?.into_owned()?;
            let low = whole.halved(ring, n)?;
            let negated = low.factor(ring, &negated)?.into_owned()?;
            Reduction::Barrett(Box::new(Barrett { inverse, low, negated }))
        };
        Ok(Self { modulus, negated, degree: n, whole, reduction })
    }

    pub fn modulus(&self) -> &[u64] {
        &self.modulus
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    /// Rough nanoseconds for one product of residues.
    pub fn time(&self) -> usize {
        self.whole.time + cost::barrett_reduction(self.whole.time) as usize
    }

    /// The nanoseconds of a task of so many products of residues, if pool threads may run it.
    pub fn task_time(&self, ring: &Ring, products: f64) -> Option<usize> {
        let is_shareable = self.fused().is_some() && self.whole.is_shareable() || tasks::suits_pool(ring);
        is_shareable.then(|| (products * self.time() as f64) as usize)
    }

    /// Barrett's constants, unless half of a product would cost as much as the whole.
    fn fused(&self) -> Option<&Barrett> {
        match &self.reduction {
            Reduction::Barrett(barrett) if self.whole.is_classical() || self.whole.converts() => {
                Some(barrett)
            }
            _ => None,
        }
    }

    /// The residue of a polynomial of any length.
    pub fn rem(&self, ring: &Ring, a: &[u64]) -> Result<Poly> {
        let (a, n) = (ring.trimmed(a), self.degree);
        let count = ring.len(a).saturating_sub(n);
        if count == 0 {
            return owned::padded(ring, a, n);
        }
        let mut out = ring.zeros(n)?;
        let blocks = a.chunks(out.len());
        match &self.reduction {
            &Reduction::Periodic { is_negacyclic } => {
                for (index, block) in blocks.enumerate() {
                    let combine = if is_negacyclic && index % 2 == 1 { Ring::sub } else { Ring::add };
                    combine(ring, &mut out, block);
                }
            }
            // A short quotient would pay for a whole block.
            Reduction::Barrett(barrett) if !self.whole.is_classical() && 4 * count > n => {
                let mut blocks = blocks.rev();
                gmp::copy_padded(&mut out, blocks.next().unwrap_or_default());
                let (mut top, mut quotient) = (ring.zeros(n)?, ring.zeros(n)?);
                for block in blocks {
                    std::mem::swap(&mut top, &mut out);
                    self.quotient(ring, barrett, &mut quotient, &top)?;
                    barrett.remainder(ring, &mut out, &[], &quotient)?;
                    ring.add(&mut out, block);
                    if let Some(period) = barrett.low.period() {
                        ring.add(&mut out, ring.part(&top, period - n, n));
                    }
                }
            }
            _ => {
                let scale = ring.leading(&self.negated);
                ring.divide_scaled(&mut ring.zeros(count)?, &mut out, a, &self.modulus, scale)?;
            }
        }
        Ok(out)
    }

    /// Writes the n coefficients of the quotient of top * X^n by m.
    fn quotient(&self, ring: &Ring, barrett: &Barrett, out: &mut [u64], top: &[u64]) -> Result<()> {
        let top = self.whole.factor(ring, top)?;
        self.whole.sum_into(ring, out, self.degree - 1, &[[&top, &barrett.inverse]], None)
    }

    /// Writes the residue of a sum of up to [`MAX_PRODUCTS`] products of residues, which are in the whole domain.
    fn sum(&self, ring: &Ring, out: &mut [u64], products: &[[&Factor; 2]]) -> Result<()> {
        let n = self.degree;
        let Some(barrett) = self.fused() else {
            let mut sum = ring.zeros(self.whole.period().map_or(2 * n, |period| period.min(2 * n)))?;
            self.whole.sum_into(ring, &mut sum, 0, products, None)?;
            return self.rem(ring, &sum).map(|residue| out.copy_from_slice(&residue));
        };
        self.whole.sum_into(ring, out, n, products, None)?;
        with_words(out.len(), |quotient| {
            self.quotient(ring, barrett, quotient, out)?;
            barrett.remainder(ring, out, products, quotient)
        })?
    }

    /// Writes the product of two residues.
    pub fn mul_into(&self, ring: &Ring, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        let first = self.whole.factor(ring, a)?;
        let second = (!std::ptr::eq(a, b)).then(|| self.whole.factor(ring, b)).transpose()?;
        self.sum(ring, out, &[[&first, second.as_ref().unwrap_or(&first)]])
    }

    /// The residue of the product of polynomials of any lengths.
    pub fn mul(&self, ring: &Ring, a: &[u64], b: &[u64]) -> Result<Poly> {
        let (a, b) = (ring.trimmed(a), ring.trimmed(b));
        if 4 * (ring.len(a) + ring.len(b)) <= 5 * self.degree {
            return self.rem(ring, &owned::product(ring, a, b)?);
        }
        let first = self.rem(ring, a)?;
        let second = (a != b).then(|| self.rem(ring, b)).transpose()?;
        let mut out = ring.zeros(self.degree)?;
        self.mul_into(ring, &mut out, &first, second.as_ref().unwrap_or(&first)).map(|()| out)
    }

    pub fn multiplier(&self, ring: &Ring, b: &[u64]) -> Result<Multiplier> {
        let Some(barrett) = self.fused() else {
            return Ok(Multiplier { factor: self.whole.factor(ring, b)?.into_owned()?, quotient: None });
        };
        let mut quotient = ring.zeros(self.degree)?;
        self.quotient(ring, barrett, &mut quotient, b)?;
        let quotient = Some(self.whole.factor(ring, &quotient)?.into_owned()?);
        Ok(Multiplier { factor: barrett.low.factor(ring, b)?.into_owned()?, quotient })
    }

    /// Writes the product of a residue and a multiplier.
    pub fn mul_by(&self, ring: &Ring, out: &mut [u64], a: &[u64], b: &Multiplier) -> Result<()> {
        let a = self.whole.factor(ring, a)?;
        let Some((barrett, known)) = self.fused().zip(b.quotient.as_ref()) else {
            return self.sum(ring, out, &[[&a, &b.factor]]);
        };
        with_words(out.len(), |quotient| {
            self.whole.sum_into(ring, quotient, self.degree, &[[&a, known]], None)?;
            barrett.remainder(ring, out, &[[&a, &b.factor]], quotient)
        })?
    }
}

impl Barrett {
    /// Writes the low coefficients of a sum of products, less `quotient` times m.
    fn remainder(
        &self,
        ring: &Ring,
        out: &mut [u64],
        products: &[[&Factor; 2]],
        quotient: &[u64],
    ) -> Result<()> {
        let quotient = self.low.factor(ring, quotient)?;
        let all: ArrayVec<_, { MAX_PRODUCTS + 1 }> =
            products.iter().copied().chain([[&quotient, &self.negated]]).collect();
        self.low.sum_into(ring, out, 0, &all, None)
    }
}

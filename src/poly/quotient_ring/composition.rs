//! Brent and Kung's composition a(b) modulo a polynomial.
//!
//! Cut into rows of k coefficients, a(b) is the sum of the row_j(b) G^j, where G = b^k. All row_j(b) come from one matrix,
//! of the first k powers of b. Horner's rule then takes several rows in a step, so that they share one reduction.

use super::{MAX_PRODUCTS, Multiplier, QuotientRing};
use crate::error::Result;
use crate::poly::cost::{MULTIPLIER_PRODUCT, SUMMED_PRODUCT};
use crate::poly::domain::Factor;
use crate::poly::matrix::Matrix;
use crate::poly::owned::{self, Poly};
use crate::poly::{Ring, tasks};
use crate::progress::{self, Stage};
use crate::runtime::memory::{self, Scratch};
use arrayvec::ArrayVec;

/// With fewer rows in all, higher powers of G cost more than they save.
const MIN_GROUPED_ROWS: usize = 24;

/// A residue b with the tables for putting it into polynomials.
pub struct Composer {
    powers: Matrix,
    giants: Giants,
}

enum Giants {
    /// G, for one row in a step.
    Single(Multiplier),
    /// G, G^2, ..., for as many rows in a step. There are none if one row is enough.
    Several(Vec<Factor<'static>>),
}

/// The sizes for so many uses on polynomials of `len` coefficients, where a table may have `room` residues.
struct Shape {
    powers: usize,
    rows: usize,
    giants: usize,
}

impl Shape {
    fn new(len: usize, uses: usize, room: usize) -> Self {
        let most = ((len * uses * 4 / 5).isqrt() + 1).min(room);
        let rows = len.div_ceil(most);
        let group = if rows * uses < MIN_GROUPED_ROWS { 1 } else { (rows * uses).isqrt().min(room / 2) };
        Self { powers: len.div_ceil(rows), rows, giants: group.clamp(1, MAX_PRODUCTS).min(rows - 1) }
    }
}

impl Composer {
    /// The nanoseconds of `new` and of all uses.
    pub fn cost(ring: &Ring, modulo: &QuotientRing, len: usize, uses: usize, room: usize) -> f64 {
        let Shape { powers, rows, giants } = Shape::new(len, uses, room);
        let row = if giants > 1 { SUMMED_PRODUCT } else { MULTIPLIER_PRODUCT };
        let products = (powers + giants) as f64 * MULTIPLIER_PRODUCT + (uses * (rows - 1)) as f64 * row;
        products * modulo.time() as f64 + Matrix::cost(ring, powers, modulo.degree, uses * rows)
    }

    /// For about so many uses on polynomials of up to `len` coefficients, both positive. No table has over `room` residues.
    pub fn new(
        ring: &Ring,
        modulo: &QuotientRing,
        b: &[u64],
        len: usize,
        uses: usize,
        room: usize,
    ) -> Result<Self> {
        let shape = Shape::new(len, uses, room);
        let stage = Stage::begin(c"table of powers", shape.powers);
        let mut powers = Matrix::new(ring, shape.powers, modulo.degree, uses * shape.rows)?;
        let giant = modulo.for_each_power(ring, b, shape.powers, |index, power| {
            powers.set_row(ring, index, power)?;
            stage.advance(1)
        })?;
        if shape.giants == 1 {
            return Ok(Self { powers, giants: Giants::Single(modulo.multiplier(ring, &giant)?) });
        }
        let mut giants = memory::reserved(shape.giants)?;
        let mut keep = |exponent, power: &[u64]| {
            if exponent > 0 {
                giants.push(modulo.whole.factor(ring, power)?.into_owned()?);
            }
            progress::pulse()
        };
        if shape.giants > 0 {
            let last = modulo.for_each_power(ring, &giant, shape.giants, &mut keep)?;
            keep(shape.giants, &last)?;
        }
        Ok(Self { powers, giants: Giants::Several(giants) })
    }

    /// The residue of a(b).
    pub fn apply(&self, ring: &Ring, modulo: &QuotientRing, a: &[u64]) -> Result<Poly> {
        let size = modulo.degree * ring.words();
        let row_words = self.powers.height() * ring.words();
        let group = if let Giants::Several(giants) = &self.giants { giants.len().max(1) } else { 1 };
        let groups = ring.trimmed(a).chunks(group * row_words);
        let stage = Stage::begin(c"composition", groups.len());
        let mut rows = Scratch::of_words(group * size)?;
        let (mut value, mut above) = (memory::zeroed(size)?, memory::zeroed(size)?);
        for (done, weights) in groups.rev().enumerate() {
            let rows = &mut rows[..weights.len().div_ceil(row_words) * size];
            self.powers.combine(ring, rows, weights)?;
            let (lowest, others) = rows.split_at(size);
            std::mem::swap(&mut value, &mut above);
            let terms: ArrayVec<_, MAX_PRODUCTS> =
                others.chunks(size).chain((done > 0).then_some(&above[..])).collect();
            match &self.giants {
                _ if terms.is_empty() => (),
                Giants::Single(giant) => modulo.mul_by(ring, &mut value, terms[0], giant)?,
                Giants::Several(giants) => {
                    let time = modulo.task_time(ring, SUMMED_PRODUCT / 2.0);
                    let factors =
                        tasks::map(terms.into_iter(), time, |term| modulo.whole.factor(ring, term))?;
                    let products: ArrayVec<_, MAX_PRODUCTS> =
                        factors.iter().zip(giants).map(Into::into).collect();
                    modulo.sum(ring, &mut value, &products)?;
                }
            }
            ring.add(&mut value, lowest);
            stage.advance(1)?;
        }
        Ok(value)
    }
}

impl QuotientRing {
    /// The residue of a(b), for polynomials of any lengths.
    pub fn compose(&self, ring: &Ring, a: &[u64], b: &[u64]) -> Result<Poly> {
        let a = ring.trimmed(a);
        let len = ring.len(a);
        if len <= 1 {
            return owned::padded(ring, a, self.degree);
        }
        let b = self.rem(ring, b)?;
        tasks::with_room(len, |room| Composer::new(ring, self, &b, len, 1, room)?.apply(ring, self, a))
    }
}

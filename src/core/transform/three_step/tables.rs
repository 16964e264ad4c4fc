//! The tables of one direction, and the factors that they give a column.

use super::SlabCut;
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::kernel::powers::{Powers, Twist};
use crate::kernel::{Form, Shape};
use crate::runtime::memory::LINE_WORDS;
use crate::simd::bit_reverse;
use crate::transform::column_step::ColumnStep;
use crate::transform::{Direction, Points, copy};
use crate::tuning::THREE_STEP_BURST_WORDS;

/// The end of the transform at which an outer step lies. The factors of a coset belong at the coefficients.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Coefficients,
    Values,
}

pub struct StepTables {
    pub(super) direction: Direction,
    pub(super) bit_reversed: bool,
    /// The short transforms of the first and third steps, of length A.
    pub(super) outer: ColumnStep,
    /// The short transforms of the second step, of length B.
    pub(super) middle: ColumnStep,
    pub(super) roots: Powers,
    /// The twiddle factors between the steps, as [`Twist::powers`] and [`Twist::fine`]: powers of w^A. On a negacyclic
    /// coset s they are powers of s^A, a square root of w^A, and so include the coset's factor for a row.
    between: Powers,
    fine: Option<Powers>,
    /// Two tables of elements, scale * w^e and w^(A*e) for e < A, which give any scale * w^(f*c) as one product. The
    /// scale is 1/divisor for the inverse, and else 1.
    corners: [Vec<u64>; 2],
    coset: Option<Coset>,
}

/// The factors of a coset s for the coefficient (a, b, c).
struct Coset {
    /// s^(A*B*a).
    slabs: Powers,
    /// s^(A*b), unless the coset is negacyclic and `between` includes these.
    rows: Option<Vec<u64>>,
    /// s^c.
    places: Vec<u64>,
}

impl StepTables {
    /// For the inverse, the caller passes the inverse root and coset.
    pub fn new(
        engine: &Engine,
        points: &Points,
        SlabCut { side, is_split }: SlabCut,
        direction: Direction,
    ) -> Result<Self> {
        let shape = &engine.shape;
        let field = &*engine.arithmetic;
        let len = points.len;
        let root = &points.root[..];
        let rows = len / side / side;
        let one = field.one();
        let raised = |x: &[u64], power: usize| field.squared(x, power.ilog2() as usize);
        let roots = engine.powers(&raised(root, len / side.max(rows))?, side.max(rows))?;
        let stage = |len: usize| ColumnStep::new(shape, len, side, THREE_STEP_BURST_WORDS, &roots);
        let halved = if points.is_negacyclic(engine)? { points.coset.as_deref() } else { None };
        let coset = |coset: &[u64]| -> Result<Coset> {
            let slab = raised(coset, len / side)?;
            let row = raised(coset, side)?;
            Ok(Coset {
                slabs: if halved.is_some() {
                    engine.powers(&slab, 2 * side)
                } else {
                    engine.first_powers(&slab, side)
                }?,
                rows: halved.is_none().then(|| engine.geometric(&one, &row, rows)).transpose()?,
                places: engine.geometric(&one, coset, side)?,
            })
        };
        let scale =
            if direction == Direction::Inverse { field.reciprocal(points.divisor)? } else { field.one() };
        let base = raised(halved.unwrap_or(root), side)?;
        let order = (len / side) << u32::from(halved.is_some());
        let fine = if is_split { 1 << (order.div_ceil(shape.shift_order).ilog2() / 2) } else { 1 };
        Ok(Self {
            direction,
            bit_reversed: points.bit_reversed,
            outer: stage(side)?,
            middle: stage(rows)?,
            between: engine.powers(&raised(&base, fine)?, order / fine)?,
            fine: is_split.then(|| engine.first_powers(&base, fine)).transpose()?,
            corners: [
                engine.geometric(&scale, root, side)?,
                engine.geometric(&one, &raised(root, side)?, side)?,
            ],
            coset: points.coset.as_deref().map(coset).transpose()?,
            roots,
        })
    }

    /// A: the number of slabs, and the length of a row.
    pub fn side(&self) -> usize {
        self.outer.len()
    }

    /// B: the rows in a slab.
    pub fn rows(&self) -> usize {
        self.middle.len()
    }

    /// The columns in a bundle of the first step. A part of the vector must have a multiple of this many.
    pub fn column_unit(&self) -> usize {
        self.outer.width()
    }

    pub fn bytes(&self) -> usize {
        let optional = self.fine.iter().chain(self.coset.as_ref().map(|coset| &coset.slabs));
        let tables = optional.chain([&self.roots, &self.between]).map(|powers| powers.table.bytes());
        tables.sum::<usize>() + 3 * size_of_val(&self.corners[0][..])
    }

    pub fn work(&self, engine: &Engine) -> usize {
        let work = |stage: &ColumnStep| stage.words() + engine.shape.joining_work(&stage.passes);
        work(&self.outer).max(work(&self.middle))
            + 3 * engine.shape.parked_words().next_multiple_of(LINE_WORDS)
    }

    pub fn tasks(&self) -> usize {
        self.side() * self.rows() / self.outer.width()
    }

    /// The slabs in one task of the third step: the largest power of two that divides both `slabs` and the width of a
    /// bundle.
    pub(super) fn slabs_at_once(&self, slabs: usize) -> usize {
        1 << (slabs | self.outer.width()).trailing_zeros()
    }

    pub(super) fn index(&self, place: usize, len: usize) -> usize {
        if self.bit_reversed { bit_reverse(place, len) } else { place }
    }

    pub(super) fn has_coset(&self) -> bool {
        self.coset.is_some()
    }

    /// The twiddle factors w^(A*row*i) for the groups i of a column. At the coefficients' end they include a negacyclic
    /// coset's factor for the row.
    fn between(&self, row: usize, end: End) -> Twist<'_> {
        let spacing = self.between.order * self.fine.as_ref().map_or(1, |fine| fine.order)
            / (self.side() * self.rows());
        Twist {
            powers: &self.between,
            fine: self.fine.as_ref(),
            first: if end == End::Coefficients { (spacing - 1) * row } else { 0 },
            step: spacing * row,
        }
    }

    /// Transforms a column of the first or third step that lies in `row`. At the coefficients' end it also applies the
    /// coset's factors for slabs and rows.
    fn transform_outer(&self, engine: &Engine, column: &mut [u64], row: usize, end: End, work: &mut [u64]) {
        let kernel = &*engine.kernel;
        let passes = &self.outer.passes;
        let words = engine.shape.words;
        let Some(Coset { slabs, rows, .. }) = self.coset.as_ref().filter(|_| end == End::Coefficients) else {
            return kernel.transform(column, passes, &self.roots, work);
        };
        if self.direction == Direction::Forward {
            kernel.twist(column, passes.len(), Twist::by(slabs), Form::Reduced, work);
        }
        if let Some(rows) = rows {
            let (factor, work) = work.split_at_mut(engine.shape.parked_words());
            factor.chunks_exact_mut(words).for_each(|lane| copy(lane, &rows[row * words..][..words]));
            kernel.transform_times(column, factor, passes, &self.roots, work);
        } else {
            kernel.transform(column, passes, &self.roots, work);
        }
        if self.direction == Direction::Inverse {
            kernel.twist_results(column, passes, Twist::by(slabs), work);
        }
    }

    /// Multiplies a column, which may be lazy, by the twiddle factors between the steps, and then transforms it.
    pub(super) fn twist_first(
        &self,
        engine: &Engine,
        column: &mut [u64],
        row: usize,
        end: End,
        work: &mut [u64],
    ) {
        engine.kernel.twist(column, self.side(), self.between(row, end), Form::Lazy, work);
        self.transform_outer(engine, column, row, end, work);
    }

    /// Transforms a column, and then multiplies its results by the twiddle factors between the steps.
    pub(super) fn twist_last(
        &self,
        engine: &Engine,
        column: &mut [u64],
        row: usize,
        end: End,
        work: &mut [u64],
    ) {
        self.transform_outer(engine, column, row, end, work);
        engine.kernel.twist_results(column, &self.outer.passes, self.between(row, end), work);
    }

    /// For one column of a slab, writes two groups whose product is scale * w^(f*c). On a coset, a third group has the
    /// coset's factor for the place in a row.
    pub(super) fn corner_factors(&self, shape: &Shape, factors: &mut [u64], slab: usize, column: usize) {
        let &Shape { lanes, words, .. } = shape;
        let side = self.side();
        let is_forward = self.direction == Direction::Forward;
        for lane in 0..lanes {
            // In an inverse from bit-reversed order the tiles are not yet transposed, so the lanes differ in f and not
            // in c.
            let [across, along] =
                if self.bit_reversed && !is_forward { [lane, slab % lanes] } else { [slab % lanes, lane] };
            let f = self.index(slab - slab % lanes + across, side);
            let c = column * lanes + along;
            let place = self
                .coset
                .as_ref()
                .map(|coset| (&coset.places, if is_forward || self.bit_reversed { c } else { f }));
            let sources =
                [(&self.corners[0], f * c % side), (&self.corners[1], f * c / side)].into_iter().chain(place);
            for (group, (table, index)) in factors.chunks_exact_mut(lanes * words).zip(sources) {
                copy(&mut group[lane * words..][..words], &table[index * words..][..words]);
            }
        }
    }
}

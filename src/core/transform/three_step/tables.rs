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
    /// The first and the third step, and the second.
    pub(super) outer: ColumnStep,
    pub(super) middle: ColumnStep,
    pub(super) roots: Powers,
    /// The powers of w^A, or of its square root if that is the factor that a coset has for a row. As in a [`Twist`].
    between: Powers,
    fine: Option<Powers>,
    /// The elements w^e for e below A, times the reciprocal of any divisor; then the w^(A*e).
    corners: [Vec<u64>; 2],
    coset: Option<Coset>,
}

/// The factors of slabs, of rows unless `between` has them, and of places in a row.
struct Coset {
    slabs: Powers,
    rows: Option<Vec<u64>>,
    places: Vec<u64>,
}

impl StepTables {
    /// For the inverse, the points are inverted already.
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

    /// A.
    pub fn side(&self) -> usize {
        self.outer.len()
    }

    /// B.
    pub fn rows(&self) -> usize {
        self.middle.len()
    }

    /// The columns of the first step come in runs of so many.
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

    /// Of so many slabs, those in one task of the third step.
    pub(super) fn slabs_at_once(&self, slabs: usize) -> usize {
        1 << (slabs | self.outer.width()).trailing_zeros()
    }

    pub(super) fn index(&self, place: usize, len: usize) -> usize {
        if self.bit_reversed { bit_reverse(place, len) } else { place }
    }

    pub(super) fn has_coset(&self) -> bool {
        self.coset.is_some()
    }

    /// The factors between the steps for a row, with those of a coset if this is the side of the `coefficients`.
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

    /// A column of the first or third step in a row, with the rest of the factors of a coset.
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

    /// Before the transform of a column, which may be lazy, come the factors between the steps.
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

    /// Or after it.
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

    /// Writes groups whose product is w^(f*c), for a column of a slab, times any scale and any factor of a coset.
    pub(super) fn corner_factors(&self, shape: &Shape, factors: &mut [u64], slab: usize, column: usize) {
        let &Shape { lanes, words, .. } = shape;
        let side = self.side();
        let is_forward = self.direction == Direction::Forward;
        for lane in 0..lanes {
            // On the way back the tiles are not yet transposed.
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

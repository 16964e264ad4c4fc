//! The tables of one direction, and each step on any part of the vector that has whole columns of it.

use super::Cut;
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::kernel::powers::{Powers, Twist};
use crate::kernel::{Bundle, Shape};
use crate::runtime::memory::LINE_WORDS;
use crate::runtime::threads::Workers;
use crate::simd::{Columns, bit_reverse};
use crate::transform::stage::Stage;
use crate::transform::{Direction, Points, copy};

/// The words that a strided access should move at once: a page.
const BURST_WORDS: usize = 512;

pub struct Steps {
    direction: Direction,
    bit_reversed: bool,
    /// The first and the third step, and the second.
    outer: Stage,
    middle: Stage,
    roots: Powers,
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

impl Steps {
    /// For the inverse, the points are inverted already.
    pub fn new(
        engine: &Engine,
        points: &Points,
        Cut { side, is_split }: Cut,
        direction: Direction,
    ) -> Result<Self> {
        let (shape, field, len, root) = (&engine.shape, &*engine.arithmetic, points.len, &points.root[..]);
        let (rows, one) = (len / side / side, field.one());
        let raised = |x: &[u64], power: usize| field.squared(x, power.ilog2() as usize);
        let roots = engine.powers(&raised(root, len / side.max(rows))?, side.max(rows))?;
        let stage = |len: usize| Stage::new(shape, [len, side], BURST_WORDS, &roots);
        let halved = if points.is_negacyclic(engine)? { points.coset.as_deref() } else { None };
        let coset = |coset: &[u64]| -> Result<Coset> {
            let (slab, row) = (raised(coset, len / side)?, raised(coset, side)?);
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
        let (base, order) =
            (raised(halved.unwrap_or(root), side)?, (len / side) << u32::from(halved.is_some()));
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
        let work = |stage: &Stage| stage.words() + engine.shape.joining_work(&stage.passes);
        work(&self.outer).max(work(&self.middle))
            + 3 * engine.shape.parked_words().next_multiple_of(LINE_WORDS)
    }

    pub fn tasks(&self) -> usize {
        self.side() * self.rows() / self.outer.width()
    }

    /// Of so many slabs, those in one task of the third step.
    fn slabs_at_once(&self, slabs: usize) -> usize {
        1 << (slabs | self.outer.width()).trailing_zeros()
    }

    fn index(&self, place: usize, len: usize) -> usize {
        if self.bit_reversed { bit_reverse(place, len) } else { place }
    }

    /// The factors between the steps for a row, with those of a coset if this is the side of the `coefficients`.
    fn between(&self, row: usize, coefficients: bool) -> Twist<'_> {
        let spacing = self.between.order * self.fine.as_ref().map_or(1, |fine| fine.order)
            / (self.side() * self.rows());
        Twist {
            powers: &self.between,
            fine: self.fine.as_ref(),
            first: if coefficients { (spacing - 1) * row } else { 0 },
            step: spacing * row,
        }
    }

    /// A column of the first or third step in a row, with the rest of the factors of a coset.
    fn transform_outer(
        &self,
        engine: &Engine,
        column: &mut [u64],
        row: usize,
        coefficients: bool,
        work: &mut [u64],
    ) {
        let (kernel, passes, words) = (&*engine.kernel, &self.outer.passes, engine.shape.words);
        let Some(Coset { slabs, rows, .. }) = self.coset.as_ref().filter(|_| coefficients) else {
            return kernel.transform(column, passes, &self.roots, work);
        };
        if self.direction == Direction::Forward {
            kernel.twist(column, passes.len(), Twist::by(slabs), false, work);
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
    fn twist_first(
        &self,
        engine: &Engine,
        column: &mut [u64],
        row: usize,
        coefficients: bool,
        work: &mut [u64],
    ) {
        engine.kernel.twist(column, self.side(), self.between(row, coefficients), true, work);
        self.transform_outer(engine, column, row, coefficients, work);
    }

    /// Or after it.
    fn twist_last(
        &self,
        engine: &Engine,
        column: &mut [u64],
        row: usize,
        coefficients: bool,
        work: &mut [u64],
    ) {
        self.transform_outer(engine, column, row, coefficients, work);
        engine.kernel.twist_results(column, &self.outer.passes, self.between(row, coefficients), work);
    }

    /// Calls `apply(columns, band, its row, work)` on each bundle of a matrix of A rows, whose first column is `start`.
    fn on_bands(
        &self,
        engine: &Engine,
        (x, start): (&mut [u64], usize),
        workers: &mut Workers,
        apply: impl Fn(&mut [u64], &mut Columns, usize, &mut [u64]) + Sync,
    ) {
        let (stage, stride) = (&self.outer, x.len() / self.side());
        let bands = Columns::new(x, stride).split(stage.width() * engine.shape.words);
        workers.for_each(bands.enumerate(), |space, (task, mut band)| {
            let (columns, work) = space.split_at_mut(stage.words());
            apply(columns, &mut band, (start + task * stage.width()) / self.side(), work);
        });
    }

    /// The first step, on a matrix of the columns from `start` on.
    pub fn split_columns(&self, engine: &Engine, x: &mut [u64], start: usize, workers: &mut Workers) {
        let (kernel, Stage { passes, bundle, .. }) = (&*engine.kernel, &self.outer);
        self.on_bands(engine, (x, start), workers, |columns, band, row, work| {
            kernel.load_band(columns, *bundle, band);
            for column in columns.chunks_mut(bundle.pitch) {
                self.twist_last(engine, column, row, self.direction == Direction::Forward, work);
            }
            kernel.park_band(band, columns, *bundle, passes, self.bit_reversed);
        });
    }

    /// Undoes that, for bit-reversed order.
    pub fn join_columns(&self, engine: &Engine, x: &mut [u64], start: usize, workers: &mut Workers) {
        let (kernel, Stage { passes, bundle, .. }) = (&*engine.kernel, &self.outer);
        self.on_bands(engine, (x, start), workers, |columns, band, row, work| {
            kernel.load_tiles(columns, *bundle, band, passes.len(), work);
            for column in columns.chunks_mut(bundle.pitch) {
                self.twist_first(engine, column, row, true, work);
            }
            kernel.store_columns(band, columns, *bundle, passes, self.coset.is_none());
        });
    }

    /// The second step, or what undoes it, on the slabs from `start` on.
    pub fn transform_slabs(&self, engine: &Engine, x: &mut [u64], start: usize, workers: &mut Workers) {
        let (kernel, stage @ Stage { passes, bundle, .. }) = (&*engine.kernel, &self.middle);
        let (words, group, is_forward) =
            (engine.shape.words, engine.shape.parked_words(), self.direction == Direction::Forward);
        let slabs = (start..).zip(Columns::new(x, self.side() * words).split_rows(self.rows()));
        let bands = slabs.flat_map(|(index, slab)| {
            slab.split(stage.width() * words).enumerate().map(move |(task, band)| (index, task, band))
        });
        workers.for_each(bands, |space, (slab, task, mut band)| {
            let (columns, space) = space.split_at_mut(stage.words());
            let (factors, work) = space.split_at_mut(3 * group.next_multiple_of(LINE_WORDS));
            let factors = &mut factors[..(2 + usize::from(self.coset.is_some())) * group];
            kernel.resume_band(columns, *bundle, &mut band, self.bit_reversed && !is_forward);
            for (index, column) in (task * bundle.columns..).zip(columns.chunks_mut(bundle.pitch)) {
                self.corner_factors(&engine.shape, factors, slab, index);
                kernel.transform_times(column, factors, passes, &self.roots, work);
            }
            kernel.park_band(&mut band, columns, *bundle, passes, self.bit_reversed && is_forward);
        });
    }

    /// Writes groups whose product is w^(f*c), for a column of a slab, times any scale and any factor of a coset.
    fn corner_factors(&self, shape: &Shape, factors: &mut [u64], slab: usize, column: usize) {
        let (&Shape { lanes, words, .. }, side, is_forward) =
            (shape, self.side(), self.direction == Direction::Forward);
        for lane in 0..lanes {
            // On the way back the tiles are not yet transposed.
            let [across, along] =
                if self.bit_reversed && !is_forward { [lane, slab % lanes] } else { [slab % lanes, lane] };
            let (f, c) = (self.index(slab - slab % lanes + across, side), column * lanes + along);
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

    /// Calls `apply(column, a row for each lane, their index, work)` on all the rows of some slabs, plane by plane.
    fn on_rows(
        &self,
        engine: &Engine,
        x: &mut [u64],
        workers: &mut Workers,
        apply: impl Fn(&mut [u64], &mut Columns, usize, &mut [u64]) + Sync,
    ) {
        let (row, lanes) = (self.side() * engine.shape.words, engine.shape.lanes);
        let count = self.slabs_at_once(x.len() / (self.rows() * row));
        let planes = Columns::new(x, self.rows() * row).split(row).enumerate();
        let tasks = planes.flat_map(|(place, plane)| plane.split_rows(count).map(move |rows| (place, rows)));
        workers.for_each(tasks, |space, (place, rows)| {
            let (column, work) = space.split_at_mut(self.outer.bundle.pitch);
            rows.split_rows(lanes)
                .for_each(|mut rows| apply(column, &mut rows, self.index(place, self.rows()), work));
        });
    }

    /// The third step for bit-reversed order, on a multiple of the lanes of slabs.
    pub fn split_rows(&self, engine: &Engine, x: &mut [u64], workers: &mut Workers) {
        self.on_rows(engine, x, workers, |column, rows, row, work| {
            engine.kernel.unpark_rows(column, rows, 0, 0..rows.width());
            self.twist_first(engine, column, row, false, work);
            engine.kernel.store_reversed_rows(rows, column, &self.outer.passes);
        });
    }

    /// Undoes that.
    pub fn join_rows(&self, engine: &Engine, x: &mut [u64], workers: &mut Workers) {
        self.on_rows(engine, x, workers, |column, rows, row, work| {
            engine.kernel.load_reversed_rows(column, rows);
            self.twist_last(engine, column, row, false, work);
            engine.kernel.park_rows(rows, column, &self.outer.passes);
        });
    }

    /// The third step for natural order, on a band of such slabs with the planes from `first` on. `out` receives them by
    /// h, then by plane, then by slab.
    pub fn finish_planes(
        &self,
        engine: &Engine,
        out: &mut [u64],
        from: &Columns,
        first: usize,
        workers: &mut Workers,
    ) {
        let (kernel, Shape { lanes, words, .. }, side) = (&*engine.kernel, engine.shape, self.side());
        let (slabs, stride) = (from.rows(), out.len() / side);
        let width = self.slabs_at_once(slabs);
        let bundle = Bundle { columns: width / lanes, ..self.outer.bundle };
        let is_inverse = self.direction == Direction::Inverse;
        workers.for_each(
            Columns::new(out, stride).split(width * words).enumerate(),
            |space, (task, mut band)| {
                let (columns, work) = space.split_at_mut(bundle.columns * bundle.pitch);
                let (plane, slab) = (task * width / slabs, task * width % slabs);
                for (i, column) in columns.chunks_mut(bundle.pitch).enumerate() {
                    kernel.unpark_rows(
                        column,
                        from,
                        slab + i * lanes,
                        plane * side * words..(plane + 1) * side * words,
                    );
                    self.twist_first(engine, column, first + plane, is_inverse, work);
                }
                kernel.store_columns(
                    &mut band,
                    columns,
                    bundle,
                    &self.outer.passes,
                    !is_inverse || self.coset.is_none(),
                );
            },
        );
    }
}

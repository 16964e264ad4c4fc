//! The tables of the four-step transform, and the transform of one column or row.

use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::kernel::powers::{Powers, Table, Twist};
use crate::kernel::{Exponents, Form, LaneTwiddles, Shape};
use crate::transform::Points;
use crate::transform::column_step::ColumnStep;
use crate::tuning::{FOUR_STEP_BURST_WORDS, L2_WORDS, TABLE_WORDS};
use std::sync::Arc;

/// Bundles are made narrower if there would be fewer than this many.
const MIN_TASKS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Half {
    Columns,
    Rows,
}

/// The short transforms of both halves, for one root and coset.
pub struct Halves {
    pub columns: ColumnStep,
    pub rows: ColumnStep,
    /// For each [`Half`], the powers of the coset that twist it, if it is twisted.
    twists: [Option<Powers>; 2],
    /// Powers of the root of the longer half, which include the powers of the shorter half's root.
    pub roots: Powers,
    exponents: Exponents,
    period: usize,
}

/// The tables of one direction: the halves, and the twiddle factors between them.
pub struct HalfTables {
    pub halves: Arc<Halves>,
    /// See [`LaneTwiddles::fine`].
    pub fine: Table,
    unscaled: bool,
}

/// n1 for a transform of length 2^log. The twiddle factors between the halves replace those of one pass, so one half is
/// a power of the radix. n1 is the shorter half, since the fine table grows with n1.
fn column_length(log: u32, shape: &Shape) -> usize {
    let radix_log = shape.max_radix.ilog2();
    let column_log = match log.div_ceil(radix_log) {
        1 => log / 2,
        passes if passes % 2 == 0 => log - passes / 2 * radix_log,
        passes => passes / 2 * radix_log,
    };
    shape.lanes.max(1 << column_log)
}

impl Halves {
    pub fn new(engine: &Engine, points: &Points) -> Result<Self> {
        let shape = &engine.shape;
        let field = &*engine.arithmetic;
        let len = points.len;
        let root = &points.root[..];
        let n1 = column_length(len.ilog2(), shape);
        let n2 = len / n1;
        let step = n1.min(len / n1);
        let listed_words = len * shape.joined_packs;
        let roots = engine.powers(&field.squared(root, step.ilog2() as usize)?, len / step)?;
        let mut exponents = Exponents::Plain;
        let mut twists = [None, None];
        if let Some(coset) = &points.coset {
            let across_rows = field.squared(coset, n2.ilog2() as usize)?;
            if points.is_negacyclic(engine)? {
                // `across_rows` has order 2 * n1, so some or all of its powers are shifts.
                (exponents, twists[0]) = (Exponents::Odd, Some(engine.powers(&across_rows, 2 * n1)?));
            } else {
                twists[0] = Some(engine.first_powers(&across_rows, n1)?);
                match listed_words <= TABLE_WORDS {
                    true => exponents = Exponents::Listed,
                    false => twists[1] = Some(engine.first_powers(coset, n2)?),
                }
            }
        }
        // A factor for every entry of the matrix is fastest while that table stays in the cache. Without shifts to shorten
        // the other tables, it may be up to three times the size of the vector.
        let is_cached = listed_words <= L2_WORDS && len * shape.words <= L2_WORDS / 8;
        let has_short_entries =
            shape.shift_order <= 2 && listed_words <= (3 * len * shape.words).min(TABLE_WORDS);
        let turn = |x: &[u64]| field.radix_log(x).expect("a root of the radix's order");
        exponents = match &points.coset {
            None if len <= shape.shift_order => Exponents::Shifts { first: 0, step: turn(root) },
            Some(coset) if exponents == Exponents::Odd && 2 * len <= shape.shift_order => {
                Exponents::Shifts { first: turn(coset), step: turn(root) }
            }
            _ if is_cached || has_short_entries => Exponents::Listed,
            _ => exponents,
        };
        // With the whole period in the fine table, every coarse factor is a shift.
        let spacing = if exponents == Exponents::Odd { 2 } else { 1 };
        let whole = spacing * len / shape.shift_order;
        let period =
            if whole <= spacing * shape.max_entries { whole.max(spacing * step) } else { spacing * step };
        let stage = |len, count: usize| {
            let burst =
                (count * shape.words / MIN_TASKS).clamp(FOUR_STEP_BURST_WORDS / 4, FOUR_STEP_BURST_WORDS);
            ColumnStep::new(shape, len, count, burst, &roots)
        };
        Ok(Self { columns: stage(n1, n2)?, rows: stage(n2, n1)?, twists, roots, exponents, period })
    }

    fn fine_factors(&self, engine: &Engine, points: &Points, scale: &[u64]) -> Result<Table> {
        let (n1, n2) = self.dimensions();
        let one = engine.arithmetic.one();
        let coset = points.coset.as_deref().unwrap_or(&one);
        let (base, spacing) = match self.exponents {
            Exponents::Listed => {
                // Entry (i, j) is scale * (coset * root^i)^j.
                let first_row = engine.geometric(scale, coset, n2)?;
                return engine.tabulate_joined(&first_row, &engine.geometric(&one, &points.root, n2)?, n1);
            }
            Exponents::Shifts { .. } if scale == one => return Ok(Table::default()),
            Exponents::Shifts { .. } => return engine.tabulate(scale),
            Exponents::Plain => (&points.root[..], 1),
            Exponents::Odd => (coset, 2),
        };
        let count = self.period + (engine.shape.lanes - 1) * spacing * n1;
        engine.tabulate_for_lanes(&engine.geometric(scale, base, count)?)
    }

    fn stage(&self, half: Half) -> &ColumnStep {
        if half == Half::Columns { &self.columns } else { &self.rows }
    }

    /// Twists one column or row by the coset, if this half has a twist, and then transforms it.
    pub fn forward(&self, engine: &Engine, half: Half, column: &mut [u64], work: &mut [u64]) {
        let passes = &self.stage(half).passes;
        if let Some(powers) = &self.twists[half as usize] {
            engine.kernel.twist(column, passes.len(), Twist::by(powers), Form::Reduced, work);
        }
        engine.kernel.transform(column, passes, &self.roots, work);
    }

    /// Transforms one column or row, and then twists its results by the coset, if this half has a twist.
    pub fn backward(&self, engine: &Engine, half: Half, column: &mut [u64], work: &mut [u64]) {
        let passes = &self.stage(half).passes;
        engine.kernel.transform(column, passes, &self.roots, work);
        if let Some(powers) = &self.twists[half as usize] {
            engine.kernel.twist_results(column, passes, Twist::by(powers), work);
        }
    }

    pub fn dimensions(&self) -> (usize, usize) {
        (self.columns.passes.len(), self.rows.passes.len())
    }

    pub fn bytes(&self) -> usize {
        let twists = self.twists.iter().flatten();
        twists.chain([&self.roots]).map(|powers| powers.table.bytes()).sum()
    }

    pub fn work(&self, engine: &Engine) -> usize {
        self.columns.words().max(self.rows.words()) + engine.shape.column_work()
    }

    pub fn tasks(&self) -> usize {
        let (n1, n2) = self.dimensions();
        (n2 / self.columns.width()).max(n1 / self.rows.width())
    }

    /// The form of the columns after [`backward`](Self::backward).
    pub fn column_form(&self) -> Form {
        Form::of_results(self.twists[Half::Columns as usize].is_some())
    }
}

impl HalfTables {
    /// Every result is multiplied by `scale`.
    pub fn new(engine: &Engine, halves: Arc<Halves>, points: &Points, scale: &[u64]) -> Result<Self> {
        let fine = halves.fine_factors(engine, points, scale)?;
        Ok(Self { halves, fine, unscaled: points.coset.is_none() && scale == engine.arithmetic.one() })
    }

    pub fn twiddles(&self) -> LaneTwiddles<'_> {
        let Halves { ref roots, exponents, period, .. } = *self.halves;
        let (n1, n2) = self.halves.dimensions();
        let step = n1.min(n2) * if exponents == Exponents::Odd { 2 } else { 1 };
        LaneTwiddles {
            exponents,
            coarse: roots,
            step,
            fine: &self.fine,
            period,
            rows: n1,
            unscaled: self.unscaled,
        }
    }
}

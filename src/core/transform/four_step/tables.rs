//! The tables of the four-step transform, and the transform of one column or row.

use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::kernel::powers::{Powers, Table, Twist};
use crate::kernel::{Exponents, Form, LaneTwiddles, Shape};
use crate::runtime::memory;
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
        // A factor for every entry of the matrix is fastest while that table stays in the cache, or is at most three times
        // the size of the vector.
        if listed_words <= L2_WORDS.max(3 * len * shape.words).min(TABLE_WORDS) {
            exponents = Exponents::Listed;
        }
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
                let factors = listed_factors(engine, [n1, n2], scale, &points.root, coset)?;
                return engine.tabulate_joined(&factors);
            }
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

/// scale * (coset * root^i)^j, in the order of [`Exponents::Listed`].
fn listed_factors(
    engine: &Engine,
    [n1, n2]: [usize; 2],
    scale: &[u64],
    root: &[u64],
    coset: &[u64],
) -> Result<Vec<u64>> {
    let group = engine.shape.parked_words();
    let mut work = engine.workspace()?;
    let mut row = engine.geometric(scale, coset, n2)?;
    let step = engine.geometric(&engine.arithmetic.one(), root, n2)?;
    let mut factors = memory::zeroed(n1 * row.len())?;
    for i in 0..n1 {
        for (index, lanes) in row.chunks_exact(group).enumerate() {
            factors[(index * n1 + i) * group..][..group].copy_from_slice(lanes);
        }
        engine.mul(&mut row, &step, &mut work);
    }
    Ok(factors)
}

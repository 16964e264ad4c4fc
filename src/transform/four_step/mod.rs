//! A long transform as two halves on a matrix of n1 rows and n2 columns.
//!
//! The first half transforms the columns, multiplies entry (i, j) by w^(i * j) and parks the result. The second
//! transforms the rows; result j of row i is then frequency i + n1*j.
//!
//! A coset c multiplies the entry (i, j) of the input by c^(n2 * i), which twists each column, and by c^j, which joins the
//! twiddle factors or else twists each row.

mod convolution;
mod in_place;
mod out_of_place;

pub use in_place::InPlace;
pub use out_of_place::OutOfPlace;

use super::Points;
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::kernel::passes::Passes;
use crate::kernel::powers::{Powers, Table};
use crate::kernel::{Bundle, Exponents, Shape, Twiddles};
use crate::runtime::memory::{self, LINE_WORDS};

/// The words that a strided access should move at once: four cache lines.
const BURST_WORDS: usize = 32;
/// The largest table with a factor for every entry of the matrix.
const MAX_LISTED_WORDS: usize = 1 << 19;

/// The transforms of one half.
struct Half {
    passes: Passes,
    bundle: Bundle,
    lanes: usize,
    twist: Option<Powers>,
}

/// The tables of both halves.
pub(super) struct Steps {
    columns: Half,
    rows: Half,
    /// Powers of the root of the longer half, which include those of the shorter.
    roots: Powers,
    exponents: Exponents,
    period: usize,
    fine: Table,
    unscaled: bool,
}

/// Whether a transform is long enough for two halves.
pub fn serves(shape: &Shape, len: usize) -> bool {
    len >= shape.lanes.pow(2) && len > shape.shift_order
}

/// n1 for a transform of length 2^log. The twiddles between the halves take the place of a pass's,
/// so one half is a power of the radix. n1 is the shorter, since the fine table grows with it.
fn column_length(log: u32, shape: &Shape) -> usize {
    let radix_log = shape.max_radix.ilog2();
    let column_log = match log.div_ceil(radix_log) {
        1 => log / 2,
        passes if passes % 2 == 0 => log - passes / 2 * radix_log,
        passes => passes / 2 * radix_log,
    };
    shape.lanes.max(1 << column_log)
}

impl Half {
    /// For `count` transforms of length `len`.
    fn new(shape: &Shape, [len, count]: [usize; 2], roots: &Powers, twist: Option<Powers>) -> Result<Self> {
        let columns =
            (BURST_WORDS / (shape.lanes * shape.words.next_power_of_two())).clamp(1, count / shape.lanes);
        // The extra cache line keeps the columns of a bundle in different cache sets.
        let bundle = Bundle { columns, pitch: len * shape.group_words() + LINE_WORDS };
        Ok(Self { passes: Passes::new(len, shape.max_radix, roots)?, bundle, lanes: shape.lanes, twist })
    }

    fn words(&self) -> usize {
        self.bundle.columns * self.bundle.pitch
    }

    /// The transforms in one task.
    fn width(&self) -> usize {
        self.lanes * self.bundle.columns
    }

    /// One column, twisted first.
    fn forward(&self, engine: &Engine, column: &mut [u64], roots: &Powers, work: &mut [u64]) {
        if let Some(twist) = &self.twist {
            engine.kernel.twist(column, self.passes.len(), None, twist, work);
        }
        engine.kernel.transform(column, &self.passes, roots, work);
    }

    /// One column, twisted last.
    fn backward(&self, engine: &Engine, column: &mut [u64], roots: &Powers, work: &mut [u64]) {
        engine.kernel.transform(column, &self.passes, roots, work);
        if let Some(twist) = &self.twist {
            engine.kernel.twist(column, self.passes.len(), Some(&self.passes), twist, work);
        }
    }
}

impl Steps {
    /// Every result is multiplied by `scale`.
    pub fn new(engine: &Engine, points: &Points, scale: &[u64]) -> Result<Self> {
        let (shape, field, len, root) = (&engine.shape, &*engine.arithmetic, points.len, &points.root[..]);
        let n1 = column_length(len.ilog2(), shape);
        let (n2, step) = (len / n1, n1.min(len / n1));
        let roots = engine.powers(&field.squared(root, step.ilog2() as usize)?, len / step)?;
        let (mut exponents, mut base, mut twists) = (Exponents::Plain, root, [None, None]);
        if let Some(coset) = &points.coset {
            let across_rows = field.squared(coset, n2.ilog2() as usize)?;
            if field.squared(coset, 1)? == root {
                // Some or all of these powers are shifts.
                (exponents, base, twists[0]) =
                    (Exponents::Odd, coset, Some(engine.powers(&across_rows, 2 * n1)?));
            } else if len * shape.lane_entry_words <= MAX_LISTED_WORDS {
                (exponents, base, twists[0]) =
                    (Exponents::Listed, coset, Some(engine.first_powers(&across_rows, n1)?));
            } else {
                twists =
                    [Some(engine.first_powers(&across_rows, n1)?), Some(engine.first_powers(coset, n2)?)];
            }
        }
        // With the whole period in the fine table, every coarse factor is a shift.
        let spacing = if exponents == Exponents::Odd { 2 } else { 1 };
        let whole = spacing * len / shape.shift_order;
        let period =
            if whole <= spacing * shape.max_entries { whole.max(spacing * step) } else { spacing * step };
        let factors = match exponents {
            Exponents::Listed => listed_factors(engine, [n1, n2], scale, root, base)?,
            _ => engine.geometric(scale, base, period + (shape.lanes - 1) * spacing * n1)?,
        };
        let [column_twist, row_twist] = twists;
        Ok(Self {
            columns: Half::new(shape, [n1, n2], &roots, column_twist)?,
            rows: Half::new(shape, [n2, n1], &roots, row_twist)?,
            fine: engine.tabulate_for_lanes(&factors)?,
            unscaled: exponents == Exponents::Plain && scale == field.one(),
            roots,
            exponents,
            period,
        })
    }

    pub fn dimensions(&self) -> (usize, usize) {
        (self.columns.passes.len(), self.rows.passes.len())
    }

    fn bytes(&self) -> usize {
        let twists = [&self.columns.twist, &self.rows.twist].into_iter().flatten();
        self.fine.bytes() + twists.chain([&self.roots]).map(|powers| powers.table.bytes()).sum::<usize>()
    }

    pub fn work(&self, engine: &Engine) -> usize {
        self.columns.words().max(self.rows.words()) + engine.shape.column_work()
    }

    /// The rows and the columns of one task.
    pub fn units(&self) -> (usize, usize) {
        (self.rows.width(), self.columns.width())
    }

    pub fn tasks(&self) -> usize {
        let (n1, n2) = self.dimensions();
        (n2 / self.columns.width()).max(n1 / self.rows.width())
    }

    fn twiddles(&self) -> Twiddles<'_> {
        let (&Self { exponents, period, unscaled, .. }, (n1, n2)) = (self, self.dimensions());
        let step = n1.min(n2) * if exponents == Exponents::Odd { 2 } else { 1 };
        Twiddles { exponents, coarse: &self.roots, step, fine: &self.fine, period, rows: n1, unscaled }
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
    let (group, mut work) = (engine.shape.parked_words(), engine.workspace()?);
    let (mut row, step) =
        (engine.geometric(scale, coset, n2)?, engine.geometric(&engine.arithmetic.one(), root, n2)?);
    let mut factors = memory::zeroed(n1 * row.len())?;
    for i in 0..n1 {
        for (index, lanes) in row.chunks_exact(group).enumerate() {
            factors[(index * n1 + i) * group..][..group].copy_from_slice(lanes);
        }
        engine.mul(&mut row, &step, &mut work);
    }
    Ok(factors)
}

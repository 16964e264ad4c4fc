//! What a transform asks of a kernel: operations on whole columns.
//!
//! Where a call takes `bit_reversed`, row or element i lies at place bit_reverse(i). docs/internals.md has a drawing of
//! bands, bundles and tiles.

mod loops;

use super::passes::Passes;
use super::powers::{Powers, Twist};
use super::smooth::SmoothPasses;
use super::{Gather, LaneTwiddles, Shape};
use crate::simd::Columns;
use std::ops::Range;

/// Columns that are moved together, so that a strided access uses whole cache lines.
#[derive(Clone, Copy)]
pub struct Bundle {
    pub columns: usize,
    /// Words from one column to the next.
    pub pitch: usize,
}

/// A parked matrix: columns of `rows` parked groups each, end to end.
pub struct Parked<'a> {
    pub words: &'a [u64],
    pub rows: usize,
    /// The first row to load.
    pub first: usize,
}

/// Where [`ColumnOps::twiddle`] parks a column: one group in each row of `band`, from word `at` of the row.
pub struct ParkingPlace<'a, 'b> {
    pub band: &'a mut Columns<'b>,
    pub at: usize,
    /// If set, the band may have fewer rows than the column, and results that belong past its last row are dropped.
    pub bit_reversed: bool,
}

/// What is known of the groups of a column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Reduced,
    /// Lazy or reduced.
    Lazy,
}

impl Form {
    /// The form of a transform's results. They are lazy, unless a twist has multiplied them since.
    pub fn of_results(is_twisted: bool) -> Self {
        if is_twisted { Self::Reduced } else { Self::Lazy }
    }
}

/// The loops over columns. `work` has [`Shape::column_work`] words, unless a call says otherwise.
pub trait ColumnOps: Send + Sync {
    fn shape(&self) -> Shape;

    /// Loads a bundle from the caller's vector. False if an element is not canonical.
    fn load_columns(&self, columns: &mut [u64], bundle: Bundle, from: &Gather, work: &mut [u64]) -> bool;

    /// Loads a bundle from a band of canonical elements.
    fn load_band(&self, columns: &mut [u64], bundle: Bundle, from: &mut Columns);

    /// Loads a bundle from a band of parked groups, which undoes [`park_band`](Self::park_band).
    fn resume_band(&self, columns: &mut [u64], bundle: Bundle, from: &mut Columns, bit_reversed: bool);

    /// Loads a column whose lane l is row l of `rows`. Each row has canonical elements in bit-reversed order.
    fn load_reversed_rows(&self, column: &mut [u64], rows: &Columns);

    /// Loads a column from the parked tiles in rows first..first + lanes, within the range `words` of each row. Each
    /// tile is transposed, so that lane l of the column is row first + l.
    fn unpark_rows(&self, column: &mut [u64], rows: &Columns, first: usize, words: Range<usize>);

    /// Loads a bundle whose lanes are successive rows of a parked matrix, by transposing its tiles.
    fn load_rows(&self, columns: &mut [u64], bundle: Bundle, parked: &Parked);

    /// Loads a bundle of columns of `len` groups from a band of parked tiles, whose rows are in bit-reversed order. If
    /// the band has fewer than `len` rows, the missing ones are zero.
    fn load_tiles(
        &self,
        columns: &mut [u64],
        bundle: Bundle,
        from: &mut Columns,
        len: usize,
        work: &mut [u64],
    );

    /// The DFT of a column of reduced groups, in place. Result i is lazy, and lies at `passes.positions[i]`.
    fn transform(&self, column: &mut [u64], passes: &Passes, roots: &Powers, work: &mut [u64]);

    /// The mixed-radix DFT of every column of a bundle. Each column must be followed by
    /// [`SPARE_GROUPS`](super::smooth::SPARE_GROUPS) groups of room.
    fn transform_smooth(&self, columns: &mut [u64], bundle: Bundle, passes: &SmoothPasses, work: &mut [u64]);

    /// The DFT of a column, times the product of the groups of canonical elements in `factors`. `work` has
    /// [`Shape::joining_work`] words.
    fn transform_times(
        &self,
        column: &mut [u64],
        factors: &[u64],
        passes: &Passes,
        roots: &Powers,
        work: &mut [u64],
    );

    /// Multiplies group i by factor i of the twist, for i < `len`. The groups become reduced.
    fn twist(&self, column: &mut [u64], len: usize, twist: Twist, form: Form, work: &mut [u64]);

    /// Multiplies result i of a transformed column by factor i of the twist. The groups become reduced.
    fn twist_results(&self, column: &mut [u64], passes: &Passes, twist: Twist, work: &mut [u64]);

    /// Multiplies result i of a transformed column by the twiddle factors of row i, and parks it in row i of `to`. The
    /// lanes are the matrix columns j = first, first + 1, ...
    fn twiddle(
        &self,
        to: ParkingPlace,
        column: &mut [u64],
        passes: &Passes,
        first: usize,
        twiddles: &LaneTwiddles,
        work: &mut [u64],
    );

    /// Multiplies group i of a column that is yet to be transformed by the twiddle factors of row i, with lanes as in
    /// [`twiddle`](Self::twiddle). Groups with bit_reverse(i) >= `places` must be zero, and are skipped.
    fn twiddle_in_place(
        &self,
        column: &mut [u64],
        first: usize,
        places: usize,
        twiddles: &LaneTwiddles,
        work: &mut [u64],
    );

    /// Parks result i of each column of a transformed bundle in row i of a band. Lazy groups may stay lazy.
    fn park_band(
        &self,
        to: &mut Columns,
        columns: &mut [u64],
        bundle: Bundle,
        passes: &Passes,
        bit_reversed: bool,
    );

    /// Parks result i of a transformed column as group i / R of row i mod R, where R, the number of rows, is a power of
    /// two. Lazy groups may stay lazy.
    fn park_rows(&self, rows: &mut Columns, column: &mut [u64], passes: &Passes);

    /// Sets group i of `to` to the reduced result i of a transformed column or, if `multiply`, multiplies it by that
    /// result.
    fn collect(&self, to: &mut [u64], column: &[u64], passes: &Passes, multiply: bool, work: &mut [u64]);

    /// Writes result i of each column of a transformed bundle to row i of a band, as canonical elements.
    fn store_columns(
        &self,
        to: &mut Columns,
        columns: &mut [u64],
        bundle: Bundle,
        passes: &Passes,
        form: Form,
    );

    /// Writes lane l of a transformed column to row l, as canonical elements in bit-reversed order.
    fn store_reversed_rows(&self, rows: &mut Columns, column: &mut [u64], passes: &Passes);

    /// out = a * b, or out *= b without `a`, on whole groups of canonical elements.
    fn mul_vector(&self, out: &mut [u64], a: Option<&[u64]>, b: &[u64], work: &mut [u64]);

    /// Multiplies whole groups of canonical elements by one table entry.
    fn scale_vector(&self, x: &mut [u64], entry: &[u64], work: &mut [u64]);

    /// Writes a table entry for each element of y, which has whole groups of canonical elements.
    fn tabulate_vector(&self, entries: &mut [u64], y: &[u64], work: &mut [u64]);

    /// For each group of the canonical elements `first` and `ratios` in turn, writes first * ratio^i for i < `count`, as
    /// [`Lanes::Joined`](super::Lanes::Joined).
    fn join_powers(&self, joined: &mut [u64], first: &[u64], ratios: &[u64], count: usize, work: &mut [u64]);
}

impl Shape {
    pub fn column_work(&self) -> usize {
        (self.work + self.lanes * self.packs) * self.lanes
    }

    /// The work space of [`ColumnOps::transform_times`].
    pub fn joining_work(&self, passes: &Passes) -> usize {
        self.column_work() + passes.joined_packs(self) * self.lanes
    }

    /// The words of a group in the kernel's form.
    #[inline(always)]
    pub fn group_words(&self) -> usize {
        self.packs * self.lanes
    }

    /// The words of a group of canonical elements, or of a parked one.
    #[inline(always)]
    pub fn parked_words(&self) -> usize {
        self.words * self.lanes
    }
}

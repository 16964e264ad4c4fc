//! What a transform asks of a kernel: operations on whole columns.
//!
//! Where a call takes `bit_reversed`, row or element i lies at the place of i with its bits reversed.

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

/// Columns of `rows` parked groups, end to end.
pub struct Parked<'a> {
    pub words: &'a [u64],
    pub rows: usize,
    /// The first row that is wanted.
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

/// Work space for every call is [`Shape::column_work`] words.
pub trait ColumnOps: Send + Sync {
    fn shape(&self) -> Shape;

    /// False if an element is not canonical.
    fn load_columns(&self, columns: &mut [u64], bundle: Bundle, from: &Gather, work: &mut [u64]) -> bool;

    /// The same for a band of canonical elements.
    fn load_band(&self, columns: &mut [u64], bundle: Bundle, from: &mut Columns);

    /// The same for a band of parked groups.
    fn resume_band(&self, columns: &mut [u64], bundle: Bundle, from: &mut Columns, bit_reversed: bool);

    /// Makes a column of a row of canonical elements for each lane, in bit-reversed order.
    fn load_reversed_rows(&self, column: &mut [u64], rows: &Columns);

    /// Makes a column of some `words` of parked groups in a row for each lane, from row `first` on.
    fn unpark_rows(&self, column: &mut [u64], rows: &Columns, first: usize, words: Range<usize>);

    /// Makes columns of rows of a parked matrix.
    fn load_rows(&self, columns: &mut [u64], bundle: Bundle, parked: &Parked);

    /// Makes columns of `len` groups from a band of parked tiles, whose rows are in bit-reversed order. Any last rows that it
    /// lacks are zero.
    fn load_tiles(
        &self,
        columns: &mut [u64],
        bundle: Bundle,
        from: &mut Columns,
        len: usize,
        work: &mut [u64],
    );

    fn transform(&self, column: &mut [u64], passes: &Passes, roots: &Powers, work: &mut [u64]);

    /// Each column is followed by the spare groups of the passes.
    fn transform_smooth(&self, columns: &mut [u64], bundle: Bundle, passes: &SmoothPasses, work: &mut [u64]);

    /// The transform of a column times all the groups of canonical elements in `factors`. It needs
    /// [`Shape::joining_work`].
    fn transform_times(
        &self,
        column: &mut [u64],
        factors: &[u64],
        passes: &Passes,
        roots: &Powers,
        work: &mut [u64],
    );

    /// Multiplies the first groups, which may be `lazy`, by their factors.
    fn twist(&self, column: &mut [u64], len: usize, twist: Twist, form: Form, work: &mut [u64]);

    /// The same for the results of `passes`.
    fn twist_results(&self, column: &mut [u64], passes: &Passes, twist: Twist, work: &mut [u64]);

    /// Parks the results of the column whose lanes are j = first, first + 1, ..., times their twiddle factors.
    /// `to` has the rows, the word within them, and whether they are bit-reversed; then the last may be missing.
    fn twiddle(
        &self,
        to: ParkingPlace,
        column: &mut [u64],
        passes: &Passes,
        first: usize,
        twiddles: &LaneTwiddles,
        work: &mut [u64],
    );

    /// The same factors on a column that is yet to be transformed, and is zero past so many `places` in bit-reversed order.
    fn twiddle_in_place(
        &self,
        column: &mut [u64],
        first: usize,
        places: usize,
        twiddles: &LaneTwiddles,
        work: &mut [u64],
    );

    /// Parks results as they are, lazy or not, and so does the next.
    fn park_band(
        &self,
        to: &mut Columns,
        columns: &mut [u64],
        bundle: Bundle,
        passes: &Passes,
        bit_reversed: bool,
    );

    /// Result i goes to row i modulo the rows, which are a power of two.
    fn park_rows(&self, rows: &mut Columns, column: &mut [u64], passes: &Passes);

    /// Writes the results of `column` to `to` in natural order, or multiplies `to` by them.
    fn collect(&self, to: &mut [u64], column: &[u64], passes: &Passes, multiply: bool, work: &mut [u64]);

    /// The results are `lazy`, or reduced.
    fn store_columns(
        &self,
        to: &mut Columns,
        columns: &mut [u64],
        bundle: Bundle,
        passes: &Passes,
        form: Form,
    );

    /// Writes the results as a row for each lane, in bit-reversed order.
    fn store_reversed_rows(&self, rows: &mut Columns, column: &mut [u64], passes: &Passes);

    /// out = a * b on whole groups of canonical elements, as in the next two. Without `a`, that is what `out` holds.
    fn mul_vector(&self, out: &mut [u64], a: Option<&[u64]>, b: &[u64], work: &mut [u64]);

    fn scale_vector(&self, x: &mut [u64], entry: &[u64], work: &mut [u64]);

    fn tabulate_vector(&self, entries: &mut [u64], y: &[u64], work: &mut [u64]);

    /// Writes each group as [`Lanes::Joined`](super::Lanes::Joined).
    fn join_vector(&self, joined: &mut [u64], y: &[u64], work: &mut [u64]);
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

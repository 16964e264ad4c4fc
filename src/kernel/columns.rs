//! Loops over whole columns, written once for every kernel.
//!
//! Where a call takes `bit_reversed`, row or element i lies at the place of i with its bits reversed.

use super::passes::Passes;
use super::powers::Powers;
use super::smooth::SmoothPasses;
use super::{Gather, Kernel, Pack, Shape, Twiddles};
use crate::simd::{Columns, Rows, RowsMut, Simd, bit_reverse, prefetch};
use bytemuck::{cast_slice, cast_slice_mut};

/// Strided accesses are announced about this many words ahead.
const PREFETCH_WORDS: usize = 256;

/// Columns that are moved together, so that a strided access uses whole cache lines.
#[derive(Clone, Copy)]
pub struct Bundle {
    pub columns: usize,
    /// Words from one column to the next.
    pub pitch: usize,
}

/// A matrix of parked groups, from some row on.
pub struct Parked<'a> {
    pub words: &'a [u64],
    pub columns: usize,
    /// Words from one row to the next, and from one column to the next.
    pub strides: [usize; 2],
}

/// Work space for every call is [`Shape::column_work`] words.
pub trait ColumnOps: Send + Sync {
    fn shape(&self) -> Shape;

    /// False if an element is not canonical.
    fn load_columns(&self, columns: &mut [u64], bundle: Bundle, from: &Gather, work: &mut [u64]) -> bool;

    /// The same for a band of canonical elements.
    fn load_band(&self, columns: &mut [u64], bundle: Bundle, from: &mut Columns);

    /// Makes a column of a row of canonical elements for each lane, in bit-reversed order.
    fn load_reversed_rows(&self, column: &mut [u64], rows: &[u64]);

    /// Makes columns of the first rows of a parked matrix.
    fn load_rows(&self, columns: &mut [u64], bundle: Bundle, parked: &Parked);

    /// Makes columns of a band of parked tiles, whose rows are in bit-reversed order.
    fn load_tiles(&self, columns: &mut [u64], bundle: Bundle, from: &mut Columns, work: &mut [u64]);

    fn transform(&self, column: &mut [u64], passes: &Passes, roots: &Powers, work: &mut [u64]);

    /// Each column is followed by the spare groups of the passes.
    fn transform_smooth(&self, columns: &mut [u64], bundle: Bundle, passes: &SmoothPasses, work: &mut [u64]);

    /// Multiplies group i, or else result i of `passes`, by power i.
    fn twist(
        &self,
        column: &mut [u64],
        len: usize,
        passes: Option<&Passes>,
        powers: &Powers,
        work: &mut [u64],
    );

    /// Parks the results of the column whose lanes are j = first, first + 1, ..., times their twiddle factors.
    /// `to` has the rows, the word within them, and whether they are bit-reversed.
    fn twiddle(
        &self,
        to: (&mut Columns, usize, bool),
        column: &mut [u64],
        passes: &Passes,
        first: usize,
        twiddles: &Twiddles,
        work: &mut [u64],
    );

    /// The same factors on a column that is yet to be transformed.
    fn twiddle_in_place(&self, column: &mut [u64], first: usize, twiddles: &Twiddles, work: &mut [u64]);

    /// Parks the results of a column as they are: end to end or, if `tiled`, result i in row i % lanes of as many
    /// rows as lanes.
    fn park_column(&self, parked: &mut [u64], column: &mut [u64], passes: &Passes, tiled: bool);

    /// Writes the results of `column` to `to` in natural order, or multiplies `to` by them.
    fn collect(&self, to: &mut [u64], column: &[u64], passes: &Passes, multiply: bool, work: &mut [u64]);

    /// The results are `lazy`, or reduced.
    fn store_columns(
        &self,
        to: &mut Columns,
        columns: &mut [u64],
        bundle: Bundle,
        passes: &Passes,
        lazy: bool,
    );

    /// Writes the results as a row for each lane, in bit-reversed order.
    fn store_reversed_rows(&self, rows: &mut [u64], column: &mut [u64], passes: &Passes);

    /// out = a * b on whole groups of canonical elements, as in the next two. Without `a`, that is what `out` holds.
    fn mul_vector(&self, out: &mut [u64], a: Option<&[u64]>, b: &[u64], work: &mut [u64]);

    fn scale_vector(&self, x: &mut [u64], entry: &[u64], work: &mut [u64]);

    fn tabulate_vector(&self, entries: &mut [u64], y: &[u64], work: &mut [u64]);
}

impl Shape {
    pub fn column_work(&self) -> usize {
        (self.work + self.lanes * self.packs) * self.lanes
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

/// Runs a loop with `$this` bound to the kernel, and its shape to a pattern.
macro_rules! with_kernel {
    ($kernel:expr, |$this:ident, $shape:pat_param| $body:expr) => {
        $kernel.run(
            #[inline(always)]
            move |$this| {
                let $shape = Kernel::shape($this);
                $body
            },
        )
    };
}

/// Group `index` of a column.
#[inline(always)]
fn group<'a, K: Kernel>(kernel: &K, column: &'a mut [u64], index: usize) -> &'a mut [Pack<K>] {
    let packs = kernel.shape().packs;
    cast_slice_mut(&mut column[index * packs * K::Simd::LANES..][..packs * K::Simd::LANES])
}

impl<K: Kernel> ColumnOps for K {
    fn shape(&self) -> Shape {
        Kernel::shape(self)
    }

    fn load_columns(&self, columns: &mut [u64], bundle: Bundle, from: &Gather, work: &mut [u64]) -> bool {
        with_kernel!(self, |this, Shape { words, .. }| {
            let width = K::Simd::LANES * bundle.columns;
            let ahead = PREFETCH_WORDS.div_ceil(width * words) * from.stride;
            let mut canonical = true;
            for row in 0..from.rows {
                let start = from.first + row * from.stride;
                prefetch(from.run(start + ahead, width, words).unwrap_or_default());
                for column in 0..bundle.columns {
                    let x = group(this, &mut columns[column * bundle.pitch..], row);
                    canonical &= from.load(this, x, start + K::Simd::LANES * column, work);
                }
            }
            canonical
        })
    }

    fn load_band(&self, columns: &mut [u64], bundle: Bundle, from: &mut Columns) {
        with_kernel!(self, |this, Shape { words, .. }| {
            let ahead = PREFETCH_WORDS.div_ceil(K::Simd::LANES * bundle.columns * words).max(4);
            for row in 0..from.rows() {
                if row + ahead < from.rows() {
                    prefetch(from.row(row + ahead));
                }
                for (column, elements) in from.row(row).chunks_exact(K::Simd::LANES * words).enumerate() {
                    this.load(
                        group(this, &mut columns[column * bundle.pitch..], row),
                        Rows::new(elements, words, words),
                    );
                }
            }
        });
    }

    fn load_reversed_rows(&self, column: &mut [u64], rows: &[u64]) {
        with_kernel!(self, |this, Shape { words, .. }| {
            let len = rows.len() / K::Simd::LANES / words;
            for place in 0..len {
                let elements = Rows::new(&rows[place * words..], len * words, words);
                this.load(group(this, column, bit_reverse(place, len)), elements);
            }
        });
    }

    fn load_rows(&self, columns: &mut [u64], bundle: Bundle, parked: &Parked) {
        with_kernel!(self, |this, Shape { words, packs, .. }| {
            let (lanes, [down, across]) = (K::Simd::LANES, parked.strides);
            let width = bundle.columns * lanes * down;
            let ahead = PREFETCH_WORDS.div_ceil(width) * across;
            for index in 0..parked.columns {
                let start = &parked.words[index * across..];
                if down < across {
                    prefetch(start.get(ahead..ahead + width).unwrap_or_default());
                }
                for column in 0..bundle.columns {
                    let tile = lanes * lanes * packs;
                    let groups = cast_slice_mut(&mut columns[column * bundle.pitch + index * tile..][..tile]);
                    this.unpark(groups, Rows::new(&start[column * lanes * down..], down, lanes * words));
                }
            }
        });
    }

    fn load_tiles(&self, columns: &mut [u64], bundle: Bundle, from: &mut Columns, work: &mut [u64]) {
        with_kernel!(self, |this, Shape { words, packs, .. }| {
            let (lanes, len) = (K::Simd::LANES, from.rows());
            let groups = cast_slice_mut(&mut work[..lanes * lanes * packs]);
            for first in (0..len).step_by(lanes) {
                for row in (first + lanes..len).take(lanes) {
                    prefetch(from.row(row));
                }
                for column in 0..bundle.columns {
                    this.unpark(groups, from.tile(first, column * lanes * words, lanes * words));
                    for (place, x) in (first..).zip(groups.chunks_exact(packs)) {
                        group(this, &mut columns[column * bundle.pitch..], bit_reverse(place, len))
                            .copy_from_slice(x);
                    }
                }
            }
        });
    }

    fn transform(&self, column: &mut [u64], passes: &Passes, roots: &Powers, work: &mut [u64]) {
        passes.transform(self, cast_slice_mut(column), roots, cast_slice_mut(work));
    }

    fn transform_smooth(&self, columns: &mut [u64], bundle: Bundle, passes: &SmoothPasses, work: &mut [u64]) {
        with_kernel!(self, |this, _| {
            for column in columns.chunks_exact_mut(bundle.pitch) {
                passes.transform(this, cast_slice_mut(column), cast_slice_mut(work));
            }
        });
    }

    fn twist(
        &self,
        column: &mut [u64],
        len: usize,
        passes: Option<&Passes>,
        powers: &Powers,
        work: &mut [u64],
    ) {
        with_kernel!(self, |this, _| {
            // A result may be lazy, so its factor of 1 has work to do.
            for i in usize::from(passes.is_none())..len {
                let x = group(this, column, passes.map_or(i, |passes| passes.positions[i] as usize));
                let (entry, shift) = powers.factor(i);
                this.scale(x, entry, shift, cast_slice_mut(work));
            }
        });
    }

    fn twiddle(
        &self,
        (to, at, bit_reversed): (&mut Columns, usize, bool),
        column: &mut [u64],
        passes: &Passes,
        first: usize,
        twiddles: &Twiddles,
        work: &mut [u64],
    ) {
        with_kernel!(self, |this, Shape { words, .. }| {
            let (work, words, len) = (cast_slice_mut(work), words * K::Simd::LANES, passes.len());
            for (i, &position) in passes.positions.iter().enumerate() {
                if bit_reversed && i + 2 < len {
                    prefetch(&to.row(bit_reverse(i + 2, len))[at..][..words]);
                }
                let parked = cast_slice_mut(
                    &mut to.row(if bit_reversed { bit_reverse(i, len) } else { i })[at..][..words],
                );
                let x = group(this, column, position as usize);
                if i == 0 && twiddles.unscaled {
                    this.park(parked, x);
                } else {
                    twiddles.apply(this, x, (i, first), Some(parked), work);
                }
            }
        });
    }

    fn twiddle_in_place(&self, column: &mut [u64], first: usize, twiddles: &Twiddles, work: &mut [u64]) {
        with_kernel!(self, |this, _| {
            for i in 0..twiddles.rows {
                twiddles.apply(this, group(this, column, i), (i, first), None, cast_slice_mut(work));
            }
        });
    }

    fn park_column(&self, parked: &mut [u64], column: &mut [u64], passes: &Passes, tiled: bool) {
        with_kernel!(self, |this, Shape { words, .. }| {
            let (parked, lanes) = (cast_slice_mut(parked), K::Simd::LANES);
            for (i, &position) in passes.positions.iter().enumerate() {
                let place = if tiled { i % lanes * (passes.len() / lanes) + i / lanes } else { i };
                this.park(&mut parked[place * words..][..words], group(this, column, position as usize));
            }
        });
    }

    fn collect(&self, to: &mut [u64], column: &[u64], passes: &Passes, multiply: bool, work: &mut [u64]) {
        with_kernel!(self, |this, Shape { packs, .. }| {
            let ((factor, work), column) = (cast_slice_mut(work).split_at_mut(packs), cast_slice(column));
            for (x, &position) in cast_slice_mut(to).chunks_exact_mut(packs).zip(&passes.positions) {
                let result = &column[position as usize * packs..][..packs];
                if multiply {
                    this.settle(factor, result);
                    this.mul(x, factor, work);
                } else {
                    this.settle(x, result);
                }
            }
        });
    }

    fn store_columns(
        &self,
        to: &mut Columns,
        columns: &mut [u64],
        bundle: Bundle,
        passes: &Passes,
        lazy: bool,
    ) {
        with_kernel!(self, |this, Shape { words, .. }| {
            let group_words = K::Simd::LANES * words;
            let ahead = PREFETCH_WORDS.div_ceil(bundle.columns * group_words);
            for (row, &position) in passes.positions.iter().enumerate() {
                if row + ahead < to.rows() {
                    prefetch(to.row(row + ahead));
                }
                for column in 0..bundle.columns {
                    let x = group(this, &mut columns[column * bundle.pitch..], position as usize);
                    this.store(RowsMut::new(&mut to.row(row)[column * group_words..], words, words), x, lazy);
                }
            }
        });
    }

    fn store_reversed_rows(&self, rows: &mut [u64], column: &mut [u64], passes: &Passes) {
        with_kernel!(self, |this, Shape { words, .. }| {
            let len = passes.len();
            for place in 0..len {
                let x = group(this, column, passes.positions[bit_reverse(place, len)] as usize);
                this.store(RowsMut::new(&mut rows[place * words..], len * words, words), x, true);
            }
        });
    }

    fn mul_vector(&self, out: &mut [u64], a: Option<&[u64]>, b: &[u64], work: &mut [u64]) {
        with_kernel!(self, |this, Shape { words, packs, .. }| {
            let (x, work) = cast_slice_mut(work).split_at_mut(packs);
            let ((y, work), len) = (work.split_at_mut(packs), K::Simd::LANES * words);
            for (index, (out, b)) in out.chunks_exact_mut(len).zip(b.chunks_exact(len)).enumerate() {
                this.load(x, Rows::new(a.map_or(out, |a| &a[index * len..]), words, words));
                this.load(y, Rows::new(b, words, words));
                this.mul(x, y, work);
                this.store(RowsMut::new(out, words, words), x, false);
            }
        });
    }

    fn scale_vector(&self, x: &mut [u64], entry: &[u64], work: &mut [u64]) {
        with_kernel!(self, |this, Shape { words, packs, .. }| {
            let (a, work) = cast_slice_mut(work).split_at_mut(packs);
            for x in x.chunks_exact_mut(K::Simd::LANES * words) {
                this.load(a, Rows::new(x, words, words));
                this.scale(a, Some(entry), 0, work);
                this.store(RowsMut::new(x, words, words), a, false);
            }
        });
    }

    fn tabulate_vector(&self, entries: &mut [u64], y: &[u64], work: &mut [u64]) {
        with_kernel!(self, |this, Shape { words, packs, entry_words, .. }| {
            let ((b, work), lanes) = (cast_slice_mut(work).split_at_mut(packs), K::Simd::LANES);
            for (entries, y) in
                entries.chunks_exact_mut(lanes * entry_words).zip(y.chunks_exact(lanes * words))
            {
                this.load(b, Rows::new(y, words, words));
                this.tabulate(entries, b, work);
            }
        });
    }
}

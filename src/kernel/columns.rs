//! Loops over whole columns, written once and compiled for each kernel.

use super::passes::Passes;
use super::powers::Powers;
use super::{Kernel, Pack, Shape, Twiddles};
use crate::field::Arithmetic;
use crate::simd::{Columns, RowsMut, Simd, prefetch};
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

/// Adjacent columns of a vector seen as a matrix.
pub struct Gather<'a> {
    pub field: &'a dyn Arithmetic,
    /// Zeros are implied from its end up to `rows * stride` elements.
    pub vector: &'a [u64],
    pub rows: usize,
    pub stride: usize,
    pub first: usize,
    /// Reads element -i in place of element i.
    pub reversed: bool,
}

/// Work space for every call is [`Shape::column_work`] words.
pub trait ColumnOps: Send + Sync {
    fn shape(&self) -> Shape;

    /// False if an element is not canonical.
    fn load_columns(&self, columns: &mut [u64], bundle: Bundle, from: &Gather, work: &mut [u64]) -> bool;

    fn transform(&self, column: &mut [u64], passes: &Passes, roots: &Powers, work: &mut [u64]);

    /// Parks result i of the column whose lanes are j = first, first + 1, ..., times w^(i * j).
    fn twiddle(
        &self,
        parked: &mut [u64],
        column: &mut [u64],
        passes: &Passes,
        first: usize,
        twiddles: &Twiddles,
        work: &mut [u64],
    );

    /// The same factors on a column that is yet to be transformed.
    fn twiddle_in_place(&self, column: &mut [u64], first: usize, twiddles: &Twiddles, work: &mut [u64]);

    /// Parks the results of a column as they are.
    fn park_column(&self, parked: &mut [u64], column: &mut [u64], passes: &Passes);

    /// Writes the results of `column` to `to` in natural order, or multiplies `to` by them.
    fn collect(&self, to: &mut [u64], column: &[u64], passes: &Passes, multiply: bool, work: &mut [u64]);

    /// Makes columns of the results first, first + 1, ... of every parked column of `rows` groups.
    fn load_rows(&self, columns: &mut [u64], bundle: Bundle, parked: &[u64], rows: usize, first: usize);

    fn store_columns(&self, to: &mut Columns, columns: &mut [u64], bundle: Bundle, passes: &Passes);

    /// x *= y on whole groups of canonical elements, as in the next two.
    fn mul_vector(&self, x: &mut [u64], y: &[u64], work: &mut [u64]);

    fn scale_vector(&self, x: &mut [u64], entry: &[u64], work: &mut [u64]);

    fn tabulate_vector(&self, entries: &mut [u64], y: &[u64], work: &mut [u64]);
}

impl Shape {
    pub fn column_work(&self) -> usize {
        (self.work + 2 * self.packs) * self.lanes
    }

    /// The words of a group in the kernel's form.
    pub fn group_words(&self) -> usize {
        self.packs * self.lanes
    }

    /// The words of a group of canonical elements, or of a parked one.
    pub fn parked_words(&self) -> usize {
        self.words * self.lanes
    }
}

impl Gather<'_> {
    /// The `count` elements from index `at`, in their stored order, if they lie side by side.
    #[inline(always)]
    fn run(&self, at: usize, count: usize, words: usize) -> Option<&[u64]> {
        let low = if self.reversed { (self.rows * self.stride + 1).checked_sub(at + count)? } else { at };
        self.vector.get(low * words..(low + count) * words)
    }

    /// Whether the group at `at` is all implied zeros.
    #[inline(always)]
    fn is_padding(&self, at: usize, lanes: usize, words: usize) -> bool {
        let low = if self.reversed && at > 0 { self.rows * self.stride + 1 - at - lanes } else { at };
        low * words >= self.vector.len()
    }

    #[inline(always)]
    fn load<K: Kernel>(&self, kernel: &K, x: &mut [Pack<K>], elements: &[u64], reversed: bool) -> bool {
        kernel.load(x, elements, reversed) || self.is_canonical(elements)
    }

    #[cold]
    fn is_canonical(&self, elements: &[u64]) -> bool {
        elements.chunks_exact(self.field.words()).all(|x| self.field.is_canonical(x))
    }

    /// Copies the group at `at`, which wraps around or reaches the implied zeros.
    fn copy_edge(&self, elements: &mut [u64], at: usize) {
        let (words, mask) = (self.field.words(), self.rows * self.stride - 1);
        for (index, element) in (at..).zip(elements.chunks_exact_mut(words)) {
            let index = if self.reversed { index.wrapping_neg() & mask } else { index };
            match self.vector.get(index * words..(index + 1) * words) {
                Some(stored) => element.copy_from_slice(stored),
                None => element.fill(0),
            }
        }
    }
}

impl<K: Kernel> ColumnOps for K {
    fn shape(&self) -> Shape {
        Kernel::shape(self)
    }

    fn load_columns(&self, columns: &mut [u64], bundle: Bundle, from: &Gather, work: &mut [u64]) -> bool {
        let columns: &mut [Pack<K>] = cast_slice_mut(columns);
        let work: &mut [Pack<K>] = cast_slice_mut(work);
        self.run(
            #[inline(always)]
            move |this| {
                let Shape { words, packs, .. } = Kernel::shape(this);
                let width = K::Simd::LANES * bundle.columns;
                let ahead = PREFETCH_WORDS.div_ceil(width * words) * from.stride;
                let mut canonical = true;
                for row in 0..from.rows {
                    let start = from.first + row * from.stride;
                    prefetch(from.run(start + ahead, width, words).unwrap_or_default());
                    for column in 0..bundle.columns {
                        let x =
                            &mut columns[column * (bundle.pitch / K::Simd::LANES) + row * packs..][..packs];
                        let at = start + K::Simd::LANES * column;
                        if let Some(elements) = from.run(at, K::Simd::LANES, words) {
                            canonical &= from.load(this, x, elements, from.reversed);
                        } else if from.is_padding(at, K::Simd::LANES, words) {
                            this.clear(x);
                        } else {
                            let elements = cast_slice_mut(&mut work[..words]);
                            from.copy_edge(elements, at);
                            canonical &= from.load(this, x, elements, false);
                        }
                    }
                }
                canonical
            },
        )
    }

    fn transform(&self, column: &mut [u64], passes: &Passes, roots: &Powers, work: &mut [u64]) {
        let column: &mut [Pack<K>] = cast_slice_mut(column);
        let work: &mut [Pack<K>] = cast_slice_mut(work);
        passes.transform(self, column, roots, work);
    }

    fn twiddle(
        &self,
        parked: &mut [u64],
        column: &mut [u64],
        passes: &Passes,
        first: usize,
        twiddles: &Twiddles,
        work: &mut [u64],
    ) {
        let parked: &mut [Pack<K>] = cast_slice_mut(parked);
        let column: &mut [Pack<K>] = cast_slice_mut(column);
        let work: &mut [Pack<K>] = cast_slice_mut(work);
        self.run(
            #[inline(always)]
            move |this| {
                let Shape { words, packs, .. } = Kernel::shape(this);

                for (i, (parked, &position)) in
                    parked.chunks_exact_mut(words).zip(&passes.positions).enumerate()
                {
                    let x = &mut column[position as usize * packs..][..packs];
                    if i == 0 && twiddles.unscaled {
                        this.park(parked, x);
                    } else {
                        twiddles.apply(this, x, (i, first), Some(parked), work);
                    }
                }
            },
        );
    }

    fn twiddle_in_place(&self, column: &mut [u64], first: usize, twiddles: &Twiddles, work: &mut [u64]) {
        let column: &mut [Pack<K>] = cast_slice_mut(column);
        let work: &mut [Pack<K>] = cast_slice_mut(work);
        self.run(
            #[inline(always)]
            move |this| {
                for (i, x) in
                    column.chunks_exact_mut(Kernel::shape(this).packs).take(twiddles.rows).enumerate()
                {
                    twiddles.apply(this, x, (i, first), None, work);
                }
            },
        );
    }

    fn park_column(&self, parked: &mut [u64], column: &mut [u64], passes: &Passes) {
        let parked: &mut [Pack<K>] = cast_slice_mut(parked);
        let column: &mut [Pack<K>] = cast_slice_mut(column);
        self.run(
            #[inline(always)]
            move |this| {
                let Shape { words, packs, .. } = Kernel::shape(this);
                for (parked, &position) in parked.chunks_exact_mut(words).zip(&passes.positions) {
                    this.park(parked, &mut column[position as usize * packs..][..packs]);
                }
            },
        );
    }

    fn collect(&self, to: &mut [u64], column: &[u64], passes: &Passes, multiply: bool, work: &mut [u64]) {
        let to: &mut [Pack<K>] = cast_slice_mut(to);
        let work: &mut [Pack<K>] = cast_slice_mut(work);
        let column: &[Pack<K>] = cast_slice(column);
        self.run(
            #[inline(always)]
            move |this| {
                let packs = Kernel::shape(this).packs;
                let (factor, work) = work.split_at_mut(packs);
                for (x, &position) in to.chunks_exact_mut(packs).zip(&passes.positions) {
                    let result = &column[position as usize * packs..][..packs];
                    if multiply {
                        this.settle(factor, result);
                        this.mul(x, factor, work);
                    } else {
                        this.settle(x, result);
                    }
                }
            },
        );
    }

    fn load_rows(&self, columns: &mut [u64], bundle: Bundle, parked: &[u64], rows: usize, first: usize) {
        let columns: &mut [Pack<K>] = cast_slice_mut(columns);
        let parked: &[Pack<K>] = cast_slice(parked);
        self.run(
            #[inline(always)]
            move |this| {
                let Shape { words, packs, .. } = Kernel::shape(this);
                let (tile, stride) = (K::Simd::LANES * words, rows * words);
                let width = bundle.columns * tile;
                let ahead = PREFETCH_WORDS.div_ceil(K::Simd::LANES * width) * stride;
                for group in 0..parked.len() / stride {
                    let start = group * stride + first * words;
                    let coming = parked.get(start + ahead..start + ahead + width).unwrap_or_default();
                    prefetch(cast_slice(coming));
                    for column in 0..bundle.columns {
                        let groups = &mut columns
                            [column * (bundle.pitch / K::Simd::LANES) + group * K::Simd::LANES * packs..]
                            [..K::Simd::LANES * packs];
                        this.unpark(groups, &parked[start + column * tile..][..tile]);
                    }
                }
            },
        );
    }

    fn store_columns(&self, to: &mut Columns, columns: &mut [u64], bundle: Bundle, passes: &Passes) {
        let columns: &mut [Pack<K>] = cast_slice_mut(columns);
        self.run(
            #[inline(always)]
            move |this| {
                let Shape { words, packs, .. } = Kernel::shape(this);
                let ahead = PREFETCH_WORDS.div_ceil(K::Simd::LANES * bundle.columns * words);
                for (row, &position) in passes.positions.iter().enumerate() {
                    if row + ahead < to.rows() {
                        prefetch(to.row(row + ahead));
                    }
                    for (column, elements) in to.row(row).chunks_exact_mut(K::Simd::LANES * words).enumerate()
                    {
                        let x = &mut columns
                            [column * (bundle.pitch / K::Simd::LANES) + position as usize * packs..][..packs];
                        this.store(RowsMut::new(elements, words, words), x, true);
                    }
                }
            },
        );
    }

    fn mul_vector(&self, x: &mut [u64], y: &[u64], work: &mut [u64]) {
        let work: &mut [Pack<K>] = cast_slice_mut(work);
        self.run(
            #[inline(always)]
            move |this| {
                let Shape { words, packs, .. } = Kernel::shape(this);
                let (a, work) = work.split_at_mut(packs);
                let (b, work) = work.split_at_mut(packs);
                for (x, y) in
                    x.chunks_exact_mut(K::Simd::LANES * words).zip(y.chunks_exact(K::Simd::LANES * words))
                {
                    this.load(a, x, false);
                    this.load(b, y, false);
                    this.mul(a, b, work);
                    this.store(RowsMut::new(x, words, words), a, false);
                }
            },
        );
    }

    fn scale_vector(&self, x: &mut [u64], entry: &[u64], work: &mut [u64]) {
        let work: &mut [Pack<K>] = cast_slice_mut(work);
        self.run(
            #[inline(always)]
            move |this| {
                let Shape { words, packs, .. } = Kernel::shape(this);
                let (a, work) = work.split_at_mut(packs);
                for x in x.chunks_exact_mut(K::Simd::LANES * words) {
                    this.load(a, x, false);
                    this.scale(a, entry, work);
                    this.store(RowsMut::new(x, words, words), a, false);
                }
            },
        );
    }

    fn tabulate_vector(&self, entries: &mut [u64], y: &[u64], work: &mut [u64]) {
        let work: &mut [Pack<K>] = cast_slice_mut(work);
        self.run(
            #[inline(always)]
            move |this| {
                let Shape { words, packs, entry_words, .. } = Kernel::shape(this);
                let (b, work) = work.split_at_mut(packs);
                for (entries, y) in entries
                    .chunks_exact_mut(K::Simd::LANES * entry_words)
                    .zip(y.chunks_exact(K::Simd::LANES * words))
                {
                    this.load(b, y, false);
                    this.tabulate(entries, b, work);
                }
            },
        );
    }
}

//! The loops over columns, written once for every kernel.

use super::{Bundle, ColumnOps, Form, Parked, ParkingPlace};
use crate::kernel::passes::Passes;
use crate::kernel::powers::{Powers, Twist};
use crate::kernel::smooth::SmoothPasses;
use crate::kernel::{Gather, Kernel, LaneTwiddles, Lanes, Pack, Shape};
use crate::runtime::memory::LINE_WORDS;
use crate::simd::{Columns, Rows, RowsMut, Simd, bit_reverse, prefetch};
use crate::tuning::ROW_PREFETCH_WORDS;
use bytemuck::{cast_slice, cast_slice_mut};
use std::ops::Range;

/// Runs a loop inside [`Kernel::run`], with `$this` bound to the kernel and `$shape` to its shape.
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

/// Calls `apply(column, the column's len words)` along one row of a band, and prefetches a later row at the same pace.
#[inline(always)]
fn on_row(band: &mut Columns, row: usize, len: usize, mut apply: impl FnMut(usize, &mut [u64])) {
    let width = band.width();
    let mut column = 0;
    let later = (row + (ROW_PREFETCH_WORDS >> width.ilog2()).max(1)).min(band.rows() - 1);
    if len <= 2 * LINE_WORDS {
        prefetch(band.row(later));
        for (column, words) in band.row(row).chunks_exact_mut(len).enumerate() {
            apply(column, words);
        }
        return;
    }
    while (column + 1) * len <= width {
        prefetch(&band.row(later)[column * len..][..len]);
        apply(column, &mut band.row(row)[column * len..][..len]);
        column += 1;
    }
}

impl<K: Kernel> ColumnOps for K {
    fn shape(&self) -> Shape {
        Kernel::shape(self)
    }

    fn load_columns(&self, columns: &mut [u64], bundle: Bundle, from: &Gather, work: &mut [u64]) -> bool {
        with_kernel!(self, |this, Shape { words, .. }| {
            let width = K::Simd::LANES * bundle.columns;
            let ahead = ROW_PREFETCH_WORDS.div_ceil(width * words) * from.stride;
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
            for row in 0..from.rows() {
                on_row(
                    from,
                    row,
                    words * K::Simd::LANES,
                    #[inline(always)]
                    |column, elements| {
                        this.load(
                            group(this, &mut columns[column * bundle.pitch..], row),
                            Rows::new(elements, words, words),
                        );
                    },
                );
            }
        });
    }

    fn resume_band(&self, columns: &mut [u64], bundle: Bundle, from: &mut Columns, bit_reversed: bool) {
        with_kernel!(self, |this, Shape { words, .. }| {
            for row in 0..from.rows() {
                let i = if bit_reversed { bit_reverse(row, from.rows()) } else { row };
                on_row(
                    from,
                    row,
                    words * K::Simd::LANES,
                    #[inline(always)]
                    |column, parked| {
                        this.resume(
                            group(this, &mut columns[column * bundle.pitch..], i),
                            cast_slice(parked),
                        );
                    },
                );
            }
        });
    }

    fn load_reversed_rows(&self, column: &mut [u64], rows: &Columns) {
        with_kernel!(self, |this, Shape { words, .. }| {
            let len = rows.width() / words;
            for place in 0..len {
                this.load(group(this, column, bit_reverse(place, len)), rows.tile(0, place * words, words));
            }
        });
    }

    fn unpark_rows(&self, column: &mut [u64], rows: &Columns, first: usize, words: Range<usize>) {
        with_kernel!(self, |this, shape| {
            let tiles = column.chunks_exact_mut(shape.lanes * shape.group_words());
            let len = shape.parked_words();
            for (groups, at) in tiles.zip(words.step_by(len)) {
                this.unpark(cast_slice_mut(groups), rows.tile(first, at, len));
            }
        });
    }

    fn load_rows(&self, columns: &mut [u64], bundle: Bundle, parked: &Parked) {
        with_kernel!(self, |this, Shape { words, packs, .. }| {
            let lanes = K::Simd::LANES;
            let down = K::Simd::LANES * words;
            let width = bundle.columns * lanes * down;
            let across = parked.rows * down;
            let ahead = ROW_PREFETCH_WORDS.div_ceil(width) * across;
            for index in 0..parked.words.len() / across {
                let start = &parked.words[index * across + parked.first * down..];
                prefetch(start.get(ahead..ahead + width).unwrap_or_default());
                for column in 0..bundle.columns {
                    let tile = lanes * lanes * packs;
                    let groups = cast_slice_mut(&mut columns[column * bundle.pitch + index * tile..][..tile]);
                    this.unpark(groups, Rows::new(&start[column * lanes * down..], down, lanes * words));
                }
            }
        });
    }

    fn load_tiles(
        &self,
        columns: &mut [u64],
        bundle: Bundle,
        from: &mut Columns,
        len: usize,
        work: &mut [u64],
    ) {
        with_kernel!(self, |this, Shape { words, packs, .. }| {
            let lanes = K::Simd::LANES;
            let rows = from.rows();
            let groups = cast_slice_mut(&mut work[..lanes * lanes * packs]);
            for (place, column) in
                (rows..len).flat_map(|place| (0..bundle.columns).map(move |column| (place, column)))
            {
                this.clear(group(this, &mut columns[column * bundle.pitch..], bit_reverse(place, len)));
            }
            for first in (0..rows).step_by(lanes) {
                for row in (first + lanes..rows).take(lanes) {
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
            passes.transform(
                this,
                cast_slice_mut(columns),
                bundle.pitch / K::Simd::LANES,
                cast_slice_mut(work),
            );
        });
    }

    fn transform_times(
        &self,
        column: &mut [u64],
        factors: &[u64],
        passes: &Passes,
        roots: &Powers,
        work: &mut [u64],
    ) {
        with_kernel!(self, |this, Shape { words, packs, .. }| {
            let (z, work) = cast_slice_mut(work).split_at_mut(packs);
            this.load(z, Rows::new(factors, words, words));
            for factor in factors.chunks_exact(K::Simd::LANES * words).skip(1) {
                let (y, work) = work.split_at_mut(packs);
                this.load(y, Rows::new(factor, words, words));
                this.mul(z, y, work);
            }
            passes.transform_times(this, cast_slice_mut(column), z, roots, work);
        });
    }

    fn twist(&self, column: &mut [u64], len: usize, twist: Twist, form: Form, work: &mut [u64]) {
        let lazy = form == Form::Lazy;
        with_kernel!(self, |this, _| {
            for i in 0..len {
                twist.apply(this, group(this, column, i), i, lazy, cast_slice_mut(work));
            }
        });
    }

    fn twist_results(&self, column: &mut [u64], passes: &Passes, twist: Twist, work: &mut [u64]) {
        with_kernel!(self, |this, _| {
            for (i, &position) in passes.positions.iter().enumerate() {
                twist.apply(this, group(this, column, position as usize), i, true, cast_slice_mut(work));
            }
        });
    }

    fn twiddle(
        &self,
        ParkingPlace { band: to, at, bit_reversed }: ParkingPlace,
        column: &mut [u64],
        passes: &Passes,
        first: usize,
        twiddles: &LaneTwiddles,
        work: &mut [u64],
    ) {
        with_kernel!(self, |this, Shape { words, .. }| {
            let work = cast_slice_mut(work);
            let words = words * K::Simd::LANES;
            let len = passes.len();
            for (i, &position) in passes.positions.iter().enumerate() {
                let (row, later) =
                    if bit_reversed { (bit_reverse(i, len), bit_reverse(i + 2, len)) } else { (i, len) };
                if later < to.rows() {
                    prefetch(&to.row(later)[at..][..words]);
                }
                if row >= to.rows() {
                    continue;
                }
                let parked = cast_slice_mut(&mut to.row(row)[at..][..words]);
                let x = group(this, column, position as usize);
                if i == 0 && twiddles.unscaled {
                    this.park(parked, x, true);
                } else {
                    twiddles.apply(this, x, i, first, Some(parked), work);
                }
            }
        });
    }

    fn twiddle_in_place(
        &self,
        column: &mut [u64],
        first: usize,
        places: usize,
        twiddles: &LaneTwiddles,
        work: &mut [u64],
    ) {
        with_kernel!(self, |this, _| {
            for i in (0..twiddles.rows).filter(|&i| bit_reverse(i, twiddles.rows) < places) {
                twiddles.apply(this, group(this, column, i), i, first, None, cast_slice_mut(work));
            }
        });
    }

    fn park_band(
        &self,
        to: &mut Columns,
        columns: &mut [u64],
        bundle: Bundle,
        passes: &Passes,
        bit_reversed: bool,
    ) {
        with_kernel!(self, |this, Shape { words, .. }| {
            for row in 0..passes.len() {
                let position =
                    passes.positions[if bit_reversed { bit_reverse(row, passes.len()) } else { row }];
                on_row(
                    to,
                    row,
                    words * K::Simd::LANES,
                    #[inline(always)]
                    |column, parked| {
                        let x = group(this, &mut columns[column * bundle.pitch..], position as usize);
                        this.park(cast_slice_mut(parked), x, false);
                    },
                );
            }
        });
    }

    fn park_rows(&self, rows: &mut Columns, column: &mut [u64], passes: &Passes) {
        with_kernel!(self, |this, shape| {
            let len = shape.parked_words();
            let log = rows.rows().ilog2();
            for (i, &position) in passes.positions.iter().enumerate() {
                let parked = &mut rows.row(i & ((1 << log) - 1))[(i >> log) * len..][..len];
                this.park(cast_slice_mut(parked), group(this, column, position as usize), false);
            }
        });
    }

    fn collect(&self, to: &mut [u64], column: &[u64], passes: &Passes, multiply: bool, work: &mut [u64]) {
        with_kernel!(self, |this, Shape { packs, .. }| {
            let (factor, work) = cast_slice_mut(work).split_at_mut(packs);
            let column = cast_slice(column);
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
        form: Form,
    ) {
        let lazy = form == Form::Lazy;
        with_kernel!(self, |this, Shape { words, .. }| {
            for (row, &position) in passes.positions.iter().enumerate() {
                on_row(
                    to,
                    row,
                    words * K::Simd::LANES,
                    #[inline(always)]
                    |column, elements| {
                        let x = group(this, &mut columns[column * bundle.pitch..], position as usize);
                        this.store(RowsMut::new(elements, words, words), x, lazy);
                    },
                );
            }
        });
    }

    fn store_reversed_rows(&self, rows: &mut Columns, column: &mut [u64], passes: &Passes) {
        with_kernel!(self, |this, Shape { words, .. }| {
            let len = passes.len();
            for place in 0..len {
                let x = group(this, column, passes.positions[bit_reverse(place, len)] as usize);
                this.store(rows.tile_mut(0, place * words, words), x, true);
            }
        });
    }

    fn mul_vector(&self, out: &mut [u64], a: Option<&[u64]>, b: &[u64], work: &mut [u64]) {
        with_kernel!(self, |this, Shape { words, packs, .. }| {
            let (x, work) = cast_slice_mut(work).split_at_mut(packs);
            let (y, work) = work.split_at_mut(packs);
            let len = K::Simd::LANES * words;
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
            let (b, work) = cast_slice_mut(work).split_at_mut(packs);
            let lanes = K::Simd::LANES;
            for (entries, y) in
                entries.chunks_exact_mut(lanes * entry_words).zip(y.chunks_exact(lanes * words))
            {
                this.load(b, Rows::new(y, words, words));
                this.tabulate(entries, b, work);
            }
        });
    }

    fn join_powers(&self, joined: &mut [u64], first: &[u64], ratios: &[u64], count: usize, work: &mut [u64]) {
        with_kernel!(self, |this, Shape { words, packs, joined_packs, .. }| {
            let (power, work) = cast_slice_mut(work).split_at_mut(packs);
            let (copy, work) = work.split_at_mut(packs);
            let groups =
                first.chunks_exact(K::Simd::LANES * words).zip(ratios.chunks_exact(K::Simd::LANES * words));
            for (joined, (first, ratio)) in
                cast_slice_mut(joined).chunks_exact_mut(count * joined_packs).zip(groups)
            {
                // The ratio waits in the last entry, which is written after its last use.
                let (entries, last) = joined.split_at_mut((count - 1) * joined_packs);
                this.load(copy, Rows::new(ratio, words, words));
                this.join_factors(last, copy, work);
                this.load(power, Rows::new(first, words, words));
                for entry in entries.chunks_exact_mut(joined_packs) {
                    copy.copy_from_slice(power);
                    this.join_factors(entry, copy, work);
                    this.scale_lanes(power, Lanes::Joined(last), 0, None, work);
                }
                this.join_factors(last, power, work);
            }
        });
    }
}

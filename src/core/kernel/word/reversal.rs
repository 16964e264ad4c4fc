//! The bit-reversal permutation of words, in place.
//!
//! An index is (row, band, column), with as many rows as columns. Reversing it swaps square blocks of a matrix,
//! transposed and with their own rows and columns in bit-reversed order.

use crate::runtime::threads::Workers;
use crate::simd::{Backend, Columns, MAX_LANES, Simd, bit_reverse, with_simd};
use crate::tuning::WIDE_REVERSAL_WORDS;

/// Moves word i to place bit_reverse(i). The length is a power of two, at least 16.
pub fn permute(backend: Backend, x: &mut [u64], workers: &mut Workers) {
    match x.len() {
        16 => word_by_word::<16>(x),
        32 => word_by_word::<32>(x),
        ..WIDE_REVERSAL_WORDS => with_simd!(backend, simd => in_blocks::<_, 8>(simd, x, workers)),
        _ => with_simd!(backend, simd => in_blocks::<_, 32>(simd, x, workers)),
    }
}

fn word_by_word<const LEN: usize>(x: &mut [u64]) {
    let x = &mut x[..LEN];
    for i in (0..LEN).filter(|&i| i < bit_reverse(i, LEN)) {
        x.swap(i, bit_reverse(i, LEN));
    }
}

fn in_blocks<S: Simd, const SIDE: usize>(s: S, x: &mut [u64], workers: &mut Workers) {
    let stride = x.len() / SIDE;
    let pairs = Columns::new(x, stride).split_mirrored(SIDE);
    if SIDE == 8 {
        return s.run(
            &(),
            #[inline(always)]
            |()| {
                let mut saved = [[0; SIDE]; SIDE];
                for pair in pairs {
                    swap(s, pair, &mut saved);
                }
            },
        );
    }
    workers.for_each(pairs, |_, pair| {
        s.run(
            &(),
            #[inline(always)]
            |()| swap(s, pair, &mut [[0; SIDE]; SIDE]),
        );
    });
}

#[inline(always)]
fn swap<S: Simd, const SIDE: usize>(
    s: S,
    (mut block, mirror): (Columns, Option<Columns>),
    saved: &mut [[u64; SIDE]; SIDE],
) {
    for (row, saved) in saved.iter_mut().enumerate() {
        saved.copy_from_slice(block.row(row));
    }
    let mut target = match mirror {
        Some(mut mirror) => {
            transpose::<S, SIDE>(
                s,
                &mut block,
                #[inline(always)]
                |row, at| s.read(&mirror.row(row)[at..]),
            );
            mirror
        }
        None => block,
    };
    transpose::<S, SIDE>(
        s,
        &mut target,
        #[inline(always)]
        |row, at| s.read(&saved[row][at..]),
    );
}

#[inline(always)]
fn transpose<S: Simd, const SIDE: usize>(
    s: S,
    to: &mut Columns,
    mut read: impl FnMut(usize, usize) -> S::Ints,
) {
    let mut tile = [s.splat(0); MAX_LANES];
    for from in (0..SIDE / S::LANES).map(|tile| tile * S::LANES) {
        for at in (0..SIDE / S::LANES).map(|tile| tile * S::LANES) {
            for (lane, row) in tile[..S::LANES].iter_mut().enumerate() {
                *row = read(bit_reverse(at, SIDE) + bit_reverse(lane, SIDE), from);
            }
            s.transpose(&mut tile);
            for (lane, &row) in tile[..S::LANES].iter().enumerate() {
                s.write(&mut to.row(bit_reverse(from, SIDE) + bit_reverse(lane, SIDE))[at..], row);
            }
        }
    }
}

//! Classical sums of products, with neighbouring coefficients in the lanes.

use super::{FloatRing, Moduli, on_vectors};
use crate::dots::{Product, Update};
use crate::field::space::{STACK_WORDS, with_many_words};
use crate::simd::{MAX_LANES, Simd};

/// The coefficients that are made at once, and the most terms of a piece. One piece then fits [`STACK_WORDS`].
const RUN: usize = 240;
/// The most pieces that share a reduction.
const MAX_PIECES: usize = 4;

/// Adds factors[T - 1 - j] * window[i + j] to coefficient i, for each j below the number T of factors. The window is
/// `lead` zeros, then `values`, and then zeros.
#[derive(Clone, Copy, Default)]
struct Piece<'a> {
    factors: &'a [u64],
    values: &'a [u64],
    lead: usize,
}

impl Piece<'_> {
    /// The words of its factors and its window, for `count` coefficients.
    #[inline(always)]
    fn words(&self, count: usize) -> usize {
        2 * self.factors.len() + count
    }
}

#[inline(always)]
fn padded(count: usize) -> usize {
    count.next_multiple_of(2 * MAX_LANES)
}

impl FloatRing {
    /// As [`Dots::convolve`](crate::dots::Dots::convolve).
    pub fn convolve(&self, mut out: &mut [u64], update: Update, mut first: usize, products: &[Product]) {
        while !out.is_empty() {
            let run = out.split_off_mut(..out.len().min(RUN)).expect("within its length");
            self.convolve_run(run, update, first, products);
            first += RUN;
        }
    }

    #[inline(always)]
    fn convolve_run(&self, out: &mut [u64], mut update: Update, first: usize, products: &[Product]) {
        let padded = padded(out.len());
        let mut pieces = [Piece::default(); MAX_PIECES];
        let mut count = 0;
        let mut words = padded;
        for product in products {
            let [long, short] = product.by_length();
            // The terms of the short factor from `low` to `end` reach this run.
            let mut low = (first + 1).saturating_sub(product.shift + long.len());
            let end = (first + out.len()).saturating_sub(product.shift).min(short.len());
            while low < end {
                let factors = &short[low..end.min(low + RUN)];
                // Entry i of the window is coefficient first + i - highest of the long factor.
                let highest = product.shift + low + factors.len() - 1;
                let values =
                    first.saturating_sub(highest)..long.len().min(first + out.len() - product.shift - low);
                let piece = Piece { factors, values: &long[values], lead: highest.saturating_sub(first) };
                if count == MAX_PIECES || words + piece.words(padded) > STACK_WORDS {
                    self.sum(out, update, &pieces[..count], words);
                    (count, words, update) = (0, padded, Update::Add);
                }
                pieces[count] = piece;
                count += 1;
                words += piece.words(padded);
                low += factors.len();
            }
        }
        self.sum(out, update, &pieces[..count], words);
    }

    #[inline(never)]
    fn sum(&self, out: &mut [u64], update: Update, pieces: &[Piece], words: usize) {
        with_many_words(
            words,
            |space| on_vectors!(self.backend, simd => self.sum_on(simd, out, update, pieces, space)),
        )
        .expect("the space is on the stack");
    }

    /// `space` holds zeros: for the padded sums, and then for each piece.
    #[inline(always)]
    fn sum_on<S: Simd>(&self, s: S, out: &mut [u64], update: Update, pieces: &[Piece], space: &mut [u64]) {
        /// With fewer terms, wider blocks would spend more on the zeros of the window than they save.
        const MIN_WIDE_TERMS: usize = 64;
        let moduli = self.moduli(s);
        let padded = padded(out.len());
        let (sums, staged) = space.split_at_mut(padded);
        if update == Update::Add {
            moduli.stage::<false>(sums, out);
        }
        let mut at = 0;
        let mut terms = 0;
        for piece in pieces {
            moduli.stage::<true>(&mut staged[at..], piece.factors);
            moduli.stage::<false>(&mut staged[at + piece.factors.len() + piece.lead..], piece.values);
            at += piece.words(padded);
            terms += piece.factors.len();
        }
        let mut blocks = Blocks { moduli, lazy_terms: self.lazy_terms, sums, pieces, staged, at: 0 };
        let is_exact = self.is_exact(terms);
        while blocks.at < out.len() {
            let fits = |vectors: usize| {
                out.len() - blocks.at > (vectors - 2) * S::LANES && padded - blocks.at >= vectors * S::LANES
            };
            match (is_exact, fits(4)) {
                (true, true) if terms >= MIN_WIDE_TERMS && fits(8) => blocks.next::<8, true>(out),
                (true, true) => blocks.next::<4, true>(out),
                (true, false) => blocks.next::<2, true>(out),
                (false, true) => blocks.next::<4, false>(out),
                (false, false) => blocks.next::<2, false>(out),
            }
        }
    }
}

/// The coefficients of one sum, a few vectors at a time.
struct Blocks<'a, S: Simd> {
    moduli: Moduli<S>,
    lazy_terms: usize,
    /// The starting values. The results that the output has no room for go here too.
    sums: &'a mut [u64],
    pieces: &'a [Piece<'a>],
    /// The factors and the window of each piece, as doubles.
    staged: &'a [u64],
    /// The next coefficient.
    at: usize,
}

impl<S: Simd> Blocks<'_, S> {
    /// Makes the next `V` vectors of `out`.
    #[inline(always)]
    fn next<const V: usize, const EXACT: bool>(&mut self, out: &mut [u64]) {
        let Self { moduli, at, mut staged, .. } = *self;
        let padded = self.sums.len();
        let width = V * S::LANES;
        let starts = &mut self.sums[at..][..width];
        let mut sums = [moduli.start(moduli.anchor); V];
        for v in 0..V {
            sums[v].low = moduli.read(&starts[v * S::LANES..]);
        }
        let mut room = self.lazy_terms;
        for piece in self.pieces {
            let terms = piece.factors.len();
            let (factors, window) = staged.split_off(..piece.words(padded)).expect("staged").split_at(terms);
            // The other terms meet only zeros of the window.
            let first = (piece.lead + 1).saturating_sub(at + width);
            let end = (piece.lead + piece.values.len()).saturating_sub(at).min(terms);
            if first >= end {
                continue;
            }
            let mut factors = &factors[terms - end..terms - first];
            let mut window = &window[at + first..][..factors.len() + width - 1];
            // An exact sum waits for its loads. Terms that are a vector apart share all of theirs but one.
            while EXACT && V >= 4 && factors.len() >= 2 * S::LANES {
                let run = &factors[factors.len() - 2 * S::LANES..][..2 * S::LANES];
                let values = &window[..2 * S::LANES + width - 1];
                for j in 0..S::LANES {
                    let pair = [moduli.splat(run[2 * S::LANES - 1 - j]), moduli.splat(run[S::LANES - 1 - j])];
                    let mut x = moduli.read(&values[j..]);
                    for v in 0..V {
                        moduli.add_product::<true>(&mut sums[v], pair[0], x);
                        x = moduli.read(&values[j + (v + 1) * S::LANES..]);
                        moduli.add_product::<true>(&mut sums[v], pair[1], x);
                    }
                }
                (factors, window) = (&factors[..factors.len() - 2 * S::LANES], &window[2 * S::LANES..]);
            }
            for (&factor, values) in factors.iter().rev().zip(window.windows(width)) {
                if !EXACT {
                    if room == 0 {
                        for v in 0..V {
                            sums[v] = moduli.start(moduli.finish::<false>(sums[v]));
                        }
                        room = self.lazy_terms;
                    }
                    room -= 1;
                }
                for v in 0..V {
                    moduli.add_product::<EXACT>(
                        &mut sums[v],
                        moduli.splat(factor),
                        moduli.read(&values[v * S::LANES..]),
                    );
                }
            }
        }
        let out = &mut out[at..];
        let is_whole = out.len() >= width;
        let results = if is_whole { &mut out[..width] } else { &mut *starts };
        for v in 0..V {
            moduli.s.write(&mut results[v * S::LANES..], moduli.leave(moduli.finish::<EXACT>(sums[v])));
        }
        if !is_whole {
            out.copy_from_slice(&starts[..out.len()]);
        }
        self.at += width;
    }
}

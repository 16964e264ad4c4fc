//! From a digit to its pieces, as doubles.

use super::Lazy;
use super::bounds::DigitLayout;
use crate::simd::{ROUNDER, Simd};

/// How to cut digits into pieces of `bits` bits.
pub struct DigitCut {
    bits: u64,
    /// Added to the word before it is cut, so that the lower pieces come out balanced and the word is not negative.
    bias: u64,
    /// Lower piece i is (word & masks\[i\]) ^ rounders\[i\], read as a double, less offsets\[i\]. The exponent in the
    /// rounder scales the piece without a shift, and the offset removes the rounder and the bias.
    masks: [u64; 3],
    rounders: [u64; 4],
    offsets: [f64; 4],
}

impl DigitCut {
    /// The pieces come out multiplied by `scale`, a power of two.
    pub fn new(layout: &DigitLayout, bits: u32, scale: f64) -> Self {
        let lift = 1 << (51 + layout.dropped_bits());
        let rounders = [(ROUNDER * scale).to_bits(); 4];
        let mut cut = Self { bits: bits.into(), bias: lift, masks: [0; 3], rounders, offsets: [0.0; 4] };
        let top = layout.pieces - 1;
        for i in 0..top {
            let weight = 1u64 << (i as u32 * bits);
            let half = weight << (bits - 1);
            let scale = scale / weight as f64;
            cut.bias += half;
            cut.masks[i] = (weight << bits) - weight;
            cut.rounders[i] = (ROUNDER * scale).to_bits();
            cut.offsets[i] = (ROUNDER + half as f64) * scale;
        }
        // The lowest piece gets its bias by a flip of its top bit.
        cut.rounders[0] |= 1 << (bits - 1);
        cut.offsets[top] = (ROUNDER + (lift >> (top as u32 * bits)) as f64) * scale;
        cut
    }
}

impl<S: Simd, const K: usize, const P: usize> Lazy<S, K, P> {
    /// Piece i of digit t.
    #[inline(always)]
    pub fn piece(&self, x: &[S::Pack], t: usize, i: usize, cut: &DigitCut) -> S::Floats {
        let s = self.simd;
        let digit = self.digit(x, t);
        let word = if i == 0 { digit.low } else { digit.low + s.splat(cut.bias) };
        let rounder = s.splat(cut.rounders[i]);
        let raised = if i < P - 1 {
            (word & s.splat(cut.masks[i])) ^ rounder
        } else {
            let field = s.shr(word, i as u64 * cut.bits) + rounder;
            if Self::WIDE { field + digit.high } else { field }
        };
        s.as_floats(raised) - s.float(cut.offsets[i])
    }
}

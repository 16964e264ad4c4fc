//! Between the words of a number and its limbs of fewer bits, in place, with one number to a lane.

use crate::simd::Simd;

/// Cuts the `words` words at the start of x into as many limbs as x has packs. Limb j reads no word above j, so the top
/// limb is written first.
#[inline(always)]
pub fn cut<S: Simd>(s: S, x: &mut [S::Pack], words: usize, bits: u64) {
    for j in (0..x.len()).rev() {
        let word = j * bits as usize / 64;
        let at = j as u64 * bits % 64;
        let mut limb = if word < words { s.shr(s.load(&x[word]), at) } else { s.splat(0) };
        if at + bits > 64 && word + 1 < words {
            limb = limb | s.shl(s.load(&x[word + 1]), 64 - at);
        }
        s.store(&mut x[j], limb & s.splat((1 << bits) - 1));
    }
}

/// Joins limbs of at most `bits` bits into words at the start of x, which undoes [`cut`]. It writes all whole words that
/// they cover, and one more.
#[inline(always)]
pub fn join<S: Simd>(s: S, x: &mut [S::Pack], bits: u64) {
    let mut sum = s.splat(0);
    for j in 0..x.len() {
        let word = j * bits as usize / 64;
        let at = j as u64 * bits % 64;
        let limb = s.load(&x[j]);
        sum = sum | s.shl(limb, at);
        if at + bits >= 64 {
            s.store(&mut x[word], sum);
            sum = s.shr(limb, 64 - at);
        }
    }
    s.store(&mut x[x.len() * bits as usize / 64], sum);
}

/// Limb j of a single number, which is zero past the number's end.
pub fn limb(words: &[u64], j: usize, bits: u64) -> u64 {
    let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
    let at = j * bits as usize;
    ((word(at / 64) | word(at / 64 + 1) << 64) >> (at % 64)) as u64 & ((1 << bits) - 1)
}

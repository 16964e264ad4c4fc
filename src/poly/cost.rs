//! What each way to multiply costs, in nanoseconds on one core with AVX2.
//!
//! `scripts/bench tune` times every method beside its estimate, and shows where the chooser loses.

use crate::transform::truncated::Extent;

/// The fixed cost of a product by word primes, and of each transform in it.
pub const RESIDUE_CALL: f64 = 500.0;
const TRANSFORM_CALL: f64 = 40.0;

/// One transform with its share of the pointwise product, modulo a word prime of `bits` bits.
pub fn word_transform(bits: u32, Extent { len, points }: Extent) -> f64 {
    let level = match bits {
        ..=30 => 0.1,
        31..=50 => 0.17,
        51..=62 => 0.28,
        _ => 0.4,
    };
    // Past the second cache, a point costs a little more.
    let levels = len.ilog2() + 2 + len.ilog2().saturating_sub(16);
    TRANSFORM_CALL + points as f64 * f64::from(levels) * level
}

/// One number of `words` words to its residues.
pub fn reduction(primes: usize, words: usize) -> f64 {
    if words == 1 {
        return 0.2 + 0.35 * primes as f64;
    }
    (0.5 + 0.24 * words as f64) * primes as f64 + 0.5 * words as f64
}

/// And back.
pub fn combination(primes: usize, words: usize) -> f64 {
    if words == 1 {
        return 0.7 * primes as f64;
    }
    0.25 * (primes * (words + 2)) as f64 + 1.5 * words as f64 + 1.0
}

/// One product of a sum that is reduced once, and that reduction.
pub fn dot(words: usize) -> [f64; 2] {
    let words = words as f64;
    if words == 1.0 { [0.75, 4.0] } else { [0.55 * words * words, 7.0 * words + 0.4 * words * words] }
}

/// One product by a tabulated factor, with its loads, store and sum. `product_time` is that of the kernel.
pub fn scaled_sum(product_time: usize, words: usize) -> f64 {
    if words == 1 { 0.95 } else { 1.1 * product_time as f64 + 2.0 * words as f64 }
}

/// One transform in the field itself, and its share of the pointwise product.
pub fn own_transform(transform_time: usize, product_time: usize, len: usize) -> f64 {
    1000.0 + 1.1 * transform_time as f64 + 0.9 * (product_time * len) as f64
}

/// The part of that which is left when only so many eighths of the points are used.
pub fn truncated(eighths: usize) -> f64 {
    0.2 + 0.105 * eighths as f64
}

/// So many terms and sums of a product over the integers, whose coefficients have a few limbs.
pub fn integer_dots(terms: f64, sums: usize, limbs: usize) -> f64 {
    100.0 + terms * (1.2 + 0.5 * (limbs * limbs) as f64) + (8 * sums) as f64
}

/// A product of two integers by GMP, added to a third.
pub fn integer_term(a: usize, b: usize) -> f64 {
    let short = a.min(b) as f64;
    let long = a.max(b) as f64;
    let each_limb = if short < 30.0 { short } else { (5.5 * short.sqrt()).min(22.0 * short.log2()) };
    22.0 + 0.45 * long * (each_limb + 1.0)
}

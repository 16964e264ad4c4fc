//! The Taylor shift by 1 or -1 as the additions of Pascal's triangle, on vectors of signed digits with lazy carries.
//!
//! Row i holds the coefficient that is i places below the leading one. Pass j of Horner's rule adds to each of the rows 1
//! to j what the row before it held. A sweep does many passes on each vector of digits, after one round of carries.
//!
//! That round leaves every digit below 0.51 * 2^50 in size, and each pass at most doubles it, so it stays below 2^62. It
//! also leaves a value of under 2^(50d - 2) within d digits, since a further digit would outweigh all those below it.

use super::{Integer, Integers, Survey};
use crate::error::Result;
use crate::runtime::memory::Scratch;
use crate::simd::{Backend, MAX_LANES, Simd, TOP_BIT, with_simd};
use crate::{gmp, limits};

const DIGIT_BITS: usize = 50;
const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;
/// The passes of a sweep, each of which takes one register.
const PASSES: usize = 12;
/// A sweep finishes so many rows, which stay in the first cache, before it goes on to the next.
const BAND: usize = 32;

/// The coefficients of a(X + 1), or of a(X - 1) if `is_minus`. With its sign, each must fit so many limbs.
pub fn shift_by_unit(backend: Backend, a: &[Integer], is_minus: bool, limbs: usize) -> Result<Integers> {
    let bits = Survey::of(a).bits;
    // Leading zeros make the passes a whole number of sweeps.
    let rows = (a.len() - 1).next_multiple_of(PASSES) + 1;
    // A row begins with a vector of zeros, which the carries read. An odd number of lines spreads the rows over the cache.
    let stride = ((digits_after(bits, rows).div_ceil(MAX_LANES) + 1) | 1) * MAX_LANES;
    let mut space = Scratch::of_words(limits::vector_words(rows + PASSES, stride)?)?;
    let (table, saved) = space.split_at_mut(rows * stride);
    table.fill(0);
    // a(X - 1) is b(-X + 1), where b(X) is a(-X).
    let flips = |degree: usize| is_minus && degree % 2 == 1;
    for (degree, (z, row)) in a.iter().zip(table.rchunks_exact_mut(stride)).enumerate() {
        write_digits(&mut row[MAX_LANES..], z.limbs, z.negative != flips(degree));
    }
    with_simd!(backend, simd => simd.run(&(), #[inline(always)] |()| sweeps(simd, table, saved, stride, bits)));
    let mut out = Integers::empty();
    let records = out.reset(a.len(), limbs)?.chunks_exact_mut(limbs + 1);
    for (degree, (record, row)) in records.zip(table.rchunks_exact(stride)).enumerate() {
        let (sign, magnitude) = record.split_last_mut().expect("a record");
        *sign = u64::from(write_magnitude(magnitude, &row[MAX_LANES..]) != flips(degree));
    }
    Ok(out)
}

/// The digits in use after so many passes, which leave coefficients of `bits` bits below 2^(bits + passes + 1).
fn digits_after(bits: usize, passes: usize) -> usize {
    (bits + passes + 3).div_ceil(DIGIT_BITS)
}

/// `saved` has room for `PASSES` rows.
#[inline(always)]
fn sweeps<S: Simd>(s: S, table: &mut [u64], saved: &mut [u64], stride: usize, bits: usize) {
    for done in (0..table.len() / stride - 1).step_by(PASSES) {
        let saved = &mut saved[..digits_after(bits, done).next_multiple_of(S::LANES) * PASSES];
        saved.fill(0);
        let (whole, triangle) = table.split_at_mut((done + 2) * stride);
        for band in whole.chunks_mut(BAND * stride) {
            sweep_band::<S, false>(s, band, saved, stride);
        }
        sweep_band::<S, true>(s, &mut triangle[..(PASSES - 1) * stride], saved, stride);
    }
}

/// For each column, `saved` holds what `add_above` passes from one band to the next. In the `TRIANGLE`, each row joins
/// one pass later than the row before.
#[inline(always)]
fn sweep_band<S: Simd, const TRIANGLE: bool>(s: S, band: &mut [u64], saved: &mut [u64], stride: usize) {
    // From the top down, so that the carries come from digits that this sweep has not yet changed.
    for (column, saved) in saved.chunks_exact_mut(PASSES * S::LANES).enumerate().rev() {
        let at = MAX_LANES + column * S::LANES;
        let mut above = [s.splat(0); PASSES];
        for pass in 0..PASSES {
            above[pass] = s.read(&saved[pass * S::LANES..]);
        }
        for (index, row) in band.chunks_exact_mut(stride).enumerate() {
            add_above(s, &mut row[at - 1..at + S::LANES], &mut above, if TRIANGLE { index + 1 } else { 0 });
        }
        for pass in 0..PASSES {
            s.write(&mut saved[pass * S::LANES..], above[pass]);
        }
    }
}

/// Carries into a vector of digits, which follows one lower digit in `digits`. Then applies the passes of a sweep from
/// the `first` on. `above` has the row before, as it stood before each pass.
#[inline(always)]
fn add_above<S: Simd>(s: S, digits: &mut [u64], above: &mut [S::Ints; PASSES], first: usize) {
    const HALF: u64 = 1 << (DIGIT_BITS - 1);
    let biased = |digits: &[u64]| s.read(digits) + s.splat(TOP_BIT + HALF);
    let carries = s.shr(biased(digits), DIGIT_BITS as u64);
    let mut x =
        (biased(&digits[1..]) & s.splat(DIGIT_MASK)) + carries - s.splat(HALF + (TOP_BIT >> DIGIT_BITS));
    for (pass, above) in above.iter_mut().enumerate() {
        if pass >= first {
            x = x + std::mem::replace(above, x);
        }
    }
    s.write(&mut digits[1..], x);
}

/// Writes over zeros the digits of a magnitude, each with the sign of the whole.
fn write_digits(digits: &mut [u64], limbs: &[u64], is_negative: bool) {
    let limb = |index: usize| u128::from(limbs.get(index).copied().unwrap_or(0));
    for (bit, digit) in (0..64 * limbs.len()).step_by(DIGIT_BITS).zip(digits) {
        let size = ((limb(bit / 64 + 1) << 64 | limb(bit / 64)) >> (bit % 64)) as u64 & DIGIT_MASK;
        *digit = if is_negative { size.wrapping_neg() } else { size };
    }
}

/// Writes the magnitude of the value of signed digits, and returns whether that value is negative.
fn write_magnitude(limbs: &mut [u64], digits: &[u64]) -> bool {
    let mut digits = digits.iter();
    let mut sum = 0;
    let mut shift = 0;
    for limb in &mut *limbs {
        while shift < 64 {
            sum += i128::from(digits.next().map_or(0, |&digit| digit as i64)) << shift;
            shift += DIGIT_BITS;
        }
        *limb = sum as u64;
        sum >>= 64;
        shift -= 64;
    }
    let is_negative = limbs[limbs.len() - 1] >> 63 == 1;
    if is_negative {
        gmp::negate(limbs);
    }
    is_negative
}

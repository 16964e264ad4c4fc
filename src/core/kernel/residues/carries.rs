//! The last step of combining: from columns of sums to the words of a number. Column c has weight 2^(32c), or with
//! digits 2^(32(c % 2)) * r^(c / 2). From the wide multiplier it has 2^(52 * ceil(c / 2)).
//! The words of the result replace the first columns.

use super::{HALF_MASK, LIMB_BITS};
use crate::kernel::limbs;
use crate::simd::Simd;

/// Carries an integer into `words` words of two's complement.
#[inline(always)]
pub fn carry_integers<S: Simd>(s: S, sums: &mut [S::Pack], words: usize) {
    let mut carry = s.splat(0);
    for word in 0..words {
        let low = s.load(&sums[2 * word]) + carry;
        let high = s.load(&sums[2 * word + 1]) + s.shr(low, 32);
        carry = s.shr(high, 32);
        s.store(&mut sums[word], (low & s.splat(HALF_MASK)) | s.shl(high, 32));
    }
}

/// Turns `words` words of two's complement into a magnitude and a sign word.
#[inline(always)]
pub fn take_sign<S: Simd>(s: S, x: &mut [S::Pack], words: usize) {
    let sign = s.shr(s.load(&x[words - 1]), 63);
    let mask = s.splat(0) - sign;
    let mut carry = sign;
    for pack in &mut x[..words] {
        let flipped = s.load(pack) ^ mask;
        let word = flipped + carry;
        // Only a word that wraps around loses its top bit.
        carry = s.shr(flipped & (flipped ^ word), 63);
        s.store(pack, word);
    }
    s.store(&mut x[words], sign);
}

/// Carries the columns of the wide multiplier into words. With `multiple`, it first subtracts q*m, given a q of up to two
/// limbs, and the limbs of -m. The columns are below 2^59, so two of them, four halves of products and a carry fit a
/// word.
#[inline(always)]
pub fn carry_wide<S: Simd>(s: S, sums: &mut [S::Pack], multiple: Option<(S::Ints, &[u64])>) {
    let count = sums.len() / 2;
    let mut carry = s.splat(0);
    // What the limbs so far owe to the next two.
    let mut owed = [s.splat(0); 2];
    for j in 0..count {
        let mut sum = s.load(&sums[2 * j]) + owed[0];
        owed[0] = s.load(&sums[2 * j + 1]);
        if let Some((q, negative)) = multiple {
            let (top, limb) = (s.shr(q, LIMB_BITS), s.splat(negative[j]));
            sum = s.add_low_product(sum, q, limb);
            let next = s.add_low_product(s.add_high_product(owed[0] + owed[1], q, limb), top, limb);
            owed = [next, s.add_high_product(s.splat(0), top, limb)];
        }
        sum = sum + carry;
        carry = s.shr(sum, LIMB_BITS);
        s.store(&mut sums[j], sum & s.splat((1 << LIMB_BITS) - 1));
    }
    limbs::join(s, &mut sums[..count], LIMB_BITS);
}

/// Subtracts q*m and carries into limbs. `negative` has the halves of -m. Returns the top limb.
#[inline(always)]
pub fn carry_limbs<S: Simd>(s: S, sums: &mut [S::Pack], q: S::Ints, negative: &[u64]) -> S::Ints {
    let mut carry = s.splat(0);
    let mut top = s.splat(0);
    let mut halves = [s.splat(0); 2];
    for (word, negative) in negative.as_chunks::<2>().0.iter().enumerate() {
        for half in 0..2 {
            let sum = s.load(&sums[2 * word + half]) + carry;
            halves[half] = s.mul_halves(q, s.splat(negative[half])) + (sum & s.splat(HALF_MASK));
            carry = s.shr(sum, 32) + s.shr(halves[half], 32);
        }
        top = (halves[0] & s.splat(HALF_MASK)) | s.shl(halves[1], 32);
        s.store(&mut sums[word], top);
    }
    top
}

/// Subtracts q and carries into digits, modulo r^k. Returns the top digit.
///
/// A digit's two columns and the carry are above -4r and below (2^32 - 4) r. Their quotient by r is estimated to within
/// 2^-14; rounded to nearest, it is right or one too large. The estimate's fraction tells which, except near zero, where
/// the remainder is small and has a sign.
#[inline(always)]
pub fn carry_digits<S: Simd>(s: S, sums: &mut [S::Pack], q: S::Ints, r: u64) -> S::Ints {
    const LOW_DROPPED: u64 = 14;
    const BIAS: u64 = 4;
    // The high column is below r.
    let high_dropped = u64::from((r.ilog2() + 1).saturating_sub(51));
    let reciprocal = s.float(1.0 / r as f64);
    let weight = |bits: u64| (1u64 << bits) as f64 / r as f64;
    let weights = [s.float(weight(LOW_DROPPED)), s.float(weight(32 + high_dropped))];
    let mut carry = s.splat(0) - q;
    let mut digit = s.splat(0);
    for word in 0..sums.len() / 2 {
        let low = s.load(&sums[2 * word]);
        let high = s.load(&sums[2 * word + 1]);
        let own = s.mul_add(
            s.to_floats(s.shr(low, LOW_DROPPED)),
            weights[0],
            s.to_floats(s.shr(high, high_dropped)) * weights[1],
        );
        let estimate = s.mul_add(s.to_floats(carry), reciprocal, own);
        let nearest = s.to_ints(estimate);
        let fraction = estimate - s.to_floats(nearest);
        let raised = nearest + s.splat(BIAS);
        let multiple = s.mul_halves(raised, s.splat(r)) + s.shl(s.mul_halves(raised, s.splat(r >> 32)), 32);
        let rest = low + s.shl(high, 32) + carry + s.splat(BIAS.wrapping_mul(r)) - multiple;
        let over = s.greater(
            s.splat(0),
            s.as_bits(fraction + s.float(0.25)) | (s.as_bits(fraction - s.float(0.25)) & rest),
        );
        (digit, carry) = (rest + (over & s.splat(r)), nearest + over);
        s.store(&mut sums[word], digit);
    }
    digit
}

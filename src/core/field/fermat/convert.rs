//! Between base r and binary.

use crate::field::word::divisor::Divisor;
use crate::gmp;

/// Writes the sum of x[i] * r^i, for any digits, in as many limbs as there are digits.
pub fn decode(limbs: &mut [u64], x: &[u64], r: u64) {
    limbs.fill(0);
    let mut used = 0;
    for &digit in gmp::trimmed(x).iter().rev() {
        let mut carry = digit;
        for limb in &mut limbs[..used] {
            let sum = u128::from(*limb) * u128::from(r) + u128::from(carry);
            (*limb, carry) = (sum as u64, (sum >> 64) as u64);
        }
        limbs[used] = carry;
        used += usize::from(carry != 0);
    }
}

/// Writes the lowest digits of `limbs`, which are left as the quotient by r^k.
pub fn divide(x: &mut [u64], limbs: &mut [u64], divisor: &Divisor) {
    /// A division waits for the one before, so several run over the limbs at once, each on the last one's quotient.
    const TOGETHER: usize = 4;
    let (runs, rest) = x.as_chunks_mut::<TOGETHER>();
    let mut used = limbs.len();
    for digits in runs {
        used = gmp::trimmed(&limbs[..used]).len();
        *digits = divisor.divide_repeatedly(&mut limbs[..used]);
    }
    for digit in rest {
        used = gmp::trimmed(&limbs[..used]).len();
        *digit = divisor.divide(&mut limbs[..used]);
    }
}

/// Writes the canonical digits of `limbs`, a number up to r^k, which is used up.
pub fn encode(x: &mut [u64], limbs: &mut [u64], r: u64, divisor: &Divisor) {
    divide(x, limbs, divisor);
    if !gmp::trimmed(limbs).is_empty() {
        x[x.len() - 1] = r;
    }
}

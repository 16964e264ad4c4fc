//! Primality tests.

use crate::error::Result;
use crate::field::word::divisor::Divisor;
use crate::field::word::montgomery::Montgomery;
use crate::gmp::{self, Int, room};

/// Their product fits a word.
const SMALL: [u64; 15] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];

/// Miller and Rabin's test. No composite word passes it at all of the first twelve primes.
pub fn is_word_prime(n: u64) -> bool {
    if n < 2 || SMALL.iter().any(|&q| n.is_multiple_of(q)) {
        return SMALL.contains(&n);
    }
    let ring = Montgomery::new(n);
    let twos = (n - 1).trailing_zeros();
    let one = ring.convert_in(1);
    let odd = (n - 1) >> twos;
    // The bases go side by side, so that their chains of products overlap.
    let bases: [u64; 12] = std::array::from_fn(|i| ring.convert_in(SMALL[i]));
    let mut powers = bases;
    for bit in (0..odd.ilog2()).rev() {
        powers = powers.map(|power| ring.mul(power, power));
        if odd >> bit & 1 == 1 {
            powers = std::array::from_fn(|i| ring.mul(powers[i], bases[i]));
        }
    }
    let mut passed = powers.map(|power| power == one);
    for _ in 0..twos {
        for (passed, power) in passed.iter_mut().zip(&mut powers) {
            *passed |= *power == n - one;
            *power = ring.mul(*power, *power);
        }
    }
    passed == [true; 12]
}

/// Exact for a word. Beyond, it is GMP's Baillie-PSW test, which no composite is known to pass.
pub fn is_prime(limbs: &[u64]) -> Result<bool> {
    let limbs = gmp::trimmed(limbs);
    if limbs.len() <= 1 {
        return Ok(limbs.first().is_some_and(|&n| is_word_prime(n)));
    }
    // A small factor settles it without the memory of the full test.
    let product = Divisor::new(SMALL.iter().product());
    let rest = limbs.iter().rfold(0, |rest, &limb| product.div_rem(rest, limb).1);
    if SMALL.iter().any(|&q| rest.is_multiple_of(q)) {
        return Ok(false);
    }
    room::for_power(limbs.len(), 64 * limbs.len())?;
    Ok(Int::from_limbs(limbs).is_prime())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_judged_as_gmp_judges_them() {
        // The least composites that pass at the first 2, 3, 4, 5, 6, 8 and 11 primes.
        let deceivers = [1373653, 25326001, 3215031751, 2152302898747, 3474749660383, 341550071728321];
        let ranges = (0..5000).chain(u64::MAX - 3000..=u64::MAX).chain((1..128).map(|c| (c << 57) + 1));
        for n in ranges.chain(deceivers).chain([3825123056546413051]) {
            assert_eq!(is_word_prime(n), Int::from_word(n).is_prime(), "{n}");
        }
    }
}

//! The base case on words: one short transform, unrolled, modulo a prime below 2^63.

use crate::field::unrolled;
use crate::field::word::montgomery::Montgomery;
use crate::field::word::shoup::{Shoup, fold};
use crate::simd::bit_reverse;

pub const MAX_LENGTH: usize = 64;

/// The first half of the powers of a root of unity.
pub type Powers = [Shoup; MAX_LENGTH / 2];

/// The table of powers of `root`, which has order n and is in Montgomery form.
pub fn powers(prime: Montgomery, root: u64, n: usize) -> Powers {
    let mut powers = Powers::default();
    let mut power = 1;
    for entry in &mut powers[..n / 2] {
        (*entry, power) = (Shoup::new(power, prime.p), prime.mul(root, power));
    }
    powers
}

/// The transform of `N` words below p, in natural order.
#[inline(always)]
pub fn transform<const N: usize>(block: &mut [u64; N], powers: &Powers, p: u64) {
    let mut x = *block;
    let prime = Montgomery { p, inverse: 0, r_squared: 0 };
    unrolled!(level < N.ilog2() as usize, N.trailing_zeros() as usize => {
        let half = N >> (level + 1);
        unrolled!(pair < N / 2, N / 2 => {
            let i = pair / half * 2 * half + pair % half;
            let j = pair % half;
            let a = x[i];
            let b = x[i + half];
            x[i] = fold(a + b, p);
            x[i + half] = if j == 0 { prime.sub(a, b) } else { fold(powers[j << level].times(a + p - b, p), p) };
        });
    });
    unrolled!(i < N, N => {
        block[i] = x[bit_reverse(i, N)];
    });
}

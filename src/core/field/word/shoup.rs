//! Products by a fixed factor modulo a p below 2^63, by Shoup's method.

/// A factor below p, with floor(factor * 2^64 / p).
#[derive(Clone, Copy, Default)]
pub struct Shoup {
    pub factor: u64,
    pub ratio: u64,
}

impl Shoup {
    #[inline]
    pub fn new(factor: u64, p: u64) -> Self {
        Self { factor, ratio: ((u128::from(factor) << 64) / u128::from(p)) as u64 }
    }

    /// The product with any word, below 2p: the quotient falls short by at most 1.
    #[inline(always)]
    pub fn times(self, a: u64, p: u64) -> u64 {
        let quotient = ((u128::from(a) * u128::from(self.ratio)) >> 64) as u64;
        a.wrapping_mul(self.factor).wrapping_sub(quotient.wrapping_mul(p))
    }
}

/// From below 2 * bound to below bound.
#[inline(always)]
pub fn fold(a: u64, bound: u64) -> u64 {
    debug_assert!(a / 2 < bound);
    let (less, borrow) = a.overflowing_sub(bound);
    std::hint::select_unpredictable(borrow, a, less)
}

//! Montgomery arithmetic with R = 2^64.

use std::hint::select_unpredictable;

/// An odd modulus below 2^64 and its constants.
#[derive(Clone, Copy, Debug)]
pub struct Montgomery {
    pub p: u64,
    /// 1/p mod 2^64.
    pub inverse: u64,
    /// 2^128 mod p.
    pub r_squared: u64,
}

impl Montgomery {
    #[inline]
    pub const fn new(p: u64) -> Self {
        assert!(p % 2 == 1);
        let r_squared = ((((p.wrapping_neg() % p) as u128) << 64) % p as u128) as u64;
        Self { p, inverse: Self::inverse_of(p), r_squared }
    }

    /// 1/p modulo 2^64, for an odd p.
    #[inline]
    pub const fn inverse_of(p: u64) -> u64 {
        // p is its own inverse modulo 8, and each Newton step doubles the correct bits.
        let mut inverse = p;
        let mut bits = 3;
        while bits < 64 {
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(inverse)));
            bits *= 2;
        }
        inverse
    }

    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.sub(a, self.p - b)
    }

    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        select_unpredictable(borrow, difference.wrapping_add(self.p), difference)
    }

    /// a * b / 2^64 mod p, for any word a and b below p.
    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    /// product / 2^64 mod p, for a product whose high word is below p.
    #[inline]
    pub fn reduce(&self, product: u128) -> u64 {
        let multiple = u128::from((product as u64).wrapping_mul(self.inverse)) * u128::from(self.p);
        // The low words agree, and both high words are below p.
        self.sub((product >> 64) as u64, (multiple >> 64) as u64)
    }

    /// 1/x for a unit below p, both in plain form, by Kaliski's binary algorithm, which needs no division.
    ///
    /// Throughout, p is u*s + v*r, so nothing overflows; and x*s is v * 2^shifts, up to a sign.
    #[inline]
    pub fn invert(&self, x: u64) -> Option<u64> {
        let mut shifts = (x != 0).then(|| x.trailing_zeros())?;
        let mut u = self.p;
        let mut v = x >> shifts;
        let mut r = 0;
        let mut s = 1;
        let mut negative = false;
        while u != v {
            let zeros = u.wrapping_sub(v).trailing_zeros();
            let swaps = u < v;
            (u, v) = (u.abs_diff(v) >> zeros, u.min(v));
            (r, s) = (r + s, select_unpredictable(swaps, r, s) << zeros);
            (shifts, negative) = (shifts + zeros, negative ^ swaps);
        }
        while shifts > 0 {
            s = self.mul(s, 1 << (64 - shifts.min(64)));
            shifts -= shifts.min(64);
        }
        (u == 1).then(|| if negative { self.p - s } else { s })
    }

    /// a * 2^64 mod p, for any word a.
    #[inline]
    pub fn convert_in(&self, a: u64) -> u64 {
        self.mul(a, self.r_squared)
    }
}

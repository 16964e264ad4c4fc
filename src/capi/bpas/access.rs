//! Checks of the moduli and sizes that BPAS's calls take.

use crate::error::{Result, ensure};
use crate::field::fermat::{self, ring::FermatRing};
use crate::gmp::Int;
use crate::limits;
use crate::pointers::{Memory, Pointer};
use crate::statusless::arguments::count;
use std::ffi::c_int;

/// The modulus p, which must be positive.
pub fn modulus(mem: &Memory, p: impl Pointer<Int>) -> Result<&Int> {
    let p = mem.int("p", p)?;
    ensure!(!p.is_zero() && !p.is_negative(), InvalidArgument, "the modulus p is not positive");
    Ok(p)
}

/// Refuses a p that is not `expected`, the limbs of r^k + 1. The callers need no p, so NULL will do.
pub fn check_modulus(
    mem: &Memory,
    p: impl Pointer<Int>,
    FermatRing { r, k }: FermatRing,
    expected: &[u64],
) -> Result<()> {
    let agrees = p.is_null() || { modulus(mem, p) }?.limbs() == expected;
    ensure!(agrees, InvalidArgument, "p is not r^k + 1 = {r}^{k} + 1");
    Ok(())
}

/// r^k + 1, which p must agree with.
pub fn ring_modulus(mem: &Memory, p: impl Pointer<Int>, ring: FermatRing) -> Result<Int> {
    let expected = fermat::modulus(ring.r, ring.k);
    check_modulus(mem, p, ring, expected.limbs())?;
    Ok(expected)
}

/// The product of counts, which saturates at a length that no vector has.
pub fn product<const N: usize>(factors: [(&str, c_int); N]) -> Result<usize> {
    factors.iter().try_fold(1usize, |total, &(name, value)| Ok(total.saturating_mul(count(name, value)?)))
}

/// The length K^b of a table.
pub fn table_length(K: c_int, b: c_int) -> Result<usize> {
    let length = count("K", K)?.saturating_pow(count("the exponent of K", b)? as u32);
    limits::vector_words(length, 1)
}

/// The low word, then the high one.
pub fn halves(value: u128) -> [u64; 2] {
    [value as u64, (value >> 64) as u64]
}

pub fn joined([low, high]: [u64; 2]) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

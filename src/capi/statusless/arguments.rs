//! Checks of sizes that arrive as C ints.

use crate::error::{Result, ensure};
use crate::field::fermat::ring::FermatRing;
use std::ffi::c_int;

/// A count, which may be zero.
#[inline]
pub fn count(name: &str, value: c_int) -> Result<usize> {
    ensure!(value >= 0, InvalidArgument, "{name} = {value} is negative");
    Ok(value as usize)
}

#[inline]
pub fn positive(name: &str, value: c_int) -> Result<usize> {
    ensure!(value > 0, InvalidArgument, "{name} = {value} is not positive");
    Ok(value as usize)
}

/// The length K^e of a transform: a power of two that fits an int.
pub fn transform_length(base: c_int, e: c_int) -> Result<usize> {
    ensure!(positive("K", base)?.is_power_of_two(), Length, "K = {base} is not a power of two");
    let length = base.checked_pow(count("e", e)? as u32);
    ensure!(length.is_some(), Limit, "the length K^e = {base}^{e} does not fit an int");
    Ok(length.unwrap_or_default() as usize)
}

/// The integers modulo r^k + 1.
#[inline]
pub fn ring(k: c_int, r: u64) -> Result<FermatRing> {
    FermatRing::new(r, positive("k", k)?)
}

/// k, if [`ring`] takes these.
#[inline(always)]
pub fn ring_digits(k: c_int, r: u64) -> Option<u32> {
    (k > 0 && r >= 2).then_some(k as u32)
}

//! Reads and writes through pointers that may alias, under the contract of [`crate::ffi::pointers`].

use crate::error::{Result, ensure};
use crate::ffi::pointers::{int, int_mut, mpz_ptr, mpz_srcptr, reference, vector, vector_mut};
use crate::ffi::statusless::arguments::count;
use crate::field::fermat::{self, ring::Ring};
use crate::gmp::Int;
use crate::limits;
use crate::runtime::memory;
use std::ffi::c_int;

pub use crate::ffi::statusless::{errors::quick, outputs::write};

#[inline]
pub unsafe fn read<T: Copy>(name: &str, pointer: *const T) -> Result<T> {
    // SAFETY: the contract.
    unsafe { reference(name, pointer).copied() }
}

pub unsafe fn copy<T: Clone>(name: &str, pointer: *const T, len: usize) -> Result<Vec<T>> {
    // SAFETY: the contract.
    memory::copied(unsafe { vector(name, pointer, len, 1) }?)
}

/// Writes every vector or none.
pub unsafe fn write_vectors<T: Copy, const N: usize>(outputs: [(&str, *mut T, &[T]); N]) -> Result<()> {
    // SAFETY: the contract; one reference is alive at a time.
    unsafe {
        outputs.iter().try_for_each(|&(name, out, values)| vector(name, out, values.len(), 1).map(drop))?;
        for (name, out, values) in outputs {
            vector_mut(name, out, values.len(), 1)?.copy_from_slice(values);
        }
    }
    Ok(())
}

/// Writes every integer or none.
pub unsafe fn write_ints<const N: usize>(outputs: [(&str, mpz_ptr, Int); N]) -> Result<()> {
    // SAFETY: the contract; one reference is alive at a time.
    unsafe {
        outputs.iter().try_for_each(|&(name, out, _)| int(name, out).map(drop))?;
        for (name, out, value) in outputs {
            int_mut(name, out)?.set(&value);
        }
    }
    Ok(())
}

/// The modulus p, which must be positive.
pub unsafe fn modulus<'a>(p: mpz_srcptr) -> Result<&'a Int> {
    // SAFETY: the contract.
    let p = unsafe { int("p", p) }?;
    ensure!(!p.is_zero() && !p.is_negative(), InvalidArgument, "the modulus p is not positive");
    Ok(p)
}

/// Refuses a p that is not `expected`, the limbs of r^k + 1. The callers need no p, so NULL will do.
pub unsafe fn check_modulus(p: mpz_srcptr, Ring { r, k }: Ring, expected: &[u64]) -> Result<()> {
    // SAFETY: the contract.
    let agrees = p.is_null() || unsafe { modulus(p) }?.limbs() == expected;
    ensure!(agrees, InvalidArgument, "p is not r^k + 1 = {r}^{k} + 1");
    Ok(())
}

/// r^k + 1, which p must agree with.
pub unsafe fn ring_modulus(p: mpz_srcptr, ring: Ring) -> Result<Int> {
    let expected = fermat::modulus(ring.r, ring.k);
    // SAFETY: the contract.
    unsafe { check_modulus(p, ring, expected.limbs()) }?;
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

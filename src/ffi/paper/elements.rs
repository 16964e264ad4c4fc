//! Arithmetic on one element of k digits.

use crate::error::{Error, Result, ensure};
use crate::ffi::pointers::{vector, vector_mut};
use crate::ffi::statusless::types::sfixn;
use crate::ffi::statusless::{arguments, cache, call, lenient};
use crate::field::fermat::digits;
use crate::field::fermat::ring::Ring;
use crate::paper::{aligned_root, fft_product, integer_product};
use std::ffi::c_int;

type Operation = fn(Ring, &mut [u64], &[u64]) -> Result<()>;

/// Under the contract of [`crate::ffi::pointers`].
#[inline]
unsafe fn binary(
    name: &str,
    operation: Operation,
    x: *mut sfixn,
    y: *mut sfixn,
    k: c_int,
    r: sfixn,
) -> *mut sfixn {
    call(name, || {
        let ring = arguments::ring(k, r as u64)?;
        // SAFETY: the contract.
        unsafe { lenient::binary(&ring, x.cast(), y.cast(), 1, |x, y| operation(ring, x, y)) }
    });
    x
}

pub fn add(ring: Ring, x: &mut [u64], y: &[u64]) -> Result<()> {
    digits::add(x, y, ring.r);
    Ok(())
}

pub fn sub(ring: Ring, x: &mut [u64], y: &[u64]) -> Result<()> {
    digits::sub(x, y, ring.r);
    Ok(())
}

pub fn fastest_mul(ring: Ring, x: &mut [u64], y: &[u64]) -> Result<()> {
    /// From here on the vector kernel beats the quadratic product even with three lanes idle.
    const MIN_VECTOR_DIGITS: usize = 64;
    /// From here on the word transforms do.
    const MIN_FFT_DIGITS: usize = 128;
    if ring.k >= MIN_VECTOR_DIGITS && cache::has_engine(ring) {
        cache::fermat_ring(ring)?.mul(x, y)
    } else if ring.k >= MIN_FFT_DIGITS && ring.k.is_power_of_two() {
        fft_product::mul(ring, x, y)
    } else {
        ring.mul(x, y)
    }
}

/// x += y modulo r^k + 1, returning x. The calls on digits need no set-up and no prime.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn addition(x: *mut sfixn, y: *mut sfixn, k: c_int, r: sfixn) -> *mut sfixn {
    // SAFETY: the caller's contract.
    unsafe { binary("addition", add, x, y, k, r) }
}

/// The same as addition.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn BigPrimeFieldAddition(
    x: *mut sfixn,
    y: *mut sfixn,
    k: c_int,
    r: sfixn,
) -> *mut sfixn {
    // SAFETY: the caller's contract.
    unsafe { binary("BigPrimeFieldAddition", add, x, y, k, r) }
}

/// x -= y, returning x.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn BigPrimeFieldSubtraction(
    x: *mut sfixn,
    y: *mut sfixn,
    k: c_int,
    r: sfixn,
) -> *mut sfixn {
    // SAFETY: the caller's contract.
    unsafe { binary("BigPrimeFieldSubtraction", sub, x, y, k, r) }
}

/// x *= y, returning x: by negacyclic transforms modulo two or three word primes, the Chinese
/// remainder theorem and the (l, h, c) split.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FFTBasedMultiplication(
    x: *mut sfixn,
    y: *mut sfixn,
    k: c_int,
    r: sfixn,
) -> *mut sfixn {
    // SAFETY: the caller's contract.
    unsafe { binary("FFTBasedMultiplication", fft_product::mul, x, y, k, r) }
}

/// x *= y, returning x: digit by digit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn PolynomialMultiplication(
    x: *mut sfixn,
    y: *mut sfixn,
    k: c_int,
    r: sfixn,
) -> *mut sfixn {
    // SAFETY: the caller's contract.
    unsafe { binary("PolynomialMultiplication", Ring::mul, x, y, k, r) }
}

/// x *= y, returning x: through GMP.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn IntegerMultiplication(
    x: *mut sfixn,
    y: *mut sfixn,
    k: c_int,
    r: sfixn,
) -> *mut sfixn {
    // SAFETY: the caller's contract.
    unsafe { binary("IntegerMultiplication", integer_product::mul, x, y, k, r) }
}

/// x *= y, returning x: in the fastest way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn BigPrimeFieldMultiplication(
    x: *mut sfixn,
    y: *mut sfixn,
    k: c_int,
    r: sfixn,
) -> *mut sfixn {
    // SAFETY: the caller's contract.
    unsafe { binary("BigPrimeFieldMultiplication", fastest_mul, x, y, k, r) }
}

/// x * r^s, for s of either sign; x is unchanged. The result is x itself when 2k divides s, and
/// otherwise a buffer from calloc that the caller frees.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn MulPowR(x: *mut sfixn, s: c_int, k: c_int, r: sfixn) -> *mut sfixn {
    // SAFETY: the caller's contract; calloc gives k words of its own.
    call("MulPowR", || unsafe {
        let ring = arguments::ring(k, r as u64)?;
        let input = vector("x", x.cast::<u64>(), 1, ring.k)?;
        if i64::from(s) % (2 * i64::from(k)) == 0 {
            return Ok(x);
        }
        let buffer = libc::calloc(ring.k, size_of::<u64>()).cast::<u64>();
        let out = vector_mut("the result", buffer, 1, ring.k).map_err(|_| Error::out_of_memory())?;
        out.copy_from_slice(input);
        ring.reduce(out);
        ring.shift(out, s.into());
        Ok(buffer.cast())
    })
}

/// Replaces g, a primitive root of unity whose order N is a power of two, by its least power omega with
/// omega^(N/2k) = r, and returns it. If N is below 2k, omega is r^(2k/N).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn BigPrimeFieldPrimitiveRootOfUnity(
    N: sfixn,
    r: sfixn,
    k: c_int,
    g: *mut sfixn,
) -> *mut sfixn {
    call("BigPrimeFieldPrimitiveRootOfUnity", || {
        ensure!(N > 0, Length, "N = {N} is not positive");
        let ring = arguments::ring(k, r as u64)?;
        // SAFETY: the caller's contract.
        let g = unsafe { vector_mut("g", g.cast(), 1, ring.k) }?;
        lenient::update(&ring, g, |g| aligned_root::align(ring, N as u64, g))
    });
    g
}

//! Arithmetic on elements.

use super::setup::radix;
use crate::api::{Operand, Operation};
use crate::error::{Result, ensure};
use crate::ffi::bpas::access::{quick, write_vectors};
use crate::ffi::bpas::printing::timed;
use crate::ffi::bpas::types::{crt_u192_data, lhc_u192_data, srgfn_prime};
use crate::ffi::paper::elements::{add, fastest_mul, sub};
use crate::ffi::pointers::vector_mut;
use crate::ffi::statusless::arguments::{count, ring};
use crate::ffi::statusless::types::usfixn64;
use crate::ffi::statusless::{cache, call, lenient};
use crate::field::fermat::digits;
use crate::field::fermat::ring::Ring;
use std::ffi::c_int;

unsafe fn binary(
    operation: fn(Ring, &mut [u64], &[u64]) -> Result<()>,
    x: *mut u64,
    y: *const u64,
    k: c_int,
    r: u64,
) -> Result<()> {
    let ring = ring(k, r)?;
    // SAFETY: the contract.
    unsafe { lenient::binary(&ring, x, y, 1, |x, y| operation(ring, x, y)) }
}

unsafe fn shift(x: *mut u64, s: c_int, k: c_int, r: u64, compute_inverse: c_int) -> Result<()> {
    let ring = ring(k, r)?;
    // SAFETY: the contract.
    let x = unsafe { vector_mut("x", x, 1, ring.k) }?;
    ring.reduce(x);
    ring.shift(x, direction(compute_inverse) * i64::from(s));
    Ok(())
}

/// The exponent of r that the flag selects.
pub fn direction(compute_inverse: c_int) -> i64 {
    if compute_inverse == 1 { -1 } else { 1 }
}

unsafe fn butterfly(x: *mut u64, y: *mut u64, k: c_int, r: u64) -> Result<()> {
    let ring = ring(k, r)?;
    // SAFETY: the contract.
    let (mut sum, other) = unsafe { (lenient::element(&ring, "x", x)?, lenient::element(&ring, "y", y)?) };
    ensure!(x.addr().abs_diff(y.addr()) >= size_of_val(&sum[..]), InvalidArgument, "x and y overlap");
    let mut difference = sum.clone();
    digits::add(&mut sum, &other, r);
    digits::sub(&mut difference, &other, r);
    // SAFETY: the contract.
    unsafe { write_vectors([("x", x, &sum), ("y", y, &difference)]) }
}

/// x *= y for canonical vectors, element by element.
pub fn multiply(ring: Ring, x: &mut [u64], y: &[u64]) -> Result<()> {
    if cache::has_engine(ring) {
        return cache::fermat_ring(ring)?.combine_unchecked(
            Operation::Mul,
            x,
            Operand::Output,
            Operand::Other(y),
        );
    }
    x.chunks_exact_mut(ring.k).zip(y.chunks_exact(ring.k)).try_for_each(|(x, y)| fastest_mul(ring, x, y))
}

/// [`multiply`] for `n` elements in any form.
pub unsafe fn pointwise(ring: Ring, x: *mut u64, y: *const u64, n: c_int) -> Result<()> {
    // SAFETY: the contract.
    unsafe { lenient::binary(&ring, x, y, count("n", n)?, |x, y| multiply(ring, x, y)) }
}

/// x += y modulo r^k + 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn addition_big_elements(x: *mut usfixn64, y: *mut usfixn64, k: c_int, r: usfixn64) {
    // SAFETY: the caller's contract.
    quick("addition_big_elements", || unsafe { binary(add, x, y, k, r) })
}

/// x += y modulo r^k + 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn addition_big_elements_v0(x: *mut usfixn64, y: *mut usfixn64, k: c_int, r: usfixn64) {
    // SAFETY: the caller's contract.
    quick("addition_big_elements_v0", || unsafe { binary(add, x, y, k, r) })
}

/// x -= y.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subtraction_big_elements(x: *mut usfixn64, y: *mut usfixn64, k: c_int, r: usfixn64) {
    // SAFETY: the caller's contract.
    quick("subtraction_big_elements", || unsafe { binary(sub, x, y, k, r) })
}

/// x -= y.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subtraction_big_elements_v0(
    x: *mut usfixn64,
    y: *mut usfixn64,
    k: c_int,
    r: usfixn64,
) {
    // SAFETY: the caller's contract.
    quick("subtraction_big_elements_v0", || unsafe { binary(sub, x, y, k, r) })
}

/// x = -x.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subtraction_from_zero_big_elements(x: *mut usfixn64, k: c_int, r: usfixn64) {
    // SAFETY: the caller's contract.
    quick("subtraction_from_zero_big_elements", || unsafe { shift(x, k, k, r, 0) })
}

/// (x, y) = (x + y, x - y).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn addition_subtraction_big_elements(
    x: *mut usfixn64,
    y: *mut usfixn64,
    k: c_int,
    r: usfixn64,
) {
    // SAFETY: the caller's contract.
    call("addition_subtraction_big_elements", || unsafe { butterfly(x, y, k, r) })
}

/// (x, y) = (x + y, x - y).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT2_big_elements_v0(x: *mut usfixn64, y: *mut usfixn64, k: c_int, r: usfixn64) {
    // SAFETY: the caller's contract.
    call("DFT2_big_elements_v0", || unsafe { butterfly(x, y, k, r) })
}

/// x *= r^s, or r^-s if compute_inverse is 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mult_pow_R(
    x: *mut usfixn64,
    s: c_int,
    k: c_int,
    r: usfixn64,
    compute_inverse: c_int,
) {
    // SAFETY: the caller's contract.
    quick("mult_pow_R", || unsafe { shift(x, s, k, r, compute_inverse) })
}

/// x *= r^s, or r^-s if compute_inverse is 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mult_pow_R_v0(
    x: *mut usfixn64,
    s: c_int,
    k: c_int,
    r: usfixn64,
    compute_inverse: c_int,
) {
    // SAFETY: the caller's contract.
    quick("mult_pow_R_v0", || unsafe { shift(x, s, k, r, compute_inverse) })
}

/// x *= y, with the radix of *lhc.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn GFPFMultiplication(
    x: *mut usfixn64,
    y: *const usfixn64,
    k: c_int,
    crt: *const crt_u192_data,
    lhc: *const lhc_u192_data,
) {
    let _ = crt;
    // SAFETY: the caller's contract.
    call("GFPFMultiplication", || unsafe { binary(fastest_mul, x, y, k, radix(lhc)?) })
}

/// x[i] *= y[i] for n elements, and prints the time taken.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn test_fft_based_arbitrary_mult(
    x: *mut usfixn64,
    y: *mut usfixn64,
    n: c_int,
    prime: srgfn_prime,
) {
    // SAFETY: the caller's contract.
    call("test_fft_based_arbitrary_mult", || unsafe {
        timed("products of elements", true, || pointwise(prime.ring()?, x, y, n))
    })
}

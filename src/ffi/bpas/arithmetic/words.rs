//! Integers of one or two words.

use super::setup::{global_radix, reciprocal};
use crate::error::{Result, ensure};
use crate::ffi::bpas::access::{halves, joined, quick, read, write};
use crate::ffi::statusless::types::usfixn64;

/// The remainder, then the quotient.
fn divide([low, high]: [u64; 2], r: u64) -> Result<[u64; 2]> {
    ensure!(high < r, InvalidArgument, "the quotient by {r} does not fit a word");
    let quotient = (joined([low, high]) / u128::from(r)) as u64;
    Ok([low.wrapping_sub(quotient.wrapping_mul(r)), quotient])
}

/// (*s0, *s1) = *a * *b. Here and below, the low word comes first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mult_u64_u64(
    a: *const usfixn64,
    b: *const usfixn64,
    s0: *mut usfixn64,
    s1: *mut usfixn64,
) {
    // SAFETY: the caller's contract.
    quick("mult_u64_u64", || unsafe {
        write([("s0", s0), ("s1", s1)], halves(u128::from(read("a", a)?) * u128::from(read("b", b)?)))
    })
}

/// (*s0, *s1) = *a * (*b0, *b1) modulo 2^128.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mult_u64_u128(
    a: *const usfixn64,
    b0: *const usfixn64,
    b1: *const usfixn64,
    s0: *mut usfixn64,
    s1: *mut usfixn64,
) {
    // SAFETY: the caller's contract.
    quick("mult_u64_u128", || unsafe {
        let product = joined([read("b0", b0)?, read("b1", b1)?]).wrapping_mul(read("a", a)?.into());
        write([("s0", s0), ("s1", s1)], halves(product))
    })
}

/// (*x0, *x1) -= (*y0, *y1) modulo 2^128.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sub_u128_u128(
    y0: *const usfixn64,
    y1: *const usfixn64,
    x0: *mut usfixn64,
    x1: *mut usfixn64,
) {
    // SAFETY: the caller's contract.
    quick("sub_u128_u128", || unsafe {
        let (x, y) = (joined([read("x0", x0)?, read("x1", x1)?]), joined([read("y0", y0)?, read("y1", y1)?]));
        write([("x0", x0), ("x1", x1)], halves(x.wrapping_sub(y)))
    })
}

/// (*lo, *hi) = 2^128 / *p, rounded down.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inv_p_mod_u128(p: *const usfixn64, lo: *mut usfixn64, hi: *mut usfixn64) {
    // SAFETY: the caller's contract.
    quick("inv_p_mod_u128", || unsafe { write([("lo", lo), ("hi", hi)], reciprocal("p", read("p", p)?)?) })
}

/// *a %= n.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn u64_mod_u64(a: *mut usfixn64, n: usfixn64) {
    // SAFETY: the caller's contract.
    quick("u64_mod_u64", || unsafe {
        ensure!(n > 0, InvalidArgument, "the modulus n is zero");
        write([("a", a)], [read("a", a)? % n])
    })
}

/// Divides (*x0, *x1), which is below r*2^64, by r: *q is the quotient and *m the remainder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn div_by_const_R(
    x0: *const usfixn64,
    x1: *const usfixn64,
    r0: *const usfixn64,
    r1: *const usfixn64,
    q: *mut usfixn64,
    m: *mut usfixn64,
    r: usfixn64,
) {
    let _ = (r0, r1);
    // SAFETY: the caller's contract.
    quick("div_by_const_R", || unsafe {
        write([("m", m), ("q", q)], divide([read("x0", x0)?, read("x1", x1)?], r)?)
    })
}

/// Divides (v[0], v[1]) by the radix of the set-up: v[0] is the remainder and v[1] the quotient.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn div_by_const_R_ptr(v: *mut usfixn64) {
    // SAFETY: the caller's contract.
    quick("div_by_const_R_ptr", || unsafe {
        let v = v.cast::<[u64; 2]>();
        write([("v", v)], [divide(read("v", v)?, global_radix()?)?])
    })
}

/// The same for the dividend v[0].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn div_by_const_R_ptr_single_digit(v: *mut usfixn64) {
    // SAFETY: the caller's contract.
    quick("div_by_const_R_ptr_single_digit", || unsafe {
        write([("v", v.cast())], [divide([read("v", v)?, 0], global_radix()?)?])
    })
}

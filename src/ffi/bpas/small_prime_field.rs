//! SmallPrimeField_Support.h: one field with R = 2^64, and one with R = 2^32.

use super::access::quick;
use super::gmp_tools::roots::word_root;
use super::types::{Constants, Prime_ptr, Prime_ptr32, residues, residues_of};
use crate::error::{Error, Result};
use crate::ffi::statusless::call;
use crate::field::word::residues::Residues;
use std::ffi::{c_int, c_longlong};

fn allocate<T: Constants>(p: i128) -> Result<*mut T> {
    let constants = T::of(residues_of(p, T::BITS)?);
    // SAFETY: malloc gives NULL, or room and alignment for a T.
    unsafe {
        let room = libc::malloc(size_of::<T>()).cast::<T>();
        if room.is_null() {
            return Err(Error::out_of_memory());
        }
        room.write(constants);
        Ok(room)
    }
}

/// Applies an operation to the residues of signed operands.
#[inline(always)]
unsafe fn apply<T: Constants, W: Into<i64>, const N: usize>(
    P: *const T,
    operands: [W; N],
    operation: impl FnOnce(Residues, [u64; N]) -> Result<u64>,
) -> Result<u64> {
    // SAFETY: the contract.
    let field = unsafe { residues(P) }?;
    operation(field, operands.map(|a| field.reduce_signed(a.into())))
}

fn power(field: Residues, a: u64, e: i64) -> Result<u64> {
    let base = if e < 0 { field.invert(a)? } else { a };
    Ok(if a == 0 { 0 } else { field.pow(base, e.unsigned_abs()) })
}

/// The constants of an odd prime, from malloc: the caller frees them.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_get_prime_constants(p: c_longlong) -> *mut Prime_ptr {
    call("smallprimefield_get_prime_constants", || allocate(p.into()))
}

/// The constants of an odd prime, from malloc: the caller frees them.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_get_prime_constants32(p: c_int) -> *mut Prime_ptr32 {
    call("smallprimefield_get_prime_constants32", || allocate(p.into()))
}

/// The Montgomery form of any integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smallprimefield_convert_in(a: c_longlong, P: *const Prime_ptr) -> c_longlong {
    // SAFETY: the caller's contract.
    quick("smallprimefield_convert_in", || unsafe {
        Ok(apply(P, [a], |field, [a]| Ok(field.enter(a)))? as _)
    })
}

/// The Montgomery form of any integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smallprimefield_convert_in32(a: c_int, P: *const Prime_ptr32) -> c_int {
    // SAFETY: the caller's contract.
    quick("smallprimefield_convert_in32", || unsafe {
        Ok(apply(P, [a], |field, [a]| Ok(field.enter(a)))? as _)
    })
}

/// The plain form, from 0 to p - 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smallprimefield_convert_out(a: c_longlong, P: *const Prime_ptr) -> c_longlong {
    // SAFETY: the caller's contract.
    quick("smallprimefield_convert_out", || unsafe {
        Ok(apply(P, [a], |field, [a]| Ok(field.leave(a)))? as _)
    })
}

/// The plain form, from 0 to p - 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smallprimefield_convert_out32(a: c_int, P: *const Prime_ptr32) -> c_int {
    // SAFETY: the caller's contract.
    quick("smallprimefield_convert_out32", || unsafe {
        Ok(apply(P, [a], |field, [a]| Ok(field.leave(a)))? as _)
    })
}

/// a + b, in Montgomery form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smallprimefield_add(
    a: c_longlong,
    b: c_longlong,
    P: *const Prime_ptr,
) -> c_longlong {
    // SAFETY: the caller's contract.
    quick("smallprimefield_add", || unsafe {
        Ok(apply(P, [a, b], |field, [a, b]| Ok(field.add(a, b)))? as _)
    })
}

/// a + b, in Montgomery form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smallprimefield_add32(a: c_int, b: c_int, P: *const Prime_ptr32) -> c_int {
    // SAFETY: the caller's contract.
    quick("smallprimefield_add32", || unsafe {
        Ok(apply(P, [a, b], |field, [a, b]| Ok(field.add(a, b)))? as _)
    })
}

/// a - b, in Montgomery form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smallprimefield_sub(
    a: c_longlong,
    b: c_longlong,
    P: *const Prime_ptr,
) -> c_longlong {
    // SAFETY: the caller's contract.
    quick("smallprimefield_sub", || unsafe {
        Ok(apply(P, [a, b], |field, [a, b]| Ok(field.sub(a, b)))? as _)
    })
}

/// a - b, in Montgomery form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smallprimefield_sub32(a: c_int, b: c_int, P: *const Prime_ptr32) -> c_int {
    // SAFETY: the caller's contract.
    quick("smallprimefield_sub32", || unsafe {
        Ok(apply(P, [a, b], |field, [a, b]| Ok(field.sub(a, b)))? as _)
    })
}

/// a * b, in Montgomery form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smallprimefield_mul(
    a: c_longlong,
    b: c_longlong,
    P: *const Prime_ptr,
) -> c_longlong {
    // SAFETY: the caller's contract.
    quick("smallprimefield_mul", || unsafe {
        Ok(apply(P, [a, b], |field, [a, b]| Ok(field.mul(a, b)))? as _)
    })
}

/// a * b, in Montgomery form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smallprimefield_mul32(a: c_int, b: c_int, P: *const Prime_ptr32) -> c_int {
    // SAFETY: the caller's contract.
    quick("smallprimefield_mul32", || unsafe {
        Ok(apply(P, [a, b], |field, [a, b]| Ok(field.mul(a, b)))? as _)
    })
}

/// 1/a in Montgomery form, or 0 if a is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smallprimefield_inv(a: c_longlong, P: *const Prime_ptr) -> c_longlong {
    // SAFETY: the caller's contract.
    quick("smallprimefield_inv", || unsafe { Ok(apply(P, [a], |field, [a]| field.invert(a))? as _) })
}

/// 1/a in Montgomery form, or 0 if a is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smallprimefield_inv32(a: c_int, P: *const Prime_ptr32) -> c_int {
    // SAFETY: the caller's contract.
    quick("smallprimefield_inv32", || unsafe { Ok(apply(P, [a], |field, [a]| field.invert(a))? as _) })
}

/// a/b in Montgomery form, or 0 if b is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smallprimefield_div(
    a: c_longlong,
    b: c_longlong,
    P: *const Prime_ptr,
) -> c_longlong {
    // SAFETY: the caller's contract.
    quick("smallprimefield_div", || unsafe {
        Ok(apply(P, [a, b], |field, [a, b]| Ok(field.mul(a, field.invert(b)?)))? as _)
    })
}

/// a/b in Montgomery form, or 0 if b is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smallprimefield_div32(a: c_int, b: c_int, P: *const Prime_ptr32) -> c_int {
    // SAFETY: the caller's contract.
    quick("smallprimefield_div32", || unsafe {
        Ok(apply(P, [a, b], |field, [a, b]| Ok(field.mul(a, field.invert(b)?)))? as _)
    })
}

/// a^e in Montgomery form, for e of either sign. Every power of 0 is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smallprimefield_exp(
    a: c_longlong,
    e: c_longlong,
    P: *const Prime_ptr,
) -> c_longlong {
    // SAFETY: the caller's contract.
    quick("smallprimefield_exp", || unsafe { Ok(apply(P, [a], |field, [a]| power(field, a, e))? as _) })
}

/// a^e in Montgomery form, for e of either sign. Every power of 0 is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smallprimefield_exp32(a: c_int, e: c_int, P: *const Prime_ptr32) -> c_int {
    // SAFETY: the caller's contract.
    quick("smallprimefield_exp32", || unsafe {
        Ok(apply(P, [a], |field, [a]| power(field, a, e.into()))? as _)
    })
}

/// A primitive root of unity of order n, in plain form. If n does not divide p - 1, prints an error and gives 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smallprimefield_PrimitiveRootofUnity(
    n: c_longlong,
    P: *const Prime_ptr,
) -> c_longlong {
    // SAFETY: the caller's contract.
    call("smallprimefield_PrimitiveRootofUnity", || unsafe {
        Ok(word_root(residues(P)?.modulus(), n)?.unwrap_or(0) as _)
    })
}

/// A primitive root of unity of order n, in plain form. If n does not divide p - 1, prints an error and gives 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smallprimefield_PrimitiveRootofUnity32(n: c_int, P: *const Prime_ptr32) -> c_int {
    // SAFETY: the caller's contract.
    call("smallprimefield_PrimitiveRootofUnity32", || unsafe {
        Ok(word_root(residues(P)?.modulus(), n.into())?.unwrap_or(0) as _)
    })
}

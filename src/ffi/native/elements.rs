//! Arithmetic on vectors, element by element.

use super::field::{bpas_field, field};
use crate::api::{Field, Operand, Operation};
use crate::error::Result;
use crate::ffi::guard::status;
use crate::ffi::pointers::{Output, int, mpz_srcptr, vector};
use crate::ffi::status::bpas_status;

/// Under the contract of [`crate::ffi::pointers`].
unsafe fn binary(
    operation: Operation,
    f: *const bpas_field,
    out: *mut u64,
    [a, b]: [*const u64; 2],
    n: usize,
) -> Result<()> {
    // SAFETY: the contract.
    unsafe {
        let f = field(f)?;
        let out = Output::new(out, n, f.words())?;
        let (a, b) = (out.input("a", a)?, out.input("b", b)?);
        f.combine(operation, out.open("out")?, a.operand(), b.operand())
    }
}

/// Under the same contract.
unsafe fn unary(
    f: *const bpas_field,
    out: *mut u64,
    a: *const u64,
    n: usize,
    apply: impl FnOnce(&Field, &mut [u64], Operand) -> Result<()>,
) -> Result<()> {
    // SAFETY: the contract.
    unsafe {
        let f = field(f)?;
        let out = Output::new(out, n, f.words())?;
        let a = out.input("a", a)?;
        apply(f, out.open("out")?, a.operand())
    }
}

/// out[i] = a[i] + b[i] for n elements. Here and below, out may overlap the inputs in any way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_add(
    f: *const bpas_field,
    out: *mut u64,
    a: *const u64,
    b: *const u64,
    n: usize,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_add", || unsafe { binary(Operation::Add, f, out, [a, b], n) })
}

/// out[i] = a[i] - b[i] for n elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_sub(
    f: *const bpas_field,
    out: *mut u64,
    a: *const u64,
    b: *const u64,
    n: usize,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_sub", || unsafe { binary(Operation::Sub, f, out, [a, b], n) })
}

/// out[i] = a[i] * b[i] for n elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_mul(
    f: *const bpas_field,
    out: *mut u64,
    a: *const u64,
    b: *const u64,
    n: usize,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_mul", || unsafe { binary(Operation::Mul, f, out, [a, b], n) })
}

/// out[i] = -a[i] for n elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_neg(
    f: *const bpas_field,
    out: *mut u64,
    a: *const u64,
    n: usize,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_neg", || unsafe { unary(f, out, a, n, Field::neg_into) })
}

/// out[i] = 1/a[i] for n elements. A zero is refused, with its index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_inv(
    f: *const bpas_field,
    out: *mut u64,
    a: *const u64,
    n: usize,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_inv", || unsafe { unary(f, out, a, n, Field::inv_into) })
}

/// out[i] = a[i] * c for n elements and the one element c.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_scale(
    f: *const bpas_field,
    out: *mut u64,
    a: *const u64,
    c: *const u64,
    n: usize,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_scale", || unsafe {
        let factor = vector("c", c, 1, field(f)?.words())?.to_vec();
        unary(f, out, a, n, |f, out, a| f.scale_into(out, a, &factor))
    })
}

/// out[i] = a[i] * r^s for n elements of a Fermat field, by shifting digits. s may be negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_mul_pow_r(
    f: *const bpas_field,
    out: *mut u64,
    a: *const u64,
    s: i64,
    n: usize,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_mul_pow_r", || unsafe { unary(f, out, a, n, |f, out, a| f.mul_pow_r_into(out, a, s)) })
}

/// out[i] = a[i]^e for n elements. 0^0 is 1; a negative power of zero is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_pow(
    f: *const bpas_field,
    out: *mut u64,
    a: *const u64,
    e: mpz_srcptr,
    n: usize,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_pow", || unsafe {
        let e = int("e", e)?;
        unary(f, out, a, n, |f, out, a| f.pow_into(out, a, e))
    })
}

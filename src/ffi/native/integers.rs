//! Arrays of mpz_t, and decimal text.

use super::field::{bpas_field, field};
use crate::api::Field;
use crate::api::integer::{Integer, Integers};
use crate::error::{Result, ensure};
use crate::ffi::guard::status;
use crate::ffi::pointers::{ints, ints_mut, reference, vector, vector_mut};
use crate::ffi::status::bpas_status;
use crate::poly::integer::integer_poly_mul;
use crate::poly::product_length;
use crate::runtime::memory;
use gmp_mpfr_sys::gmp::mpz_t;
use std::ffi::{CStr, c_char};

/// Under the contract of [`crate::ffi::pointers`].
unsafe fn store(out: *mut mpz_t, count: usize, compute: impl FnOnce() -> Result<Integers>) -> Result<()> {
    // SAFETY: the contract; no input is read once out is open.
    let (values, out) =
        unsafe { (ints("out", out, count).and_then(|_| compute())?, ints_mut("out", out, count)?) };
    memory::check_room(out.iter().zip(values.iter()).map(|(z, value)| z.growth(value.limbs.len())).sum())?;
    out.iter_mut().zip(values.iter()).for_each(|(z, value)| z.set_limbs(value.limbs, value.negative));
    Ok(())
}

/// Under the same contract.
unsafe fn decode(
    method: fn(&Field, &[u64]) -> Result<Integers>,
    f: *const bpas_field,
    out: *mut mpz_t,
    x: *const u64,
    n: usize,
) -> Result<()> {
    // SAFETY: the contract.
    unsafe {
        let f = field(f)?;
        store(out, n, || method(f, vector("x", x, n, f.words())?))
    }
}

/// Writes the elements z[i] mod p of n integers of any sign and size. Here and below, an array that is only
/// read is not const because C99 cannot convert an mpz_t * to that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_from_mpz_vector(
    f: *const bpas_field,
    out: *mut u64,
    z: *mut mpz_t,
    n: usize,
) -> bpas_status {
    // SAFETY: the caller's contract; an integer's limbs are its own.
    status("bpas_from_mpz_vector", || unsafe {
        let f = field(f)?;
        f.encode_integers(vector_mut("out", out, n, f.words())?, &Integer::of_all(ints("z", z, n)?)?)
    })
}

/// Sets n initialised integers to the residues of the elements, from 0 to p - 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_to_mpz_vector(
    f: *const bpas_field,
    out: *mut mpz_t,
    x: *const u64,
    n: usize,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_to_mpz_vector", || unsafe { decode(Field::decode_integers, f, out, x, n) })
}

/// The same, with residues from -(p - 1)/2 to (p - 1)/2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_to_mpz_vector_balanced(
    f: *const bpas_field,
    out: *mut mpz_t,
    x: *const u64,
    n: usize,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_to_mpz_vector_balanced", || unsafe { decode(Field::decode_balanced, f, out, x, n) })
}

/// Multiplies polynomials over the integers exactly, constant term first. Sets na + nb - 1 initialised
/// integers, or none when either length is 0. out may overlap the inputs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_poly_mul_mpz(
    out: *mut mpz_t,
    a: *mut mpz_t,
    na: usize,
    b: *mut mpz_t,
    nb: usize,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_poly_mul_mpz", || unsafe {
        store(out, product_length(na, nb), || {
            integer_poly_mul(&Integer::of_all(ints("a", a, na)?)?, &Integer::of_all(ints("b", b, nb)?)?)
        })
    })
}

/// Writes the elements of exactly n decimal integers of any sign and size, with white space between them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_from_decimal(
    f: *const bpas_field,
    out: *mut u64,
    text: *const c_char,
    n: usize,
) -> bpas_status {
    // SAFETY: the caller's contract; the text is no longer read when out is opened.
    status("bpas_from_decimal", || unsafe {
        let (f, _) = (field(f)?, reference("text", text)?);
        let x = f.parse_decimal(&CStr::from_ptr(text).to_string_lossy())?;
        ensure!(
            x.len() / f.words() == n,
            Length,
            "the text has {} numbers instead of {n}",
            x.len() / f.words()
        );
        vector_mut("out", out, n, f.words())?.copy_from_slice(&x);
        Ok(())
    })
}

/// Writes the residues of n elements to a buffer of `size` bytes, with one space between them and a NUL after.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_to_decimal(
    f: *const bpas_field,
    out: *mut c_char,
    size: usize,
    x: *const u64,
    n: usize,
) -> bpas_status {
    // SAFETY: the caller's contract; x is no longer read when out is opened.
    status("bpas_to_decimal", || unsafe {
        let f = field(f)?;
        let text = f.format_decimal(vector("x", x, n, f.words())?)? + "\0";
        ensure!(text.len() <= size, Length, "the text needs {} bytes, but out has {size}", text.len());
        vector_mut("out", out.cast(), text.len(), 1)?.copy_from_slice(text.as_bytes());
        Ok(())
    })
}

/// A size that is enough for bpas_to_decimal on any n elements; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_decimal_size(f: *const bpas_field, n: usize) -> usize {
    // SAFETY: the caller's contract.
    unsafe { field(f) }.map_or(0, |f| f.decimal_size(n))
}

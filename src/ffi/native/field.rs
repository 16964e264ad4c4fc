//! Fields, their integers and their roots.

use crate::api::Field;
use crate::error::{Result, ensure};
use crate::ffi::guard::status;
use crate::ffi::pointers::{int, int_mut, mpz_ptr, mpz_srcptr, reference, reference_mut, vector, vector_mut};
use crate::ffi::status::bpas_status;
use std::mem::MaybeUninit;

/// A prime field. It is immutable, and threads may share it.
///
/// An element is bpas_field_words(field) 64-bit words, least significant first, and a vector is
/// elements end to end. In a Fermat field the words are digits below r, except that p - 1 is
/// (0, ..., 0, r); in the others they are the residue in binary.
pub struct bpas_field(pub Field);

/// The field behind a handle, under the contract of [`crate::ffi::pointers`].
pub unsafe fn field<'a>(handle: *const bpas_field) -> Result<&'a Field> {
    // SAFETY: the contract.
    Ok(&unsafe { reference("the field", handle) }?.0)
}

/// Stores a handle to a new value in `*out`, under the same contract.
pub unsafe fn new_handle<T>(out: *mut *mut T, make: impl FnOnce() -> Result<T>) -> Result<()> {
    // SAFETY: the contract.
    let out = unsafe { reference_mut("out", out.cast::<MaybeUninit<*mut T>>()) }?;
    out.write(Box::into_raw(Box::new(make()?)));
    Ok(())
}

/// `handle` is NULL, or comes from [`new_handle`] and is not used again.
pub unsafe fn free_handle<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: as stated.
        drop(unsafe { Box::from_raw(handle) });
    }
}

/// The field of the prime r^k + 1, for k = 1, 2, 4, ..., 256. A composite is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_field_new_fermat(out: *mut *mut bpas_field, r: u64, k: usize) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_field_new_fermat", || unsafe { new_handle(out, || Field::fermat(r, k).map(bpas_field)) })
}

/// The field of an odd prime below 2^64. A composite is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_field_new_word(out: *mut *mut bpas_field, p: u64) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_field_new_word", || unsafe { new_handle(out, || Field::word(p).map(bpas_field)) })
}

/// The field of any odd prime. A composite is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_field_new_mpz(out: *mut *mut bpas_field, p: mpz_srcptr) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_field_new_mpz", || unsafe {
        let p = int("p", p)?;
        ensure!(!p.is_negative(), NotPrime, "the modulus is not an odd prime: it is negative");
        new_handle(out, || Field::big(p.limbs()).map(bpas_field))
    })
}

/// Releases a field; its plans stay usable. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_field_free(f: *mut bpas_field) {
    // SAFETY: the caller's contract.
    unsafe { free_handle(f) }
}

/// The 64-bit words of one element; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_field_words(f: *const bpas_field) -> usize {
    // SAFETY: the caller's contract.
    unsafe { field(f) }.map_or(0, Field::words)
}

/// The radix r of a Fermat field; 0 for any other field and for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_field_radix(f: *const bpas_field) -> u64 {
    // SAFETY: the caller's contract.
    unsafe { field(f) }.ok().and_then(Field::radix).unwrap_or(0)
}

/// The exponent of 2 in p - 1, which bounds the logarithm of a transform's length; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_field_two_adicity(f: *const bpas_field) -> usize {
    // SAFETY: the caller's contract.
    unsafe { field(f) }.map_or(0, Field::two_adicity)
}

/// Sets out to the prime p.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_field_modulus(f: *const bpas_field, out: mpz_ptr) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_field_modulus", || unsafe {
        int_mut("out", out)?.set_limbs(field(f)?.modulus(), false);
        Ok(())
    })
}

/// Writes the element z mod p, for any integer z.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_from_mpz(f: *const bpas_field, out: *mut u64, z: mpz_srcptr) -> bpas_status {
    // SAFETY: the caller's contract; z is no longer read when out is opened.
    status("bpas_from_mpz", || unsafe {
        let x = field(f)?.arithmetic().element(int("z", z)?);
        vector_mut("out", out, 1, x.len())?.copy_from_slice(&x);
        Ok(())
    })
}

/// Sets out to the residue of the element x, in [0, p).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_to_mpz(f: *const bpas_field, out: mpz_ptr, x: *const u64) -> bpas_status {
    // SAFETY: the caller's contract; x is no longer read when out is opened.
    status("bpas_to_mpz", || unsafe {
        let f = field(f)?;
        let limbs = f.decode(vector("x", x, 1, f.words())?)?;
        int_mut("out", out)?.set_limbs(&limbs, false);
        Ok(())
    })
}

/// Writes the default primitive n-th root of unity, for a power of two n that divides p - 1. It is
/// the same in every run and release, root(2n)^2 = root(n), and in a Fermat field root(2k) = r.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_root_of_unity(f: *const bpas_field, omega: *mut u64, n: usize) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_root_of_unity", || unsafe {
        let f = field(f)?;
        vector_mut("omega", omega, 1, f.words())?.copy_from_slice(&f.root_of_unity(n)?);
        Ok(())
    })
}

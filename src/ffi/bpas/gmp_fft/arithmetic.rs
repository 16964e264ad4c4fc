//! Arithmetic on integers modulo p.

use crate::error::{Error, ErrorKind, Result, ensure};
use crate::ffi::bpas::access::{modulus, ring_modulus, write_ints};
use crate::ffi::pointers::{int, int_mut, ints, ints_mut, mpz_ptr, mpz_srcptr};
use crate::ffi::statusless::arguments::{count, ring};
use crate::ffi::statusless::types::usfixn64;
use crate::ffi::statusless::{call, lenient};
use crate::gmp::Int;
use crate::paper::integer_product;
use crate::runtime::memory;
use gmp_mpfr_sys::gmp::{mpz_add, mpz_mod, mpz_mul, mpz_sub, mpz_swap, mpz_t};
use std::ffi::c_int;

type Operation = unsafe extern "C" fn(mpz_ptr, mpz_srcptr, mpz_srcptr);

/// z = operation(x, y) mod p, in z's own limbs.
pub unsafe fn modular(
    operation: Operation,
    z: mpz_ptr,
    x: mpz_srcptr,
    y: mpz_srcptr,
    p: mpz_srcptr,
) -> Result<()> {
    // SAFETY: the contract. GMP allows a result in place of an operand, and the modulus is not zero.
    unsafe {
        [("x", x), ("y", y), ("z", z.cast_const())]
            .iter()
            .try_for_each(|&(name, z)| int(name, z).map(drop))?;
        let limbs = modulus(p)?.limbs();
        let saved = (z.cast_const() == p).then(|| Int::from_limbs(limbs));
        operation(z, x, y);
        mpz_mod(z, z, saved.as_ref().map_or(p, |saved| (&raw const *saved).cast()));
    }
    Ok(())
}

pub fn inverse(name: &str, x: &Int, p: &Int) -> Result<Int> {
    x.invert(p).ok_or_else(|| Error::new(ErrorKind::NotInvertible, format!("{name} has no inverse modulo p")))
}

/// x[i] = x[i] * factors[i mod their number] mod p.
pub fn multiply_cyclically(x: &mut [Int], factors: &[Int], p: &Int) {
    x.iter_mut().zip(factors.iter().cycle()).for_each(|(x, y)| x.set(&x.times(y).modulo(p)));
}

unsafe fn butterfly(x: mpz_ptr, y: mpz_ptr, p: mpz_srcptr) -> Result<()> {
    // SAFETY: the contract.
    unsafe {
        let (a, b, p) = (int("x", x)?, int("y", y)?, modulus(p)?);
        ensure!(x != y, InvalidArgument, "x and y are the same integer");
        write_ints([("x", x, a.plus(b).modulo(p)), ("y", y, a.minus(b).modulo(p))])
    }
}

unsafe fn exchange(x: mpz_ptr, y: mpz_ptr) -> Result<()> {
    // SAFETY: the contract.
    unsafe { int("x", x).and(int("y", y)).map(|_| mpz_swap(x, y)) }
}

/// x = x + y mod p, for any integers. Here and below, an argument named aux is not used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn add_gmp(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr) {
    // SAFETY: the caller's contract.
    call("add_gmp", || unsafe { modular(mpz_add, x, x, y, p) })
}

/// x = x - y mod p.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sub_gmp(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr) {
    // SAFETY: the caller's contract.
    call("sub_gmp", || unsafe { modular(mpz_sub, x, x, y, p) })
}

/// x = x * y mod p.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mult_gmp(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr) {
    // SAFETY: the caller's contract.
    call("mult_gmp", || unsafe { modular(mpz_mul, x, x, y, p) })
}

/// x = x * y mod p.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mult_aux_gmp(x: mpz_ptr, y: mpz_srcptr, aux: mpz_ptr, p: mpz_srcptr) {
    let _ = aux;
    // SAFETY: the caller's contract.
    call("mult_aux_gmp", || unsafe { modular(mpz_mul, x, x, y, p) })
}

/// x = x * y mod p.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mult_gmp_for_profiling_only(x: mpz_ptr, y: mpz_ptr, omega: mpz_ptr, p: mpz_ptr) {
    let _ = omega;
    // SAFETY: the caller's contract.
    call("mult_gmp_for_profiling_only", || unsafe { modular(mpz_mul, x, x, y, p) })
}

/// x = x * r^s mod p, unless s is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mult_pow_R_gmp(x: mpz_ptr, s: c_int, k: usfixn64, r: usfixn64, p: mpz_srcptr) {
    let _ = k;
    // SAFETY: the caller's contract.
    call("mult_pow_R_gmp", || unsafe {
        let (value, p, r) = (int("x", x)?, modulus(p)?, Int::from_word(r));
        let base = if s < 0 { inverse("r", &r, p)? } else { r };
        if s != 0 {
            let product = value.times(&base.pow_mod(&Int::from_word(s.unsigned_abs().into()), p)).modulo(p);
            int_mut("x", x)?.set(&product);
        }
        Ok(())
    })
}

/// x *= y for elements of k digits, through GMP.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mult_gmp_big_elements(
    x: *mut usfixn64,
    y: *mut usfixn64,
    k: c_int,
    r: usfixn64,
    p: mpz_srcptr,
) {
    // SAFETY: the caller's contract.
    call("mult_gmp_big_elements", || unsafe {
        let ring = ring(k, r)?;
        ring_modulus(p, ring)?;
        lenient::binary(&ring, x, y, 1, |x, y| integer_product::mul(ring, x, y))
    })
}

/// x[i] = x[i] * y[i] mod p for i below n.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn convolution_mult_gmp(x: *mut mpz_t, y: *mut mpz_t, n: c_int, p: mpz_ptr) {
    // SAFETY: the caller's contract.
    call("convolution_mult_gmp", || unsafe {
        let (n, p) = (count("n", n)?, Int::from_limbs(modulus(p)?.limbs()));
        let mut factors = memory::reserved(n)?;
        factors.extend(ints("y", y, n)?.iter().map(|y| y.modulo(&p)));
        multiply_cyclically(ints_mut("x", x, n)?, &factors, &p);
        Ok(())
    })
}

/// Exchanges x and y.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn swap_gmp(x: mpz_ptr, y: mpz_ptr) {
    // SAFETY: the caller's contract.
    call("swap_gmp", || unsafe { exchange(x, y) })
}

/// Exchanges x and y.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn swap_aux_gmp(x: mpz_ptr, y: mpz_ptr, aux: mpz_ptr) {
    let _ = aux;
    // SAFETY: the caller's contract.
    call("swap_aux_gmp", || unsafe { exchange(x, y) })
}

/// (x, y) = (x + y, x - y) mod p.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT2_gmp(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr) {
    // SAFETY: the caller's contract.
    call("DFT2_gmp", || unsafe { butterfly(x, y, p) })
}

/// (x, y) = (x + y, x - y) mod p.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT2_aux_gmp(x: mpz_ptr, y: mpz_ptr, aux: mpz_ptr, p: mpz_srcptr) {
    let _ = aux;
    // SAFETY: the caller's contract.
    call("DFT2_aux_gmp", || unsafe { butterfly(x, y, p) })
}

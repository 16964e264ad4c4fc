//! Transforms on integers modulo any odd prime.

use super::arithmetic::multiply_cyclically;
use crate::error::Result;
use crate::ffi::bpas::access::{modulus, product, table_length};
use crate::ffi::bpas::printing::timed;
use crate::ffi::bpas::vectors::{permute_blocks, profile_twiddle, twiddle_exponents};
use crate::ffi::pointers::{int, ints, ints_mut, mpz_ptr, mpz_srcptr};
use crate::ffi::statusless::arguments::{positive, transform_length};
use crate::ffi::statusless::{cache, call};
use crate::gmp::{self, Int};
use crate::limits;
use crate::runtime::memory::{self, Scratch};
use gmp_mpfr_sys::gmp::mpz_t;
use std::ffi::c_int;
use std::iter;

unsafe fn transform(x: *mut mpz_t, n: usize, omega: &Int, p: mpz_srcptr) -> Result<()> {
    // SAFETY: the contract.
    let field = cache::prime_field(unsafe { modulus(p) }?.limbs())?;
    let (root, words) = (cache::plan(&field, n, &field.arithmetic().element(omega))?, field.words());
    // SAFETY: the contract; neither omega nor p is read again.
    let x = unsafe { ints_mut("x", x, n) }?;
    let mut values = Scratch::of_words(n * words)?;
    for (value, z) in values.chunks_exact_mut(words).zip(&*x) {
        let fits = !z.is_negative() && z.limbs().len() <= words;
        if fits {
            gmp::copy_padded(value, z.limbs());
        }
        if !(fits && field.arithmetic().is_canonical(value)) {
            value.copy_from_slice(&field.arithmetic().element(z));
        }
    }
    root.plan.forward(&mut values)?;
    x.iter_mut().zip(values.chunks_exact(words)).for_each(|(z, value)| z.set_limbs(value, false));
    Ok(())
}

/// The transform of length K at w[1].
unsafe fn base_case(K: usize, x: *mut mpz_t, p: mpz_srcptr, w: *const mpz_t) -> Result<()> {
    // SAFETY: the contract.
    unsafe { transform(x, K, &ints("w", w, 2)?[1].modulo(modulus(p)?), p) }
}

unsafe fn general(
    x: *mut mpz_t,
    K: c_int,
    e: c_int,
    omega: mpz_srcptr,
    p: mpz_srcptr,
    verbose: c_int,
) -> Result<()> {
    // SAFETY: the contract.
    timed("transform of integers", verbose != 0, || unsafe {
        transform(x, transform_length(K, e)?, &int("omega", omega)?.modulo(modulus(p)?), p)
    })
}

/// Moves the structs, as mpz_swap does.
unsafe fn permute(x: *mut mpz_t, shape: [c_int; 3]) -> Result<()> {
    // SAFETY: the contract; an mpz_t has no padding.
    unsafe { permute_blocks(x.cast(), x.cast(), shape, size_of::<mpz_t>() / size_of::<u64>()) }
}

fn powers(base: Int, p: &Int) -> impl Iterator<Item = Int> {
    iter::successors(Some(Int::from_word(1).modulo(p)), move |power| Some(power.times(&base).modulo(p)))
}

unsafe fn twiddle(
    x: *mut mpz_t,
    [blocks, K, J]: [c_int; 3],
    [table, base]: [*const mpz_t; 2],
    p: mpz_srcptr,
    profile: (*mut f32, *mut c_int),
) -> Result<()> {
    let total = product([("blocks", blocks), ("K", K), ("J", J)])?;
    let (K, J) = (positive("K", K)?, positive("J", J)?);
    // SAFETY: the contract.
    unsafe {
        let p = Int::from_limbs(modulus(p)?.limbs());
        let make_factors = || {
            let (table, mut factors) =
                (ints("table", table, J)?, memory::reserved(limits::vector_words(K, J)?)?);
            let shifts: Vec<_> = powers(ints("base", base, 2)?[1].modulo(&p), &p).take(K).collect();
            factors.extend(
                twiddle_exponents(K, J).map(|(entry, power)| table[entry].times(&shifts[power]).modulo(&p)),
            );
            Ok(factors)
        };
        profile_twiddle(profile, total, make_factors, |factors| {
            ints_mut("x", x, total).map(|x| multiply_cyclically(x, &factors, &p))
        })
    }
}

/// The unscaled transform of K^e integers at omega, any primitive root of unity of that order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_general_gmp(
    x: *mut mpz_t,
    K: c_int,
    e: c_int,
    omega: mpz_srcptr,
    p: mpz_ptr,
    verbose: c_int,
) {
    // SAFETY: the caller's contract.
    call("DFT_general_gmp", || unsafe { general(x, K, e, omega, p, verbose) })
}

/// The unscaled transform of K^e integers at omega, any primitive root of unity of that order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_general_aux_memory_gmp(
    x: *mut mpz_t,
    K: c_int,
    e: c_int,
    omega: mpz_srcptr,
    p: mpz_ptr,
    verbose: c_int,
) {
    // SAFETY: the caller's contract.
    call("DFT_general_aux_memory_gmp", || unsafe { general(x, K, e, omega, p, verbose) })
}

/// The transform of 8 integers at w[1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_8_gmp(x: *mut mpz_t, omega: mpz_ptr, p: mpz_ptr, w: *mut mpz_t) {
    let _ = omega;
    // SAFETY: the caller's contract.
    call("DFT_8_gmp", || unsafe { base_case(8, x, p, w) })
}

/// The transform of 16 integers at w[1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_16_gmp(x: *mut mpz_t, omega: mpz_ptr, p: mpz_ptr, w: *mut mpz_t) {
    let _ = omega;
    // SAFETY: the caller's contract.
    call("DFT_16_gmp", || unsafe { base_case(16, x, p, w) })
}

/// The transform of 32 integers at w[1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_32_gmp(x: *mut mpz_t, omega: mpz_ptr, p: mpz_ptr, w: *mut mpz_t) {
    let _ = omega;
    // SAFETY: the caller's contract.
    call("DFT_32_gmp", || unsafe { base_case(32, x, p, w) })
}

/// The transform of 64 integers at w[1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_64_gmp(x: *mut mpz_t, omega: mpz_ptr, p: mpz_ptr, w: *mut mpz_t) {
    let _ = omega;
    // SAFETY: the caller's contract.
    call("DFT_64_gmp", || unsafe { base_case(64, x, p, w) })
}

/// The transform of 8 integers at w[1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_8_aux_gmp(
    x: *mut mpz_t,
    aux: mpz_ptr,
    omega: mpz_srcptr,
    p: mpz_srcptr,
    w: *const mpz_t,
) {
    let _ = (aux, omega);
    // SAFETY: the caller's contract.
    call("DFT_8_aux_gmp", || unsafe { base_case(8, x, p, w) })
}

/// The transform of 16 integers at w[1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_16_aux_gmp(
    x: *mut mpz_t,
    aux: mpz_ptr,
    omega: mpz_ptr,
    p: mpz_srcptr,
    w: *const mpz_t,
) {
    let _ = (aux, omega);
    // SAFETY: the caller's contract.
    call("DFT_16_aux_gmp", || unsafe { base_case(16, x, p, w) })
}

/// The transform of 32 integers at w[1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_32_aux_gmp(
    x: *mut mpz_t,
    aux: mpz_ptr,
    omega: mpz_srcptr,
    p: mpz_srcptr,
    w: *const mpz_t,
) {
    let _ = (aux, omega);
    // SAFETY: the caller's contract.
    call("DFT_32_aux_gmp", || unsafe { base_case(32, x, p, w) })
}

/// The transform of 64 integers at w[1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_64_aux_gmp(
    x: *mut mpz_t,
    aux: mpz_ptr,
    omega: mpz_srcptr,
    p: mpz_srcptr,
    w: *const mpz_t,
) {
    let _ = (aux, omega);
    // SAFETY: the caller's contract.
    call("DFT_64_aux_gmp", || unsafe { base_case(64, x, p, w) })
}

/// The transform of 128 integers at w[1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_128_aux_gmp(
    x: *mut mpz_t,
    aux: mpz_ptr,
    omega: mpz_srcptr,
    p: mpz_srcptr,
    w: *const mpz_t,
) {
    let _ = (aux, omega);
    // SAFETY: the caller's contract.
    call("DFT_128_aux_gmp", || unsafe { base_case(128, x, p, w) })
}

/// The transform of 256 integers at w[1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_256_aux_gmp(
    x: *mut mpz_t,
    aux: mpz_ptr,
    omega: mpz_srcptr,
    p: mpz_srcptr,
    w: *const mpz_t,
) {
    let _ = (aux, omega);
    // SAFETY: the caller's contract.
    call("DFT_256_aux_gmp", || unsafe { base_case(256, x, p, w) })
}

/// In each block of m*n integers, moves x[i*m + j] to x[j*n + i].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stride_permutation_gmp(blocks: c_int, x: *mut mpz_t, m: c_int, n: c_int) {
    // SAFETY: the caller's contract.
    call("stride_permutation_gmp", || unsafe { permute(x, [blocks, m, n]) })
}

/// In each block of m*n integers, moves x[i*m + j] to x[j*n + i].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stride_permutation_aux_gmp(
    blocks: c_int,
    x: *mut mpz_t,
    aux: *mut mpz_t,
    m: c_int,
    n: c_int,
) {
    let _ = aux;
    // SAFETY: the caller's contract.
    call("stride_permutation_aux_gmp", || unsafe { permute(x, [blocks, m, n]) })
}

/// table[i] = omega^i mod p for i below K^b.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precompute_sequential_powers_of_omega_gmp(
    table: *mut mpz_t,
    K: c_int,
    b: c_int,
    omega: mpz_srcptr,
    p: mpz_srcptr,
) {
    // SAFETY: the caller's contract.
    call("precompute_sequential_powers_of_omega_gmp", || unsafe {
        let p = Int::from_limbs(modulus(p)?.limbs());
        let powers = powers(int("omega", omega)?.modulo(&p), &p);
        ints_mut("table", table, table_length(K, b)?)?
            .iter_mut()
            .zip(powers)
            .for_each(|(entry, power)| entry.set(&power));
        Ok(())
    })
}

/// As twiddle_big_elements, with base[1] for r.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twiddle_gmp(
    blocks: c_int,
    x: *mut mpz_t,
    K: c_int,
    J: c_int,
    table: *const mpz_t,
    base: *const mpz_t,
    p: mpz_srcptr,
    times: *mut f32,
    counts: *mut c_int,
) {
    // SAFETY: the caller's contract.
    call("twiddle_gmp", || unsafe { twiddle(x, [blocks, K, J], [table, base], p, (times, counts)) })
}

/// As twiddle_big_elements, with base[1] for r.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twiddle_aux_gmp(
    blocks: c_int,
    x: *mut mpz_t,
    aux: *mut mpz_t,
    K: c_int,
    J: c_int,
    table: *const mpz_t,
    base: *const mpz_t,
    p: mpz_srcptr,
    times: *mut f32,
    counts: *mut c_int,
) {
    let _ = aux;
    // SAFETY: the caller's contract.
    call("twiddle_aux_gmp", || unsafe { twiddle(x, [blocks, K, J], [table, base], p, (times, counts)) })
}

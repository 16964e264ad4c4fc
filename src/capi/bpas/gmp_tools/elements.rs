//! Arithmetic on elements by way of their values.

use super::conversions::{Digit, digits_of, value_of};
use crate::api::integer::Integer;
use crate::api::integer_poly_mul;
use crate::bpas::access::{modulus, ring_modulus};
use crate::bpas::gmp_fft::arithmetic::inverse;
use crate::bpas::printing::print;
use crate::error::{Result, ensure};
use crate::field::fermat;
use crate::field::word::residues;
use crate::gmp::Int;
use crate::pointers::{In, Memory, Out, Pointer, mpz_ptr, mpz_srcptr};
use crate::runtime::memory;
use crate::statusless::arguments::{count, ring};
use crate::statusless::types::{usfixn32, usfixn64};
use crate::statusless::{call, quick};
use std::ffi::c_int;

/// Writes to `out` the element `compute(value of x, p)`.
fn map<D: Digit>(
    mem: &mut Memory,
    out: Out<D>,
    x: impl Pointer<D>,
    r: u64,
    k: c_int,
    p: impl Pointer<Int>,
    compute: impl FnOnce(&Memory, Int, &Int) -> Result<Int>,
) -> Result<()> {
    let ring = ring(k, r)?;
    let x = value_of(mem.vector("x", x, 1, ring.k)?, r)?;
    let p = ring_modulus(mem, p, ring)?;
    mem.write_vectors([("the output", out, &digits_of(&compute(mem, x, &p)?.modulo(&p), ring)?)])
}

fn binary(
    mem: &mut Memory,
    operation: fn(&Int, &Int) -> Int,
    x: Out<u32>,
    y: impl Pointer<u32>,
    r: u64,
    k: c_int,
    p: impl Pointer<Int>,
) -> Result<()> {
    map(mem, x, x, r, k, p, |mem, x, _| Ok(operation(&x, &value_of(mem.vector("y", y, 1, k as usize)?, r)?)))
}

fn inverse_or_zero(x: &Int, p: &Int) -> Result<Int> {
    if x.modulo(p).is_zero() { Ok(Int::new()) } else { inverse("x", x, p) }
}

/// Over the integers, as r^k + 1 need not be prime. Then prints `progress`.
fn poly_mul<D: Digit>(
    mem: &mut Memory,
    x: Out<D>,
    y: impl Pointer<D>,
    n: c_int,
    r: u64,
    k: c_int,
    progress: &str,
) -> Result<()> {
    let ring = ring(k, r)?;
    let n = count("n", n)?;
    ensure!(n.is_multiple_of(2), Length, "n = {n} is odd");
    let lift = |name, digits: In<D>| -> Result<Vec<Int>> {
        let digits = mem.vector(name, digits, n / 2, ring.k)?;
        digits.chunks_exact(ring.k).map(|element| value_of(element, r)).collect()
    };
    let product = integer_poly_mul(
        &Integer::of_all(&lift("x", x.input())?)?,
        &Integer::of_all(&lift("y", y.input())?)?,
    )?;
    let p = fermat::modulus(r, ring.k);
    let mut digits = memory::reserved(n * ring.k)?;
    for coefficient in product.iter().map(Integer::to_int).chain([Int::new()]).take(n) {
        digits.extend(digits_of::<D>(&coefficient.modulo(&p), ring)?);
    }
    mem.write_vectors([("x", x, &digits)])?;
    print(progress);
    Ok(())
}

/// inv = 1/x mod p, or 0 if p divides x.
#[unsafe(no_mangle)]
pub extern "C" fn gmp_inv_mod_p(inv: mpz_ptr, x: mpz_ptr, p: mpz_ptr) {
    quick("gmp_inv_mod_p", |mem| {
        mem.write_ints([("inv", inv, inverse_or_zero(mem.int("x", x)?, modulus(mem, p)?)?)])
    })
}

/// Writes the word 1/x mod p to inv, or 0 if p divides x.
#[unsafe(no_mangle)]
pub extern "C" fn gmp_inv_mod_p_u64(inv: Out<usfixn64>, x: usfixn64, p: usfixn64) {
    quick("gmp_inv_mod_p_u64", |mem| {
        ensure!(p > 0, InvalidArgument, "the modulus p is not positive");
        mem.write([("inv", inv)], [residues::inverse(x, p)?])
    })
}

/// inv = 1/x mod p, or 0 if x is 0, for elements of k digits in the radix r. Returns 0.
#[unsafe(no_mangle)]
pub extern "C" fn gmp_inv_radix_based_bigint_modp_u64(
    inv: Out<usfixn64>,
    x: Out<usfixn64>,
    r: usfixn64,
    k: c_int,
    p: mpz_ptr,
) -> c_int {
    quick("gmp_inv_radix_based_bigint_modp_u64", |mem| {
        map(mem, inv, x, r, k, p, |_, x, p| inverse_or_zero(&x, p)).map(|()| 0)
    })
}

/// x *= c mod p, for an element x of k digits in the radix r and an integer c of any sign and size. Returns 0.
#[unsafe(no_mangle)]
pub extern "C" fn gmp_mult_radix_based_bigint_by_scalar_modp_u64(
    x: Out<usfixn64>,
    c: mpz_srcptr,
    r: usfixn64,
    k: c_int,
    p: mpz_ptr,
) -> c_int {
    quick("gmp_mult_radix_based_bigint_by_scalar_modp_u64", |mem| {
        map(mem, x, x, r, k, p, |mem, x, _| Ok(x.times(mem.int("c", c)?))).map(|()| 0)
    })
}

/// x += y mod p, for elements of k 32-bit digits in the radix r.
#[unsafe(no_mangle)]
pub extern "C" fn gmp_add_modp_u32(x: Out<usfixn32>, y: Out<usfixn32>, p: mpz_ptr, k: c_int, r: usfixn64) {
    quick("gmp_add_modp_u32", |mem| binary(mem, Int::plus, x, y, r, k, p))
}

/// x -= y mod p, for elements of k 32-bit digits in the radix r.
#[unsafe(no_mangle)]
pub extern "C" fn gmp_sub_modp_u32(x: Out<usfixn32>, y: Out<usfixn32>, p: mpz_ptr, k: c_int, r: usfixn32) {
    quick("gmp_sub_modp_u32", |mem| binary(mem, Int::minus, x, y, r.into(), k, p))
}

/// x *= y mod p, for elements of k 32-bit digits in the radix r.
#[unsafe(no_mangle)]
pub extern "C" fn gmp_mult_modp_u32(x: Out<usfixn32>, y: Out<usfixn32>, p: mpz_ptr, k: c_int, r: usfixn32) {
    quick("gmp_mult_modp_u32", |mem| binary(mem, Int::times, x, y, r.into(), k, p))
}

/// x *= y mod p, for elements of k 32-bit digits in the radix r.
#[unsafe(no_mangle)]
pub extern "C" fn gmp_mult_modp_u32_specific(
    x: Out<usfixn32>,
    y: Out<usfixn32>,
    r: usfixn32,
    k: c_int,
    p: mpz_ptr,
) {
    quick("gmp_mult_modp_u32_specific", |mem| binary(mem, Int::times, x, y, r.into(), k, p))
}

/// x *= r^s mod p, for elements of k 32-bit digits in the radix r.
#[unsafe(no_mangle)]
pub extern "C" fn gmp_mult_pow_r_modp_u32(x: Out<usfixn32>, s: usfixn32, p: mpz_ptr, k: c_int, r: usfixn32) {
    quick("gmp_mult_pow_r_modp_u32", |mem| {
        let (radix, exponent) = (Int::from_word(r.into()), Int::from_word(s.into()));
        map(mem, x, x, r.into(), k, p, |_, x, p| Ok(x.times(&radix.pow_mod(&exponent, p))))
    })
}

/// Multiplies the polynomials in the first n/2 elements of x and y, modulo r^k + 1. x receives n coefficients.
/// Prints six stars.
#[unsafe(no_mangle)]
pub extern "C" fn gmp_karatsuba_poly_mult_u64(
    x: Out<usfixn64>,
    y: Out<usfixn64>,
    n: c_int,
    r: usfixn64,
    k: c_int,
) {
    call("gmp_karatsuba_poly_mult_u64", |mem| poly_mul(mem, x, y, n, r, k, "******"))
}

/// Multiplies the polynomials in the first n/2 elements of x and y, modulo r^k + 1. x receives n coefficients.
/// Prints a line of dots.
#[unsafe(no_mangle)]
pub extern "C" fn gmp_plain_poly_mult_u64(
    x: Out<usfixn64>,
    y: Out<usfixn64>,
    n: c_int,
    r: usfixn64,
    k: c_int,
) {
    call("gmp_plain_poly_mult_u64", |mem| poly_mul(mem, x, y, n, r, k, "...\n"))
}

/// Multiplies the polynomials in the first n/2 elements of x and y, modulo r^k + 1. x receives n coefficients.
/// Digits have 32 bits. Prints a line of dots.
#[unsafe(no_mangle)]
pub extern "C" fn gmp_plain_poly_mult_u32(
    x: Out<usfixn32>,
    y: Out<usfixn32>,
    n: c_int,
    r: usfixn32,
    k: c_int,
) {
    call("gmp_plain_poly_mult_u32", |mem| poly_mul(mem, x, y, n, r.into(), k, "...\n"))
}

/// Multiplies the polynomials in the first n/2 elements of x and y, modulo r^k + 1. x receives n coefficients.
/// Digits have 32 bits. Prints a line of dots.
#[unsafe(no_mangle)]
pub extern "C" fn gmp_karatsuba_poly_mult_u32(
    x: Out<usfixn32>,
    y: Out<usfixn32>,
    n: c_int,
    r: usfixn32,
    k: c_int,
) {
    call("gmp_karatsuba_poly_mult_u32", |mem| poly_mul(mem, x, y, n, r.into(), k, "...\n"))
}

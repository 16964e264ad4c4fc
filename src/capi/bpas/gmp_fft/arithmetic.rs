//! Arithmetic on integers modulo p.

use crate::algorithms::integer_product;
use crate::bpas::access::{modulus, ring_modulus};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::gmp::{Int, Operation};
use crate::pointers::{Memory, Out, mpz_ptr, mpz_srcptr, mpz_t};
use crate::runtime::memory;
use crate::statusless::arguments::{count, ring};
use crate::statusless::types::usfixn64;
use crate::statusless::{call, lenient, quick, straight};
use std::ffi::c_int;

/// The exported function `name`, which makes z = x combined with y, modulo p.
#[inline(always)]
pub fn modular(name: &str, operation: Operation, z: mpz_ptr, x: mpz_ptr, y: mpz_srcptr, p: mpz_srcptr) {
    let path = move |mem: &mut Memory| {
        let (z, x, y, p) = if z.address() == x.address() {
            mem.ints_apart([z], [y, p]).map(|([z], [y, p])| (z, None, y, p))?
        } else {
            mem.ints_apart([z], [x.input(), y, p]).map(|([z], [x, y, p])| (z, Some(x), y, p))?
        };
        p.is_positive().then(|| z.combine_mod(operation, x, y, p))
    };
    straight(name, path, move |mem| {
        let x = mem.int("x", x)?;
        let y = mem.int("y", y)?;
        let _ = mem.int("z", z)?;
        let mut result = Int::new();
        result.combine_mod(operation, Some(x), y, modulus(mem, p)?);
        mem.write_ints([("z", z, result)])
    })
}

pub fn inverse(name: &str, x: &Int, p: &Int) -> Result<Int> {
    x.invert(p).ok_or_else(|| Error::new(ErrorKind::NotInvertible, format!("{name} has no inverse modulo p")))
}

/// x[i] = x[i] * factors[i mod their number] mod p.
pub fn multiply_cyclically(x: &mut [Int], factors: &[Int], p: &Int) {
    x.iter_mut().zip(factors.iter().cycle()).for_each(|(x, y)| x.set(&x.times(y).modulo(p)));
}

#[inline(always)]
fn butterfly(name: &str, x: mpz_ptr, y: mpz_ptr, p: mpz_srcptr) {
    let path = move |mem: &mut Memory| {
        let ([x, y], [p]) = mem.ints_apart([x, y], [p])?;
        p.is_positive().then(|| x.butterfly_mod(y, p))
    };
    straight(name, path, move |mem| {
        let mut a = mem.int("x", x)?.copy();
        let mut b = mem.int("y", y)?.copy();
        let p = modulus(mem, p)?;
        ensure!(x.address() != y.address(), InvalidArgument, "x and y are the same integer");
        a.butterfly_mod(&mut b, p);
        mem.write_ints([("x", x, a), ("y", y, b)])
    })
}

#[inline(always)]
fn exchange(mem: &mut Memory, x: mpz_ptr, y: mpz_ptr) -> Result<()> {
    mem.int("x", x).and(mem.int("y", y))?;
    // SAFETY: both are valid, no reference is alive while `mem` is borrowed, and `swap` allows an overlap.
    unsafe { std::ptr::swap(x.raw(), y.raw()) };
    Ok(())
}

/// x = x + y mod p, for integers of any sign and size.
#[unsafe(no_mangle)]
pub extern "C" fn add_gmp(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr) {
    modular("add_gmp", Operation::Add, x, x, y.input(), p.input())
}

/// x = x - y mod p.
#[unsafe(no_mangle)]
pub extern "C" fn sub_gmp(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr) {
    modular("sub_gmp", Operation::Sub, x, x, y.input(), p.input())
}

/// x = x * y mod p.
#[unsafe(no_mangle)]
pub extern "C" fn mult_gmp(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr) {
    modular("mult_gmp", Operation::Mul, x, x, y.input(), p.input())
}

/// x = x * y mod p. aux is not used.
#[unsafe(no_mangle)]
pub extern "C" fn mult_aux_gmp(x: mpz_ptr, y: mpz_srcptr, aux: mpz_ptr, p: mpz_srcptr) {
    let _ = aux;
    modular("mult_aux_gmp", Operation::Mul, x, x, y, p)
}

/// x = x * y mod p.
#[unsafe(no_mangle)]
pub extern "C" fn mult_gmp_for_profiling_only(x: mpz_ptr, y: mpz_ptr, omega: mpz_ptr, p: mpz_ptr) {
    let _ = omega;
    modular("mult_gmp_for_profiling_only", Operation::Mul, x, x, y.input(), p.input())
}

/// x = x * r^s mod p, unless s is 0.
#[unsafe(no_mangle)]
pub extern "C" fn mult_pow_R_gmp(x: mpz_ptr, s: c_int, k: usfixn64, r: usfixn64, p: mpz_srcptr) {
    let _ = k;
    quick("mult_pow_R_gmp", |mem| {
        let value = mem.int("x", x)?;
        let p = modulus(mem, p)?;
        let r = Int::from_word(r);
        let base = if s < 0 { inverse("r", &r, p)? } else { r };
        if s != 0 {
            let product = value.times(&base.pow_mod(&Int::from_word(s.unsigned_abs().into()), p)).modulo(p);
            mem.int_mut("x", x)?.set(&product);
        }
        Ok(())
    })
}

/// x *= y for elements of k digits, through GMP.
#[unsafe(no_mangle)]
pub extern "C" fn mult_gmp_big_elements(
    x: Out<usfixn64>,
    y: Out<usfixn64>,
    k: c_int,
    r: usfixn64,
    p: mpz_srcptr,
) {
    quick("mult_gmp_big_elements", |mem| {
        let ring = ring(k, r)?;
        ring_modulus(mem, p, ring)?;
        lenient::binary(mem, &ring, x, y, 1, |x, y| integer_product::mul(ring, x, y))
    })
}

/// x[i] = x[i] * y[i] mod p for i below n.
#[unsafe(no_mangle)]
pub extern "C" fn convolution_mult_gmp(x: Out<mpz_t>, y: Out<mpz_t>, n: c_int, p: mpz_ptr) {
    call("convolution_mult_gmp", |mem| {
        let n = count("n", n)?;
        let p = Int::from_limbs(modulus(mem, p)?.limbs());
        let mut factors = memory::reserved(n)?;
        factors.extend(mem.ints("y", y, n)?.iter().map(|y| y.modulo(&p)));
        multiply_cyclically(mem.ints_mut("x", x, n)?, &factors, &p);
        Ok(())
    })
}

/// Exchanges x and y.
#[unsafe(no_mangle)]
pub extern "C" fn swap_gmp(x: mpz_ptr, y: mpz_ptr) {
    quick("swap_gmp", |mem| exchange(mem, x, y))
}

/// Exchanges x and y. aux is not used.
#[unsafe(no_mangle)]
pub extern "C" fn swap_aux_gmp(x: mpz_ptr, y: mpz_ptr, aux: mpz_ptr) {
    let _ = aux;
    quick("swap_aux_gmp", |mem| exchange(mem, x, y))
}

/// (x, y) = (x + y, x - y) mod p.
#[unsafe(no_mangle)]
pub extern "C" fn DFT2_gmp(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr) {
    butterfly("DFT2_gmp", x, y, p.input())
}

/// (x, y) = (x + y, x - y) mod p. aux is not used.
#[unsafe(no_mangle)]
pub extern "C" fn DFT2_aux_gmp(x: mpz_ptr, y: mpz_ptr, aux: mpz_ptr, p: mpz_srcptr) {
    let _ = aux;
    butterfly("DFT2_aux_gmp", x, y, p)
}

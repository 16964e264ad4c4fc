//! BPAS's dense polynomials over the integers.

use super::call;
use super::integer_polynomial::{allocate, assign, discard, operand};
use super::types::DUZP_t;
use crate::api::{Integer, Integers, integer_poly_resultant};
use crate::error::Result;
use crate::pointers::{In, Memory, Out, mpz_ptr};
use crate::poly::integer;
use crate::simd::Backend;
use std::ffi::c_int;

/// a * b without leading zeros.
fn product(mem: &Memory, a: In<DUZP_t>, b: In<DUZP_t>) -> Result<Integers> {
    let mut product = Integers::empty();
    integer::multiply(Backend::selected(), &mut product, operand(mem, "a", a)?, operand(mem, "b", b)?)?;
    Ok(product)
}

/// The coefficients of a and of b, without leading zeros.
fn views(mem: &Memory, a: In<DUZP_t>, b: In<DUZP_t>) -> Result<[Vec<Integer<'_>>; 2]> {
    Ok([Integer::of_all(operand(mem, "a", a)?)?, Integer::of_all(operand(mem, "b", b)?)?])
}

/// A new a * b, with zero as [0]; or NULL if an input is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn multiplyPolynomials_DUZP(a: In<DUZP_t>, b: In<DUZP_t>) -> Out<DUZP_t> {
    call("multiplyPolynomials_DUZP", |mem| {
        if a.is_null() || b.is_null() { Ok(Out::default()) } else { allocate(&product(mem, a, b)?) }
    })
}

/// Multiplies *b by a. If the product is zero, *b is freed and becomes NULL. Nothing happens if b is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn multiplyPolynomials_DUZP_inp(a: In<DUZP_t>, b: Out<Out<DUZP_t>>) {
    call("multiplyPolynomials_DUZP_inp", |mem| {
        if b.is_null() {
            return Ok(());
        }
        let factor = mem.read("b", b)?;
        let product = product(mem, a, factor.input())?;
        if product.iter().len() == 0 { discard(mem, "b", b) } else { assign(mem, "b", factor, &product) }
    })
}

/// *c = a * b, with zero as [0]. A polynomial in *c keeps its struct, and its array if that has room. A NULL *c is
/// allocated, unless an input is NULL. Nothing happens if c is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn multiplyPolynomialsPreAlloc_DUZP(a: In<DUZP_t>, b: In<DUZP_t>, c: Out<Out<DUZP_t>>) {
    call("multiplyPolynomialsPreAlloc_DUZP", |mem| {
        if c.is_null() {
            return Ok(());
        }
        let (old, product) = (mem.read("c", c)?, product(mem, a, b)?);
        if !old.is_null() {
            assign(mem, "c", old, &product)
        } else if a.is_null() || b.is_null() {
            Ok(())
        } else {
            mem.write([("c", c)], [allocate(&product)?])
        }
    })
}

/// 1 if b divides a in Z[X], and otherwise 0. If so, *q is the new quotient, with zero as [0], unless q or a is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn divideTest_DUZP(a: In<DUZP_t>, b: In<DUZP_t>, q: Out<Out<DUZP_t>>) -> c_int {
    call("divideTest_DUZP", |mem| {
        let is_wanted = !q.is_null() && !a.is_null();
        mem.vector("q", q, is_wanted.into(), 1)?;
        let quotient = match views(mem, a, b)? {
            [a, b] if b.is_empty() => a.is_empty().then(Integers::empty),
            [a, b] => integer::quotient(Backend::selected(), &a, &b)?,
        };
        if let Some(quotient) = quotient.as_ref().filter(|_| is_wanted) {
            mem.write([("q", q)], [allocate(quotient)?])?;
        }
        Ok(quotient.is_some().into())
    })
}

/// The resultant as a new constant, with zero as NULL. It is 1 for two constants, unless both are zero. It is always exact,
/// so the last three arguments are neither read nor written.
#[unsafe(no_mangle)]
pub extern "C" fn modularResultant_DUZP(
    a: In<DUZP_t>,
    b: In<DUZP_t>,
    bound: mpz_ptr,
    deterministic: c_int,
    hgcd: c_int,
) -> Out<DUZP_t> {
    let _ = (bound, deterministic, hgcd);
    call("modularResultant_DUZP", |mem| {
        let [a, b] = views(mem, a, b)?;
        let resultant = match (&a[..], &b[..]) {
            // Beside a constant, BPAS takes zero for another constant.
            ([], constant @ [_]) | (constant @ [_], []) => integer_poly_resultant(constant, constant),
            _ => integer_poly_resultant(&a, &b),
        }?;
        if resultant.at(0).limbs.is_empty() { Ok(Out::default()) } else { allocate(&resultant) }
    })
}

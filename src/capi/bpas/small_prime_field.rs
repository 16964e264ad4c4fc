//! SmallPrimeField_Support.h: one field with R = 2^64, and one with R = 2^32.

use super::gmp_tools::roots::word_root;
use super::types::{Constants, Prime_ptr, Prime_ptr32, residues, residues_of, stated};
use crate::error::Result;
use crate::field::word::residues::Residues;
use crate::pointers::{In, Memory, Out};
use crate::statusless::{call, straight};
use std::ffi::{c_int, c_longlong};

fn allocate<T: Constants>(p: i128) -> Result<Out<T>> {
    let constants = T::of(residues_of(p, T::BITS)?);
    Out::allocated(1, |room| room[0] = constants)
}

/// The exported function `name`, which applies an operation to the residues of signed operands. If they are
/// residues already, the straight path takes its arithmetic from `constants`.
#[inline(always)]
fn apply_with<T: Constants, W: Into<i64> + Copy, const N: usize>(
    name: &str,
    P: In<T>,
    constants: impl FnOnce(&Memory, In<T>) -> Option<Residues>,
    operands: [W; N],
    operation: impl Fn(Residues, [u64; N]) -> Result<u64> + Copy,
) -> u64 {
    let path = move |mem: &mut Memory| {
        let field = constants(mem, P)?;
        let words = operands.map(|a| a.into() as u64);
        // A negative operand is a word above any signed p.
        (words.into_iter().max()? < field.modulus()).then(|| operation(field, words).ok())?
    };
    straight(name, path, move |mem| {
        let field = residues(mem, P)?;
        operation(field, operands.map(|a| field.reduce_signed(a.into())))
    })
}

#[inline(always)]
fn apply<T: Constants, W: Into<i64> + Copy, const N: usize>(
    name: &str,
    P: In<T>,
    operands: [W; N],
    operation: impl Fn(Residues, [u64; N]) -> Result<u64> + Copy,
) -> u64 {
    apply_with(name, P, stated, operands, operation)
}

/// All that a product needs.
#[inline(always)]
fn inverse_alone<T: Constants>(mem: &Memory, P: In<T>) -> Option<Residues> {
    let (p, negated_inverse, _) = mem.get(P).map(T::fields).filter(|&(p, ..)| p > 1)?;
    Residues::for_products(p as u64, T::BITS, negated_inverse)
}

/// All that a sum needs.
#[inline(always)]
fn modulus_alone<T: Constants>(mem: &Memory, P: In<T>) -> Option<Residues> {
    let p = mem.get(P)?.fields().0;
    (p > 1 && p % 2 == 1).then(|| Residues::for_sums(p as u64))
}

#[inline(always)]
fn power(field: Residues, a: u64, e: i64) -> Result<u64> {
    let base = if e < 0 { field.invert(a)? } else { a };
    Ok(if a == 0 { 0 } else { field.pow(base, e.unsigned_abs()) })
}

/// The constants of an odd prime, from malloc: the caller frees them.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_get_prime_constants(p: c_longlong) -> Out<Prime_ptr> {
    call("smallprimefield_get_prime_constants", |_| allocate(p.into()))
}

/// The constants of an odd prime, from malloc: the caller frees them.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_get_prime_constants32(p: c_int) -> Out<Prime_ptr32> {
    call("smallprimefield_get_prime_constants32", |_| allocate(p.into()))
}

/// The Montgomery form of any integer.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_convert_in(a: c_longlong, P: In<Prime_ptr>) -> c_longlong {
    apply("smallprimefield_convert_in", P, [a], |field, [a]| Ok(field.enter(a))) as _
}

/// The Montgomery form of any integer.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_convert_in32(a: c_int, P: In<Prime_ptr32>) -> c_int {
    apply("smallprimefield_convert_in32", P, [a], |field, [a]| Ok(field.enter(a))) as _
}

/// The plain form, from 0 to p - 1.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_convert_out(a: c_longlong, P: In<Prime_ptr>) -> c_longlong {
    apply_with("smallprimefield_convert_out", P, inverse_alone, [a], |field, [a]| Ok(field.leave(a))) as _
}

/// The plain form, from 0 to p - 1.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_convert_out32(a: c_int, P: In<Prime_ptr32>) -> c_int {
    apply_with("smallprimefield_convert_out32", P, inverse_alone, [a], |field, [a]| Ok(field.leave(a))) as _
}

/// a + b, in Montgomery form.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_add(a: c_longlong, b: c_longlong, P: In<Prime_ptr>) -> c_longlong {
    apply_with("smallprimefield_add", P, modulus_alone, [a, b], |field, [a, b]| Ok(field.add(a, b))) as _
}

/// a + b, in Montgomery form.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_add32(a: c_int, b: c_int, P: In<Prime_ptr32>) -> c_int {
    apply_with("smallprimefield_add32", P, modulus_alone, [a, b], |field, [a, b]| Ok(field.add(a, b))) as _
}

/// a - b, in Montgomery form.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_sub(a: c_longlong, b: c_longlong, P: In<Prime_ptr>) -> c_longlong {
    apply_with("smallprimefield_sub", P, modulus_alone, [a, b], |field, [a, b]| Ok(field.sub(a, b))) as _
}

/// a - b, in Montgomery form.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_sub32(a: c_int, b: c_int, P: In<Prime_ptr32>) -> c_int {
    apply_with("smallprimefield_sub32", P, modulus_alone, [a, b], |field, [a, b]| Ok(field.sub(a, b))) as _
}

/// a * b, in Montgomery form.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_mul(a: c_longlong, b: c_longlong, P: In<Prime_ptr>) -> c_longlong {
    apply_with("smallprimefield_mul", P, inverse_alone, [a, b], |field, [a, b]| Ok(field.mul(a, b))) as _
}

/// a * b, in Montgomery form.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_mul32(a: c_int, b: c_int, P: In<Prime_ptr32>) -> c_int {
    apply_with("smallprimefield_mul32", P, inverse_alone, [a, b], |field, [a, b]| Ok(field.mul(a, b))) as _
}

/// 1/a in Montgomery form, or 0 if a is 0.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_inv(a: c_longlong, P: In<Prime_ptr>) -> c_longlong {
    apply("smallprimefield_inv", P, [a], |field, [a]| field.invert(a)) as _
}

/// 1/a in Montgomery form, or 0 if a is 0.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_inv32(a: c_int, P: In<Prime_ptr32>) -> c_int {
    apply("smallprimefield_inv32", P, [a], |field, [a]| field.invert(a)) as _
}

/// a/b in Montgomery form, or 0 if b is 0.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_div(a: c_longlong, b: c_longlong, P: In<Prime_ptr>) -> c_longlong {
    apply("smallprimefield_div", P, [a, b], |field, [a, b]| Ok(field.mul(a, field.invert(b)?))) as _
}

/// a/b in Montgomery form, or 0 if b is 0.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_div32(a: c_int, b: c_int, P: In<Prime_ptr32>) -> c_int {
    apply("smallprimefield_div32", P, [a, b], |field, [a, b]| Ok(field.mul(a, field.invert(b)?))) as _
}

/// a^e in Montgomery form, for e of either sign. Every power of 0 is 0.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_exp(a: c_longlong, e: c_longlong, P: In<Prime_ptr>) -> c_longlong {
    apply("smallprimefield_exp", P, [a], move |field, [a]| power(field, a, e)) as _
}

/// a^e in Montgomery form, for e of either sign. Every power of 0 is 0.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_exp32(a: c_int, e: c_int, P: In<Prime_ptr32>) -> c_int {
    apply("smallprimefield_exp32", P, [a], move |field, [a]| power(field, a, e.into())) as _
}

/// A primitive root of unity of order n, in plain form. If n does not divide p - 1, prints an error and gives 0.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_PrimitiveRootofUnity(n: c_longlong, P: In<Prime_ptr>) -> c_longlong {
    call("smallprimefield_PrimitiveRootofUnity", |mem| {
        Ok(word_root(residues(mem, P)?.modulus(), n)?.unwrap_or(0) as _)
    })
}

/// A primitive root of unity of order n, in plain form. If n does not divide p - 1, prints an error and gives 0.
#[unsafe(no_mangle)]
pub extern "C" fn smallprimefield_PrimitiveRootofUnity32(n: c_int, P: In<Prime_ptr32>) -> c_int {
    call("smallprimefield_PrimitiveRootofUnity32", |mem| {
        Ok(word_root(residues(mem, P)?.modulus(), n.into())?.unwrap_or(0) as _)
    })
}

//! Integers of one or two words.

use super::setup::{global_radix, reciprocal};
use crate::bpas::access::{halves, joined};
use crate::error::{Result, ensure};
use crate::pointers::{In, Out};
use crate::statusless::quick;
use crate::statusless::types::usfixn64;

/// The remainder, then the quotient.
fn divide([low, high]: [u64; 2], r: u64) -> Result<[u64; 2]> {
    ensure!(high < r, InvalidArgument, "the quotient by {r} does not fit a word");
    let quotient = (joined([low, high]) / u128::from(r)) as u64;
    Ok([low.wrapping_sub(quotient.wrapping_mul(r)), quotient])
}

/// *s0 + *s1 * 2^64 = *a * *b.
#[unsafe(no_mangle)]
pub extern "C" fn mult_u64_u64(a: In<usfixn64>, b: In<usfixn64>, s0: Out<usfixn64>, s1: Out<usfixn64>) {
    quick("mult_u64_u64", |mem| {
        mem.write(
            [("s0", s0), ("s1", s1)],
            halves(u128::from(mem.read("a", a)?) * u128::from(mem.read("b", b)?)),
        )
    })
}

/// (*s0, *s1) = *a * (*b0, *b1) modulo 2^128. In each pair the low word comes first.
#[unsafe(no_mangle)]
pub extern "C" fn mult_u64_u128(
    a: In<usfixn64>,
    b0: In<usfixn64>,
    b1: In<usfixn64>,
    s0: Out<usfixn64>,
    s1: Out<usfixn64>,
) {
    quick("mult_u64_u128", |mem| {
        let product =
            joined([mem.read("b0", b0)?, mem.read("b1", b1)?]).wrapping_mul(mem.read("a", a)?.into());
        mem.write([("s0", s0), ("s1", s1)], halves(product))
    })
}

/// (*x0, *x1) -= (*y0, *y1) modulo 2^128. In each pair the low word comes first.
#[unsafe(no_mangle)]
pub extern "C" fn sub_u128_u128(y0: In<usfixn64>, y1: In<usfixn64>, x0: Out<usfixn64>, x1: Out<usfixn64>) {
    quick("sub_u128_u128", |mem| {
        let x = joined([mem.read("x0", x0)?, mem.read("x1", x1)?]);
        let y = joined([mem.read("y0", y0)?, mem.read("y1", y1)?]);
        mem.write([("x0", x0), ("x1", x1)], halves(x.wrapping_sub(y)))
    })
}

/// (*lo, *hi) = 2^128 / *p, rounded down.
#[unsafe(no_mangle)]
pub extern "C" fn inv_p_mod_u128(p: In<usfixn64>, lo: Out<usfixn64>, hi: Out<usfixn64>) {
    quick("inv_p_mod_u128", |mem| mem.write([("lo", lo), ("hi", hi)], reciprocal("p", mem.read("p", p)?)?))
}

/// *a %= n.
#[unsafe(no_mangle)]
pub extern "C" fn u64_mod_u64(a: Out<usfixn64>, n: usfixn64) {
    quick("u64_mod_u64", |mem| {
        ensure!(n > 0, InvalidArgument, "the modulus n is zero");
        mem.write([("a", a)], [mem.read("a", a)? % n])
    })
}

/// Divides *x0 + *x1 * 2^64, which is below r*2^64, by r: *q is the quotient and *m the remainder.
#[unsafe(no_mangle)]
pub extern "C" fn div_by_const_R(
    x0: In<usfixn64>,
    x1: In<usfixn64>,
    r0: In<usfixn64>,
    r1: In<usfixn64>,
    q: Out<usfixn64>,
    m: Out<usfixn64>,
    r: usfixn64,
) {
    let _ = (r0, r1);
    quick("div_by_const_R", |mem| {
        mem.write([("m", m), ("q", q)], divide([mem.read("x0", x0)?, mem.read("x1", x1)?], r)?)
    })
}

/// Divides v[0] + v[1] * 2^64 by the radix of the set-up: v[0] becomes the remainder and v[1] the quotient.
#[unsafe(no_mangle)]
pub extern "C" fn div_by_const_R_ptr(v: Out<usfixn64>) {
    quick("div_by_const_R_ptr", |mem| {
        let v = v.cast::<[u64; 2]>();
        mem.write([("v", v)], [divide(mem.read("v", v)?, global_radix(mem)?)?])
    })
}

/// Divides v[0] by the radix of the set-up: v[0] becomes the remainder and v[1] the quotient.
#[unsafe(no_mangle)]
pub extern "C" fn div_by_const_R_ptr_single_digit(v: Out<usfixn64>) {
    quick("div_by_const_R_ptr_single_digit", |mem| {
        mem.write([("v", v.cast())], [divide([mem.read("v", v)?, 0], global_radix(mem)?)?])
    })
}

//! Single words in Montgomery form.

use crate::bpas::types::{Constants, montgomery_triple, residues, residues_of, stated};
use crate::error::Result;
use crate::field::word::residues::Residues;
use crate::pointers::{In, Memory, Out};
use crate::statusless::types::usfixn64;
use crate::statusless::{quick, straight};
use std::array;
use std::ffi::c_int;

/// The exported function `name`, whose body works with the constants *P.
#[inline(always)]
fn with_field<T: Default>(
    name: &str,
    P: In<montgomery_triple>,
    body: impl Fn(&mut Memory, Residues) -> Result<T> + Copy,
) -> T {
    straight(
        name,
        move |mem| stated(mem, P).and_then(|field| body(mem, field).ok()),
        move |mem| residues(mem, P).and_then(|field| body(mem, field)),
    )
}

/// The exported function `name`, which replaces the word *a.
#[inline(always)]
fn update(
    name: &str,
    a: Out<u64>,
    P: In<montgomery_triple>,
    operation: impl Fn(Residues, u64) -> u64 + Copy,
) {
    let path = move |mem: &mut Memory| {
        let field = stated(mem, P)?;
        let a = mem.items_mut(a, 1)?;
        a[0] = operation(field, a[0]);
        Some(())
    };
    straight(name, path, move |mem| mem.write([("a", a)], [operation(residues(mem, P)?, mem.read("a", a)?)]))
}

/// (a, b) = (a + b, a - b) for each pair of words.
#[inline(always)]
fn butterflies<const N: usize>(mem: &mut Memory, field: Residues, words: [Out<u64>; N]) -> Result<()> {
    let mut old = [0; N];
    for (value, word) in old.iter_mut().zip(words) {
        *value = mem.read("an operand", word)?;
    }
    let new = |i: usize| {
        if i.is_multiple_of(2) { field.add(old[i], old[i + 1]) } else { field.sub(old[i - 1], old[i]) }
    };
    mem.write(words.map(|word| ("an operand", word)), array::from_fn(new))
}

/// Fills *P for the odd modulus p.
#[unsafe(no_mangle)]
pub extern "C" fn init_montgomery_triple(P: Out<montgomery_triple>, p: usfixn64) {
    quick("init_montgomery_triple", |mem| {
        mem.write([("P", P)], [montgomery_triple::of(residues_of(p.into(), 64)?)])
    })
}

/// a * b / 2^64 mod p.
#[unsafe(no_mangle)]
pub extern "C" fn mult_ab_mod_p(a: usfixn64, b: usfixn64, P: In<montgomery_triple>) -> usfixn64 {
    with_field("mult_ab_mod_p", P, move |_, field| Ok(field.mul(a, b)))
}

/// Replaces *a by the Montgomery product a * b / 2^64 mod p.
#[unsafe(no_mangle)]
pub extern "C" fn mult_ab_mod_p_ptr(a: Out<usfixn64>, b: In<usfixn64>, P: In<montgomery_triple>) {
    with_field("mult_ab_mod_p_ptr", P, move |mem, field| {
        mem.write([("a", a)], [field.mul(mem.read("a", a)?, mem.read("b", b)?)])
    })
}

/// Puts *a, which need not be below p, into Montgomery form.
#[unsafe(no_mangle)]
pub extern "C" fn convertIn_GLOBAL_ptr(a: Out<usfixn64>, P: In<montgomery_triple>) {
    update("convertIn_GLOBAL_ptr", a, P, |field, a| field.enter(a))
}

/// Takes a word out of Montgomery form.
#[unsafe(no_mangle)]
pub extern "C" fn convertOut_GLOBAL_ptr(a: Out<usfixn64>, P: In<montgomery_triple>) {
    update("convertOut_GLOBAL_ptr", a, P, |field, a| field.leave(a))
}

/// a^n, in Montgomery form like a.
#[unsafe(no_mangle)]
pub extern "C" fn exponent_mod_p_SPF(a: usfixn64, n: usfixn64, P: In<montgomery_triple>) -> usfixn64 {
    with_field("exponent_mod_p_SPF", P, move |_, field| Ok(field.pow(a, n)))
}

/// (a, b) = (a + b, a - b) for the pairs (*a0, *a1) and (*a2, *a3).
#[unsafe(no_mangle)]
pub extern "C" fn DFT_2_double(
    a0: Out<usfixn64>,
    a1: Out<usfixn64>,
    a2: Out<usfixn64>,
    a3: Out<usfixn64>,
    P: In<montgomery_triple>,
) {
    with_field("DFT_2_double", P, move |mem, field| butterflies(mem, field, [a0, a1, a2, a3]))
}

/// (a, b) = (a + b, a - b) for the pairs (*a0, *a1), (*a2, *a3), (*a4, *a5) and (*a6, *a7).
#[unsafe(no_mangle)]
pub extern "C" fn DFT_2_x4(
    a0: Out<usfixn64>,
    a1: Out<usfixn64>,
    a2: Out<usfixn64>,
    a3: Out<usfixn64>,
    a4: Out<usfixn64>,
    a5: Out<usfixn64>,
    a6: Out<usfixn64>,
    a7: Out<usfixn64>,
    P: In<montgomery_triple>,
) {
    with_field("DFT_2_x4", P, move |mem, field| butterflies(mem, field, [a0, a1, a2, a3, a4, a5, a6, a7]))
}

/// Exchanges *a and *b.
#[unsafe(no_mangle)]
pub extern "C" fn swap(a: Out<usfixn64>, b: Out<usfixn64>) {
    quick("swap", |mem| mem.write([("a", a), ("b", b)], [mem.read("b", b)?, mem.read("a", a)?]))
}

/// Exchanges *x and *y, and flips *bit.
#[unsafe(no_mangle)]
pub extern "C" fn swap_ptr(x: Out<Out<usfixn64>>, y: Out<Out<usfixn64>>, bit: Out<c_int>) {
    quick("swap_ptr", |mem| {
        let flipped = !mem.read("bit", bit)? & 1;
        mem.write([("x", x), ("y", y)], [mem.read("y", y)?, mem.read("x", x)?])?;
        mem.write([("bit", bit)], [flipped])
    })
}

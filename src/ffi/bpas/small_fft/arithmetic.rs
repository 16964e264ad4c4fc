//! Single words in Montgomery form.

use crate::error::Result;
use crate::ffi::bpas::access::{quick, read, write};
use crate::ffi::bpas::types::{Constants, montgomery_triple, residues, residues_of};
use crate::ffi::statusless::types::usfixn64;
use std::array;
use std::ffi::c_int;

/// (a, b) = (a + b, a - b) for each pair of words.
unsafe fn butterflies<const N: usize>(words: [*mut u64; N], P: *const montgomery_triple) -> Result<()> {
    // SAFETY: the contract.
    unsafe {
        let (field, mut old) = (residues(P)?, [0; N]);
        for (value, word) in old.iter_mut().zip(words) {
            *value = read("an operand", word)?;
        }
        let new = |i: usize| {
            if i.is_multiple_of(2) { field.add(old[i], old[i + 1]) } else { field.sub(old[i - 1], old[i]) }
        };
        write(words.map(|word| ("an operand", word)), array::from_fn(new))
    }
}

/// Fills *P for the odd modulus p.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn init_montgomery_triple(P: *mut montgomery_triple, p: usfixn64) {
    // SAFETY: the caller's contract.
    quick("init_montgomery_triple", || unsafe {
        write([("P", P)], [montgomery_triple::of(residues_of(p.into(), 64)?)])
    })
}

/// a * b / 2^64 mod p.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mult_ab_mod_p(a: usfixn64, b: usfixn64, P: *const montgomery_triple) -> usfixn64 {
    // SAFETY: the caller's contract.
    quick("mult_ab_mod_p", || unsafe { Ok(residues(P)?.mul(a, b)) })
}

/// The same, in place in *a.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mult_ab_mod_p_ptr(
    a: *mut usfixn64,
    b: *const usfixn64,
    P: *const montgomery_triple,
) {
    // SAFETY: the caller's contract.
    quick("mult_ab_mod_p_ptr", || unsafe {
        write([("a", a)], [residues(P)?.mul(read("a", a)?, read("b", b)?)])
    })
}

/// Puts any word into Montgomery form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn convertIn_GLOBAL_ptr(a: *mut usfixn64, P: *const montgomery_triple) {
    // SAFETY: the caller's contract.
    quick("convertIn_GLOBAL_ptr", || unsafe { write([("a", a)], [residues(P)?.enter(read("a", a)?)]) })
}

/// Takes a word out of Montgomery form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn convertOut_GLOBAL_ptr(a: *mut usfixn64, P: *const montgomery_triple) {
    // SAFETY: the caller's contract.
    quick("convertOut_GLOBAL_ptr", || unsafe { write([("a", a)], [residues(P)?.leave(read("a", a)?)]) })
}

/// a^n, in Montgomery form like a.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn exponent_mod_p_SPF(
    a: usfixn64,
    n: usfixn64,
    P: *const montgomery_triple,
) -> usfixn64 {
    // SAFETY: the caller's contract.
    quick("exponent_mod_p_SPF", || unsafe { Ok(residues(P)?.pow(a, n)) })
}

/// (a, b) = (a + b, a - b) for the pairs (*a0, *a1) and (*a2, *a3).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_2_double(
    a0: *mut usfixn64,
    a1: *mut usfixn64,
    a2: *mut usfixn64,
    a3: *mut usfixn64,
    P: *const montgomery_triple,
) {
    // SAFETY: the caller's contract.
    quick("DFT_2_double", || unsafe { butterflies([a0, a1, a2, a3], P) })
}

/// The same for four pairs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_2_x4(
    a0: *mut usfixn64,
    a1: *mut usfixn64,
    a2: *mut usfixn64,
    a3: *mut usfixn64,
    a4: *mut usfixn64,
    a5: *mut usfixn64,
    a6: *mut usfixn64,
    a7: *mut usfixn64,
    P: *const montgomery_triple,
) {
    // SAFETY: the caller's contract.
    quick("DFT_2_x4", || unsafe { butterflies([a0, a1, a2, a3, a4, a5, a6, a7], P) })
}

/// Exchanges *a and *b.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn swap(a: *mut usfixn64, b: *mut usfixn64) {
    // SAFETY: the caller's contract.
    quick("swap", || unsafe { write([("a", a), ("b", b)], [read("b", b)?, read("a", a)?]) })
}

/// Exchanges *x and *y, and flips *bit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn swap_ptr(x: *mut *mut usfixn64, y: *mut *mut usfixn64, bit: *mut c_int) {
    // SAFETY: the caller's contract.
    quick("swap_ptr", || unsafe {
        let flipped = !read("bit", bit)? & 1;
        write([("x", x), ("y", y)], [read("y", y)?, read("x", x)?])?;
        write([("bit", bit)], [flipped])
    })
}

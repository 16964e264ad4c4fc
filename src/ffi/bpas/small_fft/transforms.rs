//! Transforms on words. Roots and tables are in Montgomery form, and the data keeps the form that it has.

use crate::error::Result;
use crate::ffi::bpas::access::{copy, product};
use crate::ffi::bpas::types::{montgomery_triple, residues};
use crate::ffi::bpas::vectors::permute_blocks;
use crate::ffi::pointers::{Output, vector, vector_mut};
use crate::ffi::statusless::arguments::{count, transform_length};
use crate::ffi::statusless::types::usfixn64;
use crate::ffi::statusless::{cache, call, lenient};
use crate::field::word::residues::Residues;
use crate::transform::Direction;
use std::ffi::c_int;

/// Transforms each run of n words.
pub fn transform(field: Residues, x: &mut [u64], n: usize, omega: u64) -> Result<()> {
    lenient::transform(
        &cache::prime_field(&[field.modulus()])?,
        x,
        n,
        &[field.leave(omega)],
        Direction::Forward,
    )
}

/// The root of order n whose powers are in w.
pub unsafe fn table_root(field: Residues, w: *const u64, n: usize) -> Result<u64> {
    // SAFETY: the contract.
    Ok(if n == 1 { field.enter(1) } else { unsafe { vector("w", w, 2, 1) }?[1] })
}

/// Montgomery products, word by word.
pub fn multiply(field: Residues, x: &mut [u64], y: &[u64]) {
    x.iter_mut().zip(y).for_each(|(a, &b)| *a = field.mul(*a, b));
}

unsafe fn base_case(
    K: usize,
    blocks: c_int,
    x: *mut u64,
    w: *const u64,
    P: *const montgomery_triple,
) -> Result<()> {
    // SAFETY: the contract.
    unsafe {
        let field = residues(P)?;
        let omega = table_root(field, w, K)?;
        transform(field, vector_mut("x", x, count("n", blocks)?, K)?, K, omega)
    }
}

/// The unscaled transform of K^e words at omega, any primitive root of unity of that order, in Montgomery
/// form. The words may be in either form, and keep it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_general_small_elements(
    x: *mut usfixn64,
    K: c_int,
    e: c_int,
    P: *mut montgomery_triple,
    omega: usfixn64,
) {
    // SAFETY: the caller's contract.
    call("DFT_general_small_elements", || unsafe {
        let (field, n) = (residues(P)?, transform_length(K, e)?);
        transform(field, vector_mut("x", x, n, 1)?, n, omega)
    })
}

/// n transforms of 4 words each at w[1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_4(n: c_int, x: *mut usfixn64, w: *const usfixn64, P: *const montgomery_triple) {
    // SAFETY: the caller's contract.
    call("DFT_4", || unsafe { base_case(4, n, x, w, P) })
}

/// n transforms of 8 words each at w[1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_8(n: c_int, x: *mut usfixn64, w: *const usfixn64, P: *const montgomery_triple) {
    // SAFETY: the caller's contract.
    call("DFT_8", || unsafe { base_case(8, n, x, w, P) })
}

/// n transforms of 16 words each at w[1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_16(n: c_int, x: *mut usfixn64, w: *const usfixn64, P: *const montgomery_triple) {
    // SAFETY: the caller's contract.
    call("DFT_16", || unsafe { base_case(16, n, x, w, P) })
}

/// n transforms of 32 words each at w[1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_32(n: c_int, x: *mut usfixn64, w: *const usfixn64, P: *const montgomery_triple) {
    // SAFETY: the caller's contract.
    call("DFT_32", || unsafe { base_case(32, n, x, w, P) })
}

/// n transforms of 64 words each at w[1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_64(n: c_int, x: *mut usfixn64, w: *const usfixn64, P: *const montgomery_triple) {
    // SAFETY: the caller's contract.
    call("DFT_64", || unsafe { base_case(64, n, x, w, P) })
}

/// n transforms of 128 words each at w[1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_128(
    n: c_int,
    x: *mut usfixn64,
    w: *const usfixn64,
    P: *const montgomery_triple,
) {
    // SAFETY: the caller's contract.
    call("DFT_128", || unsafe { base_case(128, n, x, w, P) })
}

/// n transforms of 256 words each at w[1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DFT_256(
    n: c_int,
    x: *mut usfixn64,
    w: *const usfixn64,
    P: *const montgomery_triple,
) {
    // SAFETY: the caller's contract.
    call("DFT_256", || unsafe { base_case(256, n, x, w, P) })
}

/// x[i] = x[i] * y[i] / 2^64 mod p for i below n. Returns 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn convolution_mult_small_elements(
    x: *mut usfixn64,
    y: *mut usfixn64,
    n: c_int,
    P: *const montgomery_triple,
) -> c_int {
    // SAFETY: the caller's contract.
    call("convolution_mult_small_elements", || unsafe {
        let (field, n) = (residues(P)?, count("n", n)?);
        let out = Output::new(x, n, 1)?;
        let y = out.separate("y", y, n)?;
        multiply(field, out.open("x")?, &y);
        Ok(0)
    })
}

/// The same for each block of K*J words of x, with the table for y.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twiddle_small_elements(
    x: *mut usfixn64,
    blocks: c_int,
    K: c_int,
    J: c_int,
    table: *const usfixn64,
    P: *const montgomery_triple,
) {
    // SAFETY: the caller's contract.
    call("twiddle_small_elements", || unsafe {
        let (field, block) = (residues(P)?, product([("K", K), ("J", J)])?);
        let table = copy("table", table, block)?;
        vector_mut("x", x, count("blocks", blocks)?, block)?
            .chunks_mut(block.max(1))
            .for_each(|x| multiply(field, x, &table));
        Ok(())
    })
}

/// In each block of m*n words, y[j*n + i] = x[i*m + j].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stride_permutation_small_elements(
    x: *mut usfixn64,
    blocks: c_int,
    m: c_int,
    n: c_int,
    y: *mut usfixn64,
) {
    // SAFETY: the caller's contract.
    call("stride_permutation_small_elements", || unsafe { permute_blocks(y, x, [blocks, m, n], 1) })
}

/// The same for m = J and n = K.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stride_permutation_small_elements_L_J_K(
    blocks: c_int,
    x: *mut usfixn64,
    J: c_int,
    K: c_int,
    y: *mut usfixn64,
) {
    // SAFETY: the caller's contract.
    call("stride_permutation_small_elements_L_J_K", || unsafe { permute_blocks(y, x, [blocks, J, K], 1) })
}

/// The same for m = K and n = J.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stride_permutation_small_elements_L_K_J(
    blocks: c_int,
    x: *mut usfixn64,
    K: c_int,
    J: c_int,
    y: *mut usfixn64,
) {
    // SAFETY: the caller's contract.
    call("stride_permutation_small_elements_L_K_J", || unsafe { permute_blocks(y, x, [blocks, K, J], 1) })
}

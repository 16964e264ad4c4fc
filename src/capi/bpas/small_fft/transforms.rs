//! Transforms on words. Roots and tables are in Montgomery form, and the data keeps the form that it has.

use crate::bpas::access::product;
use crate::bpas::types::{montgomery_triple, residues};
use crate::bpas::vectors::permute_blocks;
use crate::error::Result;
use crate::field::fermat::plain::with_length;
use crate::field::word::residues::Residues;
use crate::pointers::{In, Memory, Out, Pointer};
use crate::statusless::arguments::{count, transform_length};
use crate::statusless::types::usfixn64;
use crate::statusless::{cache, call, lenient, quick, short_words, straight};
use crate::transform::Direction;
use std::ffi::c_int;

/// Transforms each run of n words.
pub fn transform(field: Residues, x: &mut [u64], n: usize, omega: u64) -> Result<()> {
    let p = field.modulus();
    if x.len() / n < short_words::MIN_PLANNED_BLOCKS {
        short_words::admit(p, omega, n)?;
        if with_length!(n, N => short_words::transform::<N>(x, p, omega), 4 8 16 32 64).is_some() {
            return Ok(());
        }
    }
    lenient::transform(
        &cache::prime_field(&[field.modulus()])?,
        x,
        n,
        &[field.leave(omega)],
        Direction::Forward,
    )
}

/// The root of order n whose powers are in w.
pub fn table_root(mem: &Memory, field: Residues, w: impl Pointer<u64>, n: usize) -> Result<u64> {
    Ok(if n == 1 { field.enter(1) } else { mem.vector("w", w, 2, 1)?[1] })
}

/// Montgomery products, word by word.
pub fn multiply(field: Residues, x: &mut [u64], y: &[u64]) {
    x.iter_mut().zip(y).for_each(|(a, &b)| *a = field.mul(*a, b));
}

/// The exported function `name`, on `blocks` blocks of `K` words.
#[inline(always)]
fn base_case<const K: usize>(name: &str, blocks: c_int, x: Out<u64>, w: In<u64>, P: In<montgomery_triple>) {
    let path = move |mem: &mut Memory| {
        let p = mem.get(P)?.p;
        let root = mem.items(w, 2)?[1];
        let words = u32::try_from(blocks).ok()?.checked_mul(K as u32)?;
        short_words::transform::<K>(mem.items_mut(x, words)?, p, root)
    };
    straight(name, path, move |mem| {
        let field = residues(mem, P)?;
        let omega = table_root(mem, field, w, K)?;
        transform(field, mem.vector_mut("x", x, count("n", blocks)?, K)?, K, omega)
    })
}

/// The unscaled transform of K^e words at omega, a primitive root of unity of order K^e, in Montgomery form.
/// The words may be in either form, and keep it.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_general_small_elements(
    x: Out<usfixn64>,
    K: c_int,
    e: c_int,
    P: Out<montgomery_triple>,
    omega: usfixn64,
) {
    call("DFT_general_small_elements", |mem| {
        let field = residues(mem, P)?;
        let n = transform_length(K, e)?;
        transform(field, mem.vector_mut("x", x, n, 1)?, n, omega)
    })
}

/// n transforms of 4 words each at w[1].
#[unsafe(no_mangle)]
pub extern "C" fn DFT_4(n: c_int, x: Out<usfixn64>, w: In<usfixn64>, P: In<montgomery_triple>) {
    base_case::<4>("DFT_4", n, x, w, P)
}

/// n transforms of 8 words each at w[1].
#[unsafe(no_mangle)]
pub extern "C" fn DFT_8(n: c_int, x: Out<usfixn64>, w: In<usfixn64>, P: In<montgomery_triple>) {
    base_case::<8>("DFT_8", n, x, w, P)
}

/// n transforms of 16 words each at w[1].
#[unsafe(no_mangle)]
pub extern "C" fn DFT_16(n: c_int, x: Out<usfixn64>, w: In<usfixn64>, P: In<montgomery_triple>) {
    base_case::<16>("DFT_16", n, x, w, P)
}

/// n transforms of 32 words each at w[1].
#[unsafe(no_mangle)]
pub extern "C" fn DFT_32(n: c_int, x: Out<usfixn64>, w: In<usfixn64>, P: In<montgomery_triple>) {
    base_case::<32>("DFT_32", n, x, w, P)
}

/// n transforms of 64 words each at w[1].
#[unsafe(no_mangle)]
pub extern "C" fn DFT_64(n: c_int, x: Out<usfixn64>, w: In<usfixn64>, P: In<montgomery_triple>) {
    base_case::<64>("DFT_64", n, x, w, P)
}

/// n transforms of 128 words each at w[1].
#[unsafe(no_mangle)]
pub extern "C" fn DFT_128(n: c_int, x: Out<usfixn64>, w: In<usfixn64>, P: In<montgomery_triple>) {
    base_case::<128>("DFT_128", n, x, w, P)
}

/// n transforms of 256 words each at w[1].
#[unsafe(no_mangle)]
pub extern "C" fn DFT_256(n: c_int, x: Out<usfixn64>, w: In<usfixn64>, P: In<montgomery_triple>) {
    base_case::<256>("DFT_256", n, x, w, P)
}

/// x[i] = x[i] * y[i] / 2^64 mod p for i below n. Returns 0.
#[unsafe(no_mangle)]
pub extern "C" fn convolution_mult_small_elements(
    x: Out<usfixn64>,
    y: Out<usfixn64>,
    n: c_int,
    P: In<montgomery_triple>,
) -> c_int {
    quick("convolution_mult_small_elements", |mem| {
        let field = residues(mem, P)?;
        let n = count("n", n)?;
        let out = mem.output(x, n, 1)?;
        let y = out.separate("y", y, n)?;
        multiply(field, out.open("x")?, &y);
        Ok(0)
    })
}

/// x[i] = x[i] * table[i] / 2^64 mod p for i below K*J, in each block of K*J words of x.
#[unsafe(no_mangle)]
pub extern "C" fn twiddle_small_elements(
    x: Out<usfixn64>,
    blocks: c_int,
    K: c_int,
    J: c_int,
    table: In<usfixn64>,
    P: In<montgomery_triple>,
) {
    call("twiddle_small_elements", |mem| {
        let field = residues(mem, P)?;
        let block = product([("K", K), ("J", J)])?;
        let table = mem.copy("table", table, block)?;
        mem.vector_mut("x", x, count("blocks", blocks)?, block)?
            .chunks_mut(block.max(1))
            .for_each(|x| multiply(field, x, &table));
        Ok(())
    })
}

/// In each block of m*n words, y[j*n + i] = x[i*m + j].
#[unsafe(no_mangle)]
pub extern "C" fn stride_permutation_small_elements(
    x: Out<usfixn64>,
    blocks: c_int,
    m: c_int,
    n: c_int,
    y: Out<usfixn64>,
) {
    quick("stride_permutation_small_elements", |mem| permute_blocks(mem, y, x, [blocks, m, n], 1))
}

/// In each block of J*K words, y[j*K + i] = x[i*J + j] for i < K and j < J.
#[unsafe(no_mangle)]
pub extern "C" fn stride_permutation_small_elements_L_J_K(
    blocks: c_int,
    x: Out<usfixn64>,
    J: c_int,
    K: c_int,
    y: Out<usfixn64>,
) {
    quick("stride_permutation_small_elements_L_J_K", |mem| permute_blocks(mem, y, x, [blocks, J, K], 1))
}

/// In each block of J*K words, y[j*J + i] = x[i*K + j] for i < J and j < K.
#[unsafe(no_mangle)]
pub extern "C" fn stride_permutation_small_elements_L_K_J(
    blocks: c_int,
    x: Out<usfixn64>,
    K: c_int,
    J: c_int,
    y: Out<usfixn64>,
) {
    quick("stride_permutation_small_elements_L_K_J", |mem| permute_blocks(mem, y, x, [blocks, K, J], 1))
}

//! Transforms on integers modulo any odd prime.

use super::arithmetic::multiply_cyclically;
use crate::bpas::access::{modulus, product, table_length};
use crate::bpas::printing::timed;
use crate::bpas::vectors::{permute_blocks, profile_twiddle, twiddle_exponents};
use crate::error::Result;
use crate::gmp::{self, Int};
use crate::limits;
use crate::pointers::{In, Memory, Out, Pointer, mpz_ptr, mpz_srcptr, mpz_t};
use crate::runtime::memory::{self, Scratch};
use crate::statusless::arguments::{positive, transform_length};
use crate::statusless::{cache, call};
use std::ffi::c_int;
use std::iter;

fn transform(mem: &mut Memory, x: Out<mpz_t>, n: usize, omega: &Int, p: impl Pointer<Int>) -> Result<()> {
    let field = cache::prime_field(modulus(mem, p)?.limbs())?;
    let root = cache::plan(&field, n, &field.arithmetic().element(omega))?;
    let words = field.words();
    let x = mem.ints_mut("x", x, n)?;
    let mut values = Scratch::of_words(n * words)?;
    let p = field.arithmetic().prime();
    for (value, z) in values.chunks_exact_mut(words).zip(&*x) {
        match z.is_residue(&p) {
            true => gmp::copy_padded(value, z.limbs()),
            false => value.copy_from_slice(&field.arithmetic().element(z)),
        }
    }
    root.plan.forward(&mut values)?;
    x.iter_mut().zip(values.chunks_exact(words)).for_each(|(z, value)| z.set_limbs(value, false));
    Ok(())
}

/// The transform of length K at w[1].
fn base_case(
    mem: &mut Memory,
    K: usize,
    x: Out<mpz_t>,
    p: impl Pointer<Int>,
    w: impl Pointer<mpz_t>,
) -> Result<()> {
    transform(mem, x, K, &mem.ints("w", w, 2)?[1].modulo(modulus(mem, p)?), p)
}

fn general(
    mem: &mut Memory,
    x: Out<mpz_t>,
    K: c_int,
    e: c_int,
    omega: impl Pointer<Int>,
    p: impl Pointer<Int>,
    verbose: c_int,
) -> Result<()> {
    timed("transform of integers", verbose != 0, || {
        transform(mem, x, transform_length(K, e)?, &mem.int("omega", omega)?.modulo(modulus(mem, p)?), p)
    })
}

/// Moves the structs, as mpz_swap does.
fn permute(mem: &mut Memory, x: Out<mpz_t>, shape: [c_int; 3]) -> Result<()> {
    // SAFETY: an element of the permutation is a whole struct.
    let words = unsafe { x.struct_words() };
    permute_blocks(mem, words, words, shape, size_of::<mpz_t>() / size_of::<u64>())
}

fn powers(base: Int, p: &Int) -> impl Iterator<Item = Int> {
    iter::successors(Some(Int::from_word(1).modulo(p)), move |power| Some(power.times(&base).modulo(p)))
}

fn twiddle(
    mem: &mut Memory,
    x: Out<mpz_t>,
    [blocks, K, J]: [c_int; 3],
    [table, base]: [In<mpz_t>; 2],
    p: impl Pointer<Int>,
    profile: (Out<f32>, Out<c_int>),
) -> Result<()> {
    let total = product([("blocks", blocks), ("K", K), ("J", J)])?;
    let K = positive("K", K)?;
    let J = positive("J", J)?;
    let p = Int::from_limbs(modulus(mem, p)?.limbs());
    let make_factors = |mem: &Memory| {
        let table = mem.ints("table", table, J)?;
        let mut factors = memory::reserved(limits::vector_words(K, J)?)?;
        let shifts: Vec<_> = powers(mem.ints("base", base, 2)?[1].modulo(&p), &p).take(K).collect();
        factors.extend(
            twiddle_exponents(K, J).map(|(entry, power)| table[entry].times(&shifts[power]).modulo(&p)),
        );
        Ok(factors)
    };
    profile_twiddle(mem, profile, total, make_factors, |mem, factors| {
        mem.ints_mut("x", x, total).map(|x| multiply_cyclically(x, &factors, &p))
    })
}

/// The unscaled transform of K^e integers at omega, a primitive root of unity of order K^e.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_general_gmp(
    x: Out<mpz_t>,
    K: c_int,
    e: c_int,
    omega: mpz_srcptr,
    p: mpz_ptr,
    verbose: c_int,
) {
    call("DFT_general_gmp", |mem| general(mem, x, K, e, omega, p, verbose))
}

/// The unscaled transform of K^e integers at omega, a primitive root of unity of order K^e.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_general_aux_memory_gmp(
    x: Out<mpz_t>,
    K: c_int,
    e: c_int,
    omega: mpz_srcptr,
    p: mpz_ptr,
    verbose: c_int,
) {
    call("DFT_general_aux_memory_gmp", |mem| general(mem, x, K, e, omega, p, verbose))
}

/// The transform of 8 integers at w[1].
#[unsafe(no_mangle)]
pub extern "C" fn DFT_8_gmp(x: Out<mpz_t>, omega: mpz_ptr, p: mpz_ptr, w: Out<mpz_t>) {
    let _ = omega;
    call("DFT_8_gmp", |mem| base_case(mem, 8, x, p, w))
}

/// The transform of 16 integers at w[1].
#[unsafe(no_mangle)]
pub extern "C" fn DFT_16_gmp(x: Out<mpz_t>, omega: mpz_ptr, p: mpz_ptr, w: Out<mpz_t>) {
    let _ = omega;
    call("DFT_16_gmp", |mem| base_case(mem, 16, x, p, w))
}

/// The transform of 32 integers at w[1].
#[unsafe(no_mangle)]
pub extern "C" fn DFT_32_gmp(x: Out<mpz_t>, omega: mpz_ptr, p: mpz_ptr, w: Out<mpz_t>) {
    let _ = omega;
    call("DFT_32_gmp", |mem| base_case(mem, 32, x, p, w))
}

/// The transform of 64 integers at w[1].
#[unsafe(no_mangle)]
pub extern "C" fn DFT_64_gmp(x: Out<mpz_t>, omega: mpz_ptr, p: mpz_ptr, w: Out<mpz_t>) {
    let _ = omega;
    call("DFT_64_gmp", |mem| base_case(mem, 64, x, p, w))
}

/// The transform of 8 integers at w[1]. aux is not used.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_8_aux_gmp(x: Out<mpz_t>, aux: mpz_ptr, omega: mpz_srcptr, p: mpz_srcptr, w: In<mpz_t>) {
    let _ = (aux, omega);
    call("DFT_8_aux_gmp", |mem| base_case(mem, 8, x, p, w))
}

/// The transform of 16 integers at w[1]. aux is not used.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_16_aux_gmp(x: Out<mpz_t>, aux: mpz_ptr, omega: mpz_ptr, p: mpz_srcptr, w: In<mpz_t>) {
    let _ = (aux, omega);
    call("DFT_16_aux_gmp", |mem| base_case(mem, 16, x, p, w))
}

/// The transform of 32 integers at w[1]. aux is not used.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_32_aux_gmp(
    x: Out<mpz_t>,
    aux: mpz_ptr,
    omega: mpz_srcptr,
    p: mpz_srcptr,
    w: In<mpz_t>,
) {
    let _ = (aux, omega);
    call("DFT_32_aux_gmp", |mem| base_case(mem, 32, x, p, w))
}

/// The transform of 64 integers at w[1]. aux is not used.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_64_aux_gmp(
    x: Out<mpz_t>,
    aux: mpz_ptr,
    omega: mpz_srcptr,
    p: mpz_srcptr,
    w: In<mpz_t>,
) {
    let _ = (aux, omega);
    call("DFT_64_aux_gmp", |mem| base_case(mem, 64, x, p, w))
}

/// The transform of 128 integers at w[1]. aux is not used.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_128_aux_gmp(
    x: Out<mpz_t>,
    aux: mpz_ptr,
    omega: mpz_srcptr,
    p: mpz_srcptr,
    w: In<mpz_t>,
) {
    let _ = (aux, omega);
    call("DFT_128_aux_gmp", |mem| base_case(mem, 128, x, p, w))
}

/// The transform of 256 integers at w[1]. aux is not used.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_256_aux_gmp(
    x: Out<mpz_t>,
    aux: mpz_ptr,
    omega: mpz_srcptr,
    p: mpz_srcptr,
    w: In<mpz_t>,
) {
    let _ = (aux, omega);
    call("DFT_256_aux_gmp", |mem| base_case(mem, 256, x, p, w))
}

/// In each block of m*n integers, moves x[i*m + j] to x[j*n + i].
#[unsafe(no_mangle)]
pub extern "C" fn stride_permutation_gmp(blocks: c_int, x: Out<mpz_t>, m: c_int, n: c_int) {
    call("stride_permutation_gmp", |mem| permute(mem, x, [blocks, m, n]))
}

/// In each block of m*n integers, moves x[i*m + j] to x[j*n + i]. aux is not used.
#[unsafe(no_mangle)]
pub extern "C" fn stride_permutation_aux_gmp(
    blocks: c_int,
    x: Out<mpz_t>,
    aux: Out<mpz_t>,
    m: c_int,
    n: c_int,
) {
    let _ = aux;
    call("stride_permutation_aux_gmp", |mem| permute(mem, x, [blocks, m, n]))
}

/// table[i] = omega^i mod p for i below K^b.
#[unsafe(no_mangle)]
pub extern "C" fn precompute_sequential_powers_of_omega_gmp(
    table: Out<mpz_t>,
    K: c_int,
    b: c_int,
    omega: mpz_srcptr,
    p: mpz_srcptr,
) {
    call("precompute_sequential_powers_of_omega_gmp", |mem| {
        let p = Int::from_limbs(modulus(mem, p)?.limbs());
        let powers = powers(mem.int("omega", omega)?.modulo(&p), &p);
        mem.ints_mut("table", table, table_length(K, b)?)?
            .iter_mut()
            .zip(powers)
            .for_each(|(entry, power)| entry.set(&power));
        Ok(())
    })
}

/// In each block of K*J integers, multiplies integer i*J + j by table[ij mod J] * base[1]^(ij/J) modulo p.
/// times receives two durations, and both counts grow by the number of integers.
#[unsafe(no_mangle)]
pub extern "C" fn twiddle_gmp(
    blocks: c_int,
    x: Out<mpz_t>,
    K: c_int,
    J: c_int,
    table: In<mpz_t>,
    base: In<mpz_t>,
    p: mpz_srcptr,
    times: Out<f32>,
    counts: Out<c_int>,
) {
    call("twiddle_gmp", |mem| twiddle(mem, x, [blocks, K, J], [table, base], p, (times, counts)))
}

/// In each block of K*J integers, multiplies integer i*J + j by table[ij mod J] * base[1]^(ij/J) modulo p.
/// times receives two durations, and both counts grow by the number of integers. aux is not used.
#[unsafe(no_mangle)]
pub extern "C" fn twiddle_aux_gmp(
    blocks: c_int,
    x: Out<mpz_t>,
    aux: Out<mpz_t>,
    K: c_int,
    J: c_int,
    table: In<mpz_t>,
    base: In<mpz_t>,
    p: mpz_srcptr,
    times: Out<f32>,
    counts: Out<c_int>,
) {
    let _ = aux;
    call("twiddle_aux_gmp", |mem| twiddle(mem, x, [blocks, K, J], [table, base], p, (times, counts)))
}

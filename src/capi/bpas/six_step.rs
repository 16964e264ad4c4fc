//! gfpf_six_step_fft_decl.h: transforms on elements.

use super::access::{check_modulus, product, ring_modulus, table_length};
use super::arithmetic::elements::{direction, multiply, pointwise};
use super::gmp_tools::conversions::digits_of;
use super::printing::timed;
use super::types::srgfn_prime;
use super::vectors::{permute_blocks, profile_twiddle, twiddle_exponents};
use crate::algorithms::{base_case, ring_transform};
use crate::error::{Result, ensure};
use crate::field::fermat::ring::FermatRing;
use crate::limits;
use crate::pointers::{Memory, Out, mpz_ptr};
use crate::runtime::memory;
use crate::simd::Backend;
use crate::statusless::arguments::{count, positive, ring, transform_length};
use crate::statusless::types::usfixn64;
use crate::statusless::{cache, call, lenient, quick};
use crate::transform::Direction;
use std::ffi::c_int;

/// More blocks than this go to a plan, which can share them among threads.
const MAX_SINGLE_BLOCKS: c_int = 32;

/// Transforms each run of `n` elements at the canonical `omega`. p is NULL, or else must be r^k + 1.
fn transform(
    mem: &mut Memory,
    ring: FermatRing,
    p: mpz_ptr,
    x: Out<u64>,
    total: usize,
    n: usize,
    omega: &[u64],
) -> Result<()> {
    if cache::has_engine(ring) {
        let field = cache::fermat_ring(ring)?;
        check_modulus(mem, p, ring, field.modulus())?;
        return lenient::transform(
            &field,
            mem.vector_mut("x", x, total, ring.k)?,
            n,
            omega,
            Direction::Forward,
        );
    }
    ring_modulus(mem, p, ring)?;
    let input = lenient::canonical(&ring, mem.vector("x", x, total, ring.k)?.into())?;
    let output = ring_transform::transformed(ring, &input, n, omega)?;
    mem.write_vectors([("x", x, &output)])
}

/// `blocks` transforms of length K at r^(2k/K) or its inverse.
fn base_case(
    mem: &mut Memory,
    K: usize,
    blocks: c_int,
    x: Out<u64>,
    k: c_int,
    r: u64,
    compute_inverse: c_int,
) -> Result<()> {
    let ring = ring(k, r)?;
    ensure!((2 * ring.k).is_multiple_of(K), Length, "no power of r has order {K}, as 2k = {}", 2 * ring.k);
    let total = count("n", blocks)? * K;
    let turn = direction(compute_inverse) * (2 * ring.k / K) as i64;
    if (1..=MAX_SINGLE_BLOCKS).contains(&blocks) {
        let x = mem.vector_mut("x", x, total, ring.k)?;
        let turn = turn.rem_euclid(2 * ring.k as i64) as usize;
        if base_case::transform(Backend::selected(), ring, x, turn).is_some() {
            return Ok(());
        }
    }
    let mut omega = memory::zeroed(ring.k)?;
    omega[0] = 1;
    ring.shift(&mut omega, turn);
    transform(mem, ring, Out::default(), x, total, K, &omega)
}

/// The unscaled transform of K^e elements of K/2 digits at omega, a primitive root of unity of order K^e. The
/// call needs no set-up, and ignores fft_mult and compute_inverse: for the inverse, pass 1/omega and divide by
/// K^e.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_general_big_elements(
    x: Out<usfixn64>,
    K: c_int,
    e: c_int,
    r: usfixn64,
    p: mpz_ptr,
    omega: Out<usfixn64>,
    fft_mult: c_int,
    compute_inverse: c_int,
    verbose: c_int,
) {
    let _ = (fft_mult, compute_inverse);
    call("DFT_general_big_elements", |mem| {
        let n = transform_length(K, e)?;
        let ring = ring(K / 2, r)?;
        let omega = lenient::element(mem, &ring, "omega", omega)?;
        timed("transform of elements", verbose != 0, || transform(mem, ring, p, x, n, n, &omega))
    })
}

/// n transforms of 4 elements each at r^(2k/4), or at its inverse if compute_inverse is 1.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_4_big_elements(
    n: c_int,
    x: Out<usfixn64>,
    k: c_int,
    r: usfixn64,
    compute_inverse: c_int,
) {
    call("DFT_4_big_elements", |mem| base_case(mem, 4, n, x, k, r, compute_inverse))
}

/// n transforms of 8 elements each at r^(2k/8), or at its inverse if compute_inverse is 1.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_8_big_elements(
    n: c_int,
    x: Out<usfixn64>,
    k: c_int,
    r: usfixn64,
    compute_inverse: c_int,
) {
    call("DFT_8_big_elements", |mem| base_case(mem, 8, n, x, k, r, compute_inverse))
}

/// n transforms of 16 elements each at r^(2k/16), or at its inverse if compute_inverse is 1.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_16_big_elements(
    n: c_int,
    x: Out<usfixn64>,
    k: c_int,
    r: usfixn64,
    compute_inverse: c_int,
) {
    call("DFT_16_big_elements", |mem| base_case(mem, 16, n, x, k, r, compute_inverse))
}

/// n transforms of 32 elements each at r^(2k/32), or at its inverse if compute_inverse is 1.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_32_big_elements(
    n: c_int,
    x: Out<usfixn64>,
    k: c_int,
    r: usfixn64,
    compute_inverse: c_int,
) {
    call("DFT_32_big_elements", |mem| base_case(mem, 32, n, x, k, r, compute_inverse))
}

/// n transforms of 64 elements each at r^(2k/64), or at its inverse if compute_inverse is 1.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_64_big_elements(
    n: c_int,
    x: Out<usfixn64>,
    k: c_int,
    r: usfixn64,
    compute_inverse: c_int,
) {
    call("DFT_64_big_elements", |mem| base_case(mem, 64, n, x, k, r, compute_inverse))
}

/// n transforms of 128 elements each at r^(2k/128), or at its inverse if compute_inverse is 1.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_128_big_elements(
    n: c_int,
    x: Out<usfixn64>,
    k: c_int,
    r: usfixn64,
    compute_inverse: c_int,
) {
    call("DFT_128_big_elements", |mem| base_case(mem, 128, n, x, k, r, compute_inverse))
}

/// n transforms of 256 elements each at r^(2k/256), or at its inverse if compute_inverse is 1.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_256_big_elements(
    n: c_int,
    x: Out<usfixn64>,
    k: c_int,
    r: usfixn64,
    compute_inverse: c_int,
) {
    call("DFT_256_big_elements", |mem| base_case(mem, 256, n, x, k, r, compute_inverse))
}

/// x[i] *= y[i] for n elements. Returns 0.
#[unsafe(no_mangle)]
pub extern "C" fn convolution_mult(
    x: Out<usfixn64>,
    y: Out<usfixn64>,
    n: c_int,
    prime: Out<srgfn_prime>,
    p: mpz_ptr,
    fft_mult: c_int,
) -> c_int {
    let _ = fft_mult;
    call("convolution_mult", |mem| {
        let ring = mem.reference("prime", prime)?.ring()?;
        ring_modulus(mem, p, ring)?;
        pointwise(mem, ring, x, y, n).map(|()| 0)
    })
}

/// In each block of m*n elements, B[j*n + i] = A[i*m + j].
#[unsafe(no_mangle)]
pub extern "C" fn stride_permutation_big_elements(
    A: Out<usfixn64>,
    B: Out<usfixn64>,
    m: c_int,
    n: c_int,
    blocks: c_int,
    k: c_int,
) {
    quick("stride_permutation_big_elements", |mem| {
        permute_blocks(mem, B, A, [blocks, m, n], positive("k", k)?)
    })
}

/// In each block of K*J elements, multiplies element i*J + j by table[ij mod J] * r^(ij/J), with 1/r for r if
/// compute_inverse is 1. times receives two durations, and both counts grow by the number of elements.
#[unsafe(no_mangle)]
pub extern "C" fn twiddle_big_elements(
    x: Out<usfixn64>,
    K: c_int,
    J: c_int,
    blocks: c_int,
    table: Out<usfixn64>,
    k: c_int,
    r: usfixn64,
    p: mpz_ptr,
    fft_mult: c_int,
    compute_inverse: c_int,
    times: Out<f32>,
    counts: Out<c_int>,
) {
    let _ = fft_mult;
    call("twiddle_big_elements", |mem| {
        let ring = ring(k, r)?;
        let total = product([("blocks", blocks), ("K", K), ("J", J)])?;
        let K = positive("K", K)?;
        let J = positive("J", J)?;
        ring_modulus(mem, p, ring)?;
        let make_factors = |mem: &Memory| {
            let table = lenient::canonical(&ring, mem.vector("table", table, J, ring.k)?.into())?;
            let mut factors = memory::zeroed(limits::vector_words(K * J, ring.k)?)?;
            for (factor, (entry, power)) in factors.chunks_exact_mut(ring.k).zip(twiddle_exponents(K, J)) {
                factor.copy_from_slice(&table[entry * ring.k..][..ring.k]);
                ring.shift(factor, direction(compute_inverse) * power as i64);
            }
            Ok(factors)
        };
        profile_twiddle(mem, (times, counts), total, make_factors, |mem, factors| {
            lenient::update(&ring, mem.vector_mut("x", x, total, ring.k)?, |x| {
                x.chunks_exact_mut(factors.len()).try_for_each(|block| multiply(ring, block, &factors))
            })
        })
    })
}

/// table[i] = omega^i for i below K^b, in elements of K/2 digits.
#[unsafe(no_mangle)]
pub extern "C" fn precompute_sequential_powers_of_omega_big_elements(
    table: Out<usfixn64>,
    K: c_int,
    b: c_int,
    r: usfixn64,
    omega: mpz_ptr,
    p: mpz_ptr,
) {
    call("precompute_sequential_powers_of_omega_big_elements", |mem| {
        let ring = ring(K / 2, r)?;
        let length = table_length(K, b)?;
        let omega = digits_of(&mem.int("omega", omega)?.modulo(&ring_modulus(mem, p, ring)?), ring)?;
        mem.vector("table", table, length, ring.k)?;
        mem.write_vectors([("table", table, &ring_transform::powers(ring, &omega, length)?)])
    })
}

/// Multiplies element i of K^e by r^(i mod K/2), and prints the time taken.
#[unsafe(no_mangle)]
pub extern "C" fn test_mult_pow_R_big_elements(x: Out<usfixn64>, K: c_int, e: c_int, r: usfixn64) {
    call("test_mult_pow_R_big_elements", |mem| {
        let ring = ring(K / 2, r)?;
        let x = mem.vector_mut("x", x, table_length(K, e)?, ring.k)?;
        ring.reduce(x);
        timed("products by powers of r", true, || {
            x.chunks_exact_mut(ring.k).enumerate().for_each(|(i, x)| ring.shift(x, (i % ring.k) as i64));
            Ok(())
        })
    })
}

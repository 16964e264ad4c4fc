//! Arithmetic on elements.

use super::setup::radix;
use crate::api::{Operand, Operation};
use crate::bpas::printing::timed;
use crate::bpas::types::{crt_u192_data, lhc_u192_data, srgfn_prime};
use crate::error::Result;
use crate::field::fermat::ring::FermatRing;
use crate::pointers::{In, Memory, Out, Pointer};
use crate::statusless::arguments::count;
use crate::statusless::elements::Operation::{Difference, FastestProduct, Sum};
use crate::statusless::elements::{binary, butterfly, shift};
use crate::statusless::types::usfixn64;
use crate::statusless::{cache, call, lenient, straight};
use std::ffi::c_int;

/// The exponent of r that the flag selects.
pub fn direction(compute_inverse: c_int) -> i64 {
    if compute_inverse == 1 { -1 } else { 1 }
}

/// x *= y for canonical vectors, element by element.
pub fn multiply(ring: FermatRing, x: &mut [u64], y: &[u64]) -> Result<()> {
    if cache::has_engine(ring) {
        return cache::fermat_ring(ring)?.combine_unchecked(
            Operation::Mul,
            x,
            Operand::Output,
            Operand::Other(y),
        );
    }
    x.chunks_exact_mut(ring.k)
        .zip(y.chunks_exact(ring.k))
        .try_for_each(|(x, y)| FastestProduct.apply(ring, x, y))
}

/// x[i] *= y[i] for `n` elements, which need not be canonical.
pub fn pointwise(
    mem: &mut Memory,
    ring: FermatRing,
    x: Out<u64>,
    y: impl Pointer<u64>,
    n: c_int,
) -> Result<()> {
    lenient::binary(mem, &ring, x, y, count("n", n)?, |x, y| multiply(ring, x, y))
}

/// x += y modulo r^k + 1.
#[unsafe(no_mangle)]
pub extern "C" fn addition_big_elements(x: Out<usfixn64>, y: Out<usfixn64>, k: c_int, r: usfixn64) {
    binary("addition_big_elements", Sum, x, y, k, r)
}

/// x += y modulo r^k + 1.
#[unsafe(no_mangle)]
pub extern "C" fn addition_big_elements_v0(x: Out<usfixn64>, y: Out<usfixn64>, k: c_int, r: usfixn64) {
    binary("addition_big_elements_v0", Sum, x, y, k, r)
}

/// x -= y modulo r^k + 1.
#[unsafe(no_mangle)]
pub extern "C" fn subtraction_big_elements(x: Out<usfixn64>, y: Out<usfixn64>, k: c_int, r: usfixn64) {
    binary("subtraction_big_elements", Difference, x, y, k, r)
}

/// x -= y modulo r^k + 1.
#[unsafe(no_mangle)]
pub extern "C" fn subtraction_big_elements_v0(x: Out<usfixn64>, y: Out<usfixn64>, k: c_int, r: usfixn64) {
    binary("subtraction_big_elements_v0", Difference, x, y, k, r)
}

/// x = -x modulo r^k + 1.
#[unsafe(no_mangle)]
pub extern "C" fn subtraction_from_zero_big_elements(x: Out<usfixn64>, k: c_int, r: usfixn64) {
    shift("subtraction_from_zero_big_elements", x, k.into(), k, r)
}

/// (x, y) = (x + y, x - y) modulo r^k + 1.
#[unsafe(no_mangle)]
pub extern "C" fn addition_subtraction_big_elements(
    x: Out<usfixn64>,
    y: Out<usfixn64>,
    k: c_int,
    r: usfixn64,
) {
    butterfly("addition_subtraction_big_elements", x, y, k, r)
}

/// (x, y) = (x + y, x - y) modulo r^k + 1.
#[unsafe(no_mangle)]
pub extern "C" fn DFT2_big_elements_v0(x: Out<usfixn64>, y: Out<usfixn64>, k: c_int, r: usfixn64) {
    butterfly("DFT2_big_elements_v0", x, y, k, r)
}

/// x *= r^s, or r^-s if compute_inverse is 1.
#[unsafe(no_mangle)]
pub extern "C" fn mult_pow_R(x: Out<usfixn64>, s: c_int, k: c_int, r: usfixn64, compute_inverse: c_int) {
    shift("mult_pow_R", x, direction(compute_inverse) * i64::from(s), k, r)
}

/// x *= r^s, or r^-s if compute_inverse is 1.
#[unsafe(no_mangle)]
pub extern "C" fn mult_pow_R_v0(x: Out<usfixn64>, s: c_int, k: c_int, r: usfixn64, compute_inverse: c_int) {
    shift("mult_pow_R_v0", x, direction(compute_inverse) * i64::from(s), k, r)
}

/// x *= y, with the radix of *lhc.
#[unsafe(no_mangle)]
pub extern "C" fn GFPFMultiplication(
    x: Out<usfixn64>,
    y: In<usfixn64>,
    k: c_int,
    crt: In<crt_u192_data>,
    lhc: In<lhc_u192_data>,
) {
    let _ = crt;
    let path = move |mem: &mut Memory| FastestProduct.path(mem, x, y, k, mem.get(lhc)?.radix);
    straight("GFPFMultiplication", path, move |mem| FastestProduct.general(mem, x, y, k, radix(mem, lhc)?))
}

/// x[i] *= y[i] for n elements, and prints the time taken.
#[unsafe(no_mangle)]
pub extern "C" fn test_fft_based_arbitrary_mult(
    x: Out<usfixn64>,
    y: Out<usfixn64>,
    n: c_int,
    prime: srgfn_prime,
) {
    call("test_fft_based_arbitrary_mult", |mem| {
        timed("products of elements", true, || pointwise(mem, prime.ring()?, x, y, n))
    })
}

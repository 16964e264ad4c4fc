//! Arithmetic on one element of k digits.

use crate::algorithms::aligned_root;
use crate::error::ensure;
use crate::pointers::Out;
use crate::statusless::elements::{self, Operation};
use crate::statusless::types::sfixn;
use crate::statusless::{arguments, call, lenient, quick};
use std::ffi::c_int;

#[inline(always)]
fn binary(name: &str, operation: Operation, x: Out<sfixn>, y: Out<sfixn>, k: c_int, r: sfixn) -> Out<sfixn> {
    elements::binary(name, operation, x.cast(), y.cast(), k, r as u64);
    x
}

/// x += y modulo r^k + 1, on k digits, returning x. It needs no set-up, and the modulus need not be prime.
#[unsafe(no_mangle)]
pub extern "C" fn addition(x: Out<sfixn>, y: Out<sfixn>, k: c_int, r: sfixn) -> Out<sfixn> {
    binary("addition", Operation::Sum, x, y, k, r)
}

/// x += y modulo r^k + 1, on k digits, returning x. It needs no set-up, and the modulus need not be prime.
#[unsafe(no_mangle)]
pub extern "C" fn BigPrimeFieldAddition(x: Out<sfixn>, y: Out<sfixn>, k: c_int, r: sfixn) -> Out<sfixn> {
    binary("BigPrimeFieldAddition", Operation::Sum, x, y, k, r)
}

/// x -= y modulo r^k + 1, on k digits, returning x. It needs no set-up, and the modulus need not be prime.
#[unsafe(no_mangle)]
pub extern "C" fn BigPrimeFieldSubtraction(x: Out<sfixn>, y: Out<sfixn>, k: c_int, r: sfixn) -> Out<sfixn> {
    binary("BigPrimeFieldSubtraction", Operation::Difference, x, y, k, r)
}

/// x *= y modulo r^k + 1, returning x: by negacyclic transforms modulo two or three word primes, the Chinese
/// remainder theorem and the (l, h, c) split.
#[unsafe(no_mangle)]
pub extern "C" fn FFTBasedMultiplication(x: Out<sfixn>, y: Out<sfixn>, k: c_int, r: sfixn) -> Out<sfixn> {
    binary("FFTBasedMultiplication", Operation::FftProduct, x, y, k, r)
}

/// x *= y modulo r^k + 1, returning x: digit by digit.
#[unsafe(no_mangle)]
pub extern "C" fn PolynomialMultiplication(x: Out<sfixn>, y: Out<sfixn>, k: c_int, r: sfixn) -> Out<sfixn> {
    binary("PolynomialMultiplication", Operation::SchoolbookProduct, x, y, k, r)
}

/// x *= y modulo r^k + 1, returning x: through GMP.
#[unsafe(no_mangle)]
pub extern "C" fn IntegerMultiplication(x: Out<sfixn>, y: Out<sfixn>, k: c_int, r: sfixn) -> Out<sfixn> {
    binary("IntegerMultiplication", Operation::IntegerProduct, x, y, k, r)
}

/// x *= y modulo r^k + 1, returning x: in the fastest way.
#[unsafe(no_mangle)]
pub extern "C" fn BigPrimeFieldMultiplication(
    x: Out<sfixn>,
    y: Out<sfixn>,
    k: c_int,
    r: sfixn,
) -> Out<sfixn> {
    binary("BigPrimeFieldMultiplication", Operation::FastestProduct, x, y, k, r)
}

/// x * r^s, for s of either sign; x is unchanged. The result is x itself when 2k divides s, and
/// otherwise a buffer from calloc that the caller frees.
#[unsafe(no_mangle)]
pub extern "C" fn MulPowR(x: Out<sfixn>, s: c_int, k: c_int, r: sfixn) -> Out<sfixn> {
    quick("MulPowR", |mem| {
        let ring = arguments::ring(k, r as u64)?;
        let input = mem.vector("x", x.cast::<u64>(), 1, ring.k)?;
        if i64::from(s) % (2 * i64::from(k)) == 0 {
            return Ok(x);
        }
        let shifted = Out::allocated(ring.k, |out| {
            out.copy_from_slice(input);
            ring.reduce(out);
            ring.shift(out, s.into());
        });
        shifted.map(Out::cast)
    })
}

/// Replaces g, a primitive root of unity whose order N is a power of two, by its least power omega with
/// omega^(N/2k) = r, and returns it. If N is below 2k, omega is r^(2k/N).
#[unsafe(no_mangle)]
pub extern "C" fn BigPrimeFieldPrimitiveRootOfUnity(
    N: sfixn,
    r: sfixn,
    k: c_int,
    g: Out<sfixn>,
) -> Out<sfixn> {
    call("BigPrimeFieldPrimitiveRootOfUnity", |mem| {
        ensure!(N > 0, Length, "N = {N} is not positive");
        let ring = arguments::ring(k, r as u64)?;
        let g = mem.vector_mut("g", g.cast(), 1, ring.k)?;
        lenient::update(&ring, g, |g| aligned_root::align(ring, N as u64, g))
    });
    g
}

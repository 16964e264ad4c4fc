//! The word-sized steps of the FFT-based product, and the paper's small prime field.

use crate::algorithms::crt::{Pair, odd_inverse, odd_modulus};
use crate::algorithms::lhc;
use crate::algorithms::negacyclic::{self, Negacyclic};
use crate::error::{Result, ensure};
use crate::field::fermat::ring::FermatRing;
use crate::field::word::divisor::Divisor;
use crate::field::word::montgomery::Montgomery;
use crate::pointers::{Memory, Out};
use crate::runtime::memory;
use crate::statusless::arguments::positive;
use crate::statusless::quick;
use crate::statusless::types::{sfixn, usfixn64};
use crate::statusless::{cache, call, lenient};
use std::ffi::c_int;

fn split(mem: &mut Memory, value: u128, r: u64, [l, h, c]: [Out<usfixn64>; 3]) -> Result<()> {
    let parts = lhc::split([value as u64, (value >> 64) as u64, 0], &Divisor::new(FermatRing::new(r, 1)?.r))?;
    mem.write([("l", l), ("h", h), ("c", c)], parts)
}

/// Writes x*y = l + h*r + c*r^2, with l and h below r.
#[unsafe(no_mangle)]
pub extern "C" fn Rewrite(
    x: usfixn64,
    y: usfixn64,
    r: usfixn64,
    l: Out<usfixn64>,
    h: Out<usfixn64>,
    c: Out<usfixn64>,
) {
    quick("Rewrite", |mem| split(mem, u128::from(x) * u128::from(y), r, [l, h, c]));
}

/// Writes s1*2^64 + s0 = l + h*r + c*r^2, with l and h below r.
#[unsafe(no_mangle)]
pub extern "C" fn LHC(
    s1: usfixn64,
    s0: usfixn64,
    r: usfixn64,
    l: Out<usfixn64>,
    h: Out<usfixn64>,
    c: Out<usfixn64>,
) {
    quick("LHC", |mem| split(mem, u128::from(s1) << 64 | u128::from(s0), r, [l, h, c]));
}

/// The residue of a signed word. A modulus above 2^63 leaves no room for a sign.
fn residue(a: sfixn, modulus: u64) -> u64 {
    if (a as u64) < modulus {
        return a as u64;
    }
    i64::try_from(modulus).map_or(a as u64, |modulus| a.rem_euclid(modulus) as u64)
}

/// Writes the integer of least size that is a1 modulo p1 and a2 modulo p2, as s1*2^64 + s0 in two's
/// complement. p1 and p2 are odd, and p1*m1 + p2*m2 is 1, if only modulo p1*p2.
#[unsafe(no_mangle)]
pub extern "C" fn CRT(
    p1: usfixn64,
    p2: usfixn64,
    m1: sfixn,
    m2: sfixn,
    a1: usfixn64,
    a2: usfixn64,
    s0: Out<usfixn64>,
    s1: Out<usfixn64>,
) {
    quick("CRT", |mem| {
        let (p1, p2) = (odd_modulus("p1", p1)?.p, odd_modulus("p2", p2)?.p);
        let signed = |m: sfixn, p: u64| i128::from(m).rem_euclid(p.into()) as u64;
        let pair = Pair::new(p1, p2, signed(m1, p2), signed(m2, p1))
            .or_else(|_| Pair::new(p1, p2, residue(m1, p2), residue(m2, p1)))?;
        let value = pair.balanced([a1, a2]);
        mem.write([("s0", s0), ("s1", s1)], [value as u64, (value >> 64) as u64])
    });
}

/// x *= y modulo X^k + 1 and the odd prime q, returning x. The coefficients are any unsigned words.
#[unsafe(no_mangle)]
pub extern "C" fn NegacyclicConvolution(x: Out<sfixn>, y: Out<sfixn>, q: sfixn, k: c_int) -> Out<sfixn> {
    call("NegacyclicConvolution", |mem| {
        let q = q as u64;
        let k = positive("k", k)?;
        let field = cache::prime_field(&[q])?;
        let convolve = |x: &mut [u64], y: &[u64]| {
            if let Ok(theta) = field.root_of_unity(2 * k) {
                Negacyclic::new(q, k, theta[0])?.convolve(x, &mut memory::copied(y)?);
                return Ok(());
            }
            let mut product = memory::zeroed(2 * k - 1)?;
            cache::detached(&field).poly_mul(&mut product, x, y)?;
            negacyclic::fold(&Montgomery::new(q), &mut product, k);
            x.copy_from_slice(&product[..k]);
            Ok(())
        };
        lenient::binary(mem, &field, x.cast(), y.cast(), k, convolve)
    });
    x
}

#[inline(always)]
fn montgomery_product(a: u64, b: u64, q: u64, negated_inverse: u64) -> Result<u64> {
    ensure!(
        q.wrapping_mul(negated_inverse) == u64::MAX,
        InvalidArgument,
        "{negated_inverse} is not -1/{q} modulo 2^64"
    );
    // A product does not read r_squared.
    let prime = Montgomery { p: q, inverse: negated_inverse.wrapping_neg(), r_squared: 0 };
    Ok(prime.mul(a, if b < q { b } else { b % q }))
}

/// a*b/2^64 modulo the odd q, where q_prime is -1/q modulo 2^64.
#[unsafe(no_mangle)]
pub extern "C" fn MontgomeryMultiplication(
    a: usfixn64,
    b: usfixn64,
    q: usfixn64,
    q_prime: usfixn64,
) -> usfixn64 {
    quick("MontgomeryMultiplication", |_| montgomery_product(a, b, q, q_prime))
}

/// a*b/2^64 modulo the odd MY_PRIME, where INV_PRIME is -1/MY_PRIME modulo 2^64.
#[unsafe(no_mangle)]
pub extern "C" fn MontMulModSpe_OPT3_AS_GENE_INLINE(
    a: sfixn,
    b: sfixn,
    MY_PRIME: sfixn,
    INV_PRIME: sfixn,
) -> sfixn {
    let product = |_: &mut Memory| montgomery_product(a as u64, b as u64, MY_PRIME as u64, INV_PRIME as u64);
    quick("MontMulModSpe_OPT3_AS_GENE_INLINE", product) as sfixn
}

/// The paper's getPp(p, R): -1/p modulo 2^64, for an odd p. R stands for 2^64 modulo p, and is not read.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_paper_getPp(p: sfixn, R: sfixn) -> sfixn {
    let _ = R;
    quick("getPp", |_| Ok(odd_inverse("p", p as u64)?.wrapping_neg() as sfixn))
}

/// a*R modulo p: the Montgomery form of a, which may be negative if p is below 2^63. The argument R stands for
/// 2^64 modulo p, and is not read.
#[unsafe(no_mangle)]
pub extern "C" fn covert_in(a: sfixn, p: sfixn, R: sfixn) -> sfixn {
    let _ = R;
    quick("covert_in", |_| {
        odd_inverse("p", p as u64)?;
        Ok(((u128::from(residue(a, p as u64)) << 64) % u128::from(p as u64)) as sfixn)
    })
}

/// a/R modulo p: the residue whose Montgomery form is a. The argument R stands for 2^64 modulo p, and is not
/// read.
#[unsafe(no_mangle)]
pub extern "C" fn covert_out(a: sfixn, p: sfixn, R: sfixn) -> sfixn {
    let _ = R;
    quick("covert_out", |_| {
        let (p, inverse) = (p as u64, odd_inverse("p", p as u64)?);
        Ok(montgomery_product(residue(a, p), 1, p, inverse.wrapping_neg())? as sfixn)
    })
}

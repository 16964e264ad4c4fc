//! Kronecker substitution: the coefficients become spaced digits of two integers.

use crate::error::Result;
use crate::field::Field;
use crate::gmp;
use crate::runtime::memory;

pub fn multiply(field: &Field, out: &mut [u64], long: &[u64], short: &[u64]) -> Result<()> {
    let (arithmetic, words, p) = (field.arithmetic(), field.words(), field.modulus());
    // A coefficient of the integer product is below (terms of the short factor) * p^2.
    let slot = (2 * gmp::bit_length(p) + (short.len() / words).ilog2() as usize + 1).div_ceil(64);
    let mut limbs = vec![0; words];
    let mut pack = |coefficients: &[u64]| -> Result<Vec<u64>> {
        let mut packed = memory::zeroed(coefficients.len() / words * slot)?;
        for (slot, x) in packed.chunks_exact_mut(slot).zip(coefficients.chunks_exact(words)) {
            arithmetic.decode(&mut limbs, x);
            slot[..p.len()].copy_from_slice(&limbs[..p.len()]);
        }
        Ok(packed)
    };
    let (a, b) = (pack(long)?, pack(short)?);
    let (mut product, mut quotient) = (memory::zeroed(a.len() + b.len())?, vec![0; slot]);
    // GMP aborts when it cannot allocate, so first see that there is room for its temporaries.
    drop(memory::reserved::<u64>(4 * product.len())?);
    gmp::mul(&mut product, &a, &b);
    for (x, sum) in out.chunks_exact_mut(words).zip(product.chunks_exact(slot)) {
        limbs.fill(0);
        gmp::div_rem(&mut quotient, &mut limbs[..p.len()], sum, p);
        arithmetic.encode(x, &mut limbs);
    }
    Ok(())
}

//! The resultant over the integers, from its residues modulo enough primes to exceed Hadamard's bound.

use super::content::reserve;
use super::crt::ResiduePlanes;
use super::images::{Pair, Wanted};
use super::moduli::{PRIME_BITS, PrimeSupply};
use super::{Integer, trimmed};
use crate::error::Result;
use crate::gmp::{self, Int, room};
use crate::progress::Stage;
use crate::simd::Backend;

/// No less than the logarithm of the Euclidean norm of a polynomial that is not zero.
fn log_norm(a: &[Integer]) -> f64 {
    let bits = a.iter().map(|z| gmp::bit_length(z.limbs)).max().expect("a coefficient");
    let scaled = |z: &Integer| {
        // The top two limbs, rounded up, in units of 2^bits.
        let low = z.limbs.len().saturating_sub(2);
        let top = z.limbs[low..].iter().rev().fold(0.0, |sum, &limb| sum * 2f64.powi(64) + limb as f64);
        (top + f64::from(low > 0)) * ((64 * low) as f64 - bits as f64).exp2()
    };
    // The margin covers the roundings of up to 2^38 terms, and the terms that underflow.
    bits as f64 + a.iter().map(|z| scaled(z).powi(2)).sum::<f64>().log2() / 2.0 + 1e-4
}

/// Sylvester's determinant at the true degrees: 0 if either polynomial is zero, and 1 for two other constants.
pub fn resultant(backend: Backend, a: &[Integer], b: &[Integer]) -> Result<Int> {
    let (a, b) = (trimmed(a), trimmed(b));
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let Some(constant) = short.first() else { return room::for_products(1).map(|()| Int::new()) };
    if short.len() == 1 {
        let bits = if constant.limbs == [1] { 0.0 } else { log_norm(short) * (long.len() - 1) as f64 };
        super::check_integer_bits(bits)?;
        room::for_products(bits as usize / 256 + constant.limbs.len())?;
        return Ok(constant.to_int().power(long.len() - 1));
    }
    // The product of the primes must exceed twice the bound.
    let mut missing = log_norm(a) * (b.len() - 1) as f64 + log_norm(b) * (a.len() - 1) as f64 + 1.01;
    PrimeSupply::check_bits(missing)?;
    let pair = Pair { backend, polynomials: [long, short], wanted: Wanted::Resultant };
    let mut supply = PrimeSupply::new();
    let mut primes = Vec::new();
    let mut residues = Vec::new();
    let stage = Stage::begin(c"resultant", (missing / PRIME_BITS) as usize + 1);
    while missing > 0.0 {
        let fresh = supply.take((missing / 50.0) as usize + 1)?;
        reserve(&mut primes, fresh.len())?;
        reserve(&mut residues, fresh.len())?;
        for (&p, image) in
            fresh.iter().zip(pair.images(&fresh, &stage)?).filter(|(_, image)| !image.is_empty())
        {
            missing -= (p as f64).log2() - 1e-7;
            primes.push(p);
            residues.push(image);
        }
    }
    let resultant = ResiduePlanes::gathered(&residues)?.combine(backend, &primes)?;
    room::for_products(resultant.at(0).limbs.len() / 16)?;
    let mut resultant = resultant.at(0).to_int();
    if a.len() < b.len() && a.len() % 2 == 0 && b.len() % 2 == 0 {
        resultant.negate();
    }
    Ok(resultant)
}

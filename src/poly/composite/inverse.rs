//! The inverse of a residue modulo a polynomial, over the integers modulo any number.
//!
//! A residue is a unit just if it is one modulo each prime of that number. If 1 - a u and 1 - a v vanish modulo two numbers,
//! then their product, which is 1 - a (u + v (1 - a u)), vanishes modulo the product of those numbers. That step joins the
//! inverses in smaller rings, and with v = u it is Newton's, which lifts them to the powers of the primes.

use super::{converted, coprime_part, modulus, smaller_ring, unless_refused, zero_divisor};
use crate::error::{Result, ensure};
use crate::gmp::Int;
use crate::poly::owned::{self, Poly, push};
use crate::poly::{QuotientRing, Ring};
use crate::progress::Stage;

/// The residue whose product with a is 1. It is refused only if there is none.
pub fn inverse(ring: &Ring, modulo: &QuotientRing, a: &[u64]) -> Result<Poly> {
    let a = modulo.rem(ring, a)?;
    let mut moduli = Vec::new();
    if let Some(inverse) = invert_or_split(ring, modulo.modulus(), &a, &mut moduli)? {
        return Ok(inverse);
    }
    let stage = Stage::begin(c"inverse", 0);
    let one = owned::monomial(ring, 0, 1)?;
    let mut inverse = ring.zeros(modulo.degree())?;
    let mut error = owned::monomial(ring, 0, 1)?;
    while !moduli.is_empty() || !error.is_empty() {
        stage.advance(1)?;
        let correction = match moduli.pop() {
            Some(divisor) => {
                let part = smaller_ring(ring, &divisor)?;
                let reduced = |x| converted([ring, &part], x, |z| z);
                match invert_or_split(&part, &reduced(modulo.modulus())?, &reduced(&a)?, &mut moduli)? {
                    Some(partial) => modulo.mul(ring, &converted([&part, ring], &partial, |z| z)?, &error)?,
                    None => continue,
                }
            }
            None => modulo.mul(ring, &inverse, &error)?,
        };
        ring.add(&mut inverse, &correction);
        error = owned::difference(ring, &one, &modulo.mul(ring, &a, &inverse)?)?;
    }
    Ok(inverse)
}

/// The inverse of a residue modulo the monic m by Euclid's algorithm. If that is refused, `moduli` receives proper divisors
/// of the ring's modulus that together have all its primes.
fn invert_or_split(ring: &Ring, m: &[u64], a: &[u64], moduli: &mut Vec<Int>) -> Result<Option<Poly>> {
    let len = ring.len(m);
    let (mut gcd, mut inverse, mut other) = (ring.zeros(len)?, ring.zeros(len)?, ring.zeros(len)?);
    if let Some(len) = unless_refused(ring.extended_gcd([&mut gcd, &mut inverse, &mut other], a, m))? {
        ensure!(len == 1, NotInvertible, "a has no inverse modulo m");
        inverse.truncate(a.len());
        return Ok(Some(inverse));
    }
    let (z, modulus) = (zero_divisor(ring, m, a)?, modulus(ring)?);
    for divisor in [coprime_part(&modulus, &z), modulus.gcd(&z)] {
        if divisor.limbs() != [1] {
            push(moduli, divisor)?;
        }
    }
    Ok(None)
}

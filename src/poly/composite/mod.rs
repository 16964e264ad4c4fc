//! Answers that exist modulo a composite although Euclid's algorithm meets a divisor of zero.
//!
//! Such a divisor shows a factor of the modulus, and the work goes on in smaller rings. All of this uses GMP's integers,
//! and so stays on the calling thread.

mod inverse;
mod resultant;

pub use inverse::inverse;
pub use resultant::resultant;

use super::Ring;
use super::owned::{self, Poly};
use super::remainders::Euclid;
use crate::error::{ErrorKind, Result};
use crate::gmp::{Int, room};
use crate::runtime::memory;

/// The value of a call, or None if it met a divisor of zero.
fn unless_refused<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::NotInvertible => Ok(None),
        other => other.map(Some),
    }
}

/// The residue of an element, once there is room for a few operations on such numbers.
fn integer(ring: &Ring, x: &[u64]) -> Result<Int> {
    room::for_inverse(ring.words()).map(|()| ring.arithmetic().to_int(x))
}

fn modulus(ring: &Ring) -> Result<Int> {
    room::for_inverse(ring.words()).map(|()| ring.arithmetic().prime())
}

/// The ring modulo a divisor of this ring's modulus.
fn smaller_ring(ring: &Ring, divisor: &Int) -> Result<Box<Ring>> {
    Ring::modulo(divisor.limbs(), ring.engine.backend).map(Box::new)
}

/// The coefficients of another ring whose integers are `map` of those of a.
fn converted([from, to]: [&Ring; 2], a: &[u64], map: impl Fn(Int) -> Int) -> Result<Poly> {
    let mut out = memory::reserved(from.len(a) * to.words())?;
    room::for_products(from.words().max(to.words()))?;
    for x in a.chunks_exact(from.words()) {
        out.extend(to.arithmetic().element(&map(from.arithmetic().to_int(x))));
    }
    Ok(out)
}

/// The largest divisor of the modulus that is prime to z. It is 1 if z is nilpotent, and the modulus if z is a unit.
fn coprime_part(modulus: &Int, z: &Int) -> Int {
    let (mut rest, mut common) = (modulus.copy(), modulus.gcd(z));
    while common.limbs() != [1] {
        rest = rest.quotient(&common);
        common = rest.gcd(&common.times(&common));
    }
    rest
}

/// The first leading coefficient that is no unit in Euclid's algorithm on a and a shorter b, which has been refused.
///
/// Half-gcds leap towards it, with half the budget after each that goes too far.
fn zero_divisor(ring: &Ring, a: &[u64], b: &[u64]) -> Result<Int> {
    let mut pair = [memory::copied(a)?, memory::copied(ring.trimmed(b))?];
    let mut budget = usize::MAX;
    loop {
        let [a, b] = pair.each_ref().map(Vec::as_slice);
        if ring.arithmetic().inverse(ring.leading(b))?.is_none() {
            return integer(ring, ring.leading(b));
        }
        budget = budget.min(owned::degree(ring, a) / 2);
        if budget <= ring.len(a) - ring.len(b) {
            pair = [memory::copied(b)?, owned::remainder(ring, a, b)?];
            continue;
        }
        let leap = Euclid::run(ring, None, |euclid| {
            let matrix = euclid.half_gcd([a, b], budget)?;
            euclid.invert_last(&mut ring.zeros(1)?, &owned::monomial(ring, 0, 1)?)?;
            euclid.apply(&matrix, [a, b])
        });
        match unless_refused(leap)? {
            Some(next) => pair = next,
            None => budget /= 2,
        }
    }
}

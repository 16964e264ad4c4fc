//! The map from a to a^(p^k) modulo a polynomial. It is also the composition of a with X^(p^k).

use crate::error::Result;
use crate::gmp;
use crate::poly::cost;
use crate::poly::owned::Poly;
use crate::poly::quotient_ring::Composer;
use crate::poly::{QuotientRing, Ring};
use crate::progress;

pub enum Frobenius {
    /// So many p-th powers, which are the cheaper for a small p.
    Powers(usize),
    Composition(Box<Composer>),
}

impl Frobenius {
    /// For about so many uses, where the residue `image` is X^(p^k). No table has over `room` residues.
    pub fn new(
        ring: &Ring,
        modulo: &QuotientRing,
        (image, k): (&[u64], usize),
        uses: usize,
        room: usize,
    ) -> Result<Self> {
        let p = ring.arithmetic().modulus();
        let by_powers = (uses * k) as f64 * cost::power_products(gmp::bit_length(p)) * modulo.time() as f64;
        let n = modulo.degree();
        if uses == 0 || by_powers < Composer::cost(ring, modulo, n, uses, room) {
            return Ok(Self::Powers(k));
        }
        Composer::new(ring, modulo, image, n, uses, room)
            .map(|composer| Self::Composition(Box::new(composer)))
    }

    pub fn apply(&self, ring: &Ring, modulo: &QuotientRing, a: &[u64]) -> Result<Poly> {
        let power =
            |a: &[u64]| progress::pulse().and_then(|()| modulo.power(ring, a, ring.arithmetic().modulus()));
        match self {
            Self::Powers(k) => (1..*k).try_fold(power(a)?, |a, _| power(&a)),
            Self::Composition(composer) => composer.apply(ring, modulo, a),
        }
    }
}

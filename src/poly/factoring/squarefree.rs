//! Yun's squarefree decomposition, in any characteristic p.
//!
//! Yun's loop sorts the factors by their multiplicities modulo p. What it leaves is a p-th power g(X)^p = g(X^p), and g
//! goes round again. So a factor is in one part for each digit of its multiplicity in base p that is not zero.

use super::Multiset;
use crate::error::Result;
use crate::poly::Ring;
use crate::poly::owned::{self, Poly, degree, derivative, push, quotient};
use crate::progress::Stage;
use crate::runtime::memory;

/// Monic squarefree polynomials that are not constant, with the exponents that make the monic f their product.
pub fn parts(ring: &Ring, mut f: Poly) -> Result<Multiset> {
    let stage = Stage::begin(c"squarefree parts", degree(ring, &f));
    let mut parts = Vec::new();
    let mut scale = 1;
    while degree(ring, &f) > 0 {
        let first = parts.len();
        let mut unexplained = degree(ring, &f);
        let slope = derivative(ring, &f)?;
        let mut repeated = owned::take_common(ring, &mut f, &slope)?;
        // With f the product of the g of multiplicity e, `weighted` is f times the sum of (e - done) g'/g.
        let mut weighted = quotient(ring, &slope, &repeated)?;
        let mut done = 0;
        while degree(ring, &f) > 0 {
            done += 1;
            weighted = owned::difference(ring, &weighted, &derivative(ring, &f)?)?;
            let part = owned::take_common(ring, &mut f, &weighted)?;
            let degrees = done * degree(ring, &part);
            if degrees > 0 {
                weighted = quotient(ring, &weighted, &part)?;
                unexplained -= degrees;
                push(&mut parts, (part, done * scale))?;
            }
            stage.advance(degrees * scale)?;
        }
        if unexplained > 0 {
            for (part, exponent) in &parts[first..] {
                repeated = quotient(ring, &repeated, &power(ring, part, exponent / scale - 1)?)?;
            }
            // A p-th power is not constant, so p is within its length.
            let p = ring.arithmetic().modulus()[0] as usize;
            f = memory::reserved((unexplained / p + 1) * ring.words())?;
            f.extend(repeated.chunks_exact(ring.words()).step_by(p).flatten());
            scale *= p;
        }
    }
    Ok(parts)
}

fn power(ring: &Ring, a: &[u64], exponent: usize) -> Result<Poly> {
    if exponent == 0 {
        return owned::monomial(ring, 0, 1);
    }
    let root = power(ring, a, exponent / 2)?;
    let square = owned::product(ring, &root, &root)?;
    if exponent % 2 == 1 { owned::product(ring, &square, a) } else { Ok(square) }
}

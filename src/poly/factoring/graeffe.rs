//! Grenet, van der Hoeven and Lecerf's tangent Graeffe method: roots without gcds, where p - 1 = s 2^k for a small s.
//!
//! Graeffe's step squares every root, so after k steps the roots lie in the group of order s, where evaluation finds them.
//! The steps are taken on f + e f' with e^2 = 0, and give A + e 2^k B. If x^(2^k) is a simple root y of A, then x is
//! y A'(y)/B(y). With s at least four times the degree, most roots are simple after a random shift.

use crate::dots::{Dots, with_dots};
use crate::error::Result;
use crate::field::word::roots::primitive_root;
use crate::poly::Ring;
use crate::poly::owned::{self, Poly, degree, push};
use crate::progress;
use crate::runtime::memory;

/// Below this degree, gcds are the faster.
const MIN_DEGREE: usize = 64;
/// The most points of evaluation for each root.
const MAX_POINTS: usize = 32;

/// The s for a polynomial of degree n, if the method suits. It serves word primes above 4n.
pub fn order(ring: &Ring, n: usize) -> Option<usize> {
    let even = (ring.words() == 1 && n >= MIN_DEGREE).then(|| ring.arithmetic().modulus()[0] as usize - 1)?;
    let mut orders = (0..=even.trailing_zeros()).rev().map(|k| even >> k);
    orders.find(|&s| s >= 4 * n).filter(|&s| s <= MAX_POINTS * n)
}

/// Most of the roots of f, which is a product of distinct linear factors, given the s of [`order`] and a random element.
pub fn some_roots(ring: &Ring, f: &[u64], s: usize, shift: &[u64]) -> Result<Vec<u64>> {
    let p = ring.arithmetic().modulus()[0];
    let mut a = memory::zeroed(f.len())?;
    ring.taylor_shift(&mut a, f, shift)?;
    let mut b = memory::zeroed(f.len())?;
    ring.derivative(&mut b[..degree(ring, f)], &a)?;
    for _ in 0..((p - 1) / s as u64).ilog2() {
        (a, b) = (even_part(ring, &a, &a)?, even_part(ring, &a, &b)?);
        progress::pulse()?;
    }
    let mut slope = memory::zeroed(f.len())?;
    ring.derivative(&mut slope[1..], &a)?;
    let chirp = Chirp::new(ring, primitive_root(p, s as u64).expect("s divides p - 1"), s, f.len())?;
    let [a, slope, b] = [chirp.values(ring, a)?, chirp.values(ring, slope)?, chirp.values(ring, b)?];
    let (mut roots, mut denominators) = (Vec::new(), Vec::new());
    for j in (0..s).filter(|&j| a[j] == 0 && slope[j] != 0) {
        push(&mut roots, slope[j])?;
        push(&mut denominators, b[j])?;
    }
    assert!(ring.invert_all(&mut denominators)?, "B is not zero at a simple root of A");
    ring.mul_each(&mut roots, &denominators)?;
    roots.chunks_mut(1).for_each(|root| ring.arithmetic().add(root, shift));
    Ok(roots)
}

/// The c for which c(X^2) is the even part of a(-X) b(X). All three have one length.
fn even_part(ring: &Ring, a: &[u64], b: &[u64]) -> Result<Poly> {
    let half = |x: &[u64], parity: usize| -> Result<Poly> {
        let mut half = memory::reserved(x.len().div_ceil(2))?;
        half.extend(x[parity..].iter().step_by(2));
        Ok(half)
    };
    let mut c = ring.product(0, a.len(), &half(a, 0)?, &half(b, 0)?)?;
    ring.sub(&mut c[1..], &ring.product(0, a.len() - 1, &half(a, 1)?, &half(b, 1)?)?);
    Ok(c)
}

/// Bluestein's evaluation at the powers of g, from ij = T(i + j) - T(i) - T(j) with T(i) = i(i - 1)/2.
struct Chirp {
    /// The g^T(i) for every sum of a degree and a point's exponent, and the g^-T(i) for every degree.
    powers: Vec<u64>,
    weights: Vec<u64>,
}

impl Chirp {
    /// For so many points, and polynomials of `len` coefficients.
    fn new(ring: &Ring, g: u64, points: usize, len: usize) -> Result<Self> {
        let triangular = |g: &[u64], count| -> Result<Vec<u64>> {
            let mut powers = ring.engine.geometric(&[1], g, count)?;
            let mut product = [1];
            with_dots!(&ring.dots, dots => for power in &mut powers {
                let factor = std::mem::replace(power, product[0]);
                dots.mul(&mut product, &[factor]);
            })?;
            Ok(powers)
        };
        let inverse = owned::element_power(ring, &[g], &[points as u64 - 1])?;
        Ok(Self { powers: triangular(&[g], points + len - 1)?, weights: triangular(&inverse, len)? })
    }

    /// The values of a, each times a unit that depends only on its point.
    fn values(&self, ring: &Ring, mut a: Poly) -> Result<Vec<u64>> {
        ring.mul_each(&mut a, &self.weights)?;
        a.reverse();
        ring.product(a.len() - 1, self.powers.len() + 1 - a.len(), &a, &self.powers)
    }
}

//! The gcd over the integers: a candidate comes from monic gcds modulo primes, and two exact divisions prove it.
//!
//! Modulo a prime that divides neither leading coefficient, the gcd has at least the true degree. So a common divisor
//! with the degree of one such image is the gcd, and only the images of least degree are kept. Primes are added until a
//! candidate divides both, so the cost follows the size of the answer.

use super::content::{content, mapped, reserve, with_quotient};
use super::crt::{self, ResiduePlanes};
use super::division::quotient;
use super::images::{Pair, Wanted};
use super::moduli::{PRIME_BITS, PrimeSupply};
use super::{Integer, Integers, Survey, trimmed};
use crate::dots::{Dots, Product, Update, WordRing};
use crate::error::Result;
use crate::gmp::{Int, room};
use crate::progress::Stage;
use crate::simd::Backend;

/// A candidate is tried if its coefficients have so many bits fewer than the product of the primes.
const MARGIN_BITS: usize = 6;
/// The gcd of the leading coefficients is a multiple of the gcd's own. While it has over this many times the bits of
/// the primes so far, it may be far too large, and so the images are read as fractions instead.
const MAX_EXCESS: usize = 8;

/// The gcd with a positive leading coefficient and without leading zeros, its content included.
pub fn gcd(backend: Backend, a: &[Integer], b: &[Integer]) -> Result<Integers> {
    let (a, b) = (trimmed(a), trimmed(b));
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let contents = [content(a)?, content(b)?];
    room::for_inverse(contents[0].limbs().len().max(contents[1].limbs().len()))?;
    let common = contents[0].gcd(&contents[1]);
    match b.len() {
        0 => multiple(a, &Int::from_word(1)),
        1 => multiple(&[Integer { negative: false, limbs: &[1] }], &common),
        _ => with_quotient(a, &contents[0], |a| {
            with_quotient(b, &contents[1], |b| of_primitive(backend, a, b, |gcd| multiple(gcd, &common)))
        }),
    }
}

/// a times a positive factor, and times -1 if its leading coefficient is negative.
fn multiple(a: &[Integer], factor: &Int) -> Result<Integers> {
    let is_negative = a.last().is_some_and(|leading| leading.negative);
    if factor.limbs() == [1] {
        let mut out = Integers::with_widths(a.iter().map(|z| z.limbs.len()))?;
        a.iter()
            .enumerate()
            .for_each(|(index, &z)| out.set(index, Integer { negative: z.negative != is_negative, ..z }));
        return Ok(out);
    }
    let scale = |z: &Int| {
        let mut product = z.times(factor);
        if is_negative {
            product.negate();
        }
        Some(product)
    };
    Ok(mapped(a, factor.limbs().len(), scale)?.expect("every product exists"))
}

/// Calls `finish` on the gcd of primitive polynomials, up to its sign. b is not constant, and no longer than a.
fn of_primitive<T>(
    backend: Backend,
    a: &[Integer],
    b: &[Integer],
    finish: impl Fn(&[Integer]) -> Result<T>,
) -> Result<T> {
    let pair = Pair { backend, polynomials: [a, b], wanted: Wanted::MonicGcd };
    let [x, y] = [a, b].map(|x| x[x.len() - 1]);
    room::for_inverse(x.limbs.len().max(y.limbs.len()))?;
    let leading = x.to_int().gcd(&y.to_int());
    let mut supply = PrimeSupply::new();
    let mut primes = Vec::new();
    let mut images = Vec::new();
    // An image that is longer than this is known to be unlucky.
    let mut most = b.len();
    let mut wanted = if leading.bits() + MARGIN_BITS < PRIME_BITS as usize { 1 } else { pair.pack_size() };
    let stage = Stage::begin(c"gcd", 0);
    loop {
        let fresh = supply.take(wanted)?;
        reserve(&mut primes, wanted)?;
        reserve(&mut images, wanted)?;
        for (&p, image) in
            fresh.iter().zip(pair.images(&fresh, &stage)?).filter(|(_, image)| !image.is_empty())
        {
            if image.len() < most {
                most = image.len();
                primes.clear();
                images.clear();
            }
            if image.len() == most {
                primes.push(p);
                images.push(image);
            }
        }
        if most == 1 {
            return finish(&[Integer { negative: false, limbs: &[1] }]);
        }
        let bits = primes.len() * PRIME_BITS as usize;
        if primes.is_empty() {
            wanted *= 2;
            continue;
        }
        if most == b.len() {
            if quotient(backend, a, b)?.is_some() {
                return finish(b);
            }
            most -= 1;
            primes.clear();
            images.clear();
            continue;
        }
        let is_excessive = leading.bits() > MAX_EXCESS * bits;
        let scale = match is_excessive {
            true => common_denominator(backend, &primes, &images)?,
            false => (leading.bits() + MARGIN_BITS <= bits).then(|| leading.copy()),
        };
        if let Some(candidate) = scale.map(|scale| scaled(backend, &primes, &images, &scale)).transpose()? {
            let candidate = candidate.views()?;
            if Survey::of(&candidate).bits + MARGIN_BITS <= bits {
                let proved = with_quotient(&candidate, &content(&candidate)?, |gcd| {
                    let is_divisor =
                        quotient(backend, b, gcd)?.is_some() && quotient(backend, a, gcd)?.is_some();
                    is_divisor.then(|| finish(gcd)).transpose()
                })?;
                if let Some(gcd) = proved {
                    return Ok(gcd);
                }
            }
        }
        let target =
            if is_excessive { 2 * bits } else { (bits + bits / 3).max(leading.bits() + 2 * MARGIN_BITS) };
        wanted = (target - bits).div_ceil(PRIME_BITS as usize).next_multiple_of(pair.pack_size());
    }
}

/// The integers of least size that are `scale` times the images.
fn scaled(backend: Backend, primes: &[u64], images: &[Vec<u64>], scale: &Int) -> Result<Integers> {
    let scales = ResiduePlanes::of(backend, &[Integer::of(scale)], primes)?;
    let mut planes = ResiduePlanes::zeros(primes.len(), images[0].len())?;
    for (index, (&p, image)) in primes.iter().zip(images).enumerate() {
        let products = [Product::of(image, scales.plane(index))];
        (&mut &WordRing::new(p, backend)).convolve(planes.plane_mut(index), Update::Set, 0, &products);
    }
    planes.combine(backend, primes)
}

/// The least common denominator of the monic gcd, if its coefficients seem to be fractions whose terms are below the
/// square root of the product of the primes.
fn common_denominator(backend: Backend, primes: &[u64], images: &[Vec<u64>]) -> Result<Option<Int>> {
    let residues = ResiduePlanes::gathered(images)?.combine(backend, primes)?;
    let modulus = crt::modulus(primes)?;
    room::for_inverse(modulus.limbs().len())?;
    let half = modulus.bits().saturating_sub(2 * MARGIN_BITS) / 2;
    let mut denominator = Int::from_word(1);
    for residue in residues.iter() {
        // Each remainder of Euclid's algorithm is its cofactor times the residue.
        let mut remainders = [modulus.copy(), residue.to_int().times(&denominator).modulo(&modulus)];
        let mut cofactors = [Int::new(), Int::from_word(1)];
        while remainders[1].bits() > half {
            let quotient = remainders[0].quotient(&remainders[1]);
            for pair in [&mut remainders, &mut cofactors] {
                pair[0] = pair[0].minus(&quotient.times(&pair[1]));
                pair.swap(0, 1);
            }
        }
        denominator = denominator.times(&cofactors[1]);
        if denominator.bits() > half {
            return Ok(None);
        }
    }
    Ok(Some(denominator))
}

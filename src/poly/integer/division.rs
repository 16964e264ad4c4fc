//! Exact division over the integers: the quotient comes from its residues, and a product proves it.
//!
//! By Gauss's lemma, b divides a if it does so over the rationals and its content divides a. Then the residues give the
//! quotient once there are enough primes. If b does not divide a over the rationals, all but finitely many primes show a
//! remainder. So doubling the primes, and looking at one more remainder each time, always ends.

use super::content::{content, exact_quotient, reserve};
use super::crt::ResiduePlanes;
use super::moduli::{PRIME_BITS, PrimeSupply, with_ring};
use super::{Integer, Integers, Survey, multiply, trimmed};
use crate::error::Result;
use crate::poly::share;
use crate::progress::Stage;
use crate::runtime::memory;
use crate::simd::Backend;

/// A candidate is tried if its coefficients have so many bits fewer than the product of the primes.
const MARGIN_BITS: usize = 4;

/// The quotient without leading zeros, if b divides a. The last coefficient of b is not zero.
pub fn quotient(backend: Backend, a: &[Integer], b: &[Integer]) -> Result<Option<Integers>> {
    let a = trimmed(a);
    if a.len() < b.len() {
        return Ok(a.is_empty().then(Integers::empty));
    }
    if let [constant] = b {
        crate::gmp::room::for_products(constant.limbs.len())?;
        return exact_quotient(a, &constant.to_int());
    }
    let mut supply = PrimeSupply::new();
    let mut primes = Vec::new();
    let mut images = Vec::new();
    let mut bits = Survey::of(a).bits.saturating_sub(Survey::of(b).bits) + MARGIN_BITS + 2;
    let mut is_content_checked = false;
    let stage = Stage::begin(c"division", 0);
    loop {
        let Some((p, image)) = checked_image(backend, &mut supply, a, b)? else { return Ok(None) };
        // If the content of b does not divide a, perhaps no prime ever shows a remainder. That is tested once, but not
        // while one prime may give the quotient.
        if !is_content_checked && bits as f64 >= PRIME_BITS {
            is_content_checked = true;
            let content = content(b)?;
            if content.limbs() != [1] && exact_quotient(a, &content)?.is_none() {
                return Ok(None);
            }
        }
        stage.advance(1)?;
        let more = supply.take(((bits as f64 / PRIME_BITS) as usize).saturating_sub(primes.len()))?;
        reserve(&mut primes, more.len() + 1)?;
        reserve(&mut images, more.len() + 1)?;
        let others = more.iter().copied().zip(quotient_images(backend, a, b, &more)?);
        for (p, image) in [(p, image)].into_iter().chain(others).filter(|(_, image)| !image.is_empty()) {
            primes.push(p);
            images.push(image);
        }
        stage.advance(more.len())?;
        let candidate = ResiduePlanes::gathered(&images)?.combine(backend, &primes)?;
        let q = candidate.views()?;
        let modulus_bits: f64 = primes.iter().map(|&p| (p as f64).log2()).sum();
        if (Survey::of(&q).bits + MARGIN_BITS) as f64 <= modulus_bits && is_product(backend, a, &q, b)? {
            return Ok(Some(candidate));
        }
        bits = 2 * modulus_bits as usize;
    }
}

fn is_product(backend: Backend, a: &[Integer], q: &[Integer], b: &[Integer]) -> Result<bool> {
    let mut product = Integers::empty();
    multiply(backend, &mut product, q, b)?;
    Ok(product
        .iter()
        .zip(a)
        .all(|(x, y)| x.limbs.iter().eq(y.limbs) && (x.negative == y.negative || x.limbs.is_empty())))
}

/// The next prime that does not divide the leading coefficient of b, and the quotient modulo that prime. There is none
/// if it leaves a remainder.
fn checked_image(
    backend: Backend,
    supply: &mut PrimeSupply,
    a: &[Integer],
    b: &[Integer],
) -> Result<Option<(u64, Vec<u64>)>> {
    loop {
        let prime = supply.take(1)?;
        let divisor = ResiduePlanes::of(backend, b, &prime)?;
        if divisor.plane(0).last() != Some(&0) {
            let dividend = ResiduePlanes::of(backend, a, &prime)?;
            let [q, r] =
                with_ring(backend, prime[0], |ring| ring.divided(dividend.plane(0), divisor.plane(0), "b"))?;
            return Ok(r.iter().all(|&word| word == 0).then_some((prime[0], q)));
        }
    }
}

/// The quotient modulo each prime, which is empty where that divides the leading coefficient of b.
fn quotient_images(backend: Backend, a: &[Integer], b: &[Integer], primes: &[u64]) -> Result<Vec<Vec<u64>>> {
    let mut images = memory::zeroed(primes.len())?;
    if primes.is_empty() {
        return Ok(images);
    }
    // A quotient depends only on as many top coefficients as it has.
    let count = a.len() + 1 - b.len();
    let dividends = ResiduePlanes::of(backend, &a[b.len() - 1..], primes)?;
    let divisors = ResiduePlanes::of(backend, &b[b.len().saturating_sub(count)..], primes)?;
    share(
        images.iter_mut().enumerate(),
        primes.len() * count * divisors.count.min(100) / 2,
        |(index, image)| {
            let divisor = divisors.plane(index);
            if divisor.last() != Some(&0) {
                let mut dividend = memory::zeroed(count + divisor.len() - 1)?;
                dividend[divisor.len() - 1..].copy_from_slice(dividends.plane(index));
                *image = memory::zeroed(count)?;
                with_ring(backend, primes[index], |ring| {
                    ring.divide(image, &mut [], &dividend, divisor, "b")
                })?;
            }
            Ok(())
        },
    )?;
    Ok(images)
}

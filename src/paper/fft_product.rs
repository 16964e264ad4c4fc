//! The paper's product: negacyclic convolutions modulo word primes, the Chinese remainder theorem,
//! the (l, h, c) split and two shifts.

use super::lhc;
use crate::error::Result;
use crate::field::fermat::digits;
use crate::field::fermat::ring::Ring;
use crate::field::word::divisor::Divisor;
use crate::gmp::Int;
use crate::paper::crt::{Pair, Signed, Triple};
use crate::paper::negacyclic::{self, Negacyclic};
use crate::runtime::memory;
use once_cell::race::OnceBox;

/// The paper's two primes, and a third for a k*r^2 that they cannot hold. Each is 1 modulo 2^55, and
/// their product is above 2^183, so they serve every k below 2^54.
const PRIMES: [u64; 3] = [(29 << 57) + 1, (69 << 55) + 1, (27 << 56) + 1];

/// By the logarithm of the length. Longer tables are made for each call.
static KEPT: [OnceBox<Tables>; 11] = [const { OnceBox::new() }; _];

struct Tables {
    transforms: Vec<Negacyclic>,
    remainders: Triple,
}

impl Tables {
    fn new(n: usize) -> Result<Self> {
        let transform = |&p: &u64| {
            let prime = Int::from_word(p);
            let g = (2..).find(|&g| prime.has_non_residue(g)).expect("an odd prime has non-residues");
            let theta = Int::from_word(g.into()).pow_mod(&Int::from_word((p - 1) / (2 * n as u64)), &prime);
            Negacyclic::new(p, n, theta.limbs()[0])
        };
        let inverse = |a: u128, p: u64| {
            let a = Int::from_word((a % u128::from(p)) as u64);
            a.invert(&Int::from_word(p)).expect("distinct primes").limbs()[0]
        };
        let [p1, p2, p3] = PRIMES;
        let pair = Pair::new(p1, p2, inverse(p1.into(), p2), inverse(p2.into(), p1))?;
        let third_inverse = inverse(pair.product(), p3);
        Ok(Self {
            transforms: PRIMES.iter().map(transform).collect::<Result<_>>()?,
            remainders: Triple::new(pair, p3, third_inverse),
        })
    }

    fn mul(&self, ring: Ring, n: usize, x: &mut [u64], y: &[u64]) -> Result<()> {
        let Ring { r, k } = ring;
        // No digit is above r, so no coefficient of the product is larger in size than k*r^2.
        let two_suffice = u128::from(r).pow(2) <= self.remainders.pair.product() / 2 / k as u128;
        let mut space = memory::zeroed(4 * n + 4 * k)?;
        let (residues, rest) = space.split_at_mut(3 * n);
        let (other, rest) = rest.split_at_mut(n);
        let (signs, parts) = rest.split_at_mut(k);

        let primes = if two_suffice { 2 } else { 3 };
        for (transform, product) in self.transforms[..primes].iter().zip(residues.chunks_exact_mut(n)) {
            product[..k].copy_from_slice(x);
            crate::gmp::copy_padded(other, y);
            transform.convolve(product, other);
            negacyclic::fold(&transform.prime, product, k);
        }

        let divisor = Divisor::new(r);
        for (i, sign) in signs.iter_mut().enumerate() {
            let [a1, a2, a3] = [0, n, 2 * n].map(|start| residues[start + i]);
            let coefficient: Signed = match two_suffice {
                true => self.remainders.pair.balanced([a1, a2]).into(),
                false => self.remainders.balanced([a1, a2, a3]),
            };
            *sign = coefficient.negative.into();
            [parts[i], parts[k + i], parts[2 * k + i]] = lhc::split(coefficient.limbs, &divisor)?;
        }

        x.fill(0);
        for (power, part) in (0..).zip(parts.chunks_exact_mut(k)) {
            ring.carry(part, |i, size| if signs[i] == 1 { -i128::from(size) } else { size.into() });
            ring.shift(part, power);
            digits::add(x, part, r);
        }
        Ok(())
    }
}

/// x *= y, for canonical elements.
pub fn mul(ring: Ring, x: &mut [u64], y: &[u64]) -> Result<()> {
    // For any other k the transform holds the whole product, which is folded afterwards.
    let n = if ring.k.is_power_of_two() { ring.k } else { (2 * ring.k).next_power_of_two() };
    match KEPT.get(n.ilog2() as usize) {
        Some(kept) => kept.get_or_try_init(|| Tables::new(n).map(Box::new))?.mul(ring, n, x, y),
        None => Tables::new(n)?.mul(ring, n, x, y),
    }
}

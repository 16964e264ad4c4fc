//! The paper's product: negacyclic convolutions modulo word primes, the Chinese remainder theorem,
//! the (l, h, c) split and two shifts.

use super::lazy_negacyclic::LazyNegacyclic;
use super::lhc;
use crate::algorithms::crt::{Pair, Signed, Triple};
use crate::algorithms::negacyclic::{self, Negacyclic};
use crate::error::Result;
use crate::field::fermat::digits;
use crate::field::fermat::plain::{length, with_length};
use crate::field::fermat::ring::FermatRing;
use crate::field::space::with_words;
use crate::field::word::divisor::Divisor;
use crate::field::word::shoup::{Shoup, fold};
use crate::gmp::Int;
use once_cell::race::OnceBox;
use std::hint::select_unpredictable;

/// The paper's two primes, and a third for a k*r^2 that they cannot hold. Each is 1 modulo 2^55, and
/// their product is above 2^183, so they serve every k below 2^54.
const PRIMES: [u64; 3] = [(29 << 57) + 1, (69 << 55) + 1, (27 << 56) + 1];

/// The tables of length 2^i, at index i. Longer tables are made for each call.
static KEPT: [OnceBox<Tables>; 11] = [const { OnceBox::new() }; _];

struct Tables {
    transforms: Vec<LazyNegacyclic>,
    /// For Garner's form of the CRT: 1/p1 and scale/p1 modulo p2, where scale belongs to the second transform.
    garner: [Shoup; 2],
    remainders: Triple,
}

impl Tables {
    fn new(n: usize) -> Result<Self> {
        let transform = |&p: &u64| {
            let prime = Int::from_word(p);
            let g = (2..).find(|&g| prime.has_non_residue(g)).expect("an odd prime has non-residues");
            let theta = Int::from_word(g.into()).pow_mod(&Int::from_word((p - 1) / (2 * n as u64)), &prime);
            LazyNegacyclic::new(Negacyclic::new(p, n, theta.limbs()[0])?)
        };
        let inverse = |a: u128, p: u64| {
            let a = Int::from_word((a % u128::from(p)) as u64);
            a.invert(&Int::from_word(p)).expect("distinct primes").limbs()[0]
        };
        let [p1, p2, p3] = PRIMES;
        let pair = Pair::new(p1, p2, inverse(p1.into(), p2), inverse(p2.into(), p1))?;
        let third_inverse = inverse(pair.product(), p3);
        let transforms: Vec<_> = PRIMES.iter().map(transform).collect::<Result<_>>()?;
        let first_inverse = inverse(p1.into(), p2);
        let scaled = fold(transforms[1].scale.times(first_inverse, p2), p2);
        Ok(Self {
            transforms,
            garner: [first_inverse, scaled].map(|factor| Shoup::new(factor, p2)),
            remainders: Triple::new(pair, p3, third_inverse),
        })
    }

    /// The usual case of [`is_narrow`]. `space` has 3k words.
    #[inline(never)]
    fn mul_narrow<const K: usize>(&self, r: u64, x: &mut [u64], y: &[u64], space: &mut [u64]) {
        let k = length::<K>(x);
        let [p1, p2, _] = PRIMES;
        let x = &mut x[..k];
        let y = &y[..k];
        let (first, space) = space.split_at_mut(k);
        let (second, other) = space[..2 * k].split_at_mut(k);
        for (transform, product) in self.transforms.iter().zip([&mut *first, &mut *second]) {
            product.copy_from_slice(x);
            other.copy_from_slice(y);
            transform.convolve::<K>(product, other);
        }

        // Coefficient i is at least -(k - 1 - i) * r^2. With that added it splits as an unsigned number.
        let divisor = Divisor::new(r);
        let inverse = u64::MAX / r;
        let square = u128::from(r) * u128::from(r);
        for i in 0..k {
            let low = fold(self.transforms[0].scale.times(first[i], p1), p1);
            let high = self.garner[1].times(second[i], p2) + 2 * p2 - self.garner[0].times(low, p2);
            let high = fold(fold(high, 2 * p2), p2);
            let high = select_unpredictable(high > p2 / 2, high.wrapping_sub(p2), high) as i64;
            let bias = (k - 1 - i) as u64;
            let value = (i128::from(high) * i128::from(p1) + i128::from(low)) as u128;
            let value = value.wrapping_add(square * u128::from(bias));
            let (quotient, l) = divisor.div_rem((value >> 64) as u64, value as u64);
            // This c may be one short, and h is then below 2r.
            let c = ((u128::from(quotient) * u128::from(inverse)) >> 64) as u64;
            (x[i], second[i], other[i]) = (l, quotient - c * r, c.wrapping_sub(bias));
        }

        // l + h*r + c*r^2, where the digits that pass the top change sign. Each sum is from -2r - k to 3r + k.
        x[0] = x[0].wrapping_sub(second[k - 1]).wrapping_sub(other[k - 2]);
        x[1] = (x[1] + second[0]).wrapping_sub(other[k - 1]);
        (2..k).for_each(|i| x[i] = (x[i] + second[i - 1]).wrapping_add(other[i - 2]));
        // Adding 3r to the lowest digit and taking 3 from the next leaves no sum below -r.
        x[0] = x[0].wrapping_add(3 * r);
        let radix = r as i64;
        let mut carry = 0;
        let mut outside = false;
        x[1] = x[1].wrapping_sub(3);
        for digit in x.iter_mut() {
            // The carry in is small, so it seldom changes the carry out.
            let sum = *digit as i64;
            let quotient = (sum >> 63) + (1..4).map(|m| i64::from(sum >= m * radix)).sum::<i64>();
            (*digit, carry) = ((sum - quotient * radix + carry) as u64, quotient);
            outside |= *digit >= r;
        }
        x[0] = x[0].wrapping_sub(carry as u64);
        if outside || x[0] >= r {
            FermatRing { r, k }.carry(x, |_, digit| (digit as i64).into());
        }
    }

    fn mul(&self, ring: FermatRing, n: usize, x: &mut [u64], y: &[u64]) -> Result<()> {
        let FermatRing { r, k } = ring;
        if n == k && is_narrow(ring) {
            return with_words(
                3 * k,
                |space| with_length!(k, K => self.mul_narrow::<K>(r, x, y, space), 4 8 16 32),
            );
        }
        with_words(4 * n + 4 * k, |space| self.mul_any(ring, n, x, y, space))?
    }

    /// `space` is 4n + 4k zeros.
    fn mul_any(&self, ring: FermatRing, n: usize, x: &mut [u64], y: &[u64], space: &mut [u64]) -> Result<()> {
        let FermatRing { r, k } = ring;
        // No digit is above r, so no coefficient of the product is larger in size than k*r^2.
        let two_suffice = u128::from(r).pow(2) <= self.remainders.pair.product() / 2 / k as u128;
        let (residues, rest) = space.split_at_mut(3 * n);
        let (other, rest) = rest.split_at_mut(n);
        let (signs, parts) = rest.split_at_mut(k);

        let primes = if two_suffice { 2 } else { 3 };
        for (transform, product) in self.transforms[..primes].iter().zip(residues.chunks_exact_mut(n)) {
            let p = transform.prime.p;
            other.fill(0);
            for (coefficients, digits) in [(&mut *product, &*x), (other, y)] {
                let reduced = |digit| if digit < 4 * p { digit } else { digit % p };
                coefficients.iter_mut().zip(digits).for_each(|(a, &digit)| *a = reduced(digit));
            }
            transform.convolve::<0>(product, other);
            product.iter_mut().for_each(|a| *a = fold(transform.scale.times(*a, p), p));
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

/// Whether two primes hold a coefficient with room to spare, its quotient by r fits a word, and so does 4r + k
/// with a sign. Digits are then below four times either prime.
fn is_narrow(FermatRing { r, k }: FermatRing) -> bool {
    const MOST: u128 = PRIMES[0] as u128 * (PRIMES[1] / 2 - 1) as u128;
    let fits = |quotient: u64| u128::from(quotient) * u128::from(r) <= MOST;
    k >= 2
        && r >= 4 * k as u64
        && r < 15 << 57
        && r.checked_mul(k as u64 + 1).is_some_and(|_| fits(k as u64 * r))
}

/// x *= y, for canonical elements.
pub fn mul(ring: FermatRing, x: &mut [u64], y: &[u64]) -> Result<()> {
    // For any other k the transform holds the whole product, which is folded afterwards.
    let n = if ring.k.is_power_of_two() { ring.k } else { (2 * ring.k).next_power_of_two() };
    match KEPT.get(n.ilog2() as usize) {
        Some(kept) => kept.get_or_try_init(|| Tables::new(n).map(Box::new))?.mul(ring, n, x, y),
        None => Tables::new(n)?.mul(ring, n, x, y),
    }
}

//! The Taylor shift a(X + 1) over the rationals, as one over the integers on a common denominator.
//!
//! That denominator is kept as an odd number and a power of two. The power costs only shifts of limbs, so no gcd is taken
//! unless a denominator has an odd factor.

use super::{Integer, Integers, taylor_shift};
use crate::error::Result;
use crate::field::space::with_words;
use crate::gmp::{self, Int, room};
use crate::runtime::memory;
use crate::simd::Backend;

/// A numerator and a positive denominator, as in an `mpq_t`.
pub type Fraction = [Int; 2];

const ONE: Integer = Integer { negative: false, limbs: &[1] };
const ZERO: Integer = Integer { negative: false, limbs: &[] };

/// The least common denominator.
struct Denominator {
    /// None stands for 1.
    odd: Option<Int>,
    twos: usize,
}

/// Replaces the coefficients of a(X) by those of a(X + 1) in lowest terms, or leaves them as they were on failure.
pub fn shift_fractions_by_one(backend: Backend, a: &mut [Fraction]) -> Result<()> {
    let common = Denominator::of(a)?;
    let shifted = if common.odd.is_none() && common.twos == 0 {
        let mut numerators = memory::reserved(a.len())?;
        numerators.extend(a.iter().map(|[numerator, _]| Integer::of(numerator)));
        taylor_shift(backend, &numerators, ONE)?
    } else {
        taylor_shift(backend, &common.numerators(a)?.views()?, ONE)?
    };
    common.write_lowest_terms(a, &shifted)
}

impl Denominator {
    fn of(a: &[Fraction]) -> Result<Self> {
        let mut common = Self { odd: None, twos: 0 };
        for [_, denominator] in a {
            let twos = trailing_zeros(denominator.limbs());
            common.twos = common.twos.max(twos);
            if denominator.bits() > twos + 1 {
                room::for_inverse(common.limbs() + denominator.limbs().len())?;
                let factor = denominator.shift_right(twos);
                common.odd = Some(match &common.odd {
                    Some(odd) => odd.times(&factor.quotient(&factor.gcd(odd))),
                    None => factor,
                });
                super::check_integer_bits(64.0 * common.limbs() as f64)?;
            }
        }
        Ok(common)
    }

    /// No fewer than it has.
    fn limbs(&self) -> usize {
        self.odd.as_ref().map_or(0, |odd| odd.limbs().len()) + self.twos / 64 + 1
    }

    /// The fractions times this denominator.
    fn numerators(&self, a: &[Fraction]) -> Result<Integers> {
        let widths = a.iter().map(|[numerator, _]| numerator.limbs().len() + self.limbs());
        let widest = widths.clone().max().unwrap_or(0);
        super::check_integer_bits(64.0 * widest as f64)?;
        let mut out = Integers::with_widths(widths)?;
        with_words(widest, |space| {
            if self.odd.is_some() {
                room::for_products(widest)?;
            }
            for (index, [numerator, denominator]) in a.iter().enumerate() {
                let twos = trailing_zeros(denominator.limbs());
                let multiple = self
                    .odd
                    .as_ref()
                    .map(|odd| numerator.times(&odd.quotient(&denominator.shift_right(twos))));
                let limbs =
                    shifted_left(space, multiple.as_ref().unwrap_or(numerator).limbs(), self.twos - twos);
                out.set(index, Integer { negative: numerator.is_negative(), limbs });
            }
            Ok(out)
        })?
    }

    /// Sets the fractions to the `numerators` over this denominator, and any further ones to zero.
    fn write_lowest_terms(&self, out: &mut [Fraction], numerators: &Integers) -> Result<()> {
        let values = || numerators.iter().chain(std::iter::repeat(ZERO));
        let (mut growth, mut widest) = (0, self.limbs());
        for ([numerator, denominator], z) in out.iter().zip(values()) {
            growth += numerator.growth(z.limbs.len()) + denominator.growth(self.limbs());
            widest = widest.max(z.limbs.len());
        }
        with_words(widest, |space| {
            // The temporaries of a gcd take as much as `room::for_inverse` reckons with.
            let temporaries = if self.odd.is_some() { 48 * size_of_val(space) } else { 0 };
            if growth + temporaries > 0 {
                memory::check_room(growth + temporaries)?;
            }
            for ([numerator, denominator], z) in out.iter_mut().zip(values()) {
                let twos = match z.limbs {
                    [] => self.twos,
                    limbs => trailing_zeros(limbs).min(self.twos),
                };
                numerator.set_limbs(shifted_right(space, z.limbs, twos), z.negative);
                let odd = self.odd.as_ref().map(|odd| {
                    let divisor = odd.gcd(numerator);
                    numerator.set(&numerator.quotient(&divisor));
                    odd.quotient(&divisor)
                });
                let odd = odd.as_ref().map_or(ONE.limbs, Int::limbs);
                denominator.set_limbs(shifted_left(space, odd, self.twos - twos), false);
            }
            Ok(())
        })?
    }
}

/// The exponent of 2 in a number that is not zero.
fn trailing_zeros(limbs: &[u64]) -> usize {
    let at = limbs.iter().position(|&limb| limb != 0).expect("not zero");
    64 * at + limbs[at].trailing_zeros() as usize
}

/// x * 2^bits without leading zeros, in a `space` that holds it.
fn shifted_left<'a>(space: &'a mut [u64], x: &'a [u64], bits: usize) -> &'a [u64] {
    if bits == 0 || x.is_empty() {
        return x;
    }
    let out = &mut space[..(gmp::bit_length(x) + bits).div_ceil(64)];
    let (zeros, upper) = out.split_at_mut(bits / 64);
    zeros.fill(0);
    let mut carry = 0;
    for (out, &limb) in upper.iter_mut().zip(x.iter().chain(&[0])) {
        let wide = u128::from(limb) << (bits % 64);
        (*out, carry) = (wide as u64 | carry, (wide >> 64) as u64);
    }
    out
}

/// x / 2^bits, which is exact, in a `space` that holds x.
fn shifted_right<'a>(space: &'a mut [u64], x: &'a [u64], bits: usize) -> &'a [u64] {
    if bits == 0 || x.is_empty() {
        return x;
    }
    let x = &x[bits / 64..];
    let out = &mut space[..x.len()];
    for ((out, &limb), &above) in out.iter_mut().zip(x).zip(x[1..].iter().chain(&[0])) {
        *out = ((u128::from(above) << 64 | u128::from(limb)) >> (bits % 64)) as u64;
    }
    out
}

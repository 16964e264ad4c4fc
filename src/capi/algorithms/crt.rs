//! The Chinese remainder theorem for two or three word moduli.

use crate::error::{Result, ensure};
use crate::field::word::montgomery::Montgomery;

/// A signed integer of three limbs.
pub struct Signed {
    pub negative: bool,
    pub limbs: [u64; 3],
}

/// Two coprime odd moduli.
pub struct Pair {
    moduli: [Montgomery; 2],
    /// For each modulus the inverse of the other, in Montgomery form.
    inverses: [u64; 2],
}

impl Pair {
    /// `m1` is 1/p1 modulo p2, and `m2` is 1/p2 modulo p1.
    pub fn new(p1: u64, p2: u64, m1: u64, m2: u64) -> Result<Self> {
        let moduli = [odd_modulus("p1", p1)?, odd_modulus("p2", p2)?];
        let inverses = [moduli[0].convert_in(m2), moduli[1].convert_in(m1)];
        ensure!(
            moduli[0].mul(p2, inverses[0]) == 1 && moduli[1].mul(p1, inverses[1]) == 1,
            InvalidArgument,
            "p1*m1 + p2*m2 is not 1 modulo p1*p2"
        );
        Ok(Self { moduli, inverses })
    }

    pub fn product(&self) -> u128 {
        u128::from(self.moduli[0].p) * u128::from(self.moduli[1].p)
    }

    /// The integer in [0, p1*p2) with these residues, which are any words.
    fn least(&self, residues: [u64; 2]) -> u128 {
        let term = |i: usize| {
            u128::from(self.moduli[i].mul(residues[i], self.inverses[i])) * u128::from(self.moduli[1 - i].p)
        };
        let first = term(0);
        let room = self.product() - term(1);
        if first >= room { first - room } else { self.product() - (room - first) }
    }

    /// The integer of least size with these residues.
    pub fn balanced(&self, residues: [u64; 2]) -> i128 {
        let least = self.least(residues);
        (if least > self.product() / 2 { least.wrapping_sub(self.product()) } else { least }) as i128
    }
}

/// A [`Pair`] and a third modulus.
pub struct Triple {
    pub pair: Pair,
    third: Montgomery,
    /// 1/(p1*p2) modulo the third, in Montgomery form.
    inverse: u64,
}

impl Triple {
    /// `inverse` is 1/(p1*p2) modulo the odd p3.
    pub fn new(pair: Pair, p3: u64, inverse: u64) -> Self {
        let third = Montgomery::new(p3);
        Self { pair, third, inverse: third.convert_in(inverse) }
    }

    /// The integer with these residues, if its size is below p1*p2*(p3 - 1)/2.
    pub fn balanced(&self, [a1, a2, a3]: [u64; 3]) -> Signed {
        let third = self.third;
        let product = self.pair.product();
        let low = self.pair.least([a1, a2]);
        // The integer is low + p1*p2*high, modulo p1*p2*p3.
        let low_part = third.add(
            third.mul(low as u64, self.inverse),
            third.mul(third.convert_in((low >> 64) as u64), self.inverse),
        );
        let high = third.sub(third.mul(a3, self.inverse), low_part);
        let negative = high > third.p / 2;
        let (low, high) = if negative { (product - low, third.p - 1 - high) } else { (low, high) };
        let bottom = u128::from(product as u64) * u128::from(high) + u128::from(low as u64);
        let top = (product >> 64) * u128::from(high) + (low >> 64) + (bottom >> 64);
        Signed { negative, limbs: [bottom as u64, top as u64, (top >> 64) as u64] }
    }
}

impl From<i128> for Signed {
    fn from(value: i128) -> Self {
        let size = value.unsigned_abs();
        Self { negative: value < 0, limbs: [size as u64, (size >> 64) as u64, 0] }
    }
}

/// 1/p modulo 2^64, for a modulus that an error calls `name`.
#[inline]
pub fn odd_inverse(name: &str, p: u64) -> Result<u64> {
    ensure!(p % 2 == 1 && p > 1, InvalidArgument, "the modulus {name} = {p} is not an odd number above 1");
    Ok(Montgomery::inverse_of(p))
}

/// The Montgomery constants of p, which is refused under `name` unless it is odd.
pub fn odd_modulus(name: &str, p: u64) -> Result<Montgomery> {
    odd_inverse(name, p).map(|_| Montgomery::new(p))
}

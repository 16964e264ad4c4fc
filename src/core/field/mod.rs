//! What an element is in each family of fields, and the arithmetic on one element.

pub mod accumulator;
pub mod big;
pub mod even;
pub mod fermat;
pub mod primes;
pub mod space;
pub mod word;

use crate::error::Result;
use crate::gmp::{self, Int, room};
use crate::runtime::memory;
use crate::simd::Backend;

/// A loop over `$i` below `$count`, which is spelled out if the constant `$known` is that count and at most 16.
/// The compiler does not unroll a loop whose inner loops vary in length.
#[macro_export]
macro_rules! unrolled {
    ($i:ident < $count:expr, $known:expr => $body:block) => {
        if const { matches!($known, 1..=16) } {
            unrolled!($i < $known => $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
        } else {
            for $i in 0..$count $body
        }
    };
    ($i:ident < $known:expr => $body:block, $($value:literal)*) => {$(
        if const { $value < $known } {
            let $i: usize = std::convert::identity($value);
            $body
        }
    )*};
}
pub use unrolled;

/// The concrete type behind an [`Arithmetic`].
#[derive(Clone, Copy)]
pub enum Family<'a> {
    Fermat(&'a fermat::FermatField),
    Word(&'a word::WordField),
    /// The modulus may be even.
    Big(&'a big::BigField),
    Even(&'a even::EvenRing),
}

/// Arithmetic on canonical elements of `words()` words. Only the conversions to and from [`Int`]
/// allocate.
pub trait Arithmetic: Send + Sync {
    fn words(&self) -> usize;

    /// The limbs of p.
    fn modulus(&self) -> &[u64];

    fn is_canonical(&self, x: &[u64]) -> bool;

    /// The index of the first element of a vector that is not canonical.
    fn find_non_canonical(&self, vector: &[u64], _backend: Backend) -> Option<usize> {
        vector.chunks_exact(self.words()).position(|x| !self.is_canonical(x))
    }

    fn add(&self, x: &mut [u64], y: &[u64]);

    fn sub(&self, x: &mut [u64], y: &[u64]);

    fn neg(&self, x: &mut [u64]);

    /// x *= y. `work` has [`work_words`] words.
    fn mul(&self, x: &mut [u64], y: &[u64], work: &mut [u64]);

    /// The order of the radix: the root of unity whose powers multiply without a product. That is
    /// r in a Fermat field, and -1 in any other.
    fn radix_order(&self) -> usize {
        2
    }

    /// Multiplies by radix^s, for s below `radix_order()`.
    fn shift(&self, x: &mut [u64], s: usize) {
        if s == 1 {
            self.neg(x);
        }
    }

    /// Writes the residue of `x` in binary, in `words()` limbs.
    fn decode(&self, limbs: &mut [u64], x: &[u64]) {
        limbs.copy_from_slice(x);
    }

    /// Writes the element whose residue is `limbs`, which are left with any value.
    fn encode(&self, x: &mut [u64], limbs: &mut [u64]) {
        x.copy_from_slice(limbs);
    }

    fn family(&self) -> Family<'_>;
}

/// The work space of [`Arithmetic::mul`].
pub const fn work_words(words: usize) -> usize {
    if words > big::huge::MAX_GMP_LIMBS { big::huge::work_words(words) } else { 3 * words + 1 }
}

impl dyn Arithmetic + '_ {
    pub fn one(&self) -> Vec<u64> {
        let mut one = vec![0; self.words()];
        one[0] = 1;
        one
    }

    pub fn prime(&self) -> Int {
        Int::from_limbs(self.modulus())
    }

    /// The exponent of 2 in p - 1.
    pub fn two_adicity(&self) -> usize {
        let mut even = self.modulus().to_vec();
        even[0] -= 1;
        let zero_limbs = even.iter().take_while(|&&limb| limb == 0).count();
        64 * zero_limbs + even[zero_limbs].trailing_zeros() as usize
    }

    pub fn to_int(&self, x: &[u64]) -> Int {
        let mut limbs = vec![0; self.words()];
        self.decode(&mut limbs, x);
        Int::from_limbs(&limbs)
    }

    /// The element z mod p.
    pub fn element(&self, z: &Int) -> Vec<u64> {
        let (mut x, mut limbs) = (vec![0; self.words()], vec![0; self.words()]);
        gmp::copy_padded(&mut limbs, z.modulo(&self.prime()).limbs());
        self.encode(&mut x, &mut limbs);
        x
    }

    /// The element of a word.
    pub fn word_element(&self, word: u64) -> Vec<u64> {
        let (mut x, mut limbs) = (vec![0; self.words()], vec![0; self.words()]);
        limbs[0] = if let [m] = self.modulus() { word % m } else { word };
        self.encode(&mut x, &mut limbs);
        x
    }

    /// x^(2^times).
    pub fn squared(&self, x: &[u64], times: usize) -> Result<Vec<u64>> {
        let mut x = memory::copied(x)?;
        space::with_words(if times == 0 { 0 } else { x.len() + work_words(x.len()) }, |space| {
            for _ in 0..times {
                let (copy, work) = space.split_at_mut(x.len());
                copy.copy_from_slice(&x);
                self.mul(&mut x, copy, work);
            }
        })?;
        Ok(x)
    }

    /// The s with radix^s = x, if there is one.
    pub fn radix_log(&self, x: &[u64]) -> Option<usize> {
        // Half of the powers are a single digit 1, and the others are their negatives.
        let half = self.radix_order() / 2;
        let place = |x: &[u64]| {
            let (&top, lower) = gmp::trimmed(x).split_last()?;
            (top == 1 && lower.len() < half && lower.iter().all(|&word| word == 0)).then_some(lower.len())
        };
        place(x).or_else(|| {
            let mut negated = x.to_vec();
            self.neg(&mut negated);
            Some(half + place(&negated)?)
        })
    }

    /// 1/n, for n dividing p - 1: the negative of (p - 1)/n.
    pub fn reciprocal(&self, n: usize) -> Result<Vec<u64>> {
        let (mut x, mut limbs) = (memory::zeroed(self.words())?, memory::zeroed(self.words())?);
        gmp::copy_padded(&mut limbs, self.modulus());
        limbs[0] -= 1;
        word::divisor::Divisor::new(n as u64).divide(&mut limbs);
        self.encode(&mut x, &mut limbs);
        self.neg(&mut x);
        Ok(x)
    }

    pub fn power(&self, x: &[u64], exponent: usize) -> Result<Vec<u64>> {
        let mut power = self.one();
        let mut work = memory::zeroed(work_words(self.words()))?;
        for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
            power = self.squared(&power, 1)?;
            if exponent >> bit & 1 == 1 {
                self.mul(&mut power, x, &mut work);
            }
        }
        Ok(power)
    }

    /// Replaces x by its inverse, if it is a unit.
    pub fn invert(&self, x: &mut [u64]) -> Result<bool> {
        let m = self.modulus();
        if let ([x], &[m]) = (&mut *x, m) {
            let inverse = match self.family() {
                Family::Word(field) => field.0.invert(*x),
                _ => word::residues::unit_inverse(*x, m),
            };
            return Ok(inverse.map(|inverse| *x = inverse).is_some());
        }
        room::for_temporaries(16 * m.len())?;
        space::with_words(x.len() + gmp::limbs::inversion_work(m.len()), |space| {
            let (limbs, work) = space.split_at_mut(x.len());
            self.decode(limbs, x);
            let is_unit = gmp::limbs::invert(&mut limbs[..m.len().min(x.len())], m, work);
            if is_unit {
                self.encode(x, limbs);
            }
            is_unit
        })
    }

    /// 1/x, if x is a unit.
    pub fn inverse(&self, x: &[u64]) -> Result<Option<Vec<u64>>> {
        let mut inverse = memory::copied(x)?;
        Ok(self.invert(&mut inverse)?.then_some(inverse))
    }
}

//! What the fuzz targets share: a model of elements in GMP, and words that reach the edges.
//!
//! `cargo +nightly fuzz run TARGET -- -max_total_time=600` runs a target of src/bin.

// The targets call the library through its C symbols alone.
extern crate bpas_capi;

mod field;

pub use field::{Field, Handle, INTERNAL, Modulus};

use arbitrary::Arbitrary;
use rug::Integer;
use rug::ops::{Pow, RemRounding};

/// A word, described by its place relative to a bound.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Word {
    Small(u8),
    NearHalf(i8),
    JustBelow(u8),
    Below(u64),
    Bound,
    Any(u64),
}

impl Word {
    pub fn value(self, bound: u64) -> u64 {
        let bound = bound.max(1);
        match self {
            Self::Small(word) => u64::from(word) % bound,
            Self::NearHalf(step) => (bound / 2).wrapping_add_signed(step.into()) % bound,
            Self::JustBelow(step) => bound - 1 - u64::from(step) % bound,
            Self::Below(word) => word % bound,
            Self::Bound => bound,
            Self::Any(word) => word,
        }
    }
}

/// A short pattern, repeated, with a few words replaced.
#[derive(Arbitrary, Debug)]
pub struct Words {
    canonical: bool,
    pattern: Vec<Word>,
    patches: Vec<(u16, Word)>,
}

impl Words {
    pub fn expand(&self, len: usize, bound: u64) -> Vec<u64> {
        let pattern = self.pattern.iter().map(|word| word.value(bound)).cycle();
        let mut words: Vec<_> = pattern.chain(std::iter::repeat(0)).take(len).collect();
        for &(place, word) in self.patches.iter().filter(|_| len > 0) {
            words[usize::from(place) % len] = word.value(bound);
        }
        if self.canonical {
            words.iter_mut().for_each(|word| *word %= bound.max(1));
        }
        words
    }
}

/// Elements of `k` digits modulo `p`.
pub struct Model {
    pub p: Integer,
    pub k: usize,
    base: Integer,
}

impl Model {
    pub fn fermat(r: u64, k: usize) -> Self {
        Self { p: Integer::from(r).pow(k as u32) + 1, k, base: r.into() }
    }

    pub fn binary(p: Integer) -> Self {
        Self { k: p.significant_digits::<u64>(), p, base: Integer::from(1) << 64 }
    }

    /// The residues of any words.
    pub fn values(&self, words: &[u64]) -> Vec<Integer> {
        let value =
            |x: &[u64]| x.iter().rev().fold(Integer::new(), |z, &digit| z * &self.base + digit) % &self.p;
        words.chunks(self.k).map(value).collect()
    }

    /// The residues, if the words are their canonical form.
    pub fn canonical_values(&self, words: &[u64]) -> Option<Vec<Integer>> {
        Some(self.values(words)).filter(|values| self.words(values) == words)
    }

    /// The canonical form of any integers.
    pub fn words(&self, values: &[Integer]) -> Vec<u64> {
        let mut words = Vec::new();
        for value in values {
            let mut rest = value.clone().rem_euc(&self.p);
            for _ in 1..self.k {
                let digit;
                (rest, digit) = rest.div_rem(self.base.clone());
                words.push(digit.to_u64_wrapping());
            }
            words.push(rest.to_u64_wrapping());
        }
        words
    }

    pub fn power(&self, base: &Integer, exponent: impl Into<Integer>) -> Option<Integer> {
        base.clone().pow_mod(&exponent.into(), &self.p).ok()
    }

    /// By the definition.
    pub fn transform(&self, x: &[Integer], root: &Integer) -> Vec<Integer> {
        let at = |point: Integer| x.iter().rev().fold(Integer::new(), |sum, c| (sum * &point + c) % &self.p);
        (0..x.len()).map(|i| at(self.power(root, i).expect("not negative"))).collect()
    }
}

/// The schoolbook product over the integers.
pub fn product(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    let len = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
    let mut sums = vec![Integer::new(); len];
    for (i, x) in a.iter().enumerate() {
        sums.iter_mut().skip(i).zip(b).for_each(|(sum, y)| *sum += x * y);
    }
    sums
}

//! The constants of a [`Combiner`]: a row for each cofactor M/p and for -M, in the ring of the results.

use super::combine::{Combiner, FRACTION_BITS, Target, prime_rows};
use super::matrix::{ConstantMatrix, LaneMultiplier};
use super::words::WordCombiner;
use super::{LIMB_BITS, PIECE_BITS, limb_count};
use crate::error::Result;
use crate::field::{Arithmetic, work_words};
use crate::gmp;
use crate::kernel::limbs::limb;
use crate::runtime::memory;

/// With fewer primes than this, the sum that gives q fits a word. Each prime costs it 2^-24 of its accuracy.
const MAX_SUMMED: usize = (1 << (64 - FRACTION_BITS)) - 1;

/// With M the product of the factors: M/f for each factor f, and then -M.
fn cofactors(
    factors: &[Vec<u64>],
    one: Vec<u64>,
    mut mul: impl FnMut(&mut [u64], &[u64]),
    neg: impl Fn(&mut [u64]),
) -> Result<Vec<Vec<u64>>> {
    let mut products = memory::reserved(factors.len() + 1)?;
    let mut lower = one.clone();
    let mut upper = one;
    for factor in factors {
        products.push(memory::copied(&lower)?);
        mul(&mut lower, factor);
    }
    for (product, factor) in products.iter_mut().zip(factors).rev() {
        mul(product, &upper);
        mul(&mut upper, factor);
    }
    neg(&mut lower);
    products.push(lower);
    Ok(products)
}

impl Combiner {
    /// For signed integers of `words` words, and at most [`Self::MAX_PRIMES`] primes.
    pub fn of_integers(
        primes: &[u64],
        words: usize,
        complement: bool,
        multiplier: LaneMultiplier,
    ) -> Result<Self> {
        if let (&[p], false) = (primes, complement) {
            return Ok(Self::of_word(Target::Balanced(p)));
        }
        let element = |word: u64| [&[word][..], &vec![0; words - 1]].concat();
        let mut product = vec![0; 2 * words];
        let mul = |x: &mut [u64], y: &[u64]| {
            gmp::mul(&mut product, x, y);
            x.copy_from_slice(&product[..words]);
        };
        Self::new(Target::Integers { complement }, (primes, multiplier), element, mul, gmp::negate, |_| None)
    }

    /// For numbers that are not negative, modulo the field's modulus.
    pub fn of_elements(
        primes: &[u64],
        field: &dyn Arithmetic,
        radix: Option<u64>,
        multiplier: LaneMultiplier,
    ) -> Result<Self> {
        let words = field.words();
        let m = field.modulus();
        if let Some(combiner) = (m.len() == 1).then(|| WordCombiner::new(primes, m[0])).flatten() {
            return Ok(Self::of_word(Target::Combined(combiner)));
        }
        let mut modulus = vec![0; words];
        gmp::copy_padded(&mut modulus, &m[..words.min(m.len())]);
        let mut negative = modulus.clone();
        gmp::negate(&mut negative);
        let multiplier = if radix.is_some() { LaneMultiplier::Narrow } else { multiplier };
        let bits = if multiplier == LaneMultiplier::Wide { LIMB_BITS } else { 32 };
        let negative = (0..(64 * words).div_ceil(bits as usize)).map(|j| limb(&negative, j, bits)).collect();
        let target = radix.map_or(Target::Limbs { negative, modulus }, Target::Digits);
        let mut work = memory::zeroed(work_words(words))?;
        let fraction = |x: &[u64]| {
            let (mut raised, mut quotient) = (vec![0; words + 3], vec![0; words + 4]);
            field.decode(&mut raised[2..words + 2], x);
            gmp::div_rem(&mut quotient, &mut vec![0; m.len()], &raised, m);
            Some(u128::from(quotient[1]) << 64 | u128::from(quotient[0]))
        };
        Self::new(
            target,
            (primes, multiplier),
            |word| field.word_element(word),
            |x, y| field.mul(x, y, &mut work),
            |x| field.neg(x),
            fraction,
        )
    }

    fn new(
        target: Target,
        (primes, multiplier): (&[u64], LaneMultiplier),
        element: impl Fn(u64) -> Vec<u64>,
        mut mul: impl FnMut(&mut [u64], &[u64]),
        neg: impl Fn(&mut [u64]),
        fraction: impl Fn(&[u64]) -> Option<u128>,
    ) -> Result<Self> {
        let (factors, step): (Vec<_>, _) =
            (primes.iter().map(|&p| element(p)).collect(), element(1 << PIECE_BITS));
        assert!(primes.len() < MAX_SUMMED);
        let is_wide = multiplier == LaneMultiplier::Wide;
        let mut rows = Vec::new();
        for (index, cofactor) in cofactors(&factors, element(1), &mut mul, neg)?.into_iter().enumerate() {
            let raised = (!is_wide && index < primes.len()).then(|| memory::copied(&cofactor)).transpose()?;
            rows.push(cofactor);
            if let Some(mut raised) = raised {
                mul(&mut raised, &step);
                rows.push(raised);
            }
        }
        let constants = |x: &[u64]| -> Vec<u64> {
            let fraction = fraction(x);
            if !is_wide {
                return x.iter().copied().chain(fraction.map(|fraction| (fraction >> 64) as u64)).collect();
            }
            let limbs = |fraction: u128| {
                [2, 1].map(|place| (fraction >> (128 - place * LIMB_BITS)) as u64 % (1 << LIMB_BITS))
            };
            (0..limb_count(x.len()))
                .map(|j| limb(x, j, LIMB_BITS))
                .chain(fraction.into_iter().flat_map(limbs))
                .collect()
        };
        let most = Self::MAX_PRIMES * prime_rows(is_wide);
        let mut matrices = Vec::new();
        let mut rest = &rows[..];
        while !rest.is_empty() {
            let run = rest
                .split_off(..if rest.len() <= most + 1 { rest.len() } else { most })
                .expect("enough rows");
            let mut matrix = ConstantMatrix::zeroed(multiplier, run.len(), constants(&step).len())?;
            for (row, x) in run.iter().enumerate() {
                constants(x)
                    .into_iter()
                    .enumerate()
                    .for_each(|(index, constant)| matrix.set(row, index, constant));
            }
            matrices.push(matrix);
        }
        let reciprocal = |&p: &u64| {
            let shift = u64::from(p.ilog2() + 1) - PIECE_BITS;
            [shift, ((1 << (shift + FRACTION_BITS)) / u128::from(p)) as u64]
        };
        let reciprocals = primes.iter().map(reciprocal).collect();
        Ok(Self { target, words: step.len(), multiplier, reciprocals, matrices })
    }
}

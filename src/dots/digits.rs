//! Dot products modulo r^k + 1 for k >= 2: a negacyclic convolution of the digits, with one carry for the whole sum.
//!
//! Let T be k for each product, and 1 more for an addend. Digits are at most r, so a column is below T*r^2 in size,
//! and a carry below 2T*r. Each column gets a bias of 2T*r^2, which makes it positive, and each carry gives back 2T*r.
//! A biased column is below 4T*r^2, and T is at most 2^29, so its third word is below r.

use super::long::{DotKernel, for_each_pair};
use super::{Run, Update, for_each_term};
use crate::field::accumulator::Accumulator;
use crate::field::fermat::FermatField;
use crate::field::fermat::ring::FermatRing;
use crate::field::unrolled;
use crate::field::word::divisor::Divisor;

struct DigitRing {
    r: u64,
    k: usize,
    divisor: Divisor,
    /// Up to this T, a biased column fits two words.
    narrow_terms: u64,
    /// Up to this T, the quotient of a biased column by r fits a word.
    short_terms: u64,
}

impl DigitRing {
    fn new(&FermatField { r, k, divisor, .. }: &FermatField) -> Self {
        let narrow_terms = u64::try_from(u128::MAX / 4 / u128::from(r).pow(2)).unwrap_or(u64::MAX);
        Self { r, k, divisor, narrow_terms, short_terms: u64::MAX / 4 / r }
    }

    /// [`Accumulator::take_digit`], with one division if the quotient `is_short`.
    #[inline(always)]
    fn take_digit(&self, sum: &mut Accumulator, is_short: bool) -> u64 {
        if is_short {
            sum.finish_division((0, sum.0[1]), &self.divisor)
        } else {
            sum.take_digit(&self.divisor)
        }
    }
}

pub fn kernel(field: &FermatField) -> Box<dyn DotKernel> {
    let ring = DigitRing::new(field);
    match field.k {
        2 => Box::new(DigitKernel::<2>(ring)),
        4 => Box::new(DigitKernel::<4>(ring)),
        8 => Box::new(DigitKernel::<8>(ring)),
        _ => Box::new(DigitKernel::<0>(ring)),
    }
}

/// `K` is the number of digits, or 0 for any.
struct DigitKernel<const K: usize>(DigitRing);

impl<const K: usize> DotKernel for DigitKernel<K> {
    #[inline(always)]
    fn words(&self) -> usize {
        if K == 0 { self.0.k } else { K }
    }

    #[inline]
    fn dot(&self, out: &mut [u64], update: Update, runs: &[Run], _work: &mut [u64]) {
        let terms =
            runs.iter().map(|run| run[0].len() as u64).sum::<u64>() + u64::from(update == Update::Add);
        if terms <= self.0.narrow_terms {
            columns::<K, false>(&self.0, out, update, runs, terms)
        } else {
            columns::<K, true>(&self.0, out, update, runs, terms)
        }
    }
}

#[inline(always)]
fn columns<const K: usize, const WIDE: bool>(
    ring: &DigitRing,
    out: &mut [u64],
    update: Update,
    runs: &[Run],
    terms: u64,
) {
    let r = ring.r;
    let k = if K == 0 { ring.k } else { K };
    let out = &mut out[..k];
    let is_short = terms <= ring.short_terms;
    // The bias less what the carry gives back is 2T*r*(r - 1). The first column has no carry, so it starts from 2T*r.
    let mut sum = Accumulator::of(u128::from(2 * terms) * u128::from(r));
    let mut bias = Accumulator::of(u128::from(sum.0[1]) * u128::from(r - 1));
    bias.0 = [0, bias.0[0], bias.0[1]];
    bias.add_product(sum.0[0], r - 1);
    // With few digits, each product adds to all the columns at once, which saves a loop for each.
    let is_few = matches!(K, 2 | 4);
    let mut few = [bias; 4];
    if is_few {
        for_each_pair(
            runs,
            k,
            #[inline(always)]
            |x, y| {
                unrolled!(column < k, K => { add_terms::<WIDE>(&mut few[column % 4], x, y, column) });
            },
        );
    }
    unrolled!(column < k, K => {
        let mut terms = few[column % 4];
        if !is_few {
            for_each_pair(runs, k, #[inline(always)] |x, y| add_terms::<WIDE>(&mut terms, x, y, column));
        }
        terms.add(Accumulator([if update == Update::Add { out[column] } else { 0 }, 0, 0]));
        sum.add(terms);
        if !WIDE {
            sum.0[2] = 0;
        }
        out[column] = ring.take_digit(&mut sum, is_short);
    });

    // The last carry is sum - 2T*r, and r^k is -1. Nearly always, taking it away changes only two digits.
    let low = ring.take_digit(&mut sum, is_short);
    let (first, borrow) = out[0].overflowing_sub(low);
    out[0] = first.wrapping_add(r * u64::from(borrow));
    let second = i128::from(out[1]) + i128::from(2 * terms) - i128::from(sum.0[0]) - i128::from(borrow);
    if (0..r.into()).contains(&second) {
        out[1] = second as u64;
    } else {
        FermatRing { r, k }.carry(out, |i, digit| if i == 1 { second } else { digit.into() });
    }
}

/// Adds one column of the negacyclic product of x and y.
#[inline(always)]
fn add_terms<const WIDE: bool>(sum: &mut Accumulator, x: &[u64], y: &[u64], column: usize) {
    let (x_low, x_high) = x.split_at(column + 1);
    let (y_low, y_high) = y.split_at(column + 1);
    add_column::<WIDE>(sum, x_low, y_low, false);
    add_column::<WIDE>(sum, x_high, y_high, true);
}

/// Adds or subtracts the sum of x[i] * y[len - 1 - i], modulo 2^128 unless `WIDE`.
#[inline(always)]
fn add_column<const WIDE: bool>(sum: &mut Accumulator, x: &[u64], y: &[u64], subtract: bool) {
    for_each_term(
        [x, y],
        #[inline(always)]
        |x, y| {
            let product = u128::from(x) * u128::from(y);
            match (WIDE, subtract) {
                (true, false) => sum.add_product(x, y),
                (true, true) => sum.sub_product(x, y),
                (false, false) => *sum = Accumulator::of(sum.low_words().wrapping_add(product)),
                (false, true) => *sum = Accumulator::of(sum.low_words().wrapping_sub(product)),
            }
        },
    );
}

//! Products and quotients modulo a word, where one operand has at most [`MAX_STRIP`] coefficients. They use no floating
//! point and no heap.
//!
//! Such a product is a strip of the classical method's parallelogram: its sums first grow by a term each, then keep their
//! length, and then shrink. Every length is spelled out, since a loop's set-up would cost more than its products.

use super::reduction::Reduction;
use crate::dots::{Product, Update};
use crate::field::accumulator::Accumulator;
use crate::field::unrolled;
use arrayvec::ArrayVec;

pub const MAX_STRIP: usize = 16;

/// The sum of factors[len - 1 - i] * values[i], where `len` is a constant. The first values are added last, since a
/// recurrence waits for them.
#[inline(always)]
fn sum<R: Reduction>(factors: &[u64], values: &[u64], len: usize) -> Accumulator {
    let (factors, values) = (&factors[..len], &values[..len]);
    let mut sum = Accumulator::of(u128::from(factors[0]) * u128::from(values[len - 1]));
    for i in 1..len {
        super::add_product(&mut sum, R::WORDS, factors[i], values[len - 1 - i]);
    }
    sum
}

/// Evaluates `$body` with the constant `$terms` equal to `$count`, from 1 to [`MAX_STRIP`].
macro_rules! with_constant {
    ($terms:ident = $count:expr => $body:expr) => {
        with_constant!($terms = $count => $body, 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16)
    };
    ($terms:ident = $count:expr => $body:expr, $($value:literal)*) => {
        match $count {
            $($value => {
                const $terms: usize = $value;
                $body
            })*
            _ => unreachable!("the length of a strip"),
        }
    };
}

/// Writes or adds the coefficients of long * short from degree `first` on. `out` does not pass the product's end.
#[inline(always)]
pub fn convolve<R: Reduction>(
    reduction: &R,
    out: &mut [u64],
    update: Update,
    first: usize,
    [long, short]: [&[u64]; 2],
) {
    let mut prepared = ArrayVec::<u64, MAX_STRIP>::new();
    if R::PREPARES {
        short.iter().for_each(|&x| prepared.push(reduction.factor(x)));
    }
    let kept = if update == Update::Add { u64::MAX } else { 0 };
    convolve_prepared(reduction, out, kept, first, long, if R::PREPARES { &prepared } else { short });
}

/// `convolve`, which adds the bits of `out` that are `kept`.
#[inline(never)]
fn convolve_prepared<R: Reduction>(
    reduction: &R,
    out: &mut [u64],
    kept: u64,
    first: usize,
    long: &[u64],
    factors: &[u64],
) {
    let terms = factors.len();
    assert!((1..=MAX_STRIP).contains(&terms) && terms <= long.len());
    let end = first + out.len();
    'growing: {
        unrolled!(degree < MAX_STRIP - 1, MAX_STRIP - 1 => {
            if degree + 1 >= terms {
                break 'growing;
            }
            if let Some(out) = out.get_mut(degree.wrapping_sub(first)) {
                *out = reduction.reduce(sum::<R>(factors, long, degree + 1), *out & kept);
            }
        });
    }
    let low = first.max(terms - 1);
    if low < end.min(long.len()) {
        let out = &mut out[low - first..];
        let values = &long[low + 1 - terms..];
        with_constant!(TERMS = terms => for (out, values) in out.iter_mut().zip(values.windows(TERMS)) {
            *out = reduction.reduce(sum::<R>(factors, values, TERMS), *out & kept);
        });
    }
    if end <= long.len() {
        return;
    }
    let last = (long.len() + terms - 2).wrapping_sub(first);
    let top = &long[long.len() - terms..];
    unrolled!(below < MAX_STRIP - 1, MAX_STRIP - 1 => {
        if below + 1 >= terms {
            return;
        }
        if let Some(out) = out.get_mut(last.wrapping_sub(below)) {
            let at = terms - 1 - below;
            *out = reduction.reduce(sum::<R>(&factors[at..], &top[at..], below + 1), *out & kept);
        }
    });
}

/// From the top down, x_i becomes `scale` times the sum of x_i and of x_(i+j) * lower[len - j] for j >= 1. `lower` is
/// shorter than x and than [`MAX_STRIP`].
#[inline(never)]
pub fn recur<R: Reduction>(reduction: &R, x: &mut [u64], lower: &[u64], scale: u64) {
    let terms = lower.len() + 1;
    assert!(terms <= MAX_STRIP && terms <= x.len());
    let scale = reduction.factor(scale);
    let raised = [reduction.factor(scale)];
    let mut factors = ArrayVec::<u64, MAX_STRIP>::new();
    lower
        .iter()
        .for_each(|&coefficient| factors.push(reduction.reduce(sum::<R>(&raised, &[coefficient], 1), 0)));
    factors.push(scale);
    let start = x.len() - terms;
    let top = &mut x[start..];
    'growing: {
        unrolled!(above < MAX_STRIP - 1, MAX_STRIP - 1 => {
            if above + 1 >= terms {
                break 'growing;
            }
            let at = terms - 1 - above;
            top[at] = reduction.reduce(sum::<R>(&factors[at..], &top[at..], above + 1), 0);
        });
    }
    with_constant!(TERMS = terms => for at in (0..start + 1).rev() {
        x[at] = reduction.reduce(sum::<R>(&factors, &x[at..], TERMS), 0);
    });
}

/// Writes the quotient, of len(a) - len(b) + 1 > 0 coefficients, and the remainder, of len(b) - 1 unless it is empty.
/// `scale` is the negated inverse of the leading coefficient of b. Either b or the quotient fits a strip.
#[inline(always)]
pub fn divide<R: Reduction>(
    reduction: &R,
    [quotient, remainder]: [&mut [u64]; 2],
    [a, b]: [&[u64]; 2],
    scale: u64,
) {
    let lower = &b[..b.len() - 1];
    let (low, top) = a.split_at(lower.len());
    // The quotient is negated until the end, so that every sum only adds.
    quotient.copy_from_slice(top);
    recur(reduction, quotient, &lower[b.len().saturating_sub(top.len())..], scale);
    if !remainder.is_empty() {
        remainder.copy_from_slice(low);
        convolve(reduction, remainder, Update::Add, 0, Product::of(quotient, lower).by_length());
    }
    quotient.iter_mut().for_each(|x| *x = reduction.negated(*x));
}

/// The value of a at x, by Horner's rule in x^2.
#[inline(always)]
pub fn evaluate<R: Reduction>(reduction: &R, a: &[u64], x: u64) -> u64 {
    let factor = reduction.factor(x);
    let factors = [reduction.factor(reduction.reduce(sum::<R>(&[factor], &[x], 1), 0)), factor];
    let (pairs, top) = a.as_chunks();
    pairs.iter().rfold(top.first().copied().unwrap_or(0), |value, &[constant, linear]| {
        reduction.reduce(sum::<R>(&factors, &[linear, value], 2), constant)
    })
}

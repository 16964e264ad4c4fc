//! Karatsuba's product of short polynomials with long integer coefficients.
//!
//! Coefficients are in two's complement, at a fixed width for each factor. The widths leave room for the sums of every
//! level, so all arithmetic may wrap. Unequal lengths are covered by squares, as in Euclid's algorithm.

use super::{AsInteger, Integers};
use crate::error::Result;
use crate::field::space::{parts, with_many_words};
use crate::{gmp, limits};

/// The limbs of a coefficient of each factor. Those of the product have as many as both.
#[derive(Clone, Copy)]
pub struct Widths(pub [usize; 2]);

impl Widths {
    /// For magnitudes of so many bits, where the shorter factor has `short` coefficients. Each level adds a bit to a
    /// coefficient, and halves the terms of a sum.
    #[inline]
    pub fn new(bits: [usize; 2], short: usize) -> Self {
        let levels = short.next_power_of_two().ilog2() as usize;
        Self(bits.map(|bits| (bits + 1 + levels).div_ceil(64)))
    }

    fn product(self) -> usize {
        self.0[0] + self.0[1]
    }

    /// Writes the 2n - 1 coefficients of x * y, where both have n.
    fn square_block(self, out: &mut [u64], [x, y]: [&[u64]; 2], work: &mut [u64]) {
        let Self([x_width, y_width]) = self;
        let width = self.product();
        let n = x.len() / x_width;
        if n == 1 {
            return signed_product(out, x, y);
        }
        let half = n.div_ceil(2);
        let (x_low, x_high) = x.split_at(half * x_width);
        let (y_low, y_high) = y.split_at(half * y_width);
        let [low, gap, high] = parts(out, [2 * half - 1, 1, 2 * (n - half) - 1].map(|count| count * width));
        self.square_block(low, [x_low, y_low], work);
        self.square_block(high, [x_high, y_high], work);
        gap.fill(0);

        let (space, work) = work.split_at_mut(half * width + low.len());
        let [x_sum, y_sum, middle] = parts(space, [x_low.len(), y_low.len(), low.len()]);
        x_sum.copy_from_slice(x_low);
        y_sum.copy_from_slice(y_low);
        each(gmp::add, x_sum, x_high, x_width);
        each(gmp::add, y_sum, y_high, y_width);
        self.square_block(middle, [x_sum, y_sum], work);
        each(gmp::sub, middle, low, width);
        each(gmp::sub, middle, high, width);
        each(gmp::add, &mut out[half * width..], middle, width);
    }
}

/// For factors that are not empty, at the [`Widths::new`] of their coefficients.
pub fn multiply<T: AsInteger>(out: &mut Integers, a: &[T], b: &[T], widths: Widths) -> Result<()> {
    let Widths([x_width, y_width]) = widths;
    let width = widths.product();
    let short = a.len().min(b.len());
    let records = out.reset(a.len() + b.len() - 1, width)?;
    records.fill(0);
    // A level of n coefficients keeps fewer than 3*ceil(n/2) of them, and those halves add up to under 2*short.
    let lengths = [a.len() * x_width, b.len() * y_width, 2 * short * width, 6 * short * width];
    with_many_words(limits::vector_words(lengths.iter().sum(), 1)?, |space| {
        gmp::room::for_temporaries(8 * width)?;
        let [x, y, block, work] = parts(space, lengths);
        write_signed(x, a, x_width);
        write_signed(y, b, y_width);
        let (mut x, mut y) = (&*x, &*y);
        let mut degree = 0;
        while !x.is_empty() && !y.is_empty() {
            let side = (x.len() / x_width).min(y.len() / y_width);
            let block = &mut block[..(2 * side - 1) * width];
            widths.square_block(block, [&x[..side * x_width], &y[..side * y_width]], work);
            for (record, term) in records.chunks_exact_mut(width + 1).skip(degree).zip(block.chunks(width)) {
                gmp::add(&mut record[..width], term);
            }
            if x.len() > side * x_width {
                x = &x[side * x_width..];
            } else {
                y = &y[side * y_width..];
            }
            degree += side;
        }
        for record in records.chunks_exact_mut(width + 1).filter(|record| is_negative(&record[..width])) {
            gmp::negate(&mut record[..width]);
            record[width] = 1;
        }
        Ok(())
    })?
}

fn is_negative(x: &[u64]) -> bool {
    x[x.len() - 1] >> 63 == 1
}

fn write_signed<T: AsInteger>(words: &mut [u64], a: &[T], width: usize) {
    for (words, z) in words.chunks_exact_mut(width).zip(a.iter().map(T::as_integer)) {
        gmp::copy_padded(words, z.limbs);
        if z.negative {
            gmp::negate(words);
        }
    }
}

/// Adds or subtracts each coefficient of y.
#[inline(always)]
fn each(operation: impl Fn(&mut [u64], &[u64]) -> bool, x: &mut [u64], y: &[u64], width: usize) {
    for at in (0..y.len()).step_by(width) {
        operation(&mut x[at..at + width], &y[at..at + width]);
    }
}

/// Read without its sign, a negative factor is too large by 2^64 to the power of its limbs.
fn signed_product(out: &mut [u64], x: &[u64], y: &[u64]) {
    gmp::mul(out, x, y);
    for (factor, other) in [(x, y), (y, x)] {
        if is_negative(factor) {
            gmp::sub(&mut out[factor.len()..], other);
        }
    }
}

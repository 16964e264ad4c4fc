//! Between base r and binary, for many elements.
//!
//! The powers of one base are tabulated in the other, so a conversion is a triangular matrix product
//! with one carry a column. Towards base r that leaves two divisions a digit in place of one a limb.

use crate::error::Result;
use crate::field::accumulator::Accumulator;
use crate::field::unrolled;
use crate::field::word::divisor::Divisor;
use crate::gmp;
use crate::runtime::memory;
use std::array;

/// Numbers that are converted at once, so that their chains of carries and divisions overlap.
const TOGETHER: usize = 4;

/// One digit or limb of each.
type Place = [u64; TOGETHER];

/// The work space of [`BaseChange::apply`].
pub const fn work_words(k: usize) -> usize {
    2 * k * TOGETHER
}

/// Converts numbers up to r^k in one direction.
pub struct BaseChange {
    /// Entry i * size + j is place i of the j-th power of the old base.
    matrix: Vec<u64>,
    /// For each place, the first power that reaches it.
    firsts: Vec<usize>,
    size: usize,
    r: u64,
    /// The new base, unless it is 2^64.
    divisor: Option<Divisor>,
}

/// [`Accumulator::take_digit`] for a sum below 2^128, where `inverse` = (2^64 - 1)/r gives the high quotient or one less.
#[inline(always)]
fn take_digit_of_two_words(sum: &mut Accumulator, r: u64, inverse: u64, divisor: &Divisor) -> u64 {
    let high = ((u128::from(sum.0[1]) * u128::from(inverse)) >> 64) as u64;
    let rest = sum.0[1] - high * r;
    sum.finish_division((high + u64::from(rest >= r), rest.min(rest.wrapping_sub(r))), divisor)
}

impl BaseChange {
    /// From digits to limbs.
    pub fn to_binary(r: u64, k: usize) -> Result<Self> {
        Self::new(r, k, None, |place, carry| {
            let sum = u128::from(place) * u128::from(r) + u128::from(carry);
            ((sum >> 64) as u64, sum as u64)
        })
    }

    /// From limbs to canonical digits.
    pub fn to_digits(r: u64, k: usize) -> Result<Self> {
        let divisor = Divisor::new(r);
        Self::new(r, k, Some(divisor), |place, carry| divisor.div_rem(place, carry))
    }

    /// `step(place, carry)` is the carry and the place after a multiplication by the old base.
    fn new(
        r: u64,
        size: usize,
        divisor: Option<Divisor>,
        step: impl Fn(u64, u64) -> (u64, u64),
    ) -> Result<Self> {
        let mut matrix = memory::zeroed(size * size)?;
        let mut power = memory::zeroed(size)?;
        let mut firsts = memory::reserved(size)?;
        let mut reached = 0;
        power[0] = 1;
        for j in 0..size {
            reached = gmp::trimmed(&power).len().max(reached);
            firsts.resize(reached, j);
            let mut carry = 0;
            for (i, place) in power.iter_mut().enumerate() {
                matrix[i * size + j] = *place;
                (carry, *place) = step(*place, carry);
            }
        }
        firsts.resize(size, size);
        Ok(Self { matrix, firsts, size, r, divisor })
    }

    /// Converts numbers of k words each into the start of each `stride` words of `out`. `work` has
    /// [`work_words`] words. Towards base r, no limb may weigh r^k or more, and none does modulo a prime.
    pub fn apply(&self, out: &mut [u64], stride: usize, numbers: &[u64], work: &mut [u64]) {
        let k = self.size;
        let inverse = u64::MAX / self.r;
        if self.divisor.is_none() && self.r.checked_mul(k as u64 + 2).is_some() {
            match k {
                2 => return self.join_few::<2>(out, stride, numbers),
                4 => return self.join_few::<4>(out, stride, numbers),
                8 => return self.join_few::<8>(out, stride, numbers),
                _ => (),
            }
        }
        let (old, unwanted) = work.split_at_mut(TOGETHER * k);
        let old = old.as_chunks_mut().0;
        for (out, numbers) in out.chunks_mut(TOGETHER * stride).zip(numbers.chunks(TOGETHER * k)) {
            let used = numbers.chunks(k).map(|number| gmp::trimmed(number).len()).max().unwrap_or(0);
            for (lane, number) in numbers.chunks(k).cycle().take(TOGETHER).enumerate() {
                old.iter_mut().zip(&number[..used]).for_each(|(place, &word)| place[lane] = word);
            }
            // A column of `used` products, with its carry, may be below 2^128.
            let wide = self.r.checked_mul(used as u64 + 2).is_none();
            let mut rows = out.chunks_mut(stride).chain(unwanted.chunks_mut(k));
            let old = &old[..used];
            let new = array::from_fn(|_| &mut rows.next().expect("enough work space")[..k]);
            match (&self.divisor, wide) {
                (None, false) => self.multiply::<false>(new, old, Accumulator::take_limb),
                (None, true) => self.multiply::<true>(new, old, Accumulator::take_limb),
                (Some(r), false) => {
                    self.multiply::<false>(new, old, |sum| take_digit_of_two_words(sum, self.r, inverse, r))
                }
                // A column of k products with its carry is below (k + 1) * 2^65 * r, so its top word is below r.
                (Some(r), true) => self.multiply::<true>(new, old, |sum| sum.take_digit(r)),
            }
        }
    }

    /// Towards binary for few digits and columns below 2^128, unrolled. No divisions need to overlap, and r^j
    /// ends before limb j + 1.
    #[inline(never)]
    fn join_few<const K: usize>(&self, out: &mut [u64], stride: usize, numbers: &[u64]) {
        let matrix = &self.matrix[..K * K];
        for (row, digits) in out.chunks_mut(stride).zip(numbers.as_chunks::<K>().0) {
            let row = &mut row[..K];
            let mut sum = Accumulator::default();
            unrolled!(i < K, K => {
                (i..K).for_each(|j| sum.add_bounded_product::<false>(matrix[i * K + j], digits[j]));
                row[i] = sum.take_limb();
            });
        }
    }

    #[inline(never)]
    fn multiply<const WIDE: bool>(
        &self,
        mut new: [&mut [u64]; TOGETHER],
        old: &[Place],
        take: impl Fn(&mut Accumulator) -> u64,
    ) {
        let mut sums = [Accumulator::default(); TOGETHER];
        for (i, &first) in self.firsts.iter().enumerate() {
            if first < old.len() {
                for (&entry, place) in self.matrix[i * self.size + first..].iter().zip(&old[first..]) {
                    for (sum, &word) in sums.iter_mut().zip(place) {
                        sum.add_bounded_product::<WIDE>(entry, word);
                    }
                }
            } else if sums.iter().all(|sum| sum.low_words() == 0) {
                return new.iter_mut().for_each(|row| row[i..].fill(0));
            }
            for (row, sum) in new.iter_mut().zip(&mut sums) {
                row[i] = take(sum);
            }
        }
        // Only the digits of r^k leave a carry, which is 1.
        for (row, sum) in new.iter_mut().zip(sums) {
            row[self.size - 1] += sum.0[0] * self.r;
        }
    }
}

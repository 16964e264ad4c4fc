//! From residues to numbers, by the Chinese remainder theorem.
//!
//! With M the product of the primes, the residue modulo p comes multiplied by the inverse of M/p; call it y. The number is
//! the sum of the y * M/p, less q*M, where q is the sum of the y/p rounded. That sum is found to within 2^-16, so a number
//! must stay 2^-10 M inside its range. The pieces are the halves of each y, and q.
//!
//! Modulo m the rows are reduced beforehand, so the sum V of one matrix is below 2^32 m. Two more columns hold each row
//! divided by m, to 64 bits, and give V/m to within 2^-31. Rounding down from 2^-30 more than that leaves a remainder
//! below m, and above -2^-30 m. It can be negative only where the fraction is below 2^-28, and its top tells whether it
//! is. Where m exceeds 2^31, the remainder m - 1 always comes as -1. That matters for r^k, which k digits do not hold.
//!
//! With the wide multiplier a piece is a whole y, so the V of one matrix, which has at most 62 primes, is below 2^56 m.
//! The rows divided by m have two limbs. Without their lowest column they give V/m to within 2^-44, which is then cut to
//! 32 bits after the point and rounded as above. The quotient takes two limbs. A limb cannot span two digits, so digits
//! gain nothing by that multiplier and keep the narrow one.

use super::carries::{carry_digits, carry_integers, carry_limbs, carry_wide, take_sign};
use super::matrix::{ConstantMatrix, LaneMultiplier, MAX_ROWS};
use super::words::{WordCombiner, balance_words, reduce_half_words, reduce_words};
use super::{HALF_MASK, LIMB_BITS, PIECE_BITS, PIECE_MASK, batch, limb_count, pair_starts, prefetch_ahead};
use crate::field::fermat::digits;
use crate::gmp;
use crate::kernel::engine::Engine;
use crate::kernel::sums::Terms;
use crate::simd::{Backend, MAX_LANES, RowsMut, Simd, with_simd};
use bytemuck::cast_slice_mut;

/// The fraction bits of the sum that gives q.
pub(super) const FRACTION_BITS: u64 = 56;

pub enum Target {
    /// The modulus is the only prime, so the residue is the result.
    Prime,
    /// A residue modulo this word. There is one prime, which exceeds the word and every number.
    Word(u64),
    /// As `Word`, for a prime and a modulus below 2^30.
    HalfWord(u64),
    /// A signed integer of less than half this prime, the only one, in size. It is written as a magnitude and a sign.
    Balanced(u64),
    /// A residue modulo a word, from two or three primes.
    Combined(WordCombiner),
    /// Limbs modulo m. `negative` has -m in the pieces of the multiplier, and `modulus` has m, both cut to the words of
    /// a result.
    Limbs { negative: Vec<u64>, modulus: Vec<u64> },
    /// Digits modulo r^k + 1, for r >= 2^30.
    Digits(u64),
    /// Signed integers, in two's complement or else as a magnitude and then 1 for a negative sign.
    Integers { complement: bool },
}

pub struct Combiner {
    pub(super) target: Target,
    pub(super) words: usize,
    pub(super) multiplier: LaneMultiplier,
    /// For each prime p, the shift that leaves the top 25 bits of p, and 2^(shift + FRACTION_BITS) / p.
    pub(super) reciprocals: Vec<[u64; 2]>,
    /// A matrix for each run of [`Self::MAX_PRIMES`] primes; their results are added. The last also has the row of q.
    pub(super) matrices: Vec<ConstantMatrix>,
}

impl Combiner {
    pub const MAX_PRIMES: usize = (MAX_ROWS - 1) / 2;

    /// For a target that needs no matrix.
    pub fn of_word(target: Target) -> Self {
        Self {
            target,
            words: 1,
            multiplier: LaneMultiplier::Narrow,
            reciprocals: Vec::new(),
            matrices: Vec::new(),
        }
    }

    /// The words of one result.
    pub fn record_words(&self) -> usize {
        self.words
            + usize::from(matches!(self.target, Target::Integers { complement: false } | Target::Balanced(_)))
    }

    /// The words of work space.
    pub fn work(&self) -> usize {
        let sums = self.matrices.iter().map(ConstantMatrix::columns).max().unwrap_or(0);
        let primes = self.reciprocals.len();
        (batch(primes.max(1)) * (2 * primes + 1 + sums) + self.words) * MAX_LANES
    }

    /// Writes a record for each number, whose residues lie `stride` words apart. `out` is (records, count): room for a
    /// multiple of [`MAX_LANES`] records, of which the first `count` matter. `residues` is (words, stride). `engine` is
    /// the field's if the results are field elements, and None if they are integers.
    pub fn apply(
        &self,
        backend: Backend,
        engine: Option<&Engine>,
        out: (&mut [u64], usize),
        residues: (&[u64], usize),
        work: &mut [u64],
    ) {
        with_simd!(backend, simd => self.on(simd, engine, out, residues, work));
    }

    fn on<S: Simd>(
        &self,
        s: S,
        engine: Option<&Engine>,
        (out, count): (&mut [u64], usize),
        (residues, stride): (&[u64], usize),
        work: &mut [u64],
    ) {
        s.run(
            self,
            #[inline(always)]
            move |this| {
                match this.target {
                    Target::Prime => return out.copy_from_slice(&residues[..out.len()]),
                    Target::Word(m) => return reduce_words(s, out, residues, m),
                    Target::HalfWord(m) => return reduce_half_words(s, out, residues, m),
                    Target::Balanced(p) => return balance_words(s, out, residues, p),
                    Target::Combined(ref combiner) => return combiner.apply(s, out, (residues, stride)),
                    _ => {}
                }
                let width = this.record_words();
                let each = prime_rows(this.multiplier.is_wide_on::<S>());
                let rows = each * this.reciprocals.len() + 1;
                let most = batch(this.reciprocals.len());
                let (other, work) = work[..this.work()].split_at_mut(this.words * MAX_LANES);
                let (pieces, sums) = cast_slice_mut::<_, S::Pack>(work).split_at_mut(most * rows);
                let out = &mut out[..count.next_multiple_of(S::LANES) * width];
                for (first, out) in
                    (0..).step_by(most * S::LANES).zip(out.chunks_mut(most * S::LANES * width))
                {
                    let groups = most.min((count - first).div_ceil(S::LANES));
                    this.cut(s, pieces, (&residues[first..], stride), groups, engine.is_some());
                    for (run, matrix) in this.matrices.iter().enumerate() {
                        let columns = matrix.columns();
                        let pieces = &pieces[run * each * Self::MAX_PRIMES..];
                        for pair in 0..groups.div_ceil(2) {
                            let operands = [&pieces[2 * pair * rows..], &pieces[(2 * pair + 1) * rows..]];
                            matrix.apply(s, &mut sums[2 * pair * columns..][..2 * columns], operands);
                        }
                        let Some(engine) = engine.filter(|_| run > 0) else {
                            this.finish_all(s, (out, count - first), (sums, columns), engine.is_some());
                            continue;
                        };
                        for (group, out) in out.chunks_exact_mut(S::LANES * width).enumerate() {
                            let lanes = S::LANES.min(count - first - group * S::LANES);
                            let other = &mut other[..out.len()];
                            this.finish_all(s, (other, lanes), (&mut sums[group * columns..], columns), true);
                            engine.combine(Terms {
                                out: &mut out[..lanes * width],
                                a: None,
                                b: other,
                                subtract: false,
                            });
                        }
                    }
                }
            },
        );
    }

    /// Writes the pieces of `groups` groups, one group after another.
    #[inline(always)]
    fn cut<S: Simd>(
        &self,
        s: S,
        pieces: &mut [S::Pack],
        (residues, stride): (&[u64], usize),
        groups: usize,
        modular: bool,
    ) {
        let is_wide = self.multiplier.is_wide_on::<S>();
        let rows = prime_rows(is_wide) * self.reciprocals.len() + 1;
        if groups < 4 {
            for prime in 0..self.reciprocals.len() {
                prefetch_ahead(residues, prime * stride, 2 * S::LANES);
            }
        }
        for group in 0..groups {
            let (last, pieces) = pieces[group * rows..][..rows].split_last_mut().expect("the row of q");
            let mut q = s.splat(rounding(modular));
            for (prime, &[shift, reciprocal]) in self.reciprocals.iter().enumerate() {
                let y = s.read(&residues[prime * stride + group * S::LANES..]);
                match is_wide {
                    true => s.store(&mut pieces[prime], y),
                    false => {
                        pieces.as_chunks_mut().0[prime] =
                            [s.lanes(y & s.splat(PIECE_MASK)), s.lanes(s.shr(y, PIECE_BITS))]
                    }
                }
                q = q + s.mul_halves(s.shr(y, shift), s.splat(reciprocal));
            }
            s.store(last, s.shr(q, FRACTION_BITS));
        }
    }

    /// `finish` on every group of `out`. The commonest sizes are constants, so that their loops are unrolled.
    fn finish_all<S: Simd>(
        &self,
        s: S,
        (out, count): (&mut [u64], usize),
        (sums, columns): (&mut [S::Pack], usize),
        modular: bool,
    ) {
        s.run(
            self,
            #[inline(always)]
            move |this| {
                macro_rules! sized {
                    ($words:expr, $modular:expr) => {
                        for (group, out) in out.chunks_exact_mut(S::LANES * this.record_words()).enumerate() {
                            let sums = &mut sums[group * columns..][..columns];
                            this.finish(
                                s,
                                (out, S::LANES.min(count - group * S::LANES)),
                                sums,
                                $words,
                                $modular,
                            );
                        }
                    };
                }
                match (if S::PORTABLE { 0 } else { this.words }, modular) {
                    (1, true) => sized!(1, true),
                    (4, true) => sized!(4, true),
                    (2, false) => sized!(2, false),
                    (3, false) => sized!(3, false),
                    (4, false) => sized!(4, false),
                    (5, false) => sized!(5, false),
                    _ => sized!(this.words, modular),
                }
            },
        );
    }

    /// Carries the columns of one group into records, of which the first `lanes` matter. `words` and `modular` repeat
    /// what `self` knows, so that a caller can make them constants.
    #[inline(always)]
    fn finish<S: Simd>(
        &self,
        s: S,
        (out, lanes): (&mut [u64], usize),
        sums: &mut [S::Pack],
        words: usize,
        modular: bool,
    ) {
        let complement = matches!(self.target, Target::Integers { complement: true });
        let width = words + usize::from(!modular && !complement);
        let mut negative = s.splat(0);
        let is_wide = self.multiplier.is_wide_on::<S>();
        let columns = 2 * if is_wide { limb_count(words) } else { words };
        if !modular {
            if is_wide {
                carry_wide(s, &mut sums[..columns], None)
            } else {
                carry_integers(s, &mut sums[..columns], words)
            }
            if !complement {
                take_sign(s, sums, words);
            }
        } else {
            let (sums, fractions) = sums.split_at_mut(columns);
            // V/m is `whole` plus `estimate`, which has 32 bits after the point.
            let (whole, estimate) = if is_wide {
                (s.load(&fractions[3]), s.shr(s.load(&fractions[1]) + s.load(&fractions[2]), LIMB_BITS - 32))
            } else {
                (s.splat(0), s.load(&fractions[1]) + s.shr(s.load(&fractions[0]), 32))
            };
            let estimate = estimate + s.splat(4);
            let q = whole + s.shr(estimate, 32);
            let near = (estimate & s.splat(HALF_MASK)) - s.splat(16);
            negative = near
                & match self.target {
                    Target::Limbs { ref negative, .. } if is_wide => {
                        carry_wide(s, sums, Some((q, &negative[..columns / 2])));
                        s.load(&sums[words - 1])
                    }
                    Target::Limbs { ref negative, .. } => carry_limbs(s, sums, q, &negative[..2 * words]),
                    Target::Digits(r) if words > 1 => s.reaches(carry_digits(s, sums, q, r), r / 2),
                    _ => unreachable!(),
                };
        }
        if width == 1 {
            s.write(out, s.load(&sums[0]));
        } else {
            let rows = &mut RowsMut::new(out, width, width);
            for word in pair_starts(width) {
                s.scatter_pair(rows, word, [s.load(&sums[word]), s.load(&sums[word + 1])]);
            }
        }
        if s.any_negative(negative) {
            self.add_modulus(out, &s.lanes(negative).as_ref()[..lanes]);
        }
    }

    #[cold]
    fn add_modulus(&self, out: &mut [u64], negative: &[u64]) {
        for (x, _) in out.chunks_exact_mut(self.words).zip(negative).filter(|&(_, &sign)| sign >> 63 == 1) {
            match self.target {
                Target::Limbs { ref modulus, .. } => _ = gmp::add(x, modulus),
                // The digits are those of the remainder plus r^k.
                Target::Digits(r) => digits::increment(x, r),
                _ => unreachable!(),
            }
        }
    }
}

/// The term that is added to the sum of the y/p before q is rounded down: 1/2 for signed integers, and a margin of
/// 2^-11 for numbers that are not negative.
#[inline(always)]
fn rounding(modular: bool) -> u64 {
    1 << (FRACTION_BITS - if modular { 11 } else { 1 })
}

/// The rows that a matrix has for each prime.
#[inline(always)]
pub(super) fn prime_rows(is_wide: bool) -> usize {
    if is_wide { 1 } else { 2 }
}

//! From numbers to their residues.
//!
//! Each prime has a low and a high column, and a step of Montgomery's reduction merges them into a sum below 2^64. As a
//! prime is 1 modulo 2^32, a second step divides that by 2^32 with one product. The weights make up for both steps.
//!
//! With the narrow multiplier, the pieces are the halves of a number's words, and the high column is worth 2^25. With
//! the wide one they are limbs of 52 bits, and it is worth 2^52. A limb cannot span two digits, so those stay in halves.

use super::matrix::{ConstantMatrix, LaneMultiplier};
use super::{HALF_MASK, LIMB_BITS, PIECE_BITS, PIECE_MASK, batch, limb_count, pair_starts, prefetch_ahead};
use crate::error::Result;
use crate::field::word::montgomery::Montgomery;
use crate::kernel::limbs;
use crate::runtime::memory;
use crate::simd::{Backend, Columns, MAX_LANES, Rows, Simd, with_simd};
use bytemuck::cast_slice_mut;

pub struct Reducer {
    primes: Vec<u64>,
    /// None if a number is one word below every prime.
    matrix: Option<ConstantMatrix>,
    /// Whether the pieces are limbs, and not halves of words.
    in_limbs: bool,
}

impl Reducer {
    /// For numbers of one word that are below every prime. If a prime is below 2^32, an unsigned number may be below
    /// twice that prime.
    pub fn of_small(primes: &[u64]) -> Result<Self> {
        Ok(Self { primes: memory::copied(primes)?, matrix: None, in_limbs: false })
    }

    /// For numbers of up to `words` digits in base `radix`, or of limbs if there is no radix.
    pub fn new(primes: &[u64], words: usize, radix: Option<u64>, multiplier: LaneMultiplier) -> Result<Self> {
        let is_wide = multiplier == LaneMultiplier::Wide;
        let in_limbs = is_wide && radix.is_none();
        let mut matrix = ConstantMatrix::zeroed(multiplier, piece_count(words, in_limbs), primes.len())?;
        for (index, &p) in primes.iter().enumerate() {
            assert!(p as u32 == 1 && (1 << 49 | 1 << 32..1 << (2 * PIECE_BITS)).contains(&p));
            let prime = Montgomery::new(p);
            let base = radix.map_or(prime.r_squared, |r| prime.convert_in(r));
            let step = prime.convert_in(1 << if in_limbs { LIMB_BITS } else { 32 });
            let mut of_word =
                ((1u128 << (32 + if is_wide { LIMB_BITS } else { PIECE_BITS })) % u128::from(p)) as u64;
            let mut weight = of_word;
            for row in 0..matrix.rows {
                let halves = (weight & PIECE_MASK) | (weight >> PIECE_BITS << 32);
                matrix.set(row, index, if is_wide { weight } else { halves });
                weight = if in_limbs || row % 2 == 0 {
                    prime.mul(weight, step)
                } else {
                    of_word = prime.mul(of_word, base);
                    of_word
                };
            }
        }
        Ok(Self { primes: memory::copied(primes)?, matrix: Some(matrix), in_limbs })
    }

    /// The words of work space.
    pub fn work(&self) -> usize {
        self.matrix
            .as_ref()
            .map_or(0, |matrix| (2 * matrix.rows + batch(self.primes.len()) * matrix.columns()) * MAX_LANES)
    }

    /// Writes the canonical residues modulo prime i to row i of `to`, from word `at` on. There is a multiple of
    /// [`MAX_LANES`] of numbers, of `words` words each. A word of `signs` is all ones for a negative number, and else
    /// zero.
    pub fn apply(
        &self,
        backend: Backend,
        (to, at): (&mut Columns, usize),
        (numbers, words): (&[u64], usize),
        signs: Option<&[u64]>,
        work: &mut [u64],
    ) {
        with_simd!(backend, simd => self.on(simd, (to, at), (numbers, words), signs, work));
    }

    fn on<S: Simd>(
        &self,
        s: S,
        (to, at): (&mut Columns, usize),
        (numbers, words): (&[u64], usize),
        signs: Option<&[u64]>,
        work: &mut [u64],
    ) {
        s.run(
            self,
            #[inline(always)]
            move |this| {
                if let Some(matrix) = this.matrix.as_ref().filter(|_| words > 1) {
                    return this.by_matrix(s, matrix, (to, at), (numbers, words), signs, work);
                }
                for (index, &p) in this.primes.iter().enumerate() {
                    let row = &mut to.row(index)[at..][..numbers.len()];
                    match signs {
                        _ if this.matrix.is_some() => {
                            let reciprocal = s.splat((1u64 << 49).div_ceil(p >> 32));
                            signed(
                                s,
                                row,
                                numbers,
                                signs,
                                p,
                                #[inline(always)]
                                |x| word_residue(s, x, p, reciprocal),
                            );
                        }
                        Some(_) => signed(
                            s,
                            row,
                            numbers,
                            signs,
                            p,
                            #[inline(always)]
                            |x| x,
                        ),
                        None if p >> 32 != 0 => row.copy_from_slice(numbers),
                        None => signed(
                            s,
                            row,
                            numbers,
                            None,
                            p,
                            #[inline(always)]
                            |x| x - s.splat(p),
                        ),
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn by_matrix<S: Simd>(
        &self,
        s: S,
        matrix: &ConstantMatrix,
        (to, at): (&mut Columns, usize),
        (numbers, words): (&[u64], usize),
        signs: Option<&[u64]>,
        work: &mut [u64],
    ) {
        let most = batch(self.primes.len());
        let is_wide = matrix.multiplier.is_wide_on::<S>();
        let rows = piece_count(words, self.in_limbs);
        let columns = matrix.columns();
        let (pieces, sums) = cast_slice_mut::<_, S::Pack>(&mut work[..self.work()]).split_at_mut(2 * rows);
        for (first, numbers) in (0..).step_by(most * S::LANES).zip(numbers.chunks(most * S::LANES * words)) {
            let mut len = 0;
            for (pair, sums) in numbers.chunks(2 * S::LANES * words).zip(sums.chunks_exact_mut(2 * columns)) {
                let mut any = s.splat(0);
                for (group, pieces) in pair.chunks_exact(S::LANES * words).zip(pieces.chunks_exact_mut(rows))
                {
                    any = any
                        | if is_wide && self.in_limbs {
                            cut_limbs(s, pieces, group, words)
                        } else {
                            cut_halves(s, pieces, group, words, is_wide)
                        };
                    len += S::LANES;
                }
                match s.any_negative(s.reaches(any, 1)) {
                    true => matrix.apply(s, sums, [&pieces[..rows], &pieces[rows..]]),
                    false => sums.fill(Default::default()),
                }
            }
            for (row, &p) in self.primes.iter().enumerate() {
                let plane = to.row(row);
                let modulus = s.splat(p);
                if most < 4 {
                    prefetch_ahead(plane, at + first, most * S::LANES);
                }
                for (group, out) in plane[at + first..][..len].chunks_exact_mut(S::LANES).enumerate() {
                    let [low, high] = sums[group * columns + 2 * row..].first_chunk().expect("two columns");
                    let low = s.load(low);
                    // Adding p keeps `once` from going negative. `twice` is above -p and below 2^32.
                    let once = s.load(high)
                        + modulus
                        + if is_wide {
                            // 2 - p is the inverse of p modulo 2^64.
                            let multiple = s.add_low_product(s.splat(0), low, s.splat(2u64.wrapping_sub(p)));
                            s.shr(low, LIMB_BITS) - s.add_high_product(s.splat(0), multiple, modulus)
                        } else {
                            s.shr(low, PIECE_BITS)
                                - s.mul_halves(low & s.splat(PIECE_MASK), s.shr(modulus, PIECE_BITS))
                        };
                    let twice = s.shr(once, 32) - s.mul_halves(once, s.shr(modulus, 32));
                    let sign = if let Some(signs) = signs {
                        s.read(&signs[first + group * S::LANES..])
                    } else {
                        s.splat(0)
                    };
                    s.write(out, s.lift((twice ^ sign) - sign, p));
                }
            }
        }
    }
}

/// Writes each `residue(x)`, negated where `signs` says so, in canonical form. The signed residue must be from -p to
/// p - 1.
#[inline(always)]
fn signed<S: Simd>(
    s: S,
    out: &mut [u64],
    x: &[u64],
    signs: Option<&[u64]>,
    p: u64,
    residue: impl Fn(S::Ints) -> S::Ints,
) {
    let operands = x.chunks_exact(S::LANES).zip(signs.unwrap_or(x).chunks_exact(S::LANES));
    for (out, (x, sign)) in out.chunks_exact_mut(S::LANES).zip(operands) {
        let x = residue(s.read(x));
        s.write(out, s.lift(if signs.is_some() { (x ^ s.read(sign)) - s.read(sign) } else { x }, p));
    }
}

/// A value congruent to the word x and below p in size. Here p = h * 2^32 + 1 with 2^17 < h < 2^18, and `reciprocal` is
/// 2^49/h rounded up.
///
/// The quotient of the high half by h is found too large by under 2^-17. So its remainder is from -1 to h - 1, and taking
/// that multiple of p, below 2^16 times, leaves from -2^33 to p - 2.
#[inline(always)]
fn word_residue<S: Simd>(s: S, x: S::Ints, p: u64, reciprocal: S::Ints) -> S::Ints {
    let q = s.shr(s.mul_halves(s.shr(x, 32), reciprocal), 49);
    x - q - s.shl(s.mul_halves(q, s.splat(p >> 32)), 32)
}

fn piece_count(words: usize, in_limbs: bool) -> usize {
    if in_limbs { limb_count(words) } else { 2 * words }
}

/// Writes the halves of a number for each lane, and returns the union of their bits. The narrow multiplier needs no mask.
#[inline(always)]
fn cut_halves<S: Simd>(
    s: S,
    pieces: &mut [S::Pack],
    group: &[u64],
    words: usize,
    is_masked: bool,
) -> S::Ints {
    let pieces = pieces.as_chunks_mut::<2>().0;
    let rows = Rows::new(group, words, words);
    let mut any = s.splat(0);
    for word in pair_starts(words) {
        let pair = s.gather_pair(rows, word);
        for i in 0..2 {
            let low = if is_masked { pair[i] & s.splat(HALF_MASK) } else { pair[i] };
            pieces[word + i] = [s.lanes(low), s.lanes(s.shr(pair[i], 32))];
        }
        any = any | pair[0] | pair[1];
    }
    any
}

/// Writes the limbs of a number for each lane, and returns the union of their bits.
#[inline(always)]
fn cut_limbs<S: Simd>(s: S, pieces: &mut [S::Pack], group: &[u64], words: usize) -> S::Ints {
    let rows = Rows::new(group, words, words);
    let mut any = s.splat(0);
    for word in pair_starts(words) {
        let [first, second] = s.gather_pair(rows, word);
        (pieces[word], pieces[word + 1]) = (s.lanes(first), s.lanes(second));
        any = any | first | second;
    }
    limbs::cut(s, pieces, words, LIMB_BITS);
    any
}

//! From numbers to their residues.
//!
//! The pieces are the halves of a number's words, and each prime has two columns: the low and the high 25 bits of a
//! piece's weight times 2^57. As a prime is 1 modulo 2^32, dividing by 2^25 and then by 2^32 costs one product each.

use super::{ConstantMatrix, PIECE_BITS, PIECE_MASK, batch, pair_starts, prefetch_ahead};
use crate::error::Result;
use crate::field::word::montgomery::Montgomery;
use crate::runtime::memory;
use crate::simd::{Backend, Columns, MAX_LANES, Rows, Simd, with_simd};
use bytemuck::cast_slice_mut;

pub struct Reducer {
    primes: Vec<u64>,
    /// None if a number is one word below every prime.
    matrix: Option<ConstantMatrix>,
}

impl Reducer {
    /// For numbers of one word that are below every prime. If a prime is below 2^32, an unsigned number may be below
    /// twice that prime.
    pub fn of_small(primes: &[u64]) -> Result<Self> {
        Ok(Self { primes: memory::copied(primes)?, matrix: None })
    }

    /// For numbers of up to `words` digits in base `radix`, or of limbs if there is no radix.
    pub fn new(primes: &[u64], words: usize, radix: Option<u64>) -> Result<Self> {
        let mut matrix = ConstantMatrix::zeroed(2 * words, 2 * primes.len())?;
        for (index, &p) in primes.iter().enumerate() {
            assert!(p as u32 == 1 && (1 << 49 | 1 << 32..1 << (2 * PIECE_BITS)).contains(&p));
            let prime = Montgomery::new(p);
            let base = radix.map_or(prime.r_squared, |r| prime.convert_in(r));
            let half = prime.convert_in(1 << 32);
            let mut weight = (1 << (32 + PIECE_BITS)) % p;
            for word in 0..words {
                for (row, weight) in [(2 * word, weight), (2 * word + 1, prime.mul(weight, half))] {
                    matrix.set(row, 2 * index, weight & PIECE_MASK);
                    matrix.set(row, 2 * index + 1, weight >> PIECE_BITS);
                }
                weight = prime.mul(weight, base);
            }
        }
        Ok(Self { primes: memory::copied(primes)?, matrix: Some(matrix) })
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
        let rows = 2 * words;
        let columns = matrix.columns();
        let (pieces, sums) = cast_slice_mut::<_, S::Pack>(&mut work[..self.work()]).split_at_mut(2 * rows);
        for (first, numbers) in (0..).step_by(most * S::LANES).zip(numbers.chunks(most * S::LANES * words)) {
            let mut len = 0;
            for (pair, sums) in numbers.chunks(2 * S::LANES * words).zip(sums.chunks_exact_mut(2 * columns)) {
                let mut any = s.splat(0);
                for (group, pieces) in pair.chunks_exact(S::LANES * words).zip(pieces.chunks_exact_mut(rows))
                {
                    (any, len) = (any | cut(s, pieces, group, words), len + S::LANES);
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
                    let once = s.load(high) + s.shr(low, PIECE_BITS) + modulus
                        - s.mul_halves(low & s.splat(PIECE_MASK), s.shr(modulus, PIECE_BITS));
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

/// Writes the pieces of a number for each lane, and returns the union of their bits.
#[inline(always)]
fn cut<S: Simd>(s: S, pieces: &mut [S::Pack], group: &[u64], words: usize) -> S::Ints {
    let pieces = pieces.as_chunks_mut::<2>().0;
    let rows = Rows::new(group, words, words);
    let mut any = s.splat(0);
    for word in pair_starts(words) {
        let [first, second] = s.gather_pair(rows, word);
        pieces[word] = [s.lanes(first), s.lanes(s.shr(first, 32))];
        pieces[word + 1] = [s.lanes(second), s.lanes(s.shr(second, 32))];
        any = any | first | second;
    }
    any
}

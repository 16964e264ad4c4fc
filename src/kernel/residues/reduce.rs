//! From numbers to their residues.
//!
//! The pieces are the halves of a number's words, and each prime has two columns: the low and the high 25 bits of a
//! piece's weight times 2^57. As a prime is 1 modulo 2^32, dividing by 2^25 and then by 2^32 costs one product each.

use super::{Matrix, PIECE_BITS, PIECE_MASK, pair_starts};
use crate::error::Result;
use crate::field::word::montgomery::Montgomery;
use crate::runtime::memory;
use crate::simd::{Backend, Columns, MAX_LANES, Rows, Simd, with_simd};
use bytemuck::cast_slice_mut;

pub struct Reducer {
    primes: Vec<u64>,
    /// None if a number is one word below every prime.
    matrix: Option<Matrix>,
}

impl Reducer {
    /// For numbers below every prime. One with no sign may be below twice a prime of half a word.
    pub fn of_small(primes: &[u64]) -> Result<Self> {
        Ok(Self { primes: memory::copied(primes)?, matrix: None })
    }

    /// For up to `words` digits in base `radix`, or limbs.
    pub fn new(primes: &[u64], words: usize, radix: Option<u64>) -> Result<Self> {
        let mut matrix = Matrix::zeroed(2 * words, 2 * primes.len())?;
        for (index, &p) in primes.iter().enumerate() {
            assert!(p as u32 == 1 && (1 << 32..1 << (2 * PIECE_BITS)).contains(&p));
            let prime = Montgomery::new(p);
            let (base, half) =
                (radix.map_or(prime.r_squared, |r| prime.convert_in(r)), prime.convert_in(1 << 32));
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
        self.matrix.as_ref().map_or(0, |matrix| (matrix.rows + matrix.columns()) * MAX_LANES)
    }

    /// Writes canonical residues to the row of each prime, from word `at` on. The numbers are a multiple of
    /// [`MAX_LANES`], of `words` words each; a sign is all ones for a negative one.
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
                let Some(matrix) = &this.matrix else {
                    for (index, &p) in this.primes.iter().enumerate() {
                        let row = &mut to.row(index)[at..][..numbers.len()];
                        let Some(signs) = signs else {
                            if p >> 32 != 0 {
                                row.copy_from_slice(numbers);
                                continue;
                            }
                            for (out, x) in row.chunks_exact_mut(S::LANES).zip(numbers.chunks_exact(S::LANES))
                            {
                                s.write(out, s.lift(s.read(x) - s.splat(p), p));
                            }
                            continue;
                        };
                        let operands = numbers.chunks_exact(S::LANES).zip(signs.chunks_exact(S::LANES));
                        for (out, (x, sign)) in row.chunks_exact_mut(S::LANES).zip(operands) {
                            s.write(out, s.lift((s.read(x) ^ s.read(sign)) - s.read(sign), p));
                        }
                    }
                    return;
                };
                let (pieces, sums) =
                    cast_slice_mut::<_, S::Pack>(&mut work[..this.work()]).split_at_mut(2 * words);
                let sums = &mut sums[..matrix.columns()];
                for (index, group) in numbers.chunks_exact(S::LANES * words).enumerate() {
                    let (place, any) = (at + index * S::LANES, cut(s, pieces, group, words));
                    if !s.any_negative(s.reaches(any, 1)) {
                        (0..this.primes.len()).for_each(|row| to.row(row)[place..][..S::LANES].fill(0));
                        continue;
                    }
                    matrix.apply(s, sums, pieces);
                    let sign =
                        if let Some(signs) = signs { s.read(&signs[index * S::LANES..]) } else { s.splat(0) };
                    for (row, (&p, [low, high])) in this.primes.iter().zip(sums.as_chunks().0).enumerate() {
                        let (low, modulus) = (s.load(low), s.splat(p));
                        // Adding p keeps this from going negative. What follows is above -p and below 2^32.
                        let once = s.load(high) + s.shr(low, PIECE_BITS) + modulus
                            - s.mul_halves(low & s.splat(PIECE_MASK), s.shr(modulus, PIECE_BITS));
                        let twice = s.shr(once, 32) - s.mul_halves(once, s.shr(modulus, 32));
                        s.write(&mut to.row(row)[place..], s.lift((twice ^ sign) - sign, p));
                    }
                }
            },
        );
    }
}

/// Writes the pieces of a number for each lane, and returns the union of their bits.
#[inline(always)]
fn cut<S: Simd>(s: S, pieces: &mut [S::Pack], group: &[u64], words: usize) -> S::Ints {
    let pieces = pieces.as_chunks_mut::<2>().0;
    if words == 1 {
        pieces[0] = [s.lanes(s.read(group)), s.lanes(s.shr(s.read(group), 32))];
        return s.read(group);
    }
    let (rows, mut any) = (Rows::new(group, words, words), s.splat(0));
    for word in pair_starts(words) {
        let [first, second] = s.gather_pair(rows, word);
        pieces[word] = [s.lanes(first), s.lanes(s.shr(first, 32))];
        pieces[word + 1] = [s.lanes(second), s.lanes(s.shr(second, 32))];
        any = any | first | second;
    }
    any
}

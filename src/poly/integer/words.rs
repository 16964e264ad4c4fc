//! Products of polynomials whose coefficients are signed words: classical ones in one word or two, and long ones modulo as
//! few primes as will do.

use super::classical::write_record;
use super::dense::Chunking;
use super::moduli::{kept_ring, prime_ring};
use super::{AsInteger, Integer, Integers, product_bits};
use crate::dots::{Barrett, Product, Update, fits_straight_product, for_each_term, strips};
use crate::error::Result;
use crate::field::space::{parts, with_many_words};
use crate::gmp::Int;
use crate::kernel::residues::{Combiner, Target};
use crate::poly::Ring;
use crate::poly::cost::Costs;
use crate::poly::residues::HALF_WORD_PRIME;
use crate::simd::{Backend, MAX_LANES, Simd, with_simd};
use bytemuck::cast_slice;
use once_cell::race::OnceBox;
use std::hint::select_unpredictable;

/// The coefficients that a classical product makes at once.
const BLOCK: usize = 16;

/// A short product as signed words, made without floating point or the heap, so that its C call needs no guard. `space`
/// has [`straight_space`] words. None if the coefficients are too large.
#[inline(always)]
pub fn straight_product<'a>(space: &'a mut [u64], a: &[Int], b: &[Int]) -> Option<&'a [u64]> {
    let [x, y, product] = parts(space, [a.len(), b.len(), a.len() + b.len() - 1]);
    let sizes = [signed_words(x, a), signed_words(y, b)];
    let factors @ [_, short] = Product::of(x, y).by_length();
    (product_bits(sizes, short.len()) <= 64).then_some(())?;
    strips::convolve(&Barrett::new(0), product, Update::Set, 0, factors);
    Some(product)
}

/// The work space of [`straight_product`], which is less than the stack's share. None if a factor is empty or too long.
#[inline(always)]
pub fn straight_space(na: usize, nb: usize) -> Option<usize> {
    fits_straight_product(na.max(nb), na.min(nb)).then(|| 2 * (na + nb))
}

/// Multiplies factors that are not empty, if that can be done on words.
#[inline(always)]
pub fn multiply<T: AsInteger>(backend: Backend, out: &mut Integers, a: &[T], b: &[T]) -> Result<bool> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if [a, b].iter().any(|factor| factor[factor.len() - 1].as_integer().limbs.len() > 1) {
        return Ok(false);
    }
    with_many_words(a.len() + b.len() + 2 * BLOCK, |space| {
        let (y, padded) = space.split_at_mut(short.len());
        let x = &mut padded[BLOCK..][..long.len()];
        let sizes = [signed_words(x, long), signed_words(y, short)];
        let bits = product_bits(sizes, short.len());
        let longest = sizes[0].max(sizes[1]);
        if bits > 128 || longest > 63 || sizes.contains(&0) {
            return Ok(false);
        }
        let costs = Costs::of(backend);
        let narrow = longest < 32;
        if bits <= 64 && short.len() <= costs.max_wrapping_length(bits, narrow) {
            let records = out.reset(a.len() + b.len() - 1, 1)?;
            with_simd!(backend, simd => simd.run(&(), #[inline(always)] |()| match narrow {
                true => blocks::<_, true>(simd, records, padded, y),
                false => blocks::<_, false>(simd, records, padded, y),
            }));
        } else if let Some(ring) = ring(backend, bits, x, y) {
            by_prime(ring, out, x, y)?;
        } else if short.len() <= costs.max_double_word_length(bits) {
            double_words(out, x, y)?;
        } else {
            let chunking = Chunking::best(costs, [(x.len(), sizes[0]), (y.len(), sizes[1])])?;
            chunking.multiply::<i64>(backend, out, [cast_slice(x), cast_slice(y)])?;
        }
        Ok(true)
    })?
}

/// Writes coefficients modulo 2^64, and returns the bits of the largest magnitude, or 64 if one has more.
#[inline(always)]
fn signed_words<T: AsInteger>(words: &mut [u64], a: &[T]) -> usize {
    let mut magnitudes = 0;
    let mut lengths = 0;
    for (word, z) in words.iter_mut().zip(a) {
        let Integer { negative, limbs } = z.as_integer();
        // Small coefficients are often zero, and a branch would miss those.
        let magnitude = *select_unpredictable(limbs.is_empty(), &[0][..], limbs).first().unwrap_or(&0);
        *word = select_unpredictable(negative, magnitude.wrapping_neg(), magnitude);
        magnitudes |= magnitude;
        lengths |= limbs.len();
    }
    if lengths > 1 { 64 } else { 64 - magnitudes.leading_zeros() as usize }
}

/// The ring of the least prime that tells apart the coefficients of x * y, which have at most `bits` bits with their signs.
fn ring(backend: Backend, bits: usize, x: &[u64], y: &[u64]) -> Option<&'static Ring> {
    /// The bound by norms is seldom lower than `bits` by more than this.
    const MAX_SAVED_BITS: usize = 4;
    static HALF_WORD: [OnceBox<Ring>; Backend::COUNT] = [const { OnceBox::new() }; _];
    let half_word = HALF_WORD[backend.index()].get_or_init(|| Box::new(prime_ring(backend, HALF_WORD_PRIME)));
    let squares = |x: &[u64]| {
        x.iter().fold(0u128, |sum, &c| sum.saturating_add(u128::from((c as i64).unsigned_abs()).pow(2)))
    };
    [half_word, kept_ring(backend, 0)].into_iter().find(|ring| {
        let p = ring.arithmetic().modulus()[0];
        let room = p.ilog2() as usize;
        // By Cauchy and Schwarz, no coefficient exceeds the product of the factors' norms.
        bits <= room
            || bits <= room + MAX_SAVED_BITS
                && squares(x).saturating_mul(squares(y)) <= u128::from(p / 2).pow(2)
    })
}

/// Multiplies signed words in the ring of [`ring`], and overwrites them.
#[inline(never)]
fn by_prime(ring: &Ring, out: &mut Integers, x: &mut [u64], y: &mut [u64]) -> Result<()> {
    let p = ring.arithmetic().modulus()[0];
    for factor in [&mut *x, &mut *y] {
        factor.iter_mut().for_each(|c| *c = c.wrapping_add(p & (*c >> 63).wrapping_neg()));
    }
    let len = x.len() + y.len() - 1;
    let records = out.reset(len, 1)?;
    ring.product_part(&mut records[len..], 0, x, y)?;
    // Record i takes the words 2i and 2i + 1, which lie below the residues that follow residue i.
    let balancer = Combiner::of_word(Target::Balanced(p));
    let mut first = 0;
    loop {
        let count = (len - first) / 2 / MAX_LANES * MAX_LANES;
        if count == 0 {
            break;
        }
        let (done, residues) = records.split_at_mut(len + first);
        balancer.apply(
            ring.engine.backend,
            None,
            (&mut done[2 * first..][..2 * count], count),
            (residues, 0),
            &mut [],
        );
        first += count;
    }
    for i in first..len {
        let residue = records[len + i];
        let is_negative = residue > p / 2;
        records[2 * i] = select_unpredictable(is_negative, p - residue, residue);
        records[2 * i + 1] = u64::from(is_negative);
    }
    Ok(())
}

/// The classical product, for sums that fit two words.
#[inline(never)]
fn double_words(out: &mut Integers, x: &[u64], y: &[u64]) -> Result<()> {
    let records = out.reset(x.len() + y.len() - 1, 2)?;
    for (top, record) in (1usize..).zip(records.chunks_exact_mut(3)) {
        let end = x.len().min(top);
        let mut sum = 0;
        for_each_term(
            [&x[top.saturating_sub(y.len())..end], &y[top - end..]],
            #[inline(always)]
            |x, y| sum += i128::from(x as i64) * i128::from(y as i64),
        );
        write_record(record, [sum as u64, (sum >> 64) as u64]);
    }
    Ok(())
}

/// `padded` is the long factor with a block of zeros on each side.
#[inline(always)]
fn blocks<S: Simd, const NARROW: bool>(s: S, records: &mut [u64], padded: &[u64], factors: &[u64]) {
    let vectors = BLOCK / S::LANES;
    let long = padded.len() - 2 * BLOCK;
    for (first, records) in (0usize..).step_by(BLOCK).zip(records.chunks_mut(2 * BLOCK)) {
        let (low, end) = ((first + 1).saturating_sub(long), factors.len().min(first + BLOCK));
        let windows = padded[BLOCK + first + 1 - end..][..end - low + BLOCK - 1].windows(BLOCK);
        // A sum is lower + 2^32 * upper.
        let mut lower = [s.splat(0); BLOCK / 4];
        let mut upper = lower;
        for (&factor, window) in factors[low..end].iter().rev().zip(windows) {
            let (c, c_high) = (s.splat(factor), s.splat(factor >> 32));
            for v in 0..vectors {
                let x = s.read(&window[v * S::LANES..]);
                if NARROW {
                    lower[v] = lower[v] + s.mul_signed_halves(x, c);
                } else {
                    lower[v] = lower[v] + s.mul_halves(x, c);
                    upper[v] = upper[v] + s.mul_halves(x, c_high) + s.mul_halves(s.shr(x, 32), c);
                }
            }
        }
        for v in 0..vectors {
            let sum = lower[v] + s.shl(upper[v], 32);
            let pairs = s.zip(s.select(sum, s.splat(0) - sum, sum), s.shr(sum, 63));
            for half in 0..2 {
                let rest = records.get_mut((2 * v + half) * S::LANES..).unwrap_or_default();
                if rest.len() >= S::LANES {
                    s.write(rest, pairs[half]);
                } else {
                    rest.iter_mut().zip(s.lanes(pairs[half]).as_ref()).for_each(|(out, &word)| *out = word);
                }
            }
        }
    }
}

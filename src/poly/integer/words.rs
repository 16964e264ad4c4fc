//! Products whose coefficients fit a word: classical ones modulo 2^64, and long ones modulo one large enough prime.

use super::moduli::{kept_ring, prime_ring};
use super::{AsInteger, Integers};
use crate::error::Result;
use crate::field::space::{parts, with_many_words};
use crate::poly::Ring;
use crate::poly::residues::HALF_WORD_PRIME;
use crate::simd::{Backend, Simd, with_simd};
use once_cell::race::OnceBox;
use std::hint::select_unpredictable;

/// The coefficients that a classical product makes at once.
const BLOCK: usize = 16;

/// The ring for a product whose coefficients have `bits` bits with their signs, unless that needs several primes.
#[inline]
pub fn ring(backend: Backend, bits: usize) -> Option<&'static Ring> {
    static HALF_WORD: [OnceBox<Ring>; Backend::COUNT] = [const { OnceBox::new() }; _];
    match bits {
        ..=29 => {
            Some(HALF_WORD[backend.index()].get_or_init(|| Box::new(prime_ring(backend, HALF_WORD_PRIME))))
        }
        30..=49 => Some(kept_ring(backend, 0)),
        _ => None,
    }
}

/// For factors that are not empty, in the ring of [`ring`].
pub fn by_prime<T: AsInteger>(ring: &Ring, out: &mut Integers, a: &[T], b: &[T]) -> Result<()> {
    let m = ring.arithmetic().modulus()[0];
    let len = a.len() + b.len() - 1;
    let records = out.reset(len, 1)?;
    let is_square = std::ptr::eq(a, b);
    with_many_words(a.len() + if is_square { 0 } else { b.len() }, |space| {
        let lengths = [a.len(), space.len() - a.len()];
        let [x, y] = parts(space, lengths);
        for (residues, factor) in [(&mut *x, a), (&mut *y, b)] {
            for (residue, z) in residues.iter_mut().zip(factor) {
                let z = z.as_integer();
                let size = z.limbs.first().copied().unwrap_or(0);
                *residue = select_unpredictable(z.negative & (size != 0), m - size, size);
            }
        }
        ring.product_part(&mut records[len..], 0, x, if is_square { x } else { y })
    })??;
    // Record i takes the words 2i and 2i + 1, which lie below the residues that follow residue i.
    for i in 0..len {
        let residue = records[len + i];
        let is_negative = residue > m / 2;
        records[2 * i] = select_unpredictable(is_negative, m - residue, residue);
        records[2 * i + 1] = u64::from(is_negative);
    }
    Ok(())
}

/// The classical product on vectors, for factors that are not empty. If they are `narrow`, their coefficients fit 32
/// bits with their signs.
pub fn classical<T: AsInteger>(
    backend: Backend,
    out: &mut Integers,
    a: &[T],
    b: &[T],
    narrow: bool,
) -> Result<()> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let records = out.reset(a.len() + b.len() - 1, 1)?;
    with_many_words(a.len() + b.len() + 2 * BLOCK, |space| {
        let (factors, padded) = space.split_at_mut(short.len());
        signed_words(factors, short);
        signed_words(&mut padded[BLOCK..], long);
        with_simd!(backend, simd => simd.run(&(), #[inline(always)] |()| match narrow {
            true => blocks::<_, true>(simd, records, padded, factors),
            false => blocks::<_, false>(simd, records, padded, factors),
        }))
    })
}

/// Writes coefficients of at most one limb modulo 2^64.
#[inline(always)]
pub fn signed_words<T: AsInteger>(words: &mut [u64], a: &[T]) {
    for (word, z) in words.iter_mut().zip(a.iter().map(T::as_integer)) {
        let sign = u64::from(z.negative).wrapping_neg();
        *word = (z.limbs.first().copied().unwrap_or(0) ^ sign).wrapping_sub(sign);
    }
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
        let mut whole = [0; 2 * BLOCK];
        for v in 0..vectors {
            let sum = lower[v] + s.shl(upper[v], 32);
            let pairs = s.zip(s.select(sum, s.splat(0) - sum, sum), s.shr(sum, 63));
            s.write(&mut whole[2 * v * S::LANES..], pairs[0]);
            s.write(&mut whole[(2 * v + 1) * S::LANES..], pairs[1]);
        }
        match records.first_chunk_mut() {
            Some(records) => *records = whole,
            None => records.copy_from_slice(&whole[..records.len()]),
        }
    }
}

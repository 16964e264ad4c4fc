//! The paper's base case on one block: up to 2k elements at a power of r, by additions and shifts alone.
//!
//! A plan fills the lanes with as many transforms. Here there is one, so they hold adjacent digits. Each
//! element has a slot of its k signed digits, followed by the first few negated, so that a vector can be read
//! from any place of a shift.
//!
//! Digits start at most D = 33r/64 in size, and a level doubles that. After `headroom` levels they are within
//! (M - 1)r, so adding (M + 1/2)r leaves an unsigned word. A carry estimates its quotient by r from the top 32
//! bits, at most 2^-20 too low, and passes on at most M. As r is at least 128M, digits are then within D again.

use crate::field::fermat::ring::FermatRing;
use crate::field::space::with_words;
use crate::runtime::memory::Scratch;
use crate::simd::{Backend, Simd, bit_reverse, with_simd};

/// The s with r^s = omega, if omega is canonical and there is one.
pub fn radix_log(omega: &[u64], r: u64) -> Option<usize> {
    let all = |digits: &[u64], value| digits.iter().all(|&digit| digit == value);
    let k = omega.len();
    let lowest = omega.iter().position(|&digit| digit != 0)?;
    match omega[lowest] {
        1 if all(&omega[lowest + 1..], 0) => Some(lowest),
        // -r^s is 1 + (r - 1) * (r^s + ... + r^(k - 1)).
        1 if lowest == 0 => {
            let s = 1 + omega[1..].iter().position(|&digit| digit != 0)?;
            all(&omega[s..], r - 1).then_some(k + s)
        }
        digit => (digit == r && lowest == k - 1).then_some(k),
    }
}

/// The order of r^s.
pub fn order(s: usize, k: usize) -> usize {
    (2 * k) >> (s | (2 * k)).trailing_zeros()
}

struct Block {
    ring: FermatRing,
    /// The root is r^turn.
    turn: usize,
    headroom: u32,
    /// M.
    most: u64,
    /// A quotient is ((word >> dropped) * reciprocal) >> scale.
    dropped: u64,
    reciprocal: u64,
    scale: u64,
}

/// Transforms each block of x at r^turn, whose order is the length of a block. It uses no floating point. It gives up,
/// with nothing written, on a digit that is not below r, and on a ring for which plans do better.
pub fn transform(backend: Backend, ring: FermatRing, x: &mut [u64], turn: usize) -> Option<()> {
    let FermatRing { r, k } = ring;
    if r % 2 == 1 || !k.is_power_of_two() || !x.len().is_multiple_of(order(turn, k) * k) {
        return None;
    }
    let (headroom, most, span) = (1..=order(turn, k).ilog2()).rev().find_map(|levels| {
        let most = (33 << levels) / 64 + 3;
        Some((levels, most, r.checked_mul(2 * most + 1).filter(|_| r >= 128 * most)?))
    })?;
    let dropped = 32u32.saturating_sub(span.leading_zeros());
    let bits = r.ilog2() + 31;
    let reciprocal = ((1 << bits) / u128::from(r)) as u64;
    let block = Block {
        ring,
        turn,
        headroom,
        most,
        dropped: dropped.into(),
        reciprocal,
        scale: (bits - dropped).into(),
    };
    with_simd!(backend, simd => match k {
        4 => block.run::<_, 4>(simd, x),
        8 => block.run::<_, 8>(simd, x),
        16 => block.run::<_, 16>(simd, x),
        32 => block.run::<_, 32>(simd, x),
        64 => block.run::<_, 64>(simd, x),
        128 => block.run::<_, 128>(simd, x),
        _ => None,
    })
}

impl Block {
    fn run<S: Simd, const K: usize>(&self, s: S, x: &mut [u64]) -> Option<()> {
        if const { K < S::LANES } {
            return None;
        }
        let n = order(self.turn, K);
        let words = n * (K + S::LANES);
        let mut work = |slots: &mut [u64]| {
            s.run(
                self,
                #[inline(always)]
                |this| {
                    let mut too_large = s.splat(0);
                    for digits in x.chunks_exact(S::LANES) {
                        too_large = too_large | s.exceeds(s.read(digits), this.ring.r - 1);
                    }
                    if s.any_negative(too_large) {
                        return None;
                    }
                    for block in x.chunks_exact_mut(n * K) {
                        this.in_slots::<S, K>(s, block, slots);
                    }
                    Some(())
                },
            )
        };
        if K <= 8 { with_words(words, work).ok()? } else { work(&mut Scratch::of_words(words).ok()?) }
    }

    #[inline(always)]
    fn in_slots<S: Simd, const K: usize>(&self, s: S, x: &mut [u64], slots: &mut [u64]) {
        let r = self.ring.r;
        let pitch = K + S::LANES;
        let x = x.as_chunks_mut::<K>().0;
        let n = x.len();
        for (i, slot) in slots.chunks_exact_mut(pitch).enumerate() {
            let element = &x[bit_reverse(i, n)];
            for t in (0..K / S::LANES).map(|t| t * S::LANES) {
                write::<S, K>(s, slot, t, s.read(&element[t..]) - s.splat(r / 2));
            }
        }
        for level in 0..n.ilog2() {
            if level > 0 && level % self.headroom == 0 {
                self.divide(s, x, slots, r / 2);
                for (rests, slot) in x.iter().zip(slots.chunks_exact_mut(pitch)) {
                    for t in (0..K / S::LANES).map(|t| t * S::LANES) {
                        write::<S, K>(s, slot, t, s.read(&rests[t..]) + s.read(&slot[t..]));
                    }
                }
            }
            let step = self.turn * (n >> (level + 1));
            for run in slots.chunks_exact_mut((2 * pitch) << level) {
                let (low, high) = run.split_at_mut(pitch << level);
                for (j, (a, b)) in low.chunks_exact_mut(pitch).zip(high.chunks_exact_mut(pitch)).enumerate() {
                    butterfly::<S, K>(s, a, b, j * step);
                }
            }
        }
        // The r/2 that every digit lost is missing from the sum alone, as n/2 in the next digit.
        slots[0] = slots[0].wrapping_sub(n as u64 / 2);
        slots[1..K].iter_mut().for_each(|digit| *digit = digit.wrapping_add(n as u64 / 2));
        self.divide(s, x, slots, 0);
        for (element, slot) in x.iter_mut().zip(slots.chunks_exact(pitch)) {
            let mut outside = s.splat(0);
            for t in (0..K / S::LANES).map(|t| t * S::LANES) {
                let digits = s.read(&element[t..]) + s.read(&slot[t..]);
                outside = outside | digits | (s.splat(r - 1) - digits);
                s.write(&mut element[t..], digits);
            }
            if s.any_negative(outside) {
                ripple(self.ring, element);
            }
        }
    }

    /// Writes the remainders, from about -`offset` to r - `offset`, to `rests`, and leaves in each slot the carry
    /// into each digit.
    #[inline(always)]
    fn divide<S: Simd, const K: usize>(&self, s: S, rests: &mut [[u64; K]], slots: &mut [u64], offset: u64) {
        let r = self.ring.r;
        for (rests, slot) in rests.iter_mut().zip(slots.chunks_exact_mut(K + S::LANES)) {
            debug_assert!(
                slot[..K].iter().all(|&digit| (digit as i64).unsigned_abs() <= (self.most - 1) * r)
            );
            for t in (0..K / S::LANES).rev().map(|t| t * S::LANES) {
                let word = s.read(&slot[t..]) + s.splat(self.most * r + offset);
                let quotient =
                    s.shr(s.mul_halves(s.shr(word, self.dropped), s.splat(self.reciprocal)), self.scale);
                let multiple =
                    s.mul_halves(quotient, s.splat(r)) + s.shl(s.mul_halves(quotient, s.splat(r >> 32)), 32);
                s.write(&mut rests[t..], word - multiple - s.splat(offset));
                s.write(&mut slot[t + 1..], quotient - s.splat(self.most));
            }
            slot[0] = slot[K].wrapping_neg();
        }
    }
}

/// Writes the digits from t on.
#[inline(always)]
fn write<S: Simd, const K: usize>(s: S, slot: &mut [u64], t: usize, digits: S::Ints) {
    s.write(&mut slot[t..], digits);
    if t == 0 {
        s.write(&mut slot[K..], s.splat(0) - digits);
    }
}

/// (a, b) = (a + b * r^shift, a - b * r^shift).
#[inline(always)]
fn butterfly<S: Simd, const K: usize>(s: S, a: &mut [u64], b: &mut [u64], shift: usize) {
    let mut turned = [0; K];
    for t in (0..K / S::LANES).map(|t| t * S::LANES) {
        let from = t.wrapping_sub(shift);
        let sign = s.splat(((from / K) as u64 & 1).wrapping_neg());
        s.write(&mut turned[t..], (s.read(&b[from % K..]) ^ sign) - sign);
    }
    for t in (0..K / S::LANES).map(|t| t * S::LANES) {
        let (first, second) = (s.read(&a[t..]), s.read(&turned[t..]));
        write::<S, K>(s, a, t, first + second);
        write::<S, K>(s, b, t, first - second);
    }
}

/// Finishes an element with a signed digit that is not from 0 to r - 1.
#[cold]
#[inline(never)]
fn ripple(ring: FermatRing, element: &mut [u64]) {
    ring.carry(element, |_, digit| (digit as i64).into());
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::Integer;
    use rug::ops::Pow;

    #[test]
    fn agrees_with_the_definition_at_the_edges_of_each_headroom() {
        for k in [4, 8, 32] {
            let widest = (1..=6).map(|levels| (u64::MAX / (2 * ((33 << levels) / 64 + 3) + 1)) & !1);
            for (r, turn) in
                widest.chain([13216, 1 << 32, (1 << 40) - 2]).zip([1, 2 * k - 1, 3, 2, k + 2].repeat(2))
            {
                let ring = FermatRing { r, k };
                let n = order(turn, k);
                let p = Integer::from(r).pow(k as u32) + 1u8;
                let value = |x: &[u64]| x.iter().rfold(Integer::new(), |sum, &digit| sum * r + digit);
                let mut root = vec![0; k];
                root[0] = 1;
                ring.shift(&mut root, turn as i64);
                assert_eq!(radix_log(&root, r), Some(turn));
                let mixed = |i: u64| {
                    [0, 1, r / 2, r - 1, i.wrapping_mul(0x9e37_79b9_7f4a_7c15) % r][(i * i / 7 % 5) as usize]
                };
                let patterns: [&dyn Fn(u64) -> u64; 4] =
                    [&|_| 0, &|_| r - 1, &|i| i / k as u64 % 2 * (r - 1), &mixed];
                for x in patterns.map(|digit| (0..(n * k) as u64).map(digit).collect::<Vec<_>>()) {
                    let values: Vec<_> = x.chunks(k).map(value).collect();
                    let at = |point: Integer| {
                        values.iter().rfold(Integer::new(), |sum, c| (sum * &point + c) % &p)
                    };
                    let expected: Vec<_> =
                        (0..n).map(|i| at(value(&root).pow_mod(&i.into(), &p).unwrap())).collect();
                    for backend in Backend::available() {
                        let mut y = x.clone();
                        if transform(backend, ring, &mut y, turn).is_none() {
                            assert!(k == 4 && y == x);
                            continue;
                        }
                        assert!(
                            ring.is_canonical(&y) && y.chunks(k).map(value).eq(expected.clone()),
                            "{r} {k}"
                        );
                    }
                }
            }
        }
    }
}

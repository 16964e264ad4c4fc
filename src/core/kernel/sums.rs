//! Sums and differences of whole vectors of canonical elements, with neighbouring words in the lanes.

use super::engine::Engine;
use crate::field::fermat::ring::FermatRing;
use crate::field::{Arithmetic, Family};
use crate::simd::{MAX_LANES, Simd, TOP_BIT, array_of, with_simd};

/// The operands of out = a + b, or of out = a - b. Without `a`, the first operand is `out`.
pub struct Terms<'a> {
    pub out: &'a mut [u64],
    pub a: Option<&'a [u64]>,
    pub b: &'a [u64],
    pub subtract: bool,
}

impl Engine {
    pub fn combine(&self, mut terms: Terms) {
        let field = &*self.arithmetic;
        let done = match field.family() {
            Family::Fermat(field) if field.k > 1 => {
                with_simd!(self.backend, simd => digits(simd, FermatRing { r: field.r, k: field.k }, &mut terms))
            }
            _ if field.modulus().len() > field.words() => 0,
            _ => match *field.modulus() {
                [p] => with_simd!(self.backend, simd => words(simd, p, &mut terms)),
                [a, b] => limbs([a, b], &mut terms),
                [a, b, c] => limbs([a, b, c], &mut terms),
                [a, b, c, d] => limbs([a, b, c, d], &mut terms),
                [a, b, c, d, e] => limbs([a, b, c, d, e], &mut terms),
                [a, b, c, d, e, f] => limbs([a, b, c, d, e, f], &mut terms),
                _ => 0,
            },
        };
        one_by_one(field, done, terms);
    }
}

fn one_by_one(field: &dyn Arithmetic, first: usize, Terms { out, a, b, subtract }: Terms) {
    let out = &mut out[first..];
    let words = field.words();
    if let Some(a) = a {
        out.copy_from_slice(&a[first..][..out.len()]);
    }
    for (x, y) in out.chunks_exact_mut(words).zip(b[first..].chunks_exact(words)) {
        if subtract { field.sub(x, y) } else { field.add(x, y) }
    }
}

/// a - b or a + b modulo `base`, and a mask of the lanes that borrowed. A sum is computed as a - (base - b), so it
/// borrows where it does not carry.
#[inline(always)]
fn difference<S: Simd>(s: S, [a, b]: [S::Ints; 2], base: u64, subtract: bool) -> (S::Ints, S::Ints) {
    let b = if subtract { b } else { s.splat(base) - b };
    let borrow = match base < TOP_BIT {
        true => s.greater(b, a),
        false => s.greater(b ^ s.splat(TOP_BIT), a ^ s.splat(TOP_BIT)),
    };
    (a - b + (borrow & s.splat(base)), borrow)
}

/// Sums modulo a word. Returns how many words of `out` it has written.
fn words<S: Simd>(s: S, p: u64, terms: &mut Terms) -> usize {
    let Some(last) = terms.out.len().checked_sub(S::LANES) else { return 0 };
    s.run(
        &(),
        #[inline(always)]
        move |()| match (p < TOP_BIT && !S::PORTABLE, terms.subtract) {
            // The usual cases get loops with no branch.
            (true, false) => each_word(s, p & !TOP_BIT, false, terms),
            (true, true) => each_word(s, p & !TOP_BIT, true, terms),
            (false, subtract) => each_word(s, p, subtract, terms),
        },
    );
    last + S::LANES
}

/// The stores of the loop are aligned, and straddle no cache line. One unaligned store at each end covers the rest.
/// Those two overlap the loop's, so their operands are read before the loop and they are written after it.
#[inline(always)]
fn each_word<S: Simd>(s: S, p: u64, subtract: bool, Terms { out, a, b, .. }: &mut Terms) {
    let places = [0, out.len() - S::LANES];
    let len = out.len();
    let ends = array_of!(i in 2 => difference(s, [s.read(&a.unwrap_or(out)[places[i]..]), s.read(&b[places[i]..])], p, subtract).0);
    let first = (out.as_ptr().addr() / size_of::<u64>()).wrapping_neg() % S::LANES;
    let pairs = out[first..].chunks_exact_mut(S::LANES).zip(b[first..len].chunks_exact(S::LANES));
    match a {
        Some(a) => {
            for ((out, b), a) in pairs.zip(a[first..len].chunks_exact(S::LANES)) {
                s.write(out, difference(s, [s.read(a), s.read(b)], p, subtract).0);
            }
        }
        None => {
            for (out, b) in pairs {
                s.write(out, difference(s, [s.read(out), s.read(b)], p, subtract).0);
            }
        }
    }
    for i in 0..2 {
        s.write(&mut out[places[i]..], ends[i]);
    }
}

/// Sums in a Fermat field. Returns how many words of `out` it has written.
fn digits<S: Simd>(s: S, FermatRing { r, k }: FermatRing, terms: &mut Terms) -> usize {
    s.run(
        &(),
        #[inline(always)]
        move |()| {
            // The usual cases get loops with no branch.
            let narrow = FermatRing { r: r & !TOP_BIT, k };
            match (if r < TOP_BIT && !S::PORTABLE { k.div_ceil(S::LANES) } else { 0 }, terms.subtract) {
                (1, false) => pass_borrows(s, narrow, S::LANES, false, terms),
                (1, true) => pass_borrows(s, narrow, S::LANES, true, terms),
                (2, false) => pass_borrows(s, narrow, 2 * S::LANES, false, terms),
                (2, true) => pass_borrows(s, narrow, 2 * S::LANES, true, terms),
                (4, false) => pass_borrows(s, narrow, 4 * S::LANES, false, terms),
                (4, true) => pass_borrows(s, narrow, 4 * S::LANES, true, terms),
                (_, subtract) => pass_borrows(s, FermatRing { r, k }, k.max(S::LANES), subtract, terms),
            }
        },
    )
}

/// Each digit passes its borrow on by one place. That leaves digits from -1 to r, and the few elements that have
/// a digit of -1 or r are finished one by one. `step` is max(k, lanes) words.
#[inline(always)]
fn pass_borrows<S: Simd>(
    s: S,
    ring @ FermatRing { r, k }: FermatRing,
    step: usize,
    subtract: bool,
    terms: &mut Terms,
) -> usize {
    let out = &mut *terms.out;
    let a = terms.a;
    let b = terms.b;
    let last = k.min(S::LANES) - 1;
    let below = s.read(&array_of!(lane in MAX_LANES => (lane & !last | (lane + last) & last) as u64));
    let lowest = s.read(&array_of!(lane in MAX_LANES => u64::from(lane & last == 0).wrapping_neg()));
    // In a sum, a digit that does not borrow carries.
    let carry = s.splat(u64::from(!subtract));
    let pairs = out.chunks_exact_mut(step).zip(b.chunks_exact(step));
    for ((out, b), other) in pairs.zip(a.unwrap_or(b).chunks_exact(step)) {
        let top = step - S::LANES;
        let operands = [s.read(if a.is_some() { &other[top..] } else { &out[top..] }), s.read(&b[top..])];
        let (top_digits, top_borrow) = difference(s, operands, r, subtract);
        // r^k is -1.
        let mut passed = s.splat(0) - s.permute(top_borrow + carry, below);
        let mut unfinished = s.splat(0);
        for at in (0..step / S::LANES).map(|index| index * S::LANES) {
            let (digits, borrow) = if at == top {
                (top_digits, top_borrow)
            } else {
                let operands =
                    [s.read(if a.is_some() { &other[at..] } else { &out[at..] }), s.read(&b[at..])];
                difference(s, operands, r, subtract)
            };
            let turned = s.permute(borrow + carry, below);
            let digits = digits + s.select(lowest, passed, turned);
            s.write(&mut out[at..], digits);
            (passed, unfinished) = (turned, unfinished | s.reaches(digits, r));
        }
        if s.any_negative(unfinished) {
            finish(ring, out);
        }
    }
    out.len() / step * step
}

/// Carries elements whose digits are from -1 to r. A digit of all ones is -1: it cannot be r, which is even.
#[cold]
fn finish(ring: FermatRing, elements: &mut [u64]) {
    for x in elements.chunks_exact_mut(ring.k) {
        ring.carry(x, |_, digit| if digit == u64::MAX { -1 } else { digit.into() });
    }
}

/// a + b + carry, or a - b - carry, and the carry out.
#[inline(always)]
fn chain<const N: usize>(a: [u64; N], b: [u64; N], subtract: bool) -> ([u64; N], bool) {
    let mut out = [0; N];
    let mut carry = false;
    for i in 0..N {
        (out[i], carry) = crate::simd::carrying(a[i], b[i], carry, subtract);
    }
    (out, carry)
}

/// Sums modulo N limbs. Returns how many words of `out` it has written.
fn limbs<const N: usize>(p: [u64; N], terms: &mut Terms) -> usize {
    if terms.subtract { each_element(p, true, terms) } else { each_element(p, false, terms) }
}

#[inline(always)]
fn each_element<const N: usize>(p: [u64; N], subtract: bool, terms: &mut Terms) -> usize {
    let out = terms.out.as_chunks_mut::<N>().0;
    let b = terms.b.as_chunks().0;
    let a = terms.a.map(|a| &a.as_chunks().0[..out.len()]);
    for (i, (out, &b)) in out.iter_mut().zip(b).enumerate() {
        let (result, carry) = chain(a.map_or(*out, |a| a[i]), b, subtract);
        let (other, back) = chain(result, p, !subtract);
        let is_outside = if subtract { carry } else { carry == back };
        *out = std::array::from_fn(|j| std::hint::select_unpredictable(is_outside, other[j], result[j]));
    }
    terms.out.len()
}

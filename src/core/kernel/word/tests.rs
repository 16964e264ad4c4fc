//! Each modulus at both ends of its range, on the values that reach its bounds. It needs no prime.

use super::float::{self, Float};
use super::full::Full;
use super::lanewise::Lanewise;
use super::pairs::{self, BOTH, Pairs};
use super::signed::{self, SignedWords};
use super::{Ints, WordModulus};
use crate::field::word::montgomery::Montgomery;
use crate::simd::{Backend, Simd, with_simd};

/// Words whose halves are extreme, whether they are read as signed or not.
fn awkward_words() -> Vec<u64> {
    let halves =
        [0, 1, 0x3fff_ffff, 0x4000_0000, 0x7fff_ffff, 0x8000_0000, 0x8000_0001, 0xc000_0000, 0xffff_ffff];
    halves.iter().flat_map(|high| halves.map(|low| high << 32 | low)).collect()
}

/// `most` bounds a lazy value, `form` gives its word, and `reduced` bounds a product, both in size.
fn check<M: WordModulus>(m: M, most: i128, form: impl Fn(i128) -> Option<u64>, size: impl Fn(u64) -> u64) {
    let s = m.simd();
    let prime = m.prime();
    let p = i128::from(prime.p);
    let residue = |x: Ints<M>| i128::from(s.lanes(m.leave(x)).as_ref()[M::Simd::LANES - 1]);
    let product = |a: i128, b: i128| (a.rem_euclid(p) as u128 * b.rem_euclid(p) as u128 % p as u128) as i128;
    let near = |x: i128| [x - 1, x, x + 1, -x];
    let mut values: Vec<_> = [0, p / 2, p - 1, most - 1, most / 2].into_iter().flat_map(near).collect();
    values.extend(awkward_words().into_iter().flat_map(|word| [word.into(), i128::from(word as i64)]));
    // The factors whose prepared forms are these values.
    let halved = |x: i128, _| (x + x % 2 * p) / 2;
    let factors = values.iter().flat_map(|x| [0, 32, 64].map(|bits| (0..bits).fold(x.rem_euclid(p), halved)));
    for w in factors {
        for (&x, word) in values.iter().filter(|x| x.abs() <= most).filter_map(|x| Some((x, form(*x)?))) {
            let t = m.times(s.splat(word), m.factor(w as u64));
            assert_eq!(residue(t), product(x, w), "{x} * {w} modulo {p}");
            assert!(size(s.lanes(t).as_ref()[0]) <= prime.p);
            let general = m.mul(s.splat(word), m.enter(s.splat(w as u64)));
            assert_eq!(product(residue(general), m.excess().into()), product(x, w));
            let expected = [x + product(x, w), x - product(x, w)].map(|sum| sum.rem_euclid(p));
            assert_eq!(m.forward(m.trim(s.splat(word)), t).map(residue), expected);
            assert_eq!(m.backward(m.reduce(s.splat(word)), t).map(residue), expected);
        }
    }
}

fn check_pairs<S: Simd, const LAZY: bool>(s: S, p: u64) {
    let m = Pairs::<S, LAZY>::new(s, Montgomery::new(p));
    let bound = m.bound();
    let word = |x: S::Ints| s.lanes(x).as_ref()[S::LANES - 1];
    let halves = |x: u64| [x % (1 << 32), x >> 32];
    let residues = |x: S::Ints| halves(word(m.leave(x)));
    let lazy = [0, 1, p - 1, p, bound - 1, bound, bound + p / 2, 2 * bound - 1];
    let words: Vec<_> = lazy.iter().flat_map(|high| lazy.map(|low| high << 32 | low)).collect();
    for (&a, &b) in words.iter().flat_map(|a| words.iter().map(move |b| (a, b))) {
        let ([a0, a1], [b0, b1]) = (halves(a).map(|x| x % p), halves(b).map(|x| x % p));
        let t = m.times(s.splat(b), m.factor(b0 * BOTH));
        assert!(halves(word(t)).iter().all(|&half| half < bound));
        let [t0, t1] = [b0 * b0 % p, b1 * b0 % p];
        let expected = [[(a0 + t0) % p, (a1 + t1) % p], [(a0 + p - t0) % p, (a1 + p - t1) % p]];
        assert_eq!(m.forward(s.splat(a), t).map(residues), expected);
        assert_eq!(m.backward(m.reduce(s.splat(a)), t).map(residues), expected);
        for y in lazy {
            let line = halves(word(m.line_product(s.splat(a), s.splat(b), s.splat(y))));
            let raised = |x: u64| (x % p) * ((1 << 32) % p) % p;
            assert!(line.iter().all(|&half| half < bound));
            assert_eq!(raised(raised(line[0])), (raised(a0 * b0) + a1 * b1 % p * y) % p);
            assert_eq!(raised(line[1]), (a0 * b1 + a1 * b0) % p);
        }
    }
}

fn check_all<S: Simd>(s: S) {
    [3, 998244353, pairs::MAX_LAZY_PRIME].into_iter().for_each(|p| check_pairs::<S, true>(s, p));
    [pairs::MAX_LAZY_PRIME + 2, pairs::MAX_PRIME].into_iter().for_each(|p| check_pairs::<S, false>(s, p));
    let proth = |p: u64| Montgomery::new((p - 1) >> 32 << 32 | 1);
    let signed_form = |x: i128| Some(x as u64);
    let signed_size = |word: u64| (word as i64).unsigned_abs();
    for p in [3, (1 << 30) - 1, (1 << 49) + 1, float::MAX_PRIME - 1].into_iter().filter(|_| S::FUSED) {
        let form = |x: i128| Some((x as f64).to_bits());
        let size = |word| f64::from_bits(word).abs() as u64;
        check(Float::new(s, Montgomery::new(p)), 4 * i128::from(p), form, size);
    }
    for p in [float::MAX_PRIME + 1, (1 << 61) + (1 << 31) + 1, signed::MAX_LAZY_PRIME] {
        check(
            SignedWords::<S, true, false>::new(s, Montgomery::new(p)),
            2 * i128::from(p) - 1,
            signed_form,
            signed_size,
        );
        check(
            SignedWords::<S, true, true>::new(s, proth(p)),
            2 * i128::from(proth(p).p) - 1,
            signed_form,
            signed_size,
        );
    }
    for p in [signed::MAX_LAZY_PRIME + 2, signed::MAX_PRIME] {
        check(
            SignedWords::<S, false, false>::new(s, Montgomery::new(p)),
            i128::from(p) - 1,
            signed_form,
            signed_size,
        );
        check(
            SignedWords::<S, false, true>::new(s, proth(p)),
            i128::from(proth(p).p) - 1,
            signed_form,
            signed_size,
        );
    }
    for p in [signed::MAX_PRIME + 2, (1 << 63) + 1, u64::MAX] {
        let flipped = |x: i128| Some(u64::try_from(x).ok()? ^ 1 << 63);
        check(Full::<S, false>::new(s, Montgomery::new(p)), i128::from(p) - 1, flipped, |word| {
            word ^ 1 << 63
        });
        check(Full::<S, true>::new(s, proth(p)), i128::from(proth(p).p) - 1, flipped, |word| word ^ 1 << 63);
        check(Lanewise(s, Montgomery::new(p)), i128::from(p) - 1, |x| x.try_into().ok(), |word| word);
    }
}

#[test]
fn every_modulus_at_the_ends_of_its_range() {
    for backend in Backend::available() {
        with_simd!(backend, simd => check_all(simd));
    }
}

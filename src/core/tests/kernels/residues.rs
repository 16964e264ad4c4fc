//! The conversions to and from residues, with operands chosen to reach their bounds.

use bpas_core::field::Arithmetic;
use bpas_core::field::big::BigField;
use bpas_core::field::even::EvenRing;
use bpas_core::field::word::WordField;
use bpas_core::kernel::engine::Engine;
use bpas_core::kernel::residues::{Combiner, LaneMultiplier, MAX_ROWS, Reducer, Target, WordCombiner};
use bpas_core::simd::{Backend, Columns};
use rug::Integer;
use rug::integer::{IsPrime, Order};
use rug::ops::RemRounding;
use std::sync::Arc;

/// h * 2^32 + 1 at both ends of its range, and between.
const MODULI: [u64; 3] = [(1 << 50) - (1 << 32) + 1, (1 << 49) + (1 << 32) + 1, (200_003 << 32) + 1];

#[test]
fn words_near_multiples_of_the_prime() {
    let near = |p: u64| {
        (1..=u64::MAX / p).flat_map(move |q| [q * p - (1 << 32), q * p - q - 1, q * p - q, q * p - 1, q * p])
    };
    let mut words: Vec<_> = MODULI.into_iter().flat_map(near).chain([0, 1, u64::MAX]).collect();
    words.resize(words.len().next_multiple_of(8), u64::MAX << 32);
    let reducer = Reducer::new(&MODULI, 1, None, LaneMultiplier::Narrow).unwrap();
    for (backend, sign) in Backend::available().into_iter().flat_map(|b| [(b, 0), (b, u64::MAX)]) {
        let mut planes = vec![0; 3 * words.len()];
        let signs = vec![sign; words.len()];
        reducer.apply(
            backend,
            (&mut Columns::new(&mut planes, words.len()), 0),
            (&words, 1),
            Some(&signs),
            &mut [],
        );
        for (plane, p) in planes.chunks(words.len()).zip(MODULI) {
            assert!(
                plane
                    .iter()
                    .zip(&words)
                    .all(|(&found, x)| found == if sign == 0 { x % p } else { (p - x % p) % p })
            );
        }
    }
}

#[test]
fn the_largest_residues_modulo_words() {
    let edges = [2, 3, (1 << 31) - 1, 1 << 31, (1 << 31) + 1, 1 << 62];
    // Among so many, some have every constant near m/2.
    let moduli =
        edges.into_iter().chain((1..300).map(|i| (1 << 63) - i)).chain((1..99).map(|i| (1 << 31) - i));
    for (m, primes) in moduli.flat_map(|m| [(m, &MODULI[..2]), (m, &MODULI[..])]) {
        let whole: Integer = primes.iter().map(|&p| Integer::from(p)).product();
        let choice = |i: u64, p: u64| {
            [0, 1, p / 2, p - 1 - i * i * 977, p - 1 - p / 300, p - 2 * i - 1][i as usize % 6]
        };
        let planes: Vec<_> = primes
            .iter()
            .zip([1, 6, 36])
            .flat_map(|(&p, step)| (0..216).map(move |i| choice(i / step, p)))
            .collect();
        for backend in Backend::available() {
            let mut out = [0; 216];
            let combiner = Combiner::of_word(Target::Combined(WordCombiner::new(primes, m).unwrap()));
            combiner.apply(backend, None, (&mut out, 216), (&planes, 216), &mut []);
            for (i, found) in out.into_iter().enumerate() {
                let terms =
                    primes.iter().zip(planes[i..].iter().step_by(216)).map(|(&p, &y)| whole.clone() / p * y);
                let number = terms.sum::<Integer>() % &whole;
                let is_inside = number < (whole.clone() * 1023) >> 10;
                assert!(!is_inside || number % m == found, "{m} from {} primes on {backend:?}", primes.len());
            }
        }
    }
    assert!(WordCombiner::new(&MODULI, 1 << 63).is_none());
}

/// The largest primes below 2^50 that are 1 modulo 2^32.
fn primes(count: usize) -> Vec<u64> {
    let candidates = (1..1u64 << 18).rev().map(|h| h << 32 | 1);
    candidates.filter(|&p| Integer::from(p).is_probably_prime(20) != IsPrime::No).take(count).collect()
}

fn power_of_two(bits: usize) -> Integer {
    Integer::from(1) << bits as u32
}

#[test]
fn numbers_of_the_largest_pieces() {
    let moduli = [&MODULI[..], &primes(4)].concat();
    for (words, radix) in
        (2..=14).chain([MAX_ROWS / 2]).flat_map(|words| [(words, None), (words, Some(u64::MAX - 1))])
    {
        let base = radix.map_or(power_of_two(64), Integer::from);
        let top = radix.map_or(u64::MAX, |r| r - 1);
        let patterns = [
            [top; 2],
            [0; 2],
            [1, 0],
            [0, top],
            [top >> 12; 2],
            [top << 52, top >> 24],
            [top / 2; 2],
            [1 << 52; 2],
        ];
        let numbers: Vec<_> =
            patterns.iter().flat_map(|pattern| (0..words).map(|i| pattern[i % 2])).collect();
        for (backend, sign) in Backend::available().into_iter().flat_map(|b| [(b, 0), (b, u64::MAX)]) {
            let reducer = Reducer::new(&moduli, MAX_ROWS / 2, radix, LaneMultiplier::of(backend)).unwrap();
            let mut planes = vec![0; 8 * moduli.len()];
            let to = (&mut Columns::new(&mut planes, 8), 0);
            reducer.apply(backend, to, (&numbers, words), Some(&[sign; 8]), &mut vec![0; reducer.work()]);
            for (lane, digits) in numbers.chunks(words).enumerate() {
                let number = digits.iter().rev().fold(Integer::new(), |high, &digit| high * &base + digit)
                    * (sign as i64 | 1);
                for (plane, &p) in planes.chunks(8).zip(&moduli) {
                    assert_eq!(
                        plane[lane],
                        number.clone().rem_euc(Integer::from(p)),
                        "{words} words on {backend:?}"
                    );
                }
            }
        }
    }
}

/// The records of some numbers, given the residues that `Combiner` takes.
fn combined(
    combiner: &Combiner,
    backend: Backend,
    engine: Option<&Engine>,
    primes: &[u64],
    numbers: &[Integer],
) -> Vec<u64> {
    let whole: Integer = primes.iter().map(|&p| Integer::from(p)).product();
    let stride = numbers.len().next_multiple_of(8);
    let mut planes = vec![0; primes.len() * stride];
    for (plane, p) in planes.chunks_mut(stride).zip(primes.iter().map(|&p| Integer::from(p))) {
        let scale = (whole.clone() / &p).invert(&p).unwrap();
        for (y, number) in plane.iter_mut().zip(numbers) {
            *y = (scale.clone() * number).rem_euc(&p).to_u64().unwrap();
        }
    }
    let mut out = vec![0; stride * combiner.record_words()];
    combiner.apply(
        backend,
        engine,
        (&mut out, numbers.len()),
        (&planes, stride),
        &mut vec![0; combiner.work()],
    );
    out.truncate(numbers.len() * combiner.record_words());
    out
}

/// The product M of the primes, and numbers below M/4 whose scaled residue is p - 1 modulo every prime but the first.
/// The first residue is chosen to keep the number in range.
fn with_the_largest_residues(primes: &[u64]) -> (Integer, Vec<Integer>) {
    let whole: Integer = primes.iter().map(|&p| Integer::from(p)).product();
    let others: Integer = primes[1..].iter().map(|&p| whole.clone() / p * (p - 1)).sum();
    let number = |y: u64| (whole.clone() / primes[0] * y + &others) % &whole;
    let numbers = [1000, primes[0] / 5].map(number).into();
    (whole, numbers)
}

#[test]
fn integers_at_both_ends_of_their_range() {
    for primes in [2, 3, 4, 5, 13, 17, Combiner::MAX_PRIMES].map(primes) {
        let (whole, mut numbers) = with_the_largest_residues(&primes);
        let words = (50 * primes.len()).div_ceil(64);
        let most: Integer = (whole * 511) >> 10;
        let ones = (0..most.significant_bits() as usize).step_by(52).map(|bits| power_of_two(bits) - 1);
        numbers.extend(ones.chain([1.into(), power_of_two(64), most]));
        numbers.extend(numbers.clone().into_iter().map(|number| -number));
        for (backend, complement) in Backend::available().into_iter().flat_map(|b| [(b, false), (b, true)]) {
            let combiner =
                Combiner::of_integers(&primes, words, complement, LaneMultiplier::of(backend)).unwrap();
            let records = combined(&combiner, backend, None, &primes, &numbers);
            for (record, number) in records.chunks(combiner.record_words()).zip(&numbers) {
                let expected = match complement {
                    true => number.clone().keep_bits(64 * words as u32),
                    false => number.clone().abs() + power_of_two(64 * words) * u32::from(*number < 0),
                };
                assert_eq!(
                    Integer::from_digits(record, Order::Lsf),
                    expected,
                    "{} primes on {backend:?}",
                    primes.len()
                );
            }
        }
    }
}

/// A remainder near m comes as a negative one, on one side of a threshold at 2^-30 m, and is looked for up to 2^-28 m.
#[test]
fn remainders_near_the_modulus() {
    for (words, count) in [(1, 4), (2, 6), (4, 11), (13, 34), (24, 62), (24, 63), (63, 163)] {
        let primes = primes(count);
        let (whole, largest) = with_the_largest_residues(&primes);
        let [low, high] = [64 * words - 63, 64 * words].map(power_of_two);
        for m in [high.clone() - 1, high.clone() - 2, high / 3, low.max(power_of_two(63)) + 1] as [Integer; 4]
        {
            let offsets = [27, 28, 29, 30, 31, 32, 44, 60].map(|bits| m.clone() >> bits as u32);
            let offsets = offsets.into_iter().chain([0, 1, 2].map(Integer::from));
            let remainders: Vec<_> = offsets.flat_map(|offset| [m.clone() - &offset - 1, offset]).collect();
            let multiples = [Integer::new(), ((whole.clone() * 1022) >> 10) / &m * &m];
            let near =
                multiples.iter().flat_map(|multiple| remainders.iter().map(move |r| multiple.clone() + r));
            let numbers: Vec<_> = near.chain(largest.clone()).collect();
            let limbs = m.to_digits(Order::Lsf);
            let field: Arc<dyn Arithmetic> = match EvenRing::new(&limbs) {
                Some(ring) => Arc::new(ring),
                None if words == 1 => Arc::new(WordField::new(limbs[0])),
                None => Arc::new(BigField::new(&limbs)),
            };
            for backend in Backend::available() {
                let engine = Engine::new(Arc::clone(&field), backend);
                let combiner =
                    Combiner::of_elements(&primes, &*field, None, LaneMultiplier::of(backend)).unwrap();
                let records = combined(&combiner, backend, Some(&engine), &primes, &numbers);
                for (record, number) in records.chunks(words).zip(&numbers) {
                    assert_eq!(
                        Integer::from_digits(record, Order::Lsf),
                        number.clone() % &m,
                        "{m:x} on {backend:?}"
                    );
                }
            }
        }
    }
}

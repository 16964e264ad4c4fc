//! The conversions of single words, with operands chosen freely. They need no primes.

use bpas_core::kernel::residues::{Combiner, LaneMultiplier, Reducer, Target, WordCombiner};
use bpas_core::simd::{Backend, Columns};
use rug::Integer;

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

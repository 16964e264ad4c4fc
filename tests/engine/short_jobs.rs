//! The classical algorithms at the edges of their bounds, and jobs with a tiny or sparse operand.

use crate::classical::{Poly, check_euclid, padded, trimmed};
use crate::oracle::Oracle;
use crate::primes;
use bpas::{ErrorKind, Method};
use rug::Integer;
use rug::ops::Pow;

/// On both sides of each size at which a sum of words changes its form: exact in a double, on doubles at all, and in
/// one, two or three words.
fn word_moduli() -> impl Iterator<Item = Integer> {
    let powers = [2, 16, 22, 23, 24, 25, 26, 30, 32, 46, 49, 50, 58, 60, 61, 62, 63, 64]
        .map(|bits| Integer::from(1) << bits);
    powers
        .into_iter()
        .flat_map(|power: Integer| [power.clone() - 1, power.clone() - 2, power.clone(), power + 1])
}

/// Moduli whose limbs are all full, or whose top limb is 1, at each size that has its own dot product.
fn long_moduli() -> impl Iterator<Item = Integer> {
    let powers = (2..=17).chain([40, 41]).map(|limbs| Integer::from(1) << (64 * limbs));
    powers.flat_map(|power: Integer| {
        [power.clone() - 1, power.clone() - 2, power.clone() >> 3, (power >> 64) + 1]
    })
}

fn prime_below(bound: Integer) -> Integer {
    (1..)
        .map(|step| bound.clone() - step)
        .find(|z: &Integer| z.is_probably_prime(24) != rug::integer::IsPrime::No)
        .unwrap()
}

fn word_fields() -> impl Iterator<Item = Oracle> {
    let primes =
        [2, 3, 21, 25, 26, 32, 49, 50, 51, 62, 63, 64].map(|bits| prime_below(Integer::from(1) << bits));
    primes.into_iter().flat_map(Oracle::binary).chain(Oracle::ring(2.into()))
}

fn long_fields() -> impl Iterator<Item = Oracle> {
    let wide = [2, 4, 16].map(|k| (primes::radix_below(u64::MAX, 2, k), k));
    let fermat = wide.into_iter().chain([primes::PAPER[7], primes::PAPER[9], (60272, 16)]);
    let binary = [128, 257, 640].map(|bits| prime_below(Integer::from(1) << bits));
    let all = fermat.map(|(r, k)| Oracle::fermat(r, k)).chain(binary.map(Oracle::binary));
    all.enumerate().map(|(i, mut each)| each.swap_remove(i % each.len()))
}

impl Oracle {
    /// The residues that are largest when canonical, and when balanced with either sign.
    fn extremes(&self) -> [Integer; 3] {
        [self.p.clone() - 1, self.p.clone() / 2, self.reduce(self.p.clone() / 2 + 1)]
    }

    fn check_division(&self, a: &[Integer], b: &[Integer]) {
        let (q, r) = self.long_division(a, b);
        let found = self.field.poly_divrem(&self.encode(a), &self.encode(b)).unwrap();
        let what = format!("{} by {}", a.len(), b.len());
        self.assert_equal(
            &format!("quotient of {what}"),
            &found.0,
            &padded(q, (a.len() + 1).saturating_sub(b.len())),
        );
        self.assert_equal(&format!("remainder of {what}"), &found.1, &padded(r, b.len() - 1));
    }

    fn check_series(&self, a: &[Integer], n: usize) {
        let mut out = vec![u64::MAX; n * self.field.words()];
        self.field.poly_inv_series(&mut out, &self.encode(a)).unwrap();
        let product = self.product(a, &self.decode(&out));
        assert!(trimmed(&product[..n]) == [1], "{n} terms from {} in {:?}", a.len(), self.field);
    }
}

#[test]
fn dot_products_of_the_largest_residues() {
    let wide = [2, 4, 8, 16].into_iter().flat_map(|k| {
        [u64::MAX, 1 << 62, 1 << 60, 1 << 56]
            .map(|bound| Oracle::fermat(primes::radix_below(bound, 2, k), k).remove(0))
    });
    let long = long_moduli().map(|m| Oracle::ring(m).remove(0));
    for oracle in word_moduli().flat_map(Oracle::ring).chain(long).chain(wide) {
        let words = oracle.field.words();
        let lengths: &[_] =
            if words == 1 { &[1, 2, 3, 4, 5, 8, 9, 16, 17, 64, 65, 128, 257, 513] } else { &[1, 2, 5, 17] };
        let [largest, half, negative] = oracle.extremes();
        for (x, y) in
            [(&largest, &largest), (&largest, &half), (&largest, &negative), (&(largest.clone() - 1), &half)]
        {
            for &short in lengths {
                let long = short + 21;
                let term = oracle.reduce(x.clone() * y);
                let counts = (1..long + short).map(|i| i.min(short).min(long + short - i));
                let expected: Vec<_> =
                    counts.map(|count| oracle.reduce(term.clone() * count as u64)).collect();
                let [a, b] = [(x, long), (y, short)]
                    .map(|(x, len)| oracle.encode(std::slice::from_ref(x)).repeat(len));
                let mut out = vec![u64::MAX; expected.len() * words];
                oracle.field.poly_mul_by(Method::Dots, &mut out, 0, &a, &b).unwrap();
                oracle.assert_equal(&format!("{long} by {short}"), &out, &expected);
            }
        }
    }
}

/// Factors that alternate between the extremes give the largest differences, with either sign.
#[test]
fn pairs_of_terms_by_karatsubas_identity() {
    for mut oracle in long_moduli().skip(12).step_by(3).map(|m| Oracle::ring(m).remove(0)) {
        let largest = oracle.p.clone() - 1u32;
        let alternating = |len: usize, period: usize| -> Poly {
            (0..len)
                .map(|i| if i % period == 0 || i + 1 == len { largest.clone() } else { 0.into() })
                .collect()
        };
        for (na, nb) in [(3, 3), (6, 3), (6, 6), (7, 11), (14, 7), (15, 7)] {
            let pairs = [[alternating(na, 2), alternating(nb, 3)], [alternating(na, 2), alternating(nb, 1)]];
            for [a, b] in pairs.into_iter().chain([[oracle.dense(na), oracle.dense(nb)]]) {
                let whole = padded(oracle.product(&a, &b), na + nb - 1);
                for count in [na.max(nb), whole.len()] {
                    let mut out = vec![u64::MAX; count * oracle.field.words()];
                    oracle
                        .field
                        .poly_mul_by(Method::Dots, &mut out, 0, &oracle.encode(&a), &oracle.encode(&b))
                        .unwrap();
                    oracle.assert_equal(&format!("{count} terms of {na} by {nb}"), &out, &whole[..count]);
                }
                oracle.check_division(&[&b[..], &a[..]].concat(), &[&a[..], &[1.into()]].concat());
            }
        }
    }
}

/// Barrett's estimate falls short only where the sum is at or just above a multiple of the modulus.
#[test]
fn sums_beside_multiples_of_the_modulus() {
    for mut oracle in long_moduli().map(|m| Oracle::ring(m).remove(0)) {
        for x in oracle.sample(12) {
            for rest in [0, 1, -1] {
                let a = [oracle.p.clone() - 1, oracle.p.clone() - 2];
                let b = [x.clone(), oracle.reduce(x.clone() * -2 - rest)];
                let mut out = vec![0; 3 * oracle.field.words()];
                oracle.field.poly_mul(&mut out, &oracle.encode(&a), &oracle.encode(&b)).unwrap();
                oracle.assert_equal("product", &out, &oracle.product(&a, &b));
                assert_eq!(oracle.decode(&out)[1], oracle.reduce(rest.into()));
            }
        }
    }
}

/// Modulo the word primes themselves, these residues are the largest that a classical product by lanes meets.
#[test]
fn classical_products_of_the_largest_residues_modulo_word_primes() {
    let word_primes = (1..).map(|i| (Integer::from(1) << 50) - (Integer::from(i) << 32) + 1);
    let word_primes = word_primes.filter(|p: &Integer| p.is_probably_prime(24) != rug::integer::IsPrime::No);
    let product: Integer = word_primes.take(5).product();
    for mut oracle in Oracle::ring((Integer::from(1) << 256) - 1) {
        for len in [6, 7, 8, 14, 15, 22] {
            let a = vec![product.clone() / 2; len];
            for b in [vec![product.clone() / 2 + 1; len], oracle.sample(len)] {
                let mut out = vec![0; (2 * len - 1) * 4];
                oracle
                    .field
                    .poly_mul_by(Method::Residues, &mut out, 0, &oracle.encode(&a), &oracle.encode(&b))
                    .unwrap();
                oracle.assert_equal("product", &out, &oracle.product(&a, &b));
            }
        }
    }
}

#[test]
fn divisions_and_series_across_every_threshold() {
    for mut oracle in word_fields().chain(long_fields()) {
        let lengths: &[_] = if oracle.field.words() == 1 {
            &[1, 2, 5, 9, 16, 17, 32, 33, 49, 65, 120, 121, 242]
        } else {
            &[1, 2, 5, 9, 20]
        };
        for &count in lengths {
            for &len in lengths {
                let b = oracle.dense(len);
                let a = oracle.sample(count + len - 1);
                oracle.check_division(&a, &b);
                oracle.check_series(&b, count);
            }
            // Every term of the quotient and of the monic divisor is as large as a balanced residue can be.
            let half = oracle.p.clone() / 2u32;
            let b: Poly = (0..=count).map(|i| if i < count { half.clone() } else { 1.into() }).collect();
            oracle.check_division(&oracle.product(&vec![half; count], &b), &b);
        }
    }
}

#[test]
fn euclid_across_every_threshold() {
    for mut oracle in word_fields().chain(long_fields()) {
        for (na, nb, common) in [
            (2, 2, 1),
            (3, 2, 2),
            (12, 2, 1),
            (13, 2, 1),
            (4, 1, 2),
            (14, 1, 2),
            (5, 5, 1),
            (12, 4, 1),
            (13, 4, 3),
            (23, 22, 1),
            (45, 45, 9),
            (70, 66, 1),
        ] {
            let [a, b, g] = [na, nb, common].map(|len| oracle.dense(len));
            check_euclid(&oracle, &oracle.product(&a, &g), &oracle.product(&b, &g));
        }
        let [largest, half, negative] = oracle.extremes();
        let pattern = |len: usize, period: usize| -> Poly {
            (0..len)
                .map(|i| if i % period == 0 { negative.clone() } else { half.clone() })
                .chain([largest.clone()])
                .collect()
        };
        check_euclid(&oracle, &pattern(30, 7), &pattern(29, 5));
    }
}

/// The classical steps end only at these lengths where they run on doubles.
#[test]
fn half_gcds_above_the_steps_on_doubles() {
    for (p, len) in [(2, 1700), (65521, 1450), ((1u64 << 50) - 27, 750)] {
        let mut oracle = Oracle::ring(p.into()).remove(0);
        let [a, b, g] = [len, len - 1, 4].map(|len| oracle.dense(len));
        check_euclid(&oracle, &oracle.product(&a, &g), &oracle.product(&b, &g));
    }
}

/// Pseudo-remainders hide no divisor of zero, and find none that Euclid's algorithm would not meet.
#[test]
fn gcds_modulo_a_composite_are_refused_exactly_where_euclid_cannot_go_on() {
    let moduli = [101 * 103, 4 * 101, 101 * ((1u128 << 55) - 55), 101 * ((1 << 89) - 1)];
    for mut oracle in moduli.into_iter().flat_map(|m| Oracle::ring(m.into())) {
        let mut outcomes = [0; 2];
        for round in 0..160 {
            let [a, b] = [0, 1].map(|side| oracle.dense(3 + round % 7 - side * (round % 2)));
            let (mut x, mut y) = (a.clone(), b.clone());
            while y.last().is_some_and(|leading| leading.clone().gcd(&oracle.p) == 1) {
                (y, x) = (oracle.long_division(&x, &y).1, y);
            }
            outcomes[usize::from(y.is_empty())] += 1;
            if y.is_empty() {
                check_euclid(&oracle, &a, &b);
                continue;
            }
            let (a, b) = (oracle.encode(&a), oracle.encode(&b));
            assert_eq!(oracle.field.poly_gcd(&a, &b).unwrap_err().kind(), ErrorKind::NotInvertible);
            assert_eq!(oracle.field.poly_xgcd(&a, &b).unwrap_err().kind(), ErrorKind::NotInvertible);
        }
        assert!(outcomes.iter().all(|&count| count > 0), "{outcomes:?} in {:?}", oracle.field);
    }
}

#[test]
fn sparse_and_tiny_operands_beside_long_ones() {
    for mut oracle in word_fields().step_by(5).chain(long_fields().step_by(2)) {
        let long = oracle.dense(700);
        let shapes: [&[_]; 5] =
            [&[1, 0], &[2, 1, 0], &[300, 0], &[300, 299, 150, 17, 16, 0], &[100, 90, 70, 50, 30, 10, 0]];
        for degrees in shapes {
            let b = oracle.sparse(degrees);
            let mut out = vec![u64::MAX; (long.len() + b.len() - 1) * oracle.field.words()];
            oracle.field.poly_mul(&mut out, &oracle.encode(&b), &oracle.encode(&long)).unwrap();
            oracle.assert_equal("product", &out, &oracle.product(&long, &b));
            oracle.check_division(&long, &b);
            oracle.check_series(&b, 650);
        }
        check_euclid(&oracle, &long, &long);
        for count in [1, 3] {
            let points = oracle.sample(count);
            let values: Vec<_> = points.iter().map(|x| oracle.evaluate(&long, x)).collect();
            let found = oracle.field.poly_evaluate(&oracle.encode(&long), &oracle.encode(&points)).unwrap();
            oracle.assert_equal("values", &found, &values);
        }
    }
}

/// Such a modulus has the digits of a Fermat field, but not its roots of unity.
#[test]
fn composite_moduli_of_the_form_of_a_fermat_prime() {
    for (r, k) in [(2u32, 1024), (10, 512), (2, 4096), (6, 256)] {
        for mut oracle in Oracle::ring(Integer::from(r).pow(k) + 1) {
            for len in [1, 2, 3, 16] {
                let (a, b) = (oracle.sample(len), oracle.sample(len));
                let (x, y) = (oracle.encode(&a), oracle.encode(&b));
                let whole = padded(oracle.product(&a, &b), 2 * len);
                let mut out = vec![0; 2 * x.len()];
                oracle.field.poly_mullow(&mut out, &x, &y).unwrap();
                oracle.assert_equal("product", &out, &whole);
                oracle.field.poly_mul_cyclic(&mut out[..x.len()], &x, &y).unwrap();
                oracle.assert_equal(
                    "cyclic",
                    &out[..x.len()],
                    &padded(oracle.sum(&whole[..len], 1, &whole[len..]), len),
                );
            }
        }
    }
}

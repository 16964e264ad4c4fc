//! Arithmetic modulo a polynomial, and the answers that exist modulo a composite.

use crate::classical::{Poly, padded, trimmed};
use crate::integer_oracle::sylvester_determinant;
use crate::oracle::Oracle;
use crate::primes;
use bpas::{Divisor, ErrorKind};
use rug::Integer;
use rug::integer::Order;
use rug::ops::Pow;

impl Oracle {
    pub fn mulmod(&self, a: &[Integer], b: &[Integer], m: &[Integer]) -> Poly {
        self.long_division(&self.product(a, b), m).1
    }

    pub fn powmod(&self, a: &[Integer], e: &Integer, m: &[Integer]) -> Poly {
        (0..e.significant_bits()).rev().fold(vec![1.into()], |power, bit| {
            let square = self.mulmod(&power, &power, m);
            if e.get_bit(bit) { self.mulmod(&square, a, m) } else { square }
        })
    }
}

fn powmod(divisor: &Divisor, a: &[u64], e: &Integer) -> bpas::Result<Vec<u64>> {
    divisor.powmod(a, bpas::Integer { negative: *e < 0, limbs: &e.to_digits(Order::Lsf) })
}

/// A modulus for each kind of kernel and domain. The back ends take turns, from the given one on.
fn rings(turn: usize) -> Vec<Oracle> {
    let two = |bits: u32| Integer::from(1) << bits;
    let fermat = [primes::PAPER[7], primes::PAPER[9], (6, 4)].map(|(r, k)| Oracle::fermat(r, k));
    let words = [101, 998244353, 882705526964617217, 4179340454199820289, 0xffff_ffff_0000_0001u64];
    let binary = words.map(Integer::from).into_iter().chain([two(255) - 19]).map(Oracle::binary);
    let others = [2.into(), two(30) - 1, two(64), Integer::from(10).pow(50), two(4200) + 1].map(Oracle::ring);
    let all = fermat.into_iter().chain(binary).chain(others);
    (turn..).zip(all).map(|(i, mut each)| each.swap_remove(i % each.len())).collect()
}

fn check_calls(oracle: &mut Oracle, m: &[Integer]) {
    let n = m.len() - 1;
    let divisor = Divisor::new(&oracle.field, &oracle.encode(m)).unwrap();
    let (long, b, largest) = (oracle.sample(3 * n + 2), oracle.sample(n), vec![oracle.p.clone() - 1; n]);
    let line = vec![oracle.unit(), 1.into()];
    let check = |what, found: bpas::Result<Vec<u64>>, expected| {
        oracle.assert_equal(what, &found.unwrap(), &padded(expected, n));
    };
    for a in [&long[..0], &long[..n + 1], &long[..2 * n], &long] {
        check("rem", divisor.rem(&oracle.encode(a)), oracle.long_division(a, m).1);
    }
    for (a, b) in [(&largest, &largest), (&long, &b), (&line, &b)] {
        check("mulmod", divisor.mulmod(&oracle.encode(a), &oracle.encode(b)), oracle.mulmod(a, b, m));
    }
    let e = if n < 20 { Integer::from(7).pow(30) } else { 183.into() };
    for (a, e) in [(&b[..], &e), (&line, &e), (&[0.into(), 1.into()], &e), (&b[..1], &e), (&[], &0.into())] {
        check("powmod", powmod(&divisor, &oracle.encode(a), e), oracle.powmod(a, e, m));
    }
    let a = &long[..long.len().min(11)];
    let horner = |value: Poly, c| oracle.sum(&oracle.mulmod(&value, &b, m), 1, std::slice::from_ref(c));
    let composed = divisor.compose_mod(&oracle.encode(a), &oracle.encode(&b));
    check("compose_mod", composed, a.iter().rev().fold(Vec::new(), horner));
}

#[test]
fn dense_divisors() {
    for (turn, n) in [1, 2, 12, 33, 64, 65, 130].into_iter().enumerate() {
        for mut oracle in rings(turn).into_iter().filter(|oracle| n * oracle.field.words() <= 1100) {
            let m = oracle.dense(n + 1);
            check_calls(&mut oracle, &m);
        }
    }
}

#[test]
fn periodic_and_sparse_divisors() {
    for mut oracle in rings(0).into_iter().filter(|oracle| oracle.field.words() < 8) {
        for (n, constant) in [(1, 1), (5, -1), (64, -1), (64, 1), (3, 0)] {
            let mut m = padded(vec![oracle.reduce(constant.into())], n);
            m.push(1.into());
            check_calls(&mut oracle, &m);
        }
        let m = oracle.sparse(&[100, 37, 0]);
        check_calls(&mut oracle, &m);
    }
}

/// Modulo a polynomial with known distinct roots, a composition is fixed by its values there.
#[test]
fn long_compositions() {
    for mut oracle in [0, 1].into_iter().flat_map(rings).filter(|oracle| oracle.field.two_adicity() > 0) {
        let n = (600 / oracle.field.words()).max(70).min(oracle.p.to_usize().unwrap_or(usize::MAX) - 9);
        let roots: Poly = (1..=n).map(Integer::from).collect();
        let m = oracle.field.poly_from_roots(&oracle.encode(&roots)).unwrap();
        let len = if oracle.field.words() > 8 { 900 } else { 3700 };
        let (a, b) = (oracle.sample(len), oracle.sample(n + 7));
        let divisor = Divisor::new(&oracle.field, &m).unwrap();
        let c = oracle.decode(&divisor.compose_mod(&oracle.encode(&a), &oracle.encode(&b)).unwrap());
        for x in roots.iter().step_by(n / 4) {
            assert_eq!(oracle.evaluate(&oracle.decode(&m), x), 0);
            let expected = oracle.evaluate(&a, &oracle.evaluate(&b, x));
            assert_eq!(oracle.evaluate(&c, x), expected, "{:?}", oracle.field);
        }
    }
}

/// Rings with their primes.
fn composites() -> impl Iterator<Item = (Oracle, Vec<Integer>)> {
    let shapes: [&[(u64, u32)]; 7] = [
        &[(2, 2)],
        &[(2, 11)],
        &[(2, 130)],
        &[(3, 1), (5, 1)],
        &[(2, 3), (3, 2), (7, 1)],
        &[(3, 50), (5, 2)],
        &[((1 << 61) - 1, 2), (1_000_003, 1)],
    ];
    shapes.into_iter().map(|shape| {
        let m = shape.iter().map(|&(p, e)| Integer::from(p).pow(e)).product();
        (Oracle::ring(m).remove(0), shape.iter().map(|&(p, _)| p.into()).collect())
    })
}

/// Coefficients of which many are divisors of zero.
fn awkward(oracle: &mut Oracle, primes: &[Integer], len: usize) -> Poly {
    let (mut a, choices) = (oracle.sample(len), oracle.sample(len));
    for (x, choice) in a.iter_mut().zip(choices) {
        let factors = (0..).zip(primes).filter(|(bit, _)| choice.get_bit(*bit));
        *x = oracle.reduce(factors.fold(x.clone(), |x, (_, p)| x * p));
    }
    a
}

#[test]
fn a_residue_is_inverted_just_if_it_is_a_unit_modulo_each_prime() {
    for (mut oracle, primes) in composites() {
        let fields: Vec<_> = primes.iter().map(|p| Oracle::ring(p.clone()).remove(0)).collect();
        let mut outcomes = [0; 2];
        for n in (1..8).cycle().take(60).chain([50, 101, 102, 103]) {
            let mut m = if n % 2 == 1 { padded(vec![oracle.p.clone() - 1], n) } else { oracle.sample(n) };
            m.push(1.into());
            let a = awkward(&mut oracle, &primes, n + 1);
            let is_unit = fields.iter().all(|field| {
                let reduced = |x: &Poly| x.iter().map(|z| field.reduce(z.clone())).collect::<Poly>();
                field.euclid(&reduced(&m), &reduced(&a)).0.len() == 1
            });
            let divisor = Divisor::new(&oracle.field, &oracle.encode(&m)).unwrap();
            match powmod(&divisor, &oracle.encode(&a), &(-3).into()) {
                Ok(x) => {
                    assert!(oracle.mulmod(&oracle.decode(&x), &oracle.powmod(&a, &3.into(), &m), &m) == [1])
                }
                Err(error) => assert!(!is_unit && error.kind() == ErrorKind::NotInvertible, "{a:?} {m:?}"),
            }
            outcomes[usize::from(is_unit)] += 1;
        }
        assert!(outcomes[0] > 0 && outcomes[1] > 0);
    }
}

#[test]
fn resultants_modulo_composites_are_determinants() {
    for (mut oracle, primes) in composites() {
        for (na, nb) in (0..256).map(|i| (i % 8, i / 8 % 8)).chain([(20, 17), (3, 30)]) {
            let (a, b) = (awkward(&mut oracle, &primes, na), awkward(&mut oracle, &primes, nb));
            let found = oracle.field.poly_resultant(&oracle.encode(&a), &oracle.encode(&b)).unwrap();
            let expected = oracle.reduce(sylvester_determinant(&trimmed(&a), &trimmed(&b)));
            assert!(oracle.decode(&found) == [expected], "{a:?} and {b:?} modulo {}", oracle.p);
        }
    }
}

/// The resultant of a product of the X - x and b is the product of the b(x).
#[test]
fn long_resultants_modulo_composites() {
    for (mut oracle, primes) in composites() {
        let b = oracle.dense(290);
        let mut roots = oracle.sample(900);
        roots.retain(|x| primes.iter().all(|p| !oracle.evaluate(&b, x).is_divisible(p)));
        roots.truncate(300);
        roots.extend(oracle.sample(2));
        let a = oracle.field.poly_from_roots(&oracle.encode(&roots)).unwrap();
        let expected = oracle.reduce(roots.iter().map(|x| oracle.evaluate(&b, x)).product());
        oracle.assert_equal(
            "resultant",
            &oracle.field.poly_resultant(&a, &oracle.encode(&b)).unwrap(),
            &[expected],
        );
    }
}

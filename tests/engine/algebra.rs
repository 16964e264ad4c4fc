//! Division, gcds, resultants, evaluation and interpolation, against the classical algorithms.

use crate::classical::{Poly, check_euclid, padded};
use crate::oracle::Oracle;
use crate::primes;
use bpas::{ErrorKind, Field};
use rug::Integer;
use rug::ops::Pow;

/// The products under these calls are tested on every back end, so the fields take turns here.
fn fields() -> Vec<Oracle> {
    let fermat = [primes::PAPER[7], (6, 4), (60272, 16)].map(|(r, k)| Oracle::fermat(r, k));
    let binary = [3, 17, 998244353, 882705526964617217, u128::from(u64::MAX - 58), u128::MAX >> 1];
    let all =
        fermat.into_iter().chain(binary.map(|p| Oracle::binary(p.into()))).chain([Oracle::ring(2.into())]);
    all.enumerate().map(|(i, mut each)| each.swap_remove(i % each.len())).collect()
}

fn rings() -> impl Iterator<Item = Oracle> {
    let moduli = [15.into(), Integer::from(1) << 64, Integer::from(10).pow(50), Integer::from(3).pow(90)];
    moduli.into_iter().map(|m| Oracle::ring(m).remove(0))
}

#[test]
fn low_products_and_inverses_of_series() {
    for mut oracle in fields().into_iter().chain(rings()) {
        for (n, na) in
            [(0, 1), (1, 1), (2, 9), (9, 1), (17, 17), (64, 3), (129, 200), (700, 40), (1025, 1025)]
        {
            let a = oracle.dense(na);
            let b = oracle.sample(n / 2);
            let field = &oracle.field;
            let low = |mut a: Poly| {
                a.resize(n, Integer::new());
                a
            };
            let mut out = vec![u64::MAX; n * field.words()];
            field.poly_mullow(&mut out, &oracle.encode(&a), &oracle.encode(&b)).unwrap();
            oracle.assert_equal("mullow", &out, &low(oracle.product(&a, &b)));
            field.poly_inv_series(&mut out, &oracle.encode(&a)).unwrap();
            assert!(low(oracle.product(&a, &oracle.decode(&out))) == low(vec![1.into()]), "{n} in {field:?}");
        }
    }
}

#[test]
fn division() {
    let small = (0..5).flat_map(|na| (1..5).map(move |nb| (na, nb)));
    let large = [(40, 17), (130, 129), (257, 129), (256, 128), (900, 2), (2000, 70), (700, 650), (1100, 513)];
    for mut oracle in fields().into_iter().chain(rings()) {
        for (na, nb) in small.clone().chain(large) {
            let b = oracle.dense(nb);
            let q = oracle.sample((na + 1usize).saturating_sub(nb));
            let r = oracle.sample(na.min(nb - 1));
            // Leading zeros in q, and so in a.
            let q = padded(q[..q.len() - q.len() / 7].to_vec(), q.len());
            let a = padded(oracle.sum(&oracle.product(&q, &b), 1, &r), na);
            let found = oracle.field.poly_divrem(&oracle.encode(&a), &oracle.encode(&b)).unwrap();
            oracle.assert_equal("quotient", &found.0, &q);
            oracle.assert_equal("remainder", &found.1, &padded(r, nb - 1));
        }
    }
}

#[test]
fn gcds_of_zeros_constants_and_multiples() {
    for mut oracle in fields() {
        let (line, cubic) = (oracle.dense(2), oracle.dense(4));
        let multiple = oracle.product(&line, &cubic);
        let all = [vec![], vec![Integer::new(); 3], oracle.dense(1), padded(line, 5), cubic, multiple];
        all.iter().for_each(|a| all.iter().for_each(|b| check_euclid(&oracle, a, b)));
    }
}

#[test]
fn gcds_with_common_factors() {
    for mut oracle in fields() {
        let shapes = [(20, 20, 1), (70, 69, 3), (300, 300, 1), (9, 500, 40), (30, 25, 400), (520, 260, 130)];
        for (na, nb, common) in shapes {
            let (a, b, g) = (oracle.dense(na), oracle.dense(nb), oracle.dense(common));
            check_euclid(&oracle, &oracle.product(&a, &g), &oracle.product(&b, &g));
        }
    }
}

#[test]
fn remainders_that_drop_many_degrees() {
    for mut oracle in fields() {
        for (a, b) in
            [(&[900, 0][..], &[600, 0][..]), (&[1024, 512, 0], &[768, 256]), (&[701, 350, 3], &[700, 1, 0])]
        {
            let (a, b) = (oracle.sparse(a), oracle.sparse(b));
            check_euclid(&oracle, &a, &b);
        }
        // Built backwards from its quotients.
        let mut a = oracle.dense(3);
        let mut b = Vec::new();
        for len in [2, 90, 2, 2, 3, 170, 2, 33, 2, 2, 2, 5, 260, 2, 2, 64, 2] {
            let q = oracle.dense(len);
            (a, b) = (oracle.sum(&oracle.product(&q, &a), 1, &b), a);
        }
        check_euclid(&oracle, &a, &b);
    }
}

#[test]
fn evaluation_and_interpolation() {
    for mut oracle in fields().into_iter().chain(rings()) {
        let shapes = [
            (0, 3),
            (3, 0),
            (1, 1),
            (2, 5),
            (16, 16),
            (33, 31),
            (5, 400),
            (1500, 40),
            (300, 300),
            (130, 700),
        ];
        for (na, n) in shapes {
            let (a, mut points) = (oracle.sample(na), oracle.sample(n));
            let values = |points: &[Integer]| points.iter().map(|x| oracle.evaluate(&a, x)).collect::<Poly>();
            let found = oracle.field.poly_evaluate(&oracle.encode(&a), &oracle.encode(&points)).unwrap();
            oracle.assert_equal("values", &found, &values(&points));

            points.sort();
            points.dedup();
            if oracle.p.is_probably_prime(9) != rug::integer::IsPrime::No {
                let wanted = oracle.encode(&values(&points));
                let found = oracle.field.poly_interpolate(&oracle.encode(&points), &wanted).unwrap();
                let line = |x: &Integer| [oracle.reduce(-x.clone()), 1.into()];
                let vanishing = points.iter().fold(vec![1.into()], |m, x| oracle.product(&m, &line(x)));
                oracle.assert_equal(
                    "interpolant",
                    &found,
                    &padded(oracle.long_division(&a, &vanishing).1, points.len()),
                );
            }
        }
    }
}

#[test]
fn what_cannot_be_inverted() {
    let field = Field::word(101).unwrap();
    let ring = Field::with_modulus(&[100]).unwrap();
    let refusals = [
        field.poly_inv_series(&mut [7; 3], &[0, 1]).unwrap_err(),
        field.poly_inv_series(&mut [7; 3], &[]).unwrap_err(),
        ring.poly_inv_series(&mut [7; 3], &[5, 1]).unwrap_err(),
        field.poly_divrem(&[1, 2, 3], &[1, 0]).unwrap_err(),
        field.poly_divrem(&[1], &[1, 1, 0]).unwrap_err(),
        field.poly_divrem(&[1], &[]).unwrap_err(),
        ring.poly_divrem(&[1, 2, 3], &[1, 2]).unwrap_err(),
        ring.poly_gcd(&[1, 2, 3], &[1, 2]).unwrap_err(),
        ring.poly_interpolate(&[1, 3], &[0, 1]).unwrap_err(),
    ];
    assert_eq!(refusals.map(|error| error.kind()), [ErrorKind::NotInvertible; 9]);
    assert_eq!(ring.poly_interpolate(&[1, 4], &[0, 3]).unwrap(), [99, 1]);

    let points: Vec<_> = (0..90).chain([41]).collect();
    let repeated = field.poly_interpolate(&points, &points).unwrap_err().to_string();
    assert!(repeated.contains("41") && repeated.contains("90"), "{repeated}");
    assert_eq!(field.poly_gcd(&[1], &[101]).unwrap_err().kind(), ErrorKind::NonCanonical);
}

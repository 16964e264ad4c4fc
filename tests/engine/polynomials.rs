use crate::oracle::Oracle;
use crate::primes;
use rug::Integer;

fn check_product(oracle: &mut Oracle, a: &[Integer], b: &[Integer]) {
    let len = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
    let mut out = vec![u64::MAX; len * oracle.field.words()];
    oracle.field.poly_mul(&mut out, &oracle.encode(a), &oracle.encode(b)).unwrap();
    let mut expected = vec![Integer::new(); len];
    for (i, a) in a.iter().enumerate() {
        expected.iter_mut().skip(i).zip(b).for_each(|(sum, b)| *sum += a * b);
    }
    let expected: Vec<_> = expected.into_iter().map(|sum| oracle.reduce(sum)).collect();
    oracle.assert_equal(&format!("{} by {}", a.len(), b.len()), &out, &expected);
}

/// Fields with many factors of two in p - 1, with a few, and with one.
fn fields() -> impl Iterator<Item = Oracle> {
    let few = primes::listed(4).nth(1).unwrap();
    let fermat = [primes::PAPER[7], primes::PAPER[1], primes::PAPER[9], (few, 4), (6, 4), (2, 1)];
    let binary = [882705526964617217, 257, u128::from(u64::MAX - 58), u128::MAX >> 1];
    let binary = binary.into_iter().flat_map(|p| Oracle::binary(p.into()));
    fermat.into_iter().flat_map(|(r, k)| Oracle::fermat(r, k)).chain(binary)
}

#[test]
fn lengths_around_every_method() {
    let small = (0..6).flat_map(|na| [0, 1, 2, 5, 17].map(|nb| (na, nb)));
    let large = [
        (32, 33),
        (33, 33),
        (64, 64),
        (65, 65),
        (80, 70),
        (100, 100),
        (128, 20),
        (129, 130),
        (1500, 3),
        (9, 2000),
        (40, 1100),
        (260, 270),
    ];
    for mut oracle in fields() {
        for (na, nb) in small.clone().chain(large) {
            let (a, b) = (oracle.sample(na), oracle.sample(nb));
            check_product(&mut oracle, &a, &b);
        }
    }
}

#[test]
fn squares_and_largest_coefficients() {
    for mut oracle in fields() {
        for n in [1, 16, 67, 128] {
            let (a, largest) = (oracle.sample(n), vec![oracle.p.clone() - 1; n]);
            check_product(&mut oracle, &a, &a);
            check_product(&mut oracle, &largest, &largest);
        }
    }
}

#[test]
fn a_long_product_has_the_right_values() {
    let oracle = &mut Oracle::fermat(primes::PAPER[7].0, 8)[0];
    let (a, b) = (oracle.sample(20000), oracle.sample(20001));
    let mut out = vec![0; 8 * 40000];
    oracle.field.poly_mul(&mut out, &oracle.encode(&a), &oracle.encode(&b)).unwrap();
    for point in oracle.sample(6) {
        let expected = oracle.reduce(oracle.evaluate(&a, &point) * oracle.evaluate(&b, &point));
        assert_eq!(oracle.evaluate(&oracle.decode(&out), &point), expected);
    }
}

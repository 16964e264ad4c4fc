//! Products modulo a number: by the chooser, and by each method alone.

use crate::oracle::Oracle;
use crate::primes;
use bpas::{ErrorKind, Field, Method, Plan};
use rug::Integer;
use rug::ops::Pow;

fn check_product(oracle: &Oracle, a: &[Integer], b: &[Integer]) {
    let expected = oracle.product(a, b);
    let mut out = vec![u64::MAX; expected.len() * oracle.field.words()];
    oracle.field.poly_mul(&mut out, &oracle.encode(a), &oracle.encode(b)).unwrap();
    oracle.assert_equal(&format!("{} by {}", a.len(), b.len()), &out, &expected);
}

fn power(base: u32, exponent: u32) -> Integer {
    Integer::from(base).pow(exponent)
}

/// Fields with many factors of two in p - 1, with a few, and with one; then rings.
fn fields() -> impl Iterator<Item = Oracle> {
    let few = primes::listed(4).nth(1).unwrap();
    let fermat = [primes::PAPER[7], primes::PAPER[1], primes::PAPER[9], (few, 4), (6, 4), (30, 32), (2, 1)];
    let binary = [882705526964617217, 998244353, 257, u128::from(u64::MAX - 58), u128::MAX >> 1];
    let binary = binary.into_iter().flat_map(|p| Oracle::binary(p.into()));
    let moduli =
        [2, 4, 15, 1 << 32, 1_000_000_007, (1 << 63) - 1, 1 << 63, u64::MAX - 1, u64::MAX].map(Integer::from);
    let large =
        [power(2, 64), power(2, 64) + 1, power(2, 128), power(10, 300), power(3, 200), power(7, 1500)];
    let rings = moduli.into_iter().chain(large).flat_map(Oracle::ring);
    fermat.into_iter().flat_map(|(r, k)| Oracle::fermat(r, k)).chain(binary).chain(rings)
}

#[test]
fn lengths_around_every_method() {
    let small = (0..6).flat_map(|na| [0, 1, 2, 5, 17].map(|nb| (na, nb)));
    let large = [(32, 33), (65, 65), (128, 20), (129, 130), (1500, 3), (9, 2000), (40, 1100), (260, 270)];
    for mut oracle in fields() {
        for (na, nb) in small
            .clone()
            .chain(large)
            .filter(|(na, nb)| (na + nb) * 4 < 40_000 / oracle.field.words())
            .collect::<Vec<_>>()
        {
            let (a, b) = (oracle.sample(na), oracle.sample(nb));
            check_product(&oracle, &a, &b);
        }
    }
}

/// Whole products, squares, and low, middle and high runs of them.
#[test]
fn each_method_alone() {
    let mut served = Vec::new();
    for mut oracle in fields() {
        let words = oracle.field.words();
        let shapes = [(1, 1), (9, 4), (37, 37), (150, 9), (100, 70), (600, 300)];
        for (na, nb) in shapes.into_iter().filter(|(na, nb)| na * nb * words * words < 3_000_000) {
            let a = oracle.sample(na);
            let b = if na == nb { a.clone() } else { oracle.sample(nb) };
            let product = [oracle.product(&a, &b), vec![Integer::new(); 3]].concat();
            let a = oracle.encode(&a);
            let b = oracle.encode(&b);
            let len = product.len();
            let expected = oracle.encode(&product);
            for method in
                Method::ALL.into_iter().filter(|&m| oracle.field.poly_mul_estimate(m, na, nb).is_some())
            {
                served.push(method);
                for (first, end) in [(0, len), (0, na), (nb - 1, na), (na, len - 2)] {
                    let mut out = vec![u64::MAX; (end - first) * words];
                    oracle.field.poly_mul_by(method, &mut out, first, &a, &b).unwrap();
                    let right = out == expected[first * words..end * words];
                    assert!(right, "{method:?}, {first}..{end} of {na} by {nb} in {:?}", oracle.field);
                }
            }
        }
    }
    assert!(Method::ALL.iter().all(|method| served.contains(method)));
}

#[test]
fn squares_and_largest_coefficients() {
    for mut oracle in fields() {
        for n in [1, 16, 67, 128] {
            let a = oracle.sample(n);
            let largest = vec![oracle.p.clone() - 1; n];
            check_product(&oracle, &a, &a);
            check_product(&oracle, &largest, &largest);
        }
    }
}

/// With every coefficient m - 1, the middle one of the product is n (m - 1)^2 before it is reduced. The moduli put that
/// just below and above each power of two, and so on both sides of every step in the count of primes.
#[test]
fn sums_of_products_at_their_bounds() {
    let n = 32;
    let near_steps =
        (520..8400).filter(|bits| matches!(bits % 50, 49 | 0) && (bits / 50 % 16 == 0 || *bits > 7900));
    for bits in (8..520).chain(near_steps) {
        let largest = (power(2, bits) / n as u32).sqrt();
        for oracle in [largest.clone(), largest + 2].into_iter().flat_map(Oracle::ring) {
            let a = oracle.encode(&[oracle.p.clone() - 1]).repeat(n);
            let counts: Vec<_> = (1..2 * n).map(|i| oracle.reduce(i.min(2 * n - i).into())).collect();
            let expected = oracle.encode(&counts);
            for method in [Method::Dots, Method::Residues, Method::Chunked] {
                let mut out = vec![u64::MAX; expected.len()];
                oracle.field.poly_mul_by(method, &mut out, 0, &a, &a).unwrap();
                assert!(out == expected, "{method:?} in {:?}", oracle.field);
            }
        }
    }
}

/// A prime of half a word beside a whole one serves moduli up to twice its size, and sums of nearly 80 bits.
#[test]
fn the_limits_of_one_prime_and_a_half() {
    for oracle in [1996488706u32, 1996488707].into_iter().flat_map(|m| Oracle::ring(m.into())) {
        for n in [300u64, 279_000, 283_000] {
            let a = oracle.encode(&[oracle.p.clone() - 1]).repeat(n as usize);
            let mut out = vec![0; 2 * n as usize - 1];
            oracle.field.poly_mul(&mut out, &a, &a).unwrap();
            assert!(out.into_iter().eq((1..2 * n).map(|i| i.min(2 * n - i))), "{n} in {:?}", oracle.field);
        }
    }
}

/// Each length has its own truncation of the transform.
#[test]
fn every_length_of_a_truncated_transform() {
    for mut oracle in
        [998244353u64, 882705526964617217, 1_000_000_007].into_iter().flat_map(|p| Oracle::binary(p.into()))
    {
        let (a, b) = (oracle.sample(2300), oracle.sample(2300));
        for n in (130..2300).step_by(47) {
            check_product(&oracle, &a[..n], &b[..n + 1 - n / 5]);
        }
    }
}

/// They fill five, six and seven eighths of it to the last place, or only just need as many.
#[test]
fn truncations_of_the_fields_own_transform() {
    for mut oracle in [primes::PAPER[8], (13694, 64)].into_iter().flat_map(|(r, k)| Oracle::fermat(r, k)) {
        let (a, b) = (oracle.sample(1000), oracle.sample(800));
        for (na, nb) in [(641, 640), (641, 641), (768, 768), (1000, 793)] {
            let b = if na == nb { &a } else { &b };
            let expected = oracle.product(&a[..na], &b[..nb]);
            let [a, b] = [&a[..na], &b[..nb]].map(|x| oracle.encode(x));
            let mut out = vec![u64::MAX; expected.len() * oracle.field.words()];
            oracle.field.poly_mul_by(Method::OwnTransform, &mut out, 0, &a, &b).unwrap();
            oracle.assert_equal("a truncated product", &out, &expected);
        }
    }
}

#[test]
fn long_products_have_the_right_values() {
    let binary = [3, 998244353, (1u128 << 61) - 1, u128::MAX >> 1].map(|p| Oracle::binary(p.into()));
    for mut oracle in
        [Oracle::fermat(primes::PAPER[7].0, 8)].into_iter().chain(binary).map(|mut all| all.remove(0))
    {
        let (a, b) = (oracle.sample(20000), oracle.sample(20001));
        check_product(&oracle, &a, &b);
        check_product(&oracle, &a, &b[..150]);
    }
}

#[test]
fn a_ring_has_no_transforms() {
    assert_eq!(Field::with_modulus(&[1, 0]).unwrap_err().kind(), ErrorKind::InvalidArgument);
    let ring = Field::with_modulus(&[0, 1]).unwrap();
    assert!(Plan::new(&ring, 2).unwrap_err().to_string().contains("prime"));
    assert_eq!(ring.inv(&mut [3, 6]).unwrap_err().kind(), ErrorKind::NotInvertible);
}

#[test]
fn elements_of_a_ring() {
    for mut oracle in fields().filter(|oracle| oracle.field.radix().is_none()) {
        let (mut x, y) = (oracle.sample(45), oracle.sample(45));
        let field = &oracle.field;
        let mut words = oracle.encode(&x);
        let other = oracle.encode(&y);
        field.mul(&mut words, &other).and(field.sub(&mut words, &other)).and(field.neg(&mut words)).unwrap();
        field.add(&mut words, &other).unwrap();
        x = x.into_iter().zip(&y).map(|(x, y)| oracle.reduce((2 - x) * y)).collect();
        oracle.assert_equal("(2 - x) y", &words, &x);
        let (units, inverses): (Vec<_>, Vec<_>) =
            y.iter().filter_map(|y| Some((y.clone(), y.clone().invert(&oracle.p).ok()?))).unzip();
        let mut words = oracle.encode(&units);
        field.inv(&mut words).unwrap();
        oracle.assert_equal("inverses", &words, &inverses);
    }
}

/// Loops over words align their accesses, and so have a head and a tail.
#[test]
fn vectors_at_every_alignment() {
    for mut oracle in [7, (1 << 62) + 1, u64::MAX - 2].into_iter().flat_map(|m| Oracle::ring(m.into())) {
        let (a, b) = (oracle.sample(60), oracle.sample(60));
        let field = &oracle.field;
        let given = oracle.encode(&a);
        let y = oracle.encode(&b);
        for range in (0..8).flat_map(|first| (first..60).map(move |end| first..end)) {
            let (mut x, mut expected) = (given.clone(), a.clone());
            field.sub(&mut x[range.clone()], &y[range.clone()]).unwrap();
            range.clone().for_each(|i| expected[i] = oracle.reduce(a[i].clone() - &b[i]));
            oracle.assert_equal("a difference", &x, &expected);
            for bad in range.clone() {
                let kept = std::mem::replace(&mut x[bad], field.modulus()[0]);
                assert!(field.add(&mut x[range.clone()], &y[range.clone()]).is_err());
                x[bad] = kept;
            }
            oracle.assert_equal("a refused sum", &x, &expected);
        }
    }
}

#[test]
fn cyclic_and_negacyclic_products() {
    for mut oracle in fields().filter(|oracle| oracle.field.words() <= 16) {
        for n in [0, 1, 2, 15, 16, 37, 128, 256] {
            let (a, b) = (oracle.sample(n), oracle.sample(n));
            let whole = [oracle.product(&a, &b), vec![Integer::new()]].concat();
            let folded = |sign: i32| (0..n).map(|i| whole[i + n].clone() * sign + &whole[i]).collect();
            let cyclic = folded(1);
            let negacyclic = folded(-1);
            let reduced = |sums: Vec<Integer>| sums.into_iter().map(|z| oracle.reduce(z)).collect::<Vec<_>>();
            let (x, y) = (oracle.encode(&a), oracle.encode(&b));
            let mut out = vec![u64::MAX; x.len()];
            oracle.field.poly_mul_cyclic(&mut out, &x, &y).unwrap();
            oracle.assert_equal("the cyclic product", &out, &reduced(cyclic));
            oracle.field.poly_mul_negacyclic(&mut out, &x, &y).unwrap();
            oracle.assert_equal("the negacyclic product", &out, &reduced(negacyclic));
        }
    }
    let refusal = Field::word(7).unwrap().poly_mul_cyclic(&mut [0; 2], &[1, 2], &[1]);
    assert_eq!(refusal.unwrap_err().kind(), ErrorKind::Length);
}

use crate::oracle::Oracle;
use crate::primes;
use bpas::{ErrorKind, Field, Plan, Result};
use std::fmt::Debug;

#[track_caller]
fn assert_refused<T: Debug>(result: Result<T>, kind: ErrorKind, cause: &str) {
    let error = result.unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(cause), "{error:?}");
}

#[test]
fn moduli() {
    for (r, k) in [(0, 2), (1, 1), (3, 2), (2, 32), (560, 1), (u64::MAX, 1)] {
        assert_refused(Field::fermat(r, k), ErrorKind::NotPrime, "not an odd prime");
    }
    for p in [0, 1, 2, 561, (1 << 32) + 1, 3825123056546413051] {
        assert_refused(Field::word(p), ErrorKind::NotPrime, "not an odd prime");
    }
    assert_refused(Field::big(&[1, 1]), ErrorKind::NotPrime, "composite");
    assert_refused(Field::big(&[1; 20000]), ErrorKind::Limit, "bits");
    assert_refused(Field::fermat(2, 3), ErrorKind::InvalidArgument, "power of two");
    assert_refused(Field::fermat(46, 512), ErrorKind::Limit, "256");
}

#[test]
fn lengths_and_roots() {
    let field = Field::fermat(primes::PAPER[7].0, 8).unwrap();
    assert_refused(Plan::new(&field, 0), ErrorKind::Length, "power of two");
    assert_refused(Plan::new(&field, 24), ErrorKind::Length, "power of two");
    assert_refused(Plan::new(&field, 1 << 58), ErrorKind::Limit, "too large");
    assert_refused(Plan::new(&Field::word(257).unwrap(), 512), ErrorKind::Length, "does not divide");
    for (n, order) in [(1, 2), (2, 1), (64, 32), (64, 128)] {
        assert_refused(
            Plan::with_root(&field, n, &field.root_of_unity(order).unwrap()),
            ErrorKind::Root,
            "primitive",
        );
    }
    assert_refused(Plan::new(&field, 4).unwrap().forward(&mut [0; 64]), ErrorKind::Length, "plan's length");
    assert_refused(field.add(&mut [0; 8], &[0; 16]), ErrorKind::Length, "words");
    assert_refused(field.neg(&mut [0; 7]), ErrorKind::Length, "words");
    assert_refused(field.poly_mul(&mut [0; 8], &[0; 16], &[0; 16]), ErrorKind::Length, "product");
    assert_refused(field.inv(&mut [[1; 8], [0; 8]].concat()), ErrorKind::NotInvertible, "element 1");
}

#[test]
fn a_non_canonical_element_anywhere_leaves_the_data_alone() {
    let fermat =
        [primes::PAPER[7], primes::PAPER[1], (4, 4)].into_iter().flat_map(|(r, k)| Oracle::fermat(r, k));
    let binary = [65537, 882705526964617217, 0xffff_ffff_0000_0001u64]
        .into_iter()
        .flat_map(|p| Oracle::binary(p.into()));
    for mut oracle in fermat.chain(binary) {
        let field = oracle.field.clone();
        let words = oracle.field.words();
        let bound = field.radix().unwrap_or(field.modulus()[0]);
        for n in [4, 64] {
            let values = oracle.sample(n);
            let plan = Plan::new(&field, n).unwrap();
            let good = oracle.encode(&values);
            for (place, word) in (0..n * words).zip([bound, u64::MAX, bound.max(1 << 63)].into_iter().cycle())
            {
                let mut bad = good.clone();
                let index = place / words;
                bad[index * words] = 1;
                bad[place] = word;
                let (mut x, mut out) = (bad.clone(), good.clone());
                let cause = format!("element {index} ");
                assert_refused(plan.forward(&mut x), ErrorKind::NonCanonical, &cause);
                assert_refused(plan.inverse(&mut x), ErrorKind::NonCanonical, &cause);
                assert_refused(field.mul(&mut out, &bad), ErrorKind::NonCanonical, &cause);
                assert_refused(
                    field.poly_mul(&mut out, &bad, &good[..words]),
                    ErrorKind::NonCanonical,
                    &cause,
                );
                assert!(x == bad && out == good);
            }
        }
    }
}

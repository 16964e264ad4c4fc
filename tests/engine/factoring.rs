//! Roots and factors: the factors multiply back, and each passes a test of irreducibility on GMP.

use crate::classical::{Poly, padded};
use crate::oracle::Oracle;
use crate::primes;
use bpas::{ErrorKind, Field, with_progress};
use rug::Integer;
use std::cell::RefCell;
use std::collections::HashSet;
use std::ops::ControlFlow;
use std::rc::Rc;

/// Rabin's test: f of degree n divides X^(p^n) - X, and is prime to X^(p^d) - X for each other divisor d of n.
fn is_irreducible(oracle: &Oracle, f: &[Integer]) -> bool {
    let n = f.len() - 1;
    let x = oracle.long_division(&[0.into(), 1.into()], f).1;
    let image = if n > 1 { oracle.powmod(&x, &oracle.p, f) } else { x.clone() };
    let next = |row: &Poly| Some(oracle.mulmod(row, &image, f));
    let rows: Vec<_> = std::iter::successors(Some(vec![1.into()]), next).take(n).collect();
    let mut power = x.clone();
    (1..=n).all(|d| {
        let mut sum = padded(Vec::new(), n);
        for (c, row) in power.iter().zip(&rows) {
            sum.iter_mut().zip(row).for_each(|(sum, entry)| *sum += c * entry);
        }
        power = sum.into_iter().map(|z| oracle.reduce(z)).collect();
        let difference = oracle.sum(&power, -1, &x);
        if d == n {
            difference.is_empty()
        } else {
            !n.is_multiple_of(d) || oracle.euclid(f, &difference).0.len() == 1
        }
    })
}

/// Checks the factors and the roots of a, and returns the factors. `proved` has those that have passed the test.
fn check(oracle: &Oracle, a: &[Integer], proved: &mut HashSet<Poly>) -> Vec<Poly> {
    let words = oracle.encode(a);
    let found = oracle.field.poly_factor(&words).unwrap();
    let mut product = a[a.len() - 1..].to_vec();
    let (mut factors, mut roots) = (Vec::new(), Vec::new());
    for (factor, multiplicity) in found {
        let f = oracle.decode(&factor);
        assert!(multiplicity > 0 && f.len() > 1 && f[f.len() - 1] == 1);
        assert!(!proved.insert(f.clone()) || is_irreducible(oracle, &f), "{f:?} in {:?}", oracle.field);
        (0..multiplicity).for_each(|_| product = oracle.product(&product, &f));
        roots.extend((f.len() == 2).then(|| (oracle.reduce(-f[0].clone()), multiplicity)));
        factors.push(f);
    }
    assert!(product == a, "{a:?} in {:?}", oracle.field);
    assert!(
        factors.is_sorted_by(|f, g| f.len().cmp(&g.len()).then(f.iter().rev().cmp(g.iter().rev())).is_lt())
    );
    roots.sort();
    let expected: Vec<_> = roots.into_iter().map(|(x, count)| (oracle.encode(&[x]), count)).collect();
    assert_eq!(oracle.field.poly_roots(&words).unwrap(), expected);
    factors
}

fn fields() -> impl Iterator<Item = Oracle> {
    let fermat = [primes::PAPER[0], (6, 4)].map(|(r, k)| Oracle::fermat(r, k));
    let words =
        [3, 101, 998244353, (1 << 59) - 55, (29 << 57) + 1, u64::MAX - 58].map(|p| Oracle::binary(p.into()));
    let untested = [2, 65539, u128::MAX >> 1].map(|p| Oracle::ring(p.into()));
    let all = fermat.into_iter().chain(words).chain(untested);
    all.enumerate().map(|(i, mut each)| each.swap_remove(i % each.len()))
}

#[test]
fn every_short_polynomial_of_the_smallest_fields() {
    for (p, most) in [(2u32, 10), (3, 6), (5, 4), (7, 4), (67, 2)] {
        let (oracle, mut proved) = (Oracle::ring(p.into()).remove(0), HashSet::new());
        for degree in 0..=most {
            for code in p.pow(degree)..2 * p.pow(degree) {
                let a: Poly = (0..=degree).map(|i| (code / p.pow(i) % p).into()).collect();
                check(&oracle, &a, &mut proved);
            }
        }
    }
}

#[test]
fn random_polynomials_and_their_powers() {
    for mut oracle in fields() {
        let mut proved = HashSet::new();
        let mut all = vec![oracle.unit()];
        for (len, exponent) in [(2, 27), (3, 8), (4, 7), (9, 6), (20, 2), (30, 1), (70, 1)] {
            let a = oracle.dense(len);
            check(&oracle, &a, &mut proved);
            (0..exponent).for_each(|_| all = oracle.product(&all, &a));
        }
        check(&oracle, &all, &mut proved);
    }
}

#[test]
fn a_polynomial_of_many_digits() {
    let (r, k) = primes::PAPER[8];
    let mut oracle = Oracle::fermat(r, k).remove(0);
    let (a, b) = (oracle.dense(9), oracle.dense(8));
    check(&oracle, &oracle.product(&a, &b), &mut HashSet::new());
}

#[test]
fn many_factors_of_one_degree() {
    for mut oracle in fields() {
        let mut proved = HashSet::new();
        let mut factors: Vec<_> = (0..30)
            .flat_map(|_| {
                let a = oracle.dense(8);
                check(&oracle, &a, &mut proved)
            })
            .collect();
        factors.sort();
        factors.dedup();
        for lengths in [2..3, 3..4, 6..7, 8..9, 0..9] {
            let chosen = factors.iter().filter(|f| lengths.contains(&f.len()));
            check(&oracle, &chosen.fold(vec![1.into()], |all, f| oracle.product(&all, f)), &mut proved);
        }
    }
}

/// X^(p^d) - X is the product of the irreducible polynomials whose degrees divide d.
#[test]
fn the_polynomials_of_whole_fields() {
    for (p, d, count) in [(2usize, 9, 60), (3, 6, 130), (23, 2, 276), (1009, 1, 1009)] {
        let oracle = Oracle::ring(p.into()).remove(0);
        let mut a = padded(vec![0.into(), (p - 1).into()], p.pow(d));
        a.push(1.into());
        assert_eq!(check(&oracle, &a, &mut HashSet::new()).len(), count);
    }
}

#[test]
fn thousands_of_roots() {
    for mut oracle in fields() {
        let mut roots = oracle.sample(2000 / oracle.field.words().pow(2));
        let a = oracle.field.poly_from_roots(&oracle.encode(&roots)).unwrap();
        roots.sort();
        let expected = roots.chunk_by(|x, y| x == y).map(|run| (oracle.encode(&run[..1]), run.len()));
        assert!(oracle.field.poly_roots(&a).unwrap().into_iter().eq(expected), "{:?}", oracle.field);
    }
}

#[test]
fn the_callback_sees_counts_that_grow_and_can_stop_at_each() {
    let field = Field::word(1_000_003).unwrap();
    let run = |limit: usize| {
        let reports = Rc::new(RefCell::new(Vec::new()));
        let (heard, inner) = (Rc::clone(&reports), field.clone());
        let callback = move |progress| {
            assert_eq!(inner.poly_roots(&[0, 1, 1]).unwrap().len(), 2);
            heard.borrow_mut().push(progress);
            if heard.borrow().len() == limit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        (with_progress(callback, || field.poly_factor(&[1; 36])), reports.take())
    };
    let (factors, reports) = run(0);
    assert_eq!(factors, field.poly_factor(&[1; 36]));
    assert!(reports.iter().all(|report| report.done() <= report.total()));
    assert!(reports.iter().any(|report| report.stage() == "equal degrees"));
    let steps = reports.iter().filter(|report| report.stage() == "distinct degrees");
    assert!(steps.clone().count() > 1 && steps.map(|report| report.done()).is_sorted());
    for limit in 1..=reports.len() {
        let (outcome, heard) = run(limit);
        assert_eq!((outcome.unwrap_err().kind(), heard.len()), (ErrorKind::Cancelled, limit));
    }
}

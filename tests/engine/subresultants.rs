//! Subresultant chains against their determinants.

use crate::classical::{Poly, padded};
use crate::oracle::Oracle;
use crate::primes;
use bpas::{ErrorKind, Field};
use rug::Integer;
use rug::ops::Pow;

/// S_k by its definition. Bareiss's elimination over the integers leaves the determinants in the last row, so the
/// modulus need not be prime.
fn by_bareiss(oracle: &Oracle, a: &[Integer], b: &[Integer], k: usize) -> Poly {
    let mut rows = matrix(a, b, k);
    let mut previous = Integer::from(1);
    for column in 0..rows.len() - 1 {
        let Some(pivot) = take_pivot(&mut rows, column) else { return vec![Integer::new(); k + 1] };
        for row in &mut rows[column + 1..] {
            let factor = row[column].clone();
            for (x, y) in row.iter_mut().zip(&pivot).skip(column) {
                *x = (&*x * pivot[column].clone() - &factor * y).div_exact(&previous);
            }
        }
        previous = pivot[column].clone();
    }
    rows[rows.len() - 1].iter().rev().take(k + 1).map(|z| oracle.reduce(z.clone())).collect()
}

/// S_k by Gauss's elimination modulo a prime, which suits larger matrices.
fn by_gauss(oracle: &Oracle, a: &[Integer], b: &[Integer], k: usize) -> Poly {
    let mut rows = matrix(a, b, k);
    let mut diagonal = Integer::from(1);
    for column in 0..rows.len() - 1 {
        let Some(pivot) = take_pivot(&mut rows, column) else { return vec![Integer::new(); k + 1] };
        let inverse = oracle.inverse(&pivot[column]);
        for row in rows[column + 1..].iter_mut().filter(|row| row[column] != 0) {
            let factor = oracle.reduce(row[column].clone() * &inverse);
            for (x, y) in row.iter_mut().zip(&pivot).filter(|(_, y)| **y != 0) {
                *x = oracle.reduce(std::mem::take(x) - &factor * y);
            }
        }
        diagonal = oracle.reduce(diagonal * &pivot[column]);
    }
    rows[rows.len() - 1].iter().rev().take(k + 1).map(|z| oracle.reduce(z.clone() * &diagonal)).collect()
}

/// The shifts of a and then of b, with the highest power on the left.
fn matrix(a: &[Integer], b: &[Integer], k: usize) -> Vec<Poly> {
    let width = a.len() + b.len() - 2 - k;
    let row = |x: &[Integer], indent| {
        padded(std::iter::repeat_n(Integer::new(), indent).chain(x.iter().rev().cloned()).collect(), width)
    };
    (0..b.len() - 1 - k).map(|i| row(a, i)).chain((0..a.len() - 1 - k).map(|i| row(b, i))).collect()
}

/// Brings an entry that is not zero onto the diagonal by adding a later row, which changes no determinant.
fn take_pivot(rows: &mut [Poly], column: usize) -> Option<Poly> {
    let found = rows[column..].iter().find(|row| row[column] != 0)?.clone();
    if rows[column][column] == 0 {
        rows[column].iter_mut().zip(found).for_each(|(x, y)| *x += y);
    }
    Some(rows[column].clone())
}

fn chain(oracle: &Oracle, a: &[Integer], b: &[Integer]) -> bpas::Result<Vec<Poly>> {
    let mut entries = oracle.decode(&oracle.field.poly_subresultants(&oracle.encode(a), &oracle.encode(b))?);
    let chain = (1..a.len().min(b.len())).map(|len| entries.drain(..len).collect()).collect();
    assert!(entries.is_empty());
    Ok(chain)
}

/// Checks the entries that are `chosen`, in both orders of the operands.
fn check(oracle: &Oracle, a: &[Integer], b: &[Integer], chosen: impl Fn(usize) -> bool) {
    for (a, b) in [(a, b), (b, a)] {
        for (k, entry) in chain(oracle, a, b).unwrap().iter().enumerate().filter(|&(k, _)| chosen(k)) {
            let field = &oracle.field;
            assert!(*entry == by_gauss(oracle, a, b, k), "S_{k} of {} and {} in {field:?}", a.len(), b.len());
        }
    }
}

/// Operands whose gcd and quotients have the given lengths, the last quotient first.
fn with_quotients(oracle: &mut Oracle, gcd: usize, quotients: &[usize]) -> (Poly, Poly) {
    quotients.iter().fold((oracle.dense(gcd), Vec::new()), |(a, b), &len| {
        let quotient = oracle.dense(len);
        (oracle.sum(&oracle.product(&quotient, &a), 1, &b), a)
    })
}

/// Each kind of field, on the back ends in turn.
fn fields() -> Vec<Oracle> {
    let fermat = [primes::PAPER[7], (6, 4), (60272, 16), (256, 1)].map(|(r, k)| Oracle::fermat(r, k));
    let binary = [3, 998244353, (1 << 50) - 27, (1 << 63) - 25, u128::from(u64::MAX - 58), u128::MAX >> 1];
    let rings = [2, 1000003].map(|m| Oracle::ring(m.into()));
    let all = fermat.into_iter().chain(binary.map(|p| Oracle::binary(p.into()))).chain(rings);
    all.enumerate().map(|(i, mut each)| each.swap_remove(i % each.len())).collect()
}

#[test]
fn every_short_shape() {
    for mut oracle in fields() {
        for (na, nb) in (1..8).flat_map(|na| (1..=na).map(move |nb| (na, nb))).chain([(40, 3), (14, 13)]) {
            let (a, b) = (oracle.dense(na), oracle.dense(nb));
            check(&oracle, &a, &b, |_| true);
        }
    }
}

#[test]
fn defective_chains_and_common_factors() {
    let sequences: [&[usize]; 6] = [&[1], &[4], &[5, 1], &[3, 3, 3], &[2, 4, 2, 5, 1], &[4, 2, 2, 3, 6]];
    for mut oracle in fields() {
        for (quotients, gcd) in sequences.into_iter().flat_map(|quotients| [(quotients, 1), (quotients, 4)]) {
            let (a, b) = with_quotients(&mut oracle, gcd, quotients);
            check(&oracle, &a, &b, |_| true);
        }
    }
}

/// Long rows take an inversion at each step. The top entries have small matrices, and S_0 rests on every step.
#[test]
fn long_chains() {
    for mut oracle in fields() {
        let steps = if oracle.field.words() == 1 { 600 } else { 90 };
        let quotients = [vec![2; steps], vec![4, 2, 2, 3, 3, 2, 2]].concat();
        let (a, b) = with_quotients(&mut oracle, 1, &quotients);
        check(&oracle, &a, &b, |k| k + 14 > b.len());
        let found = chain(&oracle, &a, &b).unwrap();
        assert_eq!(found[0][0], oracle.euclid(&a, &b).1, "{:?}", oracle.field);
    }
}

/// Modulo a composite, a chain is right or is refused.
#[test]
fn composite_moduli() {
    let moduli = [4.into(), 35.into(), Integer::from(1) << 64, Integer::from(7).pow(30) * 11u32];
    for mut oracle in moduli.map(|m| Oracle::ring(m).remove(0)) {
        let mut answers = 0;
        for round in 0..400 {
            let [a, b] = [2 + round % 5, 2 + round / 5 % 4].map(|len| oracle.sample(len));
            if a[a.len() - 1] == 0 || b[b.len() - 1] == 0 {
                continue;
            }
            match chain(&oracle, &a, &b) {
                Ok(chain) => {
                    answers += 1;
                    for (k, entry) in chain.iter().enumerate() {
                        assert_eq!(
                            *entry,
                            by_bareiss(&oracle, &a, &b, k),
                            "{a:?}, {b:?} modulo {}",
                            oracle.p
                        );
                    }
                }
                Err(error) => assert_eq!(error.kind(), ErrorKind::NotInvertible),
            }
        }
        assert!(answers > 20, "{answers} answers modulo {}", oracle.p);
    }
}

#[test]
fn refusals() {
    let field = Field::word(101).unwrap();
    let kind = |a: &[u64], b: &[u64]| field.poly_subresultants(a, b).unwrap_err().kind();
    for bad in [&[][..], &[0], &[1, 2, 0]] {
        assert_eq!([kind(bad, &[1, 1]), kind(&[1, 1], bad)], [ErrorKind::InvalidArgument; 2]);
    }
    assert_eq!(kind(&[101, 1], &[1, 1]), ErrorKind::NonCanonical);
}

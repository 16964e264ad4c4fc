//! Cosets, bit-reversed order and lengths that are not powers of two, against direct evaluation.

use crate::oracle::Oracle;
use crate::primes;
use bpas::{ErrorKind, Field, Order, Plan};
use rug::Integer;
use rug::integer::IsPrime;

/// 2^12 * 3^4 * 5^2 * 7 * 31 * 37.
const SMOOTH: u64 = 4096 * 81 * 25 * 7 * 31 * 37;

/// A field for each kernel, with [`SMOOTH`] dividing p - 1.
fn fields() -> impl Iterator<Item = Oracle> {
    let below = |bits: u32| {
        let candidates = (1..).map(move |i| ((Integer::from(1) << bits) / SMOOTH - i) * SMOOTH + 1);
        candidates.into_iter().find(|p: &Integer| p.is_probably_prime(24) != IsPrime::No).unwrap()
    };
    let fermat = [(1 << 59, 8), (u64::MAX, 4), (1 << 31, 8)]
        .map(|(most, k)| (primes::radix_below(most, 8 * 3 * 5 * 7 * 31 * 37, k), k));
    let binary = [50, 62, 63, 64, 255, 700].into_iter().flat_map(move |bits| Oracle::binary(below(bits)));
    binary.chain(fermat.into_iter().flat_map(|(r, k)| Oracle::fermat(r, k)))
}

/// Every value of a short transform, or a spread of those of a long one; then the inverse must give back the input.
pub fn check(oracle: &mut Oracle, n: usize, root: &Integer, coset: &Integer, order: Order, vectors: usize) {
    let element = |z: &Integer| oracle.encode(std::slice::from_ref(z));
    let plan = Plan::general(&oracle.field, n, Some(&element(root)), Some(&element(coset)), order).unwrap();
    let x = oracle.sample(n * vectors);
    let mut words = oracle.encode(&x);
    plan.forward_batch(&mut words).unwrap();
    let values = oracle.decode(&words);
    for index in (0..x.len()).rev().step_by((n * x.len() / 8192).min(n / 3) | 1) {
        let first = index / n * n;
        let place = index % n;
        let i = if order == Order::Natural { place } else { (2 * place).reverse_bits() >> (63 - n.ilog2()) };
        let expected = oracle.evaluate(&x[first..first + n], &(oracle.power(root, i) * coset % &oracle.p));
        assert!(
            values[index] == expected,
            "value {i} of {n}, {order:?}, coset {coset}, in {:?}",
            oracle.field
        );
    }
    plan.inverse_batch(&mut words).unwrap();
    assert!(words == oracle.encode(&x), "inverse of {n}, {order:?}, coset {coset}, in {:?}", oracle.field);
}

fn root(oracle: &Oracle, n: usize) -> Integer {
    oracle.decode(&oracle.field.root_of_any_order(n).unwrap()).remove(0)
}

#[test]
fn cosets_in_both_orders() {
    for mut oracle in fields() {
        for n in [1, 2, 16, 32, 64, 512, 2048] {
            let half = oracle.power(&root(&oracle, 2 * n), 5);
            let omega = oracle.power(&half, 2);
            let any = Integer::from(&oracle.p / 3);
            let shapes =
                [(1.into(), Order::BitReversed), (half.clone(), Order::Natural), (half, Order::BitReversed)];
            for (coset, order) in
                shapes.into_iter().chain([(any.clone(), Order::Natural), (any, Order::BitReversed)])
            {
                check(&mut oracle, n, &omega, &coset, order, if n < 64 { 3 } else { 1 });
            }
        }
    }
}

#[test]
fn a_coset_too_long_to_list_its_factors() {
    for mut oracle in Oracle::fermat(primes::PAPER[7].0, 8) {
        let omega = root(&oracle, 8192);
        check(&mut oracle, 8192, &omega, &7.into(), Order::BitReversed, 1);
    }
}

#[test]
fn lengths_of_every_kind() {
    for mut oracle in fields() {
        for n in [3, 5, 6, 7, 31, 37, 45, 48, 74, 81 * 25, 8 * 63, 15 * 64, 7 * 9 * 16, 63 * 64, 3 * 1024] {
            let omega = oracle.power(&root(&oracle, n), 11);
            let coset = Integer::from(if n % 5 == 0 { 3 } else { 1 });
            check(&mut oracle, n, &omega, &coset, Order::Natural, if n == 6 { 2 } else { 1 });
        }
    }
}

#[test]
fn default_roots_never_change() {
    // Modulo 109: 2 is the least non-residue, but a cube; 2^27 = 33, 3^36 = 63 and 3^4 = 81.
    let field = Field::word(109).unwrap();
    let roots = [1, 4, 3, 12, 27].map(|n| field.root_of_any_order(n).unwrap()[0]);
    assert_eq!(roots, [1, 33, 63, 33 * 63 % 109, 81]);
}

#[test]
fn refusals_name_their_cause() {
    let field = Field::word(109).unwrap();
    let refusals = [
        (0, None, None, Order::Natural, ErrorKind::Length, "does not divide"),
        (8, None, None, Order::Natural, ErrorKind::Length, "does not divide"),
        (12, None, None, Order::BitReversed, ErrorKind::Length, "bit-reversed"),
        (12, Some([63]), None, Order::Natural, ErrorKind::Root, "order 12"),
        (3, Some([2]), None, Order::Natural, ErrorKind::Root, "order 3"),
        (3, None, Some([0]), Order::Natural, ErrorKind::NotInvertible, "coset is zero"),
        (3, None, Some([109]), Order::Natural, ErrorKind::NonCanonical, "the coset"),
    ];
    for (n, omega, coset, order, kind, cause) in refusals {
        let (omega, coset) = (omega.as_ref().map(|x| &x[..]), coset.as_ref().map(|x| &x[..]));
        let error = Plan::general(&field, n, omega, coset, order).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(cause), "{error:?}");
    }
}

#[test]
fn a_bad_element_leaves_the_data_alone() {
    for mut oracle in fields() {
        for (n, order) in
            [(256, Order::BitReversed), (256, Order::Natural), (48, Order::Natural), (37, Order::Natural)]
        {
            let values = oracle.sample(n);
            let coset = oracle.encode(&[5.into()]);
            let plan = Plan::general(&oracle.field, n, None, Some(&coset), order).unwrap();
            let mut bad = oracle.encode(&values);
            *bad.last_mut().unwrap() = u64::MAX;
            let mut x = bad.clone();
            assert_eq!(
                [plan.forward(&mut x), plan.inverse(&mut x)].map(|result| result.unwrap_err().kind()),
                [ErrorKind::NonCanonical; 2]
            );
            assert!(x == bad);
        }
    }
}

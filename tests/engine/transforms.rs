use crate::oracle::Oracle;
use crate::{elements, primes};
use bpas::Plan;
use rug::Integer;

/// Both directions at the default root to an odd power. Up to `whole` points every value is compared
/// with the textbook transform; past that, a few with direct evaluation.
pub fn check_transform(oracle: &Oracle, x: &[Integer], odd_power: usize, whole: usize) {
    let n = x.len();
    let root = oracle.power(&oracle.decode(&oracle.field.root_of_unity(n).unwrap())[0], odd_power);
    let plan = Plan::with_root(&oracle.field, n, &oracle.encode(std::slice::from_ref(&root))).unwrap();
    let input = oracle.encode(x);
    let mut words = input.clone();
    plan.forward(&mut words).unwrap();
    if n <= whole {
        oracle.assert_equal("forward", &words, &oracle.dft(x, &root));
    } else {
        let width = oracle.field.words();
        for i in [n / 3, n - 1] {
            oracle.assert_equal(
                "forward",
                &words[i * width..][..width],
                &[oracle.evaluate(x, &oracle.power(&root, i))],
            );
        }
    }
    plan.inverse(&mut words).unwrap();
    assert!(words == input, "inverse of {n} in {:?}", oracle.field);
}

fn check_lengths(oracle: &mut Oracle, logs: impl IntoIterator<Item = u32>) {
    let most = oracle.field.two_adicity();
    let whole = (1 << 14) / oracle.field.words();
    for log in logs.into_iter().filter(|&log| log as usize <= most) {
        let x = oracle.sample(1 << log);
        check_transform(oracle, &x, 2 * log as usize * log as usize + 1, whole);
    }
}

/// Equal elements, or signs that follow a frequency, make every level of a base case double the digits.
fn check_growth(oracle: &Oracle, n: usize) {
    for edge in oracle.edges() {
        let alternating: Vec<_> =
            [edge.clone(), oracle.reduce(-edge.clone())].into_iter().cycle().take(n).collect();
        check_transform(oracle, &vec![edge; n], 1, n);
        check_transform(oracle, &alternating, 1, n);
    }
}

#[test]
fn the_papers_primes() {
    for mut oracle in primes::PAPER.into_iter().flat_map(|(r, k)| Oracle::fermat(r, k)) {
        let k = oracle.field.words();
        elements::check_field(&mut oracle);
        check_lengths(&mut oracle, 0..=16 - k.ilog2());
        if k <= 32 {
            check_growth(&oracle, 8 * k);
        }
    }
}

fn check_listed(k: usize, radices: impl Iterator<Item = u64>) {
    for (turn, mut backends) in radices.map(|r| Oracle::fermat(r, k)).enumerate() {
        // The largest primes are slow to check, so the back ends take turns with them.
        if k >= 64 {
            backends = vec![backends.swap_remove(turn % backends.len())];
        }
        for oracle in &mut backends {
            elements::check_field(oracle);
            check_lengths(oracle, [(2 * k).ilog2() + u32::from(k < 128), 9]);
        }
    }
}

#[test]
fn listed_primes_up_to_128_digits() {
    for k in [2, 4, 8, 16, 32, 64, 128] {
        check_listed(k, primes::listed(k));
    }
}

#[test]
fn listed_primes_of_256_digits() {
    check_listed(256, primes::listed(256));
}

#[test]
fn radices_of_every_size() {
    for k in [1, 2, 4, 8, 16] {
        for bits in (16..=64).filter(|bits| bits % 4 == 0 || *bits > 56) {
            for mut oracle in Oracle::fermat(
                primes::radix_below(u64::MAX >> (64 - bits), if bits > 32 { 256 } else { 4 }, k),
                k,
            ) {
                elements::check_field(&mut oracle);
                check_lengths(&mut oracle, [3, 8]);
            }
        }
    }
}

#[test]
fn tiny_and_huge_radices() {
    let largest = [1, 2, 4].map(|k| (primes::radix_below(u64::MAX, 2, k), k));
    for (r, k) in [(2, 1), (2, 2), (2, 16), (6, 4), (44, 16), (30, 32), (102, 64), (120, 128)]
        .into_iter()
        .chain(largest)
    {
        for mut oracle in Oracle::fermat(r, k) {
            elements::check_field(&mut oracle);
            check_lengths(&mut oracle, 0..=9);
        }
    }
}

#[test]
fn word_and_gmp_fields() {
    for mut oracle in Oracle::binary_fields() {
        check_lengths(&mut oracle, 0..=11);
        if oracle.field.two_adicity() >= 10 {
            check_growth(&oracle, 256);
        }
    }
}

/// The Fermat fields take three steps here.
#[test]
fn long_transforms() {
    let fields = [(Oracle::fermat(primes::PAPER[0].0, 2), 18), (Oracle::fermat(primes::PAPER[7].0, 8), 18)];
    let binary = [(882705526964617217u64, 17), (0xffff_ffff_0000_0001, 17)]
        .map(|(p, log)| (Oracle::binary(p.into()), log));
    for (mut oracles, log) in fields.into_iter().chain(binary) {
        check_lengths(&mut oracles[0], [log]);
    }
}

/// Few coefficients are not zero, which keeps the oracle quick.
#[test]
fn vectors_too_large_for_a_temporary() {
    for (mut oracles, log) in
        [(Oracle::fermat(102, 64), 18), (Oracle::binary(0xffff_ffff_0000_0001u64.into()), 24)]
    {
        let oracle = &mut oracles[0];
        let n = 1usize << log;
        let terms = (0..40).map(|i| (n - 1) / 39 * i).zip(oracle.sample(40)).collect::<Vec<_>>();
        let words = oracle.field.words();
        let mut given = vec![0; n * words];
        for (degree, c) in &terms {
            given[degree * words..][..words].copy_from_slice(&oracle.encode(std::slice::from_ref(c)));
        }
        let plan = Plan::new(&oracle.field, n).unwrap();
        let mut x = given.clone();
        let root = oracle.decode(&oracle.field.root_of_unity(n).unwrap()).remove(0);
        plan.forward(&mut x).unwrap();
        for i in (0..n).rev().step_by(n / 50 + 1) {
            let value = terms.iter().map(|(degree, c)| oracle.power(&root, i * degree) * c).sum();
            oracle.assert_equal("forward", &x[i * words..][..words], &[oracle.reduce(value)]);
        }
        plan.inverse(&mut x).unwrap();
        assert!(x == given);
        (x[n * words - 1], given[n * words - 1]) = (u64::MAX, u64::MAX);
        assert!(plan.forward(&mut x).is_err() && x == given);
    }
}

#[test]
fn every_primitive_root() {
    for mut oracle in Oracle::fermat(primes::listed(4).next().unwrap(), 4) {
        for n in [4, 8, 16, 128] {
            let x = oracle.sample(n);
            (1..n).step_by(2).for_each(|power| check_transform(&oracle, &x, power, n));
        }
    }
}

#[test]
fn batches() {
    for mut oracle in
        [Oracle::fermat(primes::PAPER[7].0, 8), Oracle::binary(65537.into())].into_iter().flatten()
    {
        for (n, count) in [(1, 3), (8, 0), (16, 7), (64, 5), (256, 40), (1 << 15, 2)] {
            let plan = Plan::new(&oracle.field, n).unwrap();
            let x = oracle.sample(n * count);
            let root = &oracle.decode(&oracle.field.root_of_unity(n).unwrap())[0];
            let mut words = oracle.encode(&x);
            plan.forward_batch(&mut words).unwrap();
            oracle.assert_equal(
                "batch",
                &words,
                &x.chunks(n).flat_map(|x| oracle.dft(x, root)).collect::<Vec<_>>(),
            );
            plan.inverse_batch(&mut words).unwrap();
            oracle.assert_equal("inverse batch", &words, &x);
        }
    }
}

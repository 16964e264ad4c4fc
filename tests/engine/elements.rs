use crate::oracle::Oracle;
use crate::primes;
use bpas::{Field, Result};
use rug::Integer;
use rug::integer::Order;

type Binary = fn(&Field, &mut [u64], &[u64]) -> Result<()>;

fn check_pairs(oracle: &Oracle, a: &[Integer], b: &[Integer]) {
    let (x, y) = (oracle.encode(a), oracle.encode(b));
    let check = |name, ours: Binary, theirs: fn(Integer, &Integer) -> Integer| {
        let expected: Vec<_> = a.iter().zip(b).map(|(a, b)| oracle.reduce(theirs(a.clone(), b))).collect();
        let mut whole = x.clone();
        ours(&oracle.field, &mut whole, &y).unwrap();
        oracle.assert_equal(name, &whole, &expected);
        // Single elements take another route than vectors.
        let words = oracle.field.words();
        let mut singly = x.clone();
        singly.chunks_mut(words).zip(y.chunks(words)).for_each(|(x, y)| ours(&oracle.field, x, y).unwrap());
        assert!(singly == whole, "{name} singly in {:?}", oracle.field);
    };
    check("add", Field::add, |a, b| a + b);
    check("sub", Field::sub, |a, b| a - b);
    check("mul", Field::mul, |a, b| a * b);
}

fn check_all_pairs(oracle: &Oracle, values: &[Integer]) {
    for a in values {
        check_pairs(oracle, &vec![a.clone(); values.len()], values);
    }
}

fn check_unary(oracle: &Oracle, a: &[Integer]) {
    let field = &oracle.field;
    let check = |name,
                 a: &[Integer],
                 ours: &dyn Fn(&mut [u64]) -> Result<()>,
                 theirs: &dyn Fn(Integer) -> Integer| {
        let mut x = oracle.encode(a);
        ours(&mut x).unwrap();
        oracle.assert_equal(
            name,
            &x,
            &a.iter().map(|a| oracle.reduce(theirs(a.clone()))).collect::<Vec<_>>(),
        );
    };
    check("neg", a, &|x| field.neg(x), &|a| -a);
    let factor = &a[a.len() - 1..];
    check("scale", a, &|x| field.scale(x, &oracle.encode(factor)), &|a| a * &factor[0]);
    let units: Vec<_> = a.iter().filter(|&a| *a != 0).cloned().collect();
    check("inv", &units, &|x| field.inv(x), &|a| a.invert(&oracle.p).unwrap());
    check("pow 0", a, &|x| field.pow(x, &[]), &|_| 1.into());
    check("pow 5", a, &|x| field.pow(x, &[5]), &|a| a.clone().square().square() * a);
    if let Some(r) = field.radix() {
        let k = field.words() as i64;
        for s in [0, 1, k - 1, k, k + 1, 2 * k - 1, 2 * k, -1, -k - 1, i64::MIN + 3] {
            let power = Integer::from(r).pow_mod(&s.into(), &oracle.p).unwrap();
            check("mul_pow_r", a, &|x| field.mul_pow_r(x, s), &|a| a * &power);
        }
    }
    for (value, x) in a.iter().zip(oracle.encode(a).chunks(field.words())) {
        assert_eq!(Integer::from_digits(&field.decode(x).unwrap(), Order::Lsf), *value);
        assert_eq!(field.encode(&(oracle.p.clone().square() + value).to_digits(Order::Lsf)), x);
    }
}

pub fn check_field(oracle: &mut Oracle) {
    check_all_pairs(oracle, &oracle.edges());
    let (a, b) = (oracle.sample(23), oracle.sample(23));
    check_pairs(oracle, &a, &b);
    check_unary(oracle, &[oracle.edges(), a[..5].to_vec()].concat());
}

#[test]
fn every_pair_in_tiny_fields() {
    for oracle in
        [2, 4].into_iter().flat_map(|r| Oracle::fermat(r, 4)).chain([Oracle::fermat(6, 4).remove(0)])
    {
        let all: Vec<_> = (0..oracle.p.to_u32().unwrap()).map(Integer::from).collect();
        check_all_pairs(&oracle, &all);
        check_unary(&oracle, &all);
    }
}

#[test]
fn word_and_gmp_fields() {
    Oracle::binary_fields().iter_mut().for_each(check_field);
}

#[test]
fn long_vectors_are_shared_among_threads() {
    let (r, k) = primes::PAPER[7];
    for mut oracle in Oracle::fermat(r, k) {
        let (a, b) = (oracle.sample(9001), oracle.sample(9001));
        check_pairs(&oracle, &a, &b);
    }
}

#[test]
fn default_roots_follow_their_definition() {
    let fermat =
        primes::PAPER[..5].iter().chain(&[(2, 1), (2, 16), (6, 4)]).flat_map(|&(r, k)| Oracle::fermat(r, k));
    for oracle in fermat.chain(Oracle::binary_fields()) {
        let (field, p) = (&oracle.field, &oracle.p);
        let g = (2..).map(Integer::from).find(|g| g.legendre(p) == -1).unwrap();
        let root = |j: usize, n: usize| g.clone().pow_mod(&((p.clone() - 1) / n * j), p).unwrap();
        let j = field.radix().map_or(1, |r| (1..).find(|&j| root(j, 2 * field.words()) == r).unwrap());
        for n in (0..=field.two_adicity().min(63)).map(|log| 1 << log) {
            oracle.assert_equal("root", &field.root_of_unity(n).unwrap(), &[root(j, n)]);
        }
    }
}

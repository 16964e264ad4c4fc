//! Jobs that are long enough to be shared, on counts of threads that do and do not divide their primes.

use crate::oracle::Oracle;
use crate::primes;
use crate::transforms::check_transform;
use rug::Integer;

/// The gcd is right if it divides both operands and is a combination of them, which also checks the divisions.
fn check_gcd(oracle: &mut Oracle, len: usize) {
    let common = oracle.dense(len / 4);
    let [a, b] = [len, len - 1].map(|len| oracle.dense(len)).map(|other| oracle.product(&other, &common));
    let field = &oracle.field;
    let (x, y) = (oracle.encode(&a), oracle.encode(&b));
    let (g, s, t) = field.poly_xgcd(&x, &y).unwrap();
    let [gcd, s, t] = [&g, &s, &t].map(|words| oracle.decode(words));
    assert!(oracle.sum(&oracle.product(&s, &a), 1, &oracle.product(&t, &b)) == gcd, "{field:?}");
    assert!(field.poly_gcd(&x, &y).unwrap() == g, "{field:?}");
    for multiple in [x, y] {
        let quotient = oracle.decode(&field.poly_divrem(&multiple, &g).unwrap().0);
        oracle.assert_equal("multiple", &multiple, &oracle.product(&quotient, &gcd));
    }
}

/// The count of threads belongs to the process, so this is one test.
#[test]
fn any_number_of_threads() {
    let fermat = &mut Oracle::fermat(primes::PAPER[8].0, 16).remove(0);
    let binary = |bits: u32| Oracle::binary((Integer::from(1) << bits).next_prime()).remove(0);
    let [word, large] = &mut [60, 200].map(binary);
    let x = fermat.sample(1 << 13);
    // Three planes, each long enough to be shared.
    let [a, b] = [33000, 20000].map(|len| word.dense(len));
    let product = word.product(&a, &b);
    for threads in [1, 2, 3, 7, 0] {
        bpas::set_num_threads(threads).unwrap();
        check_transform(fermat, &x, 3, x.len());
        let mut out = vec![0; product.len()];
        word.field.poly_mul(&mut out, &word.encode(&a), &word.encode(&b)).unwrap();
        word.assert_equal("product", &out, &product);
        check_gcd(word, 4000);
        check_gcd(large, 1000);
        check_gcd(fermat, 300);
    }
}

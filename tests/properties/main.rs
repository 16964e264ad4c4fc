//! Seeded properties: field, length, root, back end and thread count are drawn, and GMP is the judge.
//!
//! For a soak, set `PROPTEST_CASES`, and `PROPTEST_RNG_SEED` to leave the fixed sequence.

mod draws;
mod host_pool;
#[allow(dead_code)]
#[path = "../engine/oracle.rs"]
mod oracle;
#[allow(dead_code)]
#[path = "../engine/primes.rs"]
mod primes;

use bpas::Plan;
use draws::{Setting, config};
use proptest::prelude::*;
use rug::Integer;
use rug::integer::Order;

/// Words of a vector: enough for several threads, few enough for the oracle.
const MAX_WORDS: usize = 1 << 16;

/// From 0 to `most`, each number of bits about equally often.
fn length(fraction: f64, most: usize) -> usize {
    ((most + 1) as f64).powf(fraction) as usize - usize::from(fraction < 0.05)
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn transforms(setting: Setting, size in 0.0..1.0, odd: u32, vectors in 1..4usize, inverse: bool) {
        let mut case = setting.enter();
        let most = case.field.two_adicity().min((MAX_WORDS / case.field.words()).ilog2() as usize);
        let n = 1 << (f64::sqrt(size) * (most + 1) as f64) as usize;
        let root = case.power(&case.primitive_root(n), odd as usize | 1);
        let plan = Plan::with_root(&case.field, n, &case.encode(std::slice::from_ref(&root)))?;
        let x = case.draw(n * if n > 1024 { 1 } else { vectors });
        let spectra: Vec<_> = x.chunks(n).flat_map(|x| case.dft(x, &root)).collect();
        let (from, to) = if inverse { (&spectra, &x) } else { (&x, &spectra) };
        let mut words = case.encode(from);
        if inverse { plan.inverse_batch(&mut words)? } else { plan.forward_batch(&mut words)? }
        case.assert_equal("transform", &words, to);
    }

    #[test]
    fn polynomial_products(setting: Setting, sizes in [0.0..1.0, 0.0..1.0], square in prop::bool::weighted(0.2)) {
        let mut case = setting.enter();
        let most = MAX_WORDS / 4 / case.field.words();
        let a = case.draw(length(sizes[0], most));
        let b = if square { a.clone() } else { case.draw(length(sizes[1], most)) };
        let expected = case.product(&a, &b);
        let mut words = vec![u64::MAX; expected.len() * case.field.words()];
        case.field.poly_mul(&mut words, &case.encode(&a), &case.encode(&b))?;
        case.assert_equal("product", &words, &expected);
    }

    #[test]
    fn elementwise_operations(setting: Setting, size in 0.0..1.0, shift: i64, exponent in 0..40u64) {
        let mut case = setting.enter();
        let n = length(size, MAX_WORDS / 2 / case.field.words());
        let (mut x, y, factor) = (case.draw(n), case.draw(n), case.draw(1));
        let (field, mut words, other) = (&case.field, case.encode(&x), case.encode(&y));
        // Each step starts from the result of the one before.
        let mut step = |what, call: &dyn Fn(&mut [u64]) -> bpas::Result<()>, model: &dyn Fn(Integer, &Integer) -> Integer| {
            x = x.drain(..).zip(&y).map(|(x, y)| case.reduce(model(x, y))).collect();
            call(&mut words).map(|()| case.assert_equal(what, &words, &x))
        };
        step("mul", &|x| field.mul(x, &other), &|x, y| x * y)?;
        step("add", &|x| field.add(x, &other), &|x, y| x + y)?;
        step("neg", &|x| field.neg(x), &|x, _| -x)?;
        step("sub", &|x| field.sub(x, &other), &|x, y| x - y)?;
        if let Some(r) = field.radix() {
            let power = Integer::from(r).pow_mod(&shift.into(), &case.p).unwrap();
            step("mul_pow_r", &|x| field.mul_pow_r(x, shift), &|x, _| x * &power)?;
        }
        step("scale", &|x| field.scale(x, &case.encode(&factor)), &|x, _| x * &factor[0])?;
        if n < 256 {
            step("pow", &|x| field.pow(x, &[exponent]), &|x, _| case.power(&x, exponent as usize))?;
        }
    }

    #[test]
    fn inverses_and_conversions(setting: Setting, size in 0.0..1.0, limbs: Vec<u64>) {
        let mut case = setting.enter();
        let mut x = case.draw(length(size, 2048 / case.field.words()));
        x.retain(|x| *x != 0);
        let mut words = case.encode(&x);
        case.field.inv(&mut words)?;
        let inverses: Vec<_> = x.into_iter().map(|x| x.invert(&case.p).unwrap()).collect();
        case.assert_equal("inv", &words, &inverses);

        let (element, value) = (case.field.encode(&limbs), case.reduce(Integer::from_digits(&limbs, Order::Lsf)));
        prop_assert_eq!(&Integer::from_digits(&case.field.decode(&element)?, Order::Lsf), &value);
        case.assert_equal("encode", &element, &[value]);
    }
}

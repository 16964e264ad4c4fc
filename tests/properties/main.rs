//! Seeded properties: field, length, root, back end and thread count are drawn, and GMP is the judge.
//!
//! For a soak, set `PROPTEST_CASES`, and `PROPTEST_RNG_SEED` to leave the fixed sequence.

#[allow(dead_code)]
#[path = "../engine/classical.rs"]
mod classical;
mod draws;
mod host_pool;
#[allow(dead_code)]
#[path = "../engine/integer_oracle.rs"]
mod integer_oracle;
mod integers;
#[allow(dead_code)]
#[path = "../engine/oracle.rs"]
mod oracle;
#[allow(dead_code)]
#[path = "../engine/primes.rs"]
mod primes;

use bpas::Plan;
use classical::padded;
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
    fn general_transforms(setting: Setting, size in 0.0..1.0, shift in 0..3u8, reversed: bool, inverse: bool) {
        let mut case = setting.enter();
        let most = length(f64::sqrt(size), MAX_WORDS / 8 / case.field.words()).max(1);
        let divides = |n: usize| (case.p.clone() - 1u32).is_divisible_u(n as u32);
        let n = (1..=most).rev().find(|&n| divides(n) && (n.is_power_of_two() || !reversed)).unwrap();
        let root = case.decode(&case.field.root_of_any_order(n)?).remove(0);
        let (root, coset) = match shift {
            0 => (root, Integer::from(1)),
            1 if divides(2 * n) => {
                let half = case.decode(&case.field.root_of_any_order(2 * n)?).remove(0);
                (case.power(&half, 2), half)
            }
            _ => (root, case.draw(1).remove(0).max(Integer::from(2))),
        };
        let order = if reversed { bpas::Order::BitReversed } else { bpas::Order::Natural };
        let [omega, c] = [&root, &coset].map(|x| case.encode(std::slice::from_ref(x)));
        let plan = Plan::general(&case.field, n, Some(&omega), Some(&c), order)?;
        let given = case.draw(n);
        let mut words = case.encode(&given);
        if inverse { plan.inverse(&mut words)? } else { plan.forward(&mut words)? }
        let found = case.decode(&words);
        let (x, values) = if inverse { (&found, &given) } else { (&given, &found) };
        for place in (0..n).step_by(n / 12 + 1).chain([n - 1]) {
            let i = if reversed && n > 1 { place.reverse_bits() >> (usize::BITS - n.ilog2()) } else { place };
            prop_assert_eq!(&values[place], &case.evaluate(x, &(case.power(&root, i) * &coset)));
        }
    }

    #[test]
    fn division_and_gcds(setting: Setting, sizes in [0.0..1.0, 0.0..1.0, 0.0..1.0]) {
        let mut case = setting.enter();
        let most = 600 / case.field.words().isqrt();
        let [a, b, common] = sizes.map(|size| case.draw(length(f64::sqrt(size), most)));
        let a = case.product(&a, &common);
        let b = classical::trimmed(&case.product(&b, &common));
        let field = &case.field;
        let x = case.encode(&a);
        let y = case.encode(&b);
        classical::check_euclid(&case, &case.sum(&a, 1, &[Integer::from(sizes[2] < 0.5)]), &b);
        if !b.is_empty() {
            let (q, r) = case.long_division(&a, &b);
            let found = field.poly_divrem(&x, &y)?;
            case.assert_equal("quotient", &found.0, &padded(q, (a.len() + 1).saturating_sub(b.len())));
            case.assert_equal("remainder", &found.1, &padded(r, b.len() - 1));
        }
    }

    #[test]
    fn algebra_in_any_ring(setting in Setting::of_any_ring(), sizes in [0.0..1.0, 0.0..1.0, 0.0..1.0]) {
        let mut case = setting.enter();
        let [len, count, n] = sizes.map(|size| length(size, 700 / case.field.words().isqrt()));
        let b = case.dense(len.max(1));
        let (q, r, points) = (case.draw(count), case.draw(b.len() - 1), case.draw(n.min(80)));
        let a = padded(case.sum(&case.product(&q, &b), 1, &r), count + b.len() - 1);
        let field = &case.field;
        let found = field.poly_divrem(&case.encode(&a), &case.encode(&b))?;
        case.assert_equal("quotient", &found.0, &q);
        case.assert_equal("remainder", &found.1, &r);
        let mut inverse = vec![u64::MAX; (n + 1) * field.words()];
        field.poly_inv_series(&mut inverse, &case.encode(&b))?;
        prop_assert!(classical::trimmed(&case.product(&b, &case.decode(&inverse))[..=n]) == [1]);
        if let Some(c) = points.first() {
            let shifted = case.decode(&field.poly_taylor_shift(&case.encode(&a), &case.encode(&points[..1]))?);
            // Horner's rule on polynomials.
            let step = |value: Vec<Integer>, z: &Integer| case.sum(&case.product(&value, &[c.clone(), 1.into()]), 1, std::slice::from_ref(z));
            prop_assert!(a.len() > 200 || classical::trimmed(&shifted) == a.iter().rev().fold(Vec::new(), step));
            prop_assert!(points.iter().all(|x| case.evaluate(&shifted, x) == case.evaluate(&a, &case.reduce(x.clone() + c))));
        }
        let values: Vec<_> = points.iter().map(|x| case.evaluate(&a, x)).collect();
        case.assert_equal("values", &field.poly_evaluate(&case.encode(&a), &case.encode(&points))?, &values);
    }

    #[test]
    fn polynomial_products(setting in Setting::of_any_ring(), sizes in [0.0..1.0, 0.0..1.0], square in prop::bool::weighted(0.2)) {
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
        let field = &case.field;
        let mut words = case.encode(&x);
        let other = case.encode(&y);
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

        let element = case.field.encode(&limbs);
        let value = case.reduce(Integer::from_digits(&limbs, Order::Lsf));
        prop_assert_eq!(&Integer::from_digits(&case.field.decode(&element)?, Order::Lsf), &value);
        case.assert_equal("encode", &element, &[value]);
    }
}

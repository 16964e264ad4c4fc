//! Properties of the calls over the integers, judged by GMP and by determinants.

use crate::draws::{config, with_threads};
use crate::integer_oracle::*;
use crate::length;
use bpas::{Backend, IntegerAlgebra};
use proptest::prelude::*;
use rug::Integer;
use rug::rand::RandState;

fn algebra() -> impl Strategy<Value = IntegerAlgebra> {
    prop::sample::select(Backend::available()).prop_map(IntegerAlgebra)
}

fn seeded(seed: u64) -> RandState<'static> {
    let mut random = RandState::new();
    random.seed(&seed.into());
    random
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn long_products(algebra in algebra(), threads in 1..4usize, seed: u64, sizes in [0.5..1.0, 0.5..1.0]) {
        let (_turn, random) = (with_threads(threads), &mut seeded(seed));
        let [a, b] = sizes.map(|size| dense(random, 1, length(size, 3_000_000) as u32).remove(0));
        check_mul(algebra, &a, &b);
    }

    #[test]
    fn divisions_gcds_and_resultants(
        algebra in algebra(), threads in 1..4usize, seed: u64, lengths in [0..9usize, 0..9, 1..7], sizes in [0.1..1.0, 0.1..1.0]
    ) {
        let (_turn, random) = (with_threads(threads), &mut seeded(seed));
        let [bits, common_bits] = sizes.map(|size| length(size, 700) as u32);
        let (u, v, g) = (dense(random, lengths[0], bits), dense(random, lengths[1], bits), dense(random, lengths[2], common_bits));
        let (a, b) = (product(&u, &g), product(&v, &g));
        check_gcd(algebra, &a, &b);
        check_divides(algebra, &a, &g);
        check_divides(algebra, &u, &g);
        check_resultant(algebra, &a, &v);
        check_resultant(algebra, &a, &b);
    }

    #[test]
    fn taylor_shifts(algebra in algebra(), seed: u64, sizes in [0.0..1.0, 0.1..1.0, 0.1..1.0], is_unit: bool) {
        let random = &mut seeded(seed);
        let c: Integer = dense(random, 1, if is_unit { 1 } else { length(sizes[2], 200) as u32 }).remove(0);
        let a = dense(random, length(sizes[0], if is_unit { 500 } else { 150 }), length(sizes[1], 1000) as u32);
        check_shift(algebra, &a, &c);
    }
}

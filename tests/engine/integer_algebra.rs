//! Long products, exact division, gcds, resultants and Taylor shifts over the integers, on fixed hard inputs.

use crate::integer_oracle::*;
use bpas::{Backend, ErrorKind, IntegerAlgebra};
use rug::Integer;
use rug::integer::IsPrime;
use rug::rand::RandState;

fn backends() -> impl Iterator<Item = IntegerAlgebra> + Clone {
    Backend::available().into_iter().map(IntegerAlgebra)
}

/// The first primes that the library takes.
fn first_primes(count: usize) -> Vec<Integer> {
    let candidates = (1..).map(|i| (Integer::from(1) << 50) - (Integer::from(i) << 32) + 1);
    candidates.filter(|p: &Integer| p.is_probably_prime(24) != IsPrime::No).take(count).collect()
}

fn poly<const N: usize>(coefficients: [&Integer; N]) -> Poly {
    coefficients.map(Integer::clone).to_vec()
}

#[test]
fn long_products() {
    let random = &mut RandState::new();
    let limbs = [(0, 5), (1, 1), (299, 300), (1500, 1500), (4097, 4095), (2500, 60_000), (30_000, 30_000)];
    for (algebra, (a, b)) in backends().flat_map(|algebra| limbs.map(|limbs| (algebra, limbs))) {
        let [ones, other_ones] = [a, b].map(|limbs| (Integer::from(1) << (64 * limbs)) - 1u32);
        check_mul(algebra, &ones, &-other_ones);
        check_mul(algebra, &ones, &ones);
        let x = Integer::from(Integer::random_bits(64 * a, random));
        check_mul(algebra, &-x, &(Integer::from(Integer::random_bits(32 * b, random)) << (32 * b)));
    }
}

#[test]
fn zeros_constants_and_leading_zeros() {
    let all = [&[][..], &[0, 0], &[-6], &[4, 0], &[2, -4], &[-1, 2, 0], &[3, -12, 12], &[0, 0, 5]];
    let all = all.map(|a| a.iter().map(|&z| Integer::from(z)).collect::<Poly>());
    for algebra in backends() {
        for a in &all {
            [0, 1, -1, 7].into_iter().for_each(|c| check_shift(algebra, a, &c.into()));
            for b in &all {
                check_gcd(algebra, a, b);
                check_resultant(algebra, a, b);
                match b.last() {
                    Some(leading) if *leading != 0 => check_divides(algebra, a, b),
                    _ => assert_eq!(divides(algebra, a, b).unwrap_err().kind(), ErrorKind::NotInvertible),
                }
            }
        }
    }
}

#[test]
fn the_first_primes_are_unlucky() {
    let random = &mut RandState::new();
    let (zero, one) = (&Integer::new(), &Integer::from(1));
    for (algebra, count) in backends().flat_map(|algebra| [1, 2, 5, 9].map(|count| (algebra, count))) {
        let primes = first_primes(count);
        for unlucky in [primes.iter().product(), primes[count - 1].clone()] {
            let g = dense(random, 4, 70);
            // They divide a leading coefficient, or the difference of two factors and so their resultant.
            let cofactors = [
                [poly([one, one, &unlucky]), dense(random, 3, 20)],
                [dense(random, 4, 20), poly([one, &unlucky])],
                [poly([&unlucky, one]), poly([zero, one])],
                [poly([&(unlucky.clone() + 1), &unlucky, one]), poly([one, zero, one])],
            ];
            for [u, v] in &cofactors {
                let (a, b) = (product(&g, u), product(&g, v));
                check_gcd(algebra, &a, &b);
                check_gcd(algebra, u, v);
                check_gcd(algebra, &product(&product(u, v), &g), &product(u, u));
                check_resultant(algebra, u, v);
                check_divides(algebra, &a, u);
                check_divides(algebra, &a, &b);
            }
            // They divide the remainder, or make a remainder of Euclid's algorithm lose a degree.
            let mut a = product(&g, &dense(random, 5, 30));
            a[1] += &unlucky;
            check_divides(algebra, &a, &g);
            check_resultant(
                algebra,
                &poly([one, one, &unlucky, zero, one]),
                &poly([&3.into(), zero, zero, one]),
            );
        }
    }
}

#[test]
fn quotients_far_larger_than_their_dividends() {
    // (X^m - 1)^e has small coefficients, and its quotient by (X - 1)^e has about m^(e - 1).
    let mut binomial = vec![Integer::new(); 41];
    (binomial[0], binomial[40]) = ((-1).into(), 1.into());
    let power = |a: &Poly| (1..30).fold(a.clone(), |power, _| product(&power, a));
    let (a, b) = (power(&binomial), power(&vec![(-1).into(), 1.into()]));
    for algebra in backends() {
        check_divides(algebra, &a, &b);
        // Over the rationals this divides too.
        check_divides(algebra, &a, &product(&b, &[2.into()]));
    }
}

/// Past 32 primes the remainders go through a tree, past 168 the primes are searched for, and past 96 numbers the
/// conversions run on vectors.
#[test]
fn many_primes_and_many_numbers() {
    let random = &mut RandState::new();
    for (index, (len, bits)) in
        [(3, 1500), (3, 4100), (2, 12_000), (25, 1600), (100, 1700), (120, 200), (700, 30)]
            .into_iter()
            .enumerate()
    {
        let algebra = backends().cycle().nth(index).unwrap();
        let [g, u, v] = [len, len, len + 1].map(|len| dense(random, len, bits));
        let (a, b) = (product(&g, &u), product(&g, &v));
        assert!(divides(algebra, &a, &g).unwrap() == Some(u.clone()));
        // u*X + 1 and u have no common factor.
        let coprime = [&[1.into()][..], &u].concat();
        assert!(gcd(algebra, &a, &product(&g, &coprime)) == positive(g));
        assert!(
            divides(algebra, &a, &b[..len].iter().cloned().chain([1.into()]).collect::<Poly>())
                .unwrap()
                .is_none()
        );
        if len < 5 {
            check_resultant(algebra, &product(&u, &v), &coprime);
        }
    }
}

/// The resultant of a and b*c is the product of two resultants, which reaches lengths that determinants do not.
#[test]
fn resultants_of_long_polynomials() {
    let random = &mut RandState::new();
    for (algebra, len) in backends().zip([620, 150, 60, 20]) {
        let a = dense(random, len, 2);
        let roots: Vec<_> = (0..len as i32 - 2).map(|i| Integer::from(i % 5 - 2)).collect();
        let b = roots.iter().fold(vec![1.into()], |b, root| product(&b, &[-root.clone(), 1.into()]));
        let values =
            roots.iter().map(|root| a.iter().rev().fold(Integer::new(), |value, z| value * root + z));
        assert!(resultant(algebra, &b, &a) == values.product::<Integer>());
    }
}

/// The cofactors share a long leading coefficient, of which the gcd has no part.
#[test]
fn a_small_gcd_beside_huge_leading_coefficients() {
    let random = &mut RandState::new();
    let huge = Integer::from(Integer::random_bits(20_000, random));
    for algebra in backends() {
        let g = dense(random, 6, 90);
        let [u, v] = [1, 2].map(|constant| poly([&constant.into(), &1.into(), &huge]));
        assert!(gcd(algebra, &product(&g, &u), &product(&g, &v)) == positive(g));
    }
}

#[test]
fn taylor_shifts() {
    let random = &mut RandState::new();
    let word = Integer::from(u64::MAX);
    let shifts = [
        (1.into(), 700),
        ((-1).into(), 330),
        (2.into(), 170),
        (-word.clone(), 90),
        (word + 1, 45),
        (Integer::from(-3) << 6000, 6),
    ];
    for ((c, len), algebra) in shifts.into_iter().zip(backends().cycle()) {
        for len in [2, 3, len / 4, len] {
            let largest = (Integer::from(1) << 127u32) - 1u32;
            let alternating =
                (0..len).map(|i| if i % 2 == 0 { largest.clone() } else { -largest.clone() }).collect();
            let mut monomial = vec![Integer::new(); len];
            monomial[len - 1] = (-1).into();
            for a in [dense(random, len, 64), vec![largest.clone(); len], alternating, monomial] {
                check_shift(algebra, &a, &c);
            }
        }
    }
}

/// The lengths are on both sides of the shortest block on vectors, of whole sweeps and of the longest block. Coefficients
/// of one sign with all bits set make every digit grow as fast as it can.
#[test]
fn shifts_by_one_at_the_bounds_of_their_digits() {
    let short = [31, 32, 37, 38, 73].into_iter().flat_map(|len| (180..232).map(move |bits| (len, bits)));
    for ((len, bits), algebra) in short.chain([(2048, 49), (2049, 150)]).zip(backends().cycle()) {
        let ones: Integer = (Integer::from(1) << bits) - 1;
        // Each digit of 50 bits is 2^49 - 1, the largest that carries leave alone.
        let halves = (0..bits / 50).fold(Integer::new(), |z, _| (z << 50) + (1u64 << 49) - 1);
        for size in [ones, halves] {
            let alternating: Poly =
                (0..len).map(|i| size.clone() * if i % 2 == 0 { -1 } else { 1 }).collect();
            check_shift(algebra, &alternating, &(-1).into());
            if len < 100 {
                check_shift(algebra, &vec![size; len], &1.into());
            }
        }
    }
}

#[test]
fn results_that_cannot_fit_are_refused_at_once() {
    let algebra = IntegerAlgebra(Backend::selected());
    let huge = Integer::from(1) << 10_000_000;
    let long = vec![Integer::from(1); 100_000];
    assert_eq!(shift(algebra, &long, &huge).unwrap_err().kind(), ErrorKind::Limit);
    let kind = shift(algebra, &long, &(huge.clone() >> 9_990_000)).unwrap_err().kind();
    assert!(matches!(kind, ErrorKind::Limit | ErrorKind::OutOfMemory));
    for short in [poly([&huge]), poly([&huge, &huge])] {
        assert_eq!(
            on_views([&long, &short], |[a, b]| algebra.resultant(a, b)).unwrap_err().kind(),
            ErrorKind::Limit
        );
    }
}

//! Exact products of polynomials over the integers.

use crate::integers::{split, values, views};
use bpas::{Backend, IntegerAlgebra};
use rug::Integer;
use rug::rand::RandState;

/// The product, on which every back end must agree. For long factors, the back ends take turns.
fn multiply(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    let bits: usize = a.iter().chain(b).map(|z| z.significant_bits() as usize).sum();
    let mut backends = Backend::available();
    if bits > 10_000 {
        backends = vec![backends[bits.count_ones() as usize % backends.len()]];
    }
    let (a, b) = (split(a), split(b));
    let on = |backend| values(&IntegerAlgebra(backend).poly_mul(&views(&a), &views(&b)).unwrap());
    let mut products: Vec<_> = backends.into_iter().map(on).collect();
    products.dedup();
    assert_eq!(products.len(), 1);
    products.remove(0)
}

/// Both sides at a power of two that is wide enough to keep the coefficients apart.
fn assert_product(a: &[Integer], b: &[Integer]) {
    fn evaluate(coefficients: &[Integer], bits: usize) -> Integer {
        match coefficients.split_at(coefficients.len() / 2) {
            ([], rest) => rest.iter().sum(),
            (low, high) => evaluate(low, bits) + (evaluate(high, bits) << (bits * low.len())),
        }
    }
    let product = multiply(a, b);
    assert_eq!(product.len(), if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 });
    let size = |values: &[Integer]| values.iter().map(Integer::significant_bits).max().unwrap_or(0) as usize;
    let bits = size(&product).max(size(a) + size(b) + 32) + 2;
    let right = evaluate(&product, bits) == evaluate(a, bits) * evaluate(b, bits);
    assert!(right, "{} x {} coefficients of {} and {} bits", a.len(), b.len(), size(a), size(b));
}

fn signed(random: &mut RandState, count: usize, bits: u32) -> Vec<Integer> {
    let draw = |_| {
        let size = match random.below(5) {
            0 => Integer::from(random.below(2)),
            1 => (Integer::from(1) << bits) - 1,
            _ => Integer::from(Integer::random_bits(bits, random)),
        };
        if random.below(2) == 0 { -size } else { size }
    };
    (0..count).map(draw).collect()
}

#[test]
fn products_of_every_shape() {
    let mut random = RandState::new();
    for (na, nb) in [(0, 3), (1, 1), (2, 50), (9, 7), (31, 33), (64, 64), (259, 260), (900, 90)] {
        for (a_bits, b_bits) in [
            (0, 0),
            (1, 1),
            (20, 30),
            (64, 64),
            (128, 65),
            (192, 192),
            (200, 200),
            (3, 900),
            (900, 900),
            (9000, 9000),
            (2, 30000),
        ] {
            assert_product(&signed(&mut random, na, a_bits), &signed(&mut random, nb, b_bits));
        }
    }
    assert_product(&vec![Integer::new(); 70], &signed(&mut random, 70, 100));
    assert_product(&signed(&mut random, 1100, 8000), &signed(&mut random, 1100, 8000));
}

/// The middle coefficient of constant factors is the product of their norms, which picks the prime.
#[test]
fn products_that_fill_half_of_a_prime() {
    let first_listed = (1..).map(|i| (Integer::from(1) << 50u32) - (Integer::from(i) << 32u32) + 1u32);
    let mut first_listed = first_listed.filter(|p| p.is_probably_prime(24) != rug::integer::IsPrime::No);
    for p in [Integer::from(998244353), first_listed.next().unwrap()] {
        for len in [257, 400, 512] {
            let x = (p.clone() / (2 * len as u32)).sqrt();
            let most = p.clone() / 2u32 / (x.clone() * len as u32);
            for y in [most.clone(), most.clone() + 1, -most.clone(), -most - 1] {
                assert_product(&vec![x.clone(); len], &vec![y; len]);
            }
        }
    }
}

/// Constant factors of the largest size make the middle coefficient as large as the bound allows. Every total of bits is
/// tried, so both sides of each step in the count of primes are.
#[test]
fn products_at_the_bound() {
    let near_steps = (700..9000).filter(|total| total % 1950 < 52);
    for (total, n) in (2..700).chain(near_steps).flat_map(|total| [(total, 3), (total, 63), (total, 128)]) {
        let full = |bits: u32| -> Integer { (Integer::from(1) << bits) - 1 };
        let (x, y): (Integer, Integer) =
            (-full(total / 2), full(total - total / 2) * if total / 2 % 2 == 0 { 1 } else { -1 });
        for y in [y.clone(), -y].into_iter().take(if total < 700 { 2 } else { 1 }) {
            let product = multiply(&vec![x.clone(); n], &vec![y.clone(); n]);
            let term = y * &x;
            let expected = (1..2 * n).map(|i| term.clone() * i.min(2 * n - i));
            assert!(product.into_iter().eq(expected), "{n} coefficients, {total} bits in all");
        }
    }
}

/// For factors with few terms other than zero, or one that is short.
fn assert_by_terms(a: &[Integer], b: &[Integer]) {
    let terms = |x: &[Integer]| x.iter().cloned().enumerate().filter(|(_, z)| *z != 0).collect::<Vec<_>>();
    let mut expected = vec![Integer::new(); a.len() + b.len() - 1];
    let b_terms = terms(b);
    for (i, x) in terms(a) {
        b_terms.iter().for_each(|(j, y)| expected[i + j] += &x * y);
    }
    assert!(multiply(a, b) == expected && multiply(b, a) == expected, "{} x {}", a.len(), b.len());
}

/// At the size of their largest coefficient, these would take gigabytes.
#[test]
fn one_huge_coefficient_stays_alone() {
    let one = Integer::from(1);
    let spike = Integer::from(3) << 1_000_000u32;
    let mut ones = vec![one.clone(); 20_000];
    ones[7777] = spike.clone();
    assert_by_terms(&ones, &[one.clone(), one.clone()]);
    assert_by_terms(&ones, &signed(&mut RandState::new(), 40, 30));
    assert_by_terms(&ones, &vec![Integer::new(); 20_000]);
    let mut ends = vec![Integer::new(); 50_000];
    (ends[0], ends[31_000], ends[49_999]) = (spike.clone(), -one, -spike);
    assert_by_terms(&ends, &ends);
}

#[test]
fn uneven_sizes() {
    let mut random = RandState::new();
    let mut uneven = |shape: u32, n: u32| -> Vec<Integer> {
        let mut draw = |i: u32| {
            let bits = match shape {
                0 => 8 * i,
                1 => 20 + 5000 * u32::from(i.is_multiple_of(37)),
                2 => 300 * u32::from(i % 100 < 30),
                3 => 1 << random.below(13),
                _ => 70,
            };
            signed(&mut random, 1, bits).remove(0)
        };
        (0..n).map(&mut draw).collect()
    };
    for (a, b) in (0..5).flat_map(|a| (a..5).map(move |b| (a, b))) {
        assert_by_terms(&uneven(a, 330), &uneven(b, 210));
    }
}

/// The sizes put the product on both sides of half a word, one prime, one word and two words.
#[test]
fn short_products_at_each_size_of_their_sums() {
    for len in [1, 2, 8, 14, 15, 16, 32] {
        for bits in (10..=14).chain(20..=33).chain(59..=65).chain([128, 192, 256, 257]) {
            let largest: Integer = (Integer::from(1) << bits) - 1;
            for other in [largest.clone(), -largest.clone(), -(largest.clone() * 2u32 + 1u32)] {
                assert_product(&vec![largest.clone(); len], &vec![other; len]);
            }
        }
    }
}

/// Karatsuba's sums of largest coefficients end on both sides of a whole limb, for each number of levels.
#[test]
fn short_products_of_long_coefficients() {
    let mut random = RandState::new();
    for (na, nb) in [(2, 2), (3, 3), (4, 4), (5, 5), (7, 3), (8, 8), (5, 8), (13, 8)] {
        for bits in 1531..=1536 {
            let [a, b] = [bits, bits - 512].map(|bits: u32| (Integer::from(1) << bits) - 1u32);
            for (a, b) in [(a.clone(), b.clone()), (-a.clone(), b.clone()), (-a, -b)] {
                assert_product(&vec![a; na], &vec![b; nb]);
            }
            assert_product(&signed(&mut random, na, bits), &signed(&mut random, nb, bits));
        }
    }
}

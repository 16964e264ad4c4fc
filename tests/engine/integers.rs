//! Vectors of integers: conversions and exact products.

use crate::oracle::Oracle;
use bpas::{ErrorKind, Field, Integers, integer_poly_mul};
use rug::Integer;
use rug::integer::Order;
use rug::rand::RandState;

/// Signs and limbs, some with leading zeros, and some zeros negative.
fn split(values: &[Integer]) -> Vec<(bool, Vec<u64>)> {
    let one = |(i, z): (usize, &Integer)| {
        (*z < 0 || *z == 0 && i % 2 == 0, [z.to_digits(Order::Lsf), vec![0; i % 3]].concat())
    };
    values.iter().enumerate().map(one).collect()
}

fn views(parts: &[(bool, Vec<u64>)]) -> Vec<bpas::Integer<'_>> {
    parts.iter().map(|(negative, limbs)| bpas::Integer { negative: *negative, limbs }).collect()
}

fn values(integers: &Integers) -> Vec<Integer> {
    let value = |z: bpas::Integer| {
        assert!(z.limbs.last() != Some(&0) && !(z.negative && z.limbs.is_empty()));
        Integer::from_digits(z.limbs, Order::Lsf) * if z.negative { -1 } else { 1 }
    };
    integers.iter().map(value).collect()
}

fn fields() -> Vec<Oracle> {
    let chosen = [0, 100, 127, 255, 400, 1023, 1800, 4095].map(|bits| Field::choose(bits, 1).unwrap());
    let radices = chosen.iter().map(|field| (field.radix().unwrap(), field.words()));
    let fermat = radices.chain([(2, 1), (2, 16), (4, 4), (6, 2), (30, 32), (u64::MAX - 58 - 1, 1)]);
    let binary = [7.into(), (Integer::from(1) << 127) - 1].into_iter().flat_map(Oracle::binary);
    fermat.map(|(r, k)| Oracle::fermat(r, k).remove(0)).chain(binary).collect()
}

#[test]
fn conversions() {
    for mut oracle in fields() {
        for count in [0, 1, 7, 8, 331, 2000] {
            let (field, p) = (oracle.field.clone(), oracle.p.clone());
            let half = Integer::from(&p >> 1);
            let mut residues = oracle.sample(count);
            for (i, z) in residues.iter_mut().enumerate() {
                match i % 11 {
                    1 => *z = half.clone() + i % 2,
                    4 | 5 => *z >>= i as u32 % p.significant_bits(),
                    6 => *z = oracle.reduce((Integer::from(1) << (64 * (i % field.words()))) - i % 2),
                    _ => (),
                }
            }
            let shifted =
                |(i, z): (usize, &Integer)| z.clone() + [0, -1, 0, -1, 1, i128::MIN][i % 6] * p.clone();
            let lifts: Vec<_> = residues.iter().enumerate().map(shifted).collect();
            let mut x = vec![u64::MAX; count * field.words()];
            field.encode_integers(&mut x, &views(&split(&lifts))).unwrap();
            oracle.assert_equal("encoding", &x, &residues);

            let balanced: Vec<_> =
                residues.iter().map(|z| if *z > half { z.clone() - &p } else { z.clone() }).collect();
            assert!(values(&field.decode_integers(&x).unwrap()) == residues, "{field:?}");
            assert!(values(&field.decode_balanced(&x).unwrap()) == balanced, "{field:?}");

            let text =
                |values: &[Integer], gap| values.iter().map(Integer::to_string).collect::<Vec<_>>().join(gap);
            assert!(field.parse_decimal(&text(&lifts, " \n\t")).unwrap() == x, "{field:?}");
            assert!(field.format_decimal(&x).unwrap() == text(&residues, " "), "{field:?}");
        }
    }
}

#[test]
fn conversions_refuse() {
    let field = Field::fermat(4, 4).unwrap();
    assert_eq!(field.parse_decimal(" +007 -0 ").unwrap(), [3, 1, 0, 0, 0, 0, 0, 0]);
    for text in ["1 -", "1,,2", "0x1", "+-1", "1e3", "1\0", "٣"] {
        assert_eq!(field.parse_decimal(text).unwrap_err().kind(), ErrorKind::InvalidArgument, "{text}");
    }
    assert_eq!(field.encode_integers(&mut [0; 4], &[]).unwrap_err().kind(), ErrorKind::Length);
    assert_eq!(field.decode_balanced(&[4, 0, 0, 0]).unwrap_err().kind(), ErrorKind::NonCanonical);
}

/// Both sides at a power of two that is wide enough to keep the coefficients apart.
fn assert_product(a: &[Integer], b: &[Integer]) {
    fn evaluate(coefficients: &[Integer], bits: usize) -> Integer {
        match coefficients.split_at(coefficients.len() / 2) {
            ([], rest) => rest.iter().sum(),
            (low, high) => evaluate(low, bits) + (evaluate(high, bits) << (bits * low.len())),
        }
    }
    let product = values(&integer_poly_mul(&views(&split(a)), &views(&split(b))).unwrap());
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
    for (na, nb) in [(0, 3), (1, 1), (2, 50), (31, 33), (64, 64), (259, 260), (900, 90)] {
        for (a_bits, b_bits) in
            [(0, 0), (1, 1), (20, 30), (64, 64), (200, 200), (3, 900), (900, 900), (9000, 9000)]
        {
            assert_product(&signed(&mut random, na, a_bits), &signed(&mut random, nb, b_bits));
        }
    }
    assert_product(&vec![Integer::new(); 70], &signed(&mut random, 70, 100));
    assert_product(&signed(&mut random, 1100, 8000), &signed(&mut random, 1100, 8000));
}

/// The middle coefficient is as large as the bound allows, on both sides of each step from one field, or one
/// width of a slot, to the next.
#[test]
fn products_at_the_bound() {
    let mut bits = 0;
    while bits < 2100 {
        let field = Field::choose(bits + 1, 1).unwrap();
        bits = Integer::from_digits(field.modulus(), Order::Lsf).significant_bits() as usize - 1;
        for (log, total) in
            [2, 10].into_iter().flat_map(|log| (bits - 1..bits + 3).map(move |total| (log, total - log - 1)))
        {
            let full = |bits: usize, sign: i32| vec![((Integer::from(1) << bits) - 1) * sign; 1 << log];
            assert_product(&full(total / 2, 1), &full(total - total / 2, -1));
            assert_product(&full(total / 2, -1), &full(total - total / 2, -1));
        }
    }
}

#[test]
fn cyclic_and_negacyclic_products() {
    for mut oracle in fields().into_iter().filter(|oracle| oracle.field.words() <= 16) {
        for n in [0, 1, 2, 15, 16, 37, 128, 256] {
            let (a, b) = (oracle.sample(n), oracle.sample(n));
            let (mut cyclic, mut negacyclic) = (vec![Integer::new(); n], vec![Integer::new(); n]);
            for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
                let term = Integer::from(&a[i] * &b[j]);
                cyclic[(i + j) % n] += &term;
                negacyclic[(i + j) % n] += if i + j < n { term } else { -term };
            }
            let reduced = |sums: Vec<Integer>| sums.into_iter().map(|z| oracle.reduce(z)).collect::<Vec<_>>();
            let (x, y) = (oracle.encode(&a), oracle.encode(&b));
            let mut out = vec![u64::MAX; x.len()];
            oracle.field.poly_mul_cyclic(&mut out, &x, &y).unwrap();
            oracle.assert_equal("the cyclic product", &out, &reduced(cyclic));
            oracle.field.poly_mul_negacyclic(&mut out, &x, &y).unwrap();
            oracle.assert_equal("the negacyclic product", &out, &reduced(negacyclic));
        }
    }
    let refusal = Field::word(7).unwrap().poly_mul_cyclic(&mut [0; 2], &[1, 2], &[1]);
    assert_eq!(refusal.unwrap_err().kind(), ErrorKind::Length);
}

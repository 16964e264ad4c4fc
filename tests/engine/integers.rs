//! Conversions of vectors of integers.

use crate::oracle::Oracle;
use bpas::{ErrorKind, Field, Integers};
use rug::Integer;
use rug::integer::Order;

/// Signs and limbs, some with leading zeros, and some zeros negative.
pub fn split(values: &[Integer]) -> Vec<(bool, Vec<u64>)> {
    let one = |(i, z): (usize, &Integer)| {
        (*z < 0 || *z == 0 && i % 2 == 0, [z.to_digits(Order::Lsf), vec![0; i % 3]].concat())
    };
    values.iter().enumerate().map(one).collect()
}

pub fn views(parts: &[(bool, Vec<u64>)]) -> Vec<bpas::Integer<'_>> {
    parts.iter().map(|(negative, limbs)| bpas::Integer { negative: *negative, limbs }).collect()
}

pub fn values(integers: &Integers) -> Vec<Integer> {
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

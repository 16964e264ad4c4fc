//! The value types against GMP, and against answers worked by hand.

use bpas::{BigInt, Element, ErrorKind, Field, IntPoly, Order, Plan, Poly, Vector, integer_poly_mul};
use rug::Integer;
use rug::ops::{Pow, RemRounding};

fn big(z: &Integer) -> BigInt {
    z.to_string().parse().unwrap()
}

/// Signed and unreduced, with the extreme residues among them, and a last one of -1.
fn draw(n: usize, m: &Integer) -> Vec<Integer> {
    let term = |i: usize| match i % 3 {
        _ if i + 1 == n => Integer::from(-1),
        0 => m.clone() - i / 3 % 3,
        _ => (Integer::from(-7).pow(200 + (i * n) as u32)) % (m.clone() * 3u8),
    };
    (0..n).map(term).collect()
}

/// The product modulo x^period - sign.
fn product(a: &[Integer], b: &[Integer], period: usize, sign: i32) -> Vec<Integer> {
    let mut c = vec![Integer::new(); period];
    for (i, x) in a.iter().enumerate() {
        for (j, y) in b.iter().enumerate() {
            c[(i + j) % period] += x.clone() * y * sign.pow(((i + j) / period) as u32);
        }
    }
    c
}

fn sum(a: &[Integer], b: &[Integer], sign: i32) -> Vec<Integer> {
    let term = |x: &[Integer], i| x.get(i).cloned().unwrap_or_default();
    (0..a.len().max(b.len())).map(|i| term(a, i) + term(b, i) * sign).collect()
}

fn value(a: &[Integer], point: i32) -> Integer {
    a.iter().enumerate().map(|(i, z)| Integer::from(point).pow(i as u32) * z).sum()
}

fn kind<T: std::fmt::Debug>(outcome: bpas::Result<T>) -> ErrorKind {
    outcome.unwrap_err().kind()
}

const LENGTHS: [usize; 5] = [0, 1, 2, 7, 40];

#[test]
fn polynomials_agree_with_schoolbook_arithmetic() {
    let fields =
        [Field::prime(998244353), Field::choose(450, 4), Field::fermat(2, 4), Field::modulo(1u128 << 100)];
    for field in fields.map(Result::unwrap) {
        let m: Integer = field.characteristic().to_string().parse().unwrap();
        let holds = |a: Poly, expected: &[Integer]| {
            let residues: Vec<_> = expected.iter().map(|z| z.clone().rem_euc(&m)).collect();
            assert_eq!(a.degree(), residues.iter().rposition(|z| *z != 0));
            assert!(residues.iter().enumerate().all(|(i, z)| a.coefficient(i).residue() == big(z)), "{a:?}");
        };
        for (x, y) in LENGTHS.into_iter().flat_map(|na| LENGTHS.map(|nb| (draw(na, &m), draw(nb, &m)))) {
            let [a, b] = [&x, &y].map(|z| Poly::new(&field, z.iter().map(big)));
            holds(&a + &b, &sum(&x, &y, 1));
            holds(a.clone() - b.clone(), &sum(&x, &y, -1));
            holds(-&a, &sum(&[], &x, -1));
            holds(&a * &b, &product(&x, &y, 80, 0));
            holds(a.pow(3).unwrap(), &product(&product(&x, &x, 80, 0), &x, 120, 0));
            holds(a.mullow(&b, 5).unwrap(), &product(&x, &y, 5, 0));
            holds(a.mul_cyclic(&b, 7).unwrap(), &product(&x, &y, 7, 1));
            holds(a.mul_negacyclic(&b, 7).unwrap(), &product(&x, &y, 7, -1));
            holds(a.scale(&field.element(-4)).unwrap(), &sum(&[], &x, -4));
            holds(a.taylor_shift(-9).unwrap().evaluate(2).unwrap().into(), &[value(&x, -7)]);
            if b.is_zero() {
                assert_eq!(kind(a.checked_div(&b)), ErrorKind::NotInvertible);
                continue;
            }
            let remainder = &a % &b;
            assert!(remainder.degree() < b.degree());
            holds(&a / &b * &b + &remainder, &x);
            if let Ok(divisor) = b.to_divisor() {
                assert_eq!(a.reduce(&divisor), Ok(remainder));
                for square in [
                    a.mulmod(&a, &divisor),
                    a.powmod(2, &divisor),
                    Poly::new(&field, [0, 0, 1]).compose_mod(&a, &divisor),
                ] {
                    assert_eq!(square, Ok(&a * &a % &b));
                }
            } else {
                assert_eq!(b.degree(), Some(0));
            }
        }
    }
}

#[test]
fn integer_polynomials_agree_with_schoolbook_arithmetic() {
    let of = |z: &[Integer]| IntPoly::new(z.iter().map(big));
    for (na, nb) in LENGTHS.into_iter().flat_map(|na| LENGTHS.map(|nb| (na, nb))) {
        let (x, y) = (draw(na, &(Integer::from(1) << 70)), draw(nb, &5.into()));
        let (a, b) = (of(&x), of(&y));
        assert_eq!((a.degree(), a.coefficient(na)), (na.checked_sub(1), 0.into()));
        assert_eq!(
            [&a + &b, &a - &b, -&a],
            [sum(&x, &y, 1), sum(&x, &y, -1), sum(&[], &x, -1)].map(|z| of(&z))
        );
        assert_eq!([&a * &b, a.pow(2).unwrap()], [&y, &x].map(|y| of(&product(&x, y, 80, 0))));
        assert_eq!(a.taylor_shift(-9).unwrap().evaluate(2), Ok(big(&value(&x, -7))));
        assert_eq!((&a * &b).checked_div(&b).ok(), (nb > 0).then_some(a));
    }
    assert_eq!(IntPoly::new([-1, 0, 4, -1, 0]).to_string(), "-x^3 + 4*x^2 - 1");
    assert_eq!(IntPoly::new([-2, 0, 1]).resultant(&IntPoly::new([-5, 0, 1])), Ok(9.into()));
    assert_eq!(kind(IntPoly::x().checked_div(&2.into())), ErrorKind::InvalidArgument);
    assert_eq!(kind(IntPoly::x().checked_div(&IntPoly::zero())), ErrorKind::NotInvertible);
}

#[test]
fn the_algebra_has_the_known_answers() -> bpas::Result<()> {
    let field = Field::prime(103)?;
    let poly = |coefficients: &[i32]| Poly::new(&field, coefficients);
    let (a, b) = (poly(&[2, 3, 1]), poly(&[3, 4, 1]));
    assert_eq!([&a, &-Poly::x(&field), &poly(&[103])].map(Poly::to_string), ["x^2 + 3*x + 2", "102*x", "0"]);
    assert_eq!([&a * 2 - 5, (field.one() * 3 + 1).into()], [poly(&[-1, 6, 2]), poly(&[4])]);
    assert_eq!(IntPoly::x() * -2 + 1, IntPoly::new([1, -2]));
    let bezout = a.xgcd(&b)?;
    assert_eq!([bezout.gcd, bezout.s, bezout.t], [poly(&[1, 1]), poly(&[-1]), poly(&[1])]);
    assert_eq!(a.resultant(&poly(&[-1, 1]))?, field.element(6));
    assert_eq!(a.subresultants(&b)?, [poly(&[]), poly(&[1, 1])]);
    assert_eq!(poly(&[1, -1, -1]).inv_series(6)?, poly(&[1, 1, 2, 3, 5, 8]));
    let [points, values] = [[0, 1, 2], [2, 6, 12]].map(|numbers| Vector::new(&field, numbers));
    assert_eq!((a.evaluate_all(&points)?, Poly::interpolate(&points, &values)?), (values, a.clone()));
    assert_eq!(Poly::from_roots(&points)?, poly(&[0, 2, -3, 1]));
    assert_eq!(
        (a * b).roots()?,
        [(-3, 1), (-2, 1), (-1, 2)].map(|(root, times)| (field.element(root), times))
    );
    assert_eq!(poly(&[1, 2, 2, 2, 1]).factor()?, [(poly(&[1, 1]), 2), (poly(&[1, 0, 1]), 1)]);
    Ok(())
}

#[test]
fn vectors_and_elements_have_the_known_answers() -> bpas::Result<()> {
    let field = Field::fermat(4, 2)?;
    let mut x = Vector::new(&field, [0, 18, 0, 0]);
    let plan = Plan::builder(&field, 4).root(field.element(13)).order(Order::BitReversed).build()?;
    x.fft(&plan)?;
    assert_eq!(
        [&x, &(&x * &x - &x), &x.pow(-1)?].map(Vector::to_string),
        ["1 16 13 4", "0 2 3 12", "1 16 4 13"]
    );
    assert_eq!(IntPoly::new(&x.balanced()?), IntPoly::new([1, -1, -4, 4]));
    x.ifft(&plan)?;
    x.set(3, &(field.one() / field.element(2)))?;
    assert_eq!(x.iter().map(|x| x.to_string()).collect::<Vec<_>>(), ["0", "1", "0", "9"]);
    assert_eq!((x.get(4), kind(x.set(4, &field.one()))), (None, ErrorKind::Length));
    assert_eq!(Element::root_of_unity(&field, 4)?.as_words(), [0, 1]);
    assert_eq!(kind(field.zero().inv()), ErrorKind::NotInvertible);
    assert_eq!(kind(Vector::from_words(&field, vec![5, 0])), ErrorKind::NonCanonical);
    Ok(())
}

#[test]
fn fields_are_equal_by_modulus_and_form() -> bpas::Result<()> {
    let (word, digits) = (Field::prime(17)?, Field::fermat(4, 2)?);
    assert!(word == Field::modulo(17)? && word == Field::fermat(16, 1)?);
    assert!(word != digits && digits != Field::fermat(2, 4)? && word != Field::prime(19)?);
    let (x, other) = (Poly::x(&word), Poly::x(&digits));
    let refusals = [
        kind(x.checked_mul(&other)),
        kind(x.checked_rem(&other)),
        kind(x.gcd(&other)),
        kind(x.powmod(2, &other.to_divisor()?)),
        kind(x.scale(&digits.one())),
        kind(Vector::zeros(&digits, 1)?.fft(&Plan::new(&word, 2)?)),
        kind(Plan::builder(&word, 2).coset(digits.one()).build()),
        kind(Field::modulo(-17)),
    ];
    assert_eq!(refusals, [ErrorKind::InvalidArgument; 8]);
    assert_eq!(kind(Field::prime(-17)), ErrorKind::NotPrime);
    Ok(())
}

#[test]
#[should_panic(expected = "division by zero")]
fn an_operator_panics_with_the_cause() {
    let _ = IntPoly::x() / IntPoly::zero();
}

#[test]
fn integers_convert_at_the_ends_of_their_types() {
    for value in [i128::MIN, -1 << 64, -1, 0, u64::MAX.into(), i128::MAX] {
        let z = BigInt::from(value);
        assert_eq!((format!("{z:+6}"), i128::try_from(&z)), (format!("{value:+6}"), Ok(value)));
        assert_eq!(u64::try_from(&z).ok(), u64::try_from(value).ok());
    }
    let top = BigInt::from(u128::MAX);
    assert_eq!(
        (u128::try_from(&top), &top + BigInt::from(1)),
        (Ok(u128::MAX), BigInt::from(2).pow(128).unwrap())
    );
    assert!(i128::try_from(&top).is_err() && i128::try_from(&-&top).is_err());
    assert_eq!(
        ("-0".parse(), kind("1e3".parse::<BigInt>())),
        (Ok(BigInt::from(0)), ErrorKind::InvalidArgument)
    );

    let zero = bpas::Integer { negative: true, limbs: &[0, 0] };
    let list = integer_poly_mul(&[zero, top.as_integer()], &[BigInt::from(-1).as_integer()]).unwrap();
    assert_eq!((list.len(), list.get(0), list.get(2), zero.to_string()), (2, Some(zero), None, "0".into()));
    assert_eq!(list.clone().get(1), Some((-&top).as_integer()));
    assert_ne!(list.get(1), Some(top.as_integer()));
}

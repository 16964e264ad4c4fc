//! The classical algorithms on polynomials over the integers, in GMP, and checks of the library's against them.

use bpas::{IntegerAlgebra, Integers};
use rug::Integer;
use rug::integer::Order;
use rug::rand::RandState;

pub type Poly = Vec<Integer>;

pub fn on_views<const N: usize, T>(
    operands: [&[Integer]; N],
    call: impl FnOnce([&[bpas::Integer]; N]) -> T,
) -> T {
    let limbs = operands.map(|a| a.iter().map(|z| z.to_digits::<u64>(Order::Lsf)).collect::<Vec<_>>());
    let views: [Vec<_>; N] = std::array::from_fn(|i| {
        operands[i]
            .iter()
            .zip(&limbs[i])
            .map(|(z, limbs)| bpas::Integer { negative: *z < 0, limbs })
            .collect()
    });
    call(views.each_ref().map(Vec::as_slice))
}

fn values(list: Integers) -> Poly {
    list.iter().map(|z| Integer::from_digits(z.limbs, Order::Lsf) * if z.negative { -1 } else { 1 }).collect()
}

pub fn divides(algebra: IntegerAlgebra, a: &[Integer], b: &[Integer]) -> bpas::Result<Option<Poly>> {
    on_views([a, b], |[a, b]| Ok(algebra.divides(a, b)?.map(values)))
}

pub fn gcd(algebra: IntegerAlgebra, a: &[Integer], b: &[Integer]) -> Poly {
    on_views([a, b], |[a, b]| values(algebra.gcd(a, b).unwrap()))
}

pub fn resultant(algebra: IntegerAlgebra, a: &[Integer], b: &[Integer]) -> Integer {
    on_views([a, b], |[a, b]| values(algebra.resultant(a, b).unwrap()).remove(0))
}

pub fn shift(algebra: IntegerAlgebra, a: &[Integer], c: &Integer) -> bpas::Result<Poly> {
    on_views([a, std::slice::from_ref(c)], |[a, c]| algebra.taylor_shift(a, c[0]).map(values))
}

/// Of exactly this length, with zeros, ones and the largest magnitudes among its coefficients.
pub fn dense(random: &mut RandState, len: usize, bits: u32) -> Poly {
    let draw = |degree| {
        let size = match random.below(6) {
            0 if degree + 1 < len => Integer::from(random.below(2)),
            1 => (Integer::from(1) << bits) - 1,
            _ => Integer::from(Integer::random_bits(bits, random)) | 1,
        };
        if random.below(2) == 0 { -size } else { size }
    };
    (0..len).map(draw).collect()
}

fn trimmed(a: &[Integer]) -> Poly {
    a[..a.iter().rposition(|z| *z != 0).map_or(0, |last| last + 1)].to_vec()
}

pub fn positive(a: Poly) -> Poly {
    if a.last().is_some_and(|leading| *leading < 0) { a.into_iter().map(|z| -z).collect() } else { a }
}

pub fn product(a: &[Integer], b: &[Integer]) -> Poly {
    let mut product = vec![Integer::new(); a.len() + b.len()];
    for (i, x) in a.iter().enumerate() {
        product[i..].iter_mut().zip(b).for_each(|(sum, y)| *sum += x * y);
    }
    trimmed(&product)
}

fn content(a: &[Integer]) -> Integer {
    a.iter().fold(Integer::new(), |divisor, z| divisor.gcd(z))
}

/// By the sequence of primitive pseudo-remainders.
fn classical_gcd(a: &[Integer], b: &[Integer]) -> Poly {
    let primitive = |a: Poly| a.iter().map(|z| z / content(&a)).collect::<Poly>();
    let (mut x, mut y) = (primitive(trimmed(a)), primitive(trimmed(b)));
    while let Some(leading) = y.last() {
        while x.len() >= y.len() {
            let (top, shift) = (x[x.len() - 1].clone(), x.len() - y.len());
            x.iter_mut().for_each(|z| *z *= leading);
            x[shift..].iter_mut().zip(&y).for_each(|(x, y)| *x -= &top * y);
            x = trimmed(&x);
        }
        (y, x) = (primitive(x), y);
    }
    positive(product(&x, &[content(a).gcd(&content(b))]))
}

/// By Bareiss's elimination.
pub fn determinant(mut rows: Vec<Poly>) -> Integer {
    let mut previous = Integer::from(1);
    let mut sign = 1;
    for k in 0..rows.len() {
        let Some(pivot) = (k..rows.len()).find(|&i| rows[i][k] != 0) else { return Integer::new() };
        sign *= if pivot == k { 1 } else { -1 };
        rows.swap(k, pivot);
        let (top, below) = rows[k..].split_first_mut().unwrap();
        for row in below {
            for j in (k..top.len()).rev() {
                row[j] = (row[j].clone() * &top[k] - &row[k] * &top[j]).div_exact(&previous);
            }
        }
        previous = top[k].clone();
    }
    previous * sign
}

pub fn sylvester_determinant(a: &[Integer], b: &[Integer]) -> Integer {
    let (a, b) = (trimmed(a), trimmed(b));
    if a.is_empty() || b.is_empty() {
        return Integer::new();
    }
    let size = a.len() + b.len() - 2;
    let row = |x: &Poly, shift: usize| {
        let mut row: Poly = vec![Integer::new(); shift].into_iter().chain(x.iter().rev().cloned()).collect();
        row.resize(size, Integer::new());
        row
    };
    determinant((0..b.len() - 1).map(|i| row(&a, i)).chain((0..a.len() - 1).map(|i| row(&b, i))).collect())
}

pub fn check_mul(algebra: IntegerAlgebra, a: &Integer, b: &Integer) {
    let operands = [a, b].map(std::slice::from_ref);
    let found = on_views(operands, |[x, y]| algebra.mul(x[0], if a == b { x[0] } else { y[0] }).unwrap());
    assert!(values(found) == [a.clone() * b], "{} by {} bits", a.significant_bits(), b.significant_bits());
}

pub fn check_divides(algebra: IntegerAlgebra, a: &[Integer], b: &[Integer]) {
    let mut rest = trimmed(a);
    let mut q = vec![Integer::new(); (rest.len() + 1).saturating_sub(b.len())];
    for degree in (0..q.len()).rev() {
        q[degree] = rest[degree + b.len() - 1].clone() / &b[b.len() - 1];
        rest[degree..].iter_mut().zip(b).for_each(|(x, y)| *x -= &q[degree] * y);
        if rest[degree + b.len() - 1] != 0 {
            break;
        }
    }
    assert!(divides(algebra, a, b).unwrap() == trimmed(&rest).is_empty().then_some(q), "{a:?} / {b:?}");
}

pub fn check_gcd(algebra: IntegerAlgebra, a: &[Integer], b: &[Integer]) {
    assert_eq!(gcd(algebra, a, b), classical_gcd(a, b), "{a:?} and {b:?}");
}

pub fn check_resultant(algebra: IntegerAlgebra, a: &[Integer], b: &[Integer]) {
    assert!(resultant(algebra, a, b) == sylvester_determinant(a, b), "{a:?} and {b:?}");
}

pub fn check_shift(algebra: IntegerAlgebra, a: &[Integer], c: &Integer) {
    let mut expected = trimmed(a);
    for low in (0..expected.len()).rev() {
        for degree in low + 1..expected.len() {
            let (lower, upper) = expected.split_at_mut(degree);
            lower[degree - 1] += &upper[0] * c;
        }
    }
    assert!(
        shift(algebra, a, c).unwrap() == expected,
        "{} coefficients by {} bits",
        a.len(),
        c.significant_bits()
    );
}

//! The classical algorithms on polynomials, in GMP. Results have no leading zeros.

use crate::oracle::Oracle;
use rug::Integer;

pub type Poly = Vec<Integer>;

pub fn trimmed(a: &[Integer]) -> Poly {
    a[..a.iter().rposition(|c| *c != 0).map_or(0, |last| last + 1)].to_vec()
}

pub fn padded(mut a: Poly, len: usize) -> Poly {
    assert!(a.len() <= len);
    a.resize(len, Integer::new());
    a
}

impl Oracle {
    pub fn inverse(&self, x: &Integer) -> Integer {
        x.clone().invert(&self.p).unwrap()
    }

    /// a + sign * b.
    pub fn sum(&self, a: &[Integer], sign: i32, b: &[Integer]) -> Poly {
        let mut sum = padded(a.to_vec(), a.len().max(b.len()));
        sum.iter_mut().zip(b).for_each(|(x, y)| *x = self.reduce(y.clone() * sign + &*x));
        trimmed(&sum)
    }

    pub fn long_division(&self, a: &[Integer], b: &[Integer]) -> (Poly, Poly) {
        let mut r = a.to_vec();
        let inverse = self.inverse(b.last().unwrap());
        let mut q = vec![Integer::new(); (a.len() + 1).saturating_sub(b.len())];
        for i in (0..q.len()).rev() {
            q[i] = self.reduce(r.pop().unwrap() * &inverse);
            r[i..].iter_mut().zip(b).for_each(|(r, b)| *r -= &q[i] * b);
        }
        (trimmed(&q), trimmed(&r.into_iter().map(|z| self.reduce(z)).collect::<Poly>()))
    }

    /// The monic gcd and the resultant, from one sequence of remainders.
    pub fn euclid(&self, a: &[Integer], b: &[Integer]) -> (Poly, Integer) {
        let (mut a, mut b) = (trimmed(a), trimmed(b));
        let mut resultant = Integer::from(!a.is_empty() && !b.is_empty());
        while let Some(lead) = b.last() {
            let r = self.long_division(&a, &b).1;
            if r.is_empty() && b.len() > 1 {
                resultant = Integer::new();
            } else if !a.is_empty() {
                let sign = if (a.len() - 1) * (b.len() - 1) % 2 == 0 { 1 } else { -1 };
                resultant = self.reduce(resultant * sign * self.power(lead, a.len() - r.len().max(1)));
            }
            (a, b) = (b, r);
        }
        (a.last().map_or(Vec::new(), |lead| self.product(&a, &[self.inverse(lead)])), resultant)
    }
}

/// Operands.
impl Oracle {
    pub fn unit(&mut self) -> Integer {
        loop {
            let x = self.sample(1).remove(0);
            if x.clone().gcd(&self.p) == 1 {
                return x;
            }
        }
    }

    /// Of exactly this length, with a unit at both ends.
    pub fn dense(&mut self, len: usize) -> Poly {
        let mut a = self.sample(len);
        if len > 0 {
            (a[0], a[len - 1]) = (self.unit(), self.unit());
        }
        a
    }

    pub fn sparse(&mut self, degrees: &[usize]) -> Poly {
        let mut a = vec![Integer::new(); degrees[0] + 1];
        degrees.iter().for_each(|&degree| a[degree] = self.unit());
        a
    }
}

/// The gcd, the extended gcd and the resultant.
pub fn check_euclid(oracle: &Oracle, a: &[Integer], b: &[Integer]) {
    let field = &oracle.field;
    let x = oracle.encode(a);
    let y = oracle.encode(b);
    let (gcd, resultant) = oracle.euclid(a, b);
    let what = format!("{} and {} in {field:?}", a.len(), b.len());
    oracle.assert_equal(&format!("gcd of {what}"), &field.poly_gcd(&x, &y).unwrap(), &gcd);
    oracle.assert_equal(
        &format!("resultant of {what}"),
        &field.poly_resultant(&x, &y).unwrap(),
        &[resultant],
    );
    let (g, s, t) = field.poly_xgcd(&x, &y).unwrap();
    let (s, t) = (oracle.decode(&s), oracle.decode(&t));
    oracle.assert_equal(&format!("xgcd of {what}"), &g, &gcd);
    assert!(oracle.sum(&oracle.product(&s, a), 1, &oracle.product(&t, b)) == gcd, "{what}");
    let most = |other: &[Integer]| trimmed(other).len().saturating_sub(gcd.len()).max(1);
    assert!(s.len() <= most(b) && t.len() <= most(a) && s == trimmed(&s) && t == trimmed(&t), "{what}");
}

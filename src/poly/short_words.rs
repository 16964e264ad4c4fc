//! The classical algorithms on short polynomials modulo an odd word, where the calls of the general ones would cost more
//! than their arithmetic. A *raised* number is in Montgomery's form, so that a product with it is an ordinary one.

use crate::field::word::montgomery::Montgomery;

/// Up to this many products, these are the faster.
pub const MAX_TERMS: usize = 1024;

#[derive(Clone, Copy)]
pub struct ShortWords(pub Montgomery);

impl ShortWords {
    /// x -= raised * y, as far as both reach.
    #[inline(always)]
    fn sub_multiple(self, x: &mut [u64], y: &[u64], raised: u64) {
        x.iter_mut().zip(y).for_each(|(x, &y)| *x = self.0.sub(*x, self.0.mul(y, raised)));
    }

    /// Writes the series 1/a over zeros. `first` is the inverse of the constant term.
    pub fn invert_series(self, out: &mut [u64], a: &[u64], first: u64) {
        let m = self.0;
        let raised = self.0.convert_in(first);
        let twice_raised = m.convert_in(raised);
        out[0] = 1;
        for degree in 0..out.len() {
            let (rest, higher) = out[degree..].split_first_mut().expect("a coefficient");
            self.sub_multiple(higher, &a[1..], m.mul(*rest, twice_raised));
            *rest = m.mul(*rest, raised);
        }
    }

    /// Leaves the remainder in the low coefficients of a, and calls `note(degree, raised coefficient)` on each term of the
    /// quotient, from the top. `first` is the inverse of the leading coefficient of b.
    #[inline(always)]
    pub fn divide(self, a: &mut [u64], b: &[u64], first: u64, mut note: impl FnMut(usize, u64)) {
        let twice_raised = self.0.convert_in(self.0.convert_in(first));
        let low = &b[..b.len() - 1];
        for degree in (0..a.len() - low.len()).rev() {
            let raised = self.0.mul(a[degree + low.len()], twice_raised);
            self.sub_multiple(&mut a[degree..], low, raised);
            note(degree, raised);
        }
    }

    /// x -= raised * y * X^degree, where x grows as needed.
    pub fn sub_shifted(self, x: &mut Vec<u64>, y: &[u64], degree: usize, raised: u64) {
        x.resize(x.len().max(degree + y.len()), 0);
        self.sub_multiple(&mut x[degree..], y, raised);
    }

    /// Writes the values over zeros, by Horner's rule.
    pub fn evaluate(self, values: &mut [u64], a: &[u64], points: &[u64]) {
        const RUN: usize = 16;
        for (values, points) in values.chunks_mut(RUN).zip(points.chunks(RUN)) {
            let mut raised = [0; RUN];
            raised.iter_mut().zip(points).for_each(|(raised, &x)| *raised = self.0.convert_in(x));
            for &coefficient in a.iter().rev() {
                for (value, &x) in values.iter_mut().zip(&raised) {
                    *value = self.0.add(self.0.mul(*value, x), coefficient);
                }
            }
        }
    }

    /// For each point, the product of its differences from the others.
    pub fn differences(self, points: &[u64]) -> Vec<u64> {
        let (raised, mut products): (Vec<_>, _) =
            (points.iter().map(|&x| self.0.convert_in(x)).collect(), vec![1; points.len()]);
        for (other, &y) in raised.iter().enumerate() {
            let own = products[other];
            products
                .iter_mut()
                .zip(&raised)
                .for_each(|(product, &x)| *product = self.0.mul(*product, self.0.sub(x, y)));
            products[other] = own;
        }
        products
    }

    /// The numerator of the sum of weight / (X - point). Both it and the denominator grow downwards from their top.
    pub fn numerator(self, points: &[u64], weights: &[u64]) -> Vec<u64> {
        let m = self.0;
        let n = points.len();
        let (mut numerator, mut denominator) = (vec![0; n + 1], vec![0; n + 2]);
        denominator[n] = 1;
        for (low, (&x, &weight)) in (0..n).rev().zip(points.iter().zip(weights)) {
            let (x, weight) = (m.convert_in(x), m.convert_in(weight));
            for i in low..n {
                let above = denominator[i + 1];
                numerator[i] = m.add(m.sub(numerator[i], m.mul(numerator[i + 1], x)), m.mul(above, weight));
                denominator[i] = m.sub(denominator[i], m.mul(above, x));
            }
        }
        numerator.truncate(n);
        numerator
    }
}

//! Lagrange's interpolation, and the polynomial with given roots: classical, or on a product tree.

use super::Ring;
use super::product_tree::ProductTree;
use crate::dots::{Dots, Product, Update, with_dots};
use crate::error::{Error, ErrorKind, Result};
use crate::field::space::with_many_words;
use crate::runtime::memory;

impl Ring {
    /// Writes the product of the X - x for all roots x, which has one coefficient more.
    pub fn with_roots(&self, out: &mut [u64], roots: &[u64]) -> Result<()> {
        if self.len(roots) > self.max_classical_points {
            return ProductTree::new(self, roots)?.product().map(|product| out.copy_from_slice(&product));
        }
        self.add_fractions(&mut [], out, roots, &[])
    }

    /// Writes the polynomial with as many coefficients as points that has the values there.
    pub fn interpolate(&self, out: &mut [u64], points: &[u64], values: &[u64]) -> Result<()> {
        let n = self.len(points);
        if n == 0 {
            return Ok(());
        }
        if n <= self.max_classical_points {
            return with_many_words(2 * points.len() + self.words(), |space| {
                let (weights, product) = space.split_at_mut(points.len());
                self.with_roots(product, points)?;
                self.derivative(out, product)?;
                self.evaluate_each(weights, out, points, 0.0)?;
                self.divide_values(weights, points, values)?;
                self.add_fractions(out, product, points, weights)
            })?;
        }
        let tree = ProductTree::new(self, points)?;
        self.derivative(out, &tree.product()?)?;
        self.reverse(out);
        let mut weights = self.zeros(n)?;
        tree.evaluate(&mut weights, out)?;
        self.divide_values(&mut weights, points, values)?;
        out.copy_from_slice(&tree.combine(&weights)?[..out.len()]);
        self.reverse(out);
        Ok(())
    }

    /// Writes the derivative of a, which has one coefficient less.
    pub fn derivative(&self, out: &mut [u64], a: &[u64]) -> Result<()> {
        let words = self.words();
        let Some(first) = out.first_mut() else { return Ok(()) };
        // The factors 1, 2, 3, ... double in number at each step: n + 1 to 2n are n plus the first n.
        *first = 1;
        out[1..words].fill(0);
        let mut known = words;
        while known < out.len() {
            let (lower, upper) = out.split_at_mut(known);
            let len = known.min(upper.len());
            upper[..len].chunks_exact_mut(words).for_each(|x| crate::transform::copy(x, self.leading(lower)));
            self.add(upper, &lower[..len]);
            known += len;
        }
        self.mul_each(out, &a[words..])
    }

    /// Writes the denominator of the sum of weight / (X - point) and, unless there are no weights, its numerator.
    fn add_fractions(
        &self,
        numerator: &mut [u64],
        denominator: &mut [u64],
        points: &[u64],
        weights: &[u64],
    ) -> Result<()> {
        with_many_words(
            numerator.len() + denominator.len() + self.words(),
            |space| with_dots!(&self.dots, dots => add_fractions(dots, [numerator, denominator], points, weights, space)),
        )?
    }

    /// Replaces the product of each point's differences from the others by the point's value divided by that product.
    fn divide_values(&self, products: &mut [u64], points: &[u64], values: &[u64]) -> Result<()> {
        if !self.invert_all(products)? {
            return Err(self.clash(points)?);
        }
        self.mul_each(products, values)
    }

    /// Why points cannot be interpolated.
    fn clash(&self, points: &[u64]) -> Result<Error> {
        let point = |i: usize| self.part(points, i, i + 1);
        let mut order = memory::reserved(self.len(points))?;
        order.extend(0..self.len(points));
        order.sort_unstable_by_key(|&i| (point(i), i));
        let repeats = order.windows(2).filter(|pair| point(pair[0]) == point(pair[1]));
        let cause = match repeats.min_by_key(|pair| pair[1]) {
            Some(pair) => format!("point {} repeats point {}", pair[1], pair[0]),
            None => "the difference of two points has no inverse".to_owned(),
        };
        Ok(Error::new(ErrorKind::NotInvertible, cause))
    }
}

/// With each point x, N/D + w/(X - x) is (X*N - x*N + w*D) / (X*D - x*D). Both polynomials grow downwards from their tops,
/// where a product by X changes nothing. `space` has room for a copy of both, and for one element.
#[inline(always)]
fn add_fractions(
    dots: &mut impl Dots,
    outputs: [&mut [u64]; 2],
    points: &[u64],
    weights: &[u64],
    space: &mut [u64],
) {
    let words = dots.words();
    let [numerator, denominator] = outputs;
    let (negated, space) = space.split_at_mut(words);
    let (old_numerator, old_denominator) = space.split_at_mut(numerator.len());
    numerator.fill(0);
    denominator.fill(0);
    denominator[points.len()] = 1;
    for (index, point) in points.chunks_exact(words).enumerate() {
        let low = points.len() - (index + 1) * words;
        dots.copy(negated, point);
        dots.negate(negated);
        old_denominator[low + words..].copy_from_slice(&denominator[low + words..]);
        let old_denominator = &old_denominator[low + words..];
        dots.convolve(
            &mut denominator[low..points.len()],
            Update::Add,
            0,
            &[Product::of(old_denominator, negated)],
        );
        if !weights.is_empty() {
            old_numerator[low + words..].copy_from_slice(&numerator[low + words..]);
            let weight = dots.at(weights, index);
            let products =
                [Product::of(&old_numerator[low + words..], negated), Product::of(old_denominator, weight)];
            dots.convolve(&mut numerator[low..], Update::Add, 0, &products);
        }
    }
}

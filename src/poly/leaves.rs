//! The lowest levels of a product tree, for many leaves at once.
//!
//! A leaf has a few points. A block of leaves is transposed, so that a row holds the same point, or the same coefficient,
//! of each; the classical algorithms then run on whole rows, with every lane busy.

use super::{Ring, share};
use crate::error::Result;
use crate::runtime::memory::{self, Scratch};
use crate::transform::copy;

pub const MAX_POINTS: usize = 8;
const BLOCK_WORDS: usize = 256;

/// Rows for one block.
struct LeafRows<'a> {
    ring: &'a Ring,
    /// The words of a row.
    width: usize,
    product: Scratch,
    work: Scratch,
}

impl LeafRows<'_> {
    /// The rows of leaves of `size` elements each, which may end early in zeros.
    fn rows(&self, leaves: &[u64], size: usize) -> Result<Vec<u64>> {
        let words = self.ring.words();
        let mut rows = memory::zeroed(size * self.width)?;
        for (leaf, elements) in leaves.chunks(size * words).enumerate() {
            for (row, element) in elements.chunks_exact(words).enumerate() {
                copy(&mut rows[row * self.width + leaf * words..][..words], element);
            }
        }
        Ok(rows)
    }

    /// Undoes `rows`.
    fn write(&self, leaves: &mut [u64], rows: &[u64]) {
        let words = self.ring.words();
        for (leaf, elements) in leaves.chunks_mut(rows.len() / self.width * words).enumerate() {
            for (row, element) in elements.chunks_exact_mut(words).enumerate() {
                copy(element, &rows[row * self.width + leaf * words..][..words]);
            }
        }
    }

    /// out += a * b or out -= a * b, on whole rows; b is one row.
    fn add_products(&mut self, out: &mut [u64], a: &[u64], b: &[u64], subtract: bool) {
        for (out, a) in out.chunks_exact_mut(self.width).zip(a.chunks_exact(self.width)) {
            self.ring.engine.mul_into(&mut self.product, Some(a), b, &mut self.work);
            if subtract { self.ring.sub(out, &self.product) } else { self.ring.add(out, &self.product) }
        }
    }

    /// Multiplies the polynomials in the first `len` rows by 1 - x*X, where the constant term may be known to be 1.
    fn extend(&mut self, rows: &mut [u64], len: usize, x: &[u64], is_one: bool) {
        for degree in (usize::from(is_one)..len).rev() {
            let (lower, upper) = rows[degree * self.width..].split_at_mut(self.width);
            self.add_products(upper, lower, x, true);
        }
        if is_one {
            self.ring.sub(&mut rows[self.width..], x);
        }
    }

    /// The polynomials 1, with room for `size` points.
    fn ones(&self, size: usize) -> Result<Vec<u64>> {
        let mut rows = memory::zeroed((size + 1) * self.width)?;
        rows[..self.width].iter_mut().step_by(self.ring.words()).for_each(|word| *word = 1);
        Ok(rows)
    }
}

/// Leaves of `size` points each. Missing points count as zero.
#[derive(Clone, Copy)]
pub struct Leaves<'a> {
    pub ring: &'a Ring,
    pub points: &'a [u64],
    pub size: usize,
}

impl Leaves<'_> {
    /// Calls `apply(block, its leaves, their points as rows, their part of out)`, where a leaf has `each` elements of `out`.
    fn in_blocks(
        self,
        out: &mut [u64],
        each: usize,
        apply: impl Fn(&mut LeafRows, [usize; 2], &[u64], &mut [u64]) -> Result<()> + Sync,
    ) -> Result<()> {
        let Self { ring, size, .. } = self;
        let count = (BLOCK_WORDS / self.ring.words()).next_power_of_two().max(8);
        let time = 3 * size * ring.len(out) * ring.engine.shape.product_time;
        share(out.chunks_mut(count * each * ring.words()).enumerate(), time, |(index, out)| {
            let first = index * count;
            let count = ring.len(out).div_ceil(each);
            let width = count * ring.words();
            let mut block = LeafRows {
                ring,
                width,
                product: Scratch::of_words(width)?,
                work: Scratch::of_words(ring.engine.work(count))?,
            };
            let points = block.rows(ring.part(self.points, first * size, (first + count) * size), size)?;
            apply(&mut block, [first, first + count], &points, out)
        })
    }

    /// Writes for each leaf the size + 1 coefficients of the product of its 1 - x*X.
    pub fn products(self, out: &mut [u64]) -> Result<()> {
        self.in_blocks(out, self.size + 1, |block, _, points, out| {
            let mut rows = block.ones(self.size)?;
            for (done, x) in points.chunks_exact(block.width).enumerate() {
                block.extend(&mut rows, done + 1, x, true);
            }
            block.write(out, &rows);
            Ok(())
        })
    }

    /// Writes the values at the points. The low coefficients of a leaf's series times its product are a polynomial,
    /// highest degree first, that has those values.
    pub fn values(self, out: &mut [u64], series: &[u64], products: &[u64]) -> Result<()> {
        let Self { ring, size, .. } = self;
        self.in_blocks(out, size, |block, [first, end], points, out| {
            let series = block.rows(ring.part(series, first * size, end * size), size)?;
            let width = block.width;
            let products = block.rows(ring.part(products, first * (size + 1), end * (size + 1)), size + 1)?;
            let mut remainders = memory::copied(&series)?;
            for degree in 1..size {
                block.add_products(
                    &mut remainders[degree * width..],
                    &series,
                    &products[degree * width..][..width],
                    false,
                );
            }
            let mut values = memory::zeroed(points.len())?;
            for (value, x) in values.chunks_exact_mut(width).zip(points.chunks_exact(width)) {
                value.copy_from_slice(&remainders[..width]);
                for coefficient in remainders.chunks_exact(width).skip(1) {
                    ring.engine.mul(value, x, &mut block.work);
                    ring.add(value, coefficient);
                }
            }
            block.write(out, &values);
            Ok(())
        })
    }

    /// Writes for each leaf the `size` coefficients of the numerator of the sum of weight / (1 - x*X).
    pub fn numerators(self, out: &mut [u64], weights: &[u64]) -> Result<()> {
        let Self { ring, size, .. } = self;
        self.in_blocks(out, size, |block, [first, end], points, out| {
            let weights = block.rows(ring.part(weights, first * size, end * size), size)?;
            let width = block.width;
            let mut numerators = memory::zeroed(points.len())?;
            let mut products = block.ones(size)?;
            for (done, (x, weight)) in points.chunks_exact(width).zip(weights.chunks_exact(width)).enumerate()
            {
                block.extend(&mut numerators, done, x, false);
                ring.add(&mut numerators, weight);
                block.add_products(
                    &mut numerators[width..(done + 1) * width],
                    &products[width..],
                    weight,
                    false,
                );
                if done + 1 < size {
                    block.extend(&mut products, done + 1, x, true);
                }
            }
            block.write(out, &numerators);
            Ok(())
        })
    }
}

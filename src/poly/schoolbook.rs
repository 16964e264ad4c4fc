//! Classical sums of products: by dot products, or row by row on the field's vector kernel.

use super::Ring;
use crate::dots::{DotRing, Dots, LongRing, MAX_TERMS, Product, Update};
use crate::error::Result;
use crate::field::space::with_words;
use crate::runtime::memory::{self, LINE_WORDS};
use crate::runtime::threads::WorkSpaces;

/// The coefficients of one task.
const RUN: usize = 240;
/// From this length on, a square takes each product of two different coefficients once.
const MIN_SQUARE: usize = 3;
/// Modulo a word, that repays only from this length on.
const MIN_WORD_SQUARE: usize = 24;

/// Coefficients of a sum of products, from degree `first` on, and what becomes of them.
pub struct Sum<'a> {
    pub out: &'a mut [u64],
    pub update: Update,
    pub first: usize,
    pub products: &'a [Product<'a>],
}

impl Ring {
    /// The coefficients of the short factors of some products, and a bound on the terms that `count` coefficients of
    /// their sum take.
    #[inline]
    pub(super) fn classical_size(&self, products: &[Product], count: usize) -> (usize, usize) {
        products.iter().fold((0, 0usize), |(factors, terms), product| {
            let [long, short] = product.by_length().map(|factor| self.len(factor));
            (factors + short, terms.saturating_add(short.saturating_mul(long.min(count))))
        })
    }

    /// Makes a sum classically, in the cheaper way. `out` is written only once nothing can fail.
    #[inline]
    pub(super) fn schoolbook(&self, sum: Sum) -> Result<()> {
        let count = self.len(sum.out);
        let (factors, terms) = self.classical_size(sum.products, count);
        if terms <= self.short_terms {
            return self.by_dots_alone(sum);
        }
        let dots = self.classical.dots(terms as f64, count);
        match self.classical.rows(terms as f64, factors) {
            Some(rows) if rows < dots => self.by_rows(sum, rows),
            _ => self.by_dots(sum, dots),
        }
    }

    /// Makes a sum by dot products, on the calling thread.
    #[inline(always)]
    pub(super) fn by_dots_alone(&self, sum: Sum) -> Result<()> {
        match &self.dots {
            DotRing::Word(ring) => {
                convolve(&mut &*ring, sum, if ring.floats.is_some() { usize::MAX } else { MIN_WORD_SQUARE })
            }
            DotRing::Long(ring) => long_dots(ring, self.words(), sum),
        }
    }

    /// Makes a sum by dot products, which take `time` nanoseconds.
    pub(super) fn by_dots(&self, sum: Sum, time: f64) -> Result<()> {
        assert!(self.classical_size(sum.products, 0).0 <= MAX_TERMS);
        if self.len(sum.out) <= RUN {
            return self.by_dots_alone(sum);
        }
        let Sum { out, update, first, products } = sum;
        let runs = (first..).step_by(RUN).zip(out.chunks_mut(RUN * self.words()));
        let work = if let DotRing::Long(ring) = &self.dots { ring.work_words() } else { 0 };
        WorkSpaces::new(usize::MAX, time as usize, work)?.workers().for_each(runs, |work, (first, out)| {
            match &self.dots {
                DotRing::Word(ring) => (&mut &*ring).convolve(out, update, first, products),
                DotRing::Long(ring) => ring.dots(work).convolve(out, update, first, products),
            }
        });
        Ok(())
    }

    /// Adds up the long factors times each coefficient of the short ones, which takes `time` nanoseconds.
    pub(super) fn by_rows(&self, Sum { out, update, first, products }: Sum, time: f64) -> Result<()> {
        let engine = &*self.engine;
        let words = self.words();
        let mut factors = memory::reserved(self.classical_size(products, 0).0 * words)?;
        products.iter().for_each(|product| factors.extend_from_slice(product.by_length()[1]));
        let factors = engine.tabulate(&factors)?;
        let row_words = out.len().min(RUN * words).next_multiple_of(LINE_WORDS);
        let runs = out.chunks_mut(RUN * words);
        let mut spaces = WorkSpaces::new(runs.len(), time as usize, row_words + engine.work(usize::MAX))?;
        spaces.workers().for_each((first..).step_by(RUN).zip(runs), |space, (first, out)| {
            let (row, work) = space.split_at_mut(row_words);
            let end = first + self.len(out);
            if update == Update::Set {
                out.fill(0);
            }
            let rows = products.iter().flat_map(|product| {
                let [long, short] = product.by_length();
                (product.shift..product.shift + self.len(short)).map(move |shift| (long, shift))
            });
            for (index, (long, shift)) in rows.enumerate() {
                let run = self.part(long, first.saturating_sub(shift), end.saturating_sub(shift));
                if !run.is_empty() {
                    let row = &mut row[..run.len()];
                    row.copy_from_slice(run);
                    engine.scale(row, factors.entry(index), work);
                    self.add(&mut out[shift.saturating_sub(first) * words..], row);
                }
            }
        });
        Ok(())
    }

    /// `sparse` * `other` as one product for each run of terms of `sparse`, unless it has over `most` terms.
    pub(super) fn sparse_products<'a>(
        &self,
        sparse: &'a [u64],
        other: &'a [u64],
        most: usize,
    ) -> Result<Option<Vec<Product<'a>>>> {
        let words = self.words();
        let is_term = |(_, x): &(usize, &[u64])| x.iter().any(|&word| word != 0);
        let degrees = sparse.chunks_exact(words).enumerate().filter(is_term).map(|(degree, _)| degree);
        let count = degrees.clone().take(most.saturating_add(1)).count();
        if count > most {
            return Ok(None);
        }
        let mut products: Vec<Product> = memory::reserved(count)?;
        for degree in degrees.take(count) {
            match products.last_mut() {
                Some(last) if last.shift + self.len(last.a) == degree => {
                    last.a = self.part(sparse, last.shift, degree + 1)
                }
                _ => products.push(Product {
                    a: self.part(sparse, degree, degree + 1),
                    b: other,
                    shift: degree,
                }),
            }
        }
        Ok(Some(products))
    }
}

#[inline(never)]
fn long_dots(ring: &LongRing, words: usize, sum: Sum) -> Result<()> {
    with_words(ring.work_words(), |work| {
        if let [product @ Product { a, b, shift: 0 }] = *sum.products
            && sum.first == 0
            && !std::ptr::eq(a, b)
            && let [long, short] = product.by_length().map(|factor| factor.len() / words)
            && ring.pairs_terms(long, short)
        {
            return ring.karatsuba(sum.out, sum.update, product, work);
        }
        convolve(&mut ring.dots(work), sum, MIN_SQUARE)
    })?
}

/// [`Dots::convolve`], which halves the work of a square of at least `min_square` coefficients.
#[inline(always)]
fn convolve(
    dots: &mut impl Dots,
    Sum { out, update, first, products }: Sum,
    min_square: usize,
) -> Result<()> {
    match *products {
        [Product { a, b, shift: 0 }] if std::ptr::eq(a, b) && dots.len(a) >= min_square => {
            square(dots, out, update, first, a)
        }
        _ => {
            dots.convolve(out, update, first, products);
            Ok(())
        }
    }
}

/// The coefficient of X^d in a^2 is the sum of 2a_i * a_(d-i) for 2i < d, and of a_(d/2)^2.
#[inline(never)]
fn square(dots: &mut impl Dots, out: &mut [u64], update: Update, first: usize, a: &[u64]) -> Result<()> {
    let words = dots.words();
    let len = dots.len(a);
    with_words(a.len(), |doubled| {
        for (doubled, x) in doubled.chunks_exact_mut(words).zip(a.chunks_exact(words)) {
            dots.copy(doubled, x);
            dots.add(doubled, x);
        }
        for (degree, out) in (first..).zip(out.chunks_exact_mut(words)) {
            let part = |from: usize, to: usize| from.min(len) * words..to.min(len) * words;
            let low = (degree + 1).saturating_sub(len).min(degree.div_ceil(2));
            let middle = &a[part(degree.div_ceil(2), degree / 2 + 1)];
            let pairs = [&doubled[part(low, degree.div_ceil(2))], &a[part(degree / 2 + 1, degree + 1 - low)]];
            dots.dot(out, update, &[pairs, [middle, middle]]);
        }
    })
}

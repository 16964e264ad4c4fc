//! The chooser: a run of a product's coefficients, by the method of least estimated cost.

use super::residues::Schedule;
use super::residues::modular::{self, Primes};
use super::schoolbook::Sum;
use super::{Ring, chunked, cost, own_transform};
use crate::dots::{DotRing, MAX_TERMS, Product, Update};
use crate::error::Result;
use crate::runtime::memory;

/// Below this many coefficients in each factor, looking for zeros does not repay.
const MIN_SPARSE: usize = 32;

/// A way to multiply polynomials.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Each coefficient as one dot product.
    Dots,
    /// The long factor times each coefficient of the short one, on the field's vector kernel.
    Rows,
    /// Truncated NTTs (TFTs) modulo word primes.
    Residues,
    /// Transforms in the field itself.
    OwnTransform,
    /// A product over the integers, by Kronecker substitution on chunks of the coefficients.
    Chunked,
}

/// The lengths of two factors, and the degrees that are wanted of their product: from `first` up to `end`.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub long: usize,
    pub short: usize,
    pub first: usize,
    pub end: usize,
    /// Whether the factors are known to be equal, which saves a transform.
    pub is_square: bool,
}

/// A product in which every coefficient of each factor matters to `out`, and `out` does not pass the product's end.
pub struct Task<'a> {
    pub out: &'a mut [u64],
    pub long: &'a [u64],
    pub short: &'a [u64],
    pub sizes: Sizes,
}

impl Sizes {
    pub fn whole(na: usize, nb: usize) -> Self {
        Self { long: na.max(nb), short: na.min(nb), first: 0, end: na + nb - 1, is_square: false }
    }

    pub fn total(self) -> usize {
        self.long + self.short - 1
    }

    pub fn wanted(self) -> usize {
        self.end - self.first
    }

    /// The least n for which the product modulo X^n - 1 has the wanted coefficients.
    pub fn period(self) -> usize {
        self.end.max(self.total() - self.first)
    }

    /// The products of coefficients that the classical method takes for the wanted degrees.
    pub fn terms(self) -> f64 {
        let triangle = |side: usize| side as i64 as f64 * (side as i64 as f64 + 1.0) / 2.0;
        let below = |end: usize| {
            let end = end.min(self.total());
            triangle(end) - triangle(end.saturating_sub(self.short)) - triangle(end.saturating_sub(self.long))
        };
        below(self.end) - below(self.first)
    }
}

impl Method {
    /// Every method, the classical ones first.
    pub const ALL: [Self; 5] = [Self::Dots, Self::Rows, Self::Residues, Self::OwnTransform, Self::Chunked];

    pub(crate) fn is_classical(self) -> bool {
        matches!(self, Self::Dots | Self::Rows)
    }

    /// Nanoseconds, if the method serves the ring and the sizes.
    pub(crate) fn cost(self, ring: &Ring, sizes: Sizes) -> Option<f64> {
        match self {
            Self::Dots => {
                let is_paired = sizes.first == 0
                    && !sizes.is_square
                    && matches!(&ring.dots, DotRing::Long(dots) if dots.pairs_terms(sizes.long, sizes.short));
                let is_halved = sizes.is_square && !ring.classical.has_floats();
                let terms = sizes.terms()
                    * if is_paired {
                        cost::PAIRED
                    } else if is_halved {
                        cost::SQUARED
                    } else {
                        1.0
                    };
                (sizes.short <= MAX_TERMS).then(|| ring.classical.dots(terms, sizes.wanted()))
            }
            Self::Rows => ring.classical.rows(sizes.terms(), sizes.short),
            Self::Residues => modular::plan(ring, sizes).map(|(_, schedule)| schedule.cost),
            Self::OwnTransform => own_transform::cost(ring, sizes),
            Self::Chunked => chunked::cost(ring, sizes),
        }
    }

    /// The cheapest method, and its cost.
    pub(crate) fn choose(ring: &Ring, sizes: Sizes) -> (Self, f64) {
        let Choice { method, cost, .. } = Choice::among(&Self::ALL, ring, sizes);
        (method, cost)
    }
}

struct Choice {
    method: Method,
    cost: f64,
    /// The plan of [`Method::Residues`], which is too slow to find twice.
    residues: Option<(Primes, Schedule)>,
}

impl Choice {
    /// The cheapest of some methods, which are in the order of [`Method::ALL`]. If none serves, its cost is infinite.
    fn among(methods: &[Method], ring: &Ring, sizes: Sizes) -> Self {
        let mut best = Self { method: Method::Rows, cost: f64::INFINITY, residues: None };
        for &method in methods {
            let cost = match method {
                _ if !method.is_classical() && best.cost <= ring.least_fast_cost => break,
                Method::Residues => {
                    best.residues = modular::plan(ring, sizes);
                    best.residues.map(|(_, schedule)| schedule.cost)
                }
                _ => method.cost(ring, sizes),
            };
            if let Some(cost) = cost.filter(|&cost| cost < best.cost) {
                (best.method, best.cost) = (method, cost);
            }
        }
        best
    }
}

impl Ring {
    /// The estimate for a whole product of factors that are not empty.
    pub(super) fn product_cost(&self, na: usize, nb: usize) -> f64 {
        Method::choose(self, Sizes::whole(na, nb)).1
    }

    /// Writes the coefficients of a * b from degree `first` on, and zeros past its end. `out` is written only once nothing
    /// can fail.
    #[inline(always)]
    pub fn product_part(&self, out: &mut [u64], first: usize, a: &[u64], b: &[u64]) -> Result<()> {
        let products = [Product::of(a, b)];
        if self.classical_size(&products, self.len(out)).1 <= self.short_terms {
            return self.by_dots_alone(Sum { out, update: Update::Set, first, products: &products });
        }
        self.product_by(None, out, first, [a, b])
    }

    /// `product_part` by a given method, if there is one and it serves.
    pub fn product_by(
        &self,
        method: Option<Method>,
        out: &mut [u64],
        first: usize,
        factors: [&[u64]; 2],
    ) -> Result<()> {
        let [a, b] = factors.map(|factor| self.trimmed(self.part(factor, 0, first + self.len(out))));
        let (na, nb) = (self.len(a), self.len(b));
        let wanted = self.len(out).min(super::product_length(na, nb).saturating_sub(first));
        let (out, beyond) = out.split_at_mut(wanted * self.words());
        if wanted > 0 {
            // The lowest coefficients of one factor may fall short of `first` even with the highest of the other.
            let skipped = [(first + 1).saturating_sub(nb), (first + 1).saturating_sub(na)];
            let (a, b) = (self.part(a, skipped[0], na), self.part(b, skipped[1], nb));
            let first = first - skipped[0] - skipped[1];
            let [long, short] = Product::of(a, b).by_length();
            let sizes = Sizes {
                first,
                end: first + wanted,
                is_square: long == short,
                ..Sizes::whole(self.len(long), self.len(short))
            };
            self.multiply(method, Task { out, long, short, sizes })?;
        }
        if !beyond.is_empty() {
            beyond.fill(0);
        }
        Ok(())
    }

    fn multiply(&self, given: Option<Method>, task: Task) -> Result<()> {
        let Task { long, short, sizes, .. } = task;
        let given = given
            .map(|method| Choice::among(&[method], self, sizes))
            .filter(|choice| choice.cost.is_finite());
        let is_given = given.is_some();
        let Choice { method, cost, residues } =
            given.unwrap_or_else(|| Choice::among(&Method::ALL, self, sizes));
        let sum = |out, products| Sum { out, update: Update::Set, first: sizes.first, products };
        if !is_given && sizes.short >= MIN_SPARSE {
            let most = (cost / (2.0 * sizes.wanted() as f64 * self.classical.sparse_term())) as usize;
            for [sparse, other] in [[short, long], [long, short]] {
                if let Some(products) = self.sparse_products(sparse, other, most.min(sizes.short / 4))? {
                    return self.schoolbook(Sum {
                        out: task.out,
                        update: Update::Set,
                        first: sizes.first,
                        products: &products,
                    });
                }
            }
        }
        let products = [Product::of(long, short)];
        match method {
            Method::Dots => self.by_dots(sum(task.out, &products), cost),
            Method::Rows => self.by_rows(sum(task.out, &products), cost),
            Method::Residues => modular::multiply(self, task, residues.expect("chosen")),
            Method::OwnTransform => own_transform::multiply(self, task),
            Method::Chunked => chunked::multiply(self, task),
        }
    }

    /// Adds the first coefficients of a * b to `out`.
    #[inline]
    pub(super) fn add_product(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        /// With so few coefficients in a factor, no transform repays.
        const MAX_TINY: usize = 3;
        let count = self.len(out);
        let products = [Product::of(self.part(a, 0, count), self.part(b, 0, count))];
        let (factors, terms) = self.classical_size(&products, count);
        let sizes = || Sizes { end: count, ..Sizes::whole(self.len(products[0].a), self.len(products[0].b)) };
        if terms <= self.short_terms
            || factors <= MAX_TINY
            || factors < MIN_SPARSE && Method::choose(self, sizes()).0.is_classical()
        {
            return self.schoolbook(Sum { out, update: Update::Add, first: 0, products: &products });
        }
        self.product(0, count, a, b).map(|product| self.add(out, &product))
    }

    /// `count` coefficients of a * b from degree `first` on.
    pub fn product(&self, first: usize, count: usize, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        let mut out = memory::zeroed(count * self.words())?;
        self.product_part(&mut out, first, a, b).map(|()| out)
    }

    /// Writes a times an element to the start of `out`.
    #[inline]
    pub fn scale_into(&self, out: &mut [u64], a: &[u64], factor: &[u64]) -> Result<()> {
        let products = &[Product::of(a, factor)];
        self.schoolbook(Sum { out: &mut out[..a.len()], update: Update::Set, first: 0, products })
    }

    /// The estimate for a whole product by one method, if that serves.
    #[cfg(feature = "_tuning")]
    pub fn estimate(&self, method: Method, na: usize, nb: usize) -> Option<f64> {
        method.cost(self, Sizes::whole(na, nb))
    }
}

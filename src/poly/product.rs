//! The chooser: any run of a product's coefficients, by the method of least estimated cost.

use super::residues::modular;
use super::{Ring, chunked, own_transform, schoolbook};
use crate::error::Result;
use crate::runtime::memory;

/// A way to multiply polynomials.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Each coefficient as one sum of products.
    Dots,
    /// The long factor times each coefficient of the short one, on vectors.
    Rows,
    /// Truncated transforms modulo word primes.
    Residues,
    /// Transforms in the field itself.
    OwnTransform,
    /// A product over the integers, with the coefficients in chunks.
    Chunked,
}

/// The lengths of two factors, and the degrees that are wanted of their product.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub long: usize,
    pub short: usize,
    pub first: usize,
    pub end: usize,
}

/// Factors of which every coefficient matters to `out`, all of which the product has.
pub struct Task<'a> {
    pub out: &'a mut [u64],
    pub long: &'a [u64],
    pub short: &'a [u64],
    pub sizes: Sizes,
}

impl Sizes {
    pub fn whole(na: usize, nb: usize) -> Self {
        Self { long: na.max(nb), short: na.min(nb), first: 0, end: na + nb - 1 }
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

    /// The products of coefficients that those take.
    pub fn terms(self) -> f64 {
        let triangle = |side: usize| side as f64 * (side as f64 + 1.0) / 2.0;
        let below = |end: usize| {
            triangle(end) - triangle(end.saturating_sub(self.short)) - triangle(end.saturating_sub(self.long))
        };
        below(self.end) - below(self.first)
    }
}

impl Task<'_> {
    pub fn is_square(&self) -> bool {
        self.long == self.short
    }
}

impl Method {
    /// Every method.
    pub const ALL: [Self; 5] = [Self::Dots, Self::Rows, Self::Residues, Self::OwnTransform, Self::Chunked];

    /// Nanoseconds, if the method serves the ring.
    pub(crate) fn cost(self, ring: &Ring, sizes: Sizes) -> Option<f64> {
        match self {
            Self::Dots => schoolbook::dots_cost(ring, sizes),
            Self::Rows => Some(schoolbook::rows_cost(ring, sizes)),
            Self::Residues => modular::cost(ring, sizes),
            Self::OwnTransform => own_transform::cost(ring, sizes),
            Self::Chunked => chunked::cost(ring, sizes),
        }
    }

    /// The cheapest, and its cost.
    pub(crate) fn choose(ring: &Ring, sizes: Sizes) -> (Self, f64) {
        let mut best = (Self::Rows, f64::INFINITY);
        for method in Self::ALL {
            match method.cost(ring, sizes) {
                // No other method can be so cheap, and the estimates would cost as much as the product.
                Some(cost) if cost < super::cost::RESIDUE_CALL => return (method, cost),
                Some(cost) if cost < best.1 => best = (method, cost),
                _ => {}
            }
        }
        best
    }
}

impl Ring {
    /// Writes the coefficients of a * b from degree `first` on, and zeros past its end. `out` is written only once nothing
    /// can fail.
    pub fn product_part(&self, out: &mut [u64], first: usize, a: &[u64], b: &[u64]) -> Result<()> {
        self.product_by(None, out, first, [a, b])
    }

    /// The same by a given method, if that serves.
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
            let a = self.part(a, skipped[0], na);
            let b = self.part(b, skipped[1], nb);
            let first = first - skipped[0] - skipped[1];
            let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
            let sizes = Sizes { long: self.len(long), short: self.len(short), first, end: first + wanted };
            let given = method.filter(|method| method.cost(self, sizes).is_some());
            let task = Task { out, long, short, sizes };
            match given.unwrap_or_else(|| Method::choose(self, sizes).0) {
                Method::Dots => schoolbook::by_dots(self, task),
                Method::Rows => schoolbook::by_rows(self, task),
                Method::Residues => modular::multiply(self, task),
                Method::OwnTransform => own_transform::multiply(self, task),
                Method::Chunked => chunked::multiply(self, task),
            }?;
        }
        beyond.fill(0);
        Ok(())
    }

    /// `count` coefficients of a * b from degree `first` on.
    pub fn product(&self, first: usize, count: usize, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        let mut out = memory::zeroed(count * self.words())?;
        self.product_part(&mut out, first, a, b).map(|()| out)
    }

    /// a times an element.
    pub fn scaled(&self, a: &[u64], factor: &[u64]) -> Result<Vec<u64>> {
        self.product(0, self.len(a), a, factor)
    }

    /// The estimate for a whole product by one method, if that serves.
    #[cfg(feature = "_tuning")]
    pub fn estimate(&self, method: Method, na: usize, nb: usize) -> Option<f64> {
        method.cost(self, Sizes::whole(na, nb))
    }
}

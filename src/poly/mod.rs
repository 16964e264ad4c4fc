//! Products of polynomials over a field.

pub mod integer;
mod periodic;
mod schoolbook;
mod strategy;
mod transformed;

use crate::api::Field;
use crate::error::{Result, ensure};
use crate::limits;
use strategy::Strategy;

/// The coefficients in a product of polynomials with `na` and `nb`.
pub fn product_length(na: usize, nb: usize) -> usize {
    if na == 0 || nb == 0 { 0 } else { na.saturating_add(nb - 1) }
}

impl Field {
    /// Multiplies polynomials of any lengths, constant term first. `out` has na + nb - 1
    /// coefficients, or none if either factor has none.
    pub fn poly_mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        let len = product_length(self.check("a", a)?, self.check("b", b)?);
        let words = limits::vector_words(len, self.words())?;
        ensure!(out.len() == words, Length, "out has {} words, but the product has {words}", out.len());
        if len == 0 { Ok(()) } else { multiply(self, out, a, b) }
    }
}

/// For factors that are canonical and not empty. `out` is written only once nothing can fail.
fn multiply(field: &Field, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    match Strategy::choose(field, long.len() / field.words(), short.len() / field.words()) {
        Strategy::Schoolbook => schoolbook::multiply(field, out, long, short),
        Strategy::Whole(n) => transformed::whole(field, out, long, short, n),
        Strategy::Wrapped(n) => transformed::wrapped(field, out, long, short, n),
        Strategy::Blocks(n) => transformed::blocks(field, out, long, short, n),
        Strategy::Lifted => lifted(field, out, long, short),
    }
}

/// Over the integers, where the product runs in a field with enough roots, or on GMP if that is faster.
fn lifted(field: &Field, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let (a, b) = (field.lift(a, true)?, field.lift(b, true)?);
    let product = integer::integer_poly_mul(&a.views()?, &b.views()?)?;
    field.encode_integers(out, &product.views()?)
}

/// x += y, for as many elements as `y` has.
fn accumulate(field: &Field, x: &mut [u64], y: &[u64]) {
    let words = field.words();
    x.chunks_exact_mut(words).zip(y.chunks_exact(words)).for_each(|(x, y)| field.arithmetic().add(x, y));
}

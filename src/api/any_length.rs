//! Transforms whose length is not a power of two.

use super::Field;
use crate::error::Result;
use crate::field::work_words;
use crate::runtime::memory::{self, Scratch};
use crate::transform::smooth::Smooth;
use crate::transform::{Direction, Points};

enum Method {
    Smooth(Box<Smooth>),
    /// Bluestein's: with T(i) = i(i - 1)/2, i*j is T(i + j) - T(i) - T(j). These are the root to the powers T(i) for i
    /// below 2n - 1, and to the powers -T(i) for i below n.
    Chirp([Vec<u64>; 2]),
}

pub struct AnyLength {
    method: Method,
    /// The powers of any coset, and of its inverse.
    weights: Option<[Vec<u64>; 2]>,
}

/// x^T(i) for i below `count`.
fn chirp(field: &Field, x: &[u64], count: usize) -> Result<Vec<u64>> {
    let arithmetic = field.arithmetic();
    let words = field.words();
    let mut terms = field.engine().geometric(&arithmetic.one(), x, count)?;
    let mut product = arithmetic.one();
    let mut work = memory::zeroed(work_words(words))?;
    for term in terms.chunks_exact_mut(words) {
        term.swap_with_slice(&mut product);
        arithmetic.mul(&mut product, term, &mut work);
    }
    Ok(terms)
}

fn reverse(x: &mut [u64], words: usize) {
    x.reverse();
    x.chunks_exact_mut(words).for_each(<[u64]>::reverse);
}

impl AnyLength {
    pub fn new(field: &Field, points: &Points) -> Result<Self> {
        let engine = field.engine();
        let arithmetic = field.arithmetic();
        let len = points.len;
        let inverse = |x: &[u64]| arithmetic.inverse(x).map(|inverse| inverse.expect("a unit"));
        let method = match &engine.twin {
            _ if !Smooth::serves(len) => Method::Chirp([
                chirp(field, &points.root, 2 * len - 1)?,
                chirp(field, &inverse(&points.root)?, len)?,
            ]),
            Some(twin) => Method::Smooth(Smooth::new(&twin.engine, len, &points.in_twin(twin)?.root)?.into()),
            None => Method::Smooth(Smooth::new(engine, len, &points.root)?.into()),
        };
        let powers = |x: &[u64]| engine.geometric(&arithmetic.one(), x, len);
        let weights = points.coset.as_ref().map(|coset| Ok([powers(coset)?, powers(&inverse(coset)?)?]));
        Ok(Self { method, weights: weights.transpose()? })
    }

    /// For whole vectors of `len` canonical elements, which are written only once nothing can fail.
    pub fn apply(&self, field: &Field, vectors: &mut [u64], len: usize, direction: Direction) -> Result<()> {
        if self.weights.is_none() && vectors.len() == len * field.words() {
            return self.unweighted(field, vectors, direction);
        }
        let mut copy = Scratch::of_words(vectors.len())?;
        copy.copy_from_slice(vectors);
        for x in copy.chunks_exact_mut(len * field.words()) {
            if let (Some([weights, _]), Direction::Forward) = (&self.weights, direction) {
                field.ring().mul_each(x, weights)?;
            }
            self.unweighted(field, x, direction)?;
            if let (Some([_, weights]), Direction::Inverse) = (&self.weights, direction) {
                field.ring().mul_each(x, weights)?;
            }
        }
        vectors.copy_from_slice(&copy);
        Ok(())
    }

    fn unweighted(&self, field: &Field, x: &mut [u64], direction: Direction) -> Result<()> {
        let words = field.words();
        let len = x.len() / field.words();
        match (&self.method, &field.engine().twin) {
            (Method::Smooth(smooth), None) => smooth.apply(x, direction),
            (Method::Smooth(smooth), Some(twin)) => {
                let mut converted = twin.entered(x)?;
                smooth.apply(&mut converted, direction)?;
                twin.leave_all(x, &converted, &mut twin.spaces(len)?.workers());
                Ok(())
            }
            (Method::Chirp([rising, falling]), _) => {
                let mut weighted = memory::copied(x)?;
                let mut product = Scratch::of_words(x.len())?;
                field.ring().mul_each(&mut weighted, falling)?;
                reverse(&mut weighted, words);
                let values = &mut product[..];
                field.product_part(None, values, len - 1, [&weighted, rising])?;
                field.ring().mul_each(values, falling)?;
                if direction == Direction::Inverse {
                    reverse(&mut values[words..], words);
                    field.scale(values, &field.arithmetic().reciprocal(len)?)?;
                }
                x.copy_from_slice(values);
                Ok(())
            }
        }
    }
}

//! Bluestein's transform, for a length n with a large prime factor.
//!
//! With T(i) = i(i - 1)/2, i*j = T(i + j) - T(i) - T(j). So value i is w^-T(i) times the sum over j of
//! (x_j * w^-T(j)) * w^T(i + j), and those sums are the middle of one polynomial product.

use super::{Call, Direction, Needs, Points, TransformMethod};
use crate::error::Result;
use crate::field::work_words;
use crate::kernel::engine::Engine;
use crate::runtime::memory::{self, Scratch};
use crate::runtime::threads::Workers;

/// `product(out, first, [a, b])` fills `out` with the coefficients of a * b from degree `first` on. The caller supplies it,
/// since polynomial products are built on transforms.
pub type PolynomialProduct = Box<dyn Fn(&mut [u64], usize, [&[u64]; 2]) -> Result<()> + Send + Sync>;

pub struct Bluestein {
    /// w^T(i) for i < 2n - 1.
    rising: Vec<u64>,
    /// w^-T(i) for i < n.
    falling: Vec<u64>,
    product: PolynomialProduct,
}

/// x^T(i) for i < `count`.
fn chirp(engine: &Engine, x: &[u64], count: usize) -> Result<Vec<u64>> {
    let field = &*engine.arithmetic;
    let words = engine.shape.words;
    let mut terms = engine.geometric(&field.one(), x, count)?;
    let mut product = field.one();
    let mut work = memory::zeroed(work_words(words))?;
    for term in terms.chunks_exact_mut(words) {
        term.swap_with_slice(&mut product);
        field.mul(&mut product, term, &mut work);
    }
    Ok(terms)
}

/// Reverses the order of elements of `words` words.
fn reverse(x: &mut [u64], words: usize) {
    x.reverse();
    x.chunks_exact_mut(words).for_each(<[u64]>::reverse);
}

impl Bluestein {
    /// For points with no coset.
    pub fn new(engine: &Engine, points: &Points, product: PolynomialProduct) -> Result<Self> {
        let rising = chirp(engine, &points.root, 2 * points.len - 1)?;
        let falling = chirp(engine, &points.inverted(engine)?.root, points.len)?;
        Ok(Self { rising, falling, product })
    }
}

impl TransformMethod for Bluestein {
    fn bytes(&self) -> usize {
        size_of_val(&self.rising[..]) + size_of_val(&self.falling[..])
    }

    fn prepare(&self, _engine: &Engine, _direction: Direction) -> Result<Needs> {
        Ok(Needs::of_allocating(self.falling.len()))
    }

    /// The inverse is the forward transform, read backwards and divided by n.
    fn apply(&self, engine: &Engine, mut call: Call, workers: &mut Workers) -> Result<()> {
        call.place_input(engine, workers)?;
        let words = engine.shape.words;
        let len = call.x.len() / words;
        let mut weighted = memory::copied(call.x)?;
        let mut values = Scratch::of_words(call.x.len())?;
        engine.mul_shared(&mut weighted, &self.falling)?;
        reverse(&mut weighted, words);
        (self.product)(&mut values, len - 1, [&weighted, &self.rising])?;
        engine.mul_shared(&mut values, &self.falling)?;
        if call.direction == Direction::Inverse {
            reverse(&mut values[words..], words);
            engine.scale_shared(&mut values, &engine.arithmetic.reciprocal(len)?)?;
        }
        call.x.copy_from_slice(&values);
        Ok(())
    }
}

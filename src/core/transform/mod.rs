//! The transform, written once for every field.

mod column_step;
pub mod distributed;
mod four_step;
mod short;
pub mod smooth;
mod three_step;
mod tree;
pub mod truncated;
mod twinned;
mod word_pairs;
mod words;

pub use crate::tuning::MAX_TEMPORARY_WORDS;

use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::kernel::twin::Twin;
use crate::runtime::memory::Scratch;
use crate::runtime::threads::{WorkSpaces, Workers};
use crate::tuning::WHOLE_VECTOR_TASK_WORDS;
use four_step::{General, Plain};
use short::Short;
use std::sync::Arc;
use three_step::{SlabCut, ThreeStep};
use twinned::Twinned;
use word_pairs::WordPairs;
use words::Words;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Inverse,
}

/// What a transform is mostly for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Values,
    /// [`Transform::convolve`].
    Products,
}

/// Where a polynomial is evaluated: at coset * root^i, for a primitive root of unity of order `len`.
#[derive(Clone)]
pub struct Points {
    pub len: usize,
    pub root: Vec<u64>,
    /// A unit other than 1.
    pub coset: Option<Vec<u64>>,
    pub bit_reversed: bool,
    /// What the inverse divides by: `len`, or the length of a transform that this is part of.
    pub divisor: usize,
}

impl Points {
    pub fn plain(len: usize, root: Vec<u64>) -> Self {
        Self { len, root, coset: None, bit_reversed: false, divisor: len }
    }

    fn is_plain(&self) -> bool {
        self.coset.is_none() && !self.bit_reversed
    }

    /// Whether the coset is a square root of the root.
    fn is_negacyclic(&self, engine: &Engine) -> Result<bool> {
        self.coset.as_ref().map_or(Ok(false), |coset| Ok(engine.arithmetic.squared(coset, 1)? == self.root))
    }

    fn map(&self, apply: impl Fn(&[u64]) -> Result<Vec<u64>>) -> Result<Self> {
        Ok(Self { root: apply(&self.root)?, coset: self.coset.as_deref().map(apply).transpose()?, ..*self })
    }

    fn inverted(&self, engine: &Engine) -> Result<Self> {
        self.map(|x| Ok(engine.arithmetic.inverse(x)?.expect("a unit")))
    }

    pub fn in_twin(&self, twin: &Twin) -> Result<Self> {
        self.map(|x| Ok(twin.entered(x)?.to_vec()))
    }
}

/// Copies one element. For the commonest sizes that is not a call.
#[inline(always)]
pub fn copy(to: &mut [u64], from: &[u64]) {
    match from.len() {
        1 => to[0] = from[0],
        2 => to[..2].copy_from_slice(from),
        4 => to[..4].copy_from_slice(from),
        8 => to[..8].copy_from_slice(from),
        _ => to.copy_from_slice(from),
    }
}

/// What one call of a method needs.
#[derive(Clone, Copy)]
struct Needs {
    /// Words that all threads share, and words for each.
    temporary: usize,
    work: usize,
    tasks: usize,
}

/// One call: the transform of `input`, padded with zeros, or else of `x` itself, goes to `x`.
struct Call<'a> {
    x: &'a mut [u64],
    input: Option<&'a [u64]>,
    direction: Direction,
    temporary: &'a mut [u64],
}

impl Call<'_> {
    /// For a method that works in place: puts the input into `x`, if it is canonical.
    fn place_input(&mut self, engine: &Engine, workers: &mut Workers) -> bool {
        let canonical = engine.is_canonical_shared(self.input.unwrap_or(self.x), workers);
        if let Some(input) = self.input.filter(|_| canonical) {
            crate::gmp::copy_padded(self.x, input);
        }
        canonical
    }
}

/// A way to transform a power of two of elements.
trait TransformMethod: Send + Sync {
    /// The bytes of the tables, with those of the inverse.
    fn bytes(&self) -> usize;

    /// Makes the tables of `direction`.
    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs>;

    /// How many vectors one call may have.
    fn together(&self, _engine: &Engine) -> usize {
        1
    }

    /// False, with `x` untouched, if an element is not canonical.
    fn apply(&self, engine: &Engine, call: Call, workers: &mut Workers) -> bool;

    /// As [`Transform::convolve`]. `time` is that of one transform.
    fn convolve(
        &self,
        _engine: &Engine,
        _a: &[u64],
        _b: Option<&[u64]>,
        _eighths: usize,
        _time: usize,
    ) -> Option<Result<Scratch>> {
        None
    }
}

/// The tables for transforms at one set of points, a power of two of them.
pub struct Transform {
    engine: Arc<Engine>,
    len: usize,
    method: Box<dyn TransformMethod>,
}

/// All that transforms in one direction need, so that they cannot run out of memory.
pub struct Workspace {
    direction: Direction,
    temporary: Scratch,
    spaces: WorkSpaces,
}

impl Transform {
    pub fn new(engine: &Arc<Engine>, points: Points) -> Result<Self> {
        Self::for_use(engine, points, Use::Values)
    }

    pub fn for_use(engine: &Arc<Engine>, points: Points, purpose: Use) -> Result<Self> {
        let fits_narrow = engine.twin.is_none() && !four_step::serves(&engine.shape, points.len);
        let engine = if fits_narrow { engine.narrow().unwrap_or(engine) } else { engine };
        let len = points.len;
        let shape = engine.shape;
        let is_large = len * shape.words > MAX_TEMPORARY_WORDS;
        let is_long = is_large || (purpose == Use::Values && three_step::is_faster(&shape, len));
        let method: Box<dyn TransformMethod> = match &engine.twin {
            Some(twin) if !is_large || twin.fits() => {
                Box::new(Twinned::new(twin, points, purpose, is_large)?)
            }
            _ if WordPairs::serves(engine, &points) => Box::new(WordPairs::new(engine, points)?),
            _ if Words::serves(engine, &points) => Box::new(Words::new(engine, points)?),
            _ if !four_step::serves(&shape, len) => Box::new(Short::new(engine, points)?),
            _ if is_long => Box::new(ThreeStep::new(engine, points, SlabCut::new(&shape, len, 1))?),
            _ if points.is_plain() => Box::new(Plain::new(engine, points)?),
            _ => Box::new(General::new(engine, points)?),
        };
        Ok(Self { engine: Arc::clone(engine), len, method })
    }

    /// The bytes of the tables, with those of the inverse.
    pub fn bytes(&self) -> usize {
        self.method.bytes()
    }

    /// Rough nanoseconds for one transform.
    fn time(&self) -> usize {
        self.engine.transform_time(self.len)
    }

    pub fn workspace(&self, direction: Direction) -> Result<Workspace> {
        let Needs { temporary, work, tasks } = self.method.prepare(&self.engine, direction)?;
        let temporary = Scratch::of_words(temporary)?;
        let spaces = WorkSpaces::new(tasks, self.time(), work)?;
        Ok(Workspace { direction, temporary, spaces })
    }

    /// Writes to `x` the transform of `input`, padded with zeros, or else of `x` itself. Returns
    /// false, with `x` untouched, if an element is not canonical.
    #[must_use]
    pub fn apply(&self, x: &mut [u64], input: Option<&[u64]>, space: &mut Workspace) -> bool {
        let call = Call { x, input, direction: space.direction, temporary: &mut space.temporary };
        self.method.apply(&self.engine, call, &mut space.spaces.workers())
    }

    /// a * b modulo X^n - 1 for canonical factors, or a squared, if this length has a faster way
    /// than three separate transforms. The result is right only at the points root^-i whose i, with its bits reversed, is in
    /// the first so many `eighths`.
    pub fn convolve(&self, a: &[u64], b: Option<&[u64]>, eighths: usize) -> Option<Result<Scratch>> {
        self.method.convolve(&self.engine, a, b, eighths, self.time())
    }

    /// Transforms each of several canonical vectors that lie end to end.
    pub fn apply_batch(&self, vectors: &mut [u64], direction: Direction) -> Result<()> {
        let words = self.len * self.engine.shape.words;
        if words > WHOLE_VECTOR_TASK_WORDS {
            let mut space = self.workspace(direction)?;
            vectors.chunks_mut(words).for_each(|x| assert!(self.apply(x, None, &mut space)));
            return Ok(());
        }
        let time = self.time().saturating_mul(vectors.len() / words);
        let Needs { temporary, work, .. } = self.method.prepare(&self.engine, direction)?;
        let tasks = vectors.chunks_mut(self.method.together(&self.engine) * words);
        WorkSpaces::new(tasks.len(), time, temporary + work)?.workers().for_each(tasks, |space, x| {
            let (temporary, work) = space.split_at_mut(temporary);
            let call = Call { x, input: None, direction, temporary };
            assert!(self.method.apply(&self.engine, call, &mut Workers::alone(work)));
        });
        Ok(())
    }
}

//! Discrete Fourier transforms over a field. A [`Recipe`] names a method, each method implements `TransformMethod`, and a
//! [`Transform`] holds one with its tables.
//!
//! The truncated transform (TFT) for products and the distributed transform have interfaces of their own.

mod bluestein;
mod by_direction;
mod column_step;
pub mod distributed;
mod four_step;
mod recipe;
mod short;
mod smooth;
mod three_step;
mod tree;
pub mod truncated;
mod twinned;
mod weighted;
mod words;

pub use crate::tuning::MAX_TEMPORARY_WORDS;
pub use bluestein::PolynomialProduct;
pub use recipe::{Capabilities, Recipe};
pub use three_step::SlabCut;

use crate::error::{Error, ErrorKind, Result};
use crate::kernel::engine::{Engine, non_canonical};
use crate::kernel::twin::Twin;
use crate::runtime::memory::{LINE_WORDS, Scratch};
use crate::runtime::threads::{WorkSpaces, Workers, threads_for};
use crate::tuning::WHOLE_VECTOR_TASK_WORDS;
use bluestein::Bluestein;
use by_direction::ByDirection;
use four_step::FourStep;
use short::Short;
use smooth::{Cosets, Gathered};
use std::sync::Arc;
use three_step::ThreeStep;
use twinned::Twinned;
use weighted::Weighted;
use words::Words;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Inverse,
}

/// What a transform is mostly for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    Values,
    /// [`Transform::convolve`].
    Products,
    /// The values of a vector that must not be copied whole, whatever its length.
    InPlace,
}

/// Where a polynomial is evaluated: at coset * root^i, for a primitive root of unity of order `len`.
#[derive(Clone)]
pub struct Points {
    pub len: usize,
    pub root: Vec<u64>,
    /// A unit other than 1. None stands for 1.
    pub coset: Option<Vec<u64>>,
    pub bit_reversed: bool,
    /// What the inverse divides by: `len`, or the length of a longer transform of which this one is a row.
    pub divisor: usize,
}

impl Points {
    pub fn plain(len: usize, root: Vec<u64>) -> Self {
        Self { len, root, coset: None, bit_reversed: false, divisor: len }
    }

    fn is_plain(&self) -> bool {
        self.coset.is_none() && !self.bit_reversed
    }

    /// Whether coset^2 = root, so that the points are the roots of X^len + 1.
    fn is_negacyclic(&self, engine: &Engine) -> Result<bool> {
        self.coset.as_ref().map_or(Ok(false), |coset| Ok(engine.arithmetic.squared(coset, 1)? == self.root))
    }

    fn map(&self, apply: impl Fn(&[u64]) -> Result<Vec<u64>>) -> Result<Self> {
        Ok(Self { root: apply(&self.root)?, coset: self.coset.as_deref().map(apply).transpose()?, ..*self })
    }

    fn inverted(&self, engine: &Engine) -> Result<Self> {
        self.map(|x| Ok(engine.arithmetic.inverse(x)?.expect("a unit")))
    }

    fn in_twin(&self, twin: &Twin) -> Result<Self> {
        self.map(|x| Ok(twin.entered(x)?.to_vec()))
    }
}

/// Copies one element, without a call of `memcpy` for the commonest sizes.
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

/// The memory and the threads that one call of a method can use.
#[derive(Clone, Copy)]
struct Needs {
    /// Words that all threads share.
    temporary: usize,
    /// Words for each thread.
    work: usize,
    /// More threads than this would be idle.
    tasks: usize,
}

impl Needs {
    /// For a method that allocates as it goes. The call's own threads only check and convert the `words` of the input.
    fn of_allocating(words: usize) -> Self {
        const TASK_WORDS: usize = 1 << 14;
        Self { temporary: 0, work: 0, tasks: words.div_ceil(TASK_WORDS) }
    }
}

/// One call: the transform of `input`, padded with zeros, or else of `x` itself, goes to `x`.
struct Call<'a> {
    x: &'a mut [u64],
    input: Option<&'a [u64]>,
    /// Whether the elements are known to be canonical, so that a method need not check them.
    is_checked: bool,
    direction: Direction,
    temporary: &'a mut [u64],
}

impl<'a> Call<'a> {
    /// The transform of the canonical elements of `x`, in place.
    fn checked(x: &'a mut [u64], direction: Direction, temporary: &'a mut [u64]) -> Self {
        Self { x, input: None, is_checked: true, direction, temporary }
    }

    /// Refuses input that is not canonical.
    fn check(&self, engine: &Engine, workers: &mut Workers) -> Result<()> {
        let is_canonical =
            self.is_checked || engine.is_canonical_shared(self.input.unwrap_or(self.x), workers);
        if is_canonical { Ok(()) } else { Err(non_canonical()) }
    }

    /// For a method that works in place: checks the input, and puts it into `x`.
    fn place_input(&mut self, engine: &Engine, workers: &mut Workers) -> Result<()> {
        self.check(engine, workers)?;
        if let Some(input) = self.input {
            crate::gmp::copy_padded(self.x, input);
        }
        Ok(())
    }
}

/// An algorithm with its tables, for one set of points. Every call gets the engine that the tables were made for.
trait TransformMethod: Send + Sync {
    /// The bytes of the tables of both directions.
    fn bytes(&self) -> usize;

    /// Makes the tables of `direction`, if they do not exist yet.
    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs>;

    /// How many vectors one call may have.
    fn together(&self, _engine: &Engine) -> usize {
        1
    }

    /// Transforms in a prepared direction. It fails as [`Transform::try_apply`] says.
    fn apply(&self, engine: &Engine, call: Call, workers: &mut Workers) -> Result<()>;

    /// The method's cyclic product, if it has one that beats three separate transforms.
    fn convolver(&self) -> Option<&dyn Convolver> {
        None
    }
}

trait Convolver {
    /// See [`Transform::convolve`].
    fn convolve(&self, engine: &Engine, a: &[u64], b: Option<&[u64]>, eighths: usize) -> Result<Scratch>;
}

/// The tables for transforms at one set of points.
pub struct Transform {
    engine: Arc<Engine>,
    len: usize,
    /// Rough nanoseconds for one transform.
    time: usize,
    method: Box<dyn TransformMethod>,
}

/// The memory for transforms in one direction. With it, a transform of a power of two cannot run out of memory.
pub struct Workspace {
    direction: Direction,
    temporary: Scratch,
    spaces: WorkSpaces,
}

impl Transform {
    /// For a length with no prime factor above 31.
    pub fn new(engine: &Arc<Engine>, points: Points) -> Result<Self> {
        Self::for_use(engine, points, Use::Values)
    }

    /// As [`new`](Self::new), with the method that best suits a purpose.
    pub fn for_use(engine: &Arc<Engine>, points: Points, purpose: Use) -> Result<Self> {
        Self::choose(engine, points, purpose, None)
    }

    /// For any length. `product` is called if Bluestein's method is chosen.
    pub fn of_any_length(
        engine: &Arc<Engine>,
        points: Points,
        product: &dyn Fn() -> PolynomialProduct,
    ) -> Result<Self> {
        Self::choose(engine, points, Use::Values, Some(product))
    }

    /// By a method of the caller's choice, which must suit the engine and the points.
    pub fn from_recipe(engine: &Arc<Engine>, points: Points, recipe: Recipe) -> Result<Self> {
        Self::build(engine, points, recipe, Use::Values, None)
    }

    fn choose(
        engine: &Arc<Engine>,
        points: Points,
        purpose: Use,
        product: Option<&dyn Fn() -> PolynomialProduct>,
    ) -> Result<Self> {
        let recipe = Recipe::choose(&Capabilities::of(engine), &points, purpose);
        Self::build(engine, points, recipe, purpose, product)
    }

    fn build(
        engine: &Arc<Engine>,
        points: Points,
        recipe: Recipe,
        purpose: Use,
        product: Option<&dyn Fn() -> PolynomialProduct>,
    ) -> Result<Self> {
        let len = points.len;
        let method: Box<dyn TransformMethod> = match recipe {
            Recipe::Narrowed => {
                return Self::choose(engine.narrow().expect("a narrower back end"), points, purpose, product);
            }
            Recipe::Twinned { in_place } => {
                Box::new(Twinned::new(engine, &points, if in_place { Use::InPlace } else { purpose })?)
            }
            Recipe::Weighted => {
                let inner = Self::choose(engine, Points { coset: None, ..points.clone() }, purpose, product)?;
                Box::new(Weighted::new(engine, &points, inner)?)
            }
            Recipe::Words { pairs } => Box::new(Words::new(engine, points, pairs)?),
            Recipe::Short => Box::new(Short::new(engine, points)?),
            Recipe::FourStep => Box::new(FourStep::new(engine, points)?),
            Recipe::ThreeStep(cut) => Box::new(ThreeStep::new(engine, points, cut)?),
            Recipe::Cosets => Box::new(Cosets::new(engine, len, &points.root)?),
            Recipe::Gathered => Box::new(Gathered::new(engine, len, &points.root)?),
            Recipe::Bluestein => {
                let refusal = || Error::new(ErrorKind::Length, "the length has too large a prime factor");
                Box::new(Bluestein::new(engine, &points, product.ok_or_else(refusal)?())?)
            }
        };
        Ok(Self { engine: Arc::clone(engine), len, time: engine.transform_time(len), method })
    }

    /// The bytes of the tables of both directions.
    pub fn bytes(&self) -> usize {
        self.method.bytes()
    }

    #[inline]
    fn prepare(&self, direction: Direction) -> Result<Needs> {
        self.method.prepare(&self.engine, direction)
    }

    #[inline]
    fn run(&self, call: Call, workers: &mut Workers) -> Result<()> {
        self.method.apply(&self.engine, call, workers)
    }

    pub fn workspace(&self, direction: Direction) -> Result<Workspace> {
        self.workspace_for(direction, self.prepare(direction)?)
    }

    fn workspace_for(
        &self,
        direction: Direction,
        Needs { temporary, work, tasks }: Needs,
    ) -> Result<Workspace> {
        let temporary = Scratch::of_words(temporary)?;
        let spaces = WorkSpaces::new(tasks, self.time, work)?;
        Ok(Workspace { direction, temporary, spaces })
    }

    /// Writes to `x` the transform of `input`, padded with zeros, or else of `x` itself.
    ///
    /// An element that is not canonical is refused, with `x` untouched. A length that is not a power of two may also run out
    /// of memory; `x` then holds the input.
    pub fn try_apply(&self, x: &mut [u64], input: Option<&[u64]>, space: &mut Workspace) -> Result<()> {
        let Workspace { direction, temporary, spaces } = space;
        self.run(
            Call { x, input, is_checked: false, direction: *direction, temporary },
            &mut spaces.workers(),
        )
    }

    /// [`try_apply`](Self::try_apply) in place, with a work space of its own.
    #[inline]
    pub fn apply_once(&self, x: &mut [u64], direction: Direction) -> Result<()> {
        let needs @ Needs { temporary, work, tasks } = self.prepare(direction)?;
        if tasks > 1 && threads_for(self.time) > 1 {
            return self.try_apply(x, None, &mut self.workspace_for(direction, needs)?);
        }
        let mut space;
        let (temporary, work) = if temporary + work == 0 {
            Default::default()
        } else {
            space = Scratch::of_words(temporary.next_multiple_of(LINE_WORDS) + work)?;
            let (padded, work) = space.split_at_mut(temporary.next_multiple_of(LINE_WORDS));
            (&mut padded[..temporary], work)
        };
        self.run(Call { x, input: None, is_checked: false, direction, temporary }, &mut Workers::alone(work))
    }

    /// Whether [`try_apply`](Self::try_apply) succeeds, as it does on a power of two of canonical elements.
    #[must_use]
    pub fn apply(&self, x: &mut [u64], input: Option<&[u64]>, space: &mut Workspace) -> bool {
        self.try_apply(x, input, space).is_ok()
    }

    /// a * b modulo X^n - 1 for canonical factors, or a^2 without `b`. None if the method has no faster way than three
    /// separate transforms.
    ///
    /// The transforms are truncated: the result agrees with the product only at the points root^-i with
    /// bit_reverse(i) < n * eighths / 8.
    pub fn convolve(&self, a: &[u64], b: Option<&[u64]>, eighths: usize) -> Option<Result<Scratch>> {
        self.method.convolver().map(|method| method.convolve(&self.engine, a, b, eighths))
    }

    /// Transforms each of several canonical vectors that lie end to end. An error leaves all of them untouched.
    pub fn apply_batch(&self, vectors: &mut [u64], direction: Direction) -> Result<()> {
        let words = self.len * self.engine.shape.words;
        if !self.len.is_power_of_two() {
            // Memory may run out after the first vector.
            let mut copy = Scratch::of_words(vectors.len())?;
            copy.copy_from_slice(vectors);
            self.apply_in_turn(&mut copy, direction)?;
            vectors.copy_from_slice(&copy);
            return Ok(());
        }
        if words > WHOLE_VECTOR_TASK_WORDS {
            return self.apply_in_turn(vectors, direction);
        }
        let time = self.time.saturating_mul(vectors.len() / words);
        let Needs { temporary, work, .. } = self.prepare(direction)?;
        let tasks = vectors.chunks_mut(self.method.together(&self.engine) * words);
        WorkSpaces::new(tasks.len(), time, temporary + work)?.workers().for_each(tasks, |space, x| {
            let (temporary, work) = space.split_at_mut(temporary);
            self.run(Call::checked(x, direction, temporary), &mut Workers::alone(work))
                .expect("canonical vectors");
        });
        Ok(())
    }

    /// Transforms canonical vectors one after another, each on all the threads.
    fn apply_in_turn(&self, vectors: &mut [u64], direction: Direction) -> Result<()> {
        let Workspace { mut temporary, mut spaces, .. } = self.workspace(direction)?;
        vectors
            .chunks_mut(self.len * self.engine.shape.words)
            .try_for_each(|x| self.run(Call::checked(x, direction, &mut temporary), &mut spaces.workers()))
    }
}

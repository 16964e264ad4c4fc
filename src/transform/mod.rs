//! The transform, written once for every field.

mod four_step;
mod short;
mod words;

use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::runtime::memory::Scratch;
use crate::runtime::threads::{WorkSpaces, Workers};
use four_step::FourStep;
use short::Short;
use std::sync::Arc;
use words::{Points, Words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Inverse,
}

enum Method {
    Short(Short),
    FourStep(FourStep),
    Words(Words),
}

/// The tables for transforms of one length at one root.
pub struct Transform {
    engine: Arc<Engine>,
    len: usize,
    method: Method,
}

/// All that transforms in one direction need, so that they cannot run out of memory.
pub struct Workspace {
    direction: Direction,
    parked: Scratch,
    spaces: WorkSpaces,
}

impl Transform {
    /// `root` is a primitive root of unity of order `len`, a power of two.
    pub fn new(engine: &Arc<Engine>, len: usize, root: &[u64]) -> Result<Self> {
        let points = Points { len, root: root[0], coset: None, bit_reversed: false };
        let method = if Words::serves(engine, points) {
            Method::Words(Words::new(engine, points)?)
        } else if len < engine.shape.lanes.pow(2) || len <= engine.shape.shift_order {
            Method::Short(Short::new(engine, len, root)?)
        } else {
            Method::FourStep(FourStep::new(engine, len, root)?)
        };
        Ok(Self { engine: Arc::clone(engine), len, method })
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The bytes of the tables, with those of the inverse.
    pub fn bytes(&self) -> usize {
        match &self.method {
            Method::Short(short) => short.bytes(),
            Method::FourStep(steps) => steps.bytes(),
            Method::Words(words) => words.bytes(),
        }
    }

    /// Rough nanoseconds for one transform.
    fn time(&self) -> usize {
        let shape = &self.engine.shape;
        let products = self.len.ilog2().div_ceil(shape.shift_order.ilog2().max(2));
        self.len * products as usize * shape.product_time / if self.engine.tree.is_some() { 3 } else { 1 }
    }

    /// Makes the tables of `direction`. Returns the words that are parked, the words of work space
    /// for each thread, and how many tasks one vector has.
    fn prepare(&self, direction: Direction) -> Result<(usize, usize, usize)> {
        Ok(match &self.method {
            Method::Short(short) => {
                short.prepare(&self.engine, direction)?;
                (0, short.work(&self.engine), 1)
            }
            Method::FourStep(steps) => {
                steps.prepare(&self.engine, direction)?;
                (self.len * self.engine.shape.words, steps.work(&self.engine), steps.tasks())
            }
            Method::Words(words) => {
                words.prepare(&self.engine, direction)?;
                (0, 0, words.tasks())
            }
        })
    }

    pub fn workspace(&self, direction: Direction) -> Result<Workspace> {
        let (parked, work, tasks) = self.prepare(direction)?;
        Ok(Workspace {
            direction,
            parked: Scratch::of_words(parked)?,
            spaces: WorkSpaces::new(tasks, self.time(), work)?,
        })
    }

    /// Writes to `x` the transform of `input`, padded with zeros, or else of `x` itself. Returns
    /// false, with `x` untouched, if an element is not canonical.
    #[must_use]
    pub fn apply(&self, x: &mut [u64], input: Option<&[u64]>, space: &mut Workspace) -> bool {
        self.apply_with(x, input, space.direction, &mut space.parked, &mut space.spaces.workers())
    }

    fn apply_with(
        &self,
        x: &mut [u64],
        input: Option<&[u64]>,
        direction: Direction,
        parked: &mut [u64],
        workers: &mut Workers,
    ) -> bool {
        match &self.method {
            Method::Short(short) => short.apply(&self.engine, x, input, direction, workers.own_space()),
            Method::FourStep(steps) => {
                let (vector, reversed) = (input.unwrap_or(x), direction == Direction::Inverse);
                let canonical =
                    steps.transform_columns(&self.engine, parked, vector, reversed, direction, workers);
                if canonical {
                    steps.transform_rows(&self.engine, x, parked, workers);
                }
                canonical
            }
            Method::Words(words) => {
                let engine = &*self.engine;
                if engine.arithmetic.find_non_canonical(input.unwrap_or(x), engine.backend).is_some() {
                    return false;
                }
                if let Some(input) = input {
                    crate::gmp::copy_padded(x, input);
                }
                words.apply(engine, x, direction, workers);
                true
            }
        }
    }

    /// a * b modulo X^n - 1 for canonical factors, or a squared, if this length has a faster way
    /// than three separate transforms.
    pub fn convolve(&self, a: &[u64], b: Option<&[u64]>) -> Option<Result<Scratch>> {
        match &self.method {
            Method::Short(_) => None,
            Method::FourStep(steps) => Some(steps.convolve(&self.engine, a, b, self.time())),
            Method::Words(words) => {
                (!words.is_short()).then(|| words.convolve(&self.engine, a, b, self.time()))
            }
        }
    }

    /// Transforms each of several canonical vectors that lie end to end.
    pub fn apply_batch(&self, vectors: &mut [u64], direction: Direction) -> Result<()> {
        /// Longer vectors are shared among the threads one at a time, which needs less memory.
        const MAX_WHOLE_TASK_WORDS: usize = 1 << 17;
        const SHORT_TASK_WORDS: usize = 2048;
        let words = self.len * self.engine.shape.words;
        if words > MAX_WHOLE_TASK_WORDS {
            let mut space = self.workspace(direction)?;
            vectors.chunks_mut(words).for_each(|x| assert!(self.apply(x, None, &mut space)));
            return Ok(());
        }
        let time = self.time().saturating_mul(vectors.len() / words);
        let together = match &self.method {
            Method::Short(_) => self.engine.shape.lanes,
            Method::Words(words) if words.is_short() => SHORT_TASK_WORDS / self.len,
            _ => 1,
        };
        let (parked, work, _) = self.prepare(direction)?;
        let tasks = vectors.chunks_mut(together * words);
        WorkSpaces::new(tasks.len(), time, parked + work)?.workers().for_each(tasks, |space, x| {
            let (parked, work) = space.split_at_mut(parked);
            assert!(self.apply_with(x, None, direction, parked, &mut Workers::alone(work)));
        });
        Ok(())
    }
}

//! A transform in the field's twin, between two conversions.

use super::{Call, Convolver, Direction, Needs, Points, Transform, TransformMethod, Use};
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::kernel::twin::Twin;
use crate::runtime::memory::{LINE_WORDS, Scratch};
use crate::runtime::threads::Workers;

pub struct Twinned {
    /// The transform in the twin. Its engine may have fewer lanes than the twin's.
    inner: Transform,
    /// Whether the twins replace the elements in the caller's vector. Otherwise they go to the temporary.
    in_place: bool,
}

fn twin(engine: &Engine) -> &Twin {
    engine.twin.as_ref().expect("a field with a twin")
}

impl Twinned {
    pub fn new(engine: &Engine, points: &Points, purpose: Use) -> Result<Self> {
        let twin = twin(engine);
        let inner = Transform::for_use(&twin.engine, points.in_twin(twin)?, purpose)?;
        Ok(Self { inner, in_place: purpose == Use::InPlace })
    }

    /// The words of the temporary that hold twins.
    fn buffer_words(&self) -> usize {
        let Transform { engine, len, method, .. } = &self.inner;
        let vectors = if self.in_place { 0 } else { method.together(engine) };
        (vectors * len * engine.shape.words).next_multiple_of(LINE_WORDS)
    }
}

impl TransformMethod for Twinned {
    fn bytes(&self) -> usize {
        self.inner.bytes()
    }

    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs> {
        let Needs { temporary, work, tasks } = self.inner.prepare(direction)?;
        Ok(Needs {
            temporary: self.buffer_words() + temporary,
            work: work.max(2 * twin(engine).work()),
            tasks,
        })
    }

    fn together(&self, _engine: &Engine) -> usize {
        self.inner.method.together(&self.inner.engine)
    }

    fn apply(&self, engine: &Engine, mut call: Call, workers: &mut Workers) -> Result<()> {
        if self.in_place {
            call.place_input(engine, workers)?;
        }
        let Call { x, input, is_checked, direction, temporary } = call;
        let (buffer, temporary) = temporary.split_at_mut(self.buffer_words());
        let transform = |twins: &mut [u64], workers: &mut Workers| {
            self.inner.run(Call::checked(twins, direction, temporary), workers)
        };
        if self.in_place {
            return twin(engine).around_in_place(x, workers, transform);
        }
        let is_canonical = |run: &[u64]| is_checked || engine.is_canonical(run);
        twin(engine).around_in_buffer(x, input, is_canonical, buffer, workers, transform)
    }

    fn convolver(&self) -> Option<&dyn Convolver> {
        (!self.in_place && self.inner.method.convolver().is_some()).then_some(self)
    }
}

impl Convolver for Twinned {
    fn convolve(&self, engine: &Engine, a: &[u64], b: Option<&[u64]>, eighths: usize) -> Result<Scratch> {
        let mut out = Scratch::of_words(self.inner.len * engine.shape.words)?;
        twin(engine).around(&mut out, [a, b.unwrap_or_default()], |[first, second]| {
            self.inner.convolve(first, b.and(Some(second)), eighths).expect("the twin has a convolver")
        })?;
        Ok(out)
    }
}

//! A transform in the field's twin, between two conversions.

use super::three_step::{SlabCut, ThreeStep};
use super::{Call, Direction, Needs, Points, Transform, TransformMethod, Use};
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::kernel::twin::Twin;
use crate::runtime::memory::{LINE_WORDS, Scratch};
use crate::runtime::threads::Workers;
use std::sync::Arc;

pub struct Twinned {
    /// It has its own engine, which may have fewer lanes than the twin's.
    inner: Transform,
    /// Whether the twins of the elements take their place.
    in_place: bool,
}

fn twin(engine: &Engine) -> &Twin {
    engine.twin.as_ref().expect("a field with a twin")
}

impl Twinned {
    pub fn new(twin: &Twin, points: Points, purpose: Use, in_place: bool) -> Result<Self> {
        let points = points.in_twin(twin)?;
        let shape = &twin.engine.shape;
        let len = points.len;
        let engine = Arc::clone(&twin.engine);
        let inner = match in_place && engine.tree.is_none() {
            true => Transform {
                method: Box::new(ThreeStep::new(&engine, points, SlabCut::new(shape, len, 1))?),
                engine,
                len,
            },
            false => Transform::for_use(&engine, points, purpose)?,
        };
        Ok(Self { inner, in_place })
    }

    fn converted_words(&self) -> usize {
        let Transform { engine, len, method } = &self.inner;
        let vectors = if self.in_place { 0 } else { method.together(engine) };
        (vectors * len * engine.shape.words).next_multiple_of(LINE_WORDS)
    }
}

impl TransformMethod for Twinned {
    fn bytes(&self) -> usize {
        self.inner.bytes()
    }

    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs> {
        let Needs { temporary, work, tasks } = self.inner.method.prepare(&self.inner.engine, direction)?;
        Ok(Needs {
            temporary: self.converted_words() + temporary,
            work: work.max(2 * twin(engine).work()),
            tasks,
        })
    }

    fn together(&self, _engine: &Engine) -> usize {
        self.inner.method.together(&self.inner.engine)
    }

    fn apply(&self, engine: &Engine, mut call: Call, workers: &mut Workers) -> bool {
        if self.in_place {
            let canonical = call.place_input(engine, workers);
            let Call { x, direction, temporary, .. } = call;
            let transform = |x: &mut [u64], workers: &mut Workers| {
                let call = Call { x, input: None, direction, temporary };
                assert!(self.inner.method.apply(&self.inner.engine, call, workers));
                Ok(())
            };
            return canonical && twin(engine).in_place(x, workers, transform).is_ok();
        }
        let Call { x, input, direction, temporary } = call;
        let twin = twin(engine);
        let in_twin = |x: &[u64]| x.len() / engine.shape.words * self.inner.engine.shape.words;
        let (converted, temporary) = temporary.split_at_mut(self.converted_words());
        let converted = &mut converted[..in_twin(x)];
        let input = input.unwrap_or(x);
        let (given, padding) = converted.split_at_mut(in_twin(input));
        if !twin.enter_all(given, input, |run| engine.is_canonical(run), workers) {
            return false;
        }
        padding.fill(0);
        assert!(self.inner.method.apply(
            &self.inner.engine,
            Call { x: converted, input: None, direction, temporary },
            workers
        ));
        twin.leave_all(x, converted, workers);
        true
    }

    fn convolve(
        &self,
        engine: &Engine,
        a: &[u64],
        b: Option<&[u64]>,
        eighths: usize,
        _time: usize,
    ) -> Option<Result<Scratch>> {
        let twin = Some(twin(engine)).filter(|_| !self.in_place)?;
        let product = || {
            let a = twin.entered(a)?;
            let b = b.map(|b| twin.entered(b)).transpose()?;
            let Some(product) = self.inner.convolve(&a, b.as_deref(), eighths).transpose()? else {
                return Ok(None);
            };
            let mut out = Scratch::of_words(self.inner.len * engine.shape.words)?;
            twin.leave_all(&mut out, &product, &mut twin.spaces(self.inner.len)?.workers());
            Ok(Some(out))
        };
        product().transpose()
    }
}

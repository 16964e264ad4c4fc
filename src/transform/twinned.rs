//! A transform in the field's twin, between two conversions.

use super::{Call, Direction, Method, Needs, Points, Transform};
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::kernel::twin::Twin;
use crate::runtime::memory::{LINE_WORDS, Scratch};
use crate::runtime::threads::Workers;

/// The transform has its own engine, which may have fewer lanes than the twin's.
pub struct Twinned(Transform);

fn twin(engine: &Engine) -> &Twin {
    engine.twin.as_ref().expect("a field with a twin")
}

impl Twinned {
    pub fn new(twin: &Twin, points: Points) -> Result<Self> {
        Transform::new(&twin.engine, points.in_twin(twin)?).map(Self)
    }

    fn converted_words(&self) -> usize {
        let Transform { engine, len, method } = &self.0;
        (method.together(engine) * len * engine.shape.words).next_multiple_of(LINE_WORDS)
    }
}

impl Method for Twinned {
    fn bytes(&self) -> usize {
        self.0.bytes()
    }

    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs> {
        let Needs { temporary, work, tasks } = self.0.method.prepare(&self.0.engine, direction)?;
        Ok(Needs {
            temporary: self.converted_words() + temporary,
            work: work.max(twin(engine).work()),
            tasks,
        })
    }

    fn together(&self, _engine: &Engine) -> usize {
        self.0.method.together(&self.0.engine)
    }

    fn apply(
        &self,
        engine: &Engine,
        Call { x, input, direction, temporary }: Call,
        workers: &mut Workers,
    ) -> bool {
        let (twin, in_twin) =
            (twin(engine), |x: &[u64]| x.len() / engine.shape.words * self.0.engine.shape.words);
        let (converted, temporary) = temporary.split_at_mut(self.converted_words());
        let (converted, input) = (&mut converted[..in_twin(x)], input.unwrap_or(x));
        let (given, padding) = converted.split_at_mut(in_twin(input));
        if !twin.enter_all(given, input, |run| engine.is_canonical(run), workers) {
            return false;
        }
        padding.fill(0);
        assert!(self.0.method.apply(
            &self.0.engine,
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
        _time: usize,
    ) -> Option<Result<Scratch>> {
        let twin = twin(engine);
        let product = || {
            let (a, b) = (twin.entered(a)?, b.map(|b| twin.entered(b)).transpose()?);
            let Some(product) = self.0.convolve(&a, b.as_deref()).transpose()? else { return Ok(None) };
            let mut out = Scratch::of_words(self.0.len * engine.shape.words)?;
            twin.leave_all(&mut out, &product, &mut twin.spaces(self.0.len)?.workers());
            Ok(Some(out))
        };
        product().transpose()
    }
}

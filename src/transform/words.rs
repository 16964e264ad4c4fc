//! Transforms modulo a word prime, in place on the kernel's tree.

use super::{Call, Direction, Method, Needs, Points};
use crate::error::Result;
use crate::field::word::residues;
use crate::kernel::engine::Engine;
use crate::kernel::word::reversal;
use crate::kernel::word::tree::{Ends, MIN_LENGTH, Roots, TreeOps};
use crate::runtime::memory::Scratch;
use crate::runtime::threads::{WorkSpaces, Workers, num_threads};
use once_cell::race::OnceBox;

/// A tree's table is as large as its vector, so longer transforms take the four steps.
pub(super) const MAX_LENGTH: usize = 1 << 23;
/// The words of a node that threads no longer share, and of one task on a larger node.
pub(super) const TASK_WORDS: usize = 1 << 13;

pub struct Words {
    points: Points,
    forward: Roots,
    inverse: OnceBox<Roots>,
}

fn ops(engine: &Engine) -> &dyn TreeOps {
    engine.tree.as_deref().expect("a word prime")
}

fn roots(engine: &Engine, points: &Points) -> Result<Roots> {
    Roots::new(ops(engine), points.len, points.root[0], points.coset.as_ref().map(|coset| coset[0]))
}

impl Words {
    pub fn serves(engine: &Engine, points: &Points) -> bool {
        let shortest = |ops: &dyn TreeOps| {
            if points.bit_reversed || points.coset.is_some() { MIN_LENGTH } else { ops.lanes() }
        };
        engine.tree.as_deref().is_some_and(|ops| (shortest(ops)..=MAX_LENGTH).contains(&points.len))
    }

    pub fn new(engine: &Engine, points: Points) -> Result<Self> {
        Ok(Self { forward: roots(engine, &points)?, points, inverse: OnceBox::new() })
    }

    fn is_short(&self) -> bool {
        self.points.len < MIN_LENGTH
    }

    /// The reciprocal of the divisor d, which is the negative of (p - 1)/d.
    fn scale(&self, ops: &dyn TreeOps) -> u64 {
        ops.prime().p - (ops.prime().p - 1) / self.points.divisor as u64
    }

    fn cyclic_product(&self, engine: &Engine, a: &[u64], b: Option<&[u64]>, time: usize) -> Result<Scratch> {
        let tasks = self.prepare(engine, Direction::Inverse)?.tasks;
        let (ops, mut spaces) = (ops(engine), WorkSpaces::new(tasks, time, 0)?);
        let workers = &mut spaces.workers();
        let mut spectrum = |factor: &[u64]| -> Result<Scratch> {
            let mut x = Scratch::of_words(self.points.len)?;
            crate::gmp::copy_padded(&mut x, factor);
            forward(ops, &mut x, &self.forward, false, workers);
            Ok(x)
        };
        let (mut x, y) = (spectrum(a)?, b.map(spectrum).transpose()?);
        workers.for_each(x.chunks_mut(TASK_WORDS).enumerate(), |_, (task, x)| {
            ops.multiply_spectra(x, y.as_ref().map(|y| &y[task * TASK_WORDS..]));
        });
        let scale = ops.prime().mul(self.scale(ops), ops.prime().convert_in(ops.excess()));
        inverse(ops, &mut x, self.inverse.get().expect("prepared"), false, scale, workers);
        Ok(x)
    }
}

impl Method for Words {
    fn bytes(&self) -> usize {
        2 * self.forward.bytes()
    }

    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs> {
        if direction == Direction::Inverse {
            let inverted = || self.points.map(|x| Ok(vec![residues::inverse(x[0], ops(engine).prime().p)?]));
            self.inverse.get_or_try_init(|| roots(engine, &inverted()?).map(Box::new))?;
        }
        Ok(Needs { temporary: 0, work: 0, tasks: self.points.len.div_ceil(TASK_WORDS) })
    }

    fn together(&self, _engine: &Engine) -> usize {
        if self.is_short() { TASK_WORDS / 4 / self.points.len } else { 1 }
    }

    fn apply(&self, engine: &Engine, mut call: Call, workers: &mut Workers) -> bool {
        if !call.place_input(engine, workers) {
            return false;
        }
        let (ops, x) = (ops(engine), call.x);
        let (roots, scale) = match call.direction {
            Direction::Forward => (&self.forward, None),
            Direction::Inverse => (self.inverse.get().expect("prepared"), Some(self.scale(ops))),
        };
        if self.is_short() {
            ops.forward_short(x, self.points.len, roots, scale);
            return true;
        }
        if scale.is_none() {
            forward(ops, x, roots, true, workers);
        }
        if !self.points.bit_reversed {
            reversal::permute(engine.backend, x, workers);
        }
        if let Some(scale) = scale {
            inverse(ops, x, roots, true, scale, workers);
        }
        true
    }

    fn convolve(
        &self,
        engine: &Engine,
        a: &[u64],
        b: Option<&[u64]>,
        time: usize,
    ) -> Option<Result<Scratch>> {
        (!self.is_short()).then(|| self.cyclic_product(engine, a, b, time))
    }
}

/// The length of the nodes that are whole tasks: at least four for each thread.
fn task_length(ops: &dyn TreeOps, len: usize) -> usize {
    let (mut node, threads) = (len, num_threads());
    while threads > 1 && node > TASK_WORDS && len / node < 4 * threads {
        node /= ops.radix(node);
    }
    node
}

/// Calls `apply(stretch of each part, node)` all over the nodes of `len` words.
fn share_level(
    ops: &dyn TreeOps,
    x: &mut [u64],
    (top, len): (usize, usize),
    workers: &mut Workers,
    apply: impl Fn(&mut [&mut [u64]], usize) + Sync,
) {
    let (radix, first) = (ops.radix(len), top * x.len() / len);
    let tasks = (first..).zip(x.chunks_exact_mut(len)).flat_map(|(node, x)| {
        let mut parts = x.chunks_exact_mut(len / radix);
        let mut parts = [(); 4].map(|()| parts.next().unwrap_or_default().chunks_mut(TASK_WORDS / 4));
        (0..len / radix / (TASK_WORDS / 4))
            .map(move |_| (node, parts.each_mut().map(|part| part.next().unwrap_or_default())))
    });
    workers.for_each(tasks, |_, (node, mut parts)| apply(&mut parts[..radix], node));
}

/// From canonical coefficients to a spectrum that is canonical or not.
pub(super) fn forward(
    ops: &dyn TreeOps,
    x: &mut [u64],
    roots: &Roots,
    canonical: bool,
    workers: &mut Workers,
) {
    let (whole, task, mut len) = (x.len(), task_length(ops, x.len()), x.len());
    let ends = Ends { coefficients: task == whole, spectrum: canonical };
    if task == whole {
        return ops.forward(x, roots, roots.top, ends);
    }
    while len > task {
        share_level(ops, x, (roots.top, len), workers, |parts, node| {
            ops.split(parts, roots, node, len == whole)
        });
        len /= ops.radix(len);
    }
    workers.for_each((roots.top * whole / task..).zip(x.chunks_exact_mut(task)), |_, (node, x)| {
        ops.forward(x, roots, node, ends);
    });
}

/// Undoes `forward`, but for the factor n * `scale`.
pub(super) fn inverse(
    ops: &dyn TreeOps,
    x: &mut [u64],
    roots: &Roots,
    canonical: bool,
    scale: u64,
    workers: &mut Workers,
) {
    let (whole, mut len) = (x.len(), task_length(ops, x.len()));
    if len == whole {
        return ops.inverse(x, roots, roots.top, canonical, Some(scale));
    }
    workers.for_each((roots.top * whole / len..).zip(x.chunks_exact_mut(len)), |_, (node, x)| {
        ops.inverse(x, roots, node, canonical, None);
    });
    while len < whole {
        len = whole.min(4 * len);
        let scale = (len == whole).then_some(scale);
        share_level(ops, x, (roots.top, len), workers, |parts, node| ops.join(parts, roots, node, scale));
    }
}

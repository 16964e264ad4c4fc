//! Transforms modulo a prime of half a word, with two elements in each lane.
//!
//! One level splits the vector into its values at the even and at the odd powers of the root. Those are two transforms
//! of half the length, on two cosets, which then run side by side.

use super::words::{MAX_LENGTH, TASK_WORDS, forward, inverse};
use super::{Call, Direction, Method, Needs, Points};
use crate::error::Result;
use crate::field::word::residues;
use crate::kernel::engine::Engine;
use crate::kernel::word::pairs::{BOTH, PairOps};
use crate::kernel::word::reversal;
use crate::kernel::word::tree::{MIN_LENGTH, Roots};
use crate::runtime::threads::Workers;
use once_cell::race::OnceBox;

struct Tables {
    /// The factor of the first level.
    top: u64,
    roots: Roots,
}

pub struct WordPairs {
    points: Points,
    forward: Tables,
    inverse: OnceBox<Tables>,
}

fn ops(engine: &Engine) -> &dyn PairOps {
    engine.pairs.as_deref().expect("a prime of half a word")
}

impl Tables {
    fn new(engine: &Engine, points: &Points) -> Result<Self> {
        let (tree, root, half) = (ops(engine).tree(), points.root[0], points.len / 2);
        let coset = points.coset.as_ref().map_or(1, |coset| coset[0]);
        let cosets = tree.product(coset, root) << 32 | coset;
        let top = (0..half.ilog2()).fold(coset, |power, _| tree.product(power, power));
        Ok(Self { top, roots: Roots::new(tree, half, tree.product(root, root) * BOTH, Some(cosets))? })
    }
}

impl WordPairs {
    pub fn serves(engine: &Engine, points: &Points) -> bool {
        engine.pairs.is_some() && (4 * MIN_LENGTH..=MAX_LENGTH).contains(&points.len)
    }

    pub fn new(engine: &Engine, points: Points) -> Result<Self> {
        Ok(Self { forward: Tables::new(engine, &points)?, points, inverse: OnceBox::new() })
    }
}

impl Method for WordPairs {
    fn bytes(&self) -> usize {
        2 * self.forward.roots.bytes()
    }

    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs> {
        if direction == Direction::Inverse {
            let inverted =
                || self.points.map(|x| Ok(vec![residues::inverse(x[0], engine.arithmetic.modulus()[0])?]));
            self.inverse.get_or_try_init(|| Tables::new(engine, &inverted()?).map(Box::new))?;
        }
        Ok(Needs { temporary: 0, work: 0, tasks: self.points.len.div_ceil(2 * TASK_WORDS) })
    }

    fn apply(&self, engine: &Engine, mut call: Call, workers: &mut Workers) -> bool {
        if !call.place_input(engine, workers) {
            return false;
        }
        let (ops, x, natural) = (ops(engine), call.x, !self.points.bit_reversed);
        let is_forward = call.direction == Direction::Forward;
        if !is_forward {
            ops.pack(x, natural);
        }
        let (low, high) = x.split_at_mut(x.len() / 2);
        if is_forward {
            let runs = low.chunks_mut(TASK_WORDS).zip(high.chunks(TASK_WORDS));
            workers.for_each(runs, |_, (low, high)| ops.split(low, high, self.forward.top));
            forward(ops.tree(), low, &self.forward.roots, true, workers);
        }
        if natural {
            reversal::permute(engine.backend, low, workers);
        }
        if is_forward {
            ops.unpack(x, natural);
        } else {
            let (Tables { top, roots }, p) = (self.inverse.get().expect("prepared"), ops.tree().prime().p);
            inverse(ops.tree(), low, roots, true, (p - (p - 1) / self.points.divisor as u64) * BOTH, workers);
            let runs = low.chunks_mut(TASK_WORDS).zip(high.chunks_mut(TASK_WORDS));
            workers.for_each(runs, |_, (low, high)| ops.join(low, high, *top));
        }
        true
    }
}

//! Transforms modulo a word prime, in place on the kernel's tree.

use super::tree::Node;
use super::{Call, Direction, Needs, Points, TransformMethod};
use crate::error::Result;
use crate::field::word::residues;
use crate::kernel::engine::Engine;
use crate::kernel::word::reversal;
use crate::kernel::word::tree::{Ends, Finish, MIN_LENGTH, NodeRoots, TreeOps};
use crate::runtime::memory;
use crate::runtime::threads::Workers;
use crate::tuning::TREE_TASK_WORDS;
use once_cell::race::OnceBox;

/// A tree's table is as large as its vector, so longer transforms take three steps.
pub(super) const MAX_LENGTH: usize = 1 << 23;

pub struct Words {
    points: Points,
    forward: NodeRoots,
    inverse: OnceBox<NodeRoots>,
}

fn ops(engine: &Engine) -> &dyn TreeOps {
    engine.tree.as_deref().expect("a word prime")
}

fn roots(engine: &Engine, points: &Points) -> Result<NodeRoots> {
    NodeRoots::new(ops(engine), points.len, points.root[0], points.coset.as_ref().map(|coset| coset[0]))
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
}

impl TransformMethod for Words {
    fn bytes(&self) -> usize {
        2 * self.forward.bytes()
    }

    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs> {
        if direction == Direction::Inverse {
            let inverted = || self.points.map(|x| Ok(vec![residues::inverse(x[0], ops(engine).prime().p)?]));
            self.inverse.get_or_try_init(|| {
                memory::check_room(0).and_then(|()| roots(engine, &inverted()?)).map(Box::new)
            })?;
        }
        Ok(Needs { temporary: 0, work: 0, tasks: self.points.len.div_ceil(TREE_TASK_WORDS) })
    }

    fn together(&self, _engine: &Engine) -> usize {
        if self.is_short() { TREE_TASK_WORDS / 4 / self.points.len } else { 1 }
    }

    fn apply(&self, engine: &Engine, mut call: Call, workers: &mut Workers) -> bool {
        if !call.place_input(engine, workers) {
            return false;
        }
        let ops = ops(engine);
        let x = call.x;
        let (roots, scale) = match call.direction {
            Direction::Forward => (&self.forward, None),
            Direction::Inverse => (self.inverse.get().expect("prepared"), Some(self.scale(ops))),
        };
        if self.is_short() {
            ops.forward_short(x, self.points.len, roots, scale);
            return true;
        }
        if scale.is_none() {
            Node::top(ops, roots).forward(x, Ends { coefficients: true, spectrum: true }, workers);
        }
        if !self.points.bit_reversed {
            reversal::permute(engine.backend, x, workers);
        }
        if scale.is_some() {
            Node::top(ops, roots).inverse(x, true, Finish { scale, canonical: true }, workers);
        }
        true
    }
}

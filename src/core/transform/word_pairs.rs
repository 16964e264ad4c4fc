//! Transforms modulo a prime of half a word, with two elements in each lane.
//!
//! One level splits the vector into its values at the even and at the odd powers of the root. Those are two transforms
//! of half the length, on two cosets, which then run side by side.

use super::tree::Node;
use super::words::MAX_LENGTH;
use super::{Call, Direction, Needs, Points, TransformMethod};
use crate::error::Result;
use crate::field::word::residues;
use crate::kernel::engine::Engine;
use crate::kernel::word::pairs::{BOTH, PairOps};
use crate::kernel::word::reversal;
use crate::kernel::word::tree::{Ends, Finish, MIN_LENGTH, NodeRoots};
use crate::runtime::memory;
use crate::runtime::threads::Workers;
use crate::tuning::TREE_TASK_WORDS;
use once_cell::race::OnceBox;

/// For one direction.
struct PairTables {
    /// The factor of the first level.
    top: u64,
    roots: NodeRoots,
}

pub struct WordPairs {
    points: Points,
    forward: PairTables,
    inverse: OnceBox<PairTables>,
}

fn ops(engine: &Engine) -> &dyn PairOps {
    engine.pairs.as_deref().expect("a prime of half a word")
}

fn tables(engine: &Engine, points: &Points) -> Result<PairTables> {
    PairTables::new(
        ops(engine),
        points.len,
        points.root[0],
        points.coset.as_ref().map_or(1, |coset| coset[0]),
    )
}

impl PairTables {
    const MIN_LENGTH: usize = 4 * MIN_LENGTH;

    fn new(ops: &dyn PairOps, len: usize, root: u64, coset: u64) -> Result<Self> {
        let tree = ops.tree();
        let half = len / 2;
        let cosets = tree.product(coset, root) << 32 | coset;
        let top = (0..half.ilog2()).fold(coset, |power, _| tree.product(power, power));
        Ok(Self { top, roots: NodeRoots::new(tree, half, tree.product(root, root) * BOTH, Some(cosets))? })
    }

    fn bytes(&self) -> usize {
        self.roots.bytes()
    }

    /// From canonical words to canonical pairs in the first half of x.
    fn forward(&self, ops: &dyn PairOps, x: &mut [u64], workers: &mut Workers) {
        let (low, high) = x.split_at_mut(x.len() / 2);
        let runs = low.chunks_mut(TREE_TASK_WORDS).zip(high.chunks(TREE_TASK_WORDS));
        workers.for_each(runs, |_, (low, high)| ops.split(low, high, self.top));
        Node::top(ops.tree(), &self.roots).forward(low, Ends { coefficients: true, spectrum: true }, workers);
    }

    /// Undoes `forward` but for a factor of the length, and multiplies by `scale`.
    fn inverse(&self, ops: &dyn PairOps, x: &mut [u64], scale: u64, workers: &mut Workers) {
        let (low, high) = x.split_at_mut(x.len() / 2);
        let finish = Finish { scale: Some(scale * BOTH), canonical: true };
        Node::top(ops.tree(), &self.roots).inverse(low, true, finish, workers);
        let runs = low.chunks_mut(TREE_TASK_WORDS).zip(high.chunks_mut(TREE_TASK_WORDS));
        workers.for_each(runs, |_, (low, high)| ops.join(low, high, self.top));
    }
}

impl WordPairs {
    pub fn serves(engine: &Engine, points: &Points) -> bool {
        engine.pairs.is_some() && (PairTables::MIN_LENGTH..=MAX_LENGTH).contains(&points.len)
    }

    pub fn new(engine: &Engine, points: Points) -> Result<Self> {
        Ok(Self { forward: tables(engine, &points)?, points, inverse: OnceBox::new() })
    }
}

impl TransformMethod for WordPairs {
    fn bytes(&self) -> usize {
        2 * self.forward.bytes()
    }

    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs> {
        if direction == Direction::Inverse {
            let inverted =
                || self.points.map(|x| Ok(vec![residues::inverse(x[0], engine.arithmetic.modulus()[0])?]));
            self.inverse.get_or_try_init(|| {
                memory::check_room(0).and_then(|()| tables(engine, &inverted()?)).map(Box::new)
            })?;
        }
        Ok(Needs { temporary: 0, work: 0, tasks: self.points.len.div_ceil(2 * TREE_TASK_WORDS) })
    }

    fn apply(&self, engine: &Engine, mut call: Call, workers: &mut Workers) -> bool {
        if !call.place_input(engine, workers) {
            return false;
        }
        let ops = ops(engine);
        let x = call.x;
        let natural = !self.points.bit_reversed;
        match call.direction {
            Direction::Forward => self.forward.forward(ops, x, workers),
            Direction::Inverse => ops.pack(x, natural),
        }
        if natural {
            reversal::permute(engine.backend, &mut x[..self.points.len / 2], workers);
        }
        if call.direction == Direction::Forward {
            ops.unpack(x, natural);
        } else {
            let tables = self.inverse.get().expect("prepared");
            let p = ops.tree().prime().p;
            tables.inverse(ops, x, p - (p - 1) / self.points.divisor as u64, workers);
        }
        true
    }
}

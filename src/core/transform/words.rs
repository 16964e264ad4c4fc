//! The NTT modulo a word prime, in place on the kernel's tree.
//!
//! Modulo a prime of half a word, a lane holds a pair of residues. One level of butterflies then splits the vector into its
//! values at the even and at the odd powers of the root. Those are two transforms of half the length, on two cosets, and
//! they run side by side in the first half of the vector.

use super::tree::Node;
use super::{ByDirection, Call, Direction, Needs, Points, TransformMethod};
use crate::error::Result;
use crate::field::word::residues;
use crate::kernel::engine::Engine;
use crate::kernel::word::pairs::{BOTH, PairOps};
use crate::kernel::word::reversal;
use crate::kernel::word::tree::{Ends, Finish, MIN_LENGTH, MIN_VECTORS, NodeRoots, TreeOps};
use crate::runtime::threads::Workers;
use crate::tuning::TREE_TASK_WORDS;

/// A tree's table is as large as its vector, so longer transforms take three steps.
pub const MAX_LENGTH: usize = 1 << 23;

pub struct Words {
    points: Points,
    is_paired: bool,
    /// 1/divisor, in each residue of a lane.
    scale: u64,
    tables: ByDirection<TreeTables>,
}

struct TreeTables {
    roots: NodeRoots,
    /// coset^(n/2), the twiddle factor of the level that makes pairs. Without pairs it is unused.
    pairing_factor: u64,
}

/// The loops of the tree, and of the level above it if `is_paired`.
fn loops(engine: &Engine, is_paired: bool) -> (&dyn TreeOps, Option<&dyn PairOps>) {
    let pairs = is_paired.then(|| engine.pairs.as_deref().expect("a prime of half a word"));
    (pairs.map_or_else(|| engine.tree.as_deref().expect("a word prime"), PairOps::tree), pairs)
}

impl TreeTables {
    fn new(engine: &Engine, points: &Points, is_paired: bool) -> Result<Self> {
        let (tree, _) = loops(engine, is_paired);
        let root = points.root[0];
        let coset = points.coset.as_ref().map(|coset| coset[0]);
        if !is_paired {
            return Ok(Self { roots: NodeRoots::new(tree, points.len, root, coset)?, pairing_factor: 0 });
        }
        let half = points.len / 2;
        let coset = coset.unwrap_or(1);
        let cosets = tree.product(coset, root) << 32 | coset;
        Ok(Self {
            roots: NodeRoots::new(tree, half, tree.product(root, root) * BOTH, Some(cosets))?,
            pairing_factor: (0..half.ilog2()).fold(coset, |power, _| tree.product(power, power)),
        })
    }
}

impl Words {
    pub fn new(engine: &Engine, points: Points, is_paired: bool) -> Result<Self> {
        let tables = ByDirection::new(TreeTables::new(engine, &points, is_paired)?);
        // For a divisor d of p - 1, 1/d is -(p - 1)/d.
        let p = engine.arithmetic.modulus()[0];
        let scale = (p - (p - 1) / points.divisor as u64) * if is_paired { BOTH } else { 1 };
        Ok(Self { points, is_paired, scale, tables })
    }

    /// Whether several vectors are best transformed at once, one to a lane.
    fn suits_lanes(&self) -> bool {
        self.points.len < MIN_LENGTH && self.points.is_plain() && !self.is_paired
    }

    /// The words that the tree works on.
    fn tree_words(&self) -> usize {
        self.points.len >> u32::from(self.is_paired)
    }
}

impl TransformMethod for Words {
    fn bytes(&self) -> usize {
        2 * self.tables.forward.roots.bytes()
    }

    fn prepare(&self, engine: &Engine, direction: Direction) -> Result<Needs> {
        self.tables.prepare(direction, || {
            let p = engine.arithmetic.modulus()[0];
            let inverted = self.points.map(|x| Ok(vec![residues::inverse(x[0], p)?]))?;
            TreeTables::new(engine, &inverted, self.is_paired)
        })?;
        Ok(Needs { temporary: 0, work: 0, tasks: self.tree_words().div_ceil(TREE_TASK_WORDS) })
    }

    fn together(&self, _engine: &Engine) -> usize {
        if self.suits_lanes() { TREE_TASK_WORDS / 4 / self.points.len } else { 1 }
    }

    fn apply(&self, engine: &Engine, mut call: Call, workers: &mut Workers) -> Result<()> {
        call.place_input(engine, workers)?;
        let Call { x, direction, .. } = call;
        let (tree, pairs) = loops(engine, self.is_paired);
        let &TreeTables { ref roots, pairing_factor } = self.tables.get(direction);
        let scale = (direction == Direction::Inverse).then_some(self.scale);
        if self.suits_lanes() && (x.len() > self.points.len || x.len() < MIN_VECTORS * engine.shape.lanes) {
            tree.forward_short(x, self.points.len, roots, scale);
            return Ok(());
        }
        let is_natural = !self.points.bit_reversed;
        let top = Node::top(tree, roots);
        let words = self.tree_words();
        if direction == Direction::Forward {
            if let Some(pairs) = pairs {
                on_halves(x, workers, |low, high| pairs.split(low, high, pairing_factor));
            }
            top.forward(&mut x[..words], Ends { coefficients: true, spectrum: true }, workers);
            if is_natural {
                reversal::permute(engine.backend, &mut x[..words], workers);
            }
            if let Some(pairs) = pairs {
                pairs.unpack(x, is_natural);
            }
        } else {
            if let Some(pairs) = pairs {
                pairs.pack(x, is_natural);
            }
            if is_natural {
                reversal::permute(engine.backend, &mut x[..words], workers);
            }
            top.inverse(&mut x[..words], true, Finish { scale, canonical: true }, workers);
            if let Some(pairs) = pairs {
                on_halves(x, workers, |low, high| pairs.join(low, high, pairing_factor));
            }
        }
        Ok(())
    }
}

/// Calls `butterflies` on corresponding runs of the two halves of x.
fn on_halves(x: &mut [u64], workers: &mut Workers, butterflies: impl Fn(&mut [u64], &mut [u64]) + Sync) {
    let (low, high) = x.split_at_mut(x.len() / 2);
    if low.len() <= TREE_TASK_WORDS {
        return butterflies(low, high);
    }
    let runs = low.chunks_mut(TREE_TASK_WORDS).zip(high.chunks_mut(TREE_TASK_WORDS));
    workers.for_each(runs, |_, (low, high)| butterflies(low, high));
}

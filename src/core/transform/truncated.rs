//! Van der Hoeven's truncated Fourier transform (TFT) modulo a word prime, for products. It evaluates at only the first
//! points of a tree, so its time grows smoothly with the length. A spectrum is in the kernel's own form and order.

use super::tree::Node;
use crate::error::Result;
use crate::field::word::montgomery::Montgomery;
use crate::field::word::residues;
use crate::kernel::word::Kernels;
use crate::kernel::word::pairs::{BOTH, PairOps};
use crate::kernel::word::tree::{Ends, Finish, Fold, MIN_LENGTH, NodeRoots, TreeOps};
use crate::runtime::memory::Aligned;
use crate::runtime::threads::Workers;
use crate::simd::{Backend, MAX_LANES};
use crate::tuning::TREE_TASK_WORDS;

/// A tree of `len` leaves, of which the first `points` are used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    pub len: usize,
    pub points: usize,
}

impl Extent {
    /// The truncated extent for results of up to `count` coefficients.
    pub fn holding(count: usize) -> Self {
        let len = Self::cyclic(count).len;
        Self { len, points: count.max(1).next_multiple_of(MIN_LENGTH.max(len / 32)) }
    }

    /// This tree with as few of its points as hold `count` coefficients, but more than len/2.
    pub fn shortened(self, count: usize) -> Self {
        let least = count.max(self.len / 2 + 1).next_multiple_of(MIN_LENGTH.max(self.len / 32));
        Self { points: self.points.min(least), ..self }
    }

    /// The whole tree for results modulo X^len - 1, with the least `len` that is at least `count`.
    pub fn cyclic(count: usize) -> Self {
        let len = count.next_power_of_two().max(MIN_LENGTH);
        Self { len, points: len }
    }
}

/// The tables of the TFT for one prime and one length.
///
/// With two residues to a lane, the even and the odd coefficients run side by side on a tree of half the length, in
/// y = X^2. A leaf is then a line modulo X^2 - y.
pub struct Truncated {
    kernels: Kernels,
    /// The forward roots and the inverse roots.
    roots: [NodeRoots; 2],
    /// The y of every leaf, if there are pairs.
    leaves: Option<Aligned>,
}

impl Truncated {
    /// `root` has order `len`.
    pub fn new(prime: Montgomery, backend: Backend, len: usize, root: u64) -> Result<Self> {
        let kernels = Kernels::new(prime, backend);
        let both = [root, residues::inverse(root, prime.p)?];
        let Some(ops) = kernels.pairs.as_deref().filter(|_| len >= 2 * MIN_LENGTH).map(PairOps::tree) else {
            let [down, up] = both.map(|root| NodeRoots::new(&*kernels.tree, len, root, None));
            return Ok(Self { roots: [down?, up?], kernels, leaves: None });
        };
        let [down, up] = both.map(|root| NodeRoots::new(ops, len / 2, ops.product(root, root) * BOTH, None));
        let roots = [down?, up?];
        let mut leaves = Aligned::zeroed(len / 2)?;
        leaves.words_mut()[1] = (1 << 32) % prime.p;
        split(Node::top(ops, &roots[0]), leaves.words_mut(), len / 2, true, &mut Workers::alone(&mut []));
        Ok(Self { roots, kernels, leaves: Some(leaves) })
    }

    pub fn bytes(&self) -> usize {
        2 * self.roots[0].bytes() + self.leaves.as_ref().map_or(0, |leaves| size_of_val(leaves.words()))
    }

    fn pairs(&self) -> Option<&dyn PairOps> {
        self.leaves.as_ref().and(self.kernels.pairs.as_deref())
    }

    /// The loops on a spectrum, and its extent in words.
    fn spectrum(&self, extent @ Extent { len, points }: Extent) -> (&dyn TreeOps, Extent) {
        let halved = Extent { len: len / 2, points: (points / 2).next_multiple_of(MIN_LENGTH) };
        self.pairs().map_or((&*self.kernels.tree, extent), |pairs| (pairs.tree(), halved))
    }

    /// Transforms the `filled` canonical words at the start of x, which has room for the whole tree.
    pub fn forward(&self, x: &mut [u64], mut filled: usize, extent: Extent, workers: &mut Workers) {
        if let Some(pairs) = self.pairs() {
            let whole = filled.next_multiple_of(2 * MAX_LANES);
            x[filled..whole].fill(0);
            pairs.pack(&mut x[..whole], true);
            filled = whole / 2;
        }
        let (ops, Extent { len, points }) = self.spectrum(extent);
        split_padded(Node::top(ops, &self.roots[0]), &mut x[..len], filled, points, workers);
    }

    /// The pointwise product of [`TreeOps::multiply_spectra`]. The factors may have more points than `extent`.
    pub fn multiply(
        &self,
        out: &mut [u64],
        factors: [Option<&[u64]>; 2],
        add: bool,
        extent: Extent,
        workers: &mut Workers,
    ) {
        let (ops, Extent { points, .. }) = self.spectrum(extent);
        workers.for_each(
            (0..).step_by(TREE_TASK_WORDS).zip(out[..points].chunks_mut(TREE_TASK_WORDS)),
            |_, (at, out)| {
                let factors = factors.map(|factor| factor.map(|x| &x[at..]));
                match self.pairs().zip(self.leaves.as_ref()) {
                    Some((pairs, leaves)) => pairs.multiply_lines(out, factors, &leaves.words()[at..], add),
                    None => ops.multiply_spectra(out, factors, add),
                }
            },
        );
    }

    /// The inverse TFT. Turns a sum of products of spectra into its first `extent.points` coefficients, times `scale`
    /// and canonical.
    pub fn inverse(&self, x: &mut [u64], scale: u64, extent: Extent, workers: &mut Workers) {
        let (ops, Extent { len, points }) = self.spectrum(extent);
        let words = &*self.kernels.tree;
        let excess = if self.leaves.is_some() { (1 << 32) % words.prime().p } else { words.excess() };
        let nodes = self.roots.each_ref().map(|roots| Node::top(ops, roots));
        self.join(nodes, &mut x[..len], points, words.product(scale, excess), true, workers);
        if let Some(pairs) = self.pairs() {
            pairs.unpack(&mut x[..2 * points], true);
        }
    }

    /// x / 2^times, for 1 to 64 times.
    fn halved(&self, x: u64, times: u32) -> u64 {
        self.kernels.tree.prime().mul(1 << (64 - times), x)
    }

    /// The inverse TFT of one node. x has `points` values, and after them coefficients times `scale`, which at the
    /// `top` are implied zeros. All of x becomes coefficients times `scale`.
    fn join(
        &self,
        [down, up]: [Node; 2],
        x: &mut [u64],
        points: usize,
        scale: u64,
        top: bool,
        workers: &mut Workers,
    ) {
        if points == x.len() {
            let scale = self.halved(scale, points.ilog2()) * if self.leaves.is_some() { BOTH } else { 1 };
            let finish = Finish { scale: Some(scale), canonical: top };
            return up.inverse(x, false, finish, workers);
        }
        let (low, high) = x.split_at_mut(x.len() / 2);
        let children = |side| [down.child(side), up.child(side)];
        let Some(rest) = points.checked_sub(low.len() + 1).map(|rest| rest + 1) else {
            assert!(!top);
            fold(down, [&mut low[points..], &mut high[points..]], Fold::Add, false, workers);
            self.join(children(0), low, points, scale, false, workers);
            return fold(down, [low, high], Fold::Subtract, false, workers);
        };
        let scale = self.halved(scale, 1);
        self.join(children(0), low, low.len(), scale, false, workers);
        if top {
            high[rest..].copy_from_slice(&low[rest..]);
        } else {
            fold(down, [&mut low[rest..], &mut high[rest..]], Fold::Mirror, false, workers);
        }
        self.join(children(1), high, rest, scale, false, workers);
        let finish = Finish { scale: None, canonical: top };
        in_stretches([low, high], workers, |parts| up.ops.join(parts, up.roots, up.index, finish));
    }
}

fn in_stretches(
    [low, high]: [&mut [u64]; 2],
    workers: &mut Workers,
    apply: impl Fn(&mut [&mut [u64]; 2]) + Sync,
) {
    workers
        .for_each(low.chunks_mut(TREE_TASK_WORDS).zip(high.chunks_mut(TREE_TASK_WORDS)), |_, (low, high)| {
            apply(&mut [low, high])
        });
}

fn fold(node: Node, parts: [&mut [u64]; 2], fold: Fold, canonical: bool, workers: &mut Workers) {
    in_stretches(parts, workers, |[low, high]| {
        node.ops.fold([low, high], node.roots, node.index, fold, canonical)
    });
}

/// The forward TFT of a node with `filled` coefficients. If they fit half the node, both children are copies of them,
/// and need no butterflies.
fn split_padded(node: Node, x: &mut [u64], filled: usize, points: usize, workers: &mut Workers) {
    if filled > x.len() / 2 || x.len() == MIN_LENGTH {
        x[filled..].fill(0);
        return split(node, x, points, true, workers);
    }
    let (low, high) = x.split_at_mut(x.len() / 2);
    if points > low.len() {
        high[..filled].copy_from_slice(&low[..filled]);
        split_padded(node.child(1), high, filled, points - low.len(), workers);
    }
    split_padded(node.child(0), low, filled, points.min(low.len()), workers);
}

/// The forward TFT of a node: its first `points` values. `canonical` describes the coefficients.
fn split(node: Node, x: &mut [u64], points: usize, canonical: bool, workers: &mut Workers) {
    if points == x.len() {
        return node.forward(x, Ends { coefficients: canonical, spectrum: false }, workers);
    }
    let (low, high) = x.split_at_mut(x.len() / 2);
    if points > low.len() {
        in_stretches([low, high], workers, |parts| node.ops.split(parts, node.roots, node.index, canonical));
        split(node.child(1), high, points - low.len(), false, workers);
    } else {
        fold(node, [low, high], Fold::Add, canonical, workers);
    }
    split(node.child(0), low, points.min(low.len()), false, workers);
}

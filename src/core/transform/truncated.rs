//! Van der Hoeven's truncated Fourier transform (TFT) modulo a word prime, for products. It evaluates at only the first
//! points of a tree, so its time grows smoothly with the length. A spectrum is in the kernel's own form and order.

use super::tree::{Grid, Node, Unit};
use crate::error::Result;
use crate::field::word::montgomery::Montgomery;
use crate::field::word::residues;
use crate::kernel::word::Kernels;
use crate::kernel::word::pairs::{BOTH, PairOps};
use crate::kernel::word::tree::{Ends, Finish, Fold, MIN_LENGTH, NodeRoots};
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

    /// Whether one transform is long enough to keep so many threads busy.
    pub fn repays(self, threads: usize) -> bool {
        self.len >= TREE_TASK_WORDS * threads.min(8)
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
        split(Node::top(ops, &roots[0]), leaves.words_mut(), len / 2, true);
        Ok(Self { roots, kernels, leaves: Some(leaves) })
    }

    pub fn bytes(&self) -> usize {
        2 * self.roots[0].bytes() + self.leaves.as_ref().map_or(0, |leaves| size_of_val(leaves.words()))
    }

    fn pairs(&self) -> Option<&dyn PairOps> {
        self.leaves.as_ref().and(self.kernels.pairs.as_deref())
    }

    /// The transforms of one extent, shared among `workers` if they are long.
    pub fn over<'a, 'b>(
        &'a self,
        extent @ Extent { len, points }: Extent,
        workers: &'a mut Workers<'b>,
    ) -> Tft<'a, 'b> {
        let halved = Extent { len: len / 2, points: (points / 2).next_multiple_of(MIN_LENGTH) };
        let (ops, extent) =
            self.pairs().map_or((&*self.kernels.tree, extent), |pairs| (pairs.tree(), halved));
        let nodes = self.roots.each_ref().map(|roots| Node::top(ops, roots));
        let grid = Grid::new(ops, extent.len, extent.points, workers);
        Tft { tree: Tree { tables: self, nodes, extent, grid }, workers }
    }

    /// x / 2^times, for 1 to 64 times.
    fn halved(&self, x: u64, times: u32) -> u64 {
        self.kernels.tree.prime().mul(1 << (64 - times), x)
    }

    /// The inverse TFT of one node, in units of `weight` words. x has `points` values, and after them coefficients
    /// times `scale`, which at the `top` are implied zeros. All of x becomes coefficients times `scale`.
    fn join<U: Unit>(
        &self,
        [down, up]: [Node; 2],
        x: &mut [U],
        (points, weight): (usize, usize),
        scale: u64,
        top: bool,
    ) {
        if points == x.len() {
            let scale =
                self.halved(scale, (points * weight).ilog2()) * if self.leaves.is_some() { BOTH } else { 1 };
            return U::inverse(up, x, false, Finish { scale: Some(scale), canonical: top });
        }
        let (low, high) = x.split_at_mut(x.len() / 2);
        let children = |side| [down, up].map(|node| node.descendant(2, side));
        let Some(rest) = points.checked_sub(low.len() + 1).map(|rest| rest + 1) else {
            assert!(!top);
            fold(down, [&mut low[points..], &mut high[points..]], Fold::Add, false);
            self.join(children(0), low, (points, weight), scale, false);
            return fold(down, [low, high], Fold::Subtract, false);
        };
        let scale = self.halved(scale, 1);
        self.join(children(0), low, (low.len(), weight), scale, false);
        let known = [&mut low[rest..], &mut high[rest..]];
        if top {
            copy(known)
        } else {
            fold(down, known, Fold::Mirror, false)
        }
        self.join(children(1), high, (rest, weight), scale, false);
        let finish = Finish { scale: None, canonical: top };
        U::zip([low, high], |mut parts| up.ops.join(&mut parts, up.roots, up.index, finish));
    }
}

/// Transforms of one extent. Every vector has room for the whole tree. Coefficients are canonical, and a product comes
/// out as its first `extent.points` coefficients, times a `scale`.
pub struct Tft<'a, 'b> {
    tree: Tree<'a>,
    workers: &'a mut Workers<'b>,
}

/// What the tasks of a [`Tft`] share. Without a grid, the spectrum is one row that has no levels of its own.
#[derive(Clone, Copy)]
struct Tree<'a> {
    tables: &'a Truncated,
    /// The top, with the forward and with the inverse roots.
    nodes: [Node<'a>; 2],
    /// In words.
    extent: Extent,
    grid: Option<Grid>,
}

impl Tree<'_> {
    /// The rows of a spectrum, each after its index.
    fn rows(self, x: &mut [u64]) -> impl Iterator<Item = (usize, &mut [u64])> + Send + use<'_> {
        x[..self.extent.points].chunks_mut(self.grid.map_or(usize::MAX, |grid| grid.width)).enumerate()
    }

    fn split_row(self, row: usize, x: &mut [u64]) {
        if let Some(grid) = self.grid {
            let ends = Ends { coefficients: false, spectrum: false };
            Unit::forward(self.nodes[0].descendant(grid.rows, row), x, ends);
        }
    }

    fn join_row(self, row: usize, x: &mut [u64]) {
        if let Some(grid) = self.grid {
            Unit::inverse(self.nodes[1].descendant(grid.rows, row), x, false, Finish::default());
        }
    }

    /// out = a * b, or out += a * b if `add`, on one row. A factor that is None is read from `out`.
    fn multiply_row(self, row: usize, out: &mut [u64], factors: [Option<&[u64]>; 2], add: bool) {
        match self.tables.pairs().zip(self.tables.leaves.as_ref()) {
            Some((pairs, leaves)) => {
                pairs.multiply_lines(out, factors, &leaves.words()[row * out.len()..], add)
            }
            None => self.nodes[0].ops.multiply_spectra(out, factors, add),
        }
    }
}

impl Tft<'_, '_> {
    /// Replaces the `filled` coefficients at the start of x by their spectrum.
    pub fn forward(&mut self, x: &mut [u64], filled: usize) {
        let tree = self.tree;
        self.split_to_rows(x, filled);
        if tree.grid.is_some() {
            self.workers.for_each(tree.rows(x), |_, (row, x)| tree.split_row(row, x));
        }
    }

    /// Multiplies the `filled` coefficients of x by those of `other`, which it overwrites, or else by themselves.
    pub fn multiply(
        &mut self,
        x: &mut [u64],
        filled: usize,
        mut other: Option<(&mut [u64], usize)>,
        scale: u64,
    ) {
        let tree = self.tree;
        if let Some((y, filled)) = &mut other {
            self.split_to_rows(y, *filled);
        }
        self.split_to_rows(x, filled);
        let mut others = other.map(|(y, _)| tree.rows(y));
        let rows = tree.rows(x).map(|(row, x)| (row, x, others.as_mut().and_then(Iterator::next)));
        self.each_row(rows, |(row, x, y)| {
            let y = y.map(|(_, y)| {
                tree.split_row(row, y);
                &*y
            });
            tree.split_row(row, x);
            tree.multiply_row(row, x, [None, y], false);
            tree.join_row(row, x);
        });
        self.join_rows(x, scale);
    }

    /// Writes a sum of products of spectra, which may have more points than this extent. None stands for x itself.
    pub fn sum<'c>(
        &mut self,
        x: &mut [u64],
        products: impl Iterator<Item = [Option<&'c [u64]>; 2]> + Clone + Sync,
        scale: u64,
    ) {
        let tree = self.tree;
        self.each_row(tree.rows(x), |(row, x)| {
            for (index, factors) in products.clone().enumerate() {
                let factors = factors.map(|factor| factor.map(|spectrum| &spectrum[row * x.len()..]));
                tree.multiply_row(row, x, factors, index > 0);
            }
            tree.join_row(row, x);
        });
        self.join_rows(x, scale);
    }

    fn each_row<T>(&mut self, rows: impl Iterator<Item = T> + Send, apply: impl Fn(T) + Sync) {
        match self.tree.grid {
            Some(_) => self.workers.for_each(rows, |_, row| apply(row)),
            None => rows.for_each(apply),
        }
    }

    /// The forward levels above the rows.
    fn split_to_rows(&mut self, x: &mut [u64], mut filled: usize) {
        let Tree { tables, nodes: [top, _], extent: Extent { len, points }, grid } = self.tree;
        if let Some(pairs) = tables.pairs() {
            let whole = filled.next_multiple_of(2 * MAX_LANES);
            x[filled..whole].fill(0);
            pairs.pack(&mut x[..whole], true);
            filled = whole / 2;
        }
        let Some(grid @ Grid { width, .. }) = grid else {
            return split_padded(top, &mut x[..len], filled, points);
        };
        let rows = filled.div_ceil(width);
        x[filled..rows * width].fill(0);
        grid.each_band(&mut x[..len], self.workers, |band| split_padded(top, band, rows, points / width));
    }

    /// The inverse levels above the rows.
    fn join_rows(&mut self, x: &mut [u64], scale: u64) {
        let Tree { tables, nodes, extent: Extent { len, points }, grid } = self.tree;
        let words = &*tables.kernels.tree;
        let excess = if tables.leaves.is_some() { (1 << 32) % words.prime().p } else { words.excess() };
        let scale = words.product(scale, excess);
        match grid {
            Some(grid @ Grid { width, .. }) => grid.each_band(&mut x[..len], self.workers, |band| {
                tables.join(nodes, band, (points / width, width), scale, true)
            }),
            None => tables.join(nodes, &mut x[..len], (points, 1), scale, true),
        }
        if let Some(pairs) = tables.pairs() {
            pairs.unpack(&mut x[..2 * points], true);
        }
    }
}

fn copy<U: Unit>(from_and_to: [&mut [U]; 2]) {
    U::zip(from_and_to, |[from, to]| to.copy_from_slice(from));
}

fn fold<U: Unit>(node: Node, parts: [&mut [U]; 2], fold: Fold, canonical: bool) {
    U::zip(parts, |parts| node.ops.fold(parts, node.roots, node.index, fold, canonical));
}

/// The forward TFT of a node with `filled` coefficients. If they fit half the node, both children are copies of them,
/// and need no butterflies.
fn split_padded<U: Unit>(node: Node, x: &mut [U], filled: usize, points: usize) {
    if filled > x.len() / 2 || x.len() == U::MIN_NODE {
        U::zip([&mut x[filled..]], |[padding]| padding.fill(0));
        return split(node, x, points, true);
    }
    let (low, high) = x.split_at_mut(x.len() / 2);
    if points > low.len() {
        copy([&mut low[..filled], &mut high[..filled]]);
        split_padded(node.descendant(2, 1), high, filled, points - low.len());
    }
    split_padded(node.descendant(2, 0), low, filled, points.min(low.len()));
}

/// The forward TFT of a node: its first `points` values. `canonical` describes the coefficients.
fn split<U: Unit>(node: Node, x: &mut [U], points: usize, canonical: bool) {
    if points == x.len() {
        return U::forward(node, x, Ends { coefficients: canonical, spectrum: false });
    }
    let (low, high) = x.split_at_mut(x.len() / 2);
    if points > low.len() {
        U::zip([low, high], |mut parts| node.ops.split(&mut parts, node.roots, node.index, canonical));
        split(node.descendant(2, 1), high, points - low.len(), false);
    } else {
        fold(node, [low, high], Fold::Add, canonical);
    }
    split(node.descendant(2, 0), low, points.min(low.len()), false);
}

//! The NTT on a word kernel's tree, shared among threads.
//!
//! For that, a tree is a matrix whose rows are the nodes of one level. The butterflies above that level never leave
//! their column, so a band of columns is one task, and then each row is one. The threads meet only between the two.

use crate::kernel::word::tree::{Ends, Finish, MIN_LENGTH, NodeRoots, TreeOps};
use crate::runtime::threads::Workers;
use crate::tuning::{BUNDLE_WORDS, TREE_TASK_WORDS};
use std::array;

const MAX_ROWS: usize = 256;

/// A node of a tree, with the table of one direction.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub ops: &'a dyn TreeOps,
    pub roots: &'a NodeRoots,
    pub index: usize,
}

/// What the levels of a tree move as one: a word, or the run that a band has in one row.
pub trait Unit: Sized {
    /// The units of the smallest node that `forward` and `inverse` take.
    const MIN_NODE: usize;

    /// Calls `apply` on corresponding runs of words that cover the parts.
    fn zip<const N: usize>(parts: [&mut [Self]; N], apply: impl Fn([&mut [u64]; N]));

    /// The forward butterflies of a node: all of them on words, and those above the rows on a band.
    fn forward(node: Node, x: &mut [Self], ends: Ends);

    /// Undoes `forward`, and leaves the results multiplied by the units. `canonical` describes a spectrum of words.
    fn inverse(node: Node, x: &mut [Self], canonical: bool, finish: Finish);
}

impl Unit for u64 {
    const MIN_NODE: usize = MIN_LENGTH;

    fn zip<const N: usize>(parts: [&mut [Self]; N], apply: impl Fn([&mut [u64]; N])) {
        apply(parts);
    }

    fn forward(node: Node, x: &mut [Self], ends: Ends) {
        node.ops.forward(x, node.roots, node.index, ends);
    }

    fn inverse(node: Node, x: &mut [Self], canonical: bool, finish: Finish) {
        node.ops.inverse(x, node.roots, node.index, canonical, finish);
    }
}

impl Unit for &mut [u64] {
    const MIN_NODE: usize = 2;

    fn zip<const N: usize>(mut parts: [&mut [Self]; N], apply: impl Fn([&mut [u64]; N])) {
        (0..parts[0].len()).for_each(|row| apply(parts.each_mut().map(|part| &mut *part[row])));
    }

    fn forward(node: Node, x: &mut [Self], ends: Ends) {
        on_level(x, |parts| node.ops.split(parts, node.roots, node.index, ends.coefficients));
        for (child, x) in children(node, x) {
            Self::forward(child, x, Ends { coefficients: false, ..ends });
        }
    }

    fn inverse(node: Node, x: &mut [Self], _: bool, finish: Finish) {
        for (child, x) in children(node, x) {
            Self::inverse(child, x, false, Finish::default());
        }
        on_level(x, |parts| node.ops.join(parts, node.roots, node.index, finish));
    }
}

/// [`TreeOps::radix`] for a node of so many rows, given that a row's radix is 4.
fn radix(rows: usize) -> usize {
    if rows.ilog2().is_multiple_of(2) { 4 } else { 2 }
}

/// Calls `butterflies` on corresponding rows of the halves or quarters of a band's node.
fn on_level(rows: &mut [&mut [u64]], butterflies: impl Fn(&mut [&mut [u64]])) {
    let radix = radix(rows.len());
    let mut parts = rows.chunks_exact_mut(rows.len() / radix);
    let mut part = |_| parts.next().expect("as many as the radix");
    match radix {
        2 => Unit::zip::<2>(array::from_fn(&mut part), |mut runs| butterflies(&mut runs)),
        _ => Unit::zip::<4>(array::from_fn(&mut part), |mut runs| butterflies(&mut runs)),
    }
}

/// The halves or quarters of a band's node, unless they are single rows.
fn children<'a, 'b, T>(node: Node<'a>, rows: &'b mut [T]) -> impl Iterator<Item = (Node<'a>, &'b mut [T])> {
    let radix = radix(rows.len());
    let parts = rows.chunks_exact_mut(rows.len() / radix).enumerate().filter(|(_, part)| part.len() > 1);
    parts.map(move |(place, part)| (node.descendant(radix, place), part))
}

/// A tree as a matrix.
#[derive(Clone, Copy)]
pub struct Grid {
    pub rows: usize,
    /// The words of a row.
    pub width: usize,
}

impl Grid {
    /// For a tree of `len` words of which `points` are used, unless it is one task. Each whole node among those points
    /// has at least two rows. The points must be a multiple of len/32.
    #[inline]
    pub fn new(ops: &dyn TreeOps, len: usize, points: usize, workers: &Workers) -> Option<Self> {
        (len > TREE_TASK_WORDS && !workers.is_alone()).then_some(())?;
        let least_rows = (4 * workers.count()).next_power_of_two().min(MAX_ROWS / 2);
        let width = (len / least_rows).min((1 << points.trailing_zeros()) / 2);
        let width = if ops.radix(width) == 4 { width } else { width / 2 };
        Some(Self { rows: len / width, width })
    }

    /// Calls `apply` on the rows of each band.
    pub fn each_band(self, x: &mut [u64], workers: &mut Workers, apply: impl Fn(&mut [&mut [u64]]) + Sync) {
        let bands = (4 * workers.count()).max(x.len() / BUNDLE_WORDS).next_power_of_two();
        let run = (self.width / bands).max(MIN_LENGTH);
        let mut rows = x.chunks_exact_mut(self.width);
        let mut rows: [_; MAX_ROWS] = array::from_fn(|_| rows.next().unwrap_or_default().chunks_mut(run));
        let bands = (0..self.width / run).map(|_| rows.each_mut().map(|row| row.next().unwrap_or_default()));
        workers.for_each(bands, |_, mut band| apply(&mut band[..self.rows]));
    }

    fn each_row(
        self,
        top: Node,
        x: &mut [u64],
        workers: &mut Workers,
        apply: impl Fn(Node, &mut [u64]) + Sync,
    ) {
        let rows = x.chunks_exact_mut(self.width).enumerate();
        workers.for_each(rows, |_, (row, x)| apply(top.descendant(self.rows, row), x));
    }
}

impl<'a> Node<'a> {
    pub fn top(ops: &'a dyn TreeOps, roots: &'a NodeRoots) -> Self {
        Self { ops, roots, index: roots.top }
    }

    /// One of the `count` nodes that a lower level has under this one.
    pub fn descendant(self, count: usize, place: usize) -> Self {
        Self { index: count * self.index + place, ..self }
    }

    /// From canonical coefficients to a canonical spectrum.
    #[inline]
    pub fn forward(self, x: &mut [u64], workers: &mut Workers) {
        let ends = Ends { coefficients: true, spectrum: true };
        let Some(grid) = Grid::new(self.ops, x.len(), x.len(), workers) else {
            return Unit::forward(self, x, ends);
        };
        grid.each_band(x, workers, |band| Unit::forward(self, band, ends));
        grid.each_row(self, x, workers, |row, x| Unit::forward(row, x, Ends { coefficients: false, ..ends }));
    }

    /// Undoes `forward`, and leaves the results multiplied by the length.
    #[inline]
    pub fn inverse(self, x: &mut [u64], finish: Finish, workers: &mut Workers) {
        let Some(grid) = Grid::new(self.ops, x.len(), x.len(), workers) else {
            return Unit::inverse(self, x, true, finish);
        };
        grid.each_row(self, x, workers, |row, x| Unit::inverse(row, x, true, Finish::default()));
        grid.each_band(x, workers, |band| Unit::inverse(self, band, false, finish));
    }
}

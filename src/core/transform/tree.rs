//! The NTT on a word kernel's tree, shared among threads.

use crate::kernel::word::tree::{Ends, Finish, NodeRoots, TreeOps};
use crate::runtime::threads::{Workers, num_threads};
use crate::tuning::TREE_TASK_WORDS;

/// A node of a tree, with the table of one direction.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub ops: &'a dyn TreeOps,
    pub roots: &'a NodeRoots,
    pub index: usize,
}

impl<'a> Node<'a> {
    pub fn top(ops: &'a dyn TreeOps, roots: &'a NodeRoots) -> Self {
        Self { ops, roots, index: roots.top }
    }

    pub fn child(self, side: usize) -> Self {
        Self { index: 2 * self.index + side, ..self }
    }

    /// The length of the descendants that are transformed as one task each. There are four for each thread, if the node
    /// is long enough.
    fn task_length(self, len: usize) -> usize {
        let mut node = len / self.ops.radix(len);
        while node > TREE_TASK_WORDS && len / node < 4 * num_threads() {
            node /= self.ops.radix(node);
        }
        node
    }

    /// For each descendant of `len` words, calls `apply(corresponding runs of its 2 or 4 parts, its index)` on all such
    /// runs.
    fn share_level(
        self,
        x: &mut [u64],
        len: usize,
        workers: &mut Workers,
        apply: impl Fn(&mut [&mut [u64]], usize) + Sync,
    ) {
        let radix = self.ops.radix(len);
        let first = self.index * (x.len() / len);
        let tasks = (first..).zip(x.chunks_exact_mut(len)).flat_map(|(index, x)| {
            let mut parts = x.chunks_exact_mut(len / radix);
            let mut parts =
                [(); 4].map(|()| parts.next().unwrap_or_default().chunks_mut(TREE_TASK_WORDS / 4));
            let mut stretches = move || parts.each_mut().map(|part| part.next().unwrap_or_default());
            (0..len / radix / (TREE_TASK_WORDS / 4)).map(move |_| (index, stretches()))
        });
        workers.for_each(tasks, |_, (index, mut parts)| apply(&mut parts[..radix], index));
    }

    #[inline]
    pub fn forward(self, x: &mut [u64], ends: Ends, workers: &mut Workers) {
        if x.len() <= TREE_TASK_WORDS || workers.is_alone() {
            return self.ops.forward(x, self.roots, self.index, ends);
        }
        self.shared_forward(x, ends, workers);
    }

    fn shared_forward(self, x: &mut [u64], ends: Ends, workers: &mut Workers) {
        let Self { ops, roots, index } = self;
        let whole = x.len();
        let task = self.task_length(x.len());
        let mut len = whole;
        while len > task {
            let canonical = ends.coefficients && len == whole;
            self.share_level(x, len, workers, |parts, index| ops.split(parts, roots, index, canonical));
            len /= ops.radix(len);
        }
        workers.for_each((index * (whole / task)..).zip(x.chunks_exact_mut(task)), |_, (index, x)| {
            ops.forward(x, roots, index, Ends { coefficients: false, ..ends });
        });
    }

    /// Undoes `forward`, and leaves the results multiplied by the length. `canonical` describes the spectrum.
    #[inline]
    pub fn inverse(self, x: &mut [u64], canonical: bool, finish: Finish, workers: &mut Workers) {
        if x.len() <= TREE_TASK_WORDS || workers.is_alone() {
            return self.ops.inverse(x, self.roots, self.index, canonical, finish);
        }
        self.shared_inverse(x, canonical, finish, workers);
    }

    fn shared_inverse(self, x: &mut [u64], canonical: bool, finish: Finish, workers: &mut Workers) {
        let Self { ops, roots, index } = self;
        let whole = x.len();
        let mut len = self.task_length(x.len());
        workers.for_each((index * (whole / len)..).zip(x.chunks_exact_mut(len)), |_, (index, x)| {
            ops.inverse(x, roots, index, canonical, Finish::default());
        });
        while len < whole {
            len = whole.min(4 * len);
            let finish = if len == whole { finish } else { Finish::default() };
            self.share_level(x, len, workers, |parts, index| ops.join(parts, roots, index, finish));
        }
    }
}

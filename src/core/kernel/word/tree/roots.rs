//! The twiddle factor of each node of a tree.

use super::TreeOps;
use crate::error::Result;
use crate::runtime::memory::Aligned;
use crate::simd::MAX_LANES;

/// Entry j is the twiddle factor of node j. Without a coset, the top node is 0 and entry j is root^bit_reverse(j) on
/// every level, so the table also serves every shorter length. With a coset, the top node is 1.
pub struct NodeRoots {
    words: Aligned,
    entries: usize,
    pub top: usize,
}

impl NodeRoots {
    /// For evaluating at coset * root^i, where `root` is canonical and has order `len`, a power of two.
    pub fn new(ops: &dyn TreeOps, len: usize, root: u64, coset: Option<u64>) -> Result<Self> {
        let mul = |a, b| ops.product(a, b);
        let squarings = |x| std::iter::successors(Some(x), move |&x| Some(mul(x, x)));
        let scale = |out: &mut [u64], x: &[u64], w| match out.len() < MAX_LANES {
            true => out.iter_mut().zip(x).for_each(|(out, &x)| *out = mul(x, w)),
            false => ops.scale(out, x, w),
        };
        let half = len / 2;
        let top = usize::from(coset.is_some());
        let entries = (half << top).max(MAX_LANES);
        let mut words = Aligned::zeroed(entries * ops.planes())?;
        let (table, second) = words.words_mut().split_at_mut(entries);

        let powers = &mut table[top * half..];
        let steps: Vec<_> = squarings(root).take(half.ilog2() as usize).collect();
        powers[0] = ops.one();
        for (level, &step) in steps.iter().rev().enumerate() {
            let (known, rest) = powers.split_at_mut(1 << level);
            scale(&mut rest[..known.len()], known, step);
        }
        if let Some(coset) = coset {
            let (upper, lowest) = table.split_at_mut(half);
            for (level, factor) in (0..half.ilog2()).rev().zip(squarings(coset).skip(1)) {
                scale(&mut upper[1 << level..2 << level], lowest, factor);
            }
            for run in lowest.chunks_mut(64) {
                let mut copy = [0; 64];
                copy[..run.len()].copy_from_slice(run);
                scale(run, &copy, coset);
            }
        }
        ops.prepare(table, second);
        Ok(Self { words, entries, top })
    }

    /// The first word of each factor, and the second word of each. If a factor has one word, the two slices are equal.
    #[inline(always)]
    pub(super) fn planes(&self) -> [&[u64]; 2] {
        let words = self.words.words();
        [&words[..self.entries], &words[words.len() - self.entries..]]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.words.words())
    }
}

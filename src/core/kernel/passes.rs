//! The transform of a column: decimation in frequency, in place, with no permutation pass.

use super::powers::Powers;
use super::{Kernel, Lanes, Pack, Shape, StridedGroups};
use crate::error::Result;
use crate::runtime::memory;
use crate::simd::bit_reverse;
use bytemuck::cast_slice;

/// The twiddle factors that follow one base case.
#[derive(Clone, Copy)]
pub struct Factors<'a> {
    pub roots: &'a Powers,
    /// The frequency of each slot; empty in a last pass, which has no factors.
    frequencies: &'a [u32],
    step: usize,
    joined: Option<&'a JoinedRoots<'a>>,
}

/// Entry e is w^(e * 2^spacing) times a factor for each lane, as [`Lanes::Joined`].
struct JoinedRoots<'a> {
    words: &'a [u64],
    entry_words: usize,
    spacing: u32,
}

/// The twiddle factor of one result of a base case, apart from a shift.
pub enum SlotFactor<'a> {
    One,
    /// One table entry for all lanes.
    Shared(&'a [u64]),
    /// A factor for each lane, as [`Lanes::Joined`].
    Joined(&'a [u64]),
}

impl Factors<'_> {
    #[inline(always)]
    pub fn is_last(&self) -> bool {
        self.frequencies.is_empty()
    }

    /// The twiddle factor of a slot, as a factor and a power of the shift root. None in a last pass.
    #[inline(always)]
    pub fn of(&self, slot: usize) -> Option<(SlotFactor<'_>, usize)> {
        let (rest, shift) = self.roots.split(*self.frequencies.get(slot)? as usize * self.step);
        let factor = match self.joined {
            Some(roots) => SlotFactor::Joined(&roots.words[(rest >> roots.spacing) * roots.entry_words..]),
            None if rest == 0 => SlotFactor::One,
            None => SlotFactor::Shared(self.roots.table.entry(rest)),
        };
        Some((factor, shift))
    }
}

/// How a column of one length is transformed, and where its results end up.
pub struct Passes {
    /// For each pass, the frequency that each slot of its base case receives.
    frequencies: Vec<Vec<u32>>,
    /// Result i lies at `positions[i]`.
    pub positions: Vec<u32>,
}

impl Passes {
    /// A short radix comes last, where most of its twiddles are shifts.
    pub fn new(len: usize, max_radix: usize, roots: &Powers) -> Result<Self> {
        // A base case should use the kernel's own root to the odd power `twist`. Using the kernel's root instead only
        // permutes the results.
        let twist = (roots.turn / roots.shift_order.div_ceil(roots.order)) | 1;
        let mut frequencies = Vec::new();
        let mut positions = memory::zeroed::<u32>(len)?;
        let mut done = 1;
        while done < len {
            let radix = max_radix.min(len / done);
            let slot = |frequency| bit_reverse((frequency * twist) & (radix - 1), radix);
            let mut received = memory::zeroed(radix)?;
            for frequency in 0..radix {
                received[slot(frequency)] = frequency as u32;
            }
            let part = len / done / radix;
            for (run, positions) in positions.chunks_exact_mut(done).enumerate() {
                let offset = (slot(run) * part) as u32;
                positions.iter_mut().for_each(|position| *position += offset);
            }
            frequencies.push(received);
            done *= radix;
        }
        Ok(Self { frequencies, positions })
    }

    /// No passes, but only the positions at which another algorithm leaves its results.
    pub fn placed(positions: Vec<u32>) -> Self {
        Self { frequencies: Vec::new(), positions }
    }

    pub fn len(&self) -> usize {
        self.positions.len()
    }

    /// Transforms a column of reduced groups, and leaves them lazy.
    pub fn transform<K: Kernel>(
        &self,
        kernel: &K,
        column: &mut [Pack<K>],
        roots: &Powers,
        work: &mut [Pack<K>],
    ) {
        descend(kernel, &self.frequencies, column, (roots, None), work);
    }

    /// How many distinct twiddle factors precede the last pass, up to shifts. It is 1 if there is a single pass.
    fn last_period(&self) -> usize {
        if let [.., _, last] = &self.frequencies[..] { last.len() } else { 1 }
    }

    /// The packs of work space that `transform_times` needs beyond the kernel's.
    pub fn joined_packs(&self, shape: &Shape) -> usize {
        shape.packs + self.last_period() * shape.joined_packs
    }

    /// The transform of a column times the reduced group `z`. Where there are twiddle factors, z joins
    /// the last of them, and costs no product of its own.
    #[inline(always)]
    pub fn transform_times<K: Kernel>(
        &self,
        kernel: &K,
        column: &mut [Pack<K>],
        z: &[Pack<K>],
        roots: &Powers,
        work: &mut [Pack<K>],
    ) {
        let Shape { packs, lanes, joined_packs, .. } = kernel.shape();
        let period = self.last_period();
        let (factor, work) = work.split_at_mut(packs);
        let (joined, work) = work.split_at_mut(period * joined_packs);
        for (index, joined) in joined.chunks_exact_mut(joined_packs).enumerate() {
            factor.copy_from_slice(z);
            if index > 0 {
                kernel.scale(factor, Some(roots.table.entry(index * roots.period / period)), 0, work);
            }
            kernel.join_factors(joined, factor, work);
        }
        if period == 1 {
            for x in column[..self.len() * packs].chunks_exact_mut(packs) {
                kernel.scale_lanes(x, Lanes::Joined(joined), 0, None, work);
            }
            return self.transform(kernel, column, roots, work);
        }
        let entry_words = joined_packs * lanes;
        let spacing = (roots.period / period).ilog2();
        let joined = JoinedRoots { words: cast_slice(joined), entry_words, spacing };
        descend(kernel, &self.frequencies, column, (roots, Some(&joined)), work);
    }
}

/// Depth first, so that each part is finished while it is in cache.
fn descend<K: Kernel>(
    kernel: &K,
    passes: &[Vec<u32>],
    column: &mut [Pack<K>],
    (roots, joined): (&Powers, Option<&JoinedRoots>),
    work: &mut [Pack<K>],
) {
    let Some((frequencies, later)) = passes.split_first() else { return };
    let count = frequencies.len();
    let part = later.iter().map(Vec::len).product::<usize>();
    let packs = kernel.shape().packs;
    let step = roots.order >> (count * part).trailing_zeros();
    let stride = part * packs;
    let last = Factors { roots, frequencies: &[], step, joined: None };
    if later.is_empty() {
        return kernel.pass(StridedGroups { packs: column, stride, count }, last, work);
    }
    let factors = Factors { frequencies, joined: joined.filter(|_| later.len() == 1), ..last };
    for j in 0..part {
        let block = StridedGroups { packs: &mut column[j * packs..], stride, count };
        kernel.pass(block, Factors { step: j * step, ..factors }, work);
    }
    for slot in 0..count {
        let column = &mut column[slot * stride..][..stride];
        match later {
            [_] => kernel.pass(StridedGroups { packs: column, stride: packs, count: part }, last, work),
            _ => descend(kernel, later, column, (roots, joined), work),
        }
    }
}

//! The transform of a column: decimation in frequency, in place, with no permutation pass.

use super::powers::Powers;
use super::{Block, Factors, Kernel, Pack};
use crate::error::Result;
use crate::runtime::memory;
use crate::simd::bit_reverse;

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
        // The root that a base case should have is the kernel's own to this odd power, which only
        // permutes the results.
        let twist = (roots.turn / roots.shift_order.div_ceil(roots.order)) | 1;
        let mut frequencies = Vec::new();
        let mut positions = memory::zeroed::<u32>(len)?;
        let mut done = 1;
        while done < len {
            let radix = max_radix.min(len / done);
            let slot = |frequency| bit_reverse(frequency * twist % radix, radix);
            let mut received = memory::zeroed(radix)?;
            for frequency in 0..radix {
                received[slot(frequency)] = frequency as u32;
            }
            for (i, position) in positions.iter_mut().enumerate() {
                *position += (slot(i / done % radix) * (len / done / radix)) as u32;
            }
            frequencies.push(received);
            done *= radix;
        }
        Ok(Self { frequencies, positions })
    }

    /// Results that some other way of transforming has left at these positions.
    pub fn placed(positions: Vec<u32>) -> Self {
        Self { frequencies: Vec::new(), positions }
    }

    pub fn len(&self) -> usize {
        self.positions.len()
    }

    /// Leaves the groups lazy.
    pub fn transform<K: Kernel>(
        &self,
        kernel: &K,
        column: &mut [Pack<K>],
        roots: &Powers,
        work: &mut [Pack<K>],
    ) {
        descend(kernel, &self.frequencies, column, self.len(), roots, work);
    }
}

/// Depth first, so that each part is finished while it is in cache.
fn descend<K: Kernel>(
    kernel: &K,
    passes: &[Vec<u32>],
    column: &mut [Pack<K>],
    len: usize,
    roots: &Powers,
    work: &mut [Pack<K>],
) {
    let Some((frequencies, later)) = passes.split_first() else { return };
    let (count, packs) = (frequencies.len(), kernel.shape().packs);
    let part = len >> count.trailing_zeros();
    let (stride, step) = (part * packs, roots.order >> len.trailing_zeros());
    if later.is_empty() {
        return kernel.pass(
            Block { packs: column, stride, count },
            Factors { roots, frequencies: &[], step },
            work,
        );
    }
    for j in 0..part {
        let block = Block { packs: &mut column[j * packs..], stride, count };
        kernel.pass(block, Factors { roots, frequencies, step: j * step }, work);
    }
    for slot in 0..count {
        descend(kernel, later, &mut column[slot * stride..][..stride], part, roots, work);
    }
}

//! The transform of a column, as a tree of butterflies a + w*b and a - w*b. Sums grow by one term a level, and need no
//! carry. The `size` of a group is how many reduced groups it may be the sum of.

use super::Big;
use crate::kernel::powers::Powers;
use crate::simd::{Simd, bit_reverse};

impl<S: Simd, const T: usize, const L: usize> Big<S, T, L> {
    /// Transforms reduced groups, and leaves them lazy.
    ///
    /// The factor of node 0 is 1 on every level, so its sums double. Its second child is node 1 of the next level.
    pub fn transform(&self, mut column: &mut [S::Pack], roots: &Powers, work: &mut [S::Pack]) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let mut size = 1;
                while column.len() > this.limbs() {
                    if 2 * size > this.layout.most {
                        this.reduce(column);
                        size = 1;
                    }
                    let (low, high) = column.split_at_mut(column.len() / 2);
                    this.add_and_subtract(low, high);
                    size *= 2;
                    this.descend(high, size, roots, work);
                    column = low;
                }
            },
        );
    }

    /// The butterflies of node 1 and of all below it, level by level.
    #[inline(always)]
    fn descend(&self, x: &mut [S::Pack], mut size: usize, roots: &Powers, work: &mut [S::Pack]) {
        let limbs = self.limbs();
        let count = x.len() / limbs;
        for first in (0..count.ilog2()).map(|level| 1 << level) {
            let half = count / first / 2;
            if size == self.layout.most {
                // The high halves are reduced by their products.
                x.chunks_exact_mut(2 * half * limbs).for_each(|node| self.reduce(&mut node[..half * limbs]));
                size = 1;
            }
            size += 1;
            for (node, x) in (first..).zip(x.chunks_exact_mut(2 * half * limbs)) {
                let entry = roots.table.entry(bit_reverse(node, roots.order / 2));
                let (low, high) = x.split_at_mut(half * limbs);
                for (a, b) in low.chunks_exact_mut(limbs).zip(high.chunks_exact_mut(limbs)) {
                    self.multiply(b, entry, work);
                    self.add_and_subtract(a, b);
                }
            }
        }
    }

    #[inline(always)]
    fn add_and_subtract(&self, low: &mut [S::Pack], high: &mut [S::Pack]) {
        let s = self.simd;
        for (a, b) in low.iter_mut().zip(high) {
            let (x, t) = (s.load(a), s.load(b));
            s.store(a, x + t);
            s.store(b, x - t);
        }
    }
}

//! The kernel that suits every field: a group is a few canonical elements, worked on in turn.
//!
//! It is the template for a new kernel, being the shortest that implements all that [`Kernel`] requires. Copy it,
//! choose a form for a group, describe that form in [`Shape`] (whose `work` must cover the hungriest call), and select
//! the kernel in `Engine::with_twin`. Every transform then runs on it.

use super::{ColumnOps, Erased, Factors, Kernel, Lanes, Shape, SlotFactor, StridedGroups};
use crate::field::{Arithmetic, work_words};
use crate::simd::{Portable, Rows, RowsMut};
use bytemuck::{cast_slice, cast_slice_mut};
use std::slice::ChunksExactMut;

/// This kernel uses no vector instructions, so it has four lanes on every back end.
const LANES: usize = 4;
type Pack = [u64; LANES];

struct Scalar<A>(A);

pub fn kernel(field: impl Arithmetic + 'static) -> Box<dyn ColumnOps> {
    Erased::boxed(Scalar(field))
}

impl<A: Arithmetic> Scalar<A> {
    fn elements<'a>(&self, group: &'a mut [Pack]) -> ChunksExactMut<'a, u64> {
        cast_slice_mut(&mut group[..self.0.words()]).chunks_exact_mut(self.0.words())
    }

    fn rows<'a>(&self, elements: &'a [u64]) -> Rows<'a, Portable<LANES>> {
        Rows::new(elements, self.0.words(), self.0.words())
    }

    fn scale_each(
        &self,
        x: &mut [Pack],
        entries: Option<Rows<Portable<LANES>>>,
        shift: usize,
        work: &mut [Pack],
    ) {
        for (lane, element) in self.elements(x).enumerate() {
            if let Some(entries) = entries {
                self.0.mul(element, entries.row(lane), cast_slice_mut(work));
            }
            self.0.shift(element, shift);
        }
    }

    /// (a, b) = (a + b, (a - b) * radix^shift).
    fn butterfly(&self, a: &mut [Pack], b: &mut [Pack], shift: usize, work: &mut [Pack]) {
        let difference = &mut cast_slice_mut(work)[..self.0.words()];
        for (a, b) in self.elements(a).zip(self.elements(b)) {
            difference.copy_from_slice(a);
            self.0.sub(difference, b);
            self.0.add(a, b);
            self.0.shift(difference, shift);
            b.copy_from_slice(difference);
        }
    }
}

impl<A: Arithmetic> Kernel for Scalar<A> {
    type Simd = Portable<LANES>;

    fn shape(&self) -> Shape {
        let words = self.0.words();
        Shape {
            lanes: LANES,
            words,
            packs: words,
            entry_words: words,
            lane_entry_words: words,
            joined_packs: words,
            work: work_words(words).div_ceil(LANES),
            shift_order: self.0.radix_order(),
            max_radix: self.0.radix_order(),
            max_entries: 1 << 15,
            product_time: words * (words + 4),
            min_elements: usize::MAX,
        }
    }

    fn load(&self, x: &mut [Pack], elements: Rows<Self::Simd>) -> bool {
        self.elements(x).enumerate().for_each(|(lane, element)| element.copy_from_slice(elements.row(lane)));
        self.elements(x).all(|element| self.0.is_canonical(element))
    }

    fn store(&self, mut elements: RowsMut<Self::Simd>, x: &mut [Pack], _lazy: bool) {
        self.elements(x).enumerate().for_each(|(lane, element)| elements.row(lane).copy_from_slice(element));
    }

    fn pass(
        &self,
        StridedGroups { packs, stride, count }: StridedGroups<Pack>,
        factors: Factors,
        work: &mut [Pack],
    ) {
        for level in (0..count.ilog2()).rev() {
            let half = 1 << level;
            let step = self.0.radix_order() >> (level + 1);
            for low in (0..count).filter(|index| index & half == 0) {
                let (a, b) = packs[low * stride..].split_at_mut(half * stride);
                self.butterfly(a, b, (low & (half - 1)) * step, work);
            }
        }
        for slot in 0..count {
            let Some((factor, shift)) = factors.of(slot) else { return };
            let entries = match factor {
                SlotFactor::One => None,
                SlotFactor::Shared(entry) => Some(Rows::new(entry, 0, entry.len())),
                SlotFactor::Joined(entries) => Some(self.rows(entries)),
            };
            self.scale_each(&mut packs[slot * stride..], entries, shift, work);
        }
    }

    fn combine(&self, groups: &mut [Pack], [to, a, b]: [usize; 3], subtract: bool) {
        let words = self.0.words();
        let swapped = to == b;
        let other = if swapped { a } else { b };
        if !swapped {
            groups.copy_within(a..a + words, to);
        }
        let [x, y] = groups.get_disjoint_mut([to..to + words, other..other + words]).expect("two groups");
        for (x, y) in self.elements(x).zip(self.elements(y)) {
            if subtract {
                self.0.sub(x, y)
            } else {
                self.0.add(x, y)
            }
            if subtract && swapped {
                self.0.neg(x);
            }
        }
    }

    fn scale(&self, x: &mut [Pack], entry: Option<&[u64]>, shift: usize, work: &mut [Pack]) {
        self.scale_each(x, entry.map(|entry| Rows::new(entry, 0, entry.len())), shift, work);
    }

    fn shift_lanes(&self, x: &mut [Pack], [first, step]: [usize; 2], _work: &mut [Pack]) {
        for (lane, element) in self.elements(x).enumerate() {
            self.0.shift(element, (first + lane * step) % self.0.radix_order());
        }
    }

    fn scale_lanes(
        &self,
        x: &mut [Pack],
        factors: Lanes<Portable<LANES>>,
        shift: usize,
        parked: Option<&mut [Pack]>,
        work: &mut [Pack],
    ) {
        let entries = match factors {
            Lanes::Gathered(entries) => entries,
            Lanes::Joined(group) => self.rows(cast_slice(group)),
        };
        self.scale_each(x, Some(entries), shift, work);
        if let Some(parked) = parked {
            self.park(parked, x, false);
        }
    }

    fn unpark(&self, groups: &mut [Pack], tile: Rows<Self::Simd>) {
        let words = self.0.words();
        for (index, element) in cast_slice_mut::<_, u64>(groups).chunks_exact_mut(words).enumerate() {
            element.copy_from_slice(&tile.row(index % LANES)[index / LANES * words..][..words]);
        }
    }

    fn mul(&self, x: &mut [Pack], y: &[Pack], work: &mut [Pack]) {
        for (x, y) in self.elements(x).zip(cast_slice(y).chunks_exact(self.0.words())) {
            self.0.mul(x, y, cast_slice_mut(work));
        }
    }

    fn tabulate(&self, entries: &mut [u64], y: &mut [Pack], _work: &mut [Pack]) {
        entries.copy_from_slice(cast_slice(y));
    }
}

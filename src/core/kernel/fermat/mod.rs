//! The vector kernel of Fermat fields.
//!
//! Digits are signed and about r/2 in size, so a base case is additions with no carry. A product
//! cuts the digits into small pieces and convolves those with a floating-point FFT, exactly; then
//! one carry, which does not ripple, brings the digits back to size. With IFMA, few digits are multiplied
//! [`direct`]ly instead. [`bounds`] has the proofs.

mod base_case;
mod bounds;
mod canonical;
mod cut;
mod digit;
mod direct;
mod product;
mod spectrum;

pub use bounds::DigitLayout;

use crate::kernel::{ColumnOps, Erased, Factors, Kernel, Lanes, Shape, StridedGroups};
use crate::simd::{Backend, Rows, RowsMut, Simd, with_simd};

use digit::DigitConstants;
use product::{JoinedPlanes, LaneEntries, SharedEntry};
use spectrum::ComplexRoots;

/// `K` is k, or 0 when k is known only at run time. `P` is the number of pieces of a digit.
///
/// Pack t of a group holds digit t. With four pieces a lazy digit outgrows a word, and pack k + t
/// holds its high part.
struct Lazy<S, const K: usize, const P: usize> {
    simd: S,
    layout: DigitLayout,
    constants: DigitConstants,
    roots: ComplexRoots,
}

/// The kernel for r^k + 1 with k >= 2, unless r is too small for the bounds to hold.
pub fn kernel(r: u64, k: usize, backend: Backend) -> Option<Box<dyn ColumnOps>> {
    let layout = DigitLayout::find(r, k)?;
    Some(with_simd!(backend, simd => on(simd, layout)))
}

pub fn has_wide_digits(r: u64, k: usize) -> bool {
    DigitLayout::find(r, k).is_some_and(|layout| layout.pieces == 4)
}

fn on<S: Simd>(simd: S, layout: DigitLayout) -> Box<dyn ColumnOps> {
    fn sized<S: Simd, const K: usize>(simd: S, layout: DigitLayout) -> Box<dyn ColumnOps> {
        match layout.pieces {
            3 => Erased::boxed(Lazy::<S, K, 3>::new(simd, layout)),
            _ => Erased::boxed(Lazy::<S, K, 4>::new(simd, layout)),
        }
    }
    if const { S::PORTABLE } {
        // Only the shortest loops gain enough from a constant k to repay their compile time.
        if const { S::LANES == 4 } {
            match (layout.k, layout.pieces) {
                (2, 3) => return Erased::boxed(Lazy::<_, 2, 3>::new(simd, layout)),
                (4, 3) => return Erased::boxed(Lazy::<_, 4, 3>::new(simd, layout)),
                (8, 3) => return Erased::boxed(Lazy::<_, 8, 3>::new(simd, layout)),
                _ => {}
            }
        }
        return sized::<_, 0>(simd, layout);
    }
    match layout.k {
        2 => sized::<_, 2>(simd, layout),
        4 => sized::<_, 4>(simd, layout),
        8 => sized::<_, 8>(simd, layout),
        16 => sized::<_, 16>(simd, layout),
        32 => sized::<_, 32>(simd, layout),
        64 => sized::<_, 64>(simd, layout),
        128 => sized::<_, 128>(simd, layout),
        _ => sized::<_, 256>(simd, layout),
    }
}

impl<S: Simd, const K: usize, const P: usize> Lazy<S, K, P> {
    const WIDE: bool = P == 4;

    fn new(simd: S, layout: DigitLayout) -> Self {
        assert!(layout.pieces == P && (K == 0 || K == layout.k));
        Self { simd, constants: DigitConstants::new(&layout), roots: ComplexRoots::new(layout.k), layout }
    }

    #[inline(always)]
    fn k(&self) -> usize {
        if K == 0 { self.layout.k } else { K }
    }

    #[inline(always)]
    fn packs(&self) -> usize {
        if Self::WIDE { 2 * self.k() } else { self.k() }
    }

    #[inline(always)]
    fn entry_words(&self) -> usize {
        if Self::DIRECT { 2 * self.packs() } else { P * P * self.k() }
    }
}

impl<S: Simd, const K: usize, const P: usize> Kernel for Lazy<S, K, P> {
    type Simd = S;

    #[inline(always)]
    fn shape(&self) -> Shape {
        let k = self.k();
        let packs = self.packs();
        let entry_words = self.entry_words();
        Shape {
            lanes: S::LANES,
            words: k,
            packs,
            entry_words,
            lane_entry_words: entry_words,
            joined_packs: entry_words,
            // P * P planes for the spectra of a product or a factor, and the blocks of a base case: of k, k/4, ...
            // groups, or two of 2k groups in `spelled_out`.
            work: P * P * k + (if k <= 8 { 4 * k } else { 4 * k / 3 + 1 }) * packs,
            shift_order: 2 * k,
            max_radix: 2 * k,
            max_entries: (12 << 20) / (8 * entry_words),
            product_time: if Self::DIRECT { P - 1 } else { P } * k,
            min_elements: if k < 64 { 2 } else { 1 },
        }
    }

    fn load(&self, x: &mut [S::Pack], elements: Rows<S>) -> bool {
        self.load_balanced(x, &elements)
    }

    fn store(&self, mut elements: RowsMut<S>, x: &mut [S::Pack], lazy: bool) {
        self.store_canonical(&mut elements, x, lazy);
    }

    fn pass(&self, block: StridedGroups<S::Pack>, factors: Factors, work: &mut [S::Pack]) {
        self.base_case(block, factors, work);
    }

    fn combine(&self, groups: &mut [S::Pack], places: [usize; 3], subtract: bool) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| super::combine_packs(this.simd, groups, places, this.packs(), subtract),
        );
    }

    fn scale(&self, x: &mut [S::Pack], entry: Option<&[u64]>, shift: usize, work: &mut [S::Pack]) {
        match entry {
            Some(entry) => self.product(x, None, SharedEntry(entry), shift, work),
            None if shift == 0 => self.reduce(x, None, 0),
            None => {
                work[..self.packs()].copy_from_slice(&x[..self.packs()]);
                self.reduce(x, Some(work), shift);
            }
        }
    }

    fn shift(&self, x: &mut [S::Pack], shift: usize, work: &mut [S::Pack]) {
        self.rotate(x, shift, work);
    }

    fn shift_lanes(&self, x: &mut [S::Pack], shifts: [usize; 2], work: &mut [S::Pack]) {
        self.rotate_lanes(x, shifts, work);
    }

    fn scale_lanes(
        &self,
        x: &mut [S::Pack],
        factors: Lanes<S>,
        shift: usize,
        mut parked: Option<&mut [S::Pack]>,
        work: &mut [S::Pack],
    ) {
        let (out, from) = match parked.as_deref_mut() {
            Some(parked) if !Self::WIDE => (parked, Some(&*x)),
            _ => (&mut *x, None),
        };
        match factors {
            Lanes::Gathered(entries) => self.product(out, from, LaneEntries(&entries), shift, work),
            Lanes::Joined(packs) => self.product(out, from, JoinedPlanes(packs), shift, work),
        }
        if let Some(parked) = parked.filter(|_| Self::WIDE) {
            self.park_wide(parked, x);
        }
    }

    fn park(&self, parked: &mut [S::Pack], x: &mut [S::Pack], reduce: bool) {
        if Self::WIDE {
            self.reduce(x, None, 0);
            self.park_wide(parked, x);
        } else if reduce {
            self.settle(parked, x);
        } else {
            self.copy(parked, x);
        }
    }

    fn resume(&self, x: &mut [S::Pack], parked: &[S::Pack]) {
        if Self::WIDE { self.resume_wide(x, parked) } else { self.copy(x, parked) }
    }

    fn unpark(&self, groups: &mut [S::Pack], tile: Rows<S>) {
        self.transpose_tile(groups, &tile);
    }

    fn mul(&self, x: &mut [S::Pack], y: &[S::Pack], work: &mut [S::Pack]) {
        self.general_product(x, y, work);
    }

    fn settle(&self, out: &mut [S::Pack], x: &[S::Pack]) {
        self.reduce(out, Some(x), 0);
    }

    fn tabulate(&self, entries: &mut [u64], y: &mut [S::Pack], work: &mut [S::Pack]) {
        self.write_entries(entries, y, work);
    }

    fn join_factors(&self, joined: &mut [S::Pack], y: &mut [S::Pack], _work: &mut [S::Pack]) {
        self.write_joined(joined, y);
    }
}

//! The vector kernel for odd moduli of several words. Pack j of a group holds limb j of each element.
//! [`layout`] has the bounds.

mod canonical;
mod layout;
mod product;
mod tree;

pub use layout::{LimbLayout, MAX_BITS};

use super::{ColumnOps, Erased, Factors, Kernel, Lanes, Shape, StridedGroups};
use crate::error::Result;
use crate::gmp;
use crate::runtime::memory::Aligned;
use crate::simd::{Backend, Rows, RowsMut, Simd, with_simd};

/// The most sums that stay in sixteen registers.
const MAX_TILE: usize = 11;

/// The columns of a product are summed `T` at a time. `L` is the number of limbs, or 0 if that is known only at run
/// time.
struct Big<S, const T: usize, const L: usize> {
    simd: S,
    layout: LimbLayout,
    /// The matrix of B^(L - 2), with L + 2 rows.
    fold: Aligned,
    /// B^(L + 1), which gives the last row of a factor's matrix.
    raiser: Vec<u64>,
}

/// The kernel for a modulus of two words or more, unless it is even or GMP is the better choice.
pub fn kernel(p: &[u64], backend: Backend) -> Option<Box<dyn ColumnOps>> {
    (p[0] % 2 == 1 && gmp::bit_length(p) <= MAX_BITS).then(|| with_simd!(backend, simd => on(simd, p)))?
}

fn on<S: Simd>(simd: S, p: &[u64]) -> Option<Box<dyn ColumnOps>> {
    fn sized<S: Simd, const T: usize, const L: usize>(
        simd: S,
        layout: LimbLayout,
    ) -> Option<Box<dyn ColumnOps>> {
        Some(Erased::boxed(Big::<S, T, L>::new(simd, layout).ok()?))
    }
    // Without vectors, GMP's products of whole words win.
    if const { S::PORTABLE && S::LANES == 4 } {
        return None;
    }
    let layout = LimbLayout::new(p, S::LIMB_BITS).ok()?;
    if const { S::PORTABLE } {
        return if layout.limbs == 5 {
            sized::<S, 5, 5>(simd, layout)
        } else {
            sized::<S, 7, 0>(simd, layout)
        };
    }
    let padded = |tile: usize| (layout.limbs.next_multiple_of(tile), MAX_TILE - tile);
    match layout.limbs {
        2 if const { S::LIMB_BITS == 52 } => sized::<S, 2, 2>(simd, layout),
        3 => sized::<S, 3, 3>(simd, layout),
        4 => sized::<S, 4, 4>(simd, layout),
        5 => sized::<S, 5, 5>(simd, layout),
        6 => sized::<S, 6, 6>(simd, layout),
        7 => sized::<S, 7, 7>(simd, layout),
        8 => sized::<S, 8, 8>(simd, layout),
        9 => sized::<S, 9, 9>(simd, layout),
        10 => sized::<S, 10, 10>(simd, layout),
        11 => sized::<S, 11, 11>(simd, layout),
        12 if const { S::LIMB_BITS == 32 } => sized::<S, 6, 12>(simd, layout),
        13 if const { S::LIMB_BITS == 32 } => sized::<S, 7, 13>(simd, layout),
        14 if const { S::LIMB_BITS == 32 } => sized::<S, 7, 14>(simd, layout),
        _ if padded(10) < padded(9).min(padded(7)).min(padded(6)) => sized::<S, 10, 0>(simd, layout),
        _ if padded(9) < padded(7).min(padded(6)) => sized::<S, 9, 0>(simd, layout),
        _ if padded(7) < padded(6) => sized::<S, 7, 0>(simd, layout),
        _ => sized::<S, 6, 0>(simd, layout),
    }
}

impl<S: Simd, const T: usize, const L: usize> Big<S, T, L> {
    fn new(simd: S, layout: LimbLayout) -> Result<Self> {
        assert!(L == 0 || layout.limbs == L);
        let limbs = layout.limbs;
        let raiser = layout.power_of_base(layout.limbs + 1)?;
        let mut big = Self { simd, layout, fold: Aligned::default(), raiser };
        let mut fold = Aligned::zeroed(big.matrix_words(limbs + 2))?;
        for row in 0..limbs + 2 {
            for (j, limb) in big.layout.power_of_base(limbs + row)?.into_iter().enumerate() {
                Self::set_limb(fold.words_mut(), limbs + 2, row, j, limb);
            }
        }
        big.fold = fold;
        Ok(big)
    }

    #[inline(always)]
    fn limbs(&self) -> usize {
        if L > 0 { L } else { self.layout.limbs }
    }

    #[inline(always)]
    fn bits(&self) -> u64 {
        (if L > 0 { const { layout::limb_bits(S::LIMB_BITS, L) } } else { self.layout.bits }).into()
    }

    fn negate(&self, x: &mut [S::Pack]) {
        bytemuck::cast_slice_mut(&mut x[..self.limbs()])
            .iter_mut()
            .for_each(|limb: &mut u64| *limb = limb.wrapping_neg());
    }
}

impl<S: Simd, const T: usize, const L: usize> Kernel for Big<S, T, L> {
    type Simd = S;

    fn shape(&self) -> Shape {
        let words = self.layout.words;
        let limbs = self.limbs();
        Shape {
            lanes: S::LANES,
            words,
            packs: limbs,
            entry_words: self.matrix_words(limbs),
            lane_entry_words: words,
            joined_packs: limbs,
            // A second operand, a product, and the operand and the columns of a matrix.
            work: limbs + (2 * limbs + T) + (limbs + 2) + (limbs + T + 2),
            shift_order: 2,
            max_radix: 1 << (usize::BITS - 1),
            max_entries: (1 << 19) / words,
            product_time: (words * (words + 4)).div_ceil(S::LANES),
            min_elements: if words < 8 { 3 } else { 2 },
        }
    }

    fn load(&self, x: &mut [S::Pack], elements: Rows<S>) -> bool {
        self.load_limbs(x, &elements)
    }

    fn store(&self, mut elements: RowsMut<S>, x: &mut [S::Pack], lazy: bool) {
        self.store_words(Some(&mut elements), x, lazy);
    }

    fn pass(&self, block: StridedGroups<S::Pack>, factors: Factors, work: &mut [S::Pack]) {
        assert!(block.stride == self.limbs() && factors.is_last());
        self.transform(&mut block.packs[..block.count * block.stride], factors.roots, work);
    }

    fn combine(&self, groups: &mut [S::Pack], places: [usize; 3], subtract: bool) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| super::combine_packs(this.simd, groups, places, this.limbs(), subtract),
        );
    }

    fn scale(&self, x: &mut [S::Pack], entry: Option<&[u64]>, shift: usize, work: &mut [S::Pack]) {
        let x = &mut x[..self.limbs()];
        if shift == 1 {
            self.negate(x);
        }
        match entry {
            Some(entry) => self.simd.run(
                self,
                #[inline(always)]
                move |this| this.multiply(x, entry, work),
            ),
            None => self.reduce(x),
        }
    }

    fn scale_lanes(
        &self,
        x: &mut [S::Pack],
        factors: Lanes<S>,
        shift: usize,
        parked: Option<&mut [S::Pack]>,
        work: &mut [S::Pack],
    ) {
        let (loaded, work) = work.split_at_mut(self.limbs());
        let factor = match factors {
            Lanes::Joined(group) => group,
            Lanes::Gathered(entries) => {
                self.load_limbs(loaded, &entries);
                loaded
            }
        };
        if shift == 1 {
            self.negate(x);
        }
        self.general_product(x, true, factor, work);
        if let Some(parked) = parked {
            self.store_words(None, x, false);
            parked.copy_from_slice(&x[..parked.len()]);
        }
    }

    fn park(&self, parked: &mut [S::Pack], x: &mut [S::Pack], _reduce: bool) {
        self.store_words(None, x, true);
        parked.copy_from_slice(&x[..parked.len()]);
    }

    fn resume(&self, x: &mut [S::Pack], parked: &[S::Pack]) {
        x[..parked.len()].copy_from_slice(parked);
        self.simd.run(
            self,
            #[inline(always)]
            move |this| this.cut(x),
        );
    }

    fn unpark(&self, groups: &mut [S::Pack], tile: Rows<S>) {
        self.transpose_tile(groups, &tile);
    }

    fn mul(&self, x: &mut [S::Pack], y: &[S::Pack], work: &mut [S::Pack]) {
        self.general_product(x, false, y, work);
    }

    fn settle(&self, out: &mut [S::Pack], x: &[S::Pack]) {
        out.copy_from_slice(x);
        self.reduce(out);
    }

    fn tabulate(&self, entries: &mut [u64], y: &mut [S::Pack], work: &mut [S::Pack]) {
        let (raiser, work) = work.split_at_mut(self.limbs());
        raiser.iter_mut().zip(&self.raiser).for_each(|(pack, &limb)| pack.as_mut().fill(limb));
        self.general_product(y, false, raiser, work);
        self.write_matrices(entries, y);
    }
}

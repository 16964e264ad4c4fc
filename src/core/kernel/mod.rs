//! The tuned kernels: field arithmetic on a vector of elements, and the loops of a transform built from it.
//!
//! A *group* is one element for each lane, in whatever form suits the [`Kernel`]. A *column* is a run of
//! groups: independent vectors, one to a lane, which therefore share every twiddle factor.

pub mod big;
mod columns;
pub mod engine;
mod erased;
pub mod fermat;
mod gather;
pub mod passes;
pub mod powers;
pub mod residues;
mod scalar;
pub mod smooth;
pub mod sums;
mod twiddles;
pub mod twin;
pub mod word;

pub use columns::{Bundle, ColumnOps, Form, Parked, ParkingPlace};
use erased::Erased;
pub use gather::Gather;
pub use passes::{Factors, SlotFactor};
pub use twiddles::{Exponents, LaneTwiddles};

use crate::simd::{Rows, RowsMut, Simd};

pub type Pack<K> = <<K as Kernel>::Simd as Simd>::Pack;

/// The sizes that a kernel works with.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// Elements of a group.
    pub lanes: usize,
    /// Words of a canonical element, and packs of a parked group.
    pub words: usize,
    /// Packs of a group.
    pub packs: usize,
    /// Words of a tabulated factor.
    pub entry_words: usize,
    /// Words of a factor for one lane. If they are `words`, it is the element itself.
    pub lane_entry_words: usize,
    /// Packs of the factors of all lanes, [joined](Lanes::Joined).
    pub joined_packs: usize,
    /// Packs of work space for any call.
    pub work: usize,
    /// The order of the root whose powers the kernel applies as shifts.
    pub shift_order: usize,
    /// The longest base case.
    pub max_radix: usize,
    /// Past this many entries, a second product costs less than the misses in a twiddle table.
    pub max_entries: usize,
    /// Rough nanoseconds for one element's product, to decide on threads.
    pub product_time: usize,
    /// Fewer elements than this are better multiplied one by one than as a padded group.
    pub min_elements: usize,
}

/// `count` groups of a column, `stride` packs apart from the start of `packs`.
pub struct StridedGroups<'a, P> {
    pub packs: &'a mut [P],
    pub stride: usize,
    pub count: usize,
}

/// A factor for each lane.
#[derive(Clone, Copy)]
pub enum Lanes<'a, S: Simd> {
    /// Entries of a table.
    Gathered(Rows<'a, S>),
    /// Side by side already, by [`Kernel::join_factors`], which is the faster to use.
    Joined(&'a [S::Pack]),
}

/// Arithmetic on groups. A group is *reduced*, or *lazy* when it comes from a base case. Every call
/// takes both kinds and gives reduced groups unless it says otherwise.
pub trait Kernel: Send + Sync {
    type Simd: Simd;

    fn shape(&self) -> Shape;

    /// Runs a loop of calls, for a kernel whose calls must be inlined into it.
    #[inline(always)]
    fn run<R>(&self, work: impl FnOnce(&Self) -> R) -> R
    where
        Self: Sized,
    {
        work(self)
    }

    /// Loads an element for each lane. False means that they may not
    /// be canonical; if they are, the group is right all the same.
    fn load(&self, x: &mut [Pack<Self>], elements: Rows<Self::Simd>) -> bool;

    /// Writes the group of zeros.
    #[inline(always)]
    fn clear(&self, x: &mut [Pack<Self>]) {
        x.fill(Default::default());
    }

    /// Writes canonical elements and leaves `x` with any value.
    fn store(&self, elements: RowsMut<Self::Simd>, x: &mut [Pack<Self>], lazy: bool);

    /// The DFT of at least two reduced groups, in bit-reversed order, each result times its factor;
    /// without factors they stay lazy. The root is the least power of the shift root that has the
    /// right order or, in a kernel whose base case is a whole column, is from `factors.roots`.
    fn pass(&self, block: StridedGroups<Pack<Self>>, factors: Factors, work: &mut [Pack<Self>]);

    /// Writes the sum or the difference of two groups. `places` has the first pack of the result, then those of the
    /// operands. A sum of up to four reduced groups is lazy.
    fn combine(&self, groups: &mut [Pack<Self>], places: [usize; 3], subtract: bool);

    /// Multiplies every lane by a table entry, if any, and a power of the shift root.
    fn scale(&self, x: &mut [Pack<Self>], entry: Option<&[u64]>, shift: usize, work: &mut [Pack<Self>]);

    /// Multiplies a reduced group by a power of the shift root.
    #[inline(always)]
    fn shift(&self, x: &mut [Pack<Self>], shift: usize, work: &mut [Pack<Self>]) {
        self.scale(x, None, shift, work);
    }

    /// Multiplies by a factor for each lane and a power of the shift root. Given `parked`, it parks
    /// the result there and leaves `x` with any value.
    fn scale_lanes(
        &self,
        x: &mut [Pack<Self>],
        factors: Lanes<Self::Simd>,
        shift: usize,
        parked: Option<&mut [Pack<Self>]>,
        work: &mut [Pack<Self>],
    );

    /// Writes `x`, which is left with any value, in a compact form. Unless told to `reduce`, it may stay lazy.
    #[inline(always)]
    fn park(&self, parked: &mut [Pack<Self>], x: &mut [Pack<Self>], _reduce: bool) {
        parked.copy_from_slice(x);
    }

    /// Undoes `park`, so the group is lazy if it stayed so.
    #[inline(always)]
    fn resume(&self, x: &mut [Pack<Self>], parked: &[Pack<Self>]) {
        x.copy_from_slice(parked);
    }

    /// The same for a parked group for each lane, transposed: lane i of group j comes from lane j of parked group i.
    fn unpark(&self, groups: &mut [Pack<Self>], tile: Rows<Self::Simd>);

    /// x *= y for reduced groups.
    fn mul(&self, x: &mut [Pack<Self>], y: &[Pack<Self>], work: &mut [Pack<Self>]);

    /// Writes `x` reduced.
    #[inline(always)]
    fn settle(&self, out: &mut [Pack<Self>], x: &[Pack<Self>]) {
        out.copy_from_slice(x);
    }

    /// Writes adjacent entries for the group `y`, just loaded, which is left with any value.
    fn tabulate(&self, entries: &mut [u64], y: &mut [Pack<Self>], work: &mut [Pack<Self>]);

    /// Writes the reduced group `y`, which is left with any value, as [`Lanes::Joined`].
    #[inline(always)]
    fn join_factors(&self, joined: &mut [Pack<Self>], y: &mut [Pack<Self>], _work: &mut [Pack<Self>]) {
        joined.copy_from_slice(y);
    }
}

/// [`Kernel::combine`] for groups of `packs` signed integers.
#[inline(always)]
fn combine_packs<S: Simd>(
    s: S,
    groups: &mut [S::Pack],
    [to, a, b]: [usize; 3],
    packs: usize,
    subtract: bool,
) {
    assert!(to.max(a).max(b) < groups.len() && packs <= groups.len() - to.max(a).max(b));
    let sign = s.splat(u64::from(subtract).wrapping_neg());
    for t in 0..packs {
        let sum = s.load(&groups[a + t]) + ((s.load(&groups[b + t]) ^ sign) - sign);
        s.store(&mut groups[to + t], sum);
    }
}

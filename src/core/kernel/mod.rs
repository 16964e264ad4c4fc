//! The tuned kernels: field arithmetic on a vector of elements, and the loops of a transform built from it.
//!
//! A *group* is one element for each lane, in whatever form suits the [`Kernel`]. A *column* is a run of groups:
//! independent vectors, one to a lane, which therefore share every twiddle factor. A new kernel starts as a copy of
//! scalar.rs.

pub mod big;
mod columns;
pub mod engine;
mod erased;
pub mod fermat;
mod gather;
mod limbs;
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
    /// Words of a factor in [`Lanes::Gathered`]. If this equals `words`, the factor is the canonical element,
    /// untabulated.
    pub lane_entry_words: usize,
    /// Packs of the factors of all lanes, [joined](Lanes::Joined).
    pub joined_packs: usize,
    /// Packs of work space that suffice for every call of the kernel.
    pub work: usize,
    /// The order of the shift root, whose powers the kernel applies without a product: 2k for r in a Fermat field, 2
    /// for -1, or 1 if there is none.
    pub shift_order: usize,
    /// The longest base case. It is 2^63 in a kernel whose base case is a whole column.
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
    /// A table entry for each lane.
    Gathered(Rows<'a, S>),
    /// The factors side by side, as [`Kernel::join_factors`] writes them. They need no gathering, and so are faster.
    Joined(&'a [S::Pack]),
}

/// Arithmetic on groups. A group is *reduced*, or *lazy* when it comes from a base case. Every call
/// takes both kinds and gives reduced groups unless it says otherwise.
pub trait Kernel: Send + Sync {
    type Simd: Simd;

    fn shape(&self) -> Shape;

    /// Runs a loop that calls the kernel. A kernel whose calls must be inlined overrides this with [`Simd::run`].
    #[inline(always)]
    fn run<R>(&self, work: impl FnOnce(&Self) -> R) -> R
    where
        Self: Sized,
    {
        work(self)
    }

    /// Loads an element for each lane. True proves that all are canonical. False proves nothing, and the caller must
    /// check them; the group is right whenever they are canonical.
    fn load(&self, x: &mut [Pack<Self>], elements: Rows<Self::Simd>) -> bool;

    /// Writes the group of zeros.
    #[inline(always)]
    fn clear(&self, x: &mut [Pack<Self>]) {
        x.fill(Default::default());
    }

    /// Writes the canonical elements of `x`, and may overwrite `x`. Unless `lazy`, `x` must be reduced.
    fn store(&self, elements: RowsMut<Self::Simd>, x: &mut [Pack<Self>], lazy: bool);

    /// A base case: the DFT of at least two reduced groups, with results in bit-reversed order, each times its twiddle
    /// factor. A last pass has no factors, and leaves its results lazy. The root is the least power of the shift root
    /// that has the right order or, in a kernel whose base case is a whole column, comes from `factors.roots`.
    fn pass(&self, block: StridedGroups<Pack<Self>>, factors: Factors, work: &mut [Pack<Self>]);

    /// With places = [to, a, b], the first packs of three groups: to = a + b, or a - b if `subtract`. A sum of up to
    /// four reduced groups counts as lazy.
    fn combine(&self, groups: &mut [Pack<Self>], places: [usize; 3], subtract: bool);

    /// x *= entry * (shift root)^shift in every lane. A missing entry is 1.
    fn scale(&self, x: &mut [Pack<Self>], entry: Option<&[u64]>, shift: usize, work: &mut [Pack<Self>]);

    /// Multiplies a reduced group by a power of the shift root.
    #[inline(always)]
    fn shift(&self, x: &mut [Pack<Self>], shift: usize, work: &mut [Pack<Self>]) {
        self.scale(x, None, shift, work);
    }

    /// With shifts = [first, step], multiplies lane l of a reduced group by (shift root)^(first + l*step). Only a kernel
    /// whose shift root has an order of at least the square of the lanes needs this.
    fn shift_lanes(&self, _x: &mut [Pack<Self>], _shifts: [usize; 2], _work: &mut [Pack<Self>]) {
        unreachable!("the kernel has too few shifts");
    }

    /// x *= factors * (shift root)^shift, with a factor for each lane. If `parked` is given, the result is parked there
    /// instead, and `x` may be overwritten.
    fn scale_lanes(
        &self,
        x: &mut [Pack<Self>],
        factors: Lanes<Self::Simd>,
        shift: usize,
        parked: Option<&mut [Pack<Self>]>,
        work: &mut [Pack<Self>],
    );

    /// Stores `x` in [`Shape::words`] packs, and may overwrite `x`. A lazy group may stay lazy, unless `reduce` is set.
    #[inline(always)]
    fn park(&self, parked: &mut [Pack<Self>], x: &mut [Pack<Self>], _reduce: bool) {
        parked.copy_from_slice(x);
    }

    /// Undoes `park`. A group that was parked lazy is still lazy.
    #[inline(always)]
    fn resume(&self, x: &mut [Pack<Self>], parked: &[Pack<Self>]) {
        x.copy_from_slice(parked);
    }

    /// Resumes a tile, which is a parked group for each lane, and transposes it: lane i of group j comes from lane j of
    /// parked group i.
    fn unpark(&self, groups: &mut [Pack<Self>], tile: Rows<Self::Simd>);

    /// x *= y for reduced groups.
    fn mul(&self, x: &mut [Pack<Self>], y: &[Pack<Self>], work: &mut [Pack<Self>]);

    /// out = x, reduced.
    #[inline(always)]
    fn settle(&self, out: &mut [Pack<Self>], x: &[Pack<Self>]) {
        out.copy_from_slice(x);
    }

    /// Writes a table entry for each lane of `y`, end to end. `y` comes straight from `load`, and may be overwritten.
    fn tabulate(&self, entries: &mut [u64], y: &mut [Pack<Self>], work: &mut [Pack<Self>]);

    /// Writes the reduced group `y` as [`Lanes::Joined`], and may overwrite `y`.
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

//! Field arithmetic on four elements at once, and the stages of a transform built from it.
//!
//! A *group* is four elements, one to a lane, in whatever form suits the [`Kernel`]. A *column* is a
//! run of groups: four independent vectors, which therefore share every twiddle factor.

mod columns;
pub mod engine;
mod fermat;
pub mod passes;
pub mod powers;
mod scalar;
mod twiddles;
mod word;

pub use columns::{Bundle, ColumnOps, Gather};
pub use twiddles::Twiddles;

use crate::field::word::montgomery::Montgomery;
use crate::field::{Arithmetic, Family};
use crate::simd::{Backend, LANES, Pack};
use powers::Powers;
use scalar::Scalar;

/// The fastest kernel that is exact for a field.
fn select(field: &dyn Arithmetic, backend: Backend) -> Box<dyn ColumnOps> {
    match field.family() {
        Family::Word(field) => word::kernel(field.0, backend),
        // The one digit is the residue itself.
        Family::Fermat(field) if field.k == 1 => word::kernel(Montgomery::new(field.r + 1), backend),
        Family::Fermat(field) => {
            fermat::kernel(field.r, field.k, backend).unwrap_or_else(|| Box::new(Scalar(field.clone())))
        }
        Family::Big(field) => Box::new(Scalar(field.clone())),
    }
}

/// The sizes that a kernel works with.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// Words of a canonical element, and packs of a parked group.
    pub words: usize,
    /// Packs of a group.
    pub packs: usize,
    /// Words of a tabulated factor.
    pub entry_words: usize,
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
pub struct Block<'a> {
    pub packs: &'a mut [Pack],
    pub stride: usize,
    pub count: usize,
}

/// The twiddle factors that follow one base case.
#[derive(Clone, Copy)]
pub struct Factors<'a> {
    pub roots: &'a Powers,
    /// The frequency of each slot; empty in a last pass, which has no factors.
    frequencies: &'a [u32],
    step: usize,
}

impl Factors<'_> {
    #[inline(always)]
    pub fn is_last(&self) -> bool {
        self.frequencies.is_empty()
    }

    /// As [`Powers::factor`].
    #[inline(always)]
    pub fn of(&self, slot: usize) -> Option<(Option<&[u64]>, usize)> {
        Some(self.roots.factor(*self.frequencies.get(slot)? as usize * self.step))
    }
}

/// Arithmetic on groups. A group is *reduced*, or *lazy* when it comes from a base case. Every call
/// takes both kinds and gives reduced groups unless it says otherwise.
pub trait Kernel: Send + Sync {
    fn shape(&self) -> Shape;

    /// Runs a loop of calls, for a kernel whose calls must be inlined into it.
    #[inline(always)]
    fn run<R>(&self, work: impl FnOnce(&Self) -> R) -> R {
        work(self)
    }

    /// Loads four adjacent elements, the last first if `reversed`. False means that they may not
    /// be canonical; if they are, the group is right all the same. Zero is all zero bits.
    fn load(&self, x: &mut [Pack], elements: &[u64], reversed: bool) -> bool;

    /// Writes four adjacent canonical elements and leaves `x` with any value.
    fn store(&self, elements: &mut [u64], x: &mut [Pack], lazy: bool);

    /// The DFT of at least two reduced groups, in bit-reversed order, each result times its factor;
    /// without factors they stay lazy. The root is the least power of the shift root that has the
    /// right order or, with a `shift_order` of 1, is from `factors.roots`.
    fn pass(&self, block: Block, factors: Factors, work: &mut [Pack]);

    /// Multiplies every lane by a table entry.
    fn scale(&self, x: &mut [Pack], entry: &[u64], work: &mut [Pack]);

    /// Multiplies by an entry for each lane and a power of the shift root. Given `parked`, it parks
    /// the result there and leaves `x` with any value.
    fn scale_lanes(
        &self,
        x: &mut [Pack],
        entries: [&[u64]; LANES],
        shift: usize,
        parked: Option<&mut [Pack]>,
        work: &mut [Pack],
    );

    /// Writes `x`, which is left with any value, in the compact form that `unpark` reads.
    #[inline(always)]
    fn park(&self, parked: &mut [Pack], x: &mut [Pack]) {
        self.settle(parked, x);
    }

    /// Transposes four parked groups: lane i of group j comes from lane j of parked group i.
    fn unpark(&self, groups: &mut [Pack], tile: &[Pack]);

    /// x *= y for reduced groups.
    fn mul(&self, x: &mut [Pack], y: &[Pack], work: &mut [Pack]);

    /// Writes `x` reduced.
    #[inline(always)]
    fn settle(&self, out: &mut [Pack], x: &[Pack]) {
        out.copy_from_slice(x);
    }

    /// Writes four adjacent entries for the group `y`, just loaded, which is left with any value.
    fn tabulate(&self, entries: &mut [u64], y: &mut [Pack], work: &mut [Pack]);
}

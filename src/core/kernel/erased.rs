//! A kernel behind a pointer. If each call of a kernel is long, an indirect call costs little, and the loops over
//! columns are then compiled once for each back end instead of once for each size.

use super::{ColumnOps, Factors, Kernel, Lanes, Shape, StridedGroups};
use crate::simd::{Rows, RowsMut, Simd};

pub struct Erased<S: Simd> {
    kernel: Box<dyn Kernel<Simd = S>>,
    shape: Shape,
}

impl<S: Simd> Erased<S> {
    /// The kernel's zero must be all zero bits, since [`Kernel::clear`] is not forwarded.
    pub fn boxed(kernel: impl Kernel<Simd = S> + 'static) -> Box<dyn ColumnOps> {
        Box::new(Self { shape: kernel.shape(), kernel: Box::new(kernel) })
    }
}

macro_rules! forward {
    ($(fn $name:ident($($argument:ident: $kind:ty),*) $(-> $result:ty)?;)*) => {$(
        #[inline(always)]
        fn $name(&self, $($argument: $kind),*) $(-> $result)? {
            self.kernel.$name($($argument),*)
        }
    )*};
}

impl<S: Simd> Kernel for Erased<S> {
    type Simd = S;

    #[inline(always)]
    fn shape(&self) -> Shape {
        self.shape
    }

    forward! {
        fn load(x: &mut [S::Pack], elements: Rows<S>) -> bool;
        fn store(elements: RowsMut<S>, x: &mut [S::Pack], lazy: bool);
        fn pass(block: StridedGroups<S::Pack>, factors: Factors, work: &mut [S::Pack]);
        fn combine(groups: &mut [S::Pack], places: [usize; 3], subtract: bool);
        fn scale(x: &mut [S::Pack], entry: Option<&[u64]>, shift: usize, work: &mut [S::Pack]);
        fn scale_lanes(x: &mut [S::Pack], factors: Lanes<S>, shift: usize, parked: Option<&mut [S::Pack]>, work: &mut [S::Pack]);
        fn shift(x: &mut [S::Pack], shift: usize, work: &mut [S::Pack]);
        fn shift_lanes(x: &mut [S::Pack], shifts: [usize; 2], work: &mut [S::Pack]);
        fn park(parked: &mut [S::Pack], x: &mut [S::Pack], reduce: bool);
        fn resume(x: &mut [S::Pack], parked: &[S::Pack]);
        fn join_factors(joined: &mut [S::Pack], y: &mut [S::Pack], work: &mut [S::Pack]);
        fn unpark(groups: &mut [S::Pack], tile: Rows<S>);
        fn mul(x: &mut [S::Pack], y: &[S::Pack], work: &mut [S::Pack]);
        fn settle(out: &mut [S::Pack], x: &[S::Pack]);
        fn tabulate(entries: &mut [u64], y: &mut [S::Pack], work: &mut [S::Pack]);
    }
}

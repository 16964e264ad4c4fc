//! Vectors in plain Rust, for every CPU.

use super::{Rows, RowsMut, Simd};
use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Sub};

/// The portable back end with `L` lanes. Users get four; tests run eight as well.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Portable<const L: usize>;

#[derive(Clone, Copy)]
pub struct Vector<T, const L: usize>([T; L]);

type Ints<const L: usize> = Vector<u64, L>;
type Floats<const L: usize> = Vector<f64, L>;

/// Calls a closure out of line. It is a trait so that each kernel is compiled in its own module's code generation unit.
trait Work<T: ?Sized, R>: FnOnce(&T) -> R + Sized {
    #[inline(never)]
    fn apart(self, constants: &T) -> R {
        self(constants)
    }
}

impl<T: ?Sized, R, F: FnOnce(&T) -> R> Work<T, R> for F {}

/// The vector whose lane `$i` is `$lane`. With eight lanes it is a call, which takes far less time to compile.
macro_rules! each {
    ($i:ident => $lane:expr) => {{
        let lane = |$i: usize| $lane;
        if const { L == 4 } {
            let mut lanes = [lane(0); L];
            (lanes[1], lanes[2], lanes[3]) = (lane(1), lane(2), lane(3));
            Vector(lanes)
        } else {
            (|(): &()| Vector(std::array::from_fn(lane))).apart(&())
        }
    }};
}

macro_rules! operators {
    ($($vector:ident $operator:ident $method:ident $on_lane:ident;)*) => {$(
        impl<const L: usize> $operator for $vector<L> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                each!(i => self.0[i].$on_lane(other.0[i]))
            }
        }
    )*};
}

operators! {
    Ints Add add wrapping_add;
    Ints Sub sub wrapping_sub;
    Ints BitAnd bitand bitand;
    Ints BitOr bitor bitor;
    Ints BitXor bitxor bitxor;
    Floats Add add add;
    Floats Sub sub sub;
    Floats Mul mul mul;
}

#[inline(always)]
fn each_half(x: u64, y: u64, apply: impl Fn(u32, u32) -> u32) -> u64 {
    u64::from(apply((x >> 32) as u32, (y >> 32) as u32)) << 32 | u64::from(apply(x as u32, y as u32))
}

const LIMB_MASK: u64 = (1 << 52) - 1;

#[inline(always)]
fn limb_product(x: u64, y: u64) -> u128 {
    u128::from(x & LIMB_MASK) * u128::from(y & LIMB_MASK)
}

impl<const L: usize> Simd for Portable<L>
where
    [u64; L]: bytemuck::Pod + Default,
{
    const LANES: usize = L;
    /// A CPU of x86-64 may lack fused products. With eight lanes the C library's `fma` stands in, so that tests reach
    /// both kinds of kernel.
    const FUSED: bool = cfg!(target_arch = "aarch64") || L == 8;
    const PORTABLE: bool = true;

    const LIMB_BITS: u32 = 52;

    type Pack = [u64; L];
    type Ints = Ints<L>;
    type Floats = Floats<L>;

    #[inline(always)]
    fn run<T: ?Sized, R>(self, constants: &T, work: impl FnOnce(&T) -> R) -> R {
        work.apart(constants)
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Ints<L> {
        Vector([word; L])
    }

    #[inline(always)]
    fn load(self, words: &[u64; L]) -> Ints<L> {
        Vector(*words)
    }

    #[inline(always)]
    fn store(self, words: &mut [u64; L], x: Ints<L>) {
        *words = x.0;
    }

    #[inline(always)]
    fn gather_pair(self, rows: Rows<Self>, at: usize) -> [Ints<L>; 2] {
        [each!(i => rows.pair(i, at)[0]), each!(i => rows.pair(i, at)[1])]
    }

    #[inline(always)]
    fn scatter_pair(self, rows: &mut RowsMut<Self>, at: usize, [x, y]: [Ints<L>; 2]) {
        for i in 0..L {
            *rows.pair(i, at) = [x.0[i], y.0[i]];
        }
    }

    #[inline(always)]
    fn exchange(self, x: Ints<L>, y: Ints<L>, run: usize) -> [Ints<L>; 2] {
        [
            each!(i => if i & run == 0 { x.0[i] } else { y.0[i ^ run] }),
            each!(i => if i & run == 0 { x.0[i ^ run] } else { y.0[i] }),
        ]
    }

    #[inline(always)]
    fn spread(self, words: &[u64], run: usize) -> Ints<L> {
        each!(i => words[i / run])
    }

    #[inline(always)]
    fn permute(self, x: Ints<L>, indices: Ints<L>) -> Ints<L> {
        each!(i => x.0[indices.0[i] as usize % L])
    }

    #[inline(always)]
    fn zip(self, x: Ints<L>, y: Ints<L>) -> [Ints<L>; 2] {
        [each!(i => [x, y][i % 2].0[i / 2]), each!(i => [x, y][i % 2].0[(L + i) / 2])]
    }

    #[inline(always)]
    fn unzip(self, x: Ints<L>, y: Ints<L>) -> [Ints<L>; 2] {
        [each!(i => [x, y][2 * i / L].0[2 * i % L]), each!(i => [x, y][2 * i / L].0[2 * i % L + 1])]
    }

    #[inline(always)]
    fn shl(self, x: Ints<L>, bits: u64) -> Ints<L> {
        each!(i => x.0[i] << bits)
    }

    #[inline(always)]
    fn shr(self, x: Ints<L>, bits: u64) -> Ints<L> {
        each!(i => x.0[i] >> bits)
    }

    #[inline(always)]
    fn greater(self, x: Ints<L>, y: Ints<L>) -> Ints<L> {
        each!(i => u64::from(x.0[i] as i64 > y.0[i] as i64).wrapping_neg())
    }

    #[inline(always)]
    fn any_negative(self, x: Ints<L>) -> bool {
        x.0.iter().fold(0, |bits, word| bits | word) >> 63 == 1
    }

    #[inline(always)]
    fn select(self, test: Ints<L>, negative: Ints<L>, other: Ints<L>) -> Ints<L> {
        each!(i => std::hint::select_unpredictable(test.0[i] >> 63 == 1, negative.0[i], other.0[i]))
    }

    #[inline(always)]
    fn mul_signed_halves(self, x: Ints<L>, y: Ints<L>) -> Ints<L> {
        each!(i => (i64::from(x.0[i] as i32) * i64::from(y.0[i] as i32)) as u64)
    }

    #[inline(always)]
    fn mul_halves(self, x: Ints<L>, y: Ints<L>) -> Ints<L> {
        each!(i => u64::from(x.0[i] as u32) * u64::from(y.0[i] as u32))
    }

    #[inline(always)]
    fn add_low_product(self, sum: Ints<L>, x: Ints<L>, y: Ints<L>) -> Ints<L> {
        sum + each!(i => limb_product(x.0[i], y.0[i]) as u64 & LIMB_MASK)
    }

    #[inline(always)]
    fn add_high_product(self, sum: Ints<L>, x: Ints<L>, y: Ints<L>) -> Ints<L> {
        sum + each!(i => (limb_product(x.0[i], y.0[i]) >> 52) as u64)
    }

    #[inline(always)]
    fn splat_half(self, half: u32) -> Ints<L> {
        self.splat(half.into())
    }

    #[inline(always)]
    fn sub_each_half(self, x: Ints<L>, y: Ints<L>) -> Ints<L> {
        each!(i => each_half(x.0[i], y.0[i], u32::wrapping_sub))
    }

    #[inline(always)]
    fn min_each_half(self, x: Ints<L>, y: Ints<L>) -> Ints<L> {
        each!(i => each_half(x.0[i], y.0[i], u32::min))
    }

    #[inline(always)]
    fn mul_each_half(self, x: Ints<L>, y: Ints<L>) -> Ints<L> {
        each!(i => each_half(x.0[i], y.0[i], u32::wrapping_mul))
    }

    #[inline(always)]
    fn high_halves(self, x: Ints<L>, y: Ints<L>) -> Ints<L> {
        each!(i => x.0[i] >> 32 | y.0[i] >> 32 << 32)
    }

    #[inline(always)]
    fn as_floats(self, bits: Ints<L>) -> Floats<L> {
        each!(i => f64::from_bits(bits.0[i]))
    }

    #[inline(always)]
    fn as_bits(self, x: Floats<L>) -> Ints<L> {
        each!(i => x.0[i].to_bits())
    }

    #[inline(always)]
    fn mul_add(self, x: Floats<L>, y: Floats<L>, z: Floats<L>) -> Floats<L> {
        if Self::FUSED { each!(i => x.0[i].mul_add(y.0[i], z.0[i])) } else { x * y + z }
    }

    #[inline(always)]
    fn mul_sub(self, x: Floats<L>, y: Floats<L>, z: Floats<L>) -> Floats<L> {
        if Self::FUSED { each!(i => x.0[i].mul_add(y.0[i], -z.0[i])) } else { x * y - z }
    }

    #[inline(always)]
    fn neg_mul_add(self, x: Floats<L>, y: Floats<L>, z: Floats<L>) -> Floats<L> {
        if Self::FUSED { each!(i => (-x.0[i]).mul_add(y.0[i], z.0[i])) } else { z - x * y }
    }
}

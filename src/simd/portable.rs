//! The same vectors in plain Rust, for any CPU.

use super::{LANES, Simd};
use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Sub};

#[derive(Clone, Copy, Debug)]
pub struct Portable;

#[derive(Clone, Copy)]
pub struct Lanes<T>([T; LANES]);

type Ints = Lanes<u64>;
type Floats = Lanes<f64>;

/// The vector whose lane `$i` is `$lane`.
macro_rules! each {
    ($i:ident => $lane:expr) => {{
        let lane = |$i: usize| $lane;
        Lanes([lane(0), lane(1), lane(2), lane(3)])
    }};
}

macro_rules! operators {
    ($($vector:ident $operator:ident $method:ident $on_lane:ident;)*) => {$(
        impl $operator for $vector {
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

impl Simd for Portable {
    type Ints = Ints;
    type Floats = Floats;

    #[inline(never)]
    fn run<T: ?Sized, R>(self, constants: &T, work: impl FnOnce(&T) -> R) -> R {
        work(constants)
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Ints {
        Lanes([word; LANES])
    }

    #[inline(always)]
    fn read(self, words: &[u64; LANES]) -> Ints {
        Lanes(*words)
    }

    #[inline(always)]
    fn write(self, words: &mut [u64; LANES], x: Ints) {
        *words = x.0;
    }

    #[inline(always)]
    fn read_pairs(self, pairs: [&[u64; 2]; LANES]) -> [Ints; 2] {
        [each!(i => pairs[i][0]), each!(i => pairs[i][1])]
    }

    #[inline(always)]
    fn write_pairs(self, pairs: [&mut [u64; 2]; LANES], [x, y]: [Ints; 2]) {
        for (i, pair) in pairs.into_iter().enumerate() {
            *pair = [x.0[i], y.0[i]];
        }
    }

    #[inline(always)]
    fn transpose(self, rows: [Ints; LANES]) -> [Ints; LANES] {
        each!(column => each!(row => rows[row].0[column])).0
    }

    #[inline(always)]
    fn shl(self, x: Ints, bits: u64) -> Ints {
        each!(i => x.0[i] << bits)
    }

    #[inline(always)]
    fn shr(self, x: Ints, bits: u64) -> Ints {
        each!(i => x.0[i] >> bits)
    }

    #[inline(always)]
    fn greater(self, x: Ints, y: Ints) -> Ints {
        each!(i => u64::from(x.0[i] as i64 > y.0[i] as i64).wrapping_neg())
    }

    #[inline(always)]
    fn any_negative(self, x: Ints) -> bool {
        (x.0[0] | x.0[1] | x.0[2] | x.0[3]) >> 63 == 1
    }

    #[inline(always)]
    fn select(self, test: Ints, negative: Ints, other: Ints) -> Ints {
        each!(i => std::hint::select_unpredictable(test.0[i] >> 63 == 1, negative.0[i], other.0[i]))
    }

    #[inline(always)]
    fn mul_signed_halves(self, x: Ints, y: Ints) -> Ints {
        each!(i => (i64::from(x.0[i] as i32) * i64::from(y.0[i] as i32)) as u64)
    }

    #[inline(always)]
    fn mul_halves(self, x: Ints, y: Ints) -> Ints {
        each!(i => u64::from(x.0[i] as u32) * u64::from(y.0[i] as u32))
    }

    #[inline(always)]
    fn as_floats(self, bits: Ints) -> Floats {
        each!(i => f64::from_bits(bits.0[i]))
    }

    #[inline(always)]
    fn as_bits(self, x: Floats) -> Ints {
        each!(i => x.0[i].to_bits())
    }

    #[inline(always)]
    fn mul_add(self, x: Floats, y: Floats, z: Floats) -> Floats {
        x * y + z
    }

    #[inline(always)]
    fn neg_mul_add(self, x: Floats, y: Floats, z: Floats) -> Floats {
        z - x * y
    }
}

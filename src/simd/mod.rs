//! Vectors of four 64-bit lanes: the only home of intrinsics.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod backend;
mod columns;
mod portable;

pub use backend::Backend;

pub use columns::Columns;
pub use portable::Portable;

use bytemuck::{Pod, Zeroable};
use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Sub};

pub const LANES: usize = 4;
pub const TOP_BIT: u64 = 1 << 63;

/// Four lanes in memory: integers, or the bits of doubles.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C, align(32))]
pub struct Pack(pub [u64; LANES]);

/// An instruction set. A value proves that the CPU has it. Integer arithmetic wraps.
///
/// Code that uses these methods is fast only when it is inlined into [`Simd::run`].
pub trait Simd: Copy + Send + Sync + 'static {
    type Ints: Copy
        + Add<Output = Self::Ints>
        + Sub<Output = Self::Ints>
        + BitAnd<Output = Self::Ints>
        + BitOr<Output = Self::Ints>
        + BitXor<Output = Self::Ints>;
    type Floats: Copy + Add<Output = Self::Floats> + Sub<Output = Self::Floats> + Mul<Output = Self::Floats>;

    /// Calls `work`, which must be `#[inline(always)]`, in a function of its own that is compiled
    /// for this instruction set. As `constants` is an argument of that function, and not a capture,
    /// the compiler knows that no store changes it.
    fn run<T: ?Sized, R>(self, constants: &T, work: impl FnOnce(&T) -> R) -> R;

    fn splat(self, word: u64) -> Self::Ints;
    fn read(self, words: &[u64; LANES]) -> Self::Ints;
    fn write(self, words: &mut [u64; LANES], x: Self::Ints);
    /// The first words of the four pairs, and their second words.
    fn read_pairs(self, pairs: [&[u64; 2]; LANES]) -> [Self::Ints; 2];
    fn write_pairs(self, pairs: [&mut [u64; 2]; LANES], x: [Self::Ints; 2]);
    fn transpose(self, rows: [Self::Ints; LANES]) -> [Self::Ints; LANES];

    /// `bits` is below 64.
    fn shl(self, x: Self::Ints, bits: u64) -> Self::Ints;
    /// Shifts zeros in. `bits` is below 64.
    fn shr(self, x: Self::Ints, bits: u64) -> Self::Ints;
    /// All ones where x > y as signed numbers.
    fn greater(self, x: Self::Ints, y: Self::Ints) -> Self::Ints;
    /// Whether any lane has its top bit set.
    fn any_negative(self, x: Self::Ints) -> bool;
    /// `negative` where `test` has its top bit set, else `other`.
    fn select(self, test: Self::Ints, negative: Self::Ints, other: Self::Ints) -> Self::Ints;
    /// The product of the low halves, read as signed.
    fn mul_signed_halves(self, x: Self::Ints, y: Self::Ints) -> Self::Ints;
    /// The product of the low halves, read as unsigned.
    fn mul_halves(self, x: Self::Ints, y: Self::Ints) -> Self::Ints;

    fn as_floats(self, bits: Self::Ints) -> Self::Floats;
    fn as_bits(self, x: Self::Floats) -> Self::Ints;
    /// x * y + z, rounded once or twice: callers' bounds must allow for both.
    fn mul_add(self, x: Self::Floats, y: Self::Floats, z: Self::Floats) -> Self::Floats;
    /// z - x * y, rounded likewise.
    fn neg_mul_add(self, x: Self::Floats, y: Self::Floats, z: Self::Floats) -> Self::Floats;

    #[inline(always)]
    fn load(self, pack: &Pack) -> Self::Ints {
        self.read(&pack.0)
    }

    #[inline(always)]
    fn store(self, pack: &mut Pack, x: Self::Ints) {
        self.write(&mut pack.0, x);
    }

    #[inline(always)]
    fn load_floats(self, pack: &Pack) -> Self::Floats {
        self.as_floats(self.load(pack))
    }

    #[inline(always)]
    fn store_floats(self, pack: &mut Pack, x: Self::Floats) {
        self.store(pack, self.as_bits(x));
    }

    /// Words 2 * pair and 2 * pair + 1 of each row.
    #[inline(always)]
    fn gather_pair(self, [a, b, c, d]: [&[u64]; LANES], pair: usize) -> [Self::Ints; 2] {
        self.read_pairs([
            &a.as_chunks().0[pair],
            &b.as_chunks().0[pair],
            &c.as_chunks().0[pair],
            &d.as_chunks().0[pair],
        ])
    }

    /// Writes those words of four adjacent rows.
    #[inline(always)]
    fn scatter_pair(self, rows: &mut [u64], pair: usize, x: [Self::Ints; 2]) {
        let pairs = rows.as_chunks_mut().0;
        let row = pairs.len() / LANES;
        let (front, back) = pairs.split_at_mut(2 * row);
        let ((a, b), (c, d)) = (front.split_at_mut(row), back.split_at_mut(row));
        self.write_pairs([&mut a[pair], &mut b[pair], &mut c[pair], &mut d[pair]], x);
    }

    /// All ones where the unsigned x exceeds `bound`.
    #[inline(always)]
    fn exceeds(self, x: Self::Ints, bound: u64) -> Self::Ints {
        self.greater(x ^ self.splat(TOP_BIT), self.splat(bound ^ TOP_BIT))
    }

    #[inline(always)]
    fn float(self, x: f64) -> Self::Floats {
        self.as_floats(self.splat(x.to_bits()))
    }

    #[inline(always)]
    fn lanes(self, x: Self::Ints) -> [u64; LANES] {
        let mut words = [0; LANES];
        self.write(&mut words, x);
        words
    }
}

/// Hints that `words` will be used soon.
#[inline(always)]
pub fn prefetch(words: &[u64]) {
    #[cfg(target_arch = "x86_64")]
    for line in 0..words.len().div_ceil(8) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: every x86-64 CPU has this instruction, which reads nothing and cannot fault.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(words.as_ptr().wrapping_add(8 * line).cast()) }
    }
    let _ = words;
}

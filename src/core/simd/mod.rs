//! Vectors of 64-bit lanes: the only home of intrinsics.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod backend;
mod columns;
mod portable;
mod rows;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use backend::{Backend, InstructionSet, with_simd};
pub use columns::{Columns, bit_reverse};
pub use portable::Portable;
pub use rows::{Rows, RowsMut};

use bytemuck::Pod;
use std::mem::MaybeUninit;
use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Sub};

/// The most lanes of any back end.
pub const MAX_LANES: usize = 8;
pub const TOP_BIT: u64 = 1 << 63;
/// For |x| < 2^51, the double ROUNDER + x has the bits of ROUNDER plus the integer nearest x.
pub const ROUNDER: f64 = (3u64 << 51) as f64;

/// The array whose item `$i` is `$item`. Unlike a closure, this is sure to be inlined into [`Simd::run`].
macro_rules! array_of {
    ($i:ident in $len:expr => $item:expr) => {{
        let mut items = [const { std::mem::MaybeUninit::uninit() }; $len];
        let mut index = 0usize;
        while index < $len {
            let $i = index;
            items[index] = std::mem::MaybeUninit::new($item);
            index = index.wrapping_add(1);
        }
        #[allow(unsafe_code)]
        // SAFETY: the loop has written every item, since `$item` can name neither variable.
        unsafe {
            $crate::simd::assume_written(items)
        }
    }};
}

/// # Safety
///
/// Every item must have been written.
#[inline(always)]
pub unsafe fn assume_written<T: Copy, const N: usize>(items: [MaybeUninit<T>; N]) -> [T; N] {
    // SAFETY: the two arrays have one layout.
    unsafe { *(&raw const items).cast() }
}
pub(crate) use array_of;

/// An instruction set. A value proves that the CPU has it. Integer arithmetic wraps.
///
/// Code that uses these methods is fast only when it is inlined into [`Simd::run`].
pub trait Simd: Copy + Send + Sync + 'static {
    /// A power of two, from 4 to [`MAX_LANES`].
    const LANES: usize;
    /// Whether `mul_add` and its kin round once.
    const FUSED: bool;
    /// Whether this is plain Rust, whose speed seldom repays compiling a loop for each size.
    const PORTABLE: bool;

    /// Whether `to_floats`, `to_ints` and `mul_small` serve every signed word.
    const WHOLE_WORDS: bool = false;
    /// The bits of the operands of [`add_low_product`](Self::add_low_product): 32 or 52.
    const LIMB_BITS: u32;

    /// One vector in memory, `[u64; LANES]`: integers, or the bits of doubles.
    type Pack: Pod + Default + Send + Sync + AsRef<[u64]> + AsMut<[u64]>;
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
    fn load(self, pack: &Self::Pack) -> Self::Ints;
    fn store(self, pack: &mut Self::Pack, x: Self::Ints);
    /// Words `at` and `at + 1` of each row.
    fn gather_pair(self, rows: Rows<Self>, at: usize) -> [Self::Ints; 2];
    /// Writes words `at` and `at + 1` of each row.
    fn scatter_pair(self, rows: &mut RowsMut<Self>, at: usize, x: [Self::Ints; 2]);
    /// Swaps the odd runs of `run` lanes in x with the even runs in y. `run` is a constant power of two.
    fn exchange(self, x: Self::Ints, y: Self::Ints, run: usize) -> [Self::Ints; 2];
    /// The first `LANES / run` words, each in `run` adjacent lanes. `run` is a constant power of two.
    fn spread(self, words: &[u64], run: usize) -> Self::Ints;
    /// Lane i is lane `indices[i]` of x.
    fn permute(self, x: Self::Ints, indices: Self::Ints) -> Self::Ints;
    /// Interleaves the lanes: x0, y0, x1, y1, ...
    fn zip(self, x: Self::Ints, y: Self::Ints) -> [Self::Ints; 2];
    /// Undoes `zip`: the even lanes of x and then of y, and their odd lanes.
    fn unzip(self, x: Self::Ints, y: Self::Ints) -> [Self::Ints; 2];

    /// x << bits, for bits < 64.
    fn shl(self, x: Self::Ints, bits: u64) -> Self::Ints;
    /// The unsigned x >> bits, for bits < 64.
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
    /// Adds the product of the low `LIMB_BITS` bits of x and y to `sum`: the whole product if `LIMB_BITS` is 32, and
    /// else its low 52 bits.
    fn add_low_product(self, sum: Self::Ints, x: Self::Ints, y: Self::Ints) -> Self::Ints;
    /// Adds the product of the low 52 bits of x and y, divided by 2^52, to `sum`. If `LIMB_BITS` is 32, it adds
    /// nothing.
    fn add_high_product(self, sum: Self::Ints, x: Self::Ints, y: Self::Ints) -> Self::Ints;
    /// `half` in the low half of every lane, and anything in the high one.
    fn splat_half(self, half: u32) -> Self::Ints;
    /// x - y in each 32-bit half of a lane, wrapping.
    fn sub_each_half(self, x: Self::Ints, y: Self::Ints) -> Self::Ints;
    /// The unsigned minimum in each 32-bit half of a lane.
    fn min_each_half(self, x: Self::Ints, y: Self::Ints) -> Self::Ints;
    /// x * y in each 32-bit half of a lane, wrapping.
    fn mul_each_half(self, x: Self::Ints, y: Self::Ints) -> Self::Ints;
    /// (x >> 32) in the low half of each lane, and (y >> 32) in the high half.
    fn high_halves(self, x: Self::Ints, y: Self::Ints) -> Self::Ints;

    fn as_floats(self, bits: Self::Ints) -> Self::Floats;
    fn as_bits(self, x: Self::Floats) -> Self::Ints;
    /// x * y + z, rounded twice unless `FUSED`.
    fn mul_add(self, x: Self::Floats, y: Self::Floats, z: Self::Floats) -> Self::Floats;
    /// x * y - z, rounded twice unless `FUSED`.
    fn mul_sub(self, x: Self::Floats, y: Self::Floats, z: Self::Floats) -> Self::Floats;
    /// z - x * y, rounded twice unless `FUSED`.
    fn neg_mul_add(self, x: Self::Floats, y: Self::Floats, z: Self::Floats) -> Self::Floats;

    /// Loads the first `LANES` words.
    #[inline(always)]
    fn read(self, words: &[u64]) -> Self::Ints {
        self.load(&bytemuck::cast_slice(&words[..Self::LANES])[0])
    }

    #[inline(always)]
    fn write(self, words: &mut [u64], x: Self::Ints) {
        self.store(&mut bytemuck::cast_slice_mut(&mut words[..Self::LANES])[0], x);
    }

    #[inline(always)]
    fn load_floats(self, pack: &Self::Pack) -> Self::Floats {
        self.as_floats(self.load(pack))
    }

    #[inline(always)]
    fn store_floats(self, pack: &mut Self::Pack, x: Self::Floats) {
        self.store(pack, self.as_bits(x));
    }

    /// Transposes the first `LANES` vectors.
    #[inline(always)]
    fn transpose(self, rows: &mut [Self::Ints]) {
        #[inline(always)]
        fn round<S: Simd>(s: S, rows: &mut [S::Ints], run: usize) {
            for pair in 0..if run < S::LANES { S::LANES / 2 } else { 0 } {
                let low = pair / run * 2 * run + pair % run;
                [rows[low], rows[low + run]] = s.exchange(rows[low], rows[low + run], run);
            }
        }
        round(self, rows, 1);
        round(self, rows, 2);
        round(self, rows, 4);
    }

    /// Returns x. The compiler must have computed it here, and reads memory afresh from here on. That keeps it from
    /// merging the stages of a long sum, whose operands would not fit the registers.
    #[inline(always)]
    fn settled(self, x: Self::Ints) -> Self::Ints {
        x
    }

    /// The signed x >> bits, for bits < 64.
    #[inline(always)]
    fn shr_signed(self, x: Self::Ints, bits: u64) -> Self::Ints {
        self.shr(x ^ self.splat(TOP_BIT), bits) - self.splat(TOP_BIT >> bits)
    }

    /// All ones where the unsigned x exceeds `bound`.
    #[inline(always)]
    fn exceeds(self, x: Self::Ints, bound: u64) -> Self::Ints {
        self.greater(x ^ self.splat(TOP_BIT), self.splat(bound ^ TOP_BIT))
    }

    /// The top bit is set where the unsigned x is at least `bound`, which is not zero: it is the borrow of a difference.
    #[inline(always)]
    fn reaches(self, x: Self::Ints, bound: u64) -> Self::Ints {
        let difference = self.splat(bound - 1) - x;
        if bound <= TOP_BIT { x | difference } else { x & difference }
    }

    #[inline(always)]
    fn float(self, x: f64) -> Self::Floats {
        self.as_floats(self.splat(x.to_bits()))
    }

    /// Converts signed integers, which must be below 2^51 in size unless `WHOLE_WORDS`.
    #[inline(always)]
    fn to_floats(self, x: Self::Ints) -> Self::Floats {
        self.as_floats(x + self.splat(ROUNDER.to_bits())) - self.float(ROUNDER)
    }

    /// The nearest integers, which must be below 2^51 in size unless `WHOLE_WORDS`.
    #[inline(always)]
    fn to_ints(self, x: Self::Floats) -> Self::Ints {
        self.as_bits(x + self.float(ROUNDER)) - self.splat(ROUNDER.to_bits())
    }

    /// The low word of x * factor, where x is read as its signed low half unless `WHOLE_WORDS`.
    #[inline(always)]
    fn mul_small(self, x: Self::Ints, factor: u64) -> Self::Ints {
        let high = factor.wrapping_sub(factor as i32 as u64) >> 32;
        self.mul_signed_halves(x, self.splat(factor)) + self.shl(self.mul_halves(x, self.splat(high)), 32)
    }

    /// x + p where x is negative, for a signed x from -p to p - 1.
    #[inline(always)]
    fn lift(self, x: Self::Ints, p: u64) -> Self::Ints {
        self.select(x, x + self.splat(p), x)
    }

    #[inline(always)]
    fn lanes(self, x: Self::Ints) -> Self::Pack {
        let mut words = Self::Pack::default();
        self.store(&mut words, x);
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

/// a + b + carry, or a - b - carry, and the carry out. The compiler does not chain the portable form.
#[inline(always)]
pub fn carrying(a: u64, b: u64, carry: bool, subtract: bool) -> (u64, bool) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_addcarry_u64, _subborrow_u64};
        let mut out = 0;
        #[allow(unused_unsafe, reason = "older compilers need it")]
        // SAFETY: every x86-64 CPU has these instructions.
        let carry = unsafe {
            if subtract {
                _subborrow_u64(carry.into(), a, b, &mut out)
            } else {
                _addcarry_u64(carry.into(), a, b, &mut out)
            }
        };
        (out, carry != 0)
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        let step = if subtract { u64::overflowing_sub } else { u64::overflowing_add };
        let (partial, first) = step(a, b);
        let (out, second) = step(partial, carry.into());
        (out, first | second)
    }
}

/// Adds `term` to the first `WORDS` words of `sum`, two or three, or subtracts it. The compiler would reorder a chain of such
/// sums and save their carries in registers, at up to twice the instructions.
#[inline(always)]
pub fn accumulate<const WORDS: usize, const SUBTRACT: bool>(sum: &mut [u64; 3], term: u128) {
    let (low, high) = (term as u64, (term >> 64) as u64);
    #[cfg(target_arch = "x86_64")]
    {
        macro_rules! chain {
            ($($instruction:literal),*; $($index:literal),*) => {
                // SAFETY: the instructions touch only their operands and the flags, and every x86-64 CPU has them.
                unsafe {
                    std::arch::asm!($($instruction,)* $(inout(reg) sum[$index],)* low = in(reg) low, high = in(reg) high, options(nomem, nostack))
                }
            };
        }
        match (WORDS, SUBTRACT) {
            (2, false) => return chain!("add {}, {low}", "adc {}, {high}"; 0, 1),
            (3, false) => return chain!("add {}, {low}", "adc {}, {high}", "adc {}, 0"; 0, 1, 2),
            (3, true) => return chain!("sub {}, {low}", "sbb {}, {high}", "sbb {}, 0"; 0, 1, 2),
            _ => (),
        }
    }
    let mut carry = false;
    for (word, term) in sum[..WORDS].iter_mut().zip([low, high, 0]) {
        (*word, carry) = carrying(*word, term, carry, SUBTRACT);
    }
}

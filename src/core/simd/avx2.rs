//! AVX2 with fused multiply-add.
//!
//! Every intrinsic here needs only that the CPU has AVX2 and FMA. An [`Avx2`] is made only after
//! both are detected, and an [`Ints`] or [`Floats`] only from an `Avx2`, so holding any of the
//! three is the proof.

use super::x86::{in_registers, instructions, operators};
use super::{Rows, RowsMut, Simd};
use std::arch::x86_64::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Avx2(());

#[derive(Clone, Copy)]
pub struct Ints(__m256i);

#[derive(Clone, Copy)]
pub struct Floats(__m256d);

impl Avx2 {
    pub fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")).then_some(Self(()))
    }
}

operators! {
    Ints Add add _mm256_add_epi64;
    Ints Sub sub _mm256_sub_epi64;
    Ints BitAnd bitand _mm256_and_si256;
    Ints BitOr bitor _mm256_or_si256;
    Ints BitXor bitxor _mm256_xor_si256;
    Floats Add add _mm256_add_pd;
    Floats Sub sub _mm256_sub_pd;
    Floats Mul mul _mm256_mul_pd;
}

instructions!("avx2", __m256i, ymm_reg: vpmuldq vpmuludq);

/// Calls a closure with the instruction set enabled. The compiler puts a trait method in the code generation unit of
/// its closure; a plain generic function would put all kernels in one unit, on one core.
trait Work<T: ?Sized, R>: FnOnce(&T) -> R + Sized {
    /// The CPU must have AVX2 and FMA.
    #[target_feature(enable = "avx2,fma")]
    #[inline(never)]
    unsafe fn with_avx2(self, constants: &T) -> R {
        self(constants)
    }
}

impl<T: ?Sized, R, F: FnOnce(&T) -> R> Work<T, R> for F {}

impl Simd for Avx2 {
    const LANES: usize = 4;
    const FUSED: bool = true;
    const PORTABLE: bool = false;

    const LIMB_BITS: u32 = 32;

    type Pack = [u64; 4];
    type Ints = Ints;
    type Floats = Floats;

    #[inline(always)]
    fn run<T: ?Sized, R>(self, constants: &T, work: impl FnOnce(&T) -> R) -> R {
        // SAFETY: self proves that the CPU has both features.
        unsafe { work.with_avx2(constants) }
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Ints {
        Ints(in_registers!(_mm256_set1_epi64x(word as i64)))
    }

    #[inline(always)]
    fn load(self, words: &[u64; 4]) -> Ints {
        // SAFETY: the reference covers the 32 bytes, and the load needs no alignment.
        Ints(unsafe { _mm256_loadu_si256(words.as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, words: &mut [u64; 4], x: Ints) {
        // SAFETY: as in `load`.
        unsafe { _mm256_storeu_si256(words.as_mut_ptr().cast(), x.0) }
    }

    #[inline(always)]
    fn gather_pair(self, rows: Rows<Self>, at: usize) -> [Ints; 2] {
        let (a, b, c, d) = (rows.pair(0, at), rows.pair(1, at), rows.pair(2, at), rows.pair(3, at));
        // SAFETY: each reference covers its 16 bytes, and the loads need no alignment.
        unsafe {
            let even = _mm256_loadu2_m128i(c.as_ptr().cast(), a.as_ptr().cast());
            let odd = _mm256_loadu2_m128i(d.as_ptr().cast(), b.as_ptr().cast());
            [Ints(_mm256_unpacklo_epi64(even, odd)), Ints(_mm256_unpackhi_epi64(even, odd))]
        }
    }

    #[inline(always)]
    fn scatter_pair(self, rows: &mut RowsMut<Self>, at: usize, [x, y]: [Ints; 2]) {
        let [Ints(even), Ints(odd)] = self.exchange(x, y, 1);
        // SAFETY: as in `gather_pair`.
        unsafe {
            _mm_storeu_si128(rows.pair(0, at).as_mut_ptr().cast(), _mm256_castsi256_si128(even));
            _mm_storeu_si128(rows.pair(1, at).as_mut_ptr().cast(), _mm256_castsi256_si128(odd));
            _mm_storeu_si128(rows.pair(2, at).as_mut_ptr().cast(), _mm256_extracti128_si256::<1>(even));
            _mm_storeu_si128(rows.pair(3, at).as_mut_ptr().cast(), _mm256_extracti128_si256::<1>(odd));
        }
    }

    #[inline(always)]
    fn exchange(self, Ints(x): Ints, Ints(y): Ints, run: usize) -> [Ints; 2] {
        in_registers!(match run {
            1 => [Ints(_mm256_unpacklo_epi64(x, y)), Ints(_mm256_unpackhi_epi64(x, y))],
            _ =>
                [Ints(_mm256_permute2x128_si256::<0x20>(x, y)), Ints(_mm256_permute2x128_si256::<0x31>(x, y))],
        })
    }

    #[inline(always)]
    fn spread(self, words: &[u64], run: usize) -> Ints {
        match run {
            1 => self.read(words),
            2 => {
                // SAFETY: the slice covers the 16 bytes, and the load needs no alignment.
                let pair = unsafe { _mm_loadu_si128(words[..2].as_ptr().cast()) };
                Ints(in_registers!(_mm256_permute4x64_epi64::<0x50>(_mm256_castsi128_si256(pair))))
            }
            _ => self.splat(words[0]),
        }
    }

    #[inline(always)]
    fn permute(self, x: Ints, indices: Ints) -> Ints {
        let low = indices + indices;
        Ints(in_registers!(_mm256_permutevar8x32_epi32(x.0, (low | self.shl(low + self.splat(1), 32)).0)))
    }

    #[inline(always)]
    fn zip(self, x: Ints, y: Ints) -> [Ints; 2] {
        let [x, y] = self.exchange(x, y, 1);
        self.exchange(x, y, 2)
    }

    #[inline(always)]
    fn unzip(self, x: Ints, y: Ints) -> [Ints; 2] {
        let [x, y] = self.exchange(x, y, 2);
        self.exchange(x, y, 1)
    }

    #[inline(always)]
    fn shl(self, x: Ints, bits: u64) -> Ints {
        Ints(in_registers!(_mm256_sllv_epi64(x.0, self.splat(bits & 63).0)))
    }

    #[inline(always)]
    fn shr(self, x: Ints, bits: u64) -> Ints {
        Ints(in_registers!(_mm256_srlv_epi64(x.0, self.splat(bits & 63).0)))
    }

    #[inline(always)]
    fn greater(self, x: Ints, y: Ints) -> Ints {
        Ints(in_registers!(_mm256_cmpgt_epi64(x.0, y.0)))
    }

    #[inline(always)]
    fn any_negative(self, x: Ints) -> bool {
        in_registers!(_mm256_movemask_pd(self.as_floats(x).0)) != 0
    }

    #[inline(always)]
    fn select(self, test: Ints, negative: Ints, other: Ints) -> Ints {
        let (test, negative, other) = (self.as_floats(test), self.as_floats(negative), self.as_floats(other));
        self.as_bits(Floats(in_registers!(_mm256_blendv_pd(other.0, negative.0, test.0))))
    }

    #[inline(always)]
    fn mul_signed_halves(self, x: Ints, y: Ints) -> Ints {
        Ints(in_registers!(vpmuldq(x.0, y.0)))
    }

    #[inline(always)]
    fn mul_halves(self, x: Ints, y: Ints) -> Ints {
        Ints(in_registers!(vpmuludq(x.0, y.0)))
    }

    #[inline(always)]
    fn add_low_product(self, sum: Ints, x: Ints, y: Ints) -> Ints {
        sum + self.mul_halves(x, y)
    }

    #[inline(always)]
    fn add_high_product(self, sum: Ints, _x: Ints, _y: Ints) -> Ints {
        sum
    }

    #[inline(always)]
    fn splat_half(self, half: u32) -> Ints {
        Ints(in_registers!(_mm256_set1_epi32(half as i32)))
    }

    #[inline(always)]
    fn sub_each_half(self, x: Ints, y: Ints) -> Ints {
        Ints(in_registers!(_mm256_sub_epi32(x.0, y.0)))
    }

    #[inline(always)]
    fn min_each_half(self, x: Ints, y: Ints) -> Ints {
        Ints(in_registers!(_mm256_min_epu32(x.0, y.0)))
    }

    #[inline(always)]
    fn mul_each_half(self, x: Ints, y: Ints) -> Ints {
        Ints(in_registers!(_mm256_mullo_epi32(x.0, y.0)))
    }

    #[inline(always)]
    fn high_halves(self, x: Ints, y: Ints) -> Ints {
        Ints(in_registers!(_mm256_blend_epi32::<0xaa>(_mm256_srli_epi64::<32>(x.0), y.0)))
    }

    #[inline(always)]
    fn as_floats(self, bits: Ints) -> Floats {
        Floats(in_registers!(_mm256_castsi256_pd(bits.0)))
    }

    #[inline(always)]
    fn as_bits(self, x: Floats) -> Ints {
        Ints(in_registers!(_mm256_castpd_si256(x.0)))
    }

    #[inline(always)]
    fn mul_add(self, x: Floats, y: Floats, z: Floats) -> Floats {
        Floats(in_registers!(_mm256_fmadd_pd(x.0, y.0, z.0)))
    }

    #[inline(always)]
    fn mul_sub(self, x: Floats, y: Floats, z: Floats) -> Floats {
        Floats(in_registers!(_mm256_fmsub_pd(x.0, y.0, z.0)))
    }

    #[inline(always)]
    fn neg_mul_add(self, x: Floats, y: Floats, z: Floats) -> Floats {
        Floats(in_registers!(_mm256_fnmadd_pd(x.0, y.0, z.0)))
    }
}

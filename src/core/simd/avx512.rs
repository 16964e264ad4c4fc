//! AVX-512 with the extensions DQ, VL and IFMA.
//!
//! Every intrinsic here needs only that the CPU has those extensions. An [`Avx512`] is made only after they are
//! detected, and an [`Ints`] or [`Floats`] only from an `Avx512`, so holding any of the three is the proof.

use super::avx2::Avx2;
use super::x86::{in_registers, instructions, operators};
use super::{Rows, RowsMut, Simd};
use std::arch::x86_64::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Avx512(Avx2);

#[derive(Clone, Copy)]
pub struct Ints(__m512i);

#[derive(Clone, Copy)]
pub struct Floats(__m512d);

impl Avx512 {
    /// Detection also checks that the operating system saves the 512-bit registers.
    pub fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512ifma");
        Avx2::detect().filter(|_| present).map(Self)
    }

    pub fn narrow(self) -> Avx2 {
        self.0
    }

    /// Lane i of the result is lane `lanes[i]` of x and y end to end: 0 to 7 name the lanes of x, and 8 to 15 those of
    /// y.
    #[inline(always)]
    fn pick(self, x: Ints, y: Ints, lanes: [u64; 8]) -> Ints {
        Ints(in_registers!(_mm512_permutex2var_epi64(x.0, self.load(&lanes).0, y.0)))
    }

    /// Words `at` and `at + 1` of rows first, first + 2, first + 4 and first + 6.
    #[inline(always)]
    fn pairs(self, rows: Rows<Self>, first: usize, at: usize) -> Ints {
        let a = rows.pair(first, at);
        let b = rows.pair(first + 2, at);
        let c = rows.pair(first + 4, at);
        let d = rows.pair(first + 6, at);
        // SAFETY: each reference covers its 16 bytes, and the loads need no alignment.
        unsafe {
            let low = _mm256_loadu2_m128i(b.as_ptr().cast(), a.as_ptr().cast());
            Ints(_mm512_inserti64x4::<1>(
                _mm512_castsi256_si512(low),
                _mm256_loadu2_m128i(d.as_ptr().cast(), c.as_ptr().cast()),
            ))
        }
    }
}

operators! {
    Ints Add add _mm512_add_epi64;
    Ints Sub sub _mm512_sub_epi64;
    Ints BitAnd bitand _mm512_and_si512;
    Ints BitOr bitor _mm512_or_si512;
    Ints BitXor bitxor _mm512_xor_si512;
    Floats Add add _mm512_add_pd;
    Floats Sub sub _mm512_sub_pd;
    Floats Mul mul _mm512_mul_pd;
}

instructions!("avx512f", __m512i, zmm_reg: vpmuldq vpmuludq);

/// Calls a closure with the instruction set enabled. It is a trait so that each kernel is compiled in its own module's
/// code generation unit.
trait Work<T: ?Sized, R>: FnOnce(&T) -> R + Sized {
    /// The CPU must have these features.
    #[target_feature(enable = "avx2,fma,avx512f,avx512dq,avx512vl,avx512ifma")]
    #[inline(never)]
    unsafe fn with_avx512(self, constants: &T) -> R {
        self(constants)
    }
}

impl<T: ?Sized, R, F: FnOnce(&T) -> R> Work<T, R> for F {}

/// Defines methods that are one intrinsic on their operands.
macro_rules! direct {
    ($($name:ident($($operand:ident: $kind:ident),*) -> $result:ident = $intrinsic:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, $($operand: $kind),*) -> $result {
            $result(in_registers!($intrinsic($($operand.0),*)))
        }
    )*};
}

impl Simd for Avx512 {
    const LANES: usize = 8;
    const FUSED: bool = true;
    const PORTABLE: bool = false;
    const WHOLE_WORDS: bool = true;
    const LIMB_BITS: u32 = 52;

    type Pack = [u64; 8];
    type Ints = Ints;
    type Floats = Floats;

    #[inline(always)]
    fn run<T: ?Sized, R>(self, constants: &T, work: impl FnOnce(&T) -> R) -> R {
        // SAFETY: self proves that the CPU has the features.
        unsafe { work.with_avx512(constants) }
    }

    direct! {
        mul_signed_halves(x: Ints, y: Ints) -> Ints = vpmuldq;
        mul_halves(x: Ints, y: Ints) -> Ints = vpmuludq;
        add_low_product(sum: Ints, x: Ints, y: Ints) -> Ints = _mm512_madd52lo_epu64;
        add_high_product(sum: Ints, x: Ints, y: Ints) -> Ints = _mm512_madd52hi_epu64;
        sub_each_half(x: Ints, y: Ints) -> Ints = _mm512_sub_epi32;
        min_each_half(x: Ints, y: Ints) -> Ints = _mm512_min_epu32;
        mul_each_half(x: Ints, y: Ints) -> Ints = _mm512_mullo_epi32;
        as_floats(bits: Ints) -> Floats = _mm512_castsi512_pd;
        as_bits(x: Floats) -> Ints = _mm512_castpd_si512;
        to_floats(x: Ints) -> Floats = _mm512_cvtepi64_pd;
        to_ints(x: Floats) -> Ints = _mm512_cvtpd_epi64;
        mul_add(x: Floats, y: Floats, z: Floats) -> Floats = _mm512_fmadd_pd;
        mul_sub(x: Floats, y: Floats, z: Floats) -> Floats = _mm512_fmsub_pd;
        neg_mul_add(x: Floats, y: Floats, z: Floats) -> Floats = _mm512_fnmadd_pd;
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Ints {
        Ints(in_registers!(_mm512_set1_epi64(word as i64)))
    }

    #[inline(always)]
    fn splat_half(self, half: u32) -> Ints {
        Ints(in_registers!(_mm512_set1_epi32(half as i32)))
    }

    #[inline(always)]
    fn load(self, words: &[u64; 8]) -> Ints {
        // SAFETY: the reference covers the 64 bytes, and the load needs no alignment.
        Ints(unsafe { _mm512_loadu_si512(words.as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, words: &mut [u64; 8], x: Ints) {
        // SAFETY: as in `load`.
        unsafe { _mm512_storeu_si512(words.as_mut_ptr().cast(), x.0) }
    }

    #[inline(always)]
    fn gather_pair(self, rows: Rows<Self>, at: usize) -> [Ints; 2] {
        self.exchange(self.pairs(rows, 0, at), self.pairs(rows, 1, at), 1)
    }

    #[inline(always)]
    fn scatter_pair(self, rows: &mut RowsMut<Self>, at: usize, [x, y]: [Ints; 2]) {
        let both = self.exchange(x, y, 1);
        for first in 0..2 {
            let pairs = both[first].0;
            // SAFETY: as in `pairs`.
            unsafe {
                _mm_storeu_si128(rows.pair(first, at).as_mut_ptr().cast(), _mm512_castsi512_si128(pairs));
                _mm_storeu_si128(
                    rows.pair(first + 2, at).as_mut_ptr().cast(),
                    _mm512_extracti64x2_epi64::<1>(pairs),
                );
                _mm_storeu_si128(
                    rows.pair(first + 4, at).as_mut_ptr().cast(),
                    _mm512_extracti64x2_epi64::<2>(pairs),
                );
                _mm_storeu_si128(
                    rows.pair(first + 6, at).as_mut_ptr().cast(),
                    _mm512_extracti64x2_epi64::<3>(pairs),
                );
            }
        }
    }

    #[inline(always)]
    fn exchange(self, x: Ints, y: Ints, run: usize) -> [Ints; 2] {
        match run {
            1 => {
                in_registers!([Ints(_mm512_unpacklo_epi64(x.0, y.0)), Ints(_mm512_unpackhi_epi64(x.0, y.0))])
            }
            2 => [self.pick(x, y, [0, 1, 8, 9, 4, 5, 12, 13]), self.pick(x, y, [2, 3, 10, 11, 6, 7, 14, 15])],
            _ => [self.pick(x, y, [0, 1, 2, 3, 8, 9, 10, 11]), self.pick(x, y, [4, 5, 6, 7, 12, 13, 14, 15])],
        }
    }

    #[inline(always)]
    fn spread(self, words: &[u64], run: usize) -> Ints {
        // SAFETY: each slice covers the bytes that are loaded from it, and the loads need no alignment.
        let (first, lanes) = unsafe {
            match run {
                1 => return self.read(words),
                2 => (
                    _mm512_castsi256_si512(_mm256_loadu_si256(words[..4].as_ptr().cast())),
                    [0, 0, 1, 1, 2, 2, 3, 3],
                ),
                4 => (
                    _mm512_castsi128_si512(_mm_loadu_si128(words[..2].as_ptr().cast())),
                    [0, 0, 0, 0, 1, 1, 1, 1],
                ),
                _ => return self.splat(words[0]),
            }
        };
        self.permute(Ints(first), self.load(&lanes))
    }

    #[inline(always)]
    fn permute(self, x: Ints, indices: Ints) -> Ints {
        Ints(in_registers!(_mm512_permutexvar_epi64(indices.0, x.0)))
    }

    #[inline(always)]
    fn zip(self, x: Ints, y: Ints) -> [Ints; 2] {
        [self.pick(x, y, [0, 8, 1, 9, 2, 10, 3, 11]), self.pick(x, y, [4, 12, 5, 13, 6, 14, 7, 15])]
    }

    #[inline(always)]
    fn unzip(self, x: Ints, y: Ints) -> [Ints; 2] {
        [self.pick(x, y, [0, 2, 4, 6, 8, 10, 12, 14]), self.pick(x, y, [1, 3, 5, 7, 9, 11, 13, 15])]
    }

    #[inline(always)]
    fn shl(self, x: Ints, bits: u64) -> Ints {
        Ints(in_registers!(_mm512_sllv_epi64(x.0, self.splat(bits & 63).0)))
    }

    #[inline(always)]
    fn shr(self, x: Ints, bits: u64) -> Ints {
        Ints(in_registers!(_mm512_srlv_epi64(x.0, self.splat(bits & 63).0)))
    }

    #[inline(always)]
    fn settled(self, x: Ints) -> Ints {
        #[target_feature(enable = "avx512f")]
        #[inline]
        fn barrier(mut x: __m512i) -> __m512i {
            // SAFETY: there is no instruction.
            unsafe { std::arch::asm!("/* {} */", inout(zmm_reg) x, options(nostack, preserves_flags)) };
            x
        }
        Ints(in_registers!(barrier(x.0)))
    }

    #[inline(always)]
    fn shr_signed(self, x: Ints, bits: u64) -> Ints {
        Ints(in_registers!(_mm512_srav_epi64(x.0, self.splat(bits & 63).0)))
    }

    #[inline(always)]
    fn greater(self, x: Ints, y: Ints) -> Ints {
        Ints(in_registers!(_mm512_movm_epi64(_mm512_cmpgt_epi64_mask(x.0, y.0))))
    }

    #[inline(always)]
    fn any_negative(self, x: Ints) -> bool {
        in_registers!(_mm512_movepi64_mask(x.0)) != 0
    }

    #[inline(always)]
    fn select(self, test: Ints, negative: Ints, other: Ints) -> Ints {
        Ints(in_registers!(_mm512_mask_blend_epi64(_mm512_movepi64_mask(test.0), other.0, negative.0)))
    }

    #[inline(always)]
    fn lift(self, x: Ints, p: u64) -> Ints {
        Ints(in_registers!(_mm512_min_epu64(x.0, (x + self.splat(p)).0)))
    }

    #[inline(always)]
    fn high_halves(self, x: Ints, y: Ints) -> Ints {
        Ints(in_registers!(_mm512_mask_shuffle_epi32::<0xf5>(y.0, 0x5555, x.0)))
    }

    #[inline(always)]
    fn mul_small(self, x: Ints, factor: u64) -> Ints {
        Ints(in_registers!(_mm512_mullo_epi64(x.0, self.splat(factor).0)))
    }
}

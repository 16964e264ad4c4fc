//! The choice of instruction set, made at run time.

use super::{MAX_LANES, Simd};
use crate::runtime::environment;
use once_cell::race::OnceBox;
use std::ffi::CStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InstructionSet {
    #[cfg(target_arch = "x86_64")]
    Avx512(super::avx512::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(super::avx2::Avx2),
    Portable,
    PortableEight(EightLanes),
}

/// The portable back end at eight lanes. It exists only in builds for the tests; elsewhere this type has no values.
#[cfg(feature = "_eight_lanes")]
pub type EightLanes = super::Portable<8>;
#[cfg(not(feature = "_eight_lanes"))]
pub type EightLanes = std::convert::Infallible;

/// The arm of [`with_simd`] for [`EightLanes`]. A `cfg` inside that macro would test the features of the calling crate.
#[cfg(feature = "_eight_lanes")]
#[macro_export]
macro_rules! on_eight_lanes {
    ($simd:ident => $body:expr) => {
        $body
    };
}
#[cfg(not(feature = "_eight_lanes"))]
#[macro_export]
macro_rules! on_eight_lanes {
    ($simd:ident => $body:expr) => {
        match $simd {}
    };
}

/// An instruction set that this CPU can run. No result depends on the back end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backend(#[doc(hidden)] pub InstructionSet);

/// Evaluates `$body` with `$simd` bound to the [`Simd`] of a [`Backend`]. The body is compiled once for each
/// instruction set.
#[macro_export]
macro_rules! with_simd {
    ($backend:expr, $simd:ident => $body:expr) => {
        match $backend.0 {
            #[cfg(target_arch = "x86_64")]
            $crate::simd::InstructionSet::Avx512($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::InstructionSet::Avx2($simd) => $body,
            $crate::simd::InstructionSet::Portable => {
                let $simd = $crate::simd::Portable::<4>;
                $body
            }
            $crate::simd::InstructionSet::PortableEight($simd) => $crate::on_eight_lanes!($simd => $body),
        }
    };
}
pub use with_simd;

impl Backend {
    /// Every back end that this CPU can run, the fastest first.
    pub fn available() -> Vec<Self> {
        let all = [
            #[cfg(target_arch = "x86_64")]
            super::avx512::Avx512::detect().map(InstructionSet::Avx512),
            #[cfg(target_arch = "x86_64")]
            super::avx2::Avx2::detect().map(InstructionSet::Avx2),
            Some(InstructionSet::Portable),
            #[cfg(feature = "_eight_lanes")]
            Some(InstructionSet::PortableEight(super::Portable)),
        ];
        all.into_iter().flatten().map(Self).collect()
    }

    /// The back end of new fields: the one that `BPAS_BACKEND` names, or else the fastest.
    pub fn selected() -> Self {
        static SELECTED: OnceBox<Backend> = OnceBox::new();
        *SELECTED.get_or_init(|| {
            let all = Self::available();
            let names: Vec<_> = all.iter().map(|backend| backend.name()).collect();
            let find = |name: &str| all.iter().copied().find(|b| b.name().eq_ignore_ascii_case(name));
            Box::new(environment::setting("BPAS_BACKEND", &names.join(" or "), find).unwrap_or(all[0]))
        })
    }

    /// `"avx512"`, `"avx2"` or `"portable"`.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().expect("ASCII")
    }

    #[doc(hidden)]
    pub fn c_name(self) -> &'static CStr {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512(_) => c"avx512",
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2(_) => c"avx2",
            InstructionSet::Portable => c"portable",
            InstructionSet::PortableEight(_) => c"portable8",
        }
    }

    /// An upper bound on the number of back ends.
    #[doc(hidden)]
    pub const COUNT: usize = 4;

    /// An index below [`COUNT`](Self::COUNT), different for each back end.
    #[doc(hidden)]
    #[inline]
    pub fn index(self) -> usize {
        with_simd!(self, simd => index_of(simd))
    }

    /// The back end with half the lanes, for work too short to fill this one's.
    #[doc(hidden)]
    pub fn narrow(self) -> Option<Self> {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512(simd) => Some(Self(InstructionSet::Avx2(simd.narrow()))),
            _ => None,
        }
    }

    /// Whether every word is below `bound`, which is not zero.
    #[doc(hidden)]
    pub fn all_below(self, words: &[u64], bound: u64) -> bool {
        with_simd!(self, simd => simd.run(words, #[inline(always)] move |words| all_below(simd, words, bound)))
    }
}

fn index_of<S: Simd>(_: S) -> usize {
    2 * usize::from(S::PORTABLE) + usize::from(S::LANES == MAX_LANES)
}

#[inline(always)]
fn all_below<S: Simd>(s: S, words: &[u64], bound: u64) -> bool {
    let Some(last) = words.len().checked_sub(S::LANES) else { return words.iter().all(|&word| word < bound) };
    // The loops' loads are aligned, and straddle no cache line. One unaligned load at each end covers the remaining
    // words.
    let aligned = &words[(words.as_ptr().addr() / size_of::<u64>()).wrapping_neg() % S::LANES..];
    let (blocks, rest) = aligned.as_chunks::<{ 4 * MAX_LANES }>();
    let mut failures = [s.reaches(s.read(words), bound), s.reaches(s.read(&words[last..]), bound)];
    for block in blocks {
        for (i, pack) in bytemuck::cast_slice(block).iter().enumerate() {
            failures[i % 2] = failures[i % 2] | s.reaches(s.load(pack), bound);
        }
    }
    for pack in rest.chunks_exact(S::LANES) {
        failures[0] = failures[0] | s.reaches(s.read(pack), bound);
    }
    !s.any_negative(failures[0] | failures[1])
}

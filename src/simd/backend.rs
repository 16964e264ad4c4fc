//! The choice of instruction set, made at run time.

use crate::runtime::environment;
use once_cell::race::OnceBool;

/// An instruction set that this CPU can run. Results are the same on all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backend {
    #[cfg(target_arch = "x86_64")]
    pub(crate) avx2: Option<super::avx2::Avx2>,
}

impl Backend {
    const PORTABLE: Self = Self {
        #[cfg(target_arch = "x86_64")]
        avx2: None,
    };

    fn fastest() -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            avx2: super::avx2::Avx2::detect(),
        }
    }

    /// Every back end that this CPU can run, the fastest first.
    pub fn available() -> Vec<Self> {
        let mut all = vec![Self::fastest(), Self::PORTABLE];
        all.dedup();
        all
    }

    /// The back end of new fields: the one that `BPAS_BACKEND` names, or else the fastest.
    pub fn selected() -> Self {
        static PORTABLE: OnceBool = OnceBool::new();
        let portable = PORTABLE.get_or_init(|| {
            let all = Self::available();
            let names: Vec<_> = all.iter().map(|backend| backend.name()).collect();
            let find = |name: &str| all.iter().copied().find(|b| b.name().eq_ignore_ascii_case(name));
            environment::setting("BPAS_BACKEND", &names.join(" or "), find) == Some(Self::PORTABLE)
        });
        if portable { Self::PORTABLE } else { Self::fastest() }
    }

    /// `"avx2"` or `"portable"`.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().expect("ASCII")
    }

    pub(crate) fn c_name(self) -> &'static std::ffi::CStr {
        if self == Self::PORTABLE { c"portable" } else { c"avx2" }
    }

    /// Whether every word is below `bound`.
    pub(crate) fn all_below(self, words: &[u64], bound: u64) -> bool {
        #[inline(always)]
        fn test(words: &[u64], bound: u64) -> bool {
            words.iter().fold(0, |failures, &word| failures + u64::from(word >= bound)) == 0
        }
        #[cfg(target_arch = "x86_64")]
        if let Some(simd) = self.avx2 {
            return super::Simd::run(
                simd,
                words,
                #[inline(always)]
                |words| test(words, bound),
            );
        }
        test(words, bound)
    }
}

//! The lines that `BPAS_VERBOSE=1` asks for, by which a user of a complete BPAS sees that its calls arrive here.

use crate::runtime::environment;
use crate::runtime::libc_calls::write_to_stderr;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A line for stderr at the first of a family of calls.
pub struct Notice {
    is_due: AtomicBool,
    line: &'static str,
}

pub static FIELD_LAYER: Notice =
    Notice::new(concat!("bpas: libbpas ", env!("CARGO_PKG_VERSION"), " serves the finite-field layer\n"));
pub static DENSE_POLYNOMIALS: Notice =
    Notice::new(concat!("bpas: libbpas ", env!("CARGO_PKG_VERSION"), " serves the dense polynomials\n"));

impl Notice {
    const fn new(line: &'static str) -> Self {
        Self { is_due: AtomicBool::new(true), line }
    }

    /// Whether no call of the family has been made yet.
    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.is_due.load(Relaxed)
    }

    /// Notes a call of the family. This neither panics, uses floating point nor lets a cancellation in.
    #[inline(always)]
    pub fn give(&self) {
        if self.is_due() {
            self.give_first();
        }
    }

    #[cold]
    #[inline(never)]
    fn give_first(&self) {
        let parse = |text: &str| matches!(text, "0" | "1").then_some(text == "1");
        if self.is_due.swap(false, Relaxed)
            && environment::setting("BPAS_VERBOSE", "0 or 1", parse) == Some(true)
        {
            write_to_stderr(self.line);
        }
    }
}

//! Symbols that programs declare for themselves.

use super::types::residues_of;
use crate::statusless::quick;
use std::ffi::{c_longlong, c_ulonglong};

/// -1/p modulo 2^64.
#[unsafe(no_mangle)]
pub extern "C" fn getPp(p: c_longlong) -> c_ulonglong {
    quick("getPp", |_| Ok(residues_of(p.into(), 64)?.negated_inverse()))
}

/// 2^128 modulo p.
#[unsafe(no_mangle)]
pub extern "C" fn getRsquare(p: c_longlong) -> c_longlong {
    quick("getRsquare", |_| Ok(residues_of(p.into(), 64)?.r_squared() as c_longlong))
}

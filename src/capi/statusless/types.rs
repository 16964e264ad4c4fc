//! The integer types of the paper and of BPAS.

use std::ffi::{c_long, c_uint, c_ulonglong, c_ushort};

/// A signed word. The bits of a digit or a radix are read as unsigned.
pub type sfixn = c_long;
#[allow(dead_code)]
pub type usfixn16 = c_ushort;
pub type usfixn32 = c_uint;
pub type usfixn64 = c_ulonglong;

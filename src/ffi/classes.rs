//! The one call that exists for the C++ classes: a transform in a field named by its modulus.

#![allow(non_snake_case)]

use super::pointers::{vector, vector_mut};
use super::statusless::arguments::transform_length;
use super::statusless::{cache, call, lenient};
use crate::error::ensure;
use crate::field::fermat::ring::Ring;
use crate::transform::Direction;
use std::ffi::{CStr, c_char, c_int};

/// The transform of K^e elements at omega on a cached plan, or its inverse with the division by K^e.
/// An element has `words` words: digits modulo r^words + 1, or, if r is 0, limbs modulo the prime p of
/// as many limbs. A failure is reported under the name `caller`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_class_transform(
    caller: *const c_char,
    r: u64,
    p: *const u64,
    words: usize,
    x: *mut u64,
    K: c_int,
    e: c_int,
    omega: *const u64,
    inverse: c_int,
) {
    // SAFETY: a name that is not NULL is a C string.
    let name = (!caller.is_null()).then(|| unsafe { CStr::from_ptr(caller) }.to_str().ok()).flatten();
    // SAFETY: the contract of `pointers`; p and omega are copied before x is opened.
    call(name.unwrap_or("bpas_class_transform"), || unsafe {
        let n = transform_length(K, e)?;
        let field = match r {
            0 => cache::prime_field(vector("p", p, 1, words)?)?,
            _ => cache::fermat_ring(Ring::new(r, words)?)?,
        };
        ensure!(field.words() == words, InvalidArgument, "the top limb of p is zero");
        let omega = lenient::element(&field, "omega", omega)?;
        let direction = if inverse == 0 { Direction::Forward } else { Direction::Inverse };
        lenient::transform(&field, vector_mut("x", x, n, words)?, n, &omega, direction)
    });
}

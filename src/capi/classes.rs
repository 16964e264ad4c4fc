//! The one call that exists for the C++ classes: a transform in a field named by its modulus.

#![allow(non_snake_case)]

use super::guard::unguarded;
use super::statusless::arguments::transform_length;
use super::statusless::{cache, call, lenient};
use crate::error::ensure;
use crate::field::fermat::ring::FermatRing;
use crate::pointers::{In, Out};
use crate::transform::Direction;
use std::ffi::{c_char, c_int};
use std::io::Write;

/// The transform of K^e elements at omega on a cached plan, or its inverse with the division by K^e.
/// An element has `words` words: digits modulo r^words + 1, or, if r is 0, limbs modulo the prime p of
/// as many limbs. A failure is reported under the name `caller`.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_class_transform(
    caller: In<c_char>,
    r: u64,
    p: In<u64>,
    words: usize,
    x: Out<u64>,
    K: c_int,
    e: c_int,
    omega: In<u64>,
    inverse: c_int,
) {
    let mut name = [0; 64];
    let length = unguarded(|mem| name.as_mut_slice().write(mem.text("caller", caller).ok()?.to_bytes()).ok());
    let name = length.and_then(|length| str::from_utf8(&name[..length]).ok());
    call(name.unwrap_or("bpas_class_transform"), |mem| {
        let n = transform_length(K, e)?;
        let field = match r {
            0 => cache::prime_field(mem.vector("p", p, 1, words)?)?,
            _ => cache::fermat_ring(FermatRing::new(r, words)?)?,
        };
        ensure!(field.words() == words, InvalidArgument, "the top limb of p is zero");
        let omega = lenient::element(mem, &field, "omega", omega)?;
        let direction = if inverse == 0 { Direction::Forward } else { Direction::Inverse };
        lenient::transform(&field, mem.vector_mut("x", x, n, words)?, n, &omega, direction)
    });
}

//! BPAS's dense polynomials, at the layout that its compiled code relies on.

use crate::error::{Result, ensure};
use crate::pointers::{Out, mpz_t};
use std::ffi::{c_int, c_long, c_longlong};

/// A residue x in Montgomery form: x * 2^64 modulo p, from 0 to p - 1.
pub type elem_t = c_longlong;
pub type polysize_t = c_long;

/// A polynomial modulo an odd prime below 2^63, with the constant term first. It has alloc slots, and lt is its degree.
/// The struct and its array are blocks from malloc, which the caller frees.
/// An input may have leading zeros, and is zero if it is NULL, if elems is NULL, if alloc is 0 or if lt is -1.
/// A result has alloc = lt + 1. If it is zero, it is NULL or else [0], which has lt = 0, as each function states.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct duspoly_t {
    pub elems: Out<elem_t>,
    pub alloc: polysize_t,
    pub lt: polysize_t,
}

/// A list of polynomials. The struct and its array are blocks from malloc, which the caller frees.
#[derive(Default)]
#[repr(C)]
pub struct duspolysA_t {
    pub polys: Out<Out<duspoly_t>>,
    pub size: c_int,
}

/// A polynomial over the integers, with the conventions of duspoly_t. The integers 0 to lt are initialised, and no others.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct DUZP_t {
    pub coefs: Out<mpz_t>,
    pub alloc: polysize_t,
    pub lt: polysize_t,
}

/// The coefficients that the polynomial `name` holds, leading zeros included.
#[inline(always)]
pub fn stored_length(name: &str, alloc: polysize_t, lt: polysize_t) -> Result<usize> {
    if alloc == 0 {
        return Ok(0);
    }
    ensure!(alloc > 0 && (-1..alloc).contains(&lt), Length, "{name} has lt = {lt}, but alloc = {alloc}");
    Ok((lt + 1) as usize)
}

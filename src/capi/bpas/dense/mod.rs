//! The functions through which a complete BPAS does its work on dense polynomials.
//!
//! Each gives BPAS's conventions to an algorithm of `poly`. A static BPAS defines the same names in objects that every
//! program needs, so cmake/DeriveLibraries.cmake keeps them out of libbpas.a.

mod chain;
mod classes;
mod integer_polynomial;
mod integers;
mod modular;
mod rings;
mod types;
mod word_polynomial;

use crate::error::Result;
use crate::pointers::Memory;
use crate::statusless::errors::repeatable;
use crate::statusless::notice::DENSE_POLYNOMIALS;

/// Runs the body of the exported function `name`, as [`repeatable`] does.
#[inline(always)]
fn call<T: Default>(name: &str, body: impl Fn(&mut Memory) -> Result<T>) -> T {
    DENSE_POLYNOMIALS.give();
    repeatable(name, body)
}

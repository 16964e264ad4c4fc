//! Polynomials over the integers.

mod classical;
pub mod dense;
mod parts;
mod product;
mod records;
mod sums;
mod uneven;
mod words;

pub use product::{Survey, multiply};
pub use records::{AsInteger, Integer, Integers};

//! The Rust interface, which checks its operands: fields, plans and integers.

mod any_length;
mod choice;
mod convert;
mod elementwise;
mod field;
pub mod integer;
mod plan;
mod roots;
mod single;

pub use crate::gmp::Operation;
pub use elementwise::Operand;
pub use field::Field;
pub use integer::{Integer, Integers};
pub use plan::{Order, Plan};

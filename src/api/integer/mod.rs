//! Between elements, integers and text.

mod convert;
mod decimal;
pub mod list;
pub mod word_file;

pub use crate::poly::integer::{Integer, Integers};

//! Between elements, integers and text.

mod convert;
mod decimal;
pub(crate) mod list;
pub(crate) mod word_file;

pub use crate::field::integers::{Integer, Integers};

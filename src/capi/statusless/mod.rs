//! What the paper's calls and BPAS's share. They have no status to return and no plan to hold, and
//! they take a digit vector that is not canonical at its value modulo p.

#![allow(non_camel_case_types)]

pub mod arguments;
pub mod cache;
pub mod elements;
pub mod errors;
pub mod lenient;
pub mod notice;
pub mod short_words;
pub mod types;

pub use errors::{call, quick, straight};

//! The listings and algorithms of "Putting Fürer Algorithm into Practice with the BPAS Library", under
//! the paper's names.

#![allow(non_snake_case)]

pub mod elements;
pub mod selection;
pub mod transforms;
pub mod words;

//! The native interface, for new programs.

#![allow(non_camel_case_types)]

pub mod algebra;
mod conversions;
pub mod divisor;
pub mod elements;
pub mod factoring;
pub mod field;
pub mod integer_algebra;
pub mod library;
pub mod message;
pub mod plan;
pub mod poly;
pub mod primes;
pub mod progress;
pub mod settings;
mod subresultants;

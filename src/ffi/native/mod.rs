//! The native interface, for new programs. Every call has the contract of [`super::pointers`].

#![allow(non_camel_case_types)]

pub mod elements;
pub mod field;
pub mod integers;
pub mod message;
pub mod plan;
pub mod poly;
pub mod primes;
pub mod settings;

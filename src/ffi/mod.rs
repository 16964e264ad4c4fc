//! The C interfaces: pointers, checks and errors, and no mathematics.

mod compat;
mod guard;
#[allow(dead_code, unused_imports)]
mod legacy;
mod native;
mod paper;
mod pointers;

//! The C interfaces: pointers, checks and errors, and no mathematics.

mod classes;
mod compat;
mod guard;
mod legacy;
mod native;
mod paper;
mod pointers;

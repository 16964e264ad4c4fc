//! The C interfaces: pointers, checks and errors, and no mathematics.

mod guard;
mod native;
mod pointers;

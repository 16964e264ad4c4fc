//! The C interfaces: pointers, checks and errors, and no mathematics.

mod bpas;
mod classes;
mod distributed;
mod guard;
mod native;
mod paper;
mod pointers;
mod status;
mod statusless;

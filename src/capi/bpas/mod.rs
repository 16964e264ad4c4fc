//! BPAS's own finite-field and FFT layer: a module for each of its headers.

#![allow(non_camel_case_types, non_snake_case, non_upper_case_globals)]

mod access;
mod arithmetic;
mod big_prime_field;
mod dense;
mod files;
mod gmp_fft;
mod gmp_tools;
mod iterative_fft;
mod printing;
mod six_step;
mod small_fft;
mod small_prime_field;
mod timer;
mod types;
mod undeclared;
mod vectors;

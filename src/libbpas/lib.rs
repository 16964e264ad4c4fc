//! Links the C calls into libbpas.so and libbpas.a.
//!
//! The calls are a crate apart because the fuzzer needs them as a Rust library, which cannot also be named `bpas`.

extern crate bpas_capi;

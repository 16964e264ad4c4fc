//! Links the C calls into libbpas.so and libbpas.a.
//!
//! The calls are a crate apart because the fuzzer needs them as a Rust library, which cannot also be named `bpas`.

/// Declared here, so that only the C libraries replace the allocator.
#[global_allocator]
static ALLOCATOR: bpas_capi::Allocator = bpas_capi::Allocator;

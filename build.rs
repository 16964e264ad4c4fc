//! Link options of the shared library.

use std::env;

fn main() {
    // The path is relative to src/libbpas. If it named no file, every build would link the libraries again.
    println!("cargo::rerun-if-changed=../../build.rs");
    println!("cargo::rerun-if-env-changed=BPAS_SONAME");
    if env::var("CARGO_CFG_TARGET_OS").as_deref() != Ok("linux") {
        return;
    }
    // Pool threads run this code, so dlclose must not unmap it.
    println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
    // BPAS has names as common as `swap`. A host's function of such a name must not replace ours within
    // the library. Variables stay preemptible, since a program may hold its own copy of one.
    println!("cargo::rustc-cdylib-link-arg=-Wl,-Bsymbolic-functions");
    // CMake asks for a SONAME. A plain cargo build has none, as no file of that name would exist.
    if let Ok(soname) = env::var("BPAS_SONAME") {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{soname}");
    }
}

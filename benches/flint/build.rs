//! Passes on where flint3-sys has installed FLINT.

fn main() {
    let headers = std::env::var("DEP_FLINT_INCLUDE_DIR").expect("flint3-sys exports its include directory");
    println!("cargo::rustc-env=FLINT_PREFIX={headers}/..");
}

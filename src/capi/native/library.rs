//! The library's version, and the memory that it keeps.

use crate::guard::guarded;
use std::ffi::{CStr, c_char, c_int};

/// The major version of these headers. bpas_version gives the version of the library that is running.
pub const BPAS_VERSION_MAJOR: c_int = 0;
/// The minor version of these headers.
pub const BPAS_VERSION_MINOR: c_int = 1;
/// The patch version of these headers.
pub const BPAS_VERSION_PATCH: c_int = 1;

// cbindgen copies only literals, so the build checks them.
const _: () = {
    const fn is(text: &str, number: c_int) -> bool {
        matches!(c_int::from_str_radix(text, 10), Ok(parsed) if parsed == number)
    }
    assert!(
        is(env!("CARGO_PKG_VERSION_MAJOR"), BPAS_VERSION_MAJOR)
            && is(env!("CARGO_PKG_VERSION_MINOR"), BPAS_VERSION_MINOR)
            && is(env!("CARGO_PKG_VERSION_PATCH"), BPAS_VERSION_PATCH),
        "the version macros differ from Cargo.toml"
    );
};

const VERSION: &CStr = match CStr::from_bytes_with_nul(concat!(env!("CARGO_PKG_VERSION"), "\0").as_bytes()) {
    Ok(version) => version,
    Err(_) => panic!("a version has no NUL"),
};

/// The version of the library that is running, as "major.minor.patch". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_version() -> *const c_char {
    VERSION.as_ptr()
}

/// Frees what the library keeps between calls: temporaries, cached tables and plans, and the threads of its pool.
/// Other threads may compute meanwhile. Fields and plans stay valid, and keep their own tables.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_release_memory() {
    // Only a defect can make this fail, and bpas_last_error then says so.
    let _ = guarded("bpas_release_memory", |_| {
        ::bpas::release_memory();
        Ok(())
    });
}

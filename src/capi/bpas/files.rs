//! What the static helpers of gfpf_types.h call.

use crate::api::integer::word_file::read_words;
use crate::pointers::{In, Out};
use crate::statusless::call;
use crate::statusless::types::usfixn64;
use std::ffi::{OsStr, c_char};
use std::os::unix::ffi::OsStrExt;

/// Reads up to `most` decimal words of a file into v.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_read_words(v: Out<usfixn64>, most: usize, path: In<c_char>) {
    call("readVectorFromFile", |mem| {
        let words = read_words(OsStr::from_bytes(mem.text("path", path)?.to_bytes()).as_ref(), most)?;
        mem.write_vectors([("v", v, &words)])
    })
}

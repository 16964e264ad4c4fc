//! What the static helpers of gfpf_types.h call.

use crate::api::integer::word_file::read_words;
use crate::ffi::pointers::{reference, vector_mut};
use crate::ffi::statusless::call;
use crate::ffi::statusless::types::usfixn64;
use std::ffi::{CStr, OsStr, c_char};
use std::os::unix::ffi::OsStrExt;

/// Reads up to `most` decimal words of a file into v.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_read_words(v: *mut usfixn64, most: usize, path: *const c_char) {
    call("readVectorFromFile", || {
        // SAFETY: path is NULL, which is refused, or a C string.
        let path = unsafe { CStr::from_ptr(reference("path", path).map(|_| path)?) };
        let words = read_words(OsStr::from_bytes(path.to_bytes()).as_ref(), most)?;
        // SAFETY: v has room for as many words as were read, and path is no longer in use.
        unsafe { vector_mut("v", v, words.len(), 1) }?.copy_from_slice(&words);
        Ok(())
    })
}

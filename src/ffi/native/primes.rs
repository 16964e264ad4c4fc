//! Choosing fields.

use super::field::{bpas_field, field, new_handle};
use crate::api::Field;
use crate::ffi::guard::status;
use crate::ffi::status::bpas_status;

/// The fastest Fermat field with p > 2^bits and transforms of at least `length` elements, for up to 16383
/// bits. It comes at once from a table, which is the same in every release.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_field_choose(
    out: *mut *mut bpas_field,
    bits: usize,
    length: usize,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_field_choose", || unsafe { new_handle(out, || Field::choose(bits, length).map(bpas_field)) })
}

/// The next larger Fermat field with the k of f and transforms of at least `length` elements. It is a search,
/// which can take seconds at k = 128 and minutes at k = 256.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_field_next(
    out: *mut *mut bpas_field,
    f: *const bpas_field,
    length: usize,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_field_next", || unsafe { new_handle(out, || field(f)?.next_fermat(length).map(bpas_field)) })
}

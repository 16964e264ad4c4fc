//! Choosing fields.

use super::field::bpas_field;
use super::progress::watched;
use crate::api::Field;
use crate::guard::status;
use crate::pointers::{In, Out};
use crate::status::bpas_status;

/// The fastest Fermat field with p > 2^bits and transforms of at least `length` elements, for up to 16383 bits.
/// The field comes at once from a table, which never changes between releases.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_field_choose(out: Out<Out<bpas_field>>, bits: usize, length: usize) -> bpas_status {
    status("bpas_field_choose", |mem| mem.new_handle(out, |_| Field::choose(bits, length).map(bpas_field)))
}

/// The next larger Fermat field with as many digits as f and with transforms of at least `length` elements. The
/// search can take seconds at k = 128 and minutes at k = 256.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_field_next(
    out: Out<Out<bpas_field>>,
    f: In<bpas_field>,
    length: usize,
) -> bpas_status {
    watched("bpas_field_next", |mem| mem.new_handle(out, |_| f.field()?.next_fermat(length).map(bpas_field)))
}

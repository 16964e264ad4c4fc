//! The field of the listings whose ELEMENTS names none.

use crate::api::Field;
use crate::error::{Error, ErrorKind, Result};
use crate::guard::status;
use crate::native::field::bpas_field;
use crate::pointers::In;
use crate::status::bpas_status;
use std::cell::RefCell;

thread_local! {
    static SELECTED: RefCell<Option<Field>> = const { RefCell::new(None) };
}

fn with_selection<T>(access: impl FnOnce(&mut Option<Field>) -> T) -> Result<T> {
    SELECTED.try_with(|selection| access(&mut selection.borrow_mut())).map_err(|_| {
        Error::new(ErrorKind::InvalidArgument, "the thread is ending, and its selected field is gone")
    })
}

pub fn selected() -> Result<Field> {
    with_selection(|selection| selection.clone())?.ok_or_else(|| {
        Error::new(
            ErrorKind::InvalidArgument,
            "this thread has no selected field: call bpas_select_field first",
        )
    })
}

/// The selected field, if there is one. A straight path uses this form, which builds no error.
#[inline(always)]
pub fn in_selected<T>(work: impl FnOnce(&Field) -> Option<T>) -> Option<T> {
    SELECTED.try_with(|selection| work(selection.try_borrow().ok()?.as_ref()?)).ok()?
}

/// The words of an element: 1 with no field selected.
pub fn selected_words() -> Result<usize> {
    with_selection(|selection| selection.as_ref().map_or(1, Field::words))
}

/// Selects the field of this thread's calls that take elements as void pointers, and keeps it alive.
/// NULL selects none.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_select_field(f: In<bpas_field>) -> bpas_status {
    status("bpas_select_field", |_| {
        let new = if f.is_null() { None } else { Some(f.field()?.clone()) };
        with_selection(|selection| *selection = new)
    })
}

//! Objects of ours that C holds by an opaque pointer.

use super::{In, Memory, Out, check, is_usable};
use crate::error::{Error, Result};
use crate::reserve;
use crate::runtime::memory;

/// A handle is immutable and C cannot see into it, so no output overlaps one.
pub trait Handle {}

/// C's `T *`, for a handle that the caller gives back and does not use again. Dropping it frees it.
pub type Owned<T> = Option<Box<T>>;

impl<T: Handle> In<T> {
    #[inline(always)]
    pub fn get(&self) -> Option<&T> {
        // SAFETY: by the contract the pointer came from `new_handle`, and is not freed during the call.
        is_usable(self.0).then(|| unsafe { &*self.0 })
    }

    #[inline(always)]
    pub fn handle(&self, name: &str) -> Result<&T> {
        // SAFETY: by the contract the pointer came from `new_handle`, and is not freed during the call.
        check(name, self.0).map(|()| unsafe { &*self.0 })
    }
}

impl Memory {
    /// Stores a handle to a new value in `*out`. A value that may hold blocks of the reserve is refused, since handles
    /// last and would use the reserve up.
    pub fn new_handle<T: Handle>(
        &mut self,
        out: Out<Out<T>>,
        make: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<()> {
        check("out", out.0)?;
        // A constructor makes small integers of GMP without a check of its own.
        memory::check_room(0)?;
        let loans = reserve::loans();
        let value = Box::new(make(self)?);
        if reserve::loans() != loans {
            return Err(Error::out_of_memory());
        }
        self.store_handle(out, value)
    }

    /// Stores a handle in `*out`, however little memory is left.
    pub fn store_handle<T: Handle>(&mut self, out: Out<Out<T>>, value: Box<T>) -> Result<()> {
        check("out", out.0)?;
        self.write([("out", out)], [Out(Box::into_raw(value))])
    }
}

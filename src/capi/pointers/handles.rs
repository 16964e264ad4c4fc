//! Objects of ours that C holds by an opaque pointer.

use super::{In, Memory, Out, check, is_usable};
use crate::error::Result;

/// It is immutable and C cannot see into it, so no output overlaps it.
pub trait Handle {}

/// C's `T *`, for a handle that the caller gives back and does not use again. Dropping it frees it.
pub type Owned<T> = Option<Box<T>>;

impl<T: Handle> In<T> {
    #[inline(always)]
    pub fn get(&self) -> Option<&T> {
        // SAFETY: as in `handle`.
        is_usable(self.0).then(|| unsafe { &*self.0 })
    }

    #[inline(always)]
    pub fn handle(&self, name: &str) -> Result<&T> {
        // SAFETY: by the contract it came from `new_handle` and is not freed during the call.
        check(name, self.0).map(|()| unsafe { &*self.0 })
    }
}

impl Memory {
    /// Stores a handle to a new value in `*out`.
    pub fn new_handle<T: Handle>(
        &mut self,
        out: Out<Out<T>>,
        make: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<()> {
        check("out", out.0)?;
        let handle = Out(Box::into_raw(Box::new(make(self)?)));
        self.write([("out", out)], [handle])
    }
}

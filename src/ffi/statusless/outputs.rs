//! Results written through pointers that may alias, under the contract of [`crate::ffi::pointers`].

use crate::error::Result;
use crate::ffi::pointers::{reference, reference_mut};
use std::mem::MaybeUninit;

/// Writes every value or none.
#[inline]
pub unsafe fn write<T, const N: usize>(outputs: [(&str, *mut T); N], values: [T; N]) -> Result<()> {
    let outputs = outputs.map(|(name, out)| (name, out.cast::<MaybeUninit<T>>()));
    // SAFETY: the contract; one reference is alive at a time.
    unsafe {
        outputs.iter().try_for_each(|&(name, out)| reference(name, out).map(drop))?;
        for ((name, out), value) in outputs.into_iter().zip(values) {
            reference_mut(name, out)?.write(value);
        }
    }
    Ok(())
}

//! Work space for one operation on one element.

use crate::error::Result;
use crate::runtime::memory;

/// Runs `work` on `len` zero words, which are on the stack if they are few.
#[inline(always)]
pub fn with_words<T>(len: usize, work: impl FnOnce(&mut [u64]) -> T) -> Result<T> {
    let (mut few, mut more, mut many);
    let words = match len {
        ..=32 => {
            few = [0; 32];
            &mut few[..len]
        }
        33..=256 => {
            more = [0; 256];
            &mut more[..len]
        }
        _ => {
            many = memory::zeroed(len)?;
            &mut many[..]
        }
    };
    Ok(work(words))
}

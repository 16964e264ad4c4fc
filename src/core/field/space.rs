//! Work space for a short job, which is on the stack if it is small.

use crate::error::Result;
use crate::runtime::memory::Scratch;
use arrayvec::ArrayVec;

/// The stack that one of the few outer spaces of a call may take, so that the call stays well within 128 KiB.
pub const STACK_WORDS: usize = 1024;

/// Runs `work` on `len` zero words, as for a few elements.
#[inline(always)]
pub fn with_words<T>(len: usize, work: impl FnOnce(&mut [u64]) -> T) -> Result<T> {
    with_zeros::<256, T>(len, work)
}

/// Runs `work` on `len` zero words, as for a few short polynomials. Up to [`STACK_WORDS`], this cannot fail.
#[inline(always)]
pub fn with_many_words<T>(len: usize, work: impl FnOnce(&mut [u64]) -> T) -> Result<T> {
    with_zeros::<STACK_WORDS, T>(len, work)
}

#[inline(always)]
fn with_zeros<const MAX_STACKED: usize, T>(len: usize, work: impl FnOnce(&mut [u64]) -> T) -> Result<T> {
    static ZEROS: [u64; STACK_WORDS] = [0; _];
    let (mut few, mut more, mut many);
    let words = if len <= 32 {
        few = [0; 32];
        &mut few[..len]
    } else if len <= MAX_STACKED {
        // Unlike an array, this is not cleared past its length.
        more = ArrayVec::<u64, MAX_STACKED>::new();
        more.try_extend_from_slice(&ZEROS[..len]).expect("within the capacity");
        &mut more[..]
    } else {
        many = Scratch::of_words(len)?;
        many.fill(0);
        &mut many[..]
    };
    Ok(work(words))
}

/// Cuts the start of `space` into consecutive parts of the given lengths.
#[inline(always)]
pub fn parts<const N: usize>(mut space: &mut [u64], lengths: [usize; N]) -> [&mut [u64]; N] {
    std::array::from_fn(|i| space.split_off_mut(..lengths[i]).expect("room for every part"))
}

//! Allocation that reports failure, and reuse of large temporaries.

use super::libc_calls;
use super::lock::Global;
use crate::error::{Error, Result};
use std::ops::{Deref, DerefMut, Range};
use std::{hint, mem};

/// Below this, a fresh buffer costs less than the lock.
const MIN_KEPT_BYTES: usize = 8 << 10;
/// Faulting in fresh pages costs a good part of a transform, so this much is kept between calls.
const MAX_KEPT_BYTES: usize = 256 << 20;
const MAX_KEPT_BUFFERS: usize = 16;
/// Small allocations, ours and GMP's, abort when they fail. So a call goes on only while this much is
/// left for them. It is below the size at which malloc would go to the kernel each time.
pub const HEADROOM: usize = 96 << 10;

/// Oldest first.
static KEPT: Global<Vec<Aligned>> = Global::new(Vec::new());

/// On failure it releases the kept buffers and tries again.
fn retried<T>(allocate: impl Fn() -> Option<T>) -> Result<T> {
    allocate()
        .or_else(|| {
            drop(KEPT.with(mem::take));
            allocate()
        })
        .ok_or_else(Error::out_of_memory)
}

fn allocate<T>(len: usize) -> Result<Vec<T>> {
    retried(|| {
        let mut items = Vec::new();
        items.try_reserve_exact(len).ok().map(|()| items)
    })
}

/// What follows the allocation of `fresh`.
fn adopt<T>(fresh: &mut [T]) -> Result<()> {
    if size_of_val(fresh) >= HEADROOM / 16 {
        check_room(0)?;
    }
    libc_calls::advise_huge_pages(fresh);
    Ok(())
}

/// Fails unless `bytes` and [`HEADROOM`] are free. It goes before allocations that cannot report failure.
pub fn check_room(bytes: usize) -> Result<()> {
    allocate::<u8>(bytes.saturating_add(HEADROOM)).map(|room| drop(hint::black_box(room)))
}

/// An empty vector with room for `len` items.
pub fn reserved<T>(len: usize) -> Result<Vec<T>> {
    let mut items = allocate(len)?;
    adopt(items.spare_capacity_mut())?;
    Ok(items)
}

pub fn zeroed<T: Clone + Default>(len: usize) -> Result<Vec<T>> {
    let mut items = reserved(len)?;
    items.resize(len, T::default());
    Ok(items)
}

pub fn copied<T: Clone>(source: &[T]) -> Result<Vec<T>> {
    let mut items = reserved(source.len())?;
    items.extend_from_slice(source);
    Ok(items)
}

/// The words of a cache line.
pub const LINE_WORDS: usize = 8;

/// Words that begin on a cache line.
#[derive(Default)]
pub struct Aligned {
    words: Vec<u64>,
    range: Range<usize>,
}

impl Aligned {
    /// Fresh pages are zero already, so a large buffer is not written until it is used.
    pub fn zeroed(len: usize) -> Result<Self> {
        let mut words = retried(|| bytemuck::try_zeroed_vec::<u64>(len + LINE_WORDS).ok())?;
        adopt(&mut words)?;
        let start = (words.as_ptr().addr() / size_of::<u64>()).wrapping_neg() % LINE_WORDS;
        Ok(Self { words, range: start..start + len })
    }

    #[inline(always)]
    pub fn words(&self) -> &[u64] {
        &self.words[self.range.clone()]
    }

    pub fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words[self.range.clone()]
    }

    fn len(&self) -> usize {
        self.range.len()
    }
}

/// A temporary with any contents.
pub struct Scratch {
    buffer: Aligned,
    words: usize,
}

fn is_worth_keeping(words: usize) -> bool {
    (MIN_KEPT_BYTES..=MAX_KEPT_BYTES).contains(&words.saturating_mul(size_of::<u64>()))
}

impl Scratch {
    pub fn of_words(len: usize) -> Result<Self> {
        if len == 0 {
            return Ok(Self { buffer: Aligned::default(), words: 0 });
        }
        let reuse = |kept: &mut Vec<Aligned>| {
            let newest_fit = kept.iter().rposition(|buffer| (len..2 * len).contains(&buffer.len()))?;
            Some(kept.remove(newest_fit))
        };
        let kept = if is_worth_keeping(len) { KEPT.with(reuse) } else { None };
        Ok(Self { buffer: kept.map_or_else(|| Aligned::zeroed(len), Ok)?, words: len })
    }
}

impl Deref for Scratch {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        &self.buffer.words()[..self.words]
    }
}

impl DerefMut for Scratch {
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.buffer.words_mut()[..self.words]
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        if !is_worth_keeping(self.buffer.len()) {
            return;
        }
        KEPT.with(|kept| {
            if kept.try_reserve(1).is_ok() {
                kept.push(mem::take(&mut self.buffer));
            }
            let bytes =
                |kept: &[Aligned]| kept.iter().map(|buffer| size_of_val(buffer.words())).sum::<usize>();
            while kept.len() > MAX_KEPT_BUFFERS || bytes(kept) > MAX_KEPT_BYTES {
                kept.remove(0);
            }
        });
    }
}

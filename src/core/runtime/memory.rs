//! Allocation that reports failure, and reuse of large temporaries.

use super::recent::{self, Recent};
use super::{libc_calls, threads};
use crate::error::{Error, Result};
use std::cell::Cell;
use std::ops::{Deref, DerefMut, Range};
use std::{hint, mem};

/// Below this size, a fresh buffer costs less than the lock.
const MIN_KEPT_BYTES: usize = 8 << 10;
/// Faulting in fresh pages costs a good part of a transform, so this much is kept between calls.
const MAX_KEPT_BYTES: usize = 256 << 20;
const MAX_KEPT_BUFFERS: usize = 16;
/// What a check for room asks for beyond its estimate, to cover the small allocations that follow. It is below the
/// size at which malloc would go to the kernel each time.
pub const HEADROOM: usize = 96 << 10;

static KEPT: Recent<Aligned> = Recent::new(MAX_KEPT_BUFFERS, MAX_KEPT_BYTES);

thread_local! {
    static MAY_FAIL: Cell<bool> = const { Cell::new(false) };
}

/// Whether the allocation that this thread is making can report its failure. The allocator of the C libraries keeps
/// its reserve for the allocations that cannot.
pub fn may_fail() -> bool {
    MAY_FAIL.get()
}

/// Frees what the library keeps between calls: temporaries, cached tables and plans, and the threads of the pool.
/// Other threads may compute meanwhile. The tables of a field or a plan stay until it is dropped.
pub fn release_memory() {
    recent::clear_all();
    threads::release_pool();
}

/// Runs `allocate`, whose every allocation must be able to fail.
fn attempt<T>(allocate: impl FnOnce() -> Option<T>) -> Option<T> {
    MAY_FAIL.with(|may_fail| {
        may_fail.set(true);
        // The compiler does not know that an allocation reads the flag.
        hint::black_box(may_fail);
        let outcome = hint::black_box(allocate());
        may_fail.set(false);
        outcome
    })
}

/// Runs `allocate`, whose every allocation must be able to fail. After a failure, it calls [`release_memory`] and
/// tries once more.
pub fn retried<T>(mut allocate: impl FnMut() -> Option<T>) -> Result<T> {
    for is_second_try in [false, true] {
        if is_second_try {
            release_memory();
        }
        if let Some(value) = attempt(&mut allocate) {
            return Ok(value);
        }
    }
    Err(Error::out_of_memory())
}

fn has_room(bytes: usize) -> bool {
    let mut room = Vec::<u8>::new();
    let is_free = room.try_reserve_exact(bytes.saturating_add(HEADROOM)).is_ok();
    hint::black_box(room);
    is_free
}

/// Fails unless `bytes` and [`HEADROOM`] are free. It goes just before GMP allocates, since GMP aborts on failure.
pub fn check_room(bytes: usize) -> Result<()> {
    retried(|| has_room(bytes).then_some(()))
}

/// Prepares a fresh block for use. A large one is refused unless it leaves [`HEADROOM`]: the check then costs little
/// beside the block's use, and a Rust program has no reserve for the small allocations that follow.
fn adopt<T>(fresh: &mut [T]) -> Option<()> {
    if size_of_val(fresh) >= HEADROOM / 2 {
        has_room(0).then_some(())?;
        libc_calls::advise_huge_pages(fresh);
    }
    Some(())
}

/// An empty vector with room for `len` items.
pub fn reserved<T>(len: usize) -> Result<Vec<T>> {
    retried(|| {
        let mut items = Vec::new();
        items.try_reserve_exact(len).ok()?;
        adopt(items.spare_capacity_mut()).map(|()| items)
    })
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
        retried(|| Self::try_zeroed(len))
    }

    fn try_zeroed(len: usize) -> Option<Self> {
        let mut words = bytemuck::try_zeroed_vec::<u64>(len + LINE_WORDS).ok()?;
        adopt(&mut words)?;
        let start = (words.as_ptr().addr() / size_of::<u64>()).wrapping_neg() % LINE_WORDS;
        Some(Self { words, range: start..start + len })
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

/// A temporary whose words start with unspecified values.
pub struct Scratch {
    buffer: Aligned,
    words: usize,
}

fn is_worth_keeping(words: usize) -> bool {
    (MIN_KEPT_BYTES..=MAX_KEPT_BYTES).contains(&words.saturating_mul(size_of::<u64>()))
}

impl Scratch {
    fn reused(len: usize) -> Option<Aligned> {
        match len {
            0 => Some(Aligned::default()),
            _ if is_worth_keeping(len) => KEPT.take(|buffer| (len..2 * len).contains(&buffer.len())),
            _ => None,
        }
    }

    pub fn of_words(len: usize) -> Result<Self> {
        Ok(Self { buffer: Self::reused(len).map_or_else(|| Aligned::zeroed(len), Ok)?, words: len })
    }

    /// For a temporary that the call can do without, so that nothing is released to make room for it.
    pub(super) fn if_spare(len: usize) -> Option<Self> {
        Some(Self { buffer: Self::reused(len).or_else(|| attempt(|| Aligned::try_zeroed(len)))?, words: len })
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
        if is_worth_keeping(self.buffer.len()) {
            keep(mem::take(&mut self.buffer));
        }
    }
}

#[inline(never)]
fn keep(buffer: Aligned) {
    let bytes = size_of_val(buffer.words());
    KEPT.put(buffer, bytes, |_| false);
}

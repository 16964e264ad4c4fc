//! Allocation that reports failure, and reuse of large temporaries.

use super::libc_calls;
use super::lock::Global;
use crate::error::{Error, Result};
use crate::simd::{LANES, Pack};
use std::ops::{Deref, DerefMut};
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
static KEPT: Global<Vec<Vec<Pack>>> = Global::new(Vec::new());

fn allocate<T>(len: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    if items.try_reserve_exact(len).is_err() {
        drop(KEPT.with(mem::take));
        items.try_reserve_exact(len).map_err(|_| Error::out_of_memory())?;
    }
    Ok(items)
}

/// Fails unless `bytes` and [`HEADROOM`] are free. It goes before allocations that cannot report failure.
pub fn check_room(bytes: usize) -> Result<()> {
    allocate::<u8>(bytes.saturating_add(HEADROOM)).map(|room| drop(hint::black_box(room)))
}

/// An empty vector with room for `len` items.
pub fn reserved<T>(len: usize) -> Result<Vec<T>> {
    let mut items = allocate(len)?;
    if len * size_of::<T>() >= HEADROOM / 16 {
        check_room(0)?;
    }
    libc_calls::advise_huge_pages(items.spare_capacity_mut());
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

/// A temporary with any contents.
pub struct Scratch {
    packs: Vec<Pack>,
    words: usize,
}

fn is_worth_keeping(packs: usize) -> bool {
    (MIN_KEPT_BYTES..=MAX_KEPT_BYTES).contains(&packs.saturating_mul(size_of::<Pack>()))
}

impl Scratch {
    pub fn of_packs(packs: usize) -> Result<Self> {
        Self::of_words(packs * LANES)
    }

    pub fn of_words(words: usize) -> Result<Self> {
        let len = words.div_ceil(LANES);
        let reuse = |kept: &mut Vec<Vec<Pack>>| {
            let newest_fit = kept.iter().rposition(|buffer| (len..2 * len).contains(&buffer.len()))?;
            Some(kept.remove(newest_fit))
        };
        let kept = if is_worth_keeping(len) { KEPT.with(reuse) } else { None };
        Ok(Self { packs: kept.map_or_else(|| zeroed(len), Ok)?, words })
    }

    pub fn packs(&mut self) -> &mut [Pack] {
        &mut self.packs[..self.words / LANES]
    }
}

impl Deref for Scratch {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        &bytemuck::cast_slice(&self.packs)[..self.words]
    }
}

impl DerefMut for Scratch {
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut bytemuck::cast_slice_mut(&mut self.packs)[..self.words]
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        if !is_worth_keeping(self.packs.len()) {
            return;
        }
        KEPT.with(|kept| {
            if kept.try_reserve(1).is_ok() {
                kept.push(mem::take(&mut self.packs));
            }
            let bytes =
                |kept: &[Vec<Pack>]| kept.iter().map(|buffer| size_of_val(&buffer[..])).sum::<usize>();
            while kept.len() > MAX_KEPT_BUFFERS || bytes(kept) > MAX_KEPT_BYTES {
                kept.remove(0);
            }
        });
    }
}

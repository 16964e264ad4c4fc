//! Blocks from malloc, which pass between the library and a caller that frees and reallocates them itself.

use super::{Memory, Out};
use crate::error::{Error, Result};
use crate::runtime::memory;
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut, Range};
use std::ptr::{self, NonNull};
use std::{hint, slice};

/// Items in a block of their own, which is freed unless it is [released](Self::release) to the caller.
pub struct Block<T> {
    start: NonNull<T>,
    len: usize,
}

impl<T> Block<T> {
    /// Room for `len` items.
    #[inline(always)]
    fn allocate(len: usize) -> Result<NonNull<T>> {
        const { assert!(align_of::<T>() <= align_of::<libc::max_align_t>()) };
        let bytes = len.max(1).checked_mul(size_of::<T>()).ok_or_else(Error::out_of_memory)?;
        // SAFETY: malloc takes any size.
        let allocate = || NonNull::new(unsafe { libc::malloc(bytes) }.cast::<T>());
        // If the compiler saw zeros go into a new block it would call calloc, which bypasses glibc's per-thread cache.
        hint::black_box(allocate()).map_or_else(|| memory::retried(allocate), Ok)
    }

    #[inline(always)]
    pub fn copied(items: &[T]) -> Result<Self>
    where
        T: Copy,
    {
        let start = Self::allocate(items.len())?;
        // SAFETY: the block is new and aligned for T, and has room for the items.
        unsafe { start.as_ptr().copy_from_nonoverlapping(items.as_ptr(), items.len()) };
        Ok(Self { start, len: items.len() })
    }

    /// `len` items, of which `item` makes each from its index.
    #[inline(always)]
    pub fn from_fn(len: usize, mut item: impl FnMut(usize) -> T) -> Result<Self> {
        let start = Self::allocate(len)?;
        for index in 0..len {
            // SAFETY: the block is aligned for T, and has room for `len` items.
            unsafe { start.add(index).write(item(index)) };
        }
        Ok(Self { start, len })
    }

    /// Gives the block and its items to the caller.
    #[inline(always)]
    pub fn release(self) -> Out<T> {
        Out(ManuallyDrop::new(self).start.as_ptr())
    }
}

impl<T> Deref for Block<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the block is this value's alone, and holds `len` items.
        unsafe { slice::from_raw_parts(self.start.as_ptr(), self.len) }
    }
}

impl<T> DerefMut for Block<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the block is this value's alone, and holds `len` items.
        unsafe { slice::from_raw_parts_mut(self.start.as_ptr(), self.len) }
    }
}

impl<T> Drop for Block<T> {
    fn drop(&mut self) {
        // SAFETY: the block came from malloc, and neither it nor its items are used again.
        unsafe {
            ptr::drop_in_place::<[T]>(&mut **self);
            libc::free(self.start.as_ptr().cast());
        }
    }
}

impl Memory {
    /// Puts a new item into each slot of `range`, without reading what was there.
    ///
    /// # Safety
    ///
    /// The array is aligned, and has those slots.
    pub unsafe fn initialise<T>(&mut self, array: Out<T>, range: Range<usize>, item: impl Fn() -> T) {
        // SAFETY: the caller vouches for the slots, and no reference is alive while self is borrowed.
        range.for_each(|index| unsafe { array.0.add(index).write(item()) });
    }

    /// Drops the items of `range`.
    ///
    /// # Safety
    ///
    /// The array is aligned and has those items, which nobody uses again.
    pub unsafe fn clear<T>(&mut self, array: Out<T>, range: Range<usize>) {
        // SAFETY: the caller vouches for the items, and no reference is alive while self is borrowed.
        range.for_each(|index| unsafe { array.0.add(index).drop_in_place() });
    }

    /// Frees a block, but nothing that its items hold.
    ///
    /// # Safety
    ///
    /// The block is NULL or came from malloc, and nobody uses it again.
    pub unsafe fn free<T>(&mut self, block: Out<T>) {
        // SAFETY: the caller vouches for the block, and no reference is alive while self is borrowed.
        unsafe { libc::free(block.0.cast()) }
    }
}

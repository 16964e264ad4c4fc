//! The allocator of the C libraries: malloc, and a static reserve for when malloc fails.
//!
//! A `Vec` or a `Box` aborts if it cannot allocate. With the reserve, a call instead goes on to its next allocation
//! that can report failure (see [`memory`]), and returns `BPAS_ERR_MEMORY` from there. Those allocations never draw on
//! the reserve. So a call must use them for whatever grows with the length of an operand.
//!
//! The reserve is cut into rows of 64 equal units, and one atomic word tells which units of a row are lent. There is no
//! lock, so a fork at any moment leaves the reserve usable.

use crate::error::Result;
use crate::runtime::memory;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::UnsafeCell;
use std::ptr;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU64, AtomicUsize};

/// The bytes of a unit, and how many rows have such units. The last rows hold 16 elements of the largest modulus.
const TIERS: [(usize, usize); 3] = [(64, 32), (1 << 10, 8), (16 << 10, 2)];
const ROWS: usize = TIERS[0].1 + TIERS[1].1 + TIERS[2].1;
const BYTES: usize = 64 * (TIERS[0].0 * TIERS[0].1 + TIERS[1].0 * TIERS[1].1 + TIERS[2].0 * TIERS[2].1);
/// With more than this lent, a call begins only if malloc has room again.
const MAX_LENT_BYTES: usize = 64 << 10;

/// Every unit is a multiple of this alignment.
#[repr(align(64))]
struct Storage(UnsafeCell<[u8; BYTES]>);

// SAFETY: a unit is reached only by the owner of its bit in `LENT`.
unsafe impl Sync for Storage {}

static STORAGE: Storage = Storage(UnsafeCell::new([0; BYTES]));
static LENT: [AtomicU64; ROWS] = [const { AtomicU64::new(0) }; ROWS];
static LENT_BYTES: AtomicUsize = AtomicUsize::new(0);
static LOANS: AtomicUsize = AtomicUsize::new(0);

struct Row {
    lent: &'static AtomicU64,
    /// Where the row begins in [`STORAGE`].
    offset: usize,
    unit: usize,
}

fn rows() -> impl Iterator<Item = Row> {
    let units = TIERS.into_iter().flat_map(|(unit, rows)| std::iter::repeat_n(unit, rows));
    units.zip(&LENT).scan(0, |end, (unit, lent)| {
        let offset = *end;
        *end += 64 * unit;
        Some(Row { lent, offset, unit })
    })
}

impl Row {
    /// The bits of a block of 1 to 64 units that begins the row.
    fn mask(&self, bytes: usize) -> u64 {
        u64::MAX >> (64 - bytes.div_ceil(self.unit))
    }

    /// The offset in [`STORAGE`] of a run of free units, which are now lent.
    fn lend(&self, bytes: usize) -> Option<usize> {
        let mask = self.mask(bytes);
        let claim = |first: &u32| {
            let bits = mask << first;
            self.lent.fetch_update(Acquire, Relaxed, |lent| (lent & bits == 0).then_some(lent | bits)).is_ok()
        };
        (0..=mask.leading_zeros()).find(claim).map(|first| self.offset + first as usize * self.unit)
    }
}

/// The offset of `block` in [`STORAGE`], if it lies there.
#[inline]
fn offset_of(block: *mut u8) -> Option<usize> {
    Some(block.addr().wrapping_sub(STORAGE.0.get().addr())).filter(|&offset| offset < BYTES)
}

/// A block of the reserve, or null.
#[cold]
fn borrow(layout: Layout) -> *mut u8 {
    if memory::may_fail() || layout.align() > align_of::<Storage>() {
        return ptr::null_mut();
    }
    let bytes = layout.size();
    // Long blocks stay out of the fine rows, which the many short ones need.
    let suits = |row: &Row| bytes <= row.unit * if row.unit == TIERS[2].0 { 64 } else { 8 };
    let Some(offset) = rows().filter(suits).find_map(|row| row.lend(bytes)) else { return ptr::null_mut() };
    LENT_BYTES.fetch_add(bytes, Relaxed);
    LOANS.fetch_add(1, Relaxed);
    STORAGE.0.get().cast::<u8>().wrapping_add(offset)
}

#[cold]
fn give_back(offset: usize, bytes: usize) {
    if let Some(row) = rows().find(|row| offset < row.offset + 64 * row.unit) {
        row.lent.fetch_and(!(row.mask(bytes) << ((offset - row.offset) / row.unit)), Release);
        LENT_BYTES.fetch_sub(bytes, Relaxed);
    }
}

/// Fails if memory is short while lasting objects, such as a field's tables, hold much of the reserve.
#[inline(always)]
pub(crate) fn check() -> Result<()> {
    if LENT_BYTES.load(Relaxed) > MAX_LENT_BYTES { memory::check_room(0) } else { Ok(()) }
}

/// How many blocks the reserve has ever lent.
pub(crate) fn loans() -> usize {
    LOANS.load(Relaxed)
}

/// The system's allocator, backed by the reserve.
pub struct Allocator;

// SAFETY: a block comes from `System`, or is a run of units that are aligned, large enough, and lent to no one else.
// Its address tells which, and its layout gives the same run when it comes back.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `GlobalAlloc`.
        let block = unsafe { System.alloc(layout) };
        if block.is_null() { borrow(layout) } else { block }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `GlobalAlloc`, and a borrowed block has the layout's size.
        unsafe {
            let mut block = System.alloc_zeroed(layout);
            if block.is_null() {
                block = borrow(layout);
                if !block.is_null() {
                    block.write_bytes(0, layout.size());
                }
            }
            block
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match offset_of(block) {
            Some(offset) => give_back(offset, layout.size()),
            // SAFETY: a block outside the reserve came from `System`, with this layout.
            None => unsafe { System.dealloc(block, layout) },
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller vouches for the block, and that the new size makes a valid layout. `System` gets only its
        // own blocks, and leaves one intact if it fails. The copy is between two live blocks, and fits both.
        unsafe {
            if offset_of(block).is_none() {
                let moved = System.realloc(block, layout, size);
                if !moved.is_null() {
                    return moved;
                }
            }
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, layout.size().min(size));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

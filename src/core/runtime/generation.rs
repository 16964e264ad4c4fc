//! Tells a process from the ancestors whose memory it has inherited.
//!
//! A pid cannot: it is reused, and the first process of every pid namespace has the pid 1. Nor can a fork
//! handler alone: the host's may run first, and `_Fork` and `clone` run none. So the generation is kept in a
//! page that the kernel empties in a child. Where it does not (before Linux 4.14, and under qemu-user), the
//! pid and a fork handler stand in together.

use std::cell::Cell;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU32, AtomicU64};
use std::{hint, process, ptr};

/// The highest generation given out, here or in an ancestor.
static LATEST: AtomicU32 = AtomicU32::new(0);
/// Null until first use, then a wiped page or [`INHERITED`]. The low half of a mark is the generation, or 0.
static MARK: AtomicPtr<AtomicU64> = AtomicPtr::new(ptr::null_mut());
/// The mark where no page is wiped: the pid in the high half, and that process's generation in the low half.
static INHERITED: AtomicU64 = AtomicU64::new(0);

thread_local! {
    static AT_FORK: Cell<u64> = const { Cell::new(0) };
}

/// A positive number that is the same on all threads of this process, and that no ancestor had.
pub fn current() -> u32 {
    let mark = mark();
    let pid = if ptr::eq(mark, &INHERITED) { process::id() } else { 0 };
    let seen = mark.load(Acquire);
    if seen as u32 != 0 && (seen >> 32) as u32 == pid {
        return seen as u32;
    }
    let fresh = u64::from(pid) << 32 | u64::from(LATEST.fetch_add(1, Relaxed) + 1);
    mark.compare_exchange(seen, fresh, AcqRel, Acquire).err().unwrap_or(fresh) as u32
}

fn mark() -> &'static AtomicU64 {
    if MARK.load(Acquire).is_null() {
        // The mention makes a static link keep the constructor. A thread that loses the race wastes a page.
        hint::black_box(&ON_LOAD);
        let mark = wiped_page().unwrap_or(ptr::from_ref(&INHERITED).cast_mut());
        let _ = MARK.compare_exchange(ptr::null_mut(), mark, Release, Relaxed);
    }
    // SAFETY: it points to a static, or to a zeroed page that is never unmapped.
    unsafe { &*MARK.load(Acquire) }
}

fn wiped_page() -> Option<*mut AtomicU64> {
    let bytes = size_of::<AtomicU64>();
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
    // SAFETY: the mapping is new, and nothing else refers to it.
    unsafe {
        let page = libc::mmap(ptr::null_mut(), bytes, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0);
        if page == libc::MAP_FAILED {
            return None;
        }
        // An emulator that accepts advice which does not exist heeds none.
        if libc::madvise(page, bytes, -1) != 0 && libc::madvise(page, bytes, libc::MADV_WIPEONFORK) == 0 {
            return Some(page.cast());
        }
        libc::munmap(page, bytes);
        None
    }
}

/// Registering later, inside a call, would wait for any fork in progress, whose handlers may wait for the caller.
#[used]
#[unsafe(link_section = ".init_array")]
static ON_LOAD: extern "C" fn() = register_handlers;

extern "C" fn register_handlers() {
    // SAFETY: the handlers are safe functions, and the C library drops them if their code is unloaded.
    unsafe { libc::pthread_atfork(Some(before_fork), None, Some(in_child)) };
}

extern "C" fn before_fork() {
    if ptr::eq(mark(), &INHERITED) {
        current();
        AT_FORK.set(INHERITED.load(Acquire));
    }
}

/// Clears the inherited mark, unless a call in an earlier handler has already given the child its generation.
extern "C" fn in_child() {
    if ptr::eq(mark(), &INHERITED) {
        let _ = INHERITED.compare_exchange(AT_FORK.get(), 0, AcqRel, Acquire);
    }
}

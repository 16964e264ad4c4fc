//! Threads that give back all their address space.
//!
//! A thread of `std::thread` allocates as it starts, and glibc answers a thread's first `malloc` or `free` with an
//! arena of 64 MiB that it never unmaps. glibc also keeps the stacks of ended threads. So a [`Thread`] neither
//! allocates nor frees, and runs on a stack that its owner maps and unmaps.

use super::libc_calls::Uncancellable;
use std::ffi::{c_int, c_void};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{hint, mem, ptr, slice};

const STACK_BYTES: usize = 2 << 20;
/// A multiple of every page size.
const GUARD_BYTES: usize = 64 << 10;

/// The thread-local data of the host and its libraries, which glibc takes from the top of every stack.
static LOCAL_BYTES: AtomicUsize = AtomicUsize::new(0);

/// `dl_iterate_phdr` takes a lock that a fork can leave held, so it runs once, at load. A library that is loaded later
/// keeps its thread-local data on the heap.
#[used]
#[unsafe(link_section = ".init_array")]
static ON_LOAD: extern "C" fn() = measure_locals;

extern "C" fn measure_locals() {
    unsafe extern "C" fn add(object: *mut libc::dl_phdr_info, _: usize, _: *mut c_void) -> c_int {
        // SAFETY: the loader passes a valid record, with `dlpi_phnum` headers at `dlpi_phdr` unless that is null.
        let headers = unsafe {
            let object = &*object;
            if object.dlpi_phdr.is_null() {
                return 0;
            }
            slice::from_raw_parts(object.dlpi_phdr, object.dlpi_phnum.into())
        };
        for header in headers.iter().filter(|header| header.p_type == libc::PT_TLS) {
            LOCAL_BYTES.fetch_add((header.p_memsz + 2 * header.p_align) as usize, Relaxed);
        }
        0
    }
    // SAFETY: the callback has the signature that the loader expects, and ignores its data.
    unsafe { libc::dl_iterate_phdr(Some(add), ptr::null_mut()) };
}

/// The address space that one [`Thread`] takes.
pub fn footprint() -> usize {
    // The mention makes a static link keep the constructor.
    hint::black_box(&ON_LOAD);
    GUARD_BYTES + STACK_BYTES + LOCAL_BYTES.load(Relaxed).next_multiple_of(GUARD_BYTES)
}

/// A mapping whose lowest [`GUARD_BYTES`] fault.
struct Stack {
    address: usize,
    bytes: usize,
}

impl Stack {
    fn new() -> Option<Self> {
        let bytes = footprint();
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_STACK;
        // SAFETY: the mapping is new, and nothing else refers to it.
        unsafe {
            let start = libc::mmap(ptr::null_mut(), bytes, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0);
            if start == libc::MAP_FAILED {
                return None;
            }
            let stack = Self { address: start.expose_provenance(), bytes };
            (libc::mprotect(start, GUARD_BYTES, libc::PROT_NONE) == 0).then_some(stack)
        }
    }

    fn at(&self, offset: usize) -> *mut c_void {
        ptr::with_exposed_provenance_mut(self.address + offset)
    }
}

impl Drop for Stack {
    fn drop(&mut self) {
        // SAFETY: the mapping is this value's own, and a `Thread` drops its stack only after the join.
        unsafe { libc::munmap(self.at(0), self.bytes) };
    }
}

struct Start {
    /// Ends in a NUL.
    name: String,
    body: Box<dyn Fn() + Send + Sync>,
}

/// Dropping a thread waits for its body to return. The child of a fork must forget it instead.
pub struct Thread {
    id: libc::pthread_t,
    borrowed: Option<(Stack, Arc<Start>)>,
}

impl Thread {
    pub fn spawn(name: String, body: impl Fn() + Send + Sync + 'static) -> Option<Self> {
        extern "C" fn begin(start: *mut c_void) -> *mut c_void {
            // SAFETY: the `Thread` keeps its `Start` until the join.
            let start = unsafe { &*start.cast::<Start>() };
            // SAFETY: the name ends in a NUL.
            unsafe { libc::prctl(libc::PR_SET_NAME, start.name.as_ptr()) };
            (start.body)();
            ptr::null_mut()
        }
        let stack = Stack::new()?;
        let start = Arc::new(Start { name: name + "\0", body: Box::new(body) });
        // SAFETY: the attributes are initialised before use. The stack and `start` outlast the thread, and the link
        // options keep its code mapped.
        unsafe {
            let mut id = mem::zeroed();
            let mut attributes = mem::zeroed();
            libc::pthread_attr_init(&mut attributes);
            libc::pthread_attr_setstack(&mut attributes, stack.at(GUARD_BYTES), stack.bytes - GUARD_BYTES);
            let status =
                libc::pthread_create(&mut id, &attributes, begin, Arc::as_ptr(&start).cast_mut().cast());
            libc::pthread_attr_destroy(&mut attributes);
            (status == 0).then(|| Self { id, borrowed: Some((stack, start)) })
        }
    }
}

impl Drop for Thread {
    fn drop(&mut self) {
        let _joining = Uncancellable::new();
        // SAFETY: the thread is joinable, and is joined only here.
        if unsafe { libc::pthread_join(self.id, ptr::null_mut()) } != 0 {
            // The last thread of a process runs the host's exit handlers, and one of them has made it join itself.
            mem::forget(self.borrowed.take());
        }
    }
}

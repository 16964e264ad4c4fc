//! The boundary with the C library.

use std::{mem, ptr};

/// Registers handlers to run before a fork, and after it in both processes.
pub fn at_fork(before: extern "C" fn(), after: extern "C" fn()) -> bool {
    // SAFETY: the handlers are safe functions, and build.rs keeps their code mapped.
    unsafe { libc::pthread_atfork(Some(before), Some(after), Some(after)) == 0 }
}

/// Asks for huge pages inside `memory`: a column of a large transform touches a page per element.
pub fn advise_huge_pages<T>(memory: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = memory.as_mut_ptr().cast::<u8>();
    let skipped = start.align_offset(HUGE_PAGE);
    let bytes = size_of_val(memory).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if bytes > 0 {
        // SAFETY: the range lies inside `memory`, and this advice changes no contents.
        #[cfg(target_os = "linux")]
        unsafe {
            libc::madvise(start.add(skipped).cast(), bytes, libc::MADV_HUGEPAGE)
        };
    }
}

/// Whether `bytes` of address space are free at this moment.
pub fn can_map(bytes: usize) -> bool {
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
    // SAFETY: the mapping is new, and is removed without being used.
    unsafe {
        let start = libc::mmap(ptr::null_mut(), bytes, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0);
        start != libc::MAP_FAILED && libc::munmap(start, bytes) == 0
    }
}

/// Unlike `eprint!`, this takes no lock that a fork could leave held, and a failure is no panic.
pub fn write_to_stderr(text: &str) {
    // SAFETY: the pointer and the length are those of `text`.
    unsafe { libc::write(libc::STDERR_FILENO, text.as_ptr().cast(), text.len()) };
}

/// Blocks this thread's signals until it is dropped, so that threads started meanwhile never take one
/// that is meant for the host. Faults stay open: blocked, they would bypass the host's crash handler.
pub struct BlockedSignals(libc::sigset_t);

impl BlockedSignals {
    pub fn new() -> Self {
        // SAFETY: a set of signals is plain data, and every pointer is to a local.
        unsafe {
            let (mut blocked, mut saved) = (mem::zeroed(), mem::zeroed());
            libc::sigfillset(&mut blocked);
            for fault in
                [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE, libc::SIGTRAP, libc::SIGSYS]
            {
                libc::sigdelset(&mut blocked, fault);
            }
            libc::pthread_sigmask(libc::SIG_BLOCK, &blocked, &mut saved);
            Self(saved)
        }
    }
}

impl Drop for BlockedSignals {
    fn drop(&mut self) {
        // SAFETY: the set is the one that pthread_sigmask returned.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.0, ptr::null_mut()) };
    }
}

//! The boundary with the C library.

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

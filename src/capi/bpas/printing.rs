//! Text for C's own stdout, so that it keeps its place among the host's.

use std::ffi::c_int;
use std::time::Instant;

/// The dots after a message bring it to this width.
const LABEL_WIDTH: usize = 40;

pub fn print(text: impl AsRef<[u8]>) {
    for piece in text.as_ref().chunks(c_int::MAX as usize) {
        // SAFETY: the precision keeps printf inside the piece.
        unsafe { libc::printf(c"%.*s".as_ptr(), piece.len() as c_int, piece.as_ptr()) };
    }
}

pub fn print_labelled(message: &[u8], text: &str) {
    let dots = ".".repeat(LABEL_WIDTH.saturating_sub(message.len()));
    print([b"[", message, b"]", dots.as_bytes(), text.as_bytes(), b" \n"].concat());
}

pub fn duration_text(milliseconds: f64) -> String {
    format!("[{milliseconds:.8} (ms)]")
}

pub fn milliseconds_since(start: Instant) -> f64 {
    start.elapsed().as_secs_f64() * 1e3
}

/// Does the work, and prints how long it took if `verbose`.
pub fn timed<E>(message: &str, verbose: bool, work: impl FnOnce() -> Result<(), E>) -> Result<(), E> {
    let start = verbose.then(Instant::now);
    work()?;
    if let Some(start) = start {
        print_labelled(message.as_bytes(), &duration_text(milliseconds_since(start)));
    }
    Ok(())
}

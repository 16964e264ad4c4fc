//! Wall-clock timers and labelled lines.

use super::printing::{duration_text, print_labelled};
use super::types::cpu_timer;
use crate::error::Result;
use crate::ffi::pointers::reference_mut;
use crate::ffi::statusless::call;
use std::ffi::{CStr, c_char, c_int};
use std::time::SystemTime;

fn now() -> libc::timeval {
    let time = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    libc::timeval { tv_sec: time.as_secs() as _, tv_usec: time.subsec_micros() as _ }
}

/// `msg` is NULL or a C string.
unsafe fn report(msg: *const c_char, text: &str) -> Result<()> {
    if !msg.is_null() {
        // SAFETY: the contract.
        print_labelled(unsafe { CStr::from_ptr(msg) }.to_bytes(), text);
    }
    Ok(())
}

/// Notes the start, and clears elapsed_time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn timer_record_start(t: *mut cpu_timer) {
    // SAFETY: the caller's contract.
    call("timer_record_start", || unsafe {
        let t = reference_mut("t", t)?;
        (t.start_time, t.elapsed_time) = (now(), 0.0);
        Ok(())
    })
}

/// Notes the stop.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn timer_record_stop(t: *mut cpu_timer) {
    // SAFETY: the caller's contract.
    call("timer_record_stop", || unsafe {
        reference_mut("t", t)?.stop_time = now();
        Ok(())
    })
}

/// Sets elapsed_time, in milliseconds, and prints one n-th of it. Here and below, a NULL msg prints nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn timer_get_elapsed_time(t: *mut cpu_timer, msg: *const c_char, n: c_int) {
    // SAFETY: the caller's contract.
    call("timer_get_elapsed_time", || unsafe {
        let t = reference_mut("t", t)?;
        let seconds = t.stop_time.tv_sec.wrapping_sub(t.start_time.tv_sec) as f64;
        let microseconds = t.stop_time.tv_usec.wrapping_sub(t.start_time.tv_usec) as f64;
        t.elapsed_time = (seconds * 1e6 + microseconds) / 1e3;
        report(msg, &duration_text(t.elapsed_time / f64::from(n)))
    })
}

/// Prints a duration.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn timer_print_time(ms: f32, msg: *mut c_char) {
    // SAFETY: the caller's contract.
    call("timer_print_time", || unsafe { report(msg, &duration_text(ms.into())) })
}

/// Prints a duration and its share of total, cut to a tenth of a percent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn timer_print_time_percentage(ms: f32, msg: *mut c_char, total: f32) {
    // SAFETY: the caller's contract.
    call("timer_print_time_percentage", || unsafe {
        let share = (1e3 * f64::from(ms) / f64::from(total)).trunc() / 10.0;
        report(msg, &format!("{} ({share:.1}%)", duration_text(ms.into())))
    })
}

/// Prints a count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn print_quantity(q: c_int, msg: *mut c_char) {
    let _ = q;
    // SAFETY: the caller's contract.
    call("print_quantity", || unsafe { report(msg, &format!("[{q}]")) })
}

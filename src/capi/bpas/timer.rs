//! Wall-clock timers and labelled lines.

use super::printing::{duration_text, print_labelled};
use super::types::cpu_timer;
use crate::error::Result;
use crate::pointers::{In, Memory, Out, Pointer};
use crate::statusless::call;
use std::ffi::{c_char, c_int};
use std::time::SystemTime;

fn now() -> libc::timeval {
    let time = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    libc::timeval { tv_sec: time.as_secs() as _, tv_usec: time.subsec_micros() as _ }
}

fn report(mem: &Memory, msg: impl Pointer<c_char>, text: &str) -> Result<()> {
    if !msg.is_null() {
        print_labelled(mem.text("msg", msg)?.to_bytes(), text);
    }
    Ok(())
}

/// Notes the start, and clears elapsed_time.
#[unsafe(no_mangle)]
pub extern "C" fn timer_record_start(t: Out<cpu_timer>) {
    call("timer_record_start", |mem| {
        let t = mem.reference_mut("t", t)?;
        (t.start_time, t.elapsed_time) = (now(), 0.0);
        Ok(())
    })
}

/// Notes the stop.
#[unsafe(no_mangle)]
pub extern "C" fn timer_record_stop(t: Out<cpu_timer>) {
    call("timer_record_stop", |mem| {
        mem.reference_mut("t", t)?.stop_time = now();
        Ok(())
    })
}

/// Sets elapsed_time, in milliseconds, and prints one n-th of it. A NULL msg prints nothing.
#[unsafe(no_mangle)]
pub extern "C" fn timer_get_elapsed_time(t: Out<cpu_timer>, msg: In<c_char>, n: c_int) {
    call("timer_get_elapsed_time", |mem| {
        let t = mem.reference_mut("t", t)?;
        let seconds = t.stop_time.tv_sec.wrapping_sub(t.start_time.tv_sec) as f64;
        let microseconds = t.stop_time.tv_usec.wrapping_sub(t.start_time.tv_usec) as f64;
        t.elapsed_time = (seconds * 1e6 + microseconds) / 1e3;
        let text = duration_text(t.elapsed_time / f64::from(n));
        report(mem, msg, &text)
    })
}

/// Prints a duration. A NULL msg prints nothing.
#[unsafe(no_mangle)]
pub extern "C" fn timer_print_time(ms: f32, msg: Out<c_char>) {
    call("timer_print_time", |mem| report(mem, msg, &duration_text(ms.into())))
}

/// Prints a duration and its share of total, cut to a tenth of a percent. A NULL msg prints nothing.
#[unsafe(no_mangle)]
pub extern "C" fn timer_print_time_percentage(ms: f32, msg: Out<c_char>, total: f32) {
    call("timer_print_time_percentage", |mem| {
        let share = (1e3 * f64::from(ms) / f64::from(total)).trunc() / 10.0;
        report(mem, msg, &format!("{} ({share:.1}%)", duration_text(ms.into())))
    })
}

/// Prints a count. A NULL msg prints nothing.
#[unsafe(no_mangle)]
pub extern "C" fn print_quantity(q: c_int, msg: Out<c_char>) {
    call("print_quantity", |mem| report(mem, msg, &format!("[{q}]")))
}

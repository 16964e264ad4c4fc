//! Settings from environment variables.

use super::libc_calls;
use super::lock::Global;
use std::env;

static REPORTED: Global<Vec<&str>> = Global::new(Vec::new());

/// The value of the variable `name`. A value that `parse` rejects is reported once and ignored: no result
/// depends on a setting, so the host need not stop.
pub fn setting<T>(name: &'static str, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
    let raw = env::var_os(name)?;
    let text = raw.to_string_lossy();
    if text.trim().is_empty() {
        return None;
    }
    let value = parse(text.trim());
    if value.is_none() && REPORTED.with(|names| (!names.contains(&name)).then(|| names.push(name))).is_some()
    {
        libc_calls::write_to_stderr(format!("bpas: ignoring {name}={text}: expected {expected}\n"));
    }
    value
}

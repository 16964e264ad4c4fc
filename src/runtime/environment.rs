//! Settings from environment variables.

use std::env;

/// The value of the variable `name`. One that `parse` rejects is reported and ignored: no result
/// depends on a setting, so the host need not stop.
pub fn setting<T>(name: &str, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
    let raw = env::var_os(name)?;
    let text = raw.to_string_lossy();
    if text.trim().is_empty() {
        return None;
    }
    let value = parse(text.trim());
    if value.is_none() {
        eprintln!("bpas: ignoring {name}={text}: expected {expected}");
    }
    value
}

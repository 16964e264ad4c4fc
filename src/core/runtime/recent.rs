//! A bounded cache.
//!
//! Values are made and dropped outside the lock, so racing threads may each make the same one.

use super::lock::Global;
use crate::error::Result;

/// Values with their sizes in bytes, the most recently used first.
pub struct Recent<T> {
    entries: Global<Vec<(T, usize)>>,
    max_entries: usize,
    max_bytes: usize,
}

impl<T: Clone> Recent<T> {
    pub const fn new(max_entries: usize, max_bytes: usize) -> Self {
        Self { entries: Global::new(Vec::new()), max_entries, max_bytes }
    }

    fn promote(entries: &mut [(T, usize)], matches: impl Fn(&T) -> bool) -> Option<T> {
        let index = entries.iter().position(|(value, _)| matches(value))?;
        entries[..=index].rotate_right(1);
        Some(entries[0].0.clone())
    }

    pub fn find(&self, matches: impl Fn(&T) -> bool) -> Option<T> {
        self.entries.with(|entries| Self::promote(entries, matches))
    }

    pub fn get(&self, matches: impl Fn(&T) -> bool, make: impl FnOnce() -> Result<(T, usize)>) -> Result<T> {
        if let Some(value) = self.find(&matches) {
            return Ok(value);
        }
        let (value, bytes) = make()?;
        let evicted = self.entries.with(|entries| {
            if bytes > self.max_bytes || Self::promote(entries, matches).is_some() {
                return Vec::new();
            }
            entries.insert(0, (value.clone(), bytes));
            let mut total = 0;
            let fitting = entries.iter().take(self.max_entries).take_while(|(_, bytes)| {
                total += bytes;
                total <= self.max_bytes
            });
            let kept = fitting.count();
            entries.split_off(kept)
        });
        drop(evicted);
        Ok(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MAX_ENTRIES: usize = 5;
    const MAX_BYTES: usize = 100;

    /// Whether `key` had to be made.
    fn missed(recent: &Recent<usize>, key: usize, bytes: usize) -> bool {
        let mut missed = false;
        let make = || {
            missed = true;
            Ok((key, bytes))
        };
        assert_eq!(recent.get(|&value| value == key, make), Ok(key));
        missed
    }

    #[test]
    fn the_least_recently_used_entry_goes() {
        let recent = Recent::new(MAX_ENTRIES, MAX_BYTES);
        assert!((0..MAX_ENTRIES).all(|key| missed(&recent, key, 1)));
        assert!(!missed(&recent, 0, 1));
        assert!(missed(&recent, MAX_ENTRIES, 1));
        assert!(!missed(&recent, 0, 1));
        assert!(missed(&recent, 1, 1));
    }

    #[test]
    fn bytes_are_bounded() {
        let recent = Recent::new(MAX_ENTRIES, MAX_BYTES);
        assert!((0..3).all(|key| missed(&recent, key, MAX_BYTES / 2)));
        assert!(missed(&recent, 9, MAX_BYTES + 1) && missed(&recent, 9, MAX_BYTES + 1));
        assert!(!missed(&recent, 1, 0) && !missed(&recent, 2, 0));
        assert!(missed(&recent, 0, 0));
    }
}

//! Caches that share one budget.
//!
//! Values are made and dropped outside the locks, so racing threads may each make the value of one key.

use super::generation;
use super::lock::Global;
use crate::error::Result;
use std::sync::atomic::{AtomicU32, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::{mem, ptr};

/// The most bytes in all caches together. Beyond it, the value that has gone unused for longest is dropped.
const BUDGET: usize = 384 << 20;

static TOTAL_BYTES: AtomicUsize = AtomicUsize::new(0);
/// Counts insertions. A hit only reads the clock, so that threads do not contend for it.
static CLOCK: AtomicU64 = AtomicU64::new(0);
/// Every cache that has held a value.
static CACHES: Global<Vec<&'static dyn Cache>> = Global::new(Vec::new());

/// What the budget needs of a [`Recent`], whatever its values.
trait Cache: Sync {
    /// The clock at the last use of the oldest value.
    fn oldest(&self) -> Option<u64>;
    fn drop_oldest(&self);
    fn clear(&self);
}

/// Neither allocates, since memory may have run out, nor holds a lock between items.
fn caches() -> impl Iterator<Item = &'static dyn Cache> {
    (0..).map_while(|index| CACHES.with(|caches| caches.get(index).copied()))
}

pub(super) fn clear_all() {
    caches().for_each(Cache::clear);
}

fn keep_to_budget() {
    while TOTAL_BYTES.load(Relaxed) > BUDGET {
        let ages = caches().filter_map(|cache| Some((cache.oldest()?, cache)));
        let Some((_, cache)) = ages.min_by_key(|&(used, _)| used) else { return };
        cache.drop_oldest();
    }
}

/// Bytes that count towards [`TOTAL_BYTES`] while this value lives.
struct Charge(usize);

impl Charge {
    fn new(bytes: usize) -> Self {
        TOTAL_BYTES.fetch_add(bytes, Relaxed);
        Self(bytes)
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        TOTAL_BYTES.fetch_sub(self.0, Relaxed);
    }
}

struct Entry<T> {
    value: T,
    charge: Charge,
    used: u64,
}

/// A cache within the common budget. Its own bounds keep its search short, and keep it from crowding out the others.
pub struct Recent<T> {
    /// The most recently used first.
    entries: Global<Vec<Entry<T>>>,
    /// The latest generation that has seen this cache in [`CACHES`], which a fork can empty.
    listed_in: AtomicU32,
    max_entries: usize,
    max_bytes: usize,
}

impl<T: Send> Cache for Recent<T> {
    fn oldest(&self) -> Option<u64> {
        self.entries.with(|entries| entries.last().map(|entry| entry.used))
    }

    fn drop_oldest(&self) {
        drop(self.entries.with(Vec::pop));
    }

    fn clear(&self) {
        drop(self.entries.with(mem::take));
    }
}

impl<T: Send> Recent<T> {
    pub const fn new(max_entries: usize, max_bytes: usize) -> Self {
        Self { entries: Global::new(Vec::new()), listed_in: AtomicU32::new(0), max_entries, max_bytes }
    }

    /// Adds this cache to [`CACHES`], unless memory is too short for that.
    fn enlist(&'static self) -> bool {
        let generation = generation::current();
        if self.listed_in.load(Relaxed) == generation {
            return true;
        }
        let is_listed = CACHES.with(|caches| {
            caches.iter().any(|&cache| ptr::addr_eq(cache, self))
                || caches.try_reserve(1).map(|()| caches.push(self)).is_ok()
        });
        if is_listed {
            self.listed_in.store(generation, Relaxed);
        }
        is_listed
    }

    fn is_overfull(&self, entries: &[Entry<T>]) -> bool {
        entries.len() > self.max_entries
            || entries.iter().map(|entry| entry.charge.0).sum::<usize>() > self.max_bytes
    }

    /// Keeps a value of so many bytes, unless it is too large or a kept one `is_duplicate`.
    pub(super) fn put(&'static self, value: T, bytes: usize, is_duplicate: impl Fn(&T) -> bool) {
        if bytes > self.max_bytes || !self.enlist() {
            return;
        }
        let mut fresh = Some(Entry { value, charge: Charge::new(bytes), used: CLOCK.fetch_add(1, Relaxed) });
        let mut is_overfull = self.entries.with(|entries| {
            if !entries.iter().any(|entry| is_duplicate(&entry.value)) && entries.try_reserve(1).is_ok() {
                entries.extend(fresh.take());
                entries.rotate_right(1);
            }
            self.is_overfull(entries)
        });
        drop(fresh);
        while is_overfull {
            self.drop_oldest();
            is_overfull = self.entries.with(|entries| self.is_overfull(entries));
        }
        keep_to_budget();
    }

    /// Removes the most recently used value that `matches`.
    pub(super) fn take(&self, matches: impl Fn(&T) -> bool) -> Option<T> {
        self.entries.with(|entries| {
            let index = entries.iter().position(|entry| matches(&entry.value))?;
            Some(entries.remove(index).value)
        })
    }
}

impl<T: Clone + Send> Recent<T> {
    pub fn find(&self, matches: impl Fn(&T) -> bool) -> Option<T> {
        self.entries.with(|entries| {
            let index = entries.iter().position(|entry| matches(&entry.value))?;
            entries[..=index].rotate_right(1);
            entries[0].used = CLOCK.load(Relaxed);
            Some(entries[0].value.clone())
        })
    }

    /// The kept value that `matches`, or else the one that `make` returns beside its size in bytes.
    pub fn get(
        &'static self,
        matches: impl Fn(&T) -> bool,
        make: impl FnOnce() -> Result<(T, usize)>,
    ) -> Result<T> {
        if let Some(value) = self.find(&matches) {
            return Ok(value);
        }
        let (value, bytes) = make()?;
        self.put(value.clone(), bytes, matches);
        Ok(value)
    }
}

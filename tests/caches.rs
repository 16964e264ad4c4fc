//! The caches keep to their own bounds and to their common budget, and `release_memory` empties them.

use bpas_core::runtime::recent::Recent;

const MIB: usize = 1 << 20;

/// Whether `key` had to be made. The sizes are only claimed, so nothing large is allocated.
fn missed(cache: &'static Recent<usize>, key: usize, bytes: usize) -> bool {
    let mut missed = false;
    let make = || {
        missed = true;
        Ok((key, bytes))
    };
    assert_eq!(cache.get(|&value| value == key, make), Ok(key));
    missed
}

fn the_least_recently_used_entry_goes() {
    static CACHE: Recent<usize> = Recent::new(5, 100);
    assert!((0..5).all(|key| missed(&CACHE, key, 1)));
    assert!(!missed(&CACHE, 0, 1));
    assert!(missed(&CACHE, 5, 1));
    assert!(!missed(&CACHE, 0, 1));
    assert!(missed(&CACHE, 1, 1));
}

fn bytes_are_bounded() {
    static CACHE: Recent<usize> = Recent::new(5, 100);
    assert!((0..3).all(|key| missed(&CACHE, key, 50)));
    assert!(missed(&CACHE, 9, 101) && missed(&CACHE, 9, 101));
    assert!(!missed(&CACHE, 1, 0) && !missed(&CACHE, 2, 0));
    assert!(missed(&CACHE, 0, 0));
}

fn one_cache_displaces_another() {
    static CACHES: [Recent<usize>; 3] = [const { Recent::new(5, 256 * MIB) }; 3];
    let kept = || CACHES.each_ref().map(|cache| cache.find(|_| true).is_some());
    assert!(missed(&CACHES[0], 0, 150 * MIB) && missed(&CACHES[1], 0, 150 * MIB));
    assert!(!missed(&CACHES[0], 0, 0) && missed(&CACHES[2], 0, 150 * MIB));
    assert_eq!(kept(), [true, false, true]);
    bpas::release_memory();
    assert_eq!(kept(), [false; 3]);
    assert!(missed(&CACHES[0], 0, 190 * MIB) && missed(&CACHES[1], 0, 190 * MIB));
    assert_eq!(kept(), [true, true, false]);
}

/// One test, because the budget belongs to the process.
#[test]
fn caches_are_bounded() {
    the_least_recently_used_entry_goes();
    bytes_are_bounded();
    one_cache_displaces_another();
}

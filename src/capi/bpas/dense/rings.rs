//! The rings of the primes that this thread has used last.
//!
//! BPAS walks through hundreds of primes with a call or two for each, from any thread. So a ring is found without a lock,
//! and is made without a primality test until a transform could use the roots of its modulus. A ring that is not known to
//! be prime gives the same results, by transforms modulo other primes.

use crate::field::primes::is_word_prime;
use crate::field::word::WordField;
use crate::kernel::engine::Engine;
use crate::poly::Ring;
use crate::simd::Backend;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

/// The rings of one thread. Each has a few KiB, since the tables of word transforms are in the shared caches.
const KEPT_RINGS: usize = 4;
/// With fewer products of coefficients, a job is classical in any ring and takes less time than a primality test.
const MIN_TRANSFORM_TERMS: usize = 2048;
/// No transform that is shorter than 2^6 repays.
const MIN_TWO_ADICITY: u32 = 6;

struct Kept {
    p: u64,
    is_tested: bool,
    ring: Rc<Ring>,
}

thread_local! {
    /// The latest first.
    static RINGS: RefCell<[Option<Kept>; KEPT_RINGS]> = const { RefCell::new([const { None }; _]) };
}

/// The ring of an odd modulus, for a job whose classical form has about so many `terms`.
#[inline]
pub fn ring(p: u64, terms: usize) -> Rc<Ring> {
    let needs_test = terms >= MIN_TRANSFORM_TERMS && (p - 1).trailing_zeros() >= MIN_TWO_ADICITY;
    let find = |rings: &RefCell<[Option<Kept>; KEPT_RINGS]>| {
        let mut rings = rings.borrow_mut();
        let at = rings.iter().position(|kept| kept.as_ref().is_some_and(|kept| kept.p == p));
        if at != Some(0) {
            rings[..=at.unwrap_or(KEPT_RINGS - 1)].rotate_right(1);
        }
        match &mut rings[0] {
            Some(kept) if kept.p == p && (kept.is_tested || !needs_test) => Rc::clone(&kept.ring),
            slot => {
                Rc::clone(&slot.insert(Kept { p, is_tested: needs_test, ring: make(p, needs_test) }).ring)
            }
        }
    };
    // A destructor of the host's may call after this thread's rings are gone.
    RINGS.try_with(find).unwrap_or_else(|_| make(p, needs_test))
}

#[inline(never)]
fn make(p: u64, needs_test: bool) -> Rc<Ring> {
    let engine = Engine::new(Arc::new(WordField::new(p)), Backend::selected());
    Rc::new(Ring::new(Arc::new(engine), needs_test && is_word_prime(p)))
}

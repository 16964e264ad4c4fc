//! The roots of this thread's latest short transforms on words, which spare the next ones all checks and locks.

use super::cache;
use crate::algorithms::word_block::{self, MAX_LENGTH, Powers};
use crate::error::Result;
use crate::field::word::montgomery::Montgomery;
use crate::field::word::shoup::Shoup;
use std::cell::RefCell;

/// From here on a plan is faster, since it fills the lanes.
pub const MIN_PLANNED_BLOCKS: usize = 8;

#[derive(Clone, Copy)]
struct Root {
    /// The prime, the root in Montgomery form, and its order.
    key: [u64; 3],
    powers: Powers,
}

thread_local! {
    /// The latest first. A product of elements goes through two primes, with a root and its inverse for each.
    static ROOTS: RefCell<[Root; 4]> =
        const { RefCell::new([Root { key: [0; 3], powers: [Shoup { factor: 0, ratio: 0 }; _] }; _]) };
}

/// Transforms blocks of `N` words, if the root was admitted and they are few and below p.
#[inline(never)]
pub fn transform<const N: usize>(x: &mut [u64], p: u64, root: u64) -> Option<()> {
    if const { N < 4 || N > MAX_LENGTH } || x.len() >= MIN_PLANNED_BLOCKS * N {
        return None;
    }
    ROOTS.with_borrow(|roots| {
        let Root { powers, .. } = roots.iter().find(|known| known.key == [p, root, N as u64])?;
        let blocks = x.as_chunks_mut::<N>().0;
        blocks.iter().all(|block| block.iter().all(|&word| word < p)).then_some(())?;
        for block in blocks {
            word_block::transform(block, powers, p);
        }
        Some(())
    })
}

/// Checks the prime and the root of order n, and remembers them if [`transform`] can use them.
pub fn admit(p: u64, root: u64, n: usize) -> Result<()> {
    let key = [p, root, n as u64];
    if n <= MAX_LENGTH && p < 1 << 63 && ROOTS.with_borrow(|roots| roots.iter().all(|known| known.key != key))
    {
        let field = cache::prime_field(&[p])?;
        let prime = Montgomery::new(p);
        field.check_transform_length(n)?;
        field.check_root(n, &[prime.mul(root, 1)])?;
        ROOTS.with_borrow_mut(|roots| {
            roots.rotate_right(1);
            roots[0] = Root { key, powers: word_block::powers(prime, root, n) };
        });
    }
    Ok(())
}

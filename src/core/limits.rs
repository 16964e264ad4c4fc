//! The sizes past which a call is refused at once.

use crate::error::{Result, ensure};

/// Digits of a Fermat element.
pub const MAX_DIGITS: usize = 256;
/// Bits of a prime.
pub const MAX_PRIME_BITS: usize = 1 << 20;
/// Words of one vector: 2 TiB.
pub const MAX_VECTOR_WORDS: usize = 1 << 38;
/// Threads of one call.
pub const MAX_THREADS: usize = 1024;

/// The words of `count` elements of `words` words.
#[inline]
pub fn vector_words(count: usize, words: usize) -> Result<usize> {
    let total = count.saturating_mul(words);
    ensure!(
        total <= MAX_VECTOR_WORDS,
        Limit,
        "length {count} is too large: a vector holds at most 2^{} words, and an element has {words}",
        MAX_VECTOR_WORDS.ilog2()
    );
    Ok(total)
}

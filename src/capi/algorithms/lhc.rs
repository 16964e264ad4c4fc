//! The split of an integer into l + h*r + c*r^2.

use crate::error::{Result, ensure};
use crate::field::word::divisor::Divisor;

/// (l, h, c), with l and h below the divisor r. c must fit a word.
#[inline]
pub fn split(mut limbs: [u64; 3], r: &Divisor) -> Result<[u64; 3]> {
    let (l, h) = (r.divide(&mut limbs), r.divide(&mut limbs));
    ensure!(limbs[1..] == [0, 0], InvalidArgument, "the radix is too small: c does not fit 64 bits");
    Ok([l, h, limbs[0]])
}

//! GMP aborts when it cannot allocate, so a call first sees that there is room for what GMP will take.
//!
//! The factors are well above the most that GMP holds at once, which c_tests/host/huge_operands.c checks.

use crate::error::Result;
use crate::runtime::memory;

/// For calls on [`Int`](super::Int), which allocate however small the numbers are.
fn for_limbs(limbs: usize) -> Result<()> {
    memory::check_room(limbs.saturating_mul(size_of::<u64>()))
}

/// For calls on slices of limbs, whose temporaries take at most `limbs` limbs.
pub fn for_temporaries(limbs: usize) -> Result<()> {
    /// GMP takes a temporary of up to 32512 bytes from the stack.
    const ON_THE_STACK: usize = 3 << 10;
    if limbs > ON_THE_STACK { for_limbs(limbs) } else { Ok(()) }
}

/// For [`div_rem`](super::div_rem) of `limbs` limbs by `divisor` limbs.
pub fn for_division(limbs: usize, divisor: usize) -> Result<()> {
    for_temporaries(4 * limbs + 24 * divisor)
}

/// For a few products modulo a number of `limbs` limbs, with their operands.
pub fn for_products(limbs: usize) -> Result<()> {
    for_limbs(32 * limbs)
}

/// For an inverse modulo a number of `limbs` limbs, or for its decimal digits.
pub fn for_inverse(limbs: usize) -> Result<()> {
    for_limbs(48 * limbs)
}

/// For a power, or a primality test, modulo a number of `limbs` limbs. GMP tabulates up to 512 odd powers of the base.
pub fn for_power(limbs: usize, exponent_bits: usize) -> Result<()> {
    for_limbs((48 + (8 + exponent_bits / 16).min(512)) * limbs + exponent_bits / 64)
}

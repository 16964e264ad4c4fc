//! GMP aborts when it cannot allocate, so a call first sees that there is room for what GMP will take.
//!
//! The factors are well above the most that GMP holds at once, which c_tests/host/huge_operands.c checks.

use crate::error::Result;
use crate::runtime::memory;

fn for_limbs(limbs: usize) -> Result<()> {
    let bytes = limbs.saturating_mul(size_of::<u64>());
    // The headroom that every call has covers the rest.
    if bytes > memory::HEADROOM / 4 { memory::check_room(bytes) } else { Ok(()) }
}

/// For dividing a number of `limbs` limbs by one of `divisor` limbs.
pub fn for_division(limbs: usize, divisor: usize) -> Result<()> {
    for_limbs(4 * limbs + 24 * divisor)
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

//! Kronecker substitution: the coefficients become the balanced digits of two integers.

use crate::api::integer::{Integer, Integers, negate};
use crate::error::Result;
use crate::gmp;
use crate::limits;
use crate::runtime::memory;

/// The magnitude of the value at 2^(64 * slot), and whether the value is negative.
fn pack(coefficients: &[Integer], slot: usize) -> Result<(Vec<u64>, bool)> {
    let negative = coefficients.iter().rfind(|z| gmp::bit_length(z.limbs) > 0).is_some_and(|z| z.negative);
    let mut packed = memory::zeroed(limits::vector_words(coefficients.len(), slot)?)?;
    let (mut term, mut borrow) = (memory::zeroed(slot)?, false);
    for (place, z) in packed.chunks_exact_mut(slot).zip(coefficients) {
        gmp::copy_padded(&mut term, gmp::trimmed(z.limbs));
        place.fill(if borrow { u64::MAX } else { 0 });
        if z.negative == negative {
            gmp::add(place, &term)
        } else {
            gmp::sub(place, &term)
        };
        borrow = place[slot - 1] >> 63 == 1;
    }
    Ok((packed, negative))
}

/// For factors that are not empty, and coefficients, theirs and the product's, below 2^(bits - 1) in size.
pub fn multiply(a: &[Integer], b: &[Integer], bits: usize) -> Result<Integers> {
    let slot = bits.div_ceil(64);
    let mut out = Integers::new(a.len() + b.len() - 1, slot)?;
    let ((a, a_negative), (b, b_negative)) = (pack(a, slot)?, pack(b, slot)?);
    let mut product = memory::zeroed(a.len() + b.len())?;
    // GMP aborts when it cannot allocate, so first see that there is room for its temporaries.
    memory::check_room(4 * size_of_val(&product[..]))?;
    gmp::mul(&mut product, &a, if a == b { &a } else { &b });
    let mut borrowed = false;
    for (record, digit) in out.records_mut().chunks_exact_mut(slot + 1).zip(product.chunks_exact(slot)) {
        // The digit is the coefficient in two's complement, less one if the digit below borrowed.
        let (limbs, sign) = record.split_at_mut(slot);
        limbs.fill(0);
        limbs[0] = borrowed.into();
        gmp::add(limbs, digit);
        borrowed = digit[slot - 1] >> 63 == 1;
        if borrowed {
            negate(limbs);
        }
        sign[0] = (borrowed ^ a_negative ^ b_negative).into();
    }
    Ok(out)
}

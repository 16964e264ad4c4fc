//! The product of two elements through binary integers, on GMP.

use crate::error::Result;
use crate::field::fermat::ring::FermatRing;
use crate::field::fermat::{convert, modulus};
use crate::field::space::with_words;
use crate::field::word::divisor::Divisor;
use crate::gmp;

/// x *= y, for canonical elements.
pub fn mul(FermatRing { r, k }: FermatRing, x: &mut [u64], y: &[u64]) -> Result<()> {
    let p = modulus(r, k);
    with_words(4 * k + p.limbs().len(), |space| {
        let (factors, rest) = space.split_at_mut(2 * k);
        let (product, remainder) = rest.split_at_mut(2 * k);
        let (a, b) = factors.split_at_mut(k);
        convert::decode(a, x, r);
        convert::decode(b, y, r);
        gmp::mul(product, a, b);
        gmp::div_rem(factors, remainder, product, p.limbs());
        convert::encode(x, remainder, r, &Divisor::new(r));
    })
}

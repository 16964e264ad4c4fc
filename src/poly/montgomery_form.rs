//! Tiny products and divisions of polynomials in Montgomery form, modulo an odd word.
//!
//! They need no [`Ring`](super::Ring) and no scaling, which would cost as much as the job itself.

use crate::dots::{MontgomerySteps, Product, Update, strips};
use crate::field::word::montgomery::Montgomery;

/// Up to so many products of coefficients, these algorithms are faster than a ring's. One operand then fits a strip.
pub const MAX_TERMS: usize = 128;

/// Evaluates `$body` with `$reduction` bound to one for sums of `$terms` products in Montgomery form.
macro_rules! with_steps {
    ($prime:expr, $terms:expr, $reduction:ident => $body:expr) => {
        if $prime.p.checked_mul($terms as u64).is_some() {
            let $reduction = &MontgomerySteps::<1> { prime: $prime, raiser: $prime.convert_in(1) };
            $body
        } else {
            let $reduction = &MontgomerySteps::<2> { prime: $prime, raiser: $prime.r_squared };
            $body
        }
    };
}

/// Adds the first coefficients of a * b to `out`, which does not pass the product's end. Neither factor is empty.
#[inline]
pub fn add_product(prime: Montgomery, out: &mut [u64], a: &[u64], b: &[u64]) {
    let factors = Product::of(a, b).by_length();
    with_steps!(prime, factors[1].len(), steps => strips::convolve(steps, out, Update::Add, 0, factors));
}

/// Writes the quotient, of len(a) - len(b) + 1 > 0 coefficients, and the remainder, of len(b) - 1 unless it is empty.
/// `inverse` is that of the leading coefficient of b.
#[inline]
pub fn divide(
    prime: Montgomery,
    quotient: &mut [u64],
    remainder: &mut [u64],
    a: &[u64],
    b: &[u64],
    inverse: u64,
) {
    let (terms, scale) = (quotient.len().min(b.len()), prime.sub(0, inverse));
    with_steps!(prime, terms, steps => strips::divide(steps, [quotient, remainder], [a, b], scale));
}

//! Exact products of polynomials over the integers.

mod kronecker;

use crate::api::Field;
use crate::api::integer::{Integer, Integers, max_bits};
use crate::error::Result;
use crate::field::primes::{self, Chosen};
use crate::limits;
use crate::runtime::memory::Scratch;
use crate::runtime::recent::Recent;

/// A field keeps its root and its transforms, so only a few stay.
static FIELDS: Recent<Field> = Recent::new(4, usize::MAX);

/// Multiplies polynomials with integer coefficients, constant term first. The product has
/// na + nb - 1 coefficients, or none if either factor has none.
///
/// ```
/// use bpas::{Integer, integer_poly_mul};
///
/// let (plus, minus) = (Integer { negative: false, limbs: &[3] }, Integer { negative: true, limbs: &[3] });
/// let product = integer_poly_mul(&[plus, plus], &[plus, minus])?;
/// let signed: Vec<_> = product.iter().map(|z| (z.negative, z.limbs.to_vec())).collect();
/// assert_eq!(signed, [(false, vec![9]), (false, vec![]), (true, vec![9])]);
/// # Ok::<(), bpas::Error>(())
/// ```
pub fn integer_poly_mul(a: &[Integer], b: &[Integer]) -> Result<Integers> {
    let (short, len) = (a.len().min(b.len()), super::product_length(a.len(), b.len()));
    if len == 0 {
        return Integers::new(0, 0);
    }
    // Every coefficient of the product is below 2^(bits - 1) in size.
    let bits = max_bits(a) + max_bits(b) + short.next_power_of_two().ilog2() as usize + 1;
    match primes::choose(bits, len).filter(|prime| repays(prime.k, short, len)) {
        Some(prime) => modular(prime, a, b),
        None => kronecker::multiply(a, b, bits),
    }
}

/// Whether the product is large enough to repay the conversions, and the first use of a field of k digits.
fn repays(k: usize, short: usize, len: usize) -> bool {
    let min_short = match k {
        1 => 256,
        2 => 1024,
        4 | 8 => 64,
        _ => 16,
    };
    short >= min_short && short.saturating_mul(len) >= 1 << 16 && len >= 8 * k
}

/// In a field whose balanced residues hold the product.
fn modular(Chosen { r, k, .. }: Chosen, a: &[Integer], b: &[Integer]) -> Result<Integers> {
    let matches = |field: &Field| (field.radix(), field.words()) == (Some(r), k);
    let field = FIELDS.get(matches, || Ok((Field::known_fermat(r, k), 0)))?;
    let vector = |count| Scratch::of_words(limits::vector_words(count, k)?);
    let encoded = |integers: &[Integer]| -> Result<Scratch> {
        let mut x = vector(integers.len())?;
        field.encode_integers(&mut x, integers)?;
        Ok(x)
    };
    let mut product = vector(a.len() + b.len() - 1)?;
    super::multiply(&field, &mut product, &encoded(a)?, &encoded(b)?)?;
    field.lift(&product, true)
}

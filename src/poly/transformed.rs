//! Products through the field's own transform.

use crate::api::{Field, Operand, Operation};
use crate::error::Result;
use crate::runtime::memory::Scratch;
use crate::transform::Direction;

/// The transform of length `n` of canonical coefficients padded with zeros.
fn spectrum(field: &Field, coefficients: &[u64], n: usize) -> Result<Scratch> {
    let transform = field.transform(n)?;
    let mut values = Scratch::of_words(n * field.words())?;
    assert!(transform.apply(&mut values, Some(coefficients), &mut transform.workspace(Direction::Forward)?));
    Ok(values)
}

/// The coefficients whose spectrum is `values` times `other`.
fn interpolate_product(field: &Field, mut values: Scratch, other: Operand) -> Result<Scratch> {
    field.combine_unchecked(Operation::Mul, &mut values, Operand::Output, other)?;
    let transform = field.transform(values.len() / field.words())?;
    assert!(transform.apply(&mut values, None, &mut transform.workspace(Direction::Inverse)?));
    Ok(values)
}

/// a * b modulo X^n - 1, for factors of at most n coefficients.
pub fn cyclic(field: &Field, a: &[u64], b: &[u64], n: usize) -> Result<Scratch> {
    let other = (a != b).then_some(b);
    if let Some(product) = field.transform(n)?.convolve(a, other) {
        return product;
    }
    let other = other.map(|b| spectrum(field, b, n)).transpose()?;
    interpolate_product(
        field,
        spectrum(field, a, n)?,
        other.as_deref().map_or(Operand::Output, Operand::Other),
    )
}

pub fn whole(field: &Field, out: &mut [u64], a: &[u64], b: &[u64], n: usize) -> Result<()> {
    out.copy_from_slice(&cyclic(field, a, b, n)?[..out.len()]);
    Ok(())
}

/// The coefficients past n come from the factors' top ones alone, and are taken back out of the
/// low ones onto which they wrapped.
pub fn wrapped(field: &Field, out: &mut [u64], a: &[u64], b: &[u64], n: usize) -> Result<()> {
    let words = field.words();
    let (low, high) = out.split_at_mut(n * words);
    let mut top = Scratch::of_words(2 * high.len() - words)?;
    super::multiply(field, &mut top, &a[a.len() - high.len()..], &b[b.len() - high.len()..])?;
    let top = &top[high.len() - words..];
    let mut folded = cyclic(field, a, b, n)?;
    field.combine_unchecked(
        Operation::Sub,
        &mut folded[..top.len()],
        Operand::Output,
        Operand::Other(top),
    )?;
    low.copy_from_slice(&folded);
    high.copy_from_slice(top);
    Ok(())
}

/// Overlap and add, with the short factor transformed once.
pub fn blocks(field: &Field, out: &mut [u64], long: &[u64], short: &[u64], n: usize) -> Result<()> {
    let overlap = short.len() - field.words();
    let block_words = n * field.words() - overlap;
    let short_values = spectrum(field, short, n)?;
    let mut sum = Scratch::of_words(out.len())?;
    sum[..overlap].fill(0);
    for (index, block) in long.chunks(block_words).enumerate() {
        let product = interpolate_product(field, spectrum(field, block, n)?, Operand::Other(&short_values))?;
        let (shared, fresh) = sum[index * block_words..].split_at_mut(overlap);
        super::accumulate(field, shared, &product[..overlap]);
        fresh[..block.len()].copy_from_slice(&product[overlap..][..block.len()]);
    }
    out.copy_from_slice(&sum);
    Ok(())
}

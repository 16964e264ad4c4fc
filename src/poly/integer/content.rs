//! The content of a polynomial over the integers, and its division by one integer.

use super::{Integer, Integers, Survey};
use crate::error::Result;
use crate::gmp::{Int, room};
use crate::runtime::memory;

/// The gcd of the coefficients, or 0 if there are none.
pub fn content(a: &[Integer]) -> Result<Int> {
    room::for_inverse(Survey::of(a).limbs())?;
    let mut terms = a.iter().filter(|z| !z.limbs.is_empty());
    // From the shortest coefficient on, every gcd is short.
    let Some(shortest) = terms.clone().min_by_key(|z| z.limbs.len()) else { return Ok(Int::new()) };
    let mut divisor = Int::from_limbs(shortest.limbs);
    let mut term = Int::new();
    while let Some(z) = terms.next().filter(|_| divisor.limbs() != [1]) {
        term.set_limbs(z.limbs, false);
        divisor = divisor.gcd(&term);
    }
    Ok(divisor)
}

/// Applies `map` to each coefficient, unless it gives None for one. No result has over `growth` limbs more than its
/// coefficient, nor does `map` work on longer numbers.
pub fn mapped(
    a: &[Integer],
    growth: usize,
    mut map: impl FnMut(&Int) -> Option<Int>,
) -> Result<Option<Integers>> {
    let mut out =
        Integers::with_widths(a.iter().map(|z| if z.limbs.is_empty() { 0 } else { z.limbs.len() + growth }))?;
    room::for_products(Survey::of(a).limbs() + growth)?;
    let mut term = Int::new();
    for (index, z) in a.iter().enumerate().filter(|(_, z)| !z.limbs.is_empty()) {
        term.set_limbs(z.limbs, z.negative);
        let Some(result) = map(&term) else { return Ok(None) };
        out.set(index, Integer::of(&result));
    }
    Ok(Some(out))
}

/// a divided by an integer that is not zero, if that divides every coefficient.
pub fn exact_quotient(a: &[Integer], divisor: &Int) -> Result<Option<Integers>> {
    mapped(a, 0, |z| z.exact_quotient(divisor))
}

/// Calls `work` on a divided by a divisor of its content.
pub fn with_quotient<T>(
    a: &[Integer],
    divisor: &Int,
    work: impl FnOnce(&[Integer]) -> Result<T>,
) -> Result<T> {
    if divisor.limbs() == [1] && !divisor.is_negative() {
        return work(a);
    }
    let quotient = exact_quotient(a, divisor)?.expect("a divisor of the content");
    work(&quotient.views()?)
}

/// Makes room for `more` items.
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    memory::retried(|| items.try_reserve(more).ok())
}

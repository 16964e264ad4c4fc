//! Exact products of polynomials over the integers.
//!
//! Factors whose coefficients are alike in size are multiplied whole. Others are first cut into [`parts`] that are, so
//! that time and memory follow the size of the input and of the result.

pub mod dense;
mod dots;
mod parts;
mod sums;

use super::{cost, product_length};
use crate::error::Result;
use crate::field::integers::{Integer, Integers};
use crate::gmp;
use crate::runtime::memory;
use parts::Part;
use sums::Sums;

/// Padding every coefficient to the longest may multiply the words of a factor by this much.
const MAX_WASTE: usize = 3;
/// With a factor this short, looking for zeros in the other does not repay.
const MAX_UNEVEN_DOTS: usize = 16;

/// The bits of the largest magnitude, and whether the others are about as long.
pub fn survey(a: &[Integer]) -> (usize, bool) {
    let mut longest = 0usize;
    let mut top = 0u64;
    let mut words = 0;
    for limbs in a.iter().map(|z| gmp::trimmed(z.limbs)) {
        if limbs.len() > longest {
            (longest, top) = (limbs.len(), 0);
        }
        top |= limbs.get(longest.wrapping_sub(1)).copied().unwrap_or(0);
        words += limbs.len() + 1;
    }
    (
        64 * longest - if longest > 0 { top.leading_zeros() as usize } else { 0 },
        (longest + 1) * a.len() <= MAX_WASTE * words,
    )
}

pub fn multiply(a: &[Integer], b: &[Integer]) -> Result<Integers> {
    let len = product_length(a.len(), b.len());
    let (a_bits, a_is_even) = survey(a);
    let (b_bits, b_is_even) = survey(b);
    if a_bits == 0 || b_bits == 0 {
        return Sums::new(memory::zeroed(len + 1)?).map(Sums::into_integers);
    }
    let terms = a.len() as f64 * b.len() as f64;
    let limbs = a_bits.max(b_bits).div_ceil(64);
    let by_dots =
        if limbs <= dots::MAX_LIMBS { cost::integer_dots(terms, len, limbs) } else { f64::INFINITY };
    let by_terms = terms * cost::integer_term(a_bits.div_ceil(64), b_bits.div_ceil(64));
    let is_worth_asking = a_is_even && b_is_even && by_dots > cost::RESIDUE_CALL;
    if is_worth_asking && dense::cost([(a.len(), a_bits), (b.len(), b_bits)]) < by_terms.min(by_dots) {
        return dense::multiply([a, b], [a_bits, b_bits]);
    }
    if by_dots.is_finite() && (is_worth_asking || a.len().min(b.len()) <= MAX_UNEVEN_DOTS) {
        return dots::multiply(a, b, limbs);
    }
    let classes = [parts::classes(a)?, parts::classes(b)?];
    let plans: Vec<_> =
        classes[0].iter().flat_map(|a| classes[1].iter().map(move |b| parts::plan(a, b))).collect();
    let pairs = || {
        plans
            .iter()
            .flat_map(|[left, right]| left.iter().flat_map(move |a| right.iter().map(move |b| (a, b))))
    };
    let mut widths = memory::zeroed(len + 1)?;
    pairs().for_each(|(a, b)| widen(&mut widths, a, b));
    let mut sums = Sums::new(widths)?;
    for (a, b) in pairs() {
        add_product(&mut sums, a, b)?;
    }
    Ok(sums.into_integers())
}

/// Notes the limbs that a product of parts needs in each coefficient that it reaches.
fn widen(widths: &mut [usize], a: &Part, b: &Part) {
    if let (_, Some(stride)) = parts::cost(a, b) {
        let width = a.bits.div_ceil(64) + b.bits.div_ceil(64);
        let reached = widths[a.first() + b.first()..=a.last() + b.last()].iter_mut().step_by(stride);
        return reached.for_each(|known| *known = width.max(*known));
    }
    for (i, x) in a.terms {
        b.terms.iter().for_each(|(j, y)| widths[i + j] = widths[i + j].max(x.limbs.len() + y.limbs.len()));
    }
}

fn add_product(sums: &mut Sums, a: &Part, b: &Part) -> Result<()> {
    if let (_, Some(stride)) = parts::cost(a, b) {
        let product = dense::multiply([&a.spread(stride)?, &b.spread(stride)?], [a.bits, b.bits])?;
        product.iter().enumerate().for_each(|(index, z)| sums.add(a.first() + b.first() + index * stride, z));
        return Ok(());
    }
    let most = a.bits.div_ceil(64) + b.bits.div_ceil(64);
    crate::field::space::with_words(most, |product| {
        gmp::room::for_products(most / 4)?;
        for (i, x) in a.terms {
            for (j, y) in b.terms {
                let product = &mut product[..x.limbs.len() + y.limbs.len()];
                gmp::mul(product, x.limbs, y.limbs);
                sums.add(i + j, Integer { negative: x.negative != y.negative, limbs: gmp::trimmed(product) });
            }
        }
        Ok(())
    })?
}

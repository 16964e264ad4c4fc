//! The chooser of exact products of polynomials over the integers.
//!
//! Factors whose coefficients are alike in size are multiplied whole. Others are first cut into parts that are, so
//! that time and memory follow the size of the input and of the result.

use super::dense::Chunking;
use super::karatsuba::{self, Widths};
use super::{AsInteger, Integer, Integers, classical, product_bits, uneven, words};
use crate::error::Result;
use crate::gmp::Int;
use crate::poly::cost::{self, Costs};
use crate::poly::product_length;
use crate::runtime::memory;
use crate::simd::Backend;

/// Padding every coefficient to the longest may multiply the words of a factor by this much.
pub(super) const MAX_WASTE: usize = 3;
/// Up to this many nanoseconds, padding is cheaper than cutting uneven factors into parts.
const MAX_UNEVEN_COST: f64 = 2000.0;

/// The sizes of a polynomial's coefficients.
#[derive(Clone, Copy)]
pub struct Survey {
    /// Of the largest magnitude.
    pub bits: usize,
    /// Whether the other magnitudes are about as long.
    is_even: bool,
}

impl Survey {
    #[inline]
    pub fn of(a: &[impl AsInteger]) -> Self {
        let mut longest = 1;
        let mut top = 0;
        let mut words = a.len();
        for z in a {
            let limbs = z.as_integer().limbs;
            if limbs.len() > longest {
                (longest, top) = (limbs.len(), 0);
            }
            top |= limbs.get(longest - 1).copied().unwrap_or(0);
            words += limbs.len();
        }
        Self {
            bits: 64 * longest - top.leading_zeros() as usize,
            is_even: (longest + 1) * a.len() <= MAX_WASTE * words,
        }
    }

    pub fn limbs(self) -> usize {
        self.bits.div_ceil(64)
    }
}

/// Sets GMP's integers to the coefficients of a times c, with no copy between. If the limbs are so few that vectors of words
/// are faster, or so many that transforms are, it returns false and sets none.
#[inline]
pub fn scale_directly(out: &mut [Int], (a, c): (&[Int], &Int)) -> Result<bool> {
    /// Up to so many limbs in one factor, GMP is as fast as a transform, and has its temporaries on the stack.
    const MAX_LIMBS: usize = 100;
    let limbs = |z: &Int| z.limbs().len();
    let mut growth = 0;
    let mut longest = 0;
    for (z, x) in out.iter().zip(a) {
        growth += z.growth(limbs(x) + limbs(c));
        longest = longest.max(limbs(x));
    }
    if longest.min(limbs(c)) > MAX_LIMBS || longest.max(limbs(c)) <= 1 {
        return Ok(false);
    }
    if growth > 0 {
        memory::check_room(growth)?;
    }
    out.iter_mut().zip(a).for_each(|(z, x)| z.set_product(Some(x), Some(c)));
    Ok(true)
}

/// Sets `out` to the na + nb - 1 coefficients of a * b, or to none if a factor has none.
#[inline]
pub fn multiply<T: AsInteger>(backend: Backend, out: &mut Integers, a: &[T], b: &[T]) -> Result<()> {
    if !a.is_empty() && !b.is_empty() && words::multiply(backend, out, a, b)? {
        return Ok(());
    }
    multiply_limbs(backend, out, a, b)
}

#[inline(never)]
fn multiply_limbs<T: AsInteger>(backend: Backend, out: &mut Integers, a: &[T], b: &[T]) -> Result<()> {
    let len = product_length(a.len(), b.len());
    let sizes = [Survey::of(a), Survey::of(b)];
    if sizes[0].bits == 0 || sizes[1].bits == 0 {
        return out.reset(len, 0).map(|records| records.fill(0));
    }
    let bits = product_bits(sizes.map(|size| size.bits), a.len().min(b.len()));
    let costs = Costs::of(backend);
    let by_terms = cost::integer_classical(a.len() as f64 * b.len() as f64, len, sizes.map(|size| size.bits));
    if !(sizes[0].is_even && sizes[1].is_even) && by_terms > MAX_UNEVEN_COST {
        return uneven::multiply(backend, &Integer::of_all(a)?, &Integer::of_all(b)?)
            .map(|product| *out = product);
    }
    let (long, short) = (a.len().max(b.len()), a.len().min(b.len()));
    let widths = Widths::new(sizes.map(|size| size.bits), short);
    let by_halves = cost::integer_karatsuba(long, short, widths.0);
    let least = by_terms.min(by_halves);
    if least > cost::least_integer_transform(len, bits.div_ceil(64)) {
        let chunking = Chunking::best(costs, [(a.len(), sizes[0].bits), (b.len(), sizes[1].bits)])?;
        if chunking.cost() < least {
            return chunking.multiply(backend, out, [&Integer::of_all(a)?, &Integer::of_all(b)?]);
        }
    }
    if by_halves < by_terms {
        return karatsuba::multiply(out, a, b, widths);
    }
    classical::multiply(out, a, b, sizes)
}

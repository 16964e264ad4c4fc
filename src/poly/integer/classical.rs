//! The quadratic product of polynomials over the integers.

use super::{AsInteger, Integers, Survey};
use crate::error::Result;
use crate::field::space::{parts, with_many_words};
use crate::gmp;
use crate::simd::carrying;

/// Up to so many limbs, the products of coefficients are spelled out.
const MAX_UNROLLED: usize = 4;

/// For factors that are not zero.
pub fn multiply<T: AsInteger>(out: &mut Integers, a: &[T], b: &[T], sizes: [Survey; 2]) -> Result<()> {
    match sizes[0].limbs().max(sizes[1].limbs()) {
        1 => unrolled::<1, 3, T>(out, a, b),
        2 => unrolled::<2, 5, T>(out, a, b),
        3 => unrolled::<3, 7, T>(out, a, b),
        MAX_UNROLLED => unrolled::<MAX_UNROLLED, 9, T>(out, a, b),
        _ => by_gmp(out, a, b, sizes[0].limbs() + sizes[1].limbs()),
    }
}

/// The pairs of coefficients whose degrees add up to `degree`.
#[inline(always)]
fn pairs<'a, T>(a: &'a [T], b: &'a [T], degree: usize) -> impl ExactSizeIterator<Item = (&'a T, &'a T)> {
    let low = (degree + 1).saturating_sub(b.len());
    a[low..a.len().min(degree + 1)].iter().zip(b[..=degree - low].iter().rev())
}

/// Writes the record of a sum in two's complement.
#[inline(always)]
pub fn write_record<const N: usize>(record: &mut [u64], sum: [u64; N]) {
    let sign = (sum[N - 1] as i64 >> 63) as u64;
    let mut borrow = false;
    for i in 0..N {
        (record[i], borrow) = carrying(sum[i] ^ sign, sign, borrow, true);
    }
    record[N] = sign & 1;
}

/// For magnitudes of `N` limbs. `SUM` is 2N + 1, which holds fewer than 2^63 terms in two's complement.
fn unrolled<const N: usize, const SUM: usize, T: AsInteger>(
    out: &mut Integers,
    a: &[T],
    b: &[T],
) -> Result<()> {
    let records = out.reset(a.len() + b.len() - 1, SUM)?;
    let count = a.len() + b.len();
    with_many_words((N + 1) * count, |space| {
        let [magnitudes, signs] = parts(space, [N * count, count]);
        let magnitudes = magnitudes.as_chunks_mut::<N>().0;
        for ((magnitude, sign), z) in
            magnitudes.iter_mut().zip(&mut *signs).zip(a.iter().chain(b).map(T::as_integer))
        {
            *magnitude = std::array::from_fn(|i| z.limbs.get(i).copied().unwrap_or(0));
            *sign = u64::from(z.negative).wrapping_neg();
        }
        let ((a_signs, b_signs), (a, b)) = (signs.split_at(a.len()), magnitudes.split_at(a.len()));
        for (degree, record) in records.chunks_exact_mut(SUM + 1).enumerate() {
            let mut sum = [0; SUM];
            for ((x, y), (x_sign, y_sign)) in pairs(a, b, degree).zip(pairs(a_signs, b_signs, degree)) {
                let mut term = [0; SUM];
                for i in 0..N {
                    for j in 0..N {
                        let carry = if j == 0 { 0 } else { term[i + N] };
                        let wide =
                            u128::from(x[i]) * u128::from(y[j]) + u128::from(term[i + j]) + u128::from(carry);
                        (term[i + j], term[i + N]) = (wide as u64, (wide >> 64) as u64);
                    }
                }
                let sign = x_sign ^ y_sign;
                let term = term.map(|limb| limb ^ sign);
                let mut carry = sign != 0;
                for i in 0..SUM {
                    (sum[i], carry) = carrying(sum[i], term[i], carry, false);
                }
            }
            write_record(record, sum);
        }
    })
}

/// For products of coefficients of up to `limbs` limbs. The positive terms and the negative ones are added apart, so
/// that no borrow runs through a sum.
fn by_gmp<T: AsInteger>(out: &mut Integers, a: &[T], b: &[T], limbs: usize) -> Result<()> {
    let records = out.reset(a.len() + b.len() - 1, limbs + 1)?;
    with_many_words(if a.len().min(b.len()) == 1 { 0 } else { 2 * limbs + 1 }, |space| {
        gmp::room::for_temporaries(8 * limbs)?;
        for (degree, record) in records.chunks_exact_mut(limbs + 2).enumerate() {
            let terms = pairs(a, b, degree).map(|(x, y)| (x.as_integer(), y.as_integer()));
            let mut terms = terms.filter(|(x, y)| !x.limbs.is_empty() && !y.limbs.is_empty());
            let Some((x, y)) = terms.next() else {
                record.fill(0);
                continue;
            };
            let (sign, sum) = record.split_last_mut().expect("a record");
            set_product(sum, x.limbs, y.limbs);
            let is_negative = x.negative != y.negative;
            *sign = u64::from(is_negative);
            if space.is_empty() {
                continue;
            }
            let (opposite, work) = space.split_at_mut(limbs + 1);
            let mut has_opposite = false;
            for (x, y) in terms {
                if (x.negative != y.negative) == is_negative {
                    gmp::limbs::add_product(sum, x.limbs, y.limbs, work);
                } else if has_opposite {
                    gmp::limbs::add_product(opposite, x.limbs, y.limbs, work);
                } else {
                    set_product(opposite, x.limbs, y.limbs);
                    has_opposite = true;
                }
            }
            if has_opposite && gmp::sub(sum, opposite) {
                gmp::negate(sum);
                *sign ^= 1;
            }
        }
        Ok(())
    })?
}

/// Writes x * y, padded with zeros.
#[inline(always)]
fn set_product(out: &mut [u64], x: &[u64], y: &[u64]) {
    let (product, beyond) = out.split_at_mut(x.len() + y.len());
    gmp::mul(product, x, y);
    match beyond {
        [top] => *top = 0,
        _ => beyond.fill(0),
    }
}

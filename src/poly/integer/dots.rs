//! The quadratic product of short polynomials whose coefficients have a few limbs.

use crate::error::Result;
use crate::field::integers::{Integer, Integers};
use crate::gmp;
use crate::runtime::memory;
use crate::simd::carrying;

pub const MAX_LIMBS: usize = 4;

/// For factors that are not empty, whose magnitudes fit `limbs` limbs.
pub fn multiply(a: &[Integer], b: &[Integer], limbs: usize) -> Result<Integers> {
    [sized::<1, 3>, sized::<2, 5>, sized::<3, 7>, sized::<4, 9>][limbs - 1](a, b)
}

/// Each magnitude, and all ones for a negative sign.
fn padded<const N: usize>(factor: &[Integer]) -> Result<Vec<([u64; N], u64)>> {
    let mut padded = memory::reserved(factor.len())?;
    padded.extend(factor.iter().map(|z| {
        (std::array::from_fn(|i| z.limbs.get(i).copied().unwrap_or(0)), u64::from(z.negative).wrapping_neg())
    }));
    Ok(padded)
}

/// `SUM` is 2N + 1, which holds fewer than 2^63 terms in two's complement.
fn sized<const N: usize, const SUM: usize>(a: &[Integer], b: &[Integer]) -> Result<Integers> {
    let (a, b, mut product) = (padded::<N>(a)?, padded::<N>(b)?, Integers::new(a.len() + b.len() - 1, SUM)?);
    for (degree, record) in product.records_mut().chunks_exact_mut(SUM + 1).enumerate() {
        let low = (degree + 1).saturating_sub(b.len());
        let end = a.len().min(degree + 1);
        let mut sum = [0; SUM];
        for ((x, x_sign), (y, y_sign)) in a[low..end].iter().zip(b[..=degree - low].iter().rev()) {
            let mut term = [0; SUM];
            let sign = x_sign ^ y_sign;
            for i in 0..N {
                for j in 0..N {
                    let carry = if j == 0 { 0 } else { term[i + N] };
                    let wide =
                        u128::from(x[i]) * u128::from(y[j]) + u128::from(term[i + j]) + u128::from(carry);
                    (term[i + j], term[i + N]) = (wide as u64, (wide >> 64) as u64);
                }
            }
            let term = term.map(|limb| limb ^ sign);
            let mut carry = sign != 0;
            for i in 0..SUM {
                (sum[i], carry) = carrying(sum[i], term[i], carry, false);
            }
        }
        record[SUM] = sum[SUM - 1] >> 63;
        if record[SUM] == 1 {
            gmp::negate(&mut sum);
        }
        record[..SUM].copy_from_slice(&sum);
    }
    Ok(product)
}

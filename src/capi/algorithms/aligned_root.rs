//! The paper's root of unity: one whose power of order 2k is r itself.

use crate::error::{Error, ErrorKind, Result, ensure};
use crate::field::fermat::digits;
use crate::field::fermat::ring::FermatRing;

/// x^exponent, for an exponent that is not zero.
fn power(ring: FermatRing, x: &[u64], exponent: u64) -> Result<Vec<u64>> {
    let mut result = x.to_vec();
    for bit in (0..exponent.ilog2()).rev() {
        let copy = result.clone();
        ring.mul(&mut result, &copy)?;
        if exponent >> bit & 1 == 1 {
            ring.mul(&mut result, x)?;
        }
    }
    Ok(result)
}

/// Replaces g, a canonical primitive root of order n, by its least power omega with
/// omega^(n/2k) = r, or omega = r^(2k/n) if n is below 2k.
pub fn align(ring: FermatRing, n: u64, g: &mut [u64]) -> Result<()> {
    ensure!(n.is_power_of_two(), Length, "N = {n} is not a power of two");
    ensure!(ring.k.is_power_of_two(), InvalidArgument, "k = {} is not a power of two", ring.k);
    let mut target = vec![0; ring.k];
    target[0] = 1;
    let primitive =
        if n == 1 { *g == *target } else { digits::is_minus_one(&power(ring, g, n / 2)?, ring.r) };
    ensure!(primitive, Root, "g is not a primitive root of unity of order {n}");

    let order = n.min(2 * ring.k as u64);
    ring.shift(&mut target, (2 * ring.k as u64 / order) as i64);
    let step = power(ring, g, n / order)?;
    let mut reached = step.clone();
    for j in 1..=order {
        if reached == target {
            let omega = power(ring, g, j)?;
            g.copy_from_slice(&omega);
            return Ok(());
        }
        ring.mul(&mut reached, &step)?;
    }
    Err(Error::new(ErrorKind::NotPrime, "the modulus is composite, and the powers of g miss those of r"))
}

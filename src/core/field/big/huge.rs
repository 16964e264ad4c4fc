//! Products modulo a prime so long that GMP would allocate. Its allocator is the host's, which pool
//! threads must not call, and it aborts when that fails. So the pieces that GMP sees stay short.

use crate::gmp;

/// Up to this many limbs, GMP keeps the temporaries of a product and its division on the stack.
pub const MAX_GMP_LIMBS: usize = 512;

/// The work space of [`mul_mod`].
pub const fn work_words(n: usize) -> usize {
    // Three products, and Karatsuba's 4 * ceil(n/2) at each of fewer than 16 levels.
    3 * (2 * n + 2) + 4 * (n + 16)
}

/// Adds `y` and a carry to the low end of `x`, modulo its length.
fn add_at(x: &mut [u64], y: &[u64], carry: u64) {
    let (low, high) = x.split_at_mut(y.len());
    gmp::limbs::add_limb(high, carry + u64::from(gmp::add(low, y)));
}

/// |low - high| for the halves of x, of which the low one is `out.len()` limbs. True if it is negative.
fn difference(out: &mut [u64], x: &[u64]) -> bool {
    let (low, high) = x.split_at(out.len());
    gmp::copy_padded(out, high);
    let negative = !gmp::sub(out, low);
    if !negative {
        gmp::negate(out);
    }
    negative
}

/// Karatsuba's product of equally long numbers.
pub fn mul(product: &mut [u64], x: &[u64], y: &[u64], work: &mut [u64]) {
    if x.len() <= MAX_GMP_LIMBS {
        return gmp::mul(product, x, y);
    }
    let half = x.len().div_ceil(2);
    let (cross, work) = work.split_at_mut(2 * half);
    let (middle, work) = work.split_at_mut(2 * half);
    let (a, b) = middle.split_at_mut(half);
    let negative = difference(a, x) != difference(b, y);
    mul(cross, a, b, work);
    let (low, high) = product.split_at_mut(2 * half);
    mul(low, &x[..half], &y[..half], work);
    mul(high, &x[half..], &y[half..], work);
    gmp::copy_padded(middle, high);
    let carry = u64::from(gmp::add(middle, low));
    let carry = match negative {
        true => carry + u64::from(gmp::add(middle, cross)),
        false => carry - u64::from(gmp::sub(middle, cross)),
    };
    add_at(&mut product[half..], middle, carry);
}

/// x *= y modulo p, by Barrett's method. `reciprocal` is 2^(128n) / p, in n + 1 limbs.
pub fn mul_mod(x: &mut [u64], y: &[u64], p: &[u64], reciprocal: &[u64], work: &mut [u64]) {
    let n = p.len();
    let (product, work) = work.split_at_mut(2 * n);
    let (estimate, work) = work.split_at_mut(2 * n + 2);
    let (multiple, work) = work.split_at_mut(2 * n);
    mul(product, x, y, work);
    mul(estimate, &product[n - 1..], reciprocal, work);
    // The quotient is below p, and this falls short of it by at most 2.
    mul(multiple, &estimate[n + 1..][..n], p, work);
    gmp::sub(&mut product[..=n], &multiple[..=n]);
    let mut top = product[n];
    x.copy_from_slice(&product[..n]);
    while top > 0 || gmp::compare(x, p).is_ge() {
        top -= u64::from(gmp::sub(x, p));
    }
}

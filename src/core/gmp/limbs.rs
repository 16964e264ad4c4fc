//! GMP's functions on bare limbs that have the caller's work space, or need none.

use super::{add, copy_padded, mul, negate, sys, trimmed};

/// x += y * factor on the limbs of y, returning the limb that is carried out.
#[inline]
pub fn add_multiple(x: &mut [u64], y: &[u64], factor: u64) -> u64 {
    assert!(x.len() == y.len() && !y.is_empty());
    // SAFETY: both have the stated size, which is positive.
    unsafe { sys::mpn_addmul_1(x.as_mut_ptr(), y.as_ptr(), y.len() as sys::size_t, factor) }
}

/// x -= y * factor on the limbs of y, returning the limb that is borrowed.
#[inline]
pub fn sub_multiple(x: &mut [u64], y: &[u64], factor: u64) -> u64 {
    assert!(x.len() == y.len() && !y.is_empty());
    // SAFETY: both have the stated size, which is positive.
    unsafe { sys::mpn_submul_1(x.as_mut_ptr(), y.as_ptr(), y.len() as sys::size_t, factor) }
}

/// out = x - y, returning the borrow.
#[inline]
pub fn difference(out: &mut [u64], x: &[u64], y: &[u64]) -> bool {
    assert!(out.len() == x.len() && x.len() == y.len() && !y.is_empty());
    // SAFETY: all have the stated size, which is positive.
    unsafe { sys::mpn_sub_n(out.as_mut_ptr(), x.as_ptr(), y.as_ptr(), y.len() as sys::size_t) != 0 }
}

/// The work space of [`invert`] modulo a number of `limbs` limbs.
pub const fn inversion_work(limbs: usize) -> usize {
    4 * (limbs + 1)
}

/// Replaces x by its inverse modulo m, if it is a unit. x is below m, whose top limb is not zero.
pub fn invert(x: &mut [u64], m: &[u64], work: &mut [u64]) -> bool {
    let n = m.len();
    assert!(x.len() <= n && m[n - 1] != 0);
    if trimmed(x).is_empty() {
        return false;
    }
    let (u, work) = work.split_at_mut(n + 1);
    let (v, work) = work.split_at_mut(n + 1);
    let (divisor, work) = work.split_at_mut(n + 1);
    let cofactor = &mut work[..n + 1];
    copy_padded(u, x);
    copy_padded(v, m);
    let size = n as sys::size_t;
    let mut signed_size = 0;
    // SAFETY: the operands are equally long and the top limb of v is not zero. Each buffer has the n + 1 limbs that GMP
    // may write.
    let divisor_size = unsafe {
        let (g, s) = (divisor.as_mut_ptr(), cofactor.as_mut_ptr());
        sys::mpn_gcdext(g, s, &mut signed_size, u.as_mut_ptr(), size, v.as_mut_ptr(), size)
    };
    if divisor_size != 1 || divisor[0] != 1 {
        return false;
    }
    cofactor[signed_size.unsigned_abs() as usize..].fill(0);
    if signed_size < 0 {
        negate(&mut cofactor[..n]);
        add(&mut cofactor[..n], m);
    }
    x.copy_from_slice(&cofactor[..x.len()]);
    true
}

/// Adds a limb to x, and tells whether that carried out of x.
#[inline]
pub fn add_limb(x: &mut [u64], limb: u64) -> bool {
    ripple(x, limb, u64::overflowing_add)
}

/// Subtracts a limb from x, and tells whether that borrowed from beyond x.
#[inline]
pub fn sub_limb(x: &mut [u64], limb: u64) -> bool {
    ripple(x, limb, u64::overflowing_sub)
}

#[inline(always)]
fn ripple(x: &mut [u64], mut carry: u64, step: impl Fn(u64, u64) -> (u64, bool)) -> bool {
    for limb in x {
        let passes;
        (*limb, passes) = step(*limb, carry);
        if !passes {
            return false;
        }
        carry = 1;
    }
    carry > 0
}

/// sum += x * y, modulo the length of `sum`. Neither factor is empty, and `sum` and `work` have room for their product.
#[inline]
pub fn add_product(sum: &mut [u64], x: &[u64], y: &[u64], work: &mut [u64]) {
    let (long, short) = if x.len() < y.len() { (y, x) } else { (x, y) };
    if short.len() <= 2 {
        for (at, &limb) in short.iter().enumerate() {
            let (low, high) = sum[at..].split_at_mut(long.len());
            add_limb(high, add_multiple(low, long, limb));
        }
        return;
    }
    let (low, high) = sum.split_at_mut(x.len() + y.len());
    mul(&mut work[..low.len()], long, short);
    add_limb(high, add(low, &work[..low.len()]).into());
}

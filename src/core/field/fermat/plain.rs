//! The usual case of the linear-time operations, where every digit is below r. Each gives up on any other
//! operand, with nothing written. The carry out of the top digit is as likely as not, so nothing branches on it.

use super::digits::{self, sub_digit};
use std::hint::select_unpredictable;

/// Evaluates `$body` with the constant `$K` equal to `$k` if that is a common length, and else to 0.
#[macro_export]
macro_rules! with_length {
    ($k:expr, $K:ident => $body:expr) => {
        with_length!($k, $K => $body, 2 4 8 16 32 64)
    };
    ($k:expr, $K:ident => $body:expr, $($length:literal)*) => {
        match $k {
            $($length => {
                const $K: usize = $length;
                $body
            })*
            _ => {
                const $K: usize = 0;
                $body
            }
        }
    };
}
pub use with_length;

/// `K`, unless it is 0.
#[inline(always)]
pub fn length<const K: usize>(x: &[u64]) -> usize {
    if K == 0 { x.len() } else { K }
}

#[inline(always)]
pub fn is_plain(x: &[u64], r: u64) -> bool {
    x.iter().all(|&digit| digit < r)
}

/// Takes a carry out of the top digit from the lowest one, which seldom ripples.
#[inline(always)]
fn wrap_carry(x: &mut [u64], carry: bool, r: u64) {
    match x[0].checked_sub(carry.into()) {
        Some(digit) => x[0] = digit,
        None => digits::decrement(x, r),
    }
}

#[inline(always)]
fn wrap_borrow(x: &mut [u64], borrow: bool, r: u64) {
    let digit = x[0] + u64::from(borrow);
    if digit < r { x[0] = digit } else { digits::increment(x, r) }
}

/// x += y, or x -= y unless `ADD`.
#[inline(always)]
pub fn combine<const ADD: bool>(x: &mut [u64], y: &[u64], r: u64) -> Option<()> {
    #[inline(never)]
    fn sized<const ADD: bool, const K: usize>(x: &mut [u64], y: &[u64], r: u64) -> Option<()> {
        let k = length::<K>(x);
        let x = &mut x[..k];
        let y = &y[..k];
        (is_plain(x, r) && is_plain(y, r)).then(|| {
            // a + b + carry - r = a - (r - 1 - b) - !carry.
            let mut borrow = ADD;
            for (a, &b) in x.iter_mut().zip(y) {
                *a = sub_digit(*a, if ADD { r - 1 - b } else { b }, &mut borrow, r);
            }
            if ADD { wrap_carry(x, !borrow, r) } else { wrap_borrow(x, borrow, r) }
        })
    }
    with_length!(x.len(), K => sized::<ADD, K>(x, y, r), 2 4 8 16)
}

/// (x, y) = (x + y, x - y).
#[inline(always)]
pub fn butterfly(x: &mut [u64], y: &mut [u64], r: u64) -> Option<()> {
    #[inline(never)]
    fn sized<const K: usize>(x: &mut [u64], y: &mut [u64], r: u64) -> Option<()> {
        let k = length::<K>(x);
        let (x, y) = (&mut x[..k], &mut y[..k]);
        (is_plain(x, r) && is_plain(y, r)).then(|| {
            let mut no_carry = true;
            let mut borrow = false;
            for (a, b) in x.iter_mut().zip(&mut *y) {
                (*a, *b) = (sub_digit(*a, r - 1 - *b, &mut no_carry, r), sub_digit(*a, *b, &mut borrow, r));
            }
            wrap_carry(x, !no_carry, r);
            wrap_borrow(y, borrow, r);
        })
    }
    with_length!(x.len(), K => sized::<K>(x, y, r), 2 4 8 16 32)
}

/// Multiplies by r^s.
#[inline(always)]
pub fn shift(x: &mut [u64], s: i64, r: u64) -> Option<()> {
    #[inline(never)]
    fn sized<const K: usize>(x: &mut [u64], s: i64, r: u64) -> Option<()> {
        if K == 0 {
            return is_plain(x, r).then(|| digits::shift(x, s.rem_euclid(2 * x.len() as i64) as usize, r));
        }
        let old: [u64; K] = *x.first_chunk().filter(|x| is_plain(*x, r))?;
        let mut borrow = false;
        for (i, digit) in x[..K].iter_mut().enumerate() {
            // A digit that has passed the top an odd number of times is subtracted.
            let from = i.wrapping_sub(s as usize);
            let minus = select_unpredictable(from & K == 0, 0, old[from % K]);
            *digit = sub_digit(old[from % K] - minus, minus, &mut borrow, r);
        }
        wrap_borrow(x, borrow, r);
        Some(())
    }
    with_length!(x.len(), K => sized::<K>(x, s, r))
}

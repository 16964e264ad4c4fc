//! Between digits in base r and in base r^(2^levels), which is below 2^64.
//!
//! Each level pairs neighbouring digits in a base below 2^32. The top digit of p - 1 equals its base on every level,
//! so it needs no care.

use crate::simd::{Backend, Simd, with_simd};

/// `work` has as many words as x.
pub fn group(backend: Backend, out: &mut [u64], x: &[u64], r: u64, levels: u32, work: &mut [u64]) {
    let (mut from, mut work) = (x, work);
    for level in 0..levels - 1 {
        let to;
        (to, work) = work.split_at_mut(from.len() / 2);
        with_simd!(backend, simd => pair(simd, to, from, r.pow(1 << level)));
        from = to;
    }
    with_simd!(backend, simd => pair(simd, out, from, r.pow(1 << (levels - 1))));
}

/// `work` has as many words as `out`.
pub fn ungroup(backend: Backend, out: &mut [u64], x: &[u64], r: u64, levels: u32, work: &mut [u64]) {
    let (mut from, mut work) = (x, work);
    for level in (1..levels).rev() {
        let to;
        (to, work) = work.split_at_mut(2 * from.len());
        with_simd!(backend, simd => divide(simd, to, from, r.pow(1 << level)));
        from = to;
    }
    with_simd!(backend, simd => divide(simd, out, from, r));
}

fn pair<S: Simd>(s: S, out: &mut [u64], x: &[u64], base: u64) {
    s.run(
        &(),
        #[inline(always)]
        move |()| {
            let whole = out.len() / S::LANES * S::LANES;
            for (out, x) in out.chunks_exact_mut(S::LANES).zip(x.chunks_exact(2 * S::LANES)) {
                let [low, high] = s.unzip(s.read(x), s.read(&x[S::LANES..]));
                s.write(out, low + s.mul_halves(high, s.splat(base)));
            }
            for (out, [low, high]) in out[whole..].iter_mut().zip(x[2 * whole..].as_chunks().0) {
                *out = low + high * base;
            }
        },
    );
}

/// The quotient is at most the base, and its estimate errs by under 2^-11. So the nearest integer is right or one
/// too large, and is still below 2^32.
fn divide<S: Simd>(s: S, out: &mut [u64], x: &[u64], base: u64) {
    s.run(
        &(),
        #[inline(always)]
        move |()| {
            let (whole, reciprocal) = (x.len() / S::LANES * S::LANES, 1.0 / base as f64);
            // Leaving out low bits changes the quotient by less than 2^-12.
            let dropped = u64::from((2 * (base.ilog2() + 1)).saturating_sub(51));
            let weight = s.float(reciprocal * (1 << dropped) as f64);
            // Below 2^31, a product with the reciprocal rounded up gives the quotient exactly.
            let (is_short, shift) = (base * base < 1 << 31, u64::from(31 + base.next_power_of_two().ilog2()));
            let multiplier = s.splat((1u64 << shift).div_ceil(base));
            for (out, x) in out.chunks_exact_mut(2 * S::LANES).zip(x.chunks_exact(S::LANES)) {
                let x = s.read(x);
                let [first, second] = if is_short {
                    let quotient = s.shr(s.mul_halves(x, multiplier), shift);
                    s.zip(x - s.mul_halves(quotient, s.splat(base)), quotient)
                } else {
                    let quotient = s.to_ints(s.to_floats(s.shr(x, dropped)) * weight);
                    let rest = x - s.mul_halves(quotient, s.splat(base));
                    let over = s.greater(s.splat(0), rest);
                    s.zip(rest + (over & s.splat(base)), quotient + over)
                };
                s.write(out, first);
                s.write(&mut out[S::LANES..], second);
            }
            for (out, x) in out[2 * whole..].as_chunks_mut().0.iter_mut().zip(&x[whole..]) {
                *out = [x % base, x / base];
            }
        },
    );
}

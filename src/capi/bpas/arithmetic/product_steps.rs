//! The steps of the FFT-based product, one call each.

use super::setup::{check_set_up, global_radix};
use crate::algorithms::crt::Pair;
use crate::algorithms::lhc;
use crate::bpas::access::halves;
use crate::bpas::small_fft::transforms::{multiply, table_root, transform};
use crate::bpas::types::{crt_u192_data, montgomery_triple, residues, residues_of};
use crate::error::Result;
use crate::field::space::with_words;
use crate::field::word::divisor::Divisor;
use crate::pointers::{In, Memory, Out};
use crate::statusless::arguments::{count, positive};
use crate::statusless::types::{usfixn32, usfixn64};
use crate::statusless::{call, quick};
use std::array;
use std::ffi::c_int;

const SIGN_BITS: usize = usfixn32::BITS as usize;

/// Runs `step` on copies of vectors of k words and of their sign bits, and writes all back unless it fails.
fn on_copies<const N: usize>(
    mem: &mut Memory,
    vectors: [(&str, Out<u64>); N],
    sign: Out<u32>,
    k: usize,
    step: impl FnOnce([&mut [u64]; N], &mut [u32]) -> Result<()>,
) -> Result<()> {
    let sign_words = k.div_ceil(SIGN_BITS);
    with_words(N * k + sign_words, |space| {
        let (words, signs) = space.split_at_mut(N * k);
        let signs = &mut bytemuck::cast_slice_mut(signs)[..sign_words];
        for (i, (name, vector)) in vectors.into_iter().enumerate() {
            words[i * k..][..k].copy_from_slice(mem.vector(name, vector, k, 1)?);
        }
        signs.copy_from_slice(mem.vector("sign", sign, sign_words, 1)?);
        let mut rest = &mut *words;
        step(array::from_fn(|_| rest.split_off_mut(..k).unwrap_or_default()), signs)?;
        mem.write_vectors::<_, N>(array::from_fn(|i| (vectors[i].0, vectors[i].1, &words[i * k..][..k])))?;
        mem.write_vectors([("sign", sign, signs)])
    })?
}

/// x *= y modulo X^k + 1, in Montgomery form, with tables like the global ones. y is left as the transform
/// of y[i] * theta^i.
#[unsafe(no_mangle)]
pub extern "C" fn conv_k(
    x: Out<usfixn64>,
    y: Out<usfixn64>,
    k: c_int,
    w: In<usfixn64>,
    w_inv: In<usfixn64>,
    theta: In<usfixn64>,
    theta_inv: In<usfixn64>,
    k_inv: In<usfixn64>,
    P: In<montgomery_triple>,
) {
    let _ = k_inv;
    call("conv_k", |mem| {
        let field = residues(mem, P)?;
        let k = positive("k", k)?;
        with_words(2 * k, |space| {
            let (product, factor) = space.split_at_mut(k);
            product.copy_from_slice(mem.vector("x", x, k, 1)?);
            factor.copy_from_slice(mem.vector("y", y, k, 1)?);
            for coefficients in [&mut *product, &mut *factor] {
                multiply(field, coefficients, mem.vector("theta", theta, k, 1)?);
                transform(field, coefficients, k, table_root(mem, field, w, k)?)?;
            }
            multiply(field, product, factor);
            transform(field, product, k, table_root(mem, field, w_inv, k)?)?;
            multiply(field, product, mem.vector("theta_inv", theta_inv, k, 1)?);
            mem.write_vectors([("y", y, factor), ("x", x, product)])
        })?
    })
}

/// Replaces the residues (a1[j], a2[j]), in Montgomery form, by the two words of the size of the least
/// integer that has them. Sets bit j of sign if that integer is negative, and clears no bit.
#[unsafe(no_mangle)]
pub extern "C" fn crt_mult_sub_u192_with_reduction(
    a1: Out<usfixn64>,
    a2: Out<usfixn64>,
    k: c_int,
    crt: In<crt_u192_data>,
    sign: Out<usfixn32>,
) {
    quick("crt_mult_sub_u192_with_reduction", |mem| {
        let k = count("k", k)?;
        let crt = mem.read("crt", crt)?.named;
        let [p1, p2] = crt.primes;
        let first = residues_of(check_set_up(p1)?.into(), 64)?;
        let second = residues_of(p2.into(), 64)?;
        let pair = Pair::new(p1, p2, second.leave(crt.inverses[1]), first.leave(crt.inverses[0]))?;
        on_copies(mem, [("a1", a1), ("a2", a2)], sign, k, |[low, high], signs| {
            for j in 0..k {
                let value = pair.balanced([first.leave(low[j]), second.leave(high[j])]);
                [low[j], high[j]] = halves(value.unsigned_abs());
                signs[j / SIGN_BITS] |= u32::from(value < 0) << (j % SIGN_BITS);
            }
            Ok(())
        })
    })
}

/// Splits the two-word integer (l[j], h[j]) into its digits l[j], h[j], c[j] in the radix of the set-up,
/// negated if bit j of sign is set. The bits that were used are shifted out of sign.
#[unsafe(no_mangle)]
pub extern "C" fn lhc_by_R_u128_ptr(
    l: Out<usfixn64>,
    h: Out<usfixn64>,
    c: Out<usfixn64>,
    sign: Out<usfixn32>,
    k: c_int,
) {
    quick("lhc_by_R_u128_ptr", |mem| {
        let k = count("k", k)?;
        let divisor = Divisor::new(global_radix(mem)?);
        on_copies(mem, [("l", l), ("h", h), ("c", c)], sign, k, |[low, high, top], signs| {
            for j in 0..k {
                let digits = lhc::split([low[j], high[j], 0], &divisor)?;
                let sign = &mut signs[j / SIGN_BITS];
                [low[j], high[j], top[j]] =
                    if *sign & 1 == 1 { digits.map(u64::wrapping_neg) } else { digits };
                *sign >>= 1;
            }
            Ok(())
        })
    })
}

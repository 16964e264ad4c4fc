//! Steps on the digits of one element.

use crate::algorithms::signed_digits;
use crate::error::{Result, ensure};
use crate::pointers::{In, Memory, Out};
use crate::statusless::arguments::{count, positive, ring};
use crate::statusless::quick;
use crate::statusless::types::usfixn64;
use std::ffi::c_int;

fn rotate_negating(mem: &mut Memory, x: Out<u64>, k: c_int, places: usize) -> Result<()> {
    let x = mem.vector_mut("x", x, 1, positive("k", k)?)?;
    for _ in 0..places {
        x.rotate_right(1);
        x[0] = x[0].wrapping_neg();
    }
    Ok(())
}

/// Makes x the element whose signed digits are `digit(i, x[i])`.
fn recombine(
    mem: &mut Memory,
    x: Out<u64>,
    k: c_int,
    r: u64,
    digit: impl Fn(usize, u64) -> i128,
) -> Result<()> {
    let ring = ring(k, r)?;
    ring.carry(mem.vector_mut("x", x, 1, ring.k)?, digit);
    Ok(())
}

/// x *= X modulo X^k + 1, for coefficients modulo 2^64.
#[unsafe(no_mangle)]
pub extern "C" fn oneShiftRight(x: Out<usfixn64>, k: c_int) {
    quick("oneShiftRight", |mem| rotate_negating(mem, x, k, 1))
}

/// x *= X^2 modulo X^k + 1, for coefficients modulo 2^64.
#[unsafe(no_mangle)]
pub extern "C" fn twoShiftRight(x: Out<usfixn64>, k: c_int) {
    quick("twoShiftRight", |mem| rotate_negating(mem, x, k, 2))
}

/// Moves digit i to place (i + s) mod k, with no change of sign.
#[unsafe(no_mangle)]
pub extern "C" fn shift_right_sn(x: Out<usfixn64>, k: c_int, r: usfixn64, s: c_int) {
    let _ = r;
    quick("shift_right_sn", |mem| {
        let x = mem.vector_mut("x", x, 1, positive("k", k)?)?;
        x.rotate_right(s.rem_euclid(k) as usize);
        Ok(())
    })
}

/// Replaces k signed digits in the radix r by the canonical element of equal value modulo r^k + 1.
#[unsafe(no_mangle)]
pub extern "C" fn normalize_positive_negative_vector(x: Out<usfixn64>, k: c_int, r: usfixn64) {
    quick("normalize_positive_negative_vector", |mem| {
        recombine(mem, x, k, r, |_, word| signed_digits::digit(word, r))
    })
}

/// x += d if plus is 1, and else x -= d.
#[unsafe(no_mangle)]
pub extern "C" fn addition_big_element_with_single_digit(
    x: Out<usfixn64>,
    d: usfixn64,
    plus: c_int,
    k: c_int,
    r: usfixn64,
) {
    quick("addition_big_element_with_single_digit", |mem| {
        let d = if plus == 1 { i128::from(d) } else { -i128::from(d) };
        recombine(mem, x, k, r, |i, word| i128::from(word) + if i == 0 { d } else { 0 })
    })
}

/// Negates the s lowest digits of x.
#[unsafe(no_mangle)]
pub extern "C" fn subtraction_upper_minus_lower_big_elements(
    x: Out<usfixn64>,
    k: c_int,
    r: usfixn64,
    s: c_int,
) {
    quick("subtraction_upper_minus_lower_big_elements", |mem| {
        let s = count("s", s)?;
        recombine(mem, x, k, r, |i, word| if i < s { -i128::from(word) } else { word.into() })
    })
}

/// x = x + y + z modulo r^k, on signed digits. The quotient is added to *c if it is positive, and its size
/// to *b if it is negative. The negative digits of y and z grow by r.
#[unsafe(no_mangle)]
pub extern "C" fn addition_hybrid_big_elements(
    x: Out<usfixn64>,
    y: Out<usfixn64>,
    z: Out<usfixn64>,
    k: c_int,
    r: usfixn64,
    c: Out<usfixn64>,
    b: Out<usfixn64>,
) {
    quick("addition_hybrid_big_elements", |mem| {
        let k = ring(k, r)?.k;
        let mut sum = mem.copy("x", x, k)?;
        let mut second = mem.copy("y", y, k)?;
        let mut third = mem.copy("z", z, k)?;
        let (carries, borrows) = (mem.read("c", c)?, mem.read("b", b)?);
        let quotient = signed_digits::carry(&mut sum, r, |i, word| {
            [word, second[i], third[i]].iter().map(|&word| signed_digits::digit(word, r)).sum()
        });
        for word in second.iter_mut().chain(&mut third).filter(|word| signed_digits::digit(**word, r) < 0) {
            *word = word.wrapping_add(r);
        }
        mem.write_vectors([("y", y, &second), ("z", z, &third), ("x", x, &sum)])?;
        mem.write(
            [("c", c), ("b", b)],
            [carries.wrapping_add(quotient.max(0) as u64), borrows.wrapping_add((-quotient).max(0) as u64)],
        )
    })
}

/// a = a + b + c modulo (*r)^3, on three digits each.
#[unsafe(no_mangle)]
pub extern "C" fn add_lhc_ptr(a: Out<usfixn64>, b: In<usfixn64>, c: In<usfixn64>, r: Out<usfixn64>) {
    quick("add_lhc_ptr", |mem| {
        let r = mem.read("r", r)?;
        let b = mem.read("b", b.cast::<[u64; 3]>())?;
        let c = mem.read("c", c.cast::<[u64; 3]>())?;
        ensure!(r > 0, InvalidArgument, "the radix is zero");
        signed_digits::carry(mem.vector_mut("a", a, 1, 3)?, r, |i, word| {
            i128::from(word) + i128::from(b[i]) + i128::from(c[i])
        });
        Ok(())
    })
}

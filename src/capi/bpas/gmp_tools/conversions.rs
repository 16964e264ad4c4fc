//! Between integers and vectors of 64-bit or 32-bit digits.

use crate::bpas::access::modulus;
use crate::error::{Result, ensure};
use crate::field::fermat::ring::FermatRing;
use crate::field::fermat::{self, convert};
use crate::field::space::with_words;
use crate::field::word::divisor::Divisor;
use crate::gmp::{self, Int};
use crate::pointers::{Memory, Out, Pointer, mpz_ptr, mpz_srcptr};
use crate::runtime::memory;
use crate::statusless::arguments::{count, positive, ring, ring_digits};
use crate::statusless::types::{usfixn32, usfixn64};
use crate::statusless::{quick, straight};
use std::ffi::c_int;

/// The word of a digit.
pub trait Digit: Copy + Into<u64> + TryFrom<u64> {}

impl Digit for u64 {}
impl Digit for u32 {}

/// The sum of x[i] * r^i, for any digits.
pub fn value_of<D: Digit>(x: &[D], r: u64) -> Result<Int> {
    let mut digits = memory::reserved(x.len())?;
    let mut limbs = memory::zeroed(x.len())?;
    digits.extend(x.iter().map(|&digit| digit.into()));
    convert::decode(&mut limbs, &digits, r);
    Ok(Int::from_limbs(&limbs))
}

/// The element z if z is from 0 to r^k, and else the digits of z modulo r^k.
pub fn digits_of<D: Digit>(z: &Int, FermatRing { r, k }: FermatRing) -> Result<Vec<D>> {
    let mut wide = memory::zeroed(k)?;
    let mut limbs = memory::zeroed(k)?;
    let mut digits = memory::reserved(k)?;
    let top = Int::word_power(r, k);
    gmp::copy_padded(&mut limbs, if *z == top { top } else { z.modulo(&top) }.limbs());
    convert::encode(&mut wide, &mut limbs, r, &Divisor::new(r));
    digits.extend(wide.into_iter().map_while(|digit| D::try_from(digit).ok()));
    ensure!(digits.len() == k, InvalidArgument, "the radix r = {r} does not fit a digit");
    Ok(digits)
}

fn read_value<D: Digit>(mem: &mut Memory, z: mpz_ptr, x: impl Pointer<D>, r: u64, k: c_int) -> Result<()> {
    mem.write_ints([("z", z, value_of(mem.vector("x", x, count("the number of digits", k)?, 1)?, r)?)])
}

/// Moves the n low words of z to x.
fn take_words<D: bytemuck::Pod>(mem: &mut Memory, x: Out<D>, z: mpz_ptr, n: c_int) -> Result<()> {
    let n = count("n", n)?;
    let bits = 8 * size_of::<D>();
    let mut limbs = memory::zeroed((n * bits).div_ceil(64))?;
    let value = mem.int("z", z)?;
    gmp::copy_padded(&mut limbs, value.modulo(&Int::word_power(2, n * bits)).limbs());
    let rest = value.shift_right(n * bits);
    const { assert!(cfg!(target_endian = "little")) };
    mem.vector_mut("x", x, n, 1)?.copy_from_slice(&bytemuck::cast_slice(&limbs)[..n]);
    mem.write_ints([("z", z, rest)])
}

fn fermat_number(mem: &mut Memory, p: mpz_ptr, r: u64, k: c_int) -> Result<()> {
    mem.write_ints([("p", p, fermat::modulus(r, count("k", k)?))])
}

/// z = a.
#[unsafe(no_mangle)]
pub extern "C" fn mpz_set_u64(z: mpz_ptr, a: usfixn64) {
    quick("mpz_set_u64", |mem| mem.write_limbs("z", z, &[a]))
}

/// The size of z modulo 2^64.
#[unsafe(no_mangle)]
pub extern "C" fn mpz_get_u64(z: mpz_ptr) -> usfixn64 {
    quick("mpz_get_u64", |mem| Ok(mem.int("z", z)?.limbs().first().copied().unwrap_or(0)))
}

/// p = r^k + 1.
#[unsafe(no_mangle)]
pub extern "C" fn gmp_compute_srgfn_u64(p: mpz_ptr, r: usfixn64, k: c_int) {
    quick("gmp_compute_srgfn_u64", |mem| fermat_number(mem, p, r, k))
}

/// p = r^k + 1.
#[unsafe(no_mangle)]
pub extern "C" fn compute_srgfn_p_gmp(p: mpz_ptr, r: usfixn64, k: c_int) {
    quick("compute_srgfn_p_gmp", |mem| fermat_number(mem, p, r, k))
}

/// p = r^k + 1.
#[unsafe(no_mangle)]
pub extern "C" fn gmp_compute_srgfn(p: mpz_ptr, r: usfixn32, k: c_int) {
    quick("gmp_compute_srgfn", |mem| fermat_number(mem, p, r.into(), k))
}

/// z = the sum of x[i] * r^i over k digits, unreduced. A digit may exceed r.
#[unsafe(no_mangle)]
pub extern "C" fn u64vector_to_radix_based_bigint_gmp(z: mpz_ptr, x: Out<usfixn64>, r: usfixn64, k: c_int) {
    let path = move |mem: &mut Memory| {
        let len = ring_digits(k, r)?;
        let through = |limbs: &mut [u64]| {
            convert::decode(limbs, mem.items(x, len)?, r);
            mem.write_limbs("z", z, limbs).ok()
        };
        with_words(len as usize, through).ok()?
    };
    straight("u64vector_to_radix_based_bigint_gmp", path, move |mem| read_value(mem, z, x, r, k))
}

/// z = the sum of x[i] * r^i over k 32-bit digits, unreduced.
#[unsafe(no_mangle)]
pub extern "C" fn u32vector_to_radix_based_bigint_gmp(z: mpz_ptr, x: Out<usfixn32>, r: usfixn32, k: c_int) {
    quick("u32vector_to_radix_based_bigint_gmp", |mem| read_value(mem, z, x, r.into(), k))
}

/// z = the sum of x[i] * r^i over k 32-bit digits, unreduced, for a radix r of any size.
#[unsafe(no_mangle)]
pub extern "C" fn vector_to_bigint_radix_based_u32(z: mpz_ptr, x: Out<usfixn32>, r: mpz_ptr, k: c_int) {
    quick("vector_to_bigint_radix_based_u32", |mem| {
        let digits = mem.vector("x", x, count("k", k)?, 1)?;
        let r = mem.int("r", r)?;
        mem.write_ints([(
            "z",
            z,
            digits.iter().rfold(Int::new(), |sum, &digit| sum.times(r).add_word(digit.into())),
        )])
    })
}

/// z = the sum of x[i] * 2^(32i) over n words.
#[unsafe(no_mangle)]
pub extern "C" fn u32vector_to_bigint_gmp(z: mpz_ptr, x: Out<usfixn32>, n: c_int) {
    quick("u32vector_to_bigint_gmp", |mem| read_value(mem, z, x, 1 << 32, n))
}

/// Initialises z to the sum of x[i] * 2^(32i) over n words.
#[unsafe(no_mangle)]
pub extern "C" fn u32vector_to_bigint_gmp_via_str(z: mpz_ptr, x: Out<usfixn32>, n: c_int) {
    quick("u32vector_to_bigint_gmp_via_str", |mem| {
        mem.write([("z", z)], [value_of(mem.vector("x", x, count("n", n)?, 1)?, 1 << 32)?])
    })
}

/// x = the element z if z is from 0 to r^k, and else the k digits of z modulo r^k.
#[unsafe(no_mangle)]
pub extern "C" fn bigint_to_u64vector_radixbased_gmp(x: Out<usfixn64>, z: mpz_srcptr, r: usfixn64, k: c_int) {
    let path = move |mem: &mut Memory| {
        let len = ring_digits(k, r)?;
        let through = |space: &mut [u64]| {
            let (digits, limbs) = space.split_at_mut(len as usize);
            let z = mem.get(z).filter(|z| !z.is_negative())?.limbs();
            limbs.get_mut(..z.len())?.copy_from_slice(z);
            convert::divide(digits, limbs, &Divisor::new(r));
            gmp::trimmed(limbs)
                .is_empty()
                .then_some(mem.items_mut(x, len)?)
                .map(|x| x.copy_from_slice(digits))
        };
        with_words(2 * len as usize, through).ok()?
    };
    straight("bigint_to_u64vector_radixbased_gmp", path, move |mem| {
        mem.write_vectors([("x", x, &digits_of(mem.int("z", z)?, ring(k, r)?)?)])
    })
}

/// x = the element z, in k 32-bit digits, if z is from 0 to r^k, and else the k digits of z modulo r^k.
#[unsafe(no_mangle)]
pub extern "C" fn bigint_to_u32vector_radixbased_gmp(x: Out<usfixn32>, z: mpz_srcptr, r: usfixn32, k: c_int) {
    quick("bigint_to_u32vector_radixbased_gmp", |mem| {
        mem.write_vectors([("x", x, &digits_of(mem.int("z", z)?, ring(k, r.into())?)?)])
    })
}

/// Writes k 32-bit digits of z as bigint_to_u32vector_radixbased_gmp does, and then sets z = floor(z / r^k).
#[unsafe(no_mangle)]
pub extern "C" fn gmp_bigint_to_radix_based_vec_u32(x: Out<usfixn32>, z: mpz_ptr, r: usfixn32, k: c_int) {
    quick("gmp_bigint_to_radix_based_vec_u32", |mem| {
        let value = mem.int("z", z)?;
        let ring = ring(k, r.into())?;
        let rest = value.quotient(&Int::word_power(ring.r, ring.k));
        mem.write_vectors([("x", x, &digits_of(value, ring)?)])?;
        mem.write_ints([("z", z, rest)])
    })
}

/// Reduces z modulo p, and writes that element to x.
#[unsafe(no_mangle)]
pub extern "C" fn bigint_to_bigprime_field_element_u32_gmp(
    x: Out<usfixn32>,
    z: mpz_ptr,
    p: mpz_ptr,
    r: mpz_ptr,
    k: usfixn32,
) {
    quick("bigint_to_bigprime_field_element_u32_gmp", |mem| {
        let value = mem.int("z", z)?.modulo(modulus(mem, p)?);
        let r = mem.int("r", r)?;
        ensure!(
            !r.is_negative() && (2..=33).contains(&r.bits()),
            InvalidArgument,
            "the radix r does not fit a digit"
        );
        mem.write_vectors([(
            "x",
            x,
            &digits_of(&value, FermatRing::new(r.limbs()[0], positive("k", k as c_int)?)?)?,
        )])?;
        mem.write_ints([("z", z, value)])
    })
}

/// x = the n words of z modulo 2^(64n), and then z = floor(z / 2^(64n)).
#[unsafe(no_mangle)]
pub extern "C" fn bigint_to_u64vector_gmp(x: Out<usfixn64>, z: mpz_ptr, n: c_int) {
    quick("bigint_to_u64vector_gmp", |mem| take_words(mem, x, z, n))
}

/// x = the n 32-bit words of z modulo 2^(32n), and then z = floor(z / 2^(32n)).
#[unsafe(no_mangle)]
pub extern "C" fn bigint_to_u32vector_gmp(x: Out<usfixn32>, z: mpz_ptr, n: c_int) {
    quick("bigint_to_u32vector_gmp", |mem| take_words(mem, x, z, n))
}

//! Test data and printing.

use crate::error::{Result, ensure};
use crate::ffi::bpas::access::{copy, product, write_vectors};
use crate::ffi::bpas::printing::print;
use crate::ffi::pointers::{int, mpz_ptr, reference, vector};
use crate::ffi::statusless::call;
use crate::ffi::statusless::types::usfixn32;
use crate::gmp::Int;
use std::ffi::{CStr, c_char, c_int};

/// res[i] = (2^(32 * words) - 1) mod primes[i].
unsafe fn residues_of_ones(res: *mut u32, primes: *const u32, len: usize, words: u64) -> Result<()> {
    // SAFETY: the contract.
    let mut values = unsafe { copy("primes", primes, len) }?;
    ensure!(!values.contains(&0), InvalidArgument, "a modulus is zero");
    let (base, exponent) = (Int::from_word(1 << 32), Int::from_word(words));
    for value in &mut values {
        let power = base.pow_mod(&exponent, &Int::from_word((*value).into()));
        *value = power.limbs().first().map_or(*value, |&power| power as u32) - 1;
    }
    // SAFETY: the contract.
    unsafe { write_vectors([("res", res, &values)]) }
}

/// The least of the three.
#[unsafe(no_mangle)]
pub extern "C" fn min_three(a: c_int, b: c_int, c: c_int) -> c_int {
    a.min(b).min(c)
}

/// res[i] = (2^32 - 1) mod primes[i] for i below n*m.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cpu_generate_single_0xff_residue_list_vector_u32(
    res: *mut usfixn32,
    primes: *mut usfixn32,
    n: c_int,
    m: c_int,
) {
    // SAFETY: the caller's contract.
    call("cpu_generate_single_0xff_residue_list_vector_u32", || unsafe {
        residues_of_ones(res, primes, product([("n", n), ("m", m)])?, 1)
    })
}

/// res[i] = (2^(32n) - 1) mod primes[i] for i below n*m.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cpu_generate_big_0xff_residue_list_vector_u32(
    res: *mut usfixn32,
    primes: *mut usfixn32,
    n: c_int,
    m: c_int,
) {
    // SAFETY: the caller's contract.
    call("cpu_generate_big_0xff_residue_list_vector_u32", || unsafe {
        residues_of_ones(res, primes, product([("n", n), ("m", m)])?, n as u64)
    })
}

/// Prints the line [name]=z, in one of GMP's bases.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gmp_print_mpz(z: mpz_ptr, name: *const c_char, base: c_int) {
    // SAFETY: the caller's contract.
    call("gmp_print_mpz", || unsafe {
        ensure!(matches!(base, 2..=62 | -36..=-2), InvalidArgument, "GMP has no base {base}");
        let (digits, _) = (int("z", z)?.to_text(base), reference("name", name)?);
        print([b"[", CStr::from_ptr(name).to_bytes(), b"]=", digits.as_bytes(), b"\n"].concat());
        Ok(())
    })
}

/// Prints the line [i] = x[i] for each digit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn print_big_field_element_u32(x: *mut usfixn32, k: usfixn32) {
    // SAFETY: the caller's contract.
    call("print_big_field_element_u32", || unsafe {
        vector("x", x, k as usize, 1)?
            .iter()
            .enumerate()
            .for_each(|(i, digit)| print(format!("[{i}] = {digit}\n")));
        Ok(())
    })
}

//! Test data and printing.

use crate::bpas::access::product;
use crate::bpas::printing::print;
use crate::error::{Result, ensure};
use crate::gmp::Int;
use crate::pointers::{In, Memory, Out, Pointer, mpz_ptr};
use crate::statusless::call;
use crate::statusless::types::usfixn32;
use std::ffi::{c_char, c_int};

/// res[i] = (2^(32 * words) - 1) mod primes[i].
fn residues_of_ones(
    mem: &mut Memory,
    res: Out<u32>,
    primes: impl Pointer<u32>,
    len: usize,
    words: u64,
) -> Result<()> {
    let mut values = mem.copy("primes", primes, len)?;
    ensure!(!values.contains(&0), InvalidArgument, "a modulus is zero");
    let base = Int::from_word(1 << 32);
    let exponent = Int::from_word(words);
    for value in &mut values {
        let power = base.pow_mod(&exponent, &Int::from_word((*value).into()));
        *value = power.limbs().first().map_or(*value, |&power| power as u32) - 1;
    }
    mem.write_vectors([("res", res, &values)])
}

/// The least of a, b and c.
#[unsafe(no_mangle)]
pub extern "C" fn min_three(a: c_int, b: c_int, c: c_int) -> c_int {
    a.min(b).min(c)
}

/// res[i] = (2^32 - 1) mod primes[i] for i below n*m.
#[unsafe(no_mangle)]
pub extern "C" fn cpu_generate_single_0xff_residue_list_vector_u32(
    res: Out<usfixn32>,
    primes: Out<usfixn32>,
    n: c_int,
    m: c_int,
) {
    call("cpu_generate_single_0xff_residue_list_vector_u32", |mem| {
        residues_of_ones(mem, res, primes, product([("n", n), ("m", m)])?, 1)
    })
}

/// res[i] = (2^(32n) - 1) mod primes[i] for i below n*m.
#[unsafe(no_mangle)]
pub extern "C" fn cpu_generate_big_0xff_residue_list_vector_u32(
    res: Out<usfixn32>,
    primes: Out<usfixn32>,
    n: c_int,
    m: c_int,
) {
    call("cpu_generate_big_0xff_residue_list_vector_u32", |mem| {
        residues_of_ones(mem, res, primes, product([("n", n), ("m", m)])?, n as u64)
    })
}

/// Prints the line [name]=z, in one of GMP's bases.
#[unsafe(no_mangle)]
pub extern "C" fn gmp_print_mpz(z: mpz_ptr, name: In<c_char>, base: c_int) {
    call("gmp_print_mpz", |mem| {
        ensure!(matches!(base, 2..=62 | -36..=-2), InvalidArgument, "GMP has no base {base}");
        let digits = mem.int("z", z)?.to_text(base);
        let name = mem.text("name", name)?;
        print([b"[", name.to_bytes(), b"]=", digits.as_bytes(), b"\n"].concat());
        Ok(())
    })
}

/// Prints the line [i] = x[i] for each digit.
#[unsafe(no_mangle)]
pub extern "C" fn print_big_field_element_u32(x: Out<usfixn32>, k: usfixn32) {
    call("print_big_field_element_u32", |mem| {
        mem.vector("x", x, k as usize, 1)?
            .iter()
            .enumerate()
            .for_each(|(i, digit)| print(format!("[{i}] = {digit}\n")));
        Ok(())
    })
}

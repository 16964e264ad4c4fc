//! Between elements and mpz_t or decimal text.

use super::field::bpas_field;
use crate::api::Field;
use crate::api::integer::{Integers, word_file};
use crate::error::{Result, ensure};
use crate::guard::status;
use crate::pointers::{In, Memory, Out, mpz_ptr, mpz_srcptr, mpz_t};
use crate::status::bpas_status;
use std::ffi::c_char;

fn store(
    mem: &mut Memory,
    out: Out<mpz_t>,
    count: usize,
    compute: impl FnOnce(&Memory) -> Result<Integers>,
) -> Result<()> {
    mem.ints("out", out, count)?;
    compute(mem)?.write(mem.ints_mut("out", out, count)?)
}

fn decode(
    mem: &mut Memory,
    method: fn(&Field, &[u64]) -> Result<Integers>,
    f: In<bpas_field>,
    out: Out<mpz_t>,
    x: In<u64>,
    n: usize,
) -> Result<()> {
    let f = f.field()?;
    store(mem, out, n, |mem| method(f, mem.vector("x", x, n, f.words())?))
}

/// Writes the elements of `n` integers.
fn from_integers(mem: &mut Memory, f: &Field, out: Out<u64>, z: mpz_srcptr, n: usize) -> Result<()> {
    let out = mem.output(out, n, f.words())?;
    let mut copies = Vec::new();
    let integers = out.integers("z", z, n, &mut copies)?;
    f.encode_integers(out.open("out")?, &integers)
}

/// Writes the element z mod p, for any integer z.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_from_mpz(f: In<bpas_field>, out: Out<u64>, z: mpz_srcptr) -> bpas_status {
    status("bpas_from_mpz", |mem| from_integers(mem, f.field()?, out, z, 1))
}

/// Sets out to the residue of the element x, in [0, p).
#[unsafe(no_mangle)]
pub extern "C" fn bpas_to_mpz(f: In<bpas_field>, out: mpz_ptr, x: In<u64>) -> bpas_status {
    status("bpas_to_mpz", |mem| {
        let f = f.field()?;
        let limbs = f.decode(mem.vector("x", x, 1, f.words())?)?;
        mem.write_limbs("out", out, &limbs)
    })
}

/// Writes the elements z[i] mod p of n integers of any sign and size. z is only read; it is not const because
/// C99 cannot convert an mpz_t * to a pointer to const.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_from_mpz_vector(
    f: In<bpas_field>,
    out: Out<u64>,
    z: Out<mpz_t>,
    n: usize,
) -> bpas_status {
    status("bpas_from_mpz_vector", |mem| from_integers(mem, f.field()?, out, z.input(), n))
}

/// Sets n initialised integers to the residues of the n elements of x, from 0 to p - 1.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_to_mpz_vector(
    f: In<bpas_field>,
    out: Out<mpz_t>,
    x: In<u64>,
    n: usize,
) -> bpas_status {
    status("bpas_to_mpz_vector", |mem| decode(mem, Field::decode_integers, f, out, x, n))
}

/// Sets n initialised integers to the residues of the n elements of x, from -(p - 1)/2 to (p - 1)/2. For an
/// even modulus m, the range is from 1 - m/2 to m/2.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_to_mpz_vector_balanced(
    f: In<bpas_field>,
    out: Out<mpz_t>,
    x: In<u64>,
    n: usize,
) -> bpas_status {
    status("bpas_to_mpz_vector_balanced", |mem| decode(mem, Field::decode_balanced, f, out, x, n))
}

/// Writes the elements of exactly n decimal integers of any sign and size, which may stand in a list as
/// Maple, Python or a spreadsheet writes it.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_from_decimal(
    f: In<bpas_field>,
    out: Out<u64>,
    text: In<c_char>,
    n: usize,
) -> bpas_status {
    status("bpas_from_decimal", |mem| {
        let f = f.field()?;
        let text = mem.text("text", text)?;
        let x = match text.to_str() {
            Ok(text) => f.parse_decimal(text),
            Err(_) => f.parse_decimal(&word_file::decode(text.to_bytes())?),
        }?;
        ensure!(
            x.len() / f.words() == n,
            Length,
            "the text has {} numbers instead of {n}",
            x.len() / f.words()
        );
        mem.vector_mut("out", out, n, f.words())?.copy_from_slice(&x);
        Ok(())
    })
}

/// Writes the residues of n elements to a buffer of `size` bytes, with one space between them and a NUL after.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_to_decimal(
    f: In<bpas_field>,
    out: Out<c_char>,
    size: usize,
    x: In<u64>,
    n: usize,
) -> bpas_status {
    status("bpas_to_decimal", |mem| {
        let f = f.field()?;
        let text = f.format_decimal(mem.vector("x", x, n, f.words())?)? + "\0";
        ensure!(text.len() <= size, Length, "the text needs {} bytes, but out has {size}", text.len());
        mem.vector_mut("out", out.cast(), text.len(), 1)?.copy_from_slice(text.as_bytes());
        Ok(())
    })
}

/// A buffer size with which bpas_to_decimal can write n elements of f, whatever their values; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_decimal_size(f: In<bpas_field>, n: usize) -> usize {
    f.field().map_or(0, |f| f.decimal_size(n))
}

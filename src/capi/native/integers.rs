//! Arrays of mpz_t, and decimal text.

use super::field::{bpas_field, from_integers};
use crate::api::Field;
use crate::api::integer::{Integers, word_file};
use crate::error::{Result, ensure};
use crate::field::space::with_words;
use crate::guard::{status, straight_or};
use crate::pointers::{In, Memory, Out, mpz_t};
use crate::poly::{integer, product_length};
use crate::simd::Backend;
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

/// Multiplies polynomials over the integers exactly, constant term first. Sets na + nb - 1 initialised
/// integers, or none when either length is 0. out may overlap the inputs.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_mul_mpz(
    out: Out<mpz_t>,
    a: Out<mpz_t>,
    na: usize,
    b: Out<mpz_t>,
    nb: usize,
) -> bpas_status {
    let path = |mem: &mut Memory| {
        let job = |space: &mut [u64]| {
            let product =
                integer::straight_product(space, mem.items(a, na as u32)?, mem.items(b, nb as u32)?)?;
            let out = mem.items_mut(out, product.len() as u32)?;
            out.iter().all(|z| z.growth(1) == 0).then(|| {
                out.iter_mut()
                    .zip(product)
                    .for_each(|(z, &c)| z.set_word((c as i64).unsigned_abs(), (c as i64) < 0));
                bpas_status::BPAS_OK
            })
        };
        with_words(integer::straight_space(na, nb)?, job).ok()?
    };
    let body = move |mem: &mut Memory| {
        let count = mem.ints("out", out, product_length(na, nb))?.len();
        if na.min(nb) == 1
            && let Some((out, [a, b])) =
                mem.int_arrays_apart((out, count), [(a.input(), na), (b.input(), nb)])
            && integer::scale_directly(out, if na == 1 { (b, &a[0]) } else { (a, &b[0]) })?
        {
            return Ok(());
        }
        let mut product = Integers::empty();
        integer::multiply(Backend::selected(), &mut product, mem.ints("a", a, na)?, mem.ints("b", b, nb)?)?;
        product.write(mem.ints_mut("out", out, count)?)
    };
    straight_or(path, move || status("bpas_poly_mul_mpz", body))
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

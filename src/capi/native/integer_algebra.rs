//! Long products of integers, and the algebra of polynomials over them.

use super::progress::watched;
use crate::api::integer::{Integer, Integers};
use crate::api::{
    integer_mul, integer_poly_divides, integer_poly_gcd, integer_poly_resultant, integer_poly_taylor_shift,
};
use crate::error::Result;
use crate::field::space::with_words;
use crate::gmp::room;
use crate::guard::{status, straight_or};
use crate::pointers::{Memory, Out, mpz_ptr, mpz_srcptr, mpz_t};
use crate::poly::integer::{self, LongProduct};
use crate::poly::product_length;
use crate::simd::Backend;
use crate::status::bpas_status;
use std::ffi::c_int;

fn polynomial<'a>(mem: &'a Memory, name: &str, a: Out<mpz_t>, len: usize) -> Result<Vec<Integer<'a>>> {
    Integer::of_all(mem.ints(name, a, len)?)
}

/// out = a * b, as mpz_mul gives it. Long factors are multiplied by transforms, on all cores. out may be a or b.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_mul_mpz(out: mpz_ptr, a: mpz_srcptr, b: mpz_srcptr) -> bpas_status {
    status("bpas_mul_mpz", |mem| {
        mem.int("out", out)?;
        let (x, y) = (mem.int("a", a)?.limbs().len(), mem.int("b", b)?.limbs().len());
        integer::check_integer_bits(64.0 * (x + y) as f64)?;
        if LongProduct::plan(Backend::selected(), x, y).is_none()
            && let Some(([out], [a, b])) = mem.ints_apart([out], [a, b])
        {
            if out.growth(x + y) > 0 {
                room::for_products((x + y) / 3)
            } else {
                room::for_temporaries(8 * (x + y))
            }?;
            out.set_product(Some(a), Some(b));
            return Ok(());
        }
        let product = integer_mul(Integer::of(mem.int("a", a)?), Integer::of(mem.int("b", b)?))?;
        product.write(mem.ints_mut("out", out, 1)?)
    })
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

/// Tests whether b divides a in Z[X], where b[nb - 1] must not be zero. If so, *divides is 1 and q receives the
/// na - nb + 1 coefficients of the quotient, or none. Otherwise *divides is 0 and q is untouched. q may be NULL, and may
/// overlap the inputs.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_divides_mpz(
    divides: Out<c_int>,
    q: Out<mpz_t>,
    a: Out<mpz_t>,
    na: usize,
    b: Out<mpz_t>,
    nb: usize,
) -> bpas_status {
    watched("bpas_poly_divides_mpz", |mem| {
        let count = if q.is_null() { 0 } else { na.saturating_add(1).saturating_sub(nb) };
        mem.vector("divides", divides, 1, 1)?;
        mem.ints("q", q, count)?;
        let quotient = integer_poly_divides(&polynomial(mem, "a", a, na)?, &polynomial(mem, "b", b, nb)?)?;
        if let Some(quotient) = &quotient {
            quotient.write(mem.ints_mut("q", q, count)?)?;
        }
        mem.write([("divides", divides)], [quotient.is_some().into()])
    })
}

/// Writes the gcd in Z[X], content included, with a positive leading coefficient. It has *ng coefficients, which is 0
/// if a and b are zero, and is padded with zeros to max(na, nb). g may overlap the inputs.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_gcd_mpz(
    g: Out<mpz_t>,
    ng: Out<usize>,
    a: Out<mpz_t>,
    na: usize,
    b: Out<mpz_t>,
    nb: usize,
) -> bpas_status {
    watched("bpas_poly_gcd_mpz", |mem| {
        mem.vector("ng", ng, 1, 1)?;
        mem.ints("g", g, na.max(nb))?;
        let gcd: Integers = integer_poly_gcd(&polynomial(mem, "a", a, na)?, &polynomial(mem, "b", b, nb)?)?;
        gcd.write(mem.ints_mut("g", g, na.max(nb))?)?;
        mem.write([("ng", ng)], [gcd.iter().len()])
    })
}

/// Writes the resultant of polynomials over the integers at their true degrees. It is 0 if either is zero, and 1 for two
/// other constants. out may be one of the coefficients.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_resultant_mpz(
    out: mpz_ptr,
    a: Out<mpz_t>,
    na: usize,
    b: Out<mpz_t>,
    nb: usize,
) -> bpas_status {
    watched("bpas_poly_resultant_mpz", |mem| {
        mem.int("out", out)?;
        let resultant = integer_poly_resultant(&polynomial(mem, "a", a, na)?, &polynomial(mem, "b", b, nb)?)?;
        resultant.write(mem.ints_mut("out", out, 1)?)
    })
}

/// Writes the n coefficients of a(X + c) over the integers. It is fastest for c = 1 and c = -1. out may overlap a and c.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_taylor_shift_mpz(
    out: Out<mpz_t>,
    a: Out<mpz_t>,
    n: usize,
    c: mpz_srcptr,
) -> bpas_status {
    watched("bpas_poly_taylor_shift_mpz", |mem| {
        mem.ints("out", out, n)?;
        let shifted = integer_poly_taylor_shift(&polynomial(mem, "a", a, n)?, Integer::of(mem.int("c", c)?))?;
        shifted.write(mem.ints_mut("out", out, n)?)
    })
}

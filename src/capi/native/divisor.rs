//! Arithmetic modulo a polynomial.

use super::field::bpas_field;
use super::progress::watched;
use crate::api::{Divisor, Integer};
use crate::error::Result;
use crate::guard::status;
use crate::pointers::{Handle, In, Memory, Out, Owned, mpz_srcptr};
use crate::status::bpas_status;

/// A polynomial m of nm coefficients, with its inverse and their spectra. It is immutable, threads may share it, and it
/// keeps its field alive. The calls on it take inputs of any lengths, and write nm - 1 coefficients, padded with zeros.
/// Their outputs may overlap their inputs.
pub struct bpas_divisor(Divisor);

impl Handle for bpas_divisor {}

/// Checks the output, and then writes what `compute` makes of a and of whatever else it reads.
fn write_residue(
    mem: &mut Memory,
    d: In<bpas_divisor>,
    out: Out<u64>,
    (a, na): (In<u64>, usize),
    compute: impl FnOnce(&Memory, &Divisor, &[u64]) -> Result<Vec<u64>>,
) -> Result<()> {
    let d = &d.handle("the divisor")?.0;
    let words = d.field().words();
    mem.vector("out", out, d.degree(), words)?;
    let residue = compute(mem, d, mem.vector("a", a, na, words)?)?;
    mem.write_vectors([("out", out, &residue)])
}

/// Prepares the polynomial m for repeated divisions, over a field or modulo any number. nm must be at least 2, and
/// m[nm - 1] invertible.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_divisor_new(
    out: Out<Out<bpas_divisor>>,
    f: In<bpas_field>,
    m: In<u64>,
    nm: usize,
) -> bpas_status {
    status("bpas_divisor_new", |mem| {
        mem.new_handle(out, |mem| {
            let f = f.field()?;
            Divisor::new(f, mem.vector("m", m, nm, f.words())?).map(bpas_divisor)
        })
    })
}

/// Releases a divisor. NULL is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_divisor_free(d: Owned<bpas_divisor>) {
    drop(d)
}

/// Writes a modulo the divisor. out receives as many coefficients as its degree, padded with zeros.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_rem(d: In<bpas_divisor>, out: Out<u64>, a: In<u64>, na: usize) -> bpas_status {
    status("bpas_poly_rem", |mem| write_residue(mem, d, out, (a, na), |_, d, a| d.rem(a)))
}

/// Writes a * b modulo the divisor. out receives as many coefficients as its degree, padded with zeros.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_mulmod(
    d: In<bpas_divisor>,
    out: Out<u64>,
    a: In<u64>,
    na: usize,
    b: In<u64>,
    nb: usize,
) -> bpas_status {
    status("bpas_poly_mulmod", |mem| {
        write_residue(mem, d, out, (a, na), |mem, d, a| {
            d.mulmod(a, mem.vector("b", b, nb, d.field().words())?)
        })
    })
}

/// Writes a^e modulo the divisor. out receives as many coefficients as its degree, padded with zeros.
/// 0^0 is 1. A negative e inverts a, modulo a composite too: BPAS_ERR_NOT_INVERTIBLE means that no inverse exists.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_powmod(
    d: In<bpas_divisor>,
    out: Out<u64>,
    a: In<u64>,
    na: usize,
    e: mpz_srcptr,
) -> bpas_status {
    watched("bpas_poly_powmod", |mem| {
        write_residue(mem, d, out, (a, na), |mem, d, a| d.powmod(a, Integer::of(mem.int("e", e)?)))
    })
}

/// Writes a(b) modulo the divisor. out receives as many coefficients as its degree, padded with zeros.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_compose_mod(
    d: In<bpas_divisor>,
    out: Out<u64>,
    a: In<u64>,
    na: usize,
    b: In<u64>,
    nb: usize,
) -> bpas_status {
    watched("bpas_poly_compose_mod", |mem| {
        write_residue(mem, d, out, (a, na), |mem, d, a| {
            d.compose_mod(a, mem.vector("b", b, nb, d.field().words())?)
        })
    })
}

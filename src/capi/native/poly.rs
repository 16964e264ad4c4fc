//! Polynomial products.

use super::field::bpas_field;
use crate::api::Field;
use crate::error::Result;
use crate::guard::{status, straight_or};
use crate::pointers::{In, Memory, Out};
use crate::poly::{WordRing, product_length};
use crate::status::bpas_status;

/// Tries a straight job of the field's [`WordRing`] on the vectors, and else runs `body` as the native function `call`.
#[inline(always)]
pub(super) fn straight_status<const M: usize, const N: usize>(
    call: &str,
    f: In<bpas_field>,
    outputs: [(Out<u64>, usize); M],
    inputs: [(In<u64>, usize); N],
    job: impl FnOnce(&WordRing, [&mut [u64]; M], [&[u64]; N]) -> Option<()>,
    body: impl Fn(&mut Memory) -> Result<()>,
) -> bpas_status {
    let path = |mem: &mut Memory| {
        let ring = f.get()?.0.word_ring()?;
        let (outputs, inputs) = mem.vectors_apart(outputs, inputs)?;
        job(ring, outputs, inputs).map(|()| bpas_status::BPAS_OK)
    };
    straight_or(path, move || status(call, body))
}

#[inline(always)]
fn straight_product(ring: &WordRing, [out]: [&mut [u64]; 1], [a, b]: [&[u64]; 2]) -> Option<()> {
    ring.straight_product(out, a, b)
}

#[inline(always)]
fn multiply(
    mem: &mut Memory,
    product: impl FnOnce(&Field, &mut [u64], &[u64], &[u64]) -> Result<()>,
    f: In<bpas_field>,
    (out, n): (Out<u64>, usize),
    [(a, na), (b, nb)]: [(In<u64>, usize); 2],
) -> Result<()> {
    let f = f.field()?;
    let out = mem.output(out, n, f.words())?;
    let (a, b) = (out.separate("a", a, na)?, out.separate("b", b, nb)?);
    product(f, out.open("out")?, &a, &b)
}

/// Multiplies polynomials of any lengths, constant term first. out receives na + nb - 1
/// coefficients, or none when either length is 0. It may overlap the inputs.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_mul(
    f: In<bpas_field>,
    out: Out<u64>,
    a: In<u64>,
    na: usize,
    b: In<u64>,
    nb: usize,
) -> bpas_status {
    let (out, factors) = ((out, product_length(na, nb)), [(a, na), (b, nb)]);
    straight_status("bpas_poly_mul", f, [out], factors, straight_product, move |mem| {
        multiply(mem, Field::poly_mul, f, out, factors)
    })
}

/// Writes the first n coefficients of a * b. out is padded with zeros, and may overlap the inputs.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_mullow(
    f: In<bpas_field>,
    out: Out<u64>,
    n: usize,
    a: In<u64>,
    na: usize,
    b: In<u64>,
    nb: usize,
) -> bpas_status {
    let (out, factors) = ((out, n), [(a, na), (b, nb)]);
    straight_status("bpas_poly_mullow", f, [out], factors, straight_product, move |mem| {
        multiply(mem, Field::poly_mullow, f, out, factors)
    })
}

/// out = a * b modulo X^n - 1, for any n. All three have n coefficients, and may overlap.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_mul_cyclic(
    f: In<bpas_field>,
    out: Out<u64>,
    a: In<u64>,
    b: In<u64>,
    n: usize,
) -> bpas_status {
    status("bpas_poly_mul_cyclic", |mem| multiply(mem, Field::poly_mul_cyclic, f, (out, n), [(a, n), (b, n)]))
}

/// out = a * b modulo X^n + 1, for any n. All three have n coefficients, and may overlap.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_mul_negacyclic(
    f: In<bpas_field>,
    out: Out<u64>,
    a: In<u64>,
    b: In<u64>,
    n: usize,
) -> bpas_status {
    status("bpas_poly_mul_negacyclic", |mem| {
        multiply(mem, Field::poly_mul_negacyclic, f, (out, n), [(a, n), (b, n)])
    })
}

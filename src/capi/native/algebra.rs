//! Division of polynomials, and what is built on it.

use super::field::bpas_field;
use crate::api::Field;
use crate::error::Result;
use crate::gmp;
use crate::guard::status;
use crate::pointers::{In, Memory, Out};
use crate::status::bpas_status;

/// A vector's name, its place and its elements.
type Vector<P> = (&'static str, P, usize);

/// Checks the outputs, computes on two inputs, and then writes each result, padded with zeros. Returns their lengths.
fn compute<const N: usize>(
    mem: &mut Memory,
    f: In<bpas_field>,
    outputs: [Vector<Out<u64>>; N],
    [(a_name, a, na), (b_name, b, nb)]: [Vector<In<u64>>; 2],
    results: impl FnOnce(&Field, &[u64], &[u64]) -> Result<[Vec<u64>; N]>,
) -> Result<[usize; N]> {
    let (f, words) = (f.field()?, f.field()?.words());
    outputs.iter().try_for_each(|&(name, out, count)| mem.vector(name, out, count, words).map(drop))?;
    let results = results(f, mem.vector(a_name, a, na, words)?, mem.vector(b_name, b, nb, words)?)?;
    for ((name, out, count), result) in
        outputs.into_iter().zip(&results).filter(|((_, _, count), _)| *count > 0)
    {
        gmp::copy_padded(mem.vector_mut(name, out, count, words)?, result);
    }
    Ok(results.map(|result| result.len() / words))
}

/// Writes the first n coefficients of the power series 1/a, whose constant term must be invertible. Here and in the
/// calls that follow, an output is padded with zeros to its stated length, and may overlap the inputs. An input may have
/// leading zeros, unless it is a divisor.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_inv_series(
    f: In<bpas_field>,
    out: Out<u64>,
    n: usize,
    a: In<u64>,
    na: usize,
) -> bpas_status {
    status("bpas_poly_inv_series", |mem| {
        let f = f.field()?;
        let out = mem.output(out, n, f.words())?;
        let a = out.separate("a", a, na)?;
        f.poly_inv_series(out.open("out")?, &a)
    })
}

/// a = q*b + r, where b[nb - 1] must be invertible. q has na - nb + 1 coefficients, or none; r has nb - 1. Either may be
/// NULL.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_divrem(
    f: In<bpas_field>,
    q: Out<u64>,
    r: Out<u64>,
    a: In<u64>,
    na: usize,
    b: In<u64>,
    nb: usize,
) -> bpas_status {
    status("bpas_poly_divrem", |mem| {
        let wanted = |name, out: Out<u64>, count: usize| (name, out, if out.is_null() { 0 } else { count });
        let outputs =
            [wanted("q", q, na.saturating_add(1).saturating_sub(nb)), wanted("r", r, nb.saturating_sub(1))];
        compute(mem, f, outputs, [("a", a, na), ("b", b, nb)], |f, a, b| f.poly_divrem(a, b).map(Into::into))
            .map(drop)
    })
}

/// The monic greatest common divisor has *ng coefficients, which is 0 if a and b are zero. g has max(na, nb).
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_gcd(
    f: In<bpas_field>,
    g: Out<u64>,
    ng: Out<usize>,
    a: In<u64>,
    na: usize,
    b: In<u64>,
    nb: usize,
) -> bpas_status {
    status("bpas_poly_gcd", |mem| {
        mem.vector("ng", ng, 1, 1)?;
        let [len] = compute(mem, f, [("g", g, na.max(nb))], [("a", a, na), ("b", b, nb)], |f, a, b| {
            Ok([f.poly_gcd(a, b)?])
        })?;
        mem.write([("ng", ng)], [len])
    })
}

/// The same, with the s and t of least degrees for which g = s*a + t*b. s has max(nb, 1) coefficients, and t max(na, 1).
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_xgcd(
    f: In<bpas_field>,
    g: Out<u64>,
    ng: Out<usize>,
    s: Out<u64>,
    t: Out<u64>,
    a: In<u64>,
    na: usize,
    b: In<u64>,
    nb: usize,
) -> bpas_status {
    status("bpas_poly_xgcd", |mem| {
        mem.vector("ng", ng, 1, 1)?;
        let outputs = [("g", g, na.max(nb)), ("s", s, nb.max(1)), ("t", t, na.max(1))];
        let [len, ..] = compute(mem, f, outputs, [("a", a, na), ("b", b, nb)], |f, a, b| {
            f.poly_xgcd(a, b).map(Into::into)
        })?;
        mem.write([("ng", ng)], [len])
    })
}

/// Writes the resultant, one element: 0 if either polynomial is zero, and 1 for two other constants.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_resultant(
    f: In<bpas_field>,
    out: Out<u64>,
    a: In<u64>,
    na: usize,
    b: In<u64>,
    nb: usize,
) -> bpas_status {
    status("bpas_poly_resultant", |mem| {
        compute(mem, f, [("out", out, 1)], [("a", a, na), ("b", b, nb)], |f, a, b| {
            Ok([f.poly_resultant(a, b)?])
        })
        .map(drop)
    })
}

/// Writes the values of a at n points.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_evaluate(
    f: In<bpas_field>,
    values: Out<u64>,
    a: In<u64>,
    na: usize,
    points: In<u64>,
    n: usize,
) -> bpas_status {
    status("bpas_poly_evaluate", |mem| {
        let inputs = [("a", a, na), ("points", points, n)];
        compute(mem, f, [("values", values, n)], inputs, |f, a, points| Ok([f.poly_evaluate(a, points)?]))
            .map(drop)
    })
}

/// Writes the n coefficients of the polynomial that has n values at n points. A repeated point is refused and named.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_interpolate(
    f: In<bpas_field>,
    a: Out<u64>,
    points: In<u64>,
    values: In<u64>,
    n: usize,
) -> bpas_status {
    status("bpas_poly_interpolate", |mem| {
        let inputs = [("points", points, n), ("values", values, n)];
        compute(mem, f, [("a", a, n)], inputs, |f, points, values| Ok([f.poly_interpolate(points, values)?]))
            .map(drop)
    })
}

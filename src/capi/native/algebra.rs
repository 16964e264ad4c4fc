//! Division of polynomials, and what is built on it.

use super::field::bpas_field;
use super::poly::straight_status;
use super::progress::watched;
use crate::error::Result;
use crate::field::space::{parts, with_many_words};
use crate::guard::status;
use crate::pointers::{In, Memory, Out};
use crate::poly::WordRing;
use crate::status::bpas_status;

/// A vector's name, its place and its elements.
pub(super) type Vector<P> = (&'static str, P, usize);

/// Checks the outputs, and gives `compute` the inputs and zeros for each output. The caller's outputs are written
/// afterwards, so they may overlap anything and a failure leaves them alone.
#[inline(always)]
pub(super) fn buffered<const M: usize, const N: usize, T>(
    mem: &mut Memory,
    words: usize,
    outputs: [Vector<Out<u64>>; M],
    inputs: [Vector<In<u64>>; N],
    compute: impl FnOnce([&mut [u64]; M], [&[u64]; N]) -> Result<T>,
) -> Result<T> {
    let mut lengths = [0; M];
    for (len, (name, out, count)) in lengths.iter_mut().zip(outputs) {
        *len = mem.vector(name, out, count, words)?.len();
    }
    inputs.iter().try_for_each(|&(name, x, count)| mem.vector(name, x, count, words).map(drop))?;
    with_many_words(lengths.iter().sum(), |space| {
        let mut operands = [&[][..]; N];
        for (operand, (name, x, count)) in operands.iter_mut().zip(inputs) {
            *operand = mem.vector(name, x, count, words)?;
        }
        let value = compute(parts(space, lengths), operands)?;
        for ((name, out, count), result) in outputs.into_iter().zip(parts(space, lengths)) {
            mem.vector_mut(name, out, count, words)?.copy_from_slice(result);
        }
        Ok(value)
    })?
}

/// Writes the first n coefficients of the power series 1/a, whose constant term must be invertible. out may overlap a.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_inv_series(
    f: In<bpas_field>,
    out: Out<u64>,
    n: usize,
    a: In<u64>,
    na: usize,
) -> bpas_status {
    let job = |ring: &WordRing, [out]: [&mut [u64]; 1], [a]: [&[u64]; 1]| ring.straight_inverse(out, a);
    straight_status("bpas_poly_inv_series", f, [(out, n)], [(a, na)], job, move |mem| {
        let f = f.field()?;
        buffered(mem, f.words(), [("out", out, n)], [("a", a, na)], |[out], [a]| f.inv_series_into(out, a))
    })
}

/// Divides with remainder: a = q*b + r, where b[nb - 1] must be invertible. q receives na - nb + 1 coefficients, or none,
/// and r receives nb - 1, both padded with zeros. Either may be NULL, and either may overlap the inputs.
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
    let (nq, nr) = (na.saturating_add(1).saturating_sub(nb), nb.saturating_sub(1));
    let job = |ring: &WordRing, outputs: [&mut [u64]; 2], [a, b]: [&[u64]; 2]| {
        ring.straight_division(outputs, a, b)
    };
    straight_status("bpas_poly_divrem", f, [(q, nq), (r, nr)], [(a, na), (b, nb)], job, move |mem| {
        let wanted = |name, out: Out<u64>, count: usize| (name, out, if out.is_null() { 0 } else { count });
        let outputs = [wanted("q", q, nq), wanted("r", r, nr)];
        let f = f.field()?;
        buffered(mem, f.words(), outputs, [("a", a, na), ("b", b, nb)], |[q, r], [a, b]| {
            f.divrem_into(q, r, a, b)
        })
    })
}

/// Writes the monic greatest common divisor. It has *ng coefficients, which is 0 if a and b are zero, and is padded with
/// zeros to max(na, nb). The inputs may have leading zeros, and g may overlap them. Modulo a composite, the call is
/// refused if the leading coefficient of a remainder has no inverse.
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
        let f = f.field()?;
        let inputs = [("a", a, na), ("b", b, nb)];
        let len =
            buffered(mem, f.words(), [("g", g, na.max(nb))], inputs, |[g], [a, b]| f.gcd_into(g, a, b))?;
        mem.write([("ng", ng)], [len])
    })
}

/// Writes the monic gcd g of *ng coefficients, and the s and t of least degrees with g = s*a + t*b. g is padded with zeros
/// to max(na, nb) coefficients, s to max(nb, 1), and t to max(na, 1). The outputs may overlap the inputs. Modulo a
/// composite, the call is refused if the leading coefficient of a remainder has no inverse.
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
        let f = f.field()?;
        let inputs = [("a", a, na), ("b", b, nb)];
        let len = buffered(mem, f.words(), outputs, inputs, |outputs, [a, b]| f.xgcd_into(outputs, a, b))?;
        mem.write([("ng", ng)], [len])
    })
}

/// Writes the resultant of a and b at their true degrees, one element. It is 0 if either polynomial is zero, and 1 for
/// two other constants. It is never refused modulo a composite. out may overlap the inputs.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_resultant(
    f: In<bpas_field>,
    out: Out<u64>,
    a: In<u64>,
    na: usize,
    b: In<u64>,
    nb: usize,
) -> bpas_status {
    watched("bpas_poly_resultant", |mem| {
        let f = f.field()?;
        let inputs = [("a", a, na), ("b", b, nb)];
        buffered(mem, f.words(), [("out", out, 1)], inputs, |[out], [a, b]| f.resultant_into(out, a, b))
    })
}

/// Writes the values of a at n points. values may overlap the inputs.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_evaluate(
    f: In<bpas_field>,
    values: Out<u64>,
    a: In<u64>,
    na: usize,
    points: In<u64>,
    n: usize,
) -> bpas_status {
    let job = |ring: &WordRing, [out]: [&mut [u64]; 1], [a, x]: [&[u64]; 2]| ring.straight_values(out, a, x);
    straight_status("bpas_poly_evaluate", f, [(values, n)], [(a, na), (points, n)], job, move |mem| {
        let inputs = [("a", a, na), ("points", points, n)];
        let f = f.field()?;
        buffered(mem, f.words(), [("values", values, n)], inputs, |[out], [a, points]| {
            f.evaluate_into(out, a, points)
        })
    })
}

/// Writes the n coefficients of the polynomial that has n values at n points. A repeated point is refused and named.
/// Two points whose difference has no inverse are refused too. a may overlap the inputs.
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
        let f = f.field()?;
        buffered(mem, f.words(), [("a", a, n)], inputs, |[a], [points, values]| {
            f.interpolate_into(a, points, values)
        })
    })
}

/// Writes the n coefficients of a(X + c), where c is one element. n may exceed the characteristic, and out may overlap
/// the inputs.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_taylor_shift(
    f: In<bpas_field>,
    out: Out<u64>,
    a: In<u64>,
    n: usize,
    c: In<u64>,
) -> bpas_status {
    status("bpas_poly_taylor_shift", |mem| {
        let f = f.field()?;
        let inputs = [("a", a, n), ("c", c, 1)];
        buffered(mem, f.words(), [("out", out, n)], inputs, |[out], [a, c]| f.taylor_shift_into(out, a, c))
    })
}

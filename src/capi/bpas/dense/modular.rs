//! BPAS's dense polynomials modulo a word prime.
//!
//! Montgomery's form is the constant factor R = 2^64. So the algorithms run on the words as they are, and one scaling of
//! an operand or of a result gives each answer its single factor of R.

use super::call;
use super::rings::ring;
use super::types::{duspoly_t, elem_t};
use super::word_polynomial::{WordPolynomial, elements, operands, prime, store};
use crate::bpas::types::{Prime_ptr, residues};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::field::space::{parts, with_many_words};
use crate::field::word::montgomery::Montgomery;
use crate::pointers::{In, Out};
use crate::poly::montgomery_form;
use crate::statusless::arguments::positive;
use std::ffi::c_int;
use std::ptr;

/// How a function gives a zero result.
#[derive(Clone, Copy, PartialEq)]
enum Zero {
    Null,
    Allocated,
}

/// The factor with which Montgomery's product multiplies by R^2.
#[inline(always)]
fn r_cubed(prime: Montgomery) -> u64 {
    prime.convert_in(prime.r_squared)
}

/// For factors that are not zero.
#[inline(always)]
fn product(prime: Montgomery, a: &[u64], b: &[u64]) -> Result<WordPolynomial> {
    let terms = a.len().saturating_mul(b.len());
    let mut c = WordPolynomial::zeros(a.len() + b.len() - 1)?;
    if terms <= montgomery_form::MAX_TERMS {
        montgomery_form::add_product(prime, &mut c.coefficients, a, b);
        return Ok(c);
    }
    let ring = ring(prime.p, terms);
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    // The short factor gives up R. A square stays one, since each of its factors gives up 2^32.
    let is_square = ptr::eq(a, b);
    let bits = if is_square { 32 } else { 0 };
    with_many_words(short.len(), |scaled| {
        scaled.iter_mut().zip(short).for_each(|(out, &x)| *out = prime.reduce(u128::from(x) << bits));
        ring.product_part(&mut c.coefficients, 0, if is_square { scaled } else { long }, scaled)
    })??;
    Ok(c)
}

fn multiply(name: &str, factors: [In<duspoly_t>; 2], c: Out<Out<duspoly_t>>, P: In<Prime_ptr>, zero: Zero) {
    call(name, |mem| {
        if c.is_null() {
            return Ok(());
        }
        let (prime, a, b) = operands(mem, factors, P)?;
        let result = if a.is_empty() || b.is_empty() {
            (zero == Zero::Allocated).then(|| WordPolynomial::constant(0)).transpose()?
        } else {
            Some(product(prime, a, b)?)
        };
        store(mem, [("c", c)], [result])
    })
}

/// The remainder and the quotient, or None for zero. One that is not wanted may be anything. b is not zero.
#[inline(always)]
fn division(
    prime: Montgomery,
    a: &[u64],
    b: &[u64],
    [wants_r, wants_q]: [bool; 2],
) -> Result<[Option<WordPolynomial>; 2]> {
    let one = prime.convert_in(1);
    let Some(count) = (a.len() + 1).checked_sub(b.len()).filter(|&count| count > 0) else {
        return Ok([WordPolynomial::scaled(prime, a, one)?.if_not_zero(), None]);
    };
    // A monic divisor needs no inversion.
    let leading = b[b.len() - 1];
    let inverse = if leading == one { Some(prime.reduce(1)) } else { prime.invert(leading) };
    let no_inverse = || Error::new(ErrorKind::NotInvertible, "the leading coefficient of b has no inverse");
    let inverse = inverse.ok_or_else(no_inverse)?;
    let mut q = WordPolynomial::zeros(count)?;
    let mut r = (wants_r && b.len() > 1).then(|| WordPolynomial::zeros(b.len() - 1)).transpose()?;
    let (quotient, remainder) =
        (&mut *q.coefficients, r.as_mut().map_or(&mut [][..], |r| &mut r.coefficients));
    let terms = count.saturating_mul(b.len());
    if terms <= montgomery_form::MAX_TERMS {
        montgomery_form::divide(prime, quotient, remainder, a, b, prime.mul(inverse, r_cubed(prime)));
    } else {
        // The remainder keeps the factor of a, and the quotient has none.
        ring(prime.p, terms).divide_scaled(quotient, remainder, a, b, &[prime.p - inverse])?;
        if wants_q {
            quotient.iter_mut().for_each(|x| *x = prime.convert_in(*x));
        }
    }
    Ok([r.and_then(WordPolynomial::if_not_zero), Some(q)])
}

fn divide(name: &str, pair: [In<duspoly_t>; 2], [r, q]: [Out<Out<duspoly_t>>; 2], P: In<Prime_ptr>) {
    call(name, |mem| {
        let (prime, a, b) = operands(mem, pair, P)?;
        ensure!(!b.is_empty(), NotInvertible, "the divisor b is zero");
        let results = division(prime, a, b, [!r.is_null(), !q.is_null()])?;
        store(mem, [("r", r), ("q", q)], results)
    })
}

fn gcd(name: &str, pair: [In<duspoly_t>; 2], g: Out<Out<duspoly_t>>, P: In<Prime_ptr>) {
    call(name, |mem| {
        if g.is_null() {
            return Ok(());
        }
        let (prime, a, b) = operands(mem, pair, P)?;
        let gcd = with_many_words(a.len().max(b.len()), |monic| {
            let len = ring(prime.p, a.len().saturating_mul(b.len())).gcd(monic, a, b)?;
            WordPolynomial::scaled(prime, if len == 0 { &[1] } else { &monic[..len] }, prime.r_squared)
        })??;
        store(mem, [("g", g)], [Some(gcd)])
    })
}

/// The cofactors of a and of b, and their gcd.
fn bezout(prime: Montgomery, a: &[u64], b: &[u64]) -> Result<[Option<WordPolynomial>; 3]> {
    if a.is_empty() && b.is_empty() {
        let one = || WordPolynomial::constant(prime.convert_in(1)).map(Some);
        return Ok([None, one()?, one()?]);
    }
    let lengths = [b.len().max(1), a.len().max(1), a.len().max(b.len())];
    with_many_words(lengths.iter().sum(), |space| {
        let [u, v, g] = parts(space, lengths);
        // Of proportional operands the second gets the cofactor that is not zero, and BPAS gives that to a.
        let len = ring(prime.p, a.len().saturating_mul(b.len())).extended_gcd([g, v, u], b, a)?;
        // The gcd is monic, so the cofactors are short of one factor of R more than it is.
        let cofactor = |x: &[u64], of: &[u64]| {
            (!of.is_empty()).then(|| WordPolynomial::scaled(prime, x, r_cubed(prime))).transpose()
        };
        let g = WordPolynomial::scaled(prime, &g[..len], prime.r_squared)?;
        Ok([cofactor(u, a)?, cofactor(v, b)?, Some(g)])
    })?
}

fn extended_gcd(name: &str, pair: [In<duspoly_t>; 2], [u, v, g]: [Out<Out<duspoly_t>>; 3], P: In<Prime_ptr>) {
    call(name, |mem| {
        let (prime, a, b) = operands(mem, pair, P)?;
        let results = bezout(prime, a, b)?;
        store(mem, [("u", u), ("v", v), ("g", g)], results)
    })
}

fn resultant(name: &str, pair: [In<duspoly_t>; 2], res: Out<Out<duspoly_t>>, P: In<Prime_ptr>) {
    call(name, |mem| {
        mem.vector("res", res, 1, 1)?;
        let (prime, a, b) = operands(mem, pair, P)?;
        let value = match (a, b) {
            ([], [_]) | ([_], []) => 1,
            ([], _) | (_, []) => return Ok(()),
            _ => {
                let mut scaled = [0];
                ring(prime.p, a.len().saturating_mul(b.len())).resultant(&mut scaled, a, b)?;
                // Each row of Sylvester's matrix brings a factor of R, and the word 1 is the form of 1/R.
                prime.mul(scaled[0], residues(mem, P)?.pow(1, (a.len() + b.len() - 2) as u64))
            }
        };
        store(mem, [("res", res)], [Some(WordPolynomial::constant(prime.convert_in(value))?)])
    })
}

/// *c = a * b, with zero as [0]. Nothing happens if c is NULL. No function here reads or frees what an output held, unless
/// it says so, and each chooses its algorithm by the sizes, whatever its name.
#[unsafe(no_mangle)]
pub extern "C" fn plainMulPolynomialsInForm_spX(
    a: In<duspoly_t>,
    b: In<duspoly_t>,
    c: Out<Out<duspoly_t>>,
    P: In<Prime_ptr>,
) {
    multiply("plainMulPolynomialsInForm_spX", [a, b], c, P, Zero::Allocated)
}

/// *c = a * b, with zero as NULL. Nothing happens if c is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn KaratsubaMulPolynomialsInForm_spX(
    a: In<duspoly_t>,
    b: In<duspoly_t>,
    c: Out<Out<duspoly_t>>,
    P: In<Prime_ptr>,
) {
    multiply("KaratsubaMulPolynomialsInForm_spX", [a, b], c, P, Zero::Null)
}

/// The same as KaratsubaMulPolynomialsInForm_spX. p needs no roots of unity.
#[unsafe(no_mangle)]
pub extern "C" fn fftMulPolynomialsInForm_spX(
    a: In<duspoly_t>,
    b: In<duspoly_t>,
    c: Out<Out<duspoly_t>>,
    P: In<Prime_ptr>,
) {
    multiply("fftMulPolynomialsInForm_spX", [a, b], c, P, Zero::Null)
}

/// *c = a * a, with zero as [0]. Nothing happens if c is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn plainSqrPolynomialInForm_spX(a: In<duspoly_t>, c: Out<Out<duspoly_t>>, P: In<Prime_ptr>) {
    multiply("plainSqrPolynomialInForm_spX", [a, a], c, P, Zero::Allocated)
}

/// Divides with remainder: a = q*b + r, with zero as NULL. Either output may be NULL. A zero b is an error.
#[unsafe(no_mangle)]
pub extern "C" fn plainDivPolynomialsInForm_spX(
    a: In<duspoly_t>,
    b: In<duspoly_t>,
    r: Out<Out<duspoly_t>>,
    q: Out<Out<duspoly_t>>,
    P: In<Prime_ptr>,
) {
    divide("plainDivPolynomialsInForm_spX", [a, b], [r, q], P)
}

/// The same as plainDivPolynomialsInForm_spX.
#[unsafe(no_mangle)]
pub extern "C" fn fastDivPolynomialInForm_wPSInv_4stepFFT_spX(
    a: In<duspoly_t>,
    b: In<duspoly_t>,
    r: Out<Out<duspoly_t>>,
    q: Out<Out<duspoly_t>>,
    P: In<Prime_ptr>,
) {
    divide("fastDivPolynomialInForm_wPSInv_4stepFFT_spX", [a, b], [r, q], P)
}

/// The remainder of plainDivPolynomialsInForm_spX. Nothing happens if r is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn plainRemPolynomialsInForm_spX(
    a: In<duspoly_t>,
    b: In<duspoly_t>,
    r: Out<Out<duspoly_t>>,
    P: In<Prime_ptr>,
) {
    if !r.is_null() {
        divide("plainRemPolynomialsInForm_spX", [a, b], [r, Out::default()], P)
    }
}

/// *g is the monic gcd, or 1 for two zeros. Nothing happens if g is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn GCDInForm_spX(
    a: In<duspoly_t>,
    b: In<duspoly_t>,
    g: Out<Out<duspoly_t>>,
    P: In<Prime_ptr>,
) {
    gcd("GCDInForm_spX", [a, b], g, P)
}

/// The same as GCDInForm_spX.
#[unsafe(no_mangle)]
pub extern "C" fn plainGCDInForm_spX(
    a: In<duspoly_t>,
    b: In<duspoly_t>,
    g: Out<Out<duspoly_t>>,
    P: In<Prime_ptr>,
) {
    gcd("plainGCDInForm_spX", [a, b], g, P)
}

/// The g of GCDInForm_spX, and the u and v of least degrees with u*a + v*b = g. Any output may be NULL. The cofactor of a
/// zero operand is NULL, and any other zero is [0]. If a divides b, v is zero. Two zeros give NULL, 1 and 1.
#[unsafe(no_mangle)]
pub extern "C" fn extGCDInForm_spX(
    a: In<duspoly_t>,
    b: In<duspoly_t>,
    u: Out<Out<duspoly_t>>,
    v: Out<Out<duspoly_t>>,
    g: Out<Out<duspoly_t>>,
    P: In<Prime_ptr>,
) {
    extended_gcd("extGCDInForm_spX", [a, b], [u, v, g], P)
}

/// The same as extGCDInForm_spX.
#[unsafe(no_mangle)]
pub extern "C" fn plainExtGCDInForm_spX(
    a: In<duspoly_t>,
    b: In<duspoly_t>,
    u: Out<Out<duspoly_t>>,
    v: Out<Out<duspoly_t>>,
    g: Out<Out<duspoly_t>>,
    P: In<Prime_ptr>,
) {
    extended_gcd("plainExtGCDInForm_spX", [a, b], [u, v, g], P)
}

/// *res is the resultant as a constant, with zero as [0]. It is 1 for two constants, unless both are zero. For any other
/// pair with a zero in it, *res is not written.
#[unsafe(no_mangle)]
pub extern "C" fn sylvResultantInForm_spX(
    a: In<duspoly_t>,
    b: In<duspoly_t>,
    res: Out<Out<duspoly_t>>,
    P: In<Prime_ptr>,
) {
    resultant("sylvResultantInForm_spX", [a, b], res, P)
}

/// The same as sylvResultantInForm_spX.
#[unsafe(no_mangle)]
pub extern "C" fn hgcdResultantInForm_spX(
    a: In<duspoly_t>,
    b: In<duspoly_t>,
    res: Out<Out<duspoly_t>>,
    P: In<Prime_ptr>,
) {
    resultant("hgcdResultantInForm_spX", [a, b], res, P)
}

/// The polynomial of degree below n whose value at t[i] is v[i], with zero as NULL. A repeated point is an error.
#[unsafe(no_mangle)]
pub extern "C" fn interpolatePolynomialInForm_spX(
    t: In<elem_t>,
    v: In<elem_t>,
    n: c_int,
    P: In<Prime_ptr>,
) -> Out<duspoly_t> {
    call("interpolatePolynomialInForm_spX", |mem| {
        let (prime, n) = (prime(mem, P)?, positive("n", n)?);
        let (t, v) = (elements(mem, "t", t, n, prime.p)?, elements(mem, "v", v, n, prime.p)?);
        let mut c = WordPolynomial::zeros(n)?;
        // The interpolant keeps the factor of the values.
        with_many_words(n, |points| {
            points.iter_mut().zip(t).for_each(|(point, &x)| *point = prime.reduce(x.into()));
            ring(prime.p, n * n).interpolate(&mut c.coefficients, points, v)
        })??;
        Ok(c.if_not_zero().map_or_else(Out::default, WordPolynomial::release))
    })
}

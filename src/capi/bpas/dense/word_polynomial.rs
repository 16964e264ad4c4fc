//! Operands and results modulo a word prime.

use super::types::{duspoly_t, elem_t, stored_length};
use crate::bpas::types::{Prime_ptr, residues};
use crate::error::{Error, ErrorKind, Result};
use crate::field::word::montgomery::Montgomery;
use crate::gmp;
use crate::pointers::{Block, In, Memory, Out};
use crate::simd::Backend;

/// The arithmetic of *P.
#[inline(always)]
pub fn prime(mem: &Memory, P: In<Prime_ptr>) -> Result<Montgomery> {
    let field = residues(mem, P)?;
    Ok(Montgomery {
        p: field.modulus(),
        inverse: field.negated_inverse().wrapping_neg(),
        r_squared: field.r_squared(),
    })
}

/// `len` residues, which must be below p.
#[inline(always)]
pub fn elements<'a>(mem: &'a Memory, name: &str, x: In<elem_t>, len: usize, p: u64) -> Result<&'a [u64]> {
    /// Up to so many words, a plain loop is faster than the call of a vector kernel.
    const MAX_SHORT: usize = 24;
    #[cold]
    fn refusal(name: &str, x: &[u64], p: u64) -> Error {
        let index = x.iter().take_while(|&&word| word < p).count();
        let cause = format!("element {index} of {name} is {}, not a residue modulo {p}", x[index] as elem_t);
        Error::new(ErrorKind::NonCanonical, cause)
    }
    let x = mem.vector(name, x.cast::<u64>(), len, 1)?;
    let are_residues =
        if len <= MAX_SHORT { x.iter().all(|&word| word < p) } else { Backend::selected().all_below(x, p) };
    if are_residues { Ok(x) } else { Err(refusal(name, x, p)) }
}

/// The coefficients of a polynomial, without leading zeros.
#[inline(always)]
fn operand<'a>(mem: &'a Memory, name: &str, a: In<duspoly_t>, p: u64) -> Result<&'a [u64]> {
    let a = if a.is_null() { duspoly_t::default() } else { mem.read(name, a)? };
    let len = if a.elems.is_null() { 0 } else { stored_length(name, a.alloc, a.lt)? };
    elements(mem, name, a.elems.input(), len, p).map(gmp::trimmed)
}

/// The arithmetic of *P, and the coefficients of a and b without leading zeros.
#[inline(always)]
pub fn operands(
    mem: &Memory,
    [a, b]: [In<duspoly_t>; 2],
    P: In<Prime_ptr>,
) -> Result<(Montgomery, &[u64], &[u64])> {
    let prime = prime(mem, P)?;
    Ok((prime, operand(mem, "a", a, prime.p)?, operand(mem, "b", b, prime.p)?))
}

/// A result, which is freed unless it is released to the caller.
pub struct WordPolynomial {
    header: Block<duspoly_t>,
    /// At least one.
    pub coefficients: Block<u64>,
}

impl WordPolynomial {
    #[inline(always)]
    fn new(coefficients: Block<u64>) -> Result<Self> {
        Ok(Self { header: Block::from_fn(1, |_| duspoly_t::default())?, coefficients })
    }

    /// `len` coefficients, or one if that is 0, of which `coefficient` makes each from its degree.
    #[inline(always)]
    fn from_fn(len: usize, coefficient: impl FnMut(usize) -> u64) -> Result<Self> {
        Self::new(Block::from_fn(len.max(1), coefficient)?)
    }

    #[inline(always)]
    pub fn zeros(len: usize) -> Result<Self> {
        Self::from_fn(len, |_| 0)
    }

    /// For coefficients that are not empty.
    #[inline(always)]
    pub fn copied(a: &[u64]) -> Result<Self> {
        Self::new(Block::copied(a)?)
    }

    pub fn constant(value: u64) -> Result<Self> {
        Self::from_fn(1, |_| value)
    }

    /// a times the residue whose Montgomery form is `factor`, without leading zeros.
    pub fn scaled(prime: Montgomery, a: &[u64], factor: u64) -> Result<Self> {
        match gmp::trimmed(a) {
            [] => Self::constant(0),
            a => Self::from_fn(a.len(), |degree| prime.mul(a[degree], factor)),
        }
    }

    /// This polynomial, unless it is zero.
    #[inline(always)]
    pub fn if_not_zero(self) -> Option<Self> {
        (!gmp::trimmed(&self.coefficients).is_empty()).then_some(self)
    }

    /// Gives the polynomial to the caller at its true degree, with zero as [0].
    #[inline(always)]
    pub fn release(self) -> Out<duspoly_t> {
        let len = gmp::trimmed(&self.coefficients).len().max(1);
        self.release_first(len)
    }

    /// Gives the first `len` coefficients to the caller, whatever the last of them is.
    #[inline(always)]
    pub fn release_first(self, len: usize) -> Out<duspoly_t> {
        let Self { mut header, coefficients } = self;
        header[0] = duspoly_t { elems: coefficients.release().cast(), alloc: len as _, lt: len as i64 - 1 };
        header.release()
    }
}

/// Stores every result whose output is not NULL, or else none. A missing result is stored as NULL.
#[inline(always)]
pub fn store<const N: usize>(
    mem: &mut Memory,
    outputs: [(&str, Out<Out<duspoly_t>>); N],
    results: [Option<WordPolynomial>; N],
) -> Result<()> {
    for (name, out) in outputs {
        mem.vector(name, out, usize::from(!out.is_null()), 1)?;
    }
    for (output, result) in outputs.into_iter().zip(results).filter(|((_, out), _)| !out.is_null()) {
        mem.write([output], [result.map_or_else(Out::default, WordPolynomial::release)])?;
    }
    Ok(())
}

//! BPAS's subresultant chain modulo a word prime.

use super::call;
use super::rings::ring;
use super::types::{duspoly_t, duspolysA_t, polysize_t};
use super::word_polynomial::{WordPolynomial, operands};
use crate::bpas::types::{Prime_ptr, residues};
use crate::error::{Result, ensure};
use crate::field::word::montgomery::Montgomery;
use crate::pointers::{Block, In, Out};
use crate::poly::Chain;
use std::ffi::c_int;

/// S_0, S_1, ..., each in the blocks that the caller will have. A zero entry has none.
struct Entries(Block<Option<WordPolynomial>>);

impl Chain for Entries {
    #[inline(always)]
    fn set(&mut self, k: usize, entry: &[u64]) -> Result<()> {
        WordPolynomial::copied(entry).map(|entry| self.0[k] = Some(entry))
    }

    #[inline(always)]
    fn entry(&mut self, k: usize) -> &mut [u64] {
        self.0[k].as_mut().map_or(&mut [], |entry| &mut entry.coefficients)
    }
}

impl Entries {
    fn single(value: u64) -> Result<Self> {
        let mut entry = Some(WordPolynomial::constant(value)?);
        Block::from_fn(1, |_| entry.take()).map(Self)
    }

    /// For polynomials that are not constant.
    fn of(prime: Montgomery, a: &[u64], b: &[u64]) -> Result<Self> {
        let size = a.len().min(b.len()) - 1;
        ensure!(c_int::try_from(size).is_ok(), Limit, "the size {size} of the chain does not fit an int");
        let mut entries = Self(Block::from_fn(size, |_| None)?);
        // Only a first quotient that is long could gain by transforms.
        let terms = a.len().abs_diff(b.len()).saturating_mul(size);
        ring(prime.p, terms).subresultants(&mut entries, a, b, &[prime.convert_in(1)])?;
        // BPAS lays out the chains at many points alike, and for that needs room in the entries below the gcd.
        let gcd_degree = entries.0.iter().position(Option::is_some).unwrap_or(size);
        for k in 1..gcd_degree {
            entries.0[k] = Some(WordPolynomial::zeros(k + 1)?);
        }
        Ok(entries)
    }

    fn release(mut self) -> Result<Out<duspolysA_t>> {
        let size = self.0.len();
        let mut list = Block::from_fn(1, |_| duspolysA_t::default())?;
        let polys = Block::from_fn(size, |k| {
            self.0[k].take().map_or_else(Out::default, |entry| {
                let len = entry.coefficients.len();
                entry.release_first(len)
            })
        })?;
        list[0] = duspolysA_t { polys: polys.release(), size: size as c_int };
        Ok(list.release())
    }
}

/// *chain lists the S_k of bpas_poly_subresultants, for k below both degrees, and *sz is their number. Each has its true
/// degree, with zero as NULL; but for 0 < k < deg gcd(a, b), S_k has lt = k and k + 1 zeros. If an input is zero or
/// constant, the one entry is the resultant of sylvResultantInForm_spX, or [0] where that writes none. Nothing happens if
/// chain is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn subresultantChainInForm_spX(
    a: Out<duspoly_t>,
    b: Out<duspoly_t>,
    chain: Out<Out<duspolysA_t>>,
    sz: Out<polysize_t>,
    P: In<Prime_ptr>,
) {
    call("subresultantChainInForm_spX", |mem| {
        if chain.is_null() {
            return Ok(());
        }
        mem.vector("chain", chain, 1, 1)?;
        mem.vector("sz", sz, 1, 1)?;
        let (prime, a, b) = operands(mem, [a.input(), b.input()], P)?;
        let entries = match (a, b) {
            (&[constant], other) | (other, &[constant]) => {
                Entries::single(residues(mem, P)?.pow(constant, other.len().saturating_sub(1) as u64))
            }
            ([], _) | (_, []) => Entries::single(0),
            _ => Entries::of(prime, a, b),
        }?;
        let size = entries.0.len() as polysize_t;
        mem.write([("chain", chain)], [entries.release()?])?;
        mem.write([("sz", sz)], [size])
    })
}

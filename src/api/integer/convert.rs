//! Between whole vectors of elements and integers.

use super::{Integer, Integers};
use crate::api::Field;
use crate::error::{Result, ensure};
use crate::field::fermat::bases::{self, BaseChange};
use crate::gmp::{self, room};
use crate::runtime::memory;
use crate::runtime::threads::WorkSpaces;
use std::borrow::Cow;

/// Tabulating a change of base costs as much as this many conversions without it.
const MIN_TABULATED: usize = 8;
/// The elements of one task.
const RUN: usize = 64;

/// Converts magnitudes from binary to elements if it `encodes`, and else from elements to binary.
struct Converter<'a> {
    field: &'a Field,
    table: Option<BaseChange>,
    encodes: bool,
}

impl<'a> Converter<'a> {
    fn new(field: &'a Field, count: usize, encodes: bool) -> Result<Self> {
        let tabulate = if encodes { BaseChange::to_digits } else { BaseChange::to_binary };
        let radix = field.radix().filter(|_| field.words() > 1 && count >= MIN_TABULATED);
        Ok(Self { field, table: radix.map(|r| tabulate(r, field.words())).transpose()?, encodes })
    }

    /// Fills each `stride` words of `out` from one element, and cannot fail once the first is written. For each
    /// run of elements, `stage(index of the first, run of out, inputs)` fills the inputs of the conversion, and
    /// `finish(index of the first, run of out)` follows the conversion.
    fn convert(
        &self,
        out: &mut [u64],
        stride: usize,
        stage: impl Fn(usize, &mut [u64], &mut [u64]) + Sync,
        finish: impl Fn(usize, &mut [u64]) + Sync,
    ) -> Result<()> {
        let arithmetic = self.field.arithmetic();
        let words = self.field.words();
        let count = out.len() / stride;
        let time = count * words * if self.table.is_some() { 4 + words / 4 } else { 2 };
        let runs = out.chunks_mut(RUN * stride);
        let room = RUN.min(count) * words + bases::work_words(words);
        WorkSpaces::new(runs.len(), time, room)?.workers().for_each(
            runs.enumerate(),
            |space, (index, run)| {
                let (staged, work) = space.split_at_mut(run.len() / stride * words);
                stage(index * RUN, run, staged);
                if let Some(table) = &self.table {
                    table.apply(run, stride, staged, work);
                } else {
                    for (out, input) in run.chunks_exact_mut(stride).zip(staged.chunks_exact_mut(words)) {
                        match self.encodes {
                            true => arithmetic.encode(&mut out[..words], input),
                            false => arithmetic.decode(&mut out[..words], input),
                        }
                    }
                }
                finish(index * RUN, run);
            },
        );
        Ok(())
    }
}

fn is_below(limbs: &[u64], p: &[u64]) -> bool {
    let limbs = gmp::trimmed(limbs);
    limbs.len() < p.len() || limbs.len() == p.len() && gmp::compare(limbs, p).is_lt()
}

/// Makes every magnitude smaller than p, with `store` for the remainders. GMP may allocate, so the divisions stay
/// on the calling thread.
fn reduced<'a>(
    integers: &'a [Integer],
    p: &[u64],
    store: &'a mut Vec<u64>,
) -> Result<Cow<'a, [Integer<'a>]>> {
    let large = integers.iter().filter(|z| !is_below(z.limbs, p));
    let Some(longest) = large.clone().map(|z| z.limbs.len()).max() else { return Ok(integers.into()) };
    *store = memory::zeroed(large.count() * p.len())?;
    let mut quotient = memory::zeroed(longest)?;
    let mut views = memory::copied(integers)?;
    room::for_division(longest, p.len())?;
    for (z, remainder) in
        views.iter_mut().filter(|z| !is_below(z.limbs, p)).zip(store.chunks_exact_mut(p.len()))
    {
        gmp::div_rem(&mut quotient, remainder, z.limbs, p);
        z.limbs = remainder;
    }
    Ok(views.into())
}

impl Field {
    /// Writes the element of each integer, which may have any sign and size.
    pub fn encode_integers(&self, out: &mut [u64], integers: &[Integer]) -> Result<()> {
        let count = self.count("out", out)?;
        let words = self.words();
        ensure!(count == integers.len(), Length, "out has {count} elements instead of {}", integers.len());
        let mut remainders = Vec::new();
        let integers = reduced(integers, self.modulus(), &mut remainders)?;
        let converter = Converter::new(self, count, true)?;
        let stage = |first: usize, _: &mut [u64], staged: &mut [u64]| {
            for (limbs, z) in staged.chunks_exact_mut(words).zip(&integers[first..]) {
                gmp::copy_padded(limbs, gmp::trimmed(z.limbs));
            }
        };
        converter.convert(out, words, stage, |first, run| {
            for (x, _) in run.chunks_exact_mut(words).zip(&integers[first..]).filter(|(_, z)| z.negative) {
                self.arithmetic().neg(x);
            }
        })
    }

    /// The residue of each element, from 0 to p - 1.
    pub fn decode_integers(&self, x: &[u64]) -> Result<Integers> {
        self.check("x", x)?;
        self.lift(x, false)
    }

    /// The residue of each element, from -(p - 1)/2 to (p - 1)/2.
    pub fn decode_balanced(&self, x: &[u64]) -> Result<Integers> {
        self.check("x", x)?;
        self.lift(x, true)
    }

    /// The element floor(p/2), found without GMP's heap.
    fn half(&self) -> Result<Vec<u64>> {
        let p = self.modulus();
        let limb = |index: usize| p.get(index).copied().unwrap_or(0);
        let mut limbs = memory::reserved(self.words())?;
        limbs.extend((0..self.words()).map(|index| limb(index) >> 1 | limb(index + 1) << 63));
        let mut half = memory::zeroed(self.words())?;
        self.arithmetic().encode(&mut half, &mut limbs);
        Ok(half)
    }

    /// The residues of canonical elements. If `balanced`, a residue above p/2 is lowered by p.
    fn lift(&self, x: &[u64], balanced: bool) -> Result<Integers> {
        let arithmetic = self.arithmetic();
        let words = self.words();
        let mut out = Integers::empty();
        let converter = Converter::new(self, x.len() / words, false)?;
        // Digits compare as limbs do, so an element is compared with p/2 before it is converted.
        let half = if balanced { self.half()? } else { Vec::new() };
        let stage = |first: usize, records: &mut [u64], staged: &mut [u64]| {
            staged.copy_from_slice(&x[first * words..][..staged.len()]);
            for (x, record) in staged.chunks_exact_mut(words).zip(records.chunks_exact_mut(words + 1)) {
                let negative = balanced && gmp::compare(x, &half).is_gt();
                record[words] = negative.into();
                if negative {
                    arithmetic.neg(x);
                }
            }
        };
        converter.convert(out.reset(x.len() / words, words)?, words + 1, stage, |_, _| ())?;
        Ok(out)
    }
}

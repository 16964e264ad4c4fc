//! FFT/src/fft_iter_main.h: BPAS's default transform modulo a word prime, and its tables.

use super::gmp_tools::roots::check_word_prime;
use super::small_fft::tables::fill_powers;
use super::types::{Prime_ptr, residues};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::field::word::residues::Residues;
use crate::field::word::roots::primitive_root;
use crate::pointers::{In, Memory, Out};
use crate::runtime::memory;
use crate::statusless::arguments::positive;
use crate::statusless::{cache, call};
use crate::transform::Direction;
use std::ffi::{c_int, c_longlong};

/// n, which must be 2^r if there is an r.
fn length(n: c_int, r: Option<c_int>) -> Result<usize> {
    ensure!(positive("n", n)?.is_power_of_two(), Length, "n = {n} is not a power of two");
    let r = r.unwrap_or(n.ilog2() as c_int);
    ensure!(n.ilog2() as c_int == r, Length, "n = {n} is not 2^r = 2^{r}");
    Ok(n as usize)
}

/// The root of smallprimefield_PrimitiveRootofUnity, in Montgomery form.
fn default_root(field: Residues, n: u64) -> Result<u64> {
    let p = check_word_prime(field.modulus())?;
    let none = || Error::new(ErrorKind::Length, format!("n = {n} does not divide {p} - 1"));
    Ok(field.enter(primitive_root(p, n).ok_or_else(none)?))
}

/// The transform of A at W[1], times the residue whose Montgomery form is `factor`.
fn transform(
    mem: &mut Memory,
    n: usize,
    [A, W]: [Out<c_longlong>; 2],
    P: In<Prime_ptr>,
    factor: Option<c_longlong>,
) -> Result<()> {
    let words = residues(mem, P)?;
    let root = if n == 1 { words.enter(1) } else { words.reduce_signed(mem.vector("W", W, 2, 1)?[1]) };
    let field = cache::prime_field(&[words.modulus()])?;
    let x = mem.vector_mut("A", A.cast(), n, 1)?;
    let factor = factor.map(|factor| words.reduce_signed(factor));
    // A factor of 1/n makes this the inverse transform at 1/root, whose plan the forward transform has cached.
    let (root, direction, factor) = match factor {
        Some(factor) if words.mul(n as u64, factor) == 1 && words.pow(root, n as u64) == words.enter(1) => {
            (words.pow(root, n as u64 - 1), Direction::Inverse, None)
        }
        _ => (root, Direction::Forward, factor),
    };
    let plan = &cache::plan(&field, n, &[words.leave(root)])?.plan;
    match plan.apply(x, direction) {
        Err(error) if error.kind() == ErrorKind::NonCanonical => {
            let mut copy = memory::copied(x)?;
            copy.iter_mut().for_each(|a| *a = words.reduce_signed(*a as i64));
            plan.apply(&mut copy, direction)?;
            x.copy_from_slice(&copy);
        }
        result => result?,
    }
    if let Some(factor) = factor {
        x.iter_mut().for_each(|a| *a = words.mul(*a, factor));
    }
    Ok(())
}

/// w[j] = omega^j in Montgomery form, for j below n, where omega is smallprimefield_PrimitiveRootofUnity(n, P).
#[unsafe(no_mangle)]
pub extern "C" fn getNthRoots_inForm_spf(n: c_longlong, w: Out<c_longlong>, P: In<Prime_ptr>) {
    call("getNthRoots_inForm_spf", |mem| {
        let field = residues(mem, P)?;
        let w = w.cast();
        ensure!(n > 0, InvalidArgument, "n = {n} is not positive");
        let root = default_root(field, n as u64)?;
        fill_powers(field, mem.vector_mut("w", w, n as usize, 1)?, root);
        Ok(())
    })
}

/// For n = 2^r, writes r rows end to end, 2n - 2 words in all. The first row is the n powers that
/// getNthRoots_inForm_spf writes, and each later row has every second entry of the row before.
#[unsafe(no_mangle)]
pub extern "C" fn RootsTable_spf(n: c_int, r: c_int, T: Out<c_longlong>, P: In<Prime_ptr>) {
    call("RootsTable_spf", |mem| {
        let field = residues(mem, P)?;
        let n = length(n, Some(r))?;
        let root = default_root(field, n as u64)?;
        let table = mem.vector_mut("T", T.cast(), 2 * n - 2, 1)?;
        let Some((mut row, mut rest)) = table.split_at_mut_checked(n) else { return Ok(()) };
        let (low, high) = row.split_at_mut(n / 2);
        fill_powers(field, low, root);
        high.iter_mut().zip(low).for_each(|(entry, power)| *entry = field.modulus() - *power);
        while let Some(next) = rest.split_off_mut(..row.len() / 2).filter(|next| !next.is_empty()) {
            next.iter_mut().zip(row.as_chunks::<2>().0).for_each(|(entry, pair)| *entry = pair[0]);
            row = next;
        }
        Ok(())
    })
}

/// Writes to Ti the rows of T for 1/omega: in a row of m entries, entry j is entry (m - j) mod m of T's.
#[unsafe(no_mangle)]
pub extern "C" fn InverseRootsTable(n: c_int, T: Out<c_longlong>, Ti: Out<c_longlong>) {
    call("InverseRootsTable", |mem| {
        let n = length(n, None)?;
        let out = mem.output(Ti.cast(), 2 * n - 2, 1)?;
        let table = out.separate("T", T.cast(), 2 * n - 2)?;
        let out = out.open("Ti")?;
        for m in (1..=n.ilog2()).map(|log| 1 << log) {
            let row = &table[2 * (n - m)..][..m];
            let out = &mut out[2 * (n - m)..][..m];
            out[0] = row[0];
            out[1..].iter_mut().zip(row.iter().rev()).for_each(|(entry, &power)| *entry = power);
        }
        Ok(())
    })
}

/// The unscaled transform of the n = 2^r words of A, in natural order. W is a row of n entries from
/// RootsTable_spf or InverseRootsTable, so W[1] is the root. H and the work space B are not used.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_eff(
    n: c_int,
    r: c_int,
    A: Out<c_longlong>,
    W: Out<c_longlong>,
    P: In<Prime_ptr>,
    H: c_int,
    B: Out<c_longlong>,
) {
    let _ = (H, B);
    call("DFT_eff", |mem| transform(mem, length(n, Some(r))?, [A, W], P, None))
}

/// Runs DFT_eff on A, and then multiplies each word by the residue whose Montgomery form is invn. With a row of
/// InverseRootsTable for W and 1/n for invn, this undoes DFT_eff.
#[unsafe(no_mangle)]
pub extern "C" fn InvDFT_eff(
    n: c_int,
    r: c_int,
    A: Out<c_longlong>,
    W: Out<c_longlong>,
    P: In<Prime_ptr>,
    H: c_int,
    B: Out<c_longlong>,
    invn: c_longlong,
) {
    let _ = (H, B);
    call("InvDFT_eff", |mem| transform(mem, length(n, Some(r))?, [A, W], P, Some(invn)))
}

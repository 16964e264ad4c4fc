//! Tables of powers, in Montgomery form like their omega.

use crate::bpas::access::table_length;
use crate::bpas::types::{montgomery_triple, residues};
use crate::field::word::residues::Residues;
use crate::pointers::{In, Out};
use crate::statusless::arguments::{count, positive};
use crate::statusless::call;
use crate::statusless::types::usfixn64;
use std::ffi::c_int;

pub fn fill_powers(field: Residues, table: &mut [u64], omega: u64) {
    /// An entry comes from the one so far back, so that the products overlap.
    const STRIDE: usize = 8;
    table
        .iter_mut()
        .zip(field.geometric(field.enter(1), omega).take(STRIDE))
        .for_each(|(entry, power)| *entry = power);
    let step = field.pow(omega, STRIDE as u64);
    (STRIDE..table.len()).for_each(|i| table[i] = field.mul(table[i - STRIDE], step));
}

/// Entry j of row i is omega^(ij), in K rows that are not empty.
fn fill_twiddles(field: Residues, table: &mut [u64], K: usize, omega: u64) {
    let rows = table.chunks_exact_mut(table.len() / K);
    rows.zip(field.geometric(field.enter(1), omega)).for_each(|(row, ratio)| fill_powers(field, row, ratio));
}

/// w[i] = omega^i for i below n.
#[unsafe(no_mangle)]
pub extern "C" fn precompute_pow_omega(
    w: Out<usfixn64>,
    omega: usfixn64,
    n: c_int,
    P: In<montgomery_triple>,
) {
    call("precompute_pow_omega", |mem| {
        fill_powers(residues(mem, P)?, mem.vector_mut("w", w, count("n", n)?, 1)?, omega);
        Ok(())
    })
}

/// table[i*J + j] = omega^(ij) for i below K and j below J = K^(b - 1).
#[unsafe(no_mangle)]
pub extern "C" fn precompute_sequential_powers_of_omega_small_elements(
    table: Out<usfixn64>,
    K: c_int,
    b: c_int,
    omega: usfixn64,
    P: In<montgomery_triple>,
) {
    call("precompute_sequential_powers_of_omega_small_elements", |mem| {
        let field = residues(mem, P)?;
        let rows = positive("K", K)?;
        let _ = positive("b", b)?;
        fill_twiddles(field, mem.vector_mut("table", table, table_length(K, b)?, 1)?, rows, omega);
        Ok(())
    })
}

/// For b from 2 to e, tables[b] becomes the table of precompute_sequential_powers_of_omega_small_elements for
/// K, b and the root omega^(K^(e - b)). Each table comes from calloc, and the caller frees it.
#[unsafe(no_mangle)]
pub extern "C" fn precompute_pow_omega_for_all_levels(
    tables: Out<Out<usfixn64>>,
    K: c_int,
    e: c_int,
    omega: usfixn64,
    P: In<montgomery_triple>,
) {
    call("precompute_pow_omega_for_all_levels", |mem| {
        let field = residues(mem, P)?;
        let rows = positive("K", K)?;
        let _ = table_length(K, e)?;
        let slots = mem.vector_mut("tables", tables, e as usize + 1, 1)?;
        let mut made = Vec::new();
        let mut omega = omega;
        for b in (2..=e as u32).rev() {
            let table = Out::allocated(rows.pow(b), |entries| fill_twiddles(field, entries, rows, omega));
            // SAFETY: the tables came from calloc, and the caller has not seen them.
            let release =
                |_: &_| made.iter().for_each(|table: &Out<u64>| unsafe { libc::free(table.raw().cast()) });
            made.push(table.inspect_err(release)?);
            omega = field.pow(omega, rows as u64);
        }
        slots.iter_mut().rev().zip(made).for_each(|(slot, table)| *slot = table);
        Ok(())
    })
}

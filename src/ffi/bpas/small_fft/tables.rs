//! Tables of powers, in Montgomery form like their omega.

use crate::error::Error;
use crate::ffi::bpas::access::table_length;
use crate::ffi::bpas::types::{montgomery_triple, residues};
use crate::ffi::pointers::vector_mut;
use crate::ffi::statusless::arguments::{count, positive};
use crate::ffi::statusless::call;
use crate::ffi::statusless::types::usfixn64;
use crate::field::word::residues::Residues;
use std::ffi::c_int;

fn fill_powers(field: Residues, table: &mut [u64], omega: u64) {
    table.iter_mut().zip(field.geometric(field.enter(1), omega)).for_each(|(entry, power)| *entry = power);
}

/// Entry j of row i is omega^(ij), in K rows that are not empty.
fn fill_twiddles(field: Residues, table: &mut [u64], K: usize, omega: u64) {
    let rows = table.chunks_exact_mut(table.len() / K);
    rows.zip(field.geometric(field.enter(1), omega)).for_each(|(row, ratio)| fill_powers(field, row, ratio));
}

/// w[i] = omega^i for i below n.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precompute_pow_omega(
    w: *mut usfixn64,
    omega: usfixn64,
    n: c_int,
    P: *const montgomery_triple,
) {
    // SAFETY: the caller's contract.
    call("precompute_pow_omega", || unsafe {
        fill_powers(residues(P)?, vector_mut("w", w, count("n", n)?, 1)?, omega);
        Ok(())
    })
}

/// table[i*J + j] = omega^(ij) for i below K and j below J = K^(b - 1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precompute_sequential_powers_of_omega_small_elements(
    table: *mut usfixn64,
    K: c_int,
    b: c_int,
    omega: usfixn64,
    P: *const montgomery_triple,
) {
    // SAFETY: the caller's contract.
    call("precompute_sequential_powers_of_omega_small_elements", || unsafe {
        let (field, rows, _) = (residues(P)?, positive("K", K)?, positive("b", b)?);
        fill_twiddles(field, vector_mut("table", table, table_length(K, b)?, 1)?, rows, omega);
        Ok(())
    })
}

/// For b from 2 to e, tables[b] is the table above for omega^(K^(e - b)). It comes from calloc, and the caller
/// frees it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precompute_pow_omega_for_all_levels(
    tables: *mut *mut usfixn64,
    K: c_int,
    e: c_int,
    omega: usfixn64,
    P: *const montgomery_triple,
) {
    // SAFETY: the caller's contract.
    call("precompute_pow_omega_for_all_levels", || unsafe {
        let (field, rows, _) = (residues(P)?, positive("K", K)?, table_length(K, e)?);
        let slots = vector_mut("tables", tables, e as usize + 1, 1)?;
        let (mut made, mut omega) = (Vec::<*mut u64>::new(), omega);
        for b in (2..=e as u32).rev() {
            let table = libc::calloc(rows.pow(b), size_of::<u64>()).cast::<u64>();
            let Ok(entries) = vector_mut("a table", table, rows.pow(b), 1) else {
                made.iter().for_each(|table| libc::free(table.cast()));
                return Err(Error::out_of_memory());
            };
            fill_twiddles(field, entries, rows, omega);
            omega = field.pow(omega, rows as u64);
            made.push(table);
        }
        slots.iter_mut().rev().zip(made).for_each(|(slot, table)| *slot = table);
        Ok(())
    })
}

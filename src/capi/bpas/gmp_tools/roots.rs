//! Roots of unity. Where there is none, these calls keep BPAS's own behaviour.

use crate::api::Field;
use crate::bpas::printing::print;
use crate::bpas::types::srgfn_prime;
use crate::error::{ErrorKind, Result};
use crate::field::primes::is_word_prime;
use crate::field::word::roots::primitive_root;
use crate::pointers::Out;
use crate::statusless::types::usfixn64;
use crate::statusless::{cache, call};
use std::ffi::c_int;
use std::process;

/// Refuses all but an odd prime, without making its field.
pub fn check_word_prime(p: u64) -> Result<u64> {
    if p > 2 && is_word_prime(p) { Ok(p) } else { Field::word(p).map(|_| p) }
}

/// A primitive n-th root modulo the odd prime p in plain form, or else a line on stdout.
pub fn word_root(p: u64, n: i64) -> Result<Option<u64>> {
    check_word_prime(p)?;
    let root = u64::try_from(n).ok().and_then(|n| primitive_root(p, n));
    if root.is_none() {
        print(format!("ERROR: there is no root of unity of order {n} modulo {p}\n"));
    }
    Ok(root)
}

/// *omega = a primitive root of unity of order n modulo p, in plain form. If n does not divide p - 1, prints
/// an error and leaves *omega alone. Returns 0.
#[unsafe(no_mangle)]
pub extern "C" fn compute_nth_root_of_unity_for_small_prime(
    p: usfixn64,
    omega: Out<usfixn64>,
    n: c_int,
) -> c_int {
    call("compute_nth_root_of_unity_for_small_prime", |mem| {
        word_root(p, n.into())?.map_or(Ok(()), |root| mem.write([("omega", omega)], [root])).map(|()| 0)
    })
}

/// omega = the root of bpas_root_of_unity, so that omega^(n/2k) = r. Returns 0. If n is not a power of two
/// that divides p - 1, prints an error and calls exit(1).
#[unsafe(no_mangle)]
pub extern "C" fn compute_nth_root_of_unity_for_srgfn(
    prime: srgfn_prime,
    omega: Out<usfixn64>,
    n: c_int,
) -> c_int {
    call("compute_nth_root_of_unity_for_srgfn", |mem| {
        match cache::fermat_field(prime.ring()?)?.root_of_unity(n.max(0) as usize) {
            Err(error) if error.kind() == ErrorKind::Length => {
                print(format!("ERROR: compute_nth_root_of_unity_for_srgfn: n = {n}: {error}\n"));
                process::exit(1)
            }
            root => mem.write_vectors([("omega", omega, &root?)]).map(|()| 0),
        }
    })
}

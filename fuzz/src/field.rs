//! Any modulus, opened through the C interface.

use crate::{Model, Word};
use arbitrary::Arbitrary;
use gmp_mpfr_sys::gmp::mpz_t;
use rug::Integer;
use rug::integer::IsPrime;
use std::ffi::{c_int, c_void};
use std::ptr;

pub type Handle = *mut c_void;

/// The status of a panic.
pub const INTERNAL: c_int = 10;

unsafe extern "C" {
    fn bpas_field_new_fermat(out: &mut Handle, r: u64, k: usize) -> c_int;
    fn bpas_field_new_mpz(out: &mut Handle, p: *const mpz_t) -> c_int;
    fn bpas_field_free(f: Handle);
}

#[derive(Arbitrary, Debug)]
pub enum Modulus {
    /// With `search`, r moves up in steps of 2^twos, a bounded number of times, to make a prime.
    Fermat {
        r: Word,
        bits: u8,
        twos: u8,
        log_k: u8,
        search: bool,
    },
    Binary {
        start: u128,
        twos: u8,
        search: bool,
    },
}

pub struct Field {
    pub handle: Handle,
    pub model: Model,
    pub radix: Option<u64>,
}

impl Drop for Field {
    fn drop(&mut self) {
        // SAFETY: the handle is live or NULL, and is not used again.
        unsafe { bpas_field_free(self.handle) }
    }
}

fn is_odd_prime(p: &Integer) -> bool {
    p.is_odd() && p.is_probably_prime(25) != IsPrime::No
}

impl Modulus {
    /// Nothing if the modulus is rightly refused.
    pub fn open(&self) -> Option<Field> {
        let mut f = ptr::null_mut();
        let tries = |search: bool| 0..if search { 200u64 } else { 0 };
        let (status, model, radix) = match *self {
            Modulus::Fermat { r, bits, twos, log_k, search } => {
                let k = 1 << (log_k % 5);
                let twos = twos % 16;
                let start = r.value(u64::MAX >> (bits % 64)) >> twos;
                let mut radices = tries(search).map(|i| start.wrapping_add(i) << twos);
                let r = radices.find(|&r| is_odd_prime(&Model::fermat(r, k).p)).unwrap_or(start << twos);
                // SAFETY: the output is a local.
                (unsafe { bpas_field_new_fermat(&mut f, r, k) }, Model::fermat(r, k), Some(r))
            }
            Modulus::Binary { start, twos, search } => {
                let mut candidates =
                    tries(search).map(|i| ((Integer::from(start) + i) << u32::from(twos % 16)) + 1);
                let p = candidates.find(is_odd_prime).unwrap_or(start.into());
                // SAFETY: both are locals.
                (unsafe { bpas_field_new_mpz(&mut f, p.as_raw()) }, Model::binary(p), None)
            }
        };
        assert!(
            status != INTERNAL && (status == 0) == is_odd_prime(&model.p) && (status == 0) != f.is_null()
        );
        (status == 0).then_some(Field { handle: f, model, radix })
    }
}

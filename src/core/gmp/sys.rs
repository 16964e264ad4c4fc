//! The functions of the system's GMP that are in use, as gmp.h declares them for 64-bit limbs.
//!
//! The C libraries take these functions from gmp-mpfr-sys instead. These declarations serve Rust programs, on which that crate
//! would pin its own version, since cargo lets only one package link a library.

#![allow(non_camel_case_types)]

use std::ffi::{c_char, c_int, c_long, c_ulong};
use std::ptr::NonNull;

const _: () = assert!(size_of::<c_ulong>() == size_of::<u64>(), "a limb must be a 64-bit long");

pub type size_t = c_long;
pub type bitcnt_t = c_ulong;

#[repr(C)]
pub struct mpz_t {
    pub alloc: c_int,
    pub size: c_int,
    pub d: NonNull<u64>,
}

/// gmp.h gives each name the prefix `__g`.
macro_rules! functions {
    ($(fn $name:ident($($parameter:ty),*) $(-> $result:ty)?;)*) => {
        #[link(name = "gmp")]
        unsafe extern "C" {$(
            #[link_name = concat!("__g", stringify!($name))]
            pub fn $name($(_: $parameter),*) $(-> $result)?;
        )*}
    };
}

functions! {
    fn mpz_init(*mut mpz_t);
    fn mpz_clear(*mut mpz_t);
    fn mpz_limbs_write(*mut mpz_t, size_t) -> *mut u64;
    fn mpz_add(*mut mpz_t, *const mpz_t, *const mpz_t);
    fn mpz_add_ui(*mut mpz_t, *const mpz_t, c_ulong);
    fn mpz_sub(*mut mpz_t, *const mpz_t, *const mpz_t);
    fn mpz_mul(*mut mpz_t, *const mpz_t, *const mpz_t);
    fn mpz_gcd(*mut mpz_t, *const mpz_t, *const mpz_t);
    fn mpz_tdiv_qr(*mut mpz_t, *mut mpz_t, *const mpz_t, *const mpz_t);
    fn mpz_pow_ui(*mut mpz_t, *const mpz_t, c_ulong);
    fn mpz_mul_2exp(*mut mpz_t, *const mpz_t, bitcnt_t);
    fn mpz_mod(*mut mpz_t, *const mpz_t, *const mpz_t);
    fn mpz_fdiv_q(*mut mpz_t, *const mpz_t, *const mpz_t);
    fn mpz_fdiv_q_2exp(*mut mpz_t, *const mpz_t, bitcnt_t);
    fn mpz_ui_pow_ui(*mut mpz_t, c_ulong, c_ulong);
    fn mpz_powm(*mut mpz_t, *const mpz_t, *const mpz_t, *const mpz_t);
    fn mpz_invert(*mut mpz_t, *const mpz_t, *const mpz_t) -> c_int;
    fn mpz_si_kronecker(c_long, *const mpz_t) -> c_int;
    fn mpz_probab_prime_p(*const mpz_t, c_int) -> c_int;
    fn mpz_set_str(*mut mpz_t, *const c_char, c_int) -> c_int;
    fn mpz_get_str(*mut c_char, c_int, *const mpz_t) -> *mut c_char;
    fn mpz_sizeinbase(*const mpz_t, c_int) -> usize;
    fn mpn_add_n(*mut u64, *const u64, *const u64, size_t) -> u64;
    fn mpn_sub_n(*mut u64, *const u64, *const u64, size_t) -> u64;
    fn mpn_mul(*mut u64, *const u64, size_t, *const u64, size_t) -> u64;
    fn mpn_addmul_1(*mut u64, *const u64, size_t, u64) -> u64;
    fn mpn_submul_1(*mut u64, *const u64, size_t, u64) -> u64;
    fn mpn_gcdext(*mut u64, *mut u64, *mut size_t, *mut u64, size_t, *mut u64, size_t) -> size_t;
    fn mpn_tdiv_qr(*mut u64, *mut u64, size_t, *const u64, size_t, *const u64, size_t);
    fn mpn_sqrtrem(*mut u64, *mut u64, *const u64, size_t) -> size_t;
}

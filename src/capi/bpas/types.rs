//! The structs of include/bpas/compat_types.h.

use crate::algorithms::crt::odd_modulus;
use crate::error::{Result, ensure};
use crate::field::fermat::ring::FermatRing;
use crate::field::word::residues::Residues;
use crate::pointers::{Memory, Pointer};
use crate::statusless::arguments;
use std::ffi::{c_int, c_longlong, c_uint, c_ulonglong};

#[derive(Clone, Copy)]
#[repr(C)]
pub struct srgfn_prime {
    pub k: c_int,
    pub radix: u64,
}

impl srgfn_prime {
    pub fn ring(self) -> Result<FermatRing> {
        arguments::ring(self.k, self.radix)
    }
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct montgomery_triple {
    pub p: u64,
    pub p_negative: u64,
    pub p_inv: u64,
    pub R2_mod_p: u64,
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Prime_ptr {
    pub prime: c_longlong,
    pub prime_inv: c_ulonglong,
    pub rsquare: c_longlong,
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Prime_ptr32 {
    pub prime: c_int,
    pub prime_inv: c_uint,
    pub rsquare: c_int,
}

/// A struct with the Montgomery constants of one modulus.
pub trait Constants: bytemuck::Pod {
    /// The logarithm of R.
    const BITS: u32;

    /// p, -1/p modulo R, and R^2 modulo p.
    fn fields(&self) -> (i128, u64, u64);

    fn of(residues: Residues) -> Self;
}

impl Constants for montgomery_triple {
    const BITS: u32 = 64;

    fn fields(&self) -> (i128, u64, u64) {
        (self.p.into(), self.p_inv, self.R2_mod_p)
    }

    fn of(residues: Residues) -> Self {
        let p = residues.modulus();
        Self {
            p,
            p_negative: p.wrapping_neg(),
            p_inv: residues.negated_inverse(),
            R2_mod_p: residues.r_squared(),
        }
    }
}

impl Constants for Prime_ptr {
    const BITS: u32 = 64;

    fn fields(&self) -> (i128, u64, u64) {
        (self.prime.into(), self.prime_inv, self.rsquare as u64)
    }

    fn of(residues: Residues) -> Self {
        Self {
            prime: residues.modulus() as _,
            prime_inv: residues.negated_inverse(),
            rsquare: residues.r_squared() as _,
        }
    }
}

impl Constants for Prime_ptr32 {
    const BITS: u32 = 32;

    fn fields(&self) -> (i128, u64, u64) {
        (self.prime.into(), self.prime_inv.into(), self.rsquare as u64)
    }

    fn of(residues: Residues) -> Self {
        Self {
            prime: residues.modulus() as _,
            prime_inv: residues.negated_inverse() as _,
            rsquare: residues.r_squared() as _,
        }
    }
}

/// The arithmetic modulo p with R = 2^bits.
#[cold]
pub fn residues_of(p: i128, bits: u32) -> Result<Residues> {
    ensure!(p >= 0, InvalidArgument, "the modulus p = {p} is negative");
    Ok(Residues::new(odd_modulus("p", p as u64)?.p, bits))
}

/// The arithmetic that *P describes, unless its constants are plainly not those of its p.
#[inline(always)]
pub fn stated<T: Constants>(mem: &Memory, P: impl Pointer<T>) -> Option<Residues> {
    let (p, negated_inverse, r_squared) = mem.get(P)?.fields();
    Residues::with_constants(u64::try_from(p).ok()?, T::BITS, negated_inverse, r_squared)
}

/// The arithmetic modulo the p of *P. Its constants are computed again if those of *P do not belong to p.
#[inline]
pub fn residues<T: Constants>(mem: &Memory, P: impl Pointer<T>) -> Result<Residues> {
    stated(mem, P).map_or_else(|| residues_of(mem.reference("P", P)?.fields().0, T::BITS), Ok)
}

/// Wide values are (low word, high word).
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Moduli {
    /// 1/p2 modulo p1 and 1/p1 modulo p2, in Montgomery form.
    pub inverses: [u64; 2],
    pub primes: [u64; 2],
    /// 2^128/p1 and 2^128/p2, rounded down.
    pub reciprocals: [[u64; 2]; 2],
    pub product_high: u64,
    pub product_low: u64,
    pub half_product: [u64; 2],
    pub product_less_one: [u64; 2],
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct crt_u192_data {
    pub named: Moduli,
    unnamed: [u64; 2],
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct lhc_u192_data {
    pub reciprocal: [u64; 2],
    pub radix: u64,
    pub qb: u64,
    pub mb: u64,
}

#[repr(C)]
pub struct cpu_timer {
    pub start_time: libc::timeval,
    pub stop_time: libc::timeval,
    pub elapsed_time: f64,
}

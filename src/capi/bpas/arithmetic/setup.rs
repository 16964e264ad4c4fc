//! The set-up and the globals that it fills.
//!
//! An executable may hold its own copy of a global. These are exported with default visibility and the
//! library is not linked with -Bsymbolic, so it reaches that copy too.

use crate::bpas::access::halves;
use crate::bpas::types::{
    Constants, Moduli, crt_u192_data, lhc_u192_data, montgomery_triple, residues_of, srgfn_prime,
};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::field::word::residues::{self, Residues};
use crate::field::word::roots::primitive_root;
use crate::pointers::{Memory, Out, Pointer};
use crate::runtime::lock::Global;
use crate::runtime::memory;
use crate::statusless::arguments::positive;
use crate::statusless::types::usfixn64;
use crate::statusless::{cache, call};
use bytemuck::Zeroable;
use std::ffi::c_int;
use std::{mem, ptr};

#[unsafe(no_mangle)]
// SAFETY: all fields are integers.
pub static mut t_crt_data_global: crt_u192_data = unsafe { mem::zeroed() };
#[unsafe(no_mangle)]
// SAFETY: all fields are integers.
pub static mut t_lhc_data_global: lhc_u192_data = unsafe { mem::zeroed() };
#[unsafe(no_mangle)]
pub static mut t_crt_data_global_ptr: *mut crt_u192_data = ptr::null_mut();
#[unsafe(no_mangle)]
pub static mut t_lhc_data_global_ptr: *mut lhc_u192_data = ptr::null_mut();

/// The constants of p1. The tables below have k entries in Montgomery form, for a root theta of order 2k.
#[unsafe(no_mangle)]
pub static mut global_P1: *mut montgomery_triple = ptr::null_mut();
/// theta^i.
#[unsafe(no_mangle)]
pub static mut global_conv_theta1: *mut usfixn64 = ptr::null_mut();
/// theta^-i / k.
#[unsafe(no_mangle)]
pub static mut global_conv_theta1_inv: *mut usfixn64 = ptr::null_mut();
/// theta^2i.
#[unsafe(no_mangle)]
pub static mut global_conv_omega1: *mut usfixn64 = ptr::null_mut();
/// theta^-2i.
#[unsafe(no_mangle)]
pub static mut global_conv_omega1_inv: *mut usfixn64 = ptr::null_mut();
/// 1/k.
#[unsafe(no_mangle)]
pub static mut global_K1_inv: usfixn64 = 0;

/// The constants of p2. The tables below have k entries in Montgomery form, for a root theta of order 2k.
#[unsafe(no_mangle)]
pub static mut global_P2: *mut montgomery_triple = ptr::null_mut();
/// theta^i.
#[unsafe(no_mangle)]
pub static mut global_conv_theta2: *mut usfixn64 = ptr::null_mut();
/// theta^-i / k.
#[unsafe(no_mangle)]
pub static mut global_conv_theta2_inv: *mut usfixn64 = ptr::null_mut();
/// theta^2i.
#[unsafe(no_mangle)]
pub static mut global_conv_omega2: *mut usfixn64 = ptr::null_mut();
/// theta^-2i.
#[unsafe(no_mangle)]
pub static mut global_conv_omega2_inv: *mut usfixn64 = ptr::null_mut();
/// 1/k.
#[unsafe(no_mangle)]
pub static mut global_K2_inv: usfixn64 = 0;

/// What the globals of one prime point into: its constants, then its four tables.
#[derive(Default)]
struct Tables(Vec<u64>);

static TABLES: Global<[Tables; 2]> = Global::new([Tables(Vec::new()), Tables(Vec::new())]);

impl Tables {
    const CONSTANT_WORDS: usize = size_of::<montgomery_triple>() / size_of::<u64>();

    fn new(p: u64, k: usize) -> Result<Self> {
        cache::prime_field(&[p])?;
        let no_root = || Error::new(ErrorKind::Length, format!("2k = {} does not divide {p} - 1", 2 * k));
        let field = Residues::new(p, 64);
        let theta = field.enter(primitive_root(p, 2 * k as u64).ok_or_else(no_root)?);
        let one = field.enter(1);
        let back = field.invert(theta)?;
        let scale = field.invert(field.enter(k as u64))?;
        let mut words = memory::reserved(Self::CONSTANT_WORDS + 4 * k)?;
        words.extend_from_slice(bytemuck::cast_slice(&[montgomery_triple::of(field)]));
        for (first, ratio) in
            [(one, theta), (scale, back), (one, field.pow(theta, 2)), (one, field.pow(back, 2))]
        {
            words.extend(field.geometric(first, ratio).take(k));
        }
        Ok(Self(words))
    }

    /// The values of the globals, in the order of their declarations.
    fn exposed(&mut self) -> (*mut montgomery_triple, [*mut u64; 4], u64) {
        let Some(table_words) = self.0.len().checked_sub(Self::CONSTANT_WORDS) else {
            return (ptr::null_mut(), [ptr::null_mut(); 4], 0);
        };
        let offsets = [0, 1, 2, 3].map(|table| Self::CONSTANT_WORDS + table * table_words / 4);
        let scale = self.0[offsets[1]];
        let start = self.0.as_mut_ptr();
        (start.cast(), offsets.map(|offset| start.wrapping_add(offset)), scale)
    }
}

/// Frees the old tables.
fn install(new: [Tables; 2]) -> Result<()> {
    // SAFETY: the host changes the set-up only while no other thread uses the globals.
    TABLES.with(|tables| unsafe {
        *tables = new;
        (
            global_P1,
            [global_conv_theta1, global_conv_theta1_inv, global_conv_omega1, global_conv_omega1_inv],
            global_K1_inv,
        ) = tables[0].exposed();
        (
            global_P2,
            [global_conv_theta2, global_conv_theta2_inv, global_conv_omega2, global_conv_omega2_inv],
            global_K2_inv,
        ) = tables[1].exposed();
    });
    Ok(())
}

/// 2^128 / divisor, rounded down.
pub fn reciprocal(name: &str, divisor: u64) -> Result<[u64; 2]> {
    ensure!(divisor >= 2, InvalidArgument, "{name} = {divisor} is below 2");
    Ok(halves(u128::MAX / u128::from(divisor) + u128::from(divisor.is_power_of_two())))
}

pub fn check_set_up(field: u64) -> Result<u64> {
    ensure!(field != 0, InvalidArgument, "there is no set-up: call init_gfpf_mult_data first");
    Ok(field)
}

pub fn radix(mem: &Memory, lhc: impl Pointer<lhc_u192_data>) -> Result<u64> {
    check_set_up(mem.read("lhc", lhc)?.radix)
}

pub fn global_radix(mem: &Memory) -> Result<u64> {
    // SAFETY: the host changes the set-up only while no thread computes, and any pointer of its own that it
    // stores there keeps the contract.
    let lhc = unsafe {
        let chosen = t_lhc_data_global_ptr;
        Out::from_raw(if chosen.is_null() { &raw mut t_lhc_data_global } else { chosen })
    };
    radix(mem, lhc)
}

fn moduli(p1: u64, p2: u64) -> Result<Moduli> {
    ensure!(p1 != p2, InvalidArgument, "p1 and p2 are both {p1}");
    let inverse = |a: u64, p: u64| Ok(residues_of(p.into(), 64)?.enter(residues::inverse(a, p)?));
    let product = u128::from(p1) * u128::from(p2);
    let [product_low, product_high] = halves(product);
    Ok(Moduli {
        inverses: [inverse(p2, p1)?, inverse(p1, p2)?],
        primes: [p1, p2],
        reciprocals: [reciprocal("p1", p1)?, reciprocal("p2", p2)?],
        product_high,
        product_low,
        half_product: halves(product / 2),
        product_less_one: halves(product - 1),
    })
}

/// Writes both or neither.
fn fill(
    mem: &mut Memory,
    crt: Out<crt_u192_data>,
    named: Moduli,
    lhc: Out<lhc_u192_data>,
    split: lhc_u192_data,
) -> Result<()> {
    mem.reference("lhc", lhc)?;
    mem.reference_mut("crt", crt)?.named = named;
    mem.write([("lhc", lhc)], [split])
}

/// The first step of the set-up: writes two word primes, which do not depend on `prime`.
#[unsafe(no_mangle)]
pub extern "C" fn get_proper_conv_p1p2(p1: Out<usfixn64>, p2: Out<usfixn64>, prime: srgfn_prime) {
    let _ = prime;
    call("get_proper_conv_p1p2", |mem| {
        mem.write([("p1", p1), ("p2", p2)], [4611615649683210241, 4610208274799656961])
    })
}

/// The second step of the set-up, after get_proper_conv_p1p2: fills the globals of two distinct primes that are
/// 1 modulo 2k.
#[unsafe(no_mangle)]
pub extern "C" fn init_fft_based_bigint_mult(p1: usfixn64, p2: usfixn64, k: c_int) {
    call("init_fft_based_bigint_mult", |_| {
        let k = positive("k", k)?;
        ensure!(p1 != p2, InvalidArgument, "p1 and p2 are both {p1}");
        install([Tables::new(p1, k)?, Tables::new(p2, k)?])
    })
}

/// The third step of the set-up, after init_fft_based_bigint_mult: fills *crt and *lhc, and points the two _ptr
/// globals at the two global structs.
#[unsafe(no_mangle)]
pub extern "C" fn init_gfpf_mult_data(
    crt: Out<crt_u192_data>,
    lhc: Out<lhc_u192_data>,
    r: usfixn64,
    p1: usfixn64,
    p2: usfixn64,
) {
    call("init_gfpf_mult_data", |mem| {
        let reciprocal = reciprocal("the radix r", r)?;
        let split = lhc_u192_data { reciprocal, radix: r, qb: reciprocal[1], mb: r.wrapping_neg() % r };
        fill(mem, crt, moduli(p1, p2)?, lhc, split)?;
        // SAFETY: the host changes the set-up only while no other thread computes.
        unsafe {
            (t_crt_data_global_ptr, t_lhc_data_global_ptr) =
                (&raw mut t_crt_data_global, &raw mut t_lhc_data_global);
        }
        Ok(())
    })
}

/// Undoes init_fft_based_bigint_mult. A second call does nothing.
#[unsafe(no_mangle)]
pub extern "C" fn clear_fft_based_bigint_mult_data() {
    call("clear_fft_based_bigint_mult_data", |_| install(Default::default()))
}

/// Sets every named field of *crt and *lhc to zero.
#[unsafe(no_mangle)]
pub extern "C" fn clear_gfpf_mult_data(crt: Out<crt_u192_data>, lhc: Out<lhc_u192_data>) {
    call("clear_gfpf_mult_data", |mem| fill(mem, crt, Moduli::zeroed(), lhc, lhc_u192_data::zeroed()))
}

//! The paper's calls and BPAS's, on any radix, any k and any digits. A call gives the right canonical
//! result, or goes to the error handler with its data untouched. It may not refuse the usual rings.

#![no_main]

use arbitrary::Arbitrary;
use bpas_fuzz::{Model, Word, Words};
use gmp_mpfr_sys::gmp::mpz_t;
use rug::Integer;
use std::cell::Cell;
use std::ffi::{CStr, c_char, c_int};

unsafe extern "C" {
    fn bpas_set_error_handler(handler: unsafe extern "C" fn(*const c_char)) -> usize;
    fn addition(x: *mut u64, y: *mut u64, k: c_int, r: u64) -> *mut u64;
    fn BigPrimeFieldSubtraction(x: *mut u64, y: *mut u64, k: c_int, r: u64) -> *mut u64;
    fn FFTBasedMultiplication(x: *mut u64, y: *mut u64, k: c_int, r: u64) -> *mut u64;
    fn PolynomialMultiplication(x: *mut u64, y: *mut u64, k: c_int, r: u64) -> *mut u64;
    fn IntegerMultiplication(x: *mut u64, y: *mut u64, k: c_int, r: u64) -> *mut u64;
    fn BigPrimeFieldMultiplication(x: *mut u64, y: *mut u64, k: c_int, r: u64) -> *mut u64;
    fn addition_big_elements(x: *mut u64, y: *mut u64, k: c_int, r: u64);
    fn subtraction_from_zero_big_elements(x: *mut u64, k: c_int, r: u64);
    fn mult_gmp_big_elements(x: *mut u64, y: *mut u64, k: c_int, r: u64, p: *const mpz_t);
    fn mult_pow_R(x: *mut u64, s: c_int, k: c_int, r: u64, inverse: c_int);
    fn DFT_general_big_elements(
        x: *mut u64,
        K: c_int,
        e: c_int,
        r: u64,
        p: *const mpz_t,
        omega: *const u64,
        fft_mult: c_int,
        inverse: c_int,
        verbose: c_int,
    );
}

thread_local! {
    static REFUSED: Cell<bool> = const { Cell::new(false) };
}

unsafe extern "C" fn note_refusal(message: *const c_char) {
    // SAFETY: the library passes a C string.
    assert!(!unsafe { CStr::from_ptr(message) }.to_string_lossy().contains("internal error"));
    REFUSED.set(true);
}

#[derive(Arbitrary, Clone, Copy, Debug)]
enum Call {
    Add,
    AddElements,
    Sub,
    Neg,
    FftProduct,
    PolynomialProduct,
    IntegerProduct,
    FastestProduct,
    GmpProduct,
    Shift(c_int, bool),
    /// Of 2k elements, at r or its inverse.
    Transform(bool),
}

#[derive(Arbitrary, Debug)]
struct Input {
    call: Call,
    r: Word,
    bits: u8,
    k: i8,
    k_is_log: bool,
    y_is_x: bool,
    x: Words,
    y: Words,
}

libfuzzer_sys::fuzz_target!(|input: Input| {
    let is_transform = matches!(input.call, Call::Transform(_));
    let k = if input.k_is_log { 1 << input.k.rem_euclid(9) } else { c_int::from(input.k) };
    let k = if is_transform { k % 33 } else { k };
    let r = input.r.value(u64::MAX >> (input.bits % 64));
    let model = Model::fermat(r.max(2), k.max(1) as usize);
    let mut x = input.x.expand(model.k * if is_transform { 2 * model.k } else { 1 }, r);
    let mut y = input.y.expand(model.k, r);
    let x_before = x.clone();
    let y_before = y.clone();
    let values = model.values(&x);
    let a = values[0].clone();
    let b = model.values(if input.y_is_x { &x } else { &y }).swap_remove(0);
    let radix_to = |s: c_int, inverse| {
        model.power(&r.max(2).into(), if inverse { -Integer::from(s) } else { s.into() }).unwrap()
    };

    let px = x.as_mut_ptr();
    let p = model.p.as_raw();
    let py = if input.y_is_x { px } else { y.as_mut_ptr() };
    REFUSED.set(false);
    // SAFETY: each vector has the length that the call expects.
    unsafe {
        bpas_set_error_handler(note_refusal);
        match input.call {
            Call::Add => _ = addition(px, py, k, r),
            Call::AddElements => addition_big_elements(px, py, k, r),
            Call::Sub => _ = BigPrimeFieldSubtraction(px, py, k, r),
            Call::Neg => subtraction_from_zero_big_elements(px, k, r),
            Call::FftProduct => _ = FFTBasedMultiplication(px, py, k, r),
            Call::PolynomialProduct => _ = PolynomialMultiplication(px, py, k, r),
            Call::IntegerProduct => _ = IntegerMultiplication(px, py, k, r),
            Call::FastestProduct => _ = BigPrimeFieldMultiplication(px, py, k, r),
            Call::GmpProduct => mult_gmp_big_elements(px, py, k, r, p),
            Call::Shift(s, inverse) => mult_pow_R(px, s, k, r, inverse.into()),
            Call::Transform(inverse) => {
                let omega = model.words(&[radix_to(1, inverse)]);
                DFT_general_big_elements(px, 2 * k, 1, r, p, omega.as_ptr(), 0, inverse.into(), 0);
            }
        }
    }

    assert!(y == y_before, "y changed");
    let is_ring = k >= 1 && r >= 2;
    if REFUSED.get() {
        assert!(x == x_before, "a refused call wrote");
        assert!(!is_ring || !model.k.is_power_of_two(), "r = {r}, k = {k} is refused");
        return;
    }
    let expected = match input.call {
        Call::Add | Call::AddElements => vec![a + b],
        Call::Sub => vec![a - b],
        Call::Neg => vec![-a],
        Call::Shift(s, inverse) => vec![a * radix_to(s, inverse)],
        Call::Transform(inverse) => model.transform(&values, &radix_to(1, inverse)),
        _ => vec![a * b],
    };
    assert!(is_ring && x == model.words(&expected), "wrong for r = {r}, k = {k}");
});

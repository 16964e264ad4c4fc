//! BigPrimeField_Support.h. These have C++ linkage, so their symbols are mangled by the Itanium rules.

use super::access::{modulus, write_ints};
use super::gmp_fft::arithmetic::{inverse, modular};
use crate::error::Result;
use crate::ffi::pointers::{int, mpz_ptr};
use crate::ffi::statusless::call;
use crate::gmp::Int;
use gmp_mpfr_sys::gmp::{mpz_add, mpz_mul, mpz_sub};

/// x/y and 1/y.
unsafe fn divide(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr) -> Result<(Int, Int)> {
    // SAFETY: the contract.
    let (x, y, p) = unsafe { (int("x", x)?, int("y", y)?, modulus(p)?) };
    let reciprocal = inverse("y", y, p)?;
    Ok((x.times(&reciprocal).modulo(p), reciprocal))
}

#[unsafe(export_name = "_Z25BigPrimeField_Add_inplaceRA1_12__mpz_structS1_S1_")]
pub unsafe extern "C" fn BigPrimeField_Add_inplace(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr) {
    // SAFETY: the caller's contract.
    call("BigPrimeField_Add_inplace", || unsafe { modular(mpz_add, x, x, y, p) })
}

#[unsafe(export_name = "_Z25BigPrimeField_Sub_inplaceRA1_12__mpz_structS1_S1_")]
pub unsafe extern "C" fn BigPrimeField_Sub_inplace(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr) {
    // SAFETY: the caller's contract.
    call("BigPrimeField_Sub_inplace", || unsafe { modular(mpz_sub, x, x, y, p) })
}

#[unsafe(export_name = "_Z36BigPrimeField_Multiplication_inplaceRA1_12__mpz_structS1_S1_")]
pub unsafe extern "C" fn BigPrimeField_Multiplication_inplace(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr) {
    // SAFETY: the caller's contract.
    call("BigPrimeField_Multiplication_inplace", || unsafe { modular(mpz_mul, x, x, y, p) })
}

#[unsafe(export_name = "_Z30BigPrimeField_Division_inplaceRA1_12__mpz_structS1_S1_")]
pub unsafe extern "C" fn BigPrimeField_Division_inplace(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr) {
    // SAFETY: the caller's contract.
    call("BigPrimeField_Division_inplace", || unsafe {
        let (quotient, reciprocal) = divide(x, y, p)?;
        write_ints([("y", y, reciprocal), ("x", x, quotient)])
    })
}

#[unsafe(export_name = "_Z29BigPrimeField_Inverse_inplaceRA1_12__mpz_structS1_")]
pub unsafe extern "C" fn BigPrimeField_Inverse_inplace(x: mpz_ptr, p: mpz_ptr) {
    // SAFETY: the caller's contract.
    call("BigPrimeField_Inverse_inplace", || unsafe {
        write_ints([("x", x, inverse("x", int("x", x)?, modulus(p)?)?)])
    })
}

#[unsafe(export_name = "_Z17BigPrimeField_AddRA1_12__mpz_structS1_S1_S1_")]
pub unsafe extern "C" fn BigPrimeField_Add(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr, z: mpz_ptr) {
    // SAFETY: the caller's contract.
    call("BigPrimeField_Add", || unsafe { modular(mpz_add, z, x, y, p) })
}

#[unsafe(export_name = "_Z17BigPrimeField_SubRA1_12__mpz_structS1_S1_S1_")]
pub unsafe extern "C" fn BigPrimeField_Sub(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr, z: mpz_ptr) {
    // SAFETY: the caller's contract.
    call("BigPrimeField_Sub", || unsafe { modular(mpz_sub, z, x, y, p) })
}

#[unsafe(export_name = "_Z28BigPrimeField_MultiplicationRA1_12__mpz_structS1_S1_S1_")]
pub unsafe extern "C" fn BigPrimeField_Multiplication(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr, z: mpz_ptr) {
    // SAFETY: the caller's contract.
    call("BigPrimeField_Multiplication", || unsafe { modular(mpz_mul, z, x, y, p) })
}

#[unsafe(export_name = "_Z22BigPrimeField_DivisionRA1_12__mpz_structS1_S1_S1_")]
pub unsafe extern "C" fn BigPrimeField_Division(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr, z: mpz_ptr) {
    // SAFETY: the caller's contract.
    call("BigPrimeField_Division", || unsafe { write_ints([("z", z, divide(x, y, p)?.0)]) })
}

#[unsafe(export_name = "_Z21BigPrimeField_InverseRA1_12__mpz_structS1_S1_")]
pub unsafe extern "C" fn BigPrimeField_Inverse(x: mpz_ptr, p: mpz_ptr, z: mpz_ptr) {
    // SAFETY: the caller's contract.
    call("BigPrimeField_Inverse", || unsafe {
        write_ints([("z", z, inverse("x", int("x", x)?, modulus(p)?)?)])
    })
}

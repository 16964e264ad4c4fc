//! BigPrimeField_Support.h. These have C++ linkage, so their symbols are mangled by the Itanium rules.

use super::access::modulus;
use super::gmp_fft::arithmetic::{inverse, modular};
use crate::error::Result;
use crate::gmp::{Int, Operation};
use crate::pointers::{Memory, mpz_ptr};
use crate::statusless::quick;

/// x/y and 1/y.
fn divide(mem: &Memory, x: mpz_ptr, y: mpz_ptr, p: mpz_ptr) -> Result<(Int, Int)> {
    let x = mem.int("x", x)?;
    let y = mem.int("y", y)?;
    let p = modulus(mem, p)?;
    let reciprocal = inverse("y", y, p)?;
    Ok((x.times(&reciprocal).modulo(p), reciprocal))
}

#[unsafe(export_name = "_Z25BigPrimeField_Add_inplaceRA1_12__mpz_structS1_S1_")]
pub extern "C" fn BigPrimeField_Add_inplace(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr) {
    modular("BigPrimeField_Add_inplace", Operation::Add, x, x, y.input(), p.input())
}

#[unsafe(export_name = "_Z25BigPrimeField_Sub_inplaceRA1_12__mpz_structS1_S1_")]
pub extern "C" fn BigPrimeField_Sub_inplace(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr) {
    modular("BigPrimeField_Sub_inplace", Operation::Sub, x, x, y.input(), p.input())
}

#[unsafe(export_name = "_Z36BigPrimeField_Multiplication_inplaceRA1_12__mpz_structS1_S1_")]
pub extern "C" fn BigPrimeField_Multiplication_inplace(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr) {
    modular("BigPrimeField_Multiplication_inplace", Operation::Mul, x, x, y.input(), p.input())
}

#[unsafe(export_name = "_Z30BigPrimeField_Division_inplaceRA1_12__mpz_structS1_S1_")]
pub extern "C" fn BigPrimeField_Division_inplace(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr) {
    quick("BigPrimeField_Division_inplace", |mem| {
        let (quotient, reciprocal) = divide(mem, x, y, p)?;
        mem.write_ints([("y", y, reciprocal), ("x", x, quotient)])
    })
}

#[unsafe(export_name = "_Z29BigPrimeField_Inverse_inplaceRA1_12__mpz_structS1_")]
pub extern "C" fn BigPrimeField_Inverse_inplace(x: mpz_ptr, p: mpz_ptr) {
    quick("BigPrimeField_Inverse_inplace", |mem| {
        mem.write_ints([("x", x, inverse("x", mem.int("x", x)?, modulus(mem, p)?)?)])
    })
}

#[unsafe(export_name = "_Z17BigPrimeField_AddRA1_12__mpz_structS1_S1_S1_")]
pub extern "C" fn BigPrimeField_Add(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr, z: mpz_ptr) {
    modular("BigPrimeField_Add", Operation::Add, z, x, y.input(), p.input())
}

#[unsafe(export_name = "_Z17BigPrimeField_SubRA1_12__mpz_structS1_S1_S1_")]
pub extern "C" fn BigPrimeField_Sub(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr, z: mpz_ptr) {
    modular("BigPrimeField_Sub", Operation::Sub, z, x, y.input(), p.input())
}

#[unsafe(export_name = "_Z28BigPrimeField_MultiplicationRA1_12__mpz_structS1_S1_S1_")]
pub extern "C" fn BigPrimeField_Multiplication(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr, z: mpz_ptr) {
    modular("BigPrimeField_Multiplication", Operation::Mul, z, x, y.input(), p.input())
}

#[unsafe(export_name = "_Z22BigPrimeField_DivisionRA1_12__mpz_structS1_S1_S1_")]
pub extern "C" fn BigPrimeField_Division(x: mpz_ptr, y: mpz_ptr, p: mpz_ptr, z: mpz_ptr) {
    quick("BigPrimeField_Division", |mem| mem.write_ints([("z", z, divide(mem, x, y, p)?.0)]))
}

#[unsafe(export_name = "_Z21BigPrimeField_InverseRA1_12__mpz_structS1_S1_")]
pub extern "C" fn BigPrimeField_Inverse(x: mpz_ptr, p: mpz_ptr, z: mpz_ptr) {
    quick("BigPrimeField_Inverse", |mem| {
        mem.write_ints([("z", z, inverse("x", mem.int("x", x)?, modulus(mem, p)?)?)])
    })
}

//! What BPAS's dense C++ classes call. The symbols are mangled by the Itanium rules, and only BPAS's headers declare them.
//! An `mpz_class` is laid out as an `mpz_t`, and an `mpq_class` as two.

use super::call;
use crate::api::Integers;
use crate::error::ensure;
use crate::pointers::{In, Out, mpz_t};
use crate::poly::integer;
use crate::simd::Backend;
use crate::statusless::arguments::positive;
use std::ffi::{c_int, c_void};

/// Sets the n + m - 1 integers of c to the product of the n coefficients of a and the m of b.
#[unsafe(export_name = "_Z24univariateMultiplicationP10__gmp_exprIA1_12__mpz_structS1_ES3_iS3_i")]
pub extern "C" fn univariateMultiplication(c: Out<mpz_t>, a: Out<mpz_t>, n: c_int, b: Out<mpz_t>, m: c_int) {
    call("univariateMultiplication", |mem| {
        let (n, m) = (positive("n", n)?, positive("m", m)?);
        mem.ints("c", c, n + m - 1)?;
        let mut product = Integers::empty();
        integer::multiply(Backend::selected(), &mut product, mem.ints("a", a, n)?, mem.ints("b", b, m)?)?;
        product.write(mem.ints_mut("c", c, n + m - 1)?)
    })
}

/// Replaces the n rational coefficients of f(X) by those of f(X + 1), in lowest terms. This is a member of
/// `DenseUnivariateRationalPolynomial`, but needs neither its object nor the block size.
#[unsafe(export_name = "_ZN33DenseUnivariateRationalPolynomial29taylorShiftIncrementalCilkForEP10__gmp_exprIA1_12__mpq_structS2_Eii")]
pub extern "C" fn taylorShiftIncrementalCilkFor(_this: In<c_void>, c: Out<mpz_t>, n: c_int, _block: c_int) {
    call("taylorShiftIncrementalCilkFor", |mem| {
        let fractions = mem.ints_mut("c", c, 2 * positive("n", n)?)?.as_chunks_mut().0;
        for (index, [_, denominator]) in fractions.iter().enumerate() {
            let is_positive = !denominator.is_zero() && !denominator.is_negative();
            ensure!(is_positive, InvalidArgument, "the denominator of element {index} of c is not positive");
        }
        integer::shift_fractions_by_one(Backend::selected(), fractions)
    })
}

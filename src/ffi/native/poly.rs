//! Polynomial products.

use super::field::{bpas_field, field};
use crate::api::Field;
use crate::error::Result;
use crate::ffi::guard::status;
use crate::ffi::pointers::Output;
use crate::ffi::status::bpas_status;
use crate::poly::product_length;

type Product = fn(&Field, &mut [u64], &[u64], &[u64]) -> Result<()>;

/// Under the contract of [`crate::ffi::pointers`].
unsafe fn multiply(
    product: Product,
    f: *const bpas_field,
    (out, n): (*mut u64, usize),
    [(a, na), (b, nb)]: [(*const u64, usize); 2],
) -> Result<()> {
    // SAFETY: the contract.
    unsafe {
        let f = field(f)?;
        let out = Output::new(out, n, f.words())?;
        let (a, b) = (out.separate("a", a, na)?, out.separate("b", b, nb)?);
        product(f, out.open("out")?, &a, &b)
    }
}

/// Multiplies polynomials of any lengths, constant term first. out receives na + nb - 1
/// coefficients, or none when either length is 0. It may overlap the inputs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_poly_mul(
    f: *const bpas_field,
    out: *mut u64,
    a: *const u64,
    na: usize,
    b: *const u64,
    nb: usize,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_poly_mul", || unsafe {
        multiply(Field::poly_mul, f, (out, product_length(na, nb)), [(a, na), (b, nb)])
    })
}

/// out = a * b modulo X^n - 1, for any n. All three have n coefficients, and may overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_poly_mul_cyclic(
    f: *const bpas_field,
    out: *mut u64,
    a: *const u64,
    b: *const u64,
    n: usize,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_poly_mul_cyclic", || unsafe {
        multiply(Field::poly_mul_cyclic, f, (out, n), [(a, n), (b, n)])
    })
}

/// out = a * b modulo X^n + 1, for any n. All three have n coefficients, and may overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_poly_mul_negacyclic(
    f: *const bpas_field,
    out: *mut u64,
    a: *const u64,
    b: *const u64,
    n: usize,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_poly_mul_negacyclic", || unsafe {
        multiply(Field::poly_mul_negacyclic, f, (out, n), [(a, n), (b, n)])
    })
}

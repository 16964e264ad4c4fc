//! Polynomial products.

use super::field::{bpas_field, field};
use super::status::bpas_status;
use crate::ffi::guard::status;
use crate::ffi::pointers::Output;
use crate::poly::product_length;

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
        let f = field(f)?;
        let out = Output::new(out, product_length(na, nb), f.words())?;
        let (a, b) = (out.separate("a", a, na)?, out.separate("b", b, nb)?);
        f.poly_mul(out.open("out")?, &a, &b)
    })
}

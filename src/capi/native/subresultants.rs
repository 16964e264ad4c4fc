//! The subresultant chain.

use super::algebra::buffered;
use super::field::bpas_field;
use crate::guard::status;
use crate::pointers::{In, Out};
use crate::poly::chain_length;
use crate::status::bpas_status;

/// Writes the subresultants S_0, ..., S_(d-1) end to end, where d = min(na, nb) - 1. S_k is padded with zeros to k + 1
/// coefficients, which makes d(d + 1)/2 in all, and S_0 is the resultant. a[na - 1] and b[nb - 1] must not be zero.
/// With m = na - 1 and n = nb - 1, take the matrix whose rows are X^(n-k-1) a, ..., X a, a and then X^(m-k-1) b, ..., b,
/// with the highest power on the left. The coefficient of X^j in S_k is the determinant of its first m + n - 2k - 1
/// columns and the column of X^j. Modulo a composite the call may be refused, as a gcd is. chain may overlap the inputs.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_subresultants(
    f: In<bpas_field>,
    chain: Out<u64>,
    a: In<u64>,
    na: usize,
    b: In<u64>,
    nb: usize,
) -> bpas_status {
    status("bpas_poly_subresultants", |mem| {
        let f = f.field()?;
        let outputs = [("chain", chain, chain_length(na, nb))];
        buffered(mem, f.words(), outputs, [("a", a, na), ("b", b, nb)], |[chain], [a, b]| {
            f.subresultants_into(chain, a, b)
        })
    })
}

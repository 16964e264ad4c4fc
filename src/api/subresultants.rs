//! The subresultant chain of two polynomials.

use super::Field;
use crate::error::{Result, ensure};
use crate::limits;
use crate::poly::{PackedChain, chain_length};
use crate::runtime::memory;

impl Field {
    /// The subresultants S_0, S_1, ... end to end, up to the last index below both degrees. S_k has k + 1 coefficients,
    /// leading zeros included, and S_0 is the resultant. The last coefficients of a and b must not be zero.
    ///
    /// With m and n the degrees of a and b, take the matrix whose rows are X^(n-k-1) a, ..., X a, a and then
    /// X^(m-k-1) b, ..., X b, b, with the highest power on the left. The coefficient of X^j in S_k is the determinant of
    /// its first m + n - 2k - 1 columns and the column of X^j.
    ///
    /// ```
    /// // (1 + X)(2 + X) and (1 + X)(3 + X) have the resultant 0, and S_1 is a multiple of their gcd.
    /// let field = bpas::Field::word(101)?;
    /// assert_eq!(field.poly_subresultants(&[2, 3, 1], &[3, 4, 1])?, [0, 1, 1]);
    /// # Ok::<(), bpas::Error>(())
    /// ```
    pub fn poly_subresultants(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        let count = chain_length(self.count("a", a)?, self.count("b", b)?);
        let mut chain = memory::zeroed(limits::vector_words(count, self.words())?)?;
        self.subresultants_into(&mut chain, a, b).map(|()| chain)
    }

    /// `chain` holds zeros on entry, and anything after a failure.
    #[doc(hidden)]
    pub fn subresultants_into(&self, chain: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        self.check_pair(a, b)?;
        for (name, x) in [("a", a), ("b", b)] {
            let has_leading = !x.is_empty() && self.ring().trimmed(x).len() == x.len();
            ensure!(
                has_leading,
                InvalidArgument,
                "the last coefficient of {name} is zero, or {name} is empty"
            );
        }
        self.in_ring([chain], [a, b], |ring, [entries], [a, b]| {
            ring.subresultants(&mut PackedChain { entries, words: ring.words() }, a, b, &[1])
        })
    }
}

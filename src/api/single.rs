//! One element at a time, without the tables, work space and threads that vectors have.

use super::{Field, Operation};
use crate::field::big::short;
use crate::field::fermat::{plain, schoolbook};
use crate::field::{Arithmetic, Family, work_words};

impl Field {
    /// The longest element of [`combine_one`](Self::combine_one).
    #[doc(hidden)]
    pub const MAX_SINGLE_WORDS: usize = 32;

    /// a op b, for elements of `N` words, from 2 to 8, without floating point. None leaves the case to the general
    /// path: an operand that is not canonical, a Fermat operand or sum that needs the digit r, or another family of field.
    #[inline(always)]
    #[doc(hidden)]
    pub fn combine_short<const N: usize>(
        &self,
        operation: Operation,
        a: &[u64; N],
        b: &[u64; N],
    ) -> Option<[u64; N]> {
        let mut out = *a;
        match (self.arithmetic().family(), operation) {
            (Family::Big(field), _) => {
                let p = field.modulus().first_chunk()?;
                (short::is_below(a, p) && short::is_below(b, p)).then_some(())?;
                out = match operation {
                    Operation::Add => short::add_mod(a, b, p),
                    Operation::Sub => short::sub_mod(a, b, p),
                    Operation::Mul if const { N <= short::MAX_PRODUCT_LIMBS } => {
                        short::mul_mod(a, b, p, &field.reciprocal)
                    }
                    Operation::Mul => {
                        field.mul(&mut out, b, &mut [0; work_words(8)]);
                        out
                    }
                }
            }
            (Family::Fermat(field), Operation::Add) => plain::combine::<true>(&mut out, b, field.r)?,
            (Family::Fermat(field), Operation::Sub) => plain::combine::<false>(&mut out, b, field.r)?,
            (Family::Fermat(field), _) if plain::is_plain(a, field.r) && plain::is_plain(b, field.r) => {
                schoolbook::mul(&mut out, b, field.r, &field.divisor, [[0; N]; 2].as_flattened_mut())
            }
            _ => return None,
        }
        Some(out)
    }

    /// x = x op y, for one element of up to [`MAX_SINGLE_WORDS`](Self::MAX_SINGLE_WORDS) words. Returns None, with x
    /// unchanged, unless both operands are canonical.
    #[doc(hidden)]
    #[inline]
    pub fn combine_one(&self, operation: Operation, x: &mut [u64], y: &[u64]) -> Option<()> {
        let field = self.arithmetic();
        (field.is_canonical(x) && field.is_canonical(y)).then(|| match operation {
            Operation::Add => field.add(x, y),
            Operation::Sub => field.sub(x, y),
            Operation::Mul => field.mul(x, y, &mut [0; work_words(Self::MAX_SINGLE_WORDS)]),
        })
    }
}

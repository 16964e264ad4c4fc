//! Long products of integers, and the algebra of polynomials over them. The constant term comes first.

use super::{Integer, Integers};
use crate::error::{Result, ensure};
use crate::gmp::{self, room};
use crate::poly::integer::{self, LongProduct};
use crate::simd::Backend;

/// The product of two integers, as a list of one. It is GMP's while that is the faster.
///
/// ```
/// use bpas::{Integer, integer_mul};
///
/// let product = integer_mul(Integer { negative: true, limbs: &[0, 1] }, Integer { negative: false, limbs: &[3] })?;
/// assert!(product.iter().all(|z| z.negative && z.limbs == [0, 3]));
/// # Ok::<(), bpas::Error>(())
/// ```
pub fn integer_mul(a: Integer, b: Integer) -> Result<Integers> {
    IntegerAlgebra(Backend::selected()).mul(a, b)
}

/// The quotient a / b in Z\[X\] without leading zeros, if b divides a. The last coefficient of b must not be zero.
pub fn integer_poly_divides(a: &[Integer], b: &[Integer]) -> Result<Option<Integers>> {
    IntegerAlgebra(Backend::selected()).divides(a, b)
}

/// The gcd in Z\[X\], content included, with a positive leading coefficient. It is empty if a and b are zero.
pub fn integer_poly_gcd(a: &[Integer], b: &[Integer]) -> Result<Integers> {
    IntegerAlgebra(Backend::selected()).gcd(a, b)
}

/// The resultant, as a list of one: 0 if either polynomial is zero, and 1 for two other constants.
pub fn integer_poly_resultant(a: &[Integer], b: &[Integer]) -> Result<Integers> {
    IntegerAlgebra(Backend::selected()).resultant(a, b)
}

/// The coefficients of a(X + c), without leading zeros.
pub fn integer_poly_taylor_shift(a: &[Integer], c: Integer) -> Result<Integers> {
    IntegerAlgebra(Backend::selected()).taylor_shift(a, c)
}

/// The functions of this module on a given back end, for the tests.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct IntegerAlgebra(pub Backend);

#[allow(missing_docs)]
impl IntegerAlgebra {
    pub fn poly_mul(self, a: &[Integer], b: &[Integer]) -> Result<Integers> {
        let mut product = Integers::empty();
        integer::multiply(self.0, &mut product, a, b).map(|()| product)
    }

    pub fn mul(self, a: Integer, b: Integer) -> Result<Integers> {
        let (x, y) = (gmp::trimmed(a.limbs), gmp::trimmed(b.limbs));
        let negative = a.negative != b.negative;
        let limbs = x.len() + y.len();
        if let Some(plan) = LongProduct::plan(self.0, x.len(), y.len()) {
            return Ok(Integers::single(plan.multiply(self.0, x, y)?, limbs, negative));
        }
        let mut product = Integers::empty();
        let (sign, magnitude) = product.reset(1, limbs)?.split_last_mut().expect("a record");
        *sign = negative.into();
        if x.is_empty() || y.is_empty() {
            magnitude.fill(0);
        } else {
            room::for_temporaries(8 * limbs)?;
            gmp::mul(magnitude, x, y);
        }
        Ok(product)
    }

    pub fn divides(self, a: &[Integer], b: &[Integer]) -> Result<Option<Integers>> {
        let has_leading = b.last().is_some_and(|z| !gmp::trimmed(z.limbs).is_empty());
        ensure!(has_leading, NotInvertible, "the leading coefficient of b is zero, or b is empty");
        integer::quotient(self.0, &Integer::of_all(a)?, &Integer::of_all(b)?)
    }

    pub fn gcd(self, a: &[Integer], b: &[Integer]) -> Result<Integers> {
        integer::gcd(self.0, &Integer::of_all(a)?, &Integer::of_all(b)?)
    }

    pub fn resultant(self, a: &[Integer], b: &[Integer]) -> Result<Integers> {
        let resultant = integer::resultant(self.0, &Integer::of_all(a)?, &Integer::of_all(b)?)?;
        Integers::copied(&[Integer::of(&resultant)])
    }

    pub fn taylor_shift(self, a: &[Integer], c: Integer) -> Result<Integers> {
        integer::taylor_shift(self.0, &Integer::of_all(a)?, Integer { limbs: gmp::trimmed(c.limbs), ..c })
    }
}

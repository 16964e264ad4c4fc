//! Polynomials over a field or modulo any number, and their operators.

use super::operators::{operators, operators_with_i64, or_panic, power};
use super::text::write_polynomial;
use super::{BigInt, Element, Vector};
use crate::api::Field;
use crate::error::{Result, ensure};
use crate::poly::product_length;
use std::fmt;

/// A polynomial with no leading zeros. An operator panics if the fields differ, or if the leading coefficient of a divisor has
/// no inverse.
///
/// ```
/// use bpas::{Field, Poly};
///
/// let field = Field::prime(101)?;
/// let (a, b) = (Poly::new(&field, [2, 3, 1]), Poly::new(&field, [-1, 0, 1]));
/// assert_eq!(a.gcd(&b)?.to_string(), "x + 1");
/// assert_eq!(&a * &b / &a, b);
/// assert!(a.checked_div(&Poly::zero(&field)).is_err());
/// # Ok::<(), bpas::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Poly(Vector);

impl Poly {
    /// The coefficients start with the constant term, and may have any sign and size.
    pub fn new(field: &Field, coefficients: impl IntoIterator<Item: Into<BigInt>>) -> Self {
        or_panic(Self::try_new(field, coefficients))
    }

    /// [`new`](Self::new), with an error if memory runs out.
    pub fn try_new(field: &Field, coefficients: impl IntoIterator<Item: Into<BigInt>>) -> Result<Self> {
        Vector::try_new(field, coefficients).map(Self::from)
    }

    /// The zero polynomial.
    pub fn zero(field: &Field) -> Self {
        Self::of(field, Vec::new())
    }

    /// The polynomial x.
    pub fn x(field: &Field) -> Self {
        Self::new(field, [0, 1])
    }

    pub(super) fn of(field: &Field, words: Vec<u64>) -> Self {
        Vector::of(field, words).into()
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &Field {
        self.0.field()
    }

    /// None for zero.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The coefficient of x^i, which is 0 past the end.
    pub fn coefficient(&self, i: usize) -> Element {
        self.0.get(i).unwrap_or_else(|| self.field().zero())
    }

    /// All coefficients, from the constant term up.
    pub fn coefficients(&self) -> &Vector {
        &self.0
    }

    /// The words of the coefficients, for the slice calls.
    pub fn as_words(&self) -> &[u64] {
        self.0.as_words()
    }

    pub(super) fn field_with(&self, other: &Self) -> Result<&Field> {
        self.field().shared_with(other.field())
    }

    /// The polynomial whose n coefficients a slice call writes, from this one and another.
    pub(super) fn written_from(
        &self,
        other: &Self,
        n: usize,
        write: impl FnOnce(&Field, &mut [u64], &[u64], &[u64]) -> Result<()>,
    ) -> Result<Self> {
        let field = self.field_with(other)?;
        Vector::written(field, n, |out| write(field, out, self.as_words(), other.as_words())).map(Self::from)
    }

    fn combined(&self, other: &Self, combine: fn(&Field, &mut [u64], &[u64]) -> Result<()>) -> Result<Self> {
        self.written_from(other, self.0.len().max(other.0.len()), |field, out, a, b| {
            out[..a.len()].copy_from_slice(a);
            combine(field, &mut out[..b.len()], b)
        })
    }

    /// The sum.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.combined(other, Field::add)
    }

    /// The difference.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.combined(other, Field::sub)
    }

    /// The product.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        self.written_from(other, product_length(self.0.len(), other.0.len()), Field::poly_mul)
    }

    /// The quotient, if the leading coefficient of the divisor has an inverse.
    pub fn checked_div(&self, divisor: &Self) -> Result<Self> {
        let len = (self.0.len() + 1).saturating_sub(divisor.0.len());
        self.check_divisor(divisor)?;
        self.written_from(divisor, len, |field, quotient, a, b| field.divrem_into(quotient, &mut [], a, b))
    }

    /// The remainder, if the leading coefficient of the divisor has an inverse.
    pub fn checked_rem(&self, divisor: &Self) -> Result<Self> {
        Ok(self.div_rem(divisor)?.1)
    }

    /// The quotient and the remainder, if the leading coefficient of the divisor has an inverse.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        let field = self.check_divisor(divisor)?;
        let (quotient, remainder) = field.poly_divrem(self.as_words(), divisor.as_words())?;
        Ok((Self::of(field, quotient), Self::of(field, remainder)))
    }

    fn check_divisor(&self, divisor: &Self) -> Result<&Field> {
        let field = self.field_with(divisor)?;
        ensure!(!divisor.is_zero(), NotInvertible, "division by zero");
        Ok(field)
    }

    /// The negative.
    pub fn checked_neg(&self) -> Result<Self> {
        self.0.checked_neg().map(Self)
    }

    /// The product with an element.
    pub fn scale(&self, factor: &Element) -> Result<Self> {
        self.0.scale(factor).map(Self::from)
    }

    /// self^exponent, where 0^0 is 1.
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        power(self, exponent, Self::try_new(self.field(), [1])?, Self::checked_mul)
    }
}

operators! {
    Poly:
    Add::add, AddAssign::add_assign => checked_add;
    Sub::sub, SubAssign::sub_assign => checked_sub;
    Mul::mul, MulAssign::mul_assign => checked_mul;
    Div::div, DivAssign::div_assign => checked_div;
    Rem::rem, RemAssign::rem_assign => checked_rem;
}
operators_with_i64!(Poly, |a, number| Poly::new(a.field(), [number]));

/// The vector holds the coefficients, from the constant term up.
impl From<Vector> for Poly {
    fn from(mut x: Vector) -> Self {
        let used = crate::gmp::trimmed(&x.words).len();
        x.words.truncate(used.next_multiple_of(x.field.words()));
        Self(x)
    }
}

impl From<Element> for Poly {
    fn from(constant: Element) -> Self {
        Self::of(constant.field(), constant.as_words().to_vec())
    }
}

/// As in `x^2 + 3*x + 2`, with residues from 0 to p - 1.
impl fmt::Display for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let residues = self.0.residues().map_err(|_| fmt::Error)?;
        write_polynomial(f, &residues.views().map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

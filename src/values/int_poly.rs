//! Polynomials over the integers.

use super::BigInt;
use super::big_int::{borrowed, collected, try_collect};
use super::operators::{operators, operators_with_i64, or_panic, power};
use super::text::write_polynomial;
use crate::api::{
    Integer, Integers, integer_poly_divides, integer_poly_gcd, integer_poly_mul, integer_poly_resultant,
    integer_poly_taylor_shift,
};
use crate::error::{Error, ErrorKind, Result, ensure};
use std::fmt;

/// A polynomial over the integers, with no leading zeros. The operator `/` panics unless the division is exact.
///
/// ```
/// use bpas::IntPoly;
///
/// let (a, b) = (IntPoly::new([-12, -6, 6]), IntPoly::new([20, 32, 12]));
/// assert_eq!(a.gcd(&b)?.to_string(), "2*x + 2");
/// assert_eq!((&a * &b / &b).to_string(), "6*x^2 - 6*x - 12");
/// # Ok::<(), bpas::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct IntPoly(Vec<BigInt>);

impl IntPoly {
    /// The coefficients start with the constant term.
    pub fn new(coefficients: impl IntoIterator<Item: Into<BigInt>>) -> Self {
        or_panic(Self::try_new(coefficients))
    }

    /// [`new`](Self::new), with an error if there is no memory for the list.
    pub fn try_new(coefficients: impl IntoIterator<Item: Into<BigInt>>) -> Result<Self> {
        collected(coefficients).map(Self::trimmed)
    }

    /// The zero polynomial.
    pub fn zero() -> Self {
        Self::default()
    }

    /// The polynomial x.
    pub fn x() -> Self {
        Self::new([0, 1])
    }

    fn trimmed(mut coefficients: Vec<BigInt>) -> Self {
        while coefficients.pop_if(|z| z.is_zero()).is_some() {}
        Self(coefficients)
    }

    fn copied(coefficients: Integers) -> Result<Self> {
        try_collect(coefficients.iter().map(BigInt::copied)).map(Self::trimmed)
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
    pub fn coefficient(&self, i: usize) -> BigInt {
        self.0.get(i).cloned().unwrap_or_default()
    }

    /// All coefficients, from the constant term up.
    pub fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    fn with<T>(&self, other: &Self, call: fn(&[Integer], &[Integer]) -> Result<T>) -> Result<T> {
        call(&borrowed(&self.0)?, &borrowed(&other.0)?)
    }

    fn combined(&self, other: &Self, combine: fn(&BigInt, &BigInt) -> Result<BigInt>) -> Result<Self> {
        let zero = BigInt::default();
        let term = |i| combine(self.0.get(i).unwrap_or(&zero), other.0.get(i).unwrap_or(&zero));
        try_collect((0..self.0.len().max(other.0.len())).map(term)).map(Self::trimmed)
    }

    /// The sum.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.combined(other, BigInt::checked_add)
    }

    /// The difference.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.combined(other, BigInt::checked_sub)
    }

    /// The product.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        Self::copied(self.with(other, integer_poly_mul)?)
    }

    /// The exact quotient. If there is none, the error is [`ErrorKind::InvalidArgument`].
    pub fn checked_div(&self, divisor: &Self) -> Result<Self> {
        ensure!(!divisor.is_zero(), NotInvertible, "division by zero");
        let inexact = Error::new(ErrorKind::InvalidArgument, "the division is not exact");
        Self::copied(self.with(divisor, integer_poly_divides)?.ok_or(inexact)?)
    }

    /// The negative.
    pub fn checked_neg(&self) -> Result<Self> {
        try_collect(self.0.iter().map(BigInt::checked_neg)).map(Self)
    }

    /// self^exponent, where 0^0 is 1.
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        power(self, exponent, Self::try_new([1])?, Self::checked_mul)
    }

    /// The value at a point.
    pub fn evaluate(&self, point: impl Into<BigInt>) -> Result<BigInt> {
        let point = point.into();
        self.0.iter().try_rfold(BigInt::default(), |value, z| value.checked_mul(&point)?.checked_add(z))
    }

    /// The greatest common divisor, content included, with a positive leading coefficient. It is zero if both are.
    pub fn gcd(&self, other: &Self) -> Result<Self> {
        Self::copied(self.with(other, integer_poly_gcd)?)
    }

    /// Sylvester's determinant: 0 if either polynomial is zero, and 1 for two other constants.
    pub fn resultant(&self, other: &Self) -> Result<BigInt> {
        BigInt::copied(self.with(other, integer_poly_resultant)?.at(0))
    }

    /// self(x + c), which is fastest for c = 1 and c = -1.
    pub fn taylor_shift(&self, c: impl Into<BigInt>) -> Result<Self> {
        Self::copied(integer_poly_taylor_shift(&borrowed(&self.0)?, c.into().as_integer())?)
    }
}

operators! {
    IntPoly:
    Add::add, AddAssign::add_assign => checked_add;
    Sub::sub, SubAssign::sub_assign => checked_sub;
    Mul::mul, MulAssign::mul_assign => checked_mul;
    Div::div, DivAssign::div_assign => checked_div;
}
operators_with_i64!(IntPoly, |_, number| number.into());

/// The constant polynomial.
impl<T: Into<BigInt>> From<T> for IntPoly {
    fn from(constant: T) -> Self {
        Self::new([constant])
    }
}

/// As in `x^2 - 3*x + 2`.
impl fmt::Display for IntPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_polynomial(f, &borrowed(&self.0).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for IntPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

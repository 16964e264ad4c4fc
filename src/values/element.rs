//! Single elements.

use super::operators::{operators, operators_with_i64, or_panic};
use super::{BigInt, Vector};
use crate::api::Field;
use crate::error::Result;
use std::fmt;

/// An element of a field, as [`Field::element`] makes it. An operator panics if the fields differ, or if a divisor has no
/// inverse. Each operation allocates, so work on many elements belongs in a [`Vector`].
#[derive(Clone, PartialEq, Eq)]
pub struct Element(Vector);

impl Element {
    /// [`Field::element`], with an error if memory runs out.
    pub fn try_new(field: &Field, z: impl Into<BigInt>) -> Result<Self> {
        Vector::try_new(field, [z]).map(Self)
    }

    /// The default primitive n-th root of unity, for any n that divides p - 1: see [`Field::root_of_any_order`].
    pub fn root_of_unity(field: &Field, n: usize) -> Result<Self> {
        Ok(Self::of(field, field.root_of_any_order(n)?))
    }

    /// Takes the words of one canonical element, such as a slice call gives. In a Fermat field they are digits, not limbs.
    pub fn from_words(field: &Field, words: Vec<u64>) -> Result<Self> {
        field.check_element("the words", &words).map(|()| Self::of(field, words))
    }

    pub(super) fn of(field: &Field, words: Vec<u64>) -> Self {
        Self(Vector::of(field, words))
    }

    /// The element's field.
    pub fn field(&self) -> &Field {
        self.0.field()
    }

    /// The words, for the slice calls.
    pub fn as_words(&self) -> &[u64] {
        self.0.as_words()
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.as_words().iter().all(|&word| word == 0)
    }

    /// The residue, from 0 to p - 1.
    pub fn residue(&self) -> BigInt {
        or_panic(self.0.residues()).at(0).into()
    }

    /// The sum.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.0.checked_add(&other.0).map(Self)
    }

    /// The difference.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.0.checked_sub(&other.0).map(Self)
    }

    /// The product.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        self.0.checked_mul(&other.0).map(Self)
    }

    /// The quotient, if `other` has an inverse.
    pub fn checked_div(&self, other: &Self) -> Result<Self> {
        self.field().shared_with(other.field())?;
        self.checked_mul(&other.inv()?)
    }

    /// The negative.
    pub fn checked_neg(&self) -> Result<Self> {
        self.0.checked_neg().map(Self)
    }

    /// The inverse, if there is one.
    pub fn inv(&self) -> Result<Self> {
        self.0.inv().map(Self)
    }

    /// A power of either sign. 0^0 is 1.
    pub fn pow(&self, exponent: impl Into<BigInt>) -> Result<Self> {
        self.0.pow(exponent).map(Self)
    }
}

operators! {
    Element:
    Add::add, AddAssign::add_assign => checked_add;
    Sub::sub, SubAssign::sub_assign => checked_sub;
    Mul::mul, MulAssign::mul_assign => checked_mul;
    Div::div, DivAssign::div_assign => checked_div;
}
operators_with_i64!(Element, |x, number| x.field().element(number));

/// The residue, so that elements serve wherever numbers do.
impl From<Element> for BigInt {
    fn from(x: Element) -> Self {
        x.residue()
    }
}

impl From<&Element> for BigInt {
    fn from(x: &Element) -> Self {
        x.residue()
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.residue(), f)
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

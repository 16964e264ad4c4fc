//! Fields from numbers, their elements, and their equality.

use super::operators::or_panic;
use super::{BigInt, Element};
use crate::api::Field;
use crate::error::{Result, ensure};

impl Field {
    /// The field of an odd prime. A composite is refused.
    pub fn prime(p: impl Into<BigInt>) -> Result<Self> {
        let p = p.into();
        ensure!(!p.as_integer().negative, NotPrime, "the modulus is not an odd prime: it is negative");
        Self::big(p.as_integer().limbs)
    }

    /// The integers modulo any m from 2 on. This ring has no roots of unity and no plans.
    pub fn modulo(m: impl Into<BigInt>) -> Result<Self> {
        let m = m.into();
        ensure!(!m.as_integer().negative, InvalidArgument, "the modulus is negative");
        Self::with_modulus(m.as_integer().limbs)
    }

    /// The modulus as a number.
    pub fn characteristic(&self) -> BigInt {
        crate::api::Integer { negative: false, limbs: self.modulus() }.into()
    }

    /// The element of an integer of any sign and size.
    pub fn element(&self, z: impl Into<BigInt>) -> Element {
        or_panic(Element::try_new(self, z))
    }

    /// The element 0.
    pub fn zero(&self) -> Element {
        self.element(0)
    }

    /// The element 1.
    pub fn one(&self) -> Element {
        self.element(1)
    }

    /// This field, for a call whose other operand must have an equal one.
    pub(super) fn shared_with(&self, other: &Self) -> Result<&Self> {
        ensure!(self == other, InvalidArgument, "the operands have different fields");
        Ok(self)
    }
}

/// Fields are equal if the modulus and the form of elements are the same, however they were made.
impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        // A single digit is the residue, whatever the radix.
        let form = |field: &Self| (field.words(), field.radix().filter(|_| field.words() > 1));
        form(self) == form(other) && self.modulus() == other.modulus()
    }
}

impl Eq for Field {}

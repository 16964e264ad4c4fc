//! Vectors of elements, and their transforms.

use super::big_int::{borrowed, collected};
use super::operators::{operators, or_panic};
use super::{BigInt, Element};
use crate::api::{Field, Integers, Operand, Operation, Plan};
use crate::error::{Result, ensure};
use crate::limits;
use crate::runtime::memory;
use std::fmt;

/// Elements of one field, end to end as the slice calls take them. Arithmetic is element by element, and an operator panics
/// if the fields or the lengths differ.
#[derive(Clone, PartialEq, Eq)]
pub struct Vector {
    pub(super) field: Field,
    /// Every element is canonical.
    pub(super) words: Vec<u64>,
}

impl Vector {
    /// The elements of integers of any sign and size.
    pub fn new(field: &Field, numbers: impl IntoIterator<Item: Into<BigInt>>) -> Self {
        or_panic(Self::try_new(field, numbers))
    }

    /// [`new`](Self::new), with an error if memory runs out.
    pub fn try_new(field: &Field, numbers: impl IntoIterator<Item: Into<BigInt>>) -> Result<Self> {
        let numbers = collected(numbers)?;
        Self::written(field, numbers.len(), |out| field.encode_integers(out, &borrowed(&numbers)?))
    }

    /// n zeros.
    pub fn zeros(field: &Field, n: usize) -> Result<Self> {
        Ok(Self::of(field, memory::zeroed(limits::vector_words(n, field.words())?)?))
    }

    /// Takes the words of canonical elements, such as a slice call gives. In a Fermat field they are digits, not limbs.
    pub fn from_words(field: &Field, words: Vec<u64>) -> Result<Self> {
        field.check("the words", &words).map(|_| Self::of(field, words))
    }

    pub(super) fn of(field: &Field, words: Vec<u64>) -> Self {
        Self { field: field.clone(), words }
    }

    /// The n elements that a slice call writes.
    pub(super) fn written(
        field: &Field,
        n: usize,
        write: impl FnOnce(&mut [u64]) -> Result<()>,
    ) -> Result<Self> {
        let mut x = Self::zeros(field, n)?;
        write(&mut x.words).map(|()| x)
    }

    /// The field of the elements.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The number of elements.
    pub fn len(&self) -> usize {
        self.words.len() / self.field.words()
    }

    /// Whether there is no element.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The words, for the slice calls.
    pub fn as_words(&self) -> &[u64] {
        &self.words
    }

    /// The words, for the slice calls that work in place.
    pub fn into_words(self) -> Vec<u64> {
        self.words
    }

    /// Element i, or None past the end.
    pub fn get(&self, i: usize) -> Option<Element> {
        self.words.chunks_exact(self.field.words()).nth(i).map(|x| Element::of(&self.field, x.to_vec()))
    }

    /// Changes element i.
    pub fn set(&mut self, i: usize, x: &Element) -> Result<()> {
        let words = self.field.shared_with(x.field())?.words();
        ensure!(i < self.len(), Length, "index {i} is past the end of {} elements", self.len());
        self.words[i * words..][..words].copy_from_slice(x.as_words());
        Ok(())
    }

    /// The elements in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Element> + DoubleEndedIterator {
        self.words.chunks_exact(self.field.words()).map(|x| Element::of(&self.field, x.to_vec()))
    }

    /// All residues, from 0 to p - 1. This is several times faster than a loop over the elements.
    pub fn residues(&self) -> Result<Integers> {
        self.field.decode_integers(&self.words)
    }

    /// All residues, from -(p - 1)/2 to p/2.
    pub fn balanced(&self) -> Result<Integers> {
        self.field.decode_balanced(&self.words)
    }

    /// Transforms in place, as [`Plan::forward`] does. The plan must have this field and length.
    pub fn fft(&mut self, plan: &Plan) -> Result<()> {
        self.field.shared_with(plan.field())?;
        plan.forward(&mut self.words)
    }

    /// Undoes [`fft`](Self::fft), the division by the length included.
    pub fn ifft(&mut self, plan: &Plan) -> Result<()> {
        self.field.shared_with(plan.field())?;
        plan.inverse(&mut self.words)
    }

    fn mapped(&self, map: impl FnOnce(&mut [u64], Operand) -> Result<()>) -> Result<Self> {
        Self::written(&self.field, self.len(), |out| map(out, Operand::Other(&self.words)))
    }

    fn combined(&self, operation: Operation, other: &Self) -> Result<Self> {
        let field = self.field.shared_with(&other.field)?;
        self.mapped(|out, a| field.combine(operation, out, a, Operand::Other(&other.words)))
    }

    /// The sums.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.combined(Operation::Add, other)
    }

    /// The differences.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.combined(Operation::Sub, other)
    }

    /// The products.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        self.combined(Operation::Mul, other)
    }

    /// The negatives.
    pub fn checked_neg(&self) -> Result<Self> {
        self.mapped(|out, a| self.field.neg_into(out, a))
    }

    /// Each element times one factor.
    pub fn scale(&self, factor: &Element) -> Result<Self> {
        let field = self.field.shared_with(factor.field())?;
        self.mapped(|out, a| field.scale_into(out, a, factor.as_words()))
    }

    /// The inverse of each element. One that has none is refused, with its index.
    pub fn inv(&self) -> Result<Self> {
        self.mapped(|out, a| self.field.inv_into(out, a))
    }

    /// Each element to a power of either sign. 0^0 is 1.
    pub fn pow(&self, exponent: impl Into<BigInt>) -> Result<Self> {
        self.mapped(|out, a| self.field.pow_into(out, a, exponent.into().as_integer()))
    }
}

operators! {
    Vector:
    Add::add, AddAssign::add_assign => checked_add;
    Sub::sub, SubAssign::sub_assign => checked_sub;
    Mul::mul, MulAssign::mul_assign => checked_mul;
}

/// The residues, with one space between them.
impl fmt::Display for Vector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.field.format_decimal(&self.words).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for Vector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

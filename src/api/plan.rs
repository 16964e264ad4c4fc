//! The public transform.

use crate::api::Field;
use crate::error::{Result, ensure};
use crate::limits;
use crate::transform::{Direction, Points, PolynomialProduct, Transform};
use std::fmt;

/// The tables for transforms of one length at one root of unity. It is immutable, and keeps its
/// field alive.
pub struct Plan {
    field: Field,
    len: usize,
    transform: Transform,
}

/// The order in which a forward transform writes its values, and the inverse reads them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// Value i is at place i.
    #[default]
    Natural,
    /// Value i is at the place of i with its bits reversed. The length must be a power of two.
    BitReversed,
}

impl Plan {
    /// A plan for length `n`, a power of two that divides p - 1, at [`Field::root_of_unity`].
    pub fn new(field: &Field, n: usize) -> Result<Self> {
        field.check_transform_length(n)?;
        Self::with_root(field, n, &field.root_of_unity(n)?)
    }

    /// A plan for length `n`, a power of two that divides p - 1, at `omega`, which must be a primitive n-th root of
    /// unity.
    pub fn with_root(field: &Field, n: usize, omega: &[u64]) -> Result<Self> {
        field.check_transform_length(n)?;
        field.check_root(n, omega)?;
        Self::at(field, Points::plain(n, omega.to_vec()))
    }

    /// A plan for the values at coset * omega^i. The length `n` may be any divisor of p - 1. [`builder`](Self::builder)
    /// takes the same arguments by name.
    ///
    /// `omega` must be a primitive n-th root of unity, and defaults to [`Field::root_of_any_order`]. `coset` must not
    /// be zero, and defaults to 1; a square root of omega gives the negacyclic transform.
    ///
    /// ```
    /// use bpas::{Field, Order, Plan};
    ///
    /// let plan = Plan::general(&Field::word(13)?, 3, Some(&[3]), Some(&[2]), Order::Natural)?;
    /// let mut x = [0, 1, 0];
    /// plan.forward(&mut x)?;
    /// assert_eq!(x, [2, 6, 5]);
    /// # Ok::<(), bpas::Error>(())
    /// ```
    pub fn general(
        field: &Field,
        n: usize,
        omega: Option<&[u64]>,
        coset: Option<&[u64]>,
        order: Order,
    ) -> Result<Self> {
        field.check_any_order(n)?;
        limits::vector_words(n, field.words())?;
        let bit_reversed = order == Order::BitReversed;
        ensure!(
            !bit_reversed || n.is_power_of_two(),
            Length,
            "length {n} is not a power of two, as bit-reversed order needs"
        );
        let root = match omega {
            Some(omega) => field.check_root(n, omega).map(|()| omega.to_vec())?,
            None => field.root_of_any_order(n)?,
        };
        if let Some(coset) = coset {
            field.check_element("the coset", coset)?;
            ensure!(
                coset.iter().any(|&word| word != 0),
                NotInvertible,
                "the coset is zero, which has no inverse"
            );
        }
        let coset = coset.filter(|&coset| coset != field.arithmetic().one()).map(<[u64]>::to_vec);
        Self::at(field, Points { coset, bit_reversed, ..Points::plain(n, root) })
    }

    fn at(field: &Field, points: Points) -> Result<Self> {
        let len = points.len;
        let product = || -> PolynomialProduct {
            let field = field.clone();
            Box::new(move |out, first, factors| field.product_part(out, first, factors))
        };
        Ok(Self {
            field: field.clone(),
            len,
            transform: Transform::of_any_length(field.engine(), points, &product)?,
        })
    }

    /// The plan's field.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The number of elements in a transform.
    pub fn length(&self) -> usize {
        self.len
    }

    /// The memory that the plan's tables can take.
    #[doc(hidden)]
    pub fn bytes(&self) -> usize {
        self.transform.bytes()
    }

    /// Replaces element i by the sum of x\[j\] * (coset * omega^i)^j, in the plan's order.
    pub fn forward(&self, x: &mut [u64]) -> Result<()> {
        self.apply(x, Direction::Forward)
    }

    /// Undoes [`forward`](Self::forward), the division by n included.
    pub fn inverse(&self, x: &mut [u64]) -> Result<()> {
        self.apply(x, Direction::Inverse)
    }

    /// [`forward`](Self::forward) on any number of vectors that lie end to end.
    pub fn forward_batch(&self, vectors: &mut [u64]) -> Result<()> {
        self.apply_batch(vectors, Direction::Forward)
    }

    /// [`inverse`](Self::inverse) on any number of vectors that lie end to end.
    pub fn inverse_batch(&self, vectors: &mut [u64]) -> Result<()> {
        self.apply_batch(vectors, Direction::Inverse)
    }

    #[doc(hidden)]
    #[inline]
    pub fn check_length(&self, n: usize) -> Result<()> {
        ensure!(n == self.length(), Length, "length {n} is not the plan's length {}", self.length());
        Ok(())
    }

    #[doc(hidden)]
    #[inline]
    pub fn apply(&self, x: &mut [u64], direction: Direction) -> Result<()> {
        if x.len() != self.len * self.field.words() {
            self.check_length(self.field.count("x", x)?)?;
        }
        // One vector is checked as it is read. Only a refusal needs the field's check, which names the element.
        self.transform.apply_once(x, direction).or_else(|error| self.field.check("x", x).and(Err(error)))
    }

    #[doc(hidden)]
    #[inline]
    pub fn apply_batch(&self, vectors: &mut [u64], direction: Direction) -> Result<()> {
        let n = self.length();
        if vectors.len() == n * self.field.words() {
            return self.apply(vectors, direction);
        }
        let count = self.field.count("x", vectors)?;
        ensure!(count.is_multiple_of(n), Length, "length {count} is not a multiple of the plan's length {n}");
        self.field.check("x", vectors)?;
        self.transform.apply_batch(vectors, direction)
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan").field("field", &self.field).field("length", &self.length()).finish()
    }
}

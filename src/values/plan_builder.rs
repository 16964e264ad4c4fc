//! Plans from named arguments.

use super::Element;
use crate::api::{Field, Order, Plan};
use crate::error::Result;

/// The arguments of a plan for the values at coset * root^i.
///
/// ```
/// use bpas::{Field, Plan, Vector};
///
/// let field = Field::prime(13)?;
/// let plan = Plan::builder(&field, 3).root(field.element(3)).coset(field.element(2)).build()?;
/// let mut x = Vector::new(&field, [0, 1, 0]);
/// x.fft(&plan)?;
/// assert_eq!(x.to_string(), "2 6 5");
/// # Ok::<(), bpas::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct PlanBuilder {
    field: Field,
    len: usize,
    root: Option<Element>,
    coset: Option<Element>,
    order: Order,
}

impl Plan {
    /// Begins a plan of length `n`, which may be any divisor of p - 1.
    pub fn builder(field: &Field, n: usize) -> PlanBuilder {
        PlanBuilder { field: field.clone(), len: n, root: None, coset: None, order: Order::Natural }
    }
}

impl PlanBuilder {
    /// A primitive n-th root of unity, in place of [`Element::root_of_unity`].
    pub fn root(self, root: Element) -> Self {
        Self { root: Some(root), ..self }
    }

    /// Any element but zero, in place of 1. A square root of the root gives the negacyclic transform.
    pub fn coset(self, coset: Element) -> Self {
        Self { coset: Some(coset), ..self }
    }

    /// The order of the values, in place of the natural one.
    pub fn order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// Checks the arguments, and makes the tables.
    pub fn build(&self) -> Result<Plan> {
        for x in self.root.iter().chain(&self.coset) {
            self.field.shared_with(x.field())?;
        }
        let [root, coset] = [&self.root, &self.coset].map(|x| x.as_ref().map(Element::as_words));
        Plan::general(&self.field, self.len, root, coset, self.order)
    }
}

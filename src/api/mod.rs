//! The Rust interface, which checks its operands: fields, plans and integers.

mod algebra;
mod choice;
mod convert;
mod distributed;
mod divisor;
mod elementwise;
mod factoring;
mod field;
#[allow(missing_docs)]
pub mod integer;
mod integer_algebra;
mod plan;
mod polynomials;
mod roots;
mod single;
mod subresultants;

pub use crate::gmp::Operation;
pub use distributed::DistributedPlan;
pub use divisor::Divisor;
pub use elementwise::Operand;
pub use field::Field;
pub use integer::{Integer, Integers};
pub use integer_algebra::{
    IntegerAlgebra, integer_mul, integer_poly_divides, integer_poly_gcd, integer_poly_resultant,
    integer_poly_taylor_shift,
};
pub use plan::{Order, Plan};
pub use polynomials::integer_poly_mul;

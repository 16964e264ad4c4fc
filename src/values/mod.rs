//! Values that know their field, with operators, over the slice calls of the Rust interface.

mod algebra;
mod big_int;
mod element;
mod fields;
mod int_poly;
mod integer_traits;
mod operators;
mod plan_builder;
mod poly;
mod text;
mod vector;

pub use algebra::Bezout;
pub use big_int::BigInt;
pub use element::Element;
pub use int_poly::IntPoly;
pub use plan_builder::PlanBuilder;
pub use poly::Poly;
pub use vector::Vector;

//! Polynomials over the integers and modulo anything. Nothing here checks its operands.
//!
//! A polynomial is its canonical coefficients end to end, the constant term first. [`product`] chooses how to multiply,
//! and each way has a file of its own. Division, greatest common divisors and product trees are written on a
//! [`domain`], which lets them transform a factor once for several products.

mod chunked;
pub mod composite;
mod cost;
mod division;
mod domain;
mod euclid;
mod evaluation;
pub mod factoring;
mod half_gcd;
pub mod integer;
mod interpolation;
mod leaves;
mod linear_step;
mod matrix;
pub mod montgomery_form;
mod own_transform;
mod owned;
mod periodic;
mod product;
mod product_tree;
mod quotient_ring;
mod recurrence;
mod remainders;
mod residues;
mod ring;
mod schoolbook;
mod series;
mod shift;
mod subresultants;
mod tasks;

pub use product::Method;
pub use quotient_ring::QuotientRing;
pub use ring::Ring;
pub use subresultants::{Chain, PackedChain, chain_length};

use crate::error::Result;
use crate::runtime::lock::lock;
use crate::runtime::threads::WorkSpaces;
use std::sync::Mutex;

/// The coefficients in a product of polynomials with `na` and `nb`.
#[inline]
pub fn product_length(na: usize, nb: usize) -> usize {
    if na == 0 || nb == 0 { 0 } else { na.saturating_add(nb - 1) }
}

/// Does tasks that can fail and take `nanoseconds` in all, on as many threads as that repays.
fn share<T>(
    tasks: impl ExactSizeIterator<Item = T> + Send,
    nanoseconds: usize,
    work: impl Fn(T) -> Result<()> + Sync,
) -> Result<()> {
    if tasks.len() == 1 {
        return { tasks }.try_for_each(work);
    }
    let outcome = Mutex::new(Ok(()));
    WorkSpaces::for_allocating_tasks(tasks.len(), nanoseconds)?.workers().for_each(tasks, |_, task| {
        if let Err(error) = work(task) {
            *lock(&outcome) = Err(error);
        }
    });
    lock(&outcome).clone()
}

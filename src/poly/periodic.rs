//! Products modulo X^n - 1 and X^n + 1, for any n.

use super::transformed;
use crate::api::{Field, Operand, Operation};
use crate::error::{Result, ensure};
use crate::runtime::memory::Scratch;

/// Below this, a transform is not worth its tables.
const MIN_TRANSFORMED: usize = 16;

impl Field {
    /// out = a * b modulo X^n - 1, where all three have n coefficients.
    pub fn poly_mul_cyclic(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        let n = common_length(self, out, a, b)?;
        if n < MIN_TRANSFORMED || !has_root(self, n) {
            return folded(self, out, a, b, Operation::Add);
        }
        out.copy_from_slice(&transformed::cyclic(self, a, b, n)?);
        Ok(())
    }

    /// out = a * b modulo X^n + 1, where all three have n coefficients.
    pub fn poly_mul_negacyclic(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        let n = common_length(self, out, a, b)?;
        if n < MIN_TRANSFORMED || !has_root(self, 2 * n) {
            return folded(self, out, a, b, Operation::Sub);
        }
        weighted(self, out, a, b, n)
    }
}

fn common_length(field: &Field, out: &[u64], a: &[u64], b: &[u64]) -> Result<usize> {
    let lengths = [field.count("out", out)?, field.check("a", a)?, field.check("b", b)?];
    ensure!(lengths == [lengths[0]; 3], Length, "out, a and b have the different lengths {lengths:?}");
    Ok(lengths[0])
}

fn has_root(field: &Field, order: usize) -> bool {
    order.is_power_of_two() && order.ilog2() as usize <= field.two_adicity()
}

/// The whole product, with its upper half added to the lower or taken from it.
fn folded(field: &Field, out: &mut [u64], a: &[u64], b: &[u64], fold: Operation) -> Result<()> {
    if out.is_empty() {
        return Ok(());
    }
    let mut whole = Scratch::of_words(2 * out.len())?;
    let (product, padding) = whole.split_at_mut(2 * out.len() - field.words());
    padding.fill(0);
    super::multiply(field, product, a, b)?;
    let (low, high) = whole.split_at(out.len());
    field.combine_unchecked(fold, out, Operand::Other(low), Operand::Other(high))
}

/// With theta^n = -1, putting theta*X for X turns X^n + 1 into X^n - 1.
fn weighted(field: &Field, out: &mut [u64], a: &[u64], b: &[u64], n: usize) -> Result<()> {
    let (words, theta) = (field.words(), field.root_of_unity(2 * n)?);
    let mut weights = field.engine().geometric(&field.arithmetic().one(), &theta, n)?;
    let weigh = |x: &[u64]| -> Result<Scratch> {
        let mut weighed = Scratch::of_words(x.len())?;
        field.combine_unchecked(Operation::Mul, &mut weighed, Operand::Other(x), Operand::Other(&weights))?;
        Ok(weighed)
    };
    let product = transformed::cyclic(field, &weigh(a)?, &weigh(b)?, n)?;
    // theta^-i is -theta^(n - i).
    weights[words..].reverse();
    for weight in weights[words..].chunks_exact_mut(words) {
        weight.reverse();
        field.arithmetic().neg(weight);
    }
    field.combine_unchecked(Operation::Mul, out, Operand::Other(&product), Operand::Other(&weights))
}

//! Karatsuba's identity on every pair of terms of a short product, for residues of several limbs.
//!
//! With D_i = a_i * b_i, the two terms a_i * b_j + a_j * b_i are D_i + D_j - (a_i - a_j)(b_i - b_j). So n coefficients take
//! n(n + 1)/2 products instead of n^2, and a truncated product saves as much. Each sum is still the exact one, and is
//! reduced once.

use super::{Product, Update};
use crate::error::Result;
use crate::field::space::{parts, with_many_words};
use crate::gmp;
use std::hint::select_unpredictable;

/// Sums of products of n limbs, which have 2n + 2 limbs. `work` is the kernel's work space.
pub trait WideSums {
    /// sum += x * y.
    fn add_product(&self, sum: &mut [u64], x: &[u64], y: &[u64], work: &mut [u64]);

    /// Writes the residue of a sum of up to [`MAX_TERMS`](super::MAX_TERMS) products of residues, and a residue.
    fn reduce(&self, out: &mut [u64], sum: &[u64], work: &mut [u64]);
}

/// Writes or adds the first coefficients of a * b, whose elements have `words` limbs.
pub fn multiply(
    (kernel, work): (&dyn WideSums, &mut [u64]),
    words: usize,
    out: &mut [u64],
    update: Update,
    product: Product,
) -> Result<()> {
    let [a, b] = product.by_length();
    let at = |i: usize| i * words..(i + 1) * words;
    let (long, short) = (a.len() / words, b.len() / words);
    let wide = 2 * words + 2;
    let lengths = [short * wide, wide, wide, wide, words, words];
    with_many_words(lengths.iter().sum(), |space| {
        let [diagonal, window, sum, excess, x, y] = parts(space, lengths);
        for (degree, out) in out.chunks_exact_mut(words).enumerate() {
            // The window is the sum of the D_i whose i and degree - i are both below `short`.
            if degree < short {
                let entering = &mut diagonal[degree * wide..][..wide];
                kernel.add_product(entering, &a[at(degree)], &b[at(degree)], work);
                gmp::add(window, entering);
            } else if degree < 2 * short {
                gmp::sub(window, &diagonal[(degree - short) * wide..][..wide]);
            }
            sum.copy_from_slice(window);
            if update == Update::Add {
                gmp::copy_padded(excess, out);
                gmp::add(sum, excess);
            }
            excess.fill(0);
            let low = (degree + 1).saturating_sub(short);
            for i in low..degree.div_ceil(2) {
                let is_negative =
                    distance(x, &a[at(i)], &a[at(degree - i)]) != distance(y, &b[at(i)], &b[at(degree - i)]);
                kernel.add_product(select_unpredictable(is_negative, &mut *sum, &mut *excess), x, y, work);
            }
            for i in low.max(short)..long.min(degree + 1) {
                kernel.add_product(sum, &a[at(i)], &b[at(degree - i)], work);
            }
            gmp::sub(sum, excess);
            kernel.reduce(out, sum, work);
        }
    })
}

/// Writes |x - y|, and tells whether x < y.
#[inline(always)]
fn distance(out: &mut [u64], x: &[u64], y: &[u64]) -> bool {
    let top = (1..x.len()).rfind(|&i| x[i] != y[i]).unwrap_or(0);
    let is_less = x[top] < y[top];
    let [larger, smaller] = select_unpredictable(is_less, [y, x], [x, y]);
    gmp::limbs::difference(out, larger, smaller);
    is_less
}

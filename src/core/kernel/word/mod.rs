//! The kernels of word primes: a [`WordModulus`] for each range of primes, and the loops that use them.

mod column;
mod float;
mod full;
mod lanewise;
pub mod pairs;
pub mod reversal;
mod signed;
#[cfg(test)]
mod tests;
pub mod tree;

use super::ColumnOps;
use crate::field::word::montgomery::Montgomery;
use crate::simd::{Backend, Portable, Simd, array_of, with_simd};
use column::WordKernel;
use float::Float;
use full::Full;
use lanewise::Lanewise;
use pairs::{PairOps, Pairs};
use signed::SignedWords;
use tree::{TreeOps, WordTree};

type Ints<M> = <<M as WordModulus>::Simd as Simd>::Ints;
/// A residue prepared for multiplying by.
type Prepared<M> = [Ints<M>; 2];

/// Arithmetic modulo one odd word, on a residue in each lane.
///
/// A value is *reduced*, or *lazy* after additions. Each modulus states how large either can be, and why that
/// holds for the sequences of [`tree`].
trait WordModulus: Copy + Send + Sync + 'static {
    type Simd: Simd;
    /// How many of the two words of a prepared factor are used.
    const PLANES: usize;

    fn simd(&self) -> Self::Simd;

    fn prime(&self) -> Montgomery;

    /// The canonical 1.
    fn one(&self) -> u64 {
        1
    }

    /// The product of two canonical words.
    fn product(&self, a: u64, b: u64) -> u64 {
        self.prime().mul(a, self.prime().convert_in(b))
    }

    /// Converts a canonical value to the reduced form.
    #[inline(always)]
    fn enter(&self, x: Ints<Self>) -> Ints<Self> {
        x
    }

    /// Converts a lazy value to the canonical residue.
    fn leave(&self, x: Ints<Self>) -> Ints<Self>;

    /// Reduces a lazy value.
    fn reduce(&self, x: Ints<Self>) -> Ints<Self>;

    /// `reduce` if this modulus's butterflies do not reduce their own operands, and else the identity.
    #[inline(always)]
    fn trim(&self, x: Ints<Self>) -> Ints<Self> {
        x
    }

    /// Prepares a canonical w as a factor for `times`.
    fn prepare(&self, w: Ints<Self>) -> Prepared<Self>;

    /// x * w, reduced, for a lazy x.
    fn times(&self, x: Ints<Self>, w: Prepared<Self>) -> Ints<Self>;

    /// `times` on N pairs. A modulus overrides this if it gains by interleaving them.
    #[inline(always)]
    fn times_each<const N: usize>(&self, x: [Ints<Self>; N], w: [Prepared<Self>; N]) -> [Ints<Self>; N] {
        array_of!(i in N => self.times(x[i], w[i]))
    }

    /// x * y / `excess()`, reduced, for lazy x and y.
    fn mul(&self, x: Ints<Self>, y: Ints<Self>) -> Ints<Self>;

    /// The constant that `mul` divides by: 2^64 mod p for Montgomery's product.
    fn excess(&self) -> u64 {
        self.prime().convert_in(1)
    }

    /// The Cooley-Tukey butterfly: the lazy a + t and a - t. t is reduced, and a must leave room for it, as the
    /// schedule in [`float`] shows.
    fn forward(&self, a: Ints<Self>, t: Ints<Self>) -> [Ints<Self>; 2];

    /// The Gentleman-Sande butterfly on reduced operands: a + b, which is reduced once trimmed, and the lazy a - b.
    /// [`Float`] also takes operands of twice the reduced size.
    fn backward(&self, a: Ints<Self>, b: Ints<Self>) -> [Ints<Self>; 2];

    /// The canonical w as a prepared factor in every lane.
    #[inline(always)]
    fn factor(&self, w: u64) -> Prepared<Self> {
        self.prepare(self.simd().splat(w))
    }
}

/// The loops for one prime.
pub struct Kernels {
    pub columns: Box<dyn ColumnOps>,
    pub tree: Box<dyn TreeOps>,
    /// The loops with two residues to a lane, if the prime is below 2^31.
    pub pairs: Option<Box<dyn PairOps>>,
}

impl Kernels {
    pub fn new(prime: Montgomery, backend: Backend) -> Self {
        with_simd!(backend, simd => Self::on(simd, prime))
    }

    fn of(modulus: impl WordModulus) -> Self {
        Self { columns: Box::new(WordKernel(modulus)), tree: Box::new(WordTree(modulus)), pairs: None }
    }

    fn on<S: Simd>(simd: S, prime: Montgomery) -> Self {
        let p = prime.p;
        if const { S::FUSED } && p <= float::MAX_PRIME {
            let mut kernels = Self::of(Float::new(simd, prime));
            if const { !S::PORTABLE || S::LANES == 8 } && p <= pairs::MAX_PRIME {
                kernels.pairs = Some(match p <= pairs::MAX_LAZY_PRIME {
                    true => Box::new(WordTree(Pairs::<_, true>::new(simd, prime))),
                    false => Box::new(WordTree(Pairs::<_, false>::new(simd, prime))),
                });
            }
            return kernels;
        }
        // Without vectors, one product of whole words beats several of halves.
        if const { S::PORTABLE && S::LANES == 4 } {
            return Self::of(Lanewise(Portable::<4>, prime));
        }
        let mut kernels = if p <= signed::MAX_LAZY_PRIME {
            Self::of(SignedWords::<_, true, false>::new(simd, prime))
        } else if p <= signed::MAX_PRIME {
            Self::of(SignedWords::<_, false, false>::new(simd, prime))
        } else {
            Self::of(Full::<_, false>::new(simd, prime))
        };
        // Most primes that are chosen for transforms are 1 modulo 2^32, which saves two products in seven.
        if const { !S::PORTABLE } && p as u32 == 1 {
            kernels.tree = if p <= signed::MAX_LAZY_PRIME {
                Box::new(WordTree(SignedWords::<_, true, true>::new(simd, prime)))
            } else if p <= signed::MAX_PRIME {
                Box::new(WordTree(SignedWords::<_, false, true>::new(simd, prime)))
            } else {
                Box::new(WordTree(Full::<_, true>::new(simd, prime)))
            };
        }
        kernels
    }
}

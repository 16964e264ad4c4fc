//! Products modulo X^n + 1 and a prime below 2^62, whose spare bits let the butterflies put off reducing.

use super::negacyclic::Negacyclic;
use crate::error::Result;
use crate::field::fermat::plain::length;
use crate::field::unrolled;
use crate::field::word::montgomery::Montgomery;
use crate::field::word::shoup::{Shoup, fold};
use crate::runtime::memory;

pub struct LazyNegacyclic {
    pub prime: Montgomery,
    /// The roots of [`Negacyclic`], in its order, each with Shoup's quotient.
    roots: Vec<Shoup>,
    /// The inverse of the factor that `convolve` leaves.
    pub scale: Shoup,
}

impl LazyNegacyclic {
    pub fn new(Negacyclic { prime, roots: forms, scale }: Negacyclic) -> Result<Self> {
        assert!(prime.p < 1 << 62);
        let mut roots = memory::reserved(forms.len())?;
        roots.extend(forms.iter().map(|&root| Shoup::new(prime.mul(root, 1), prime.p)));
        Ok(Self { prime, roots, scale: Shoup::new(prime.convert_in(scale), prime.p) })
    }

    /// x *= y * n / 2^64, for coefficients below 4p. They end below 2p, and y is used up. `N` is n, or 0.
    #[inline(never)]
    pub fn convolve<const N: usize>(&self, x: &mut [u64], y: &mut [u64]) {
        let n = length::<N>(x);
        let prime = self.prime;
        let p = self.prime.p;
        let x = &mut x[..n];
        let y = &mut y[..n];
        let roots = &self.roots[..n];
        let levels = n.ilog2() as usize;
        unrolled!(level < levels, N.trailing_zeros() as usize => {
            let half = n >> (level + 1);
            for block in 0..1 << level {
                let root = roots[(1 << level) + block];
                for i in 2 * half * block..2 * half * block + half {
                    for z in [&mut *x, &mut *y] {
                        let a = fold(z[i], 2 * p);
                        let turned = root.times(z[i + half], p);
                        (z[i], z[i + half]) = (a + turned, a + 2 * p - turned);
                    }
                }
            }
        });
        // 4p^2 is below p * 2^64, which is all that Montgomery's product needs.
        x.iter_mut().zip(y).for_each(|(a, b)| *a = prime.mul(fold(*a, 2 * p), fold(*b, 2 * p)));
        unrolled!(level < levels, N.trailing_zeros() as usize => {
            let half = 1 << level;
            let blocks = n >> (level + 1);
            for block in 0..blocks {
                // Within a level, the roots read backwards are the negated inverses.
                let root = roots[2 * blocks - 1 - block];
                for i in 2 * half * block..2 * half * block + half {
                    let a = x[i];
                    let b = x[i + half];
                    (x[i], x[i + half]) = (fold(a + b, 2 * p), root.times(b + 2 * p - a, p));
                }
            }
        });
    }
}

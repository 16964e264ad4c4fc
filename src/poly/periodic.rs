//! Products modulo X^n - 1 and X^n + 1, for any n.

use super::domain::{Demand, Domain};
use super::product::{Method, Sizes};
use super::{Ring, own_transform};
use crate::error::Result;
use crate::field::space::with_many_words;
use crate::kernel::sums::Terms;
use crate::runtime::memory;

impl Ring {
    /// For three polynomials of n coefficients. `out` is written only once nothing can fail.
    pub fn periodic_product(&self, out: &mut [u64], a: &[u64], b: &[u64], negacyclic: bool) -> Result<()> {
        let n = self.len(out);
        if n == 0 {
            return Ok(());
        }
        if n.saturating_mul(n) <= self.short_terms {
            return with_many_words(2 * out.len(), |whole| {
                self.by_whole_product(out, whole, [a, b], negacyclic)
            })?;
        }
        let is_own = Method::choose(self, Sizes::whole(n, n)).0 == Method::OwnTransform;
        let direct = match negacyclic {
            _ if !n.is_power_of_two() => None,
            // With many primes, the weights would cost more than the longer transforms.
            true if 2 * n <= self.max_order() && (is_own || self.words() == 1) => {
                self.weighted(a, b, is_own)?
            }
            true => None,
            false => self.cyclic(a, b, is_own)?,
        };
        if let Some(product) = direct {
            out.copy_from_slice(&product);
            return Ok(());
        }
        self.by_whole_product(out, &mut self.zeros(2 * n)?, [a, b], negacyclic)
    }

    /// `whole` has room for twice the coefficients of `out`.
    fn by_whole_product(
        &self,
        out: &mut [u64],
        whole: &mut [u64],
        [a, b]: [&[u64]; 2],
        negacyclic: bool,
    ) -> Result<()> {
        self.product_part(whole, 0, a, b)?;
        let (low, high) = whole.split_at(out.len());
        self.engine.combine(Terms { out, a: Some(low), b: high, subtract: negacyclic });
        Ok(())
    }

    /// By transforms of the factors' own length, if those repay.
    fn cyclic(&self, a: &[u64], b: &[u64], is_own: bool) -> Result<Option<Vec<u64>>> {
        let n = self.len(a);
        if is_own {
            return memory::copied(&own_transform::cyclic(self, a, b, n)?).map(Some);
        }
        let domain = Domain::new(self, Demand { sizes: Sizes::whole(n, n), terms: n, len: n, wraps: true })?;
        if domain.period() != Some(n) {
            return Ok(None);
        }
        let first = domain.factor(self, a)?;
        let second = (a != b).then(|| domain.factor(self, b)).transpose()?;
        domain.product(self, 0, n, &first, second.as_ref().unwrap_or(&first)).map(Some)
    }

    /// With theta^n = -1, putting theta*X for X turns X^n + 1 into X^n - 1.
    fn weighted(&self, a: &[u64], b: &[u64], is_own: bool) -> Result<Option<Vec<u64>>> {
        let n = self.len(a);
        let one = self.arithmetic().one();
        let theta = self.root(2 * n)?;
        let weights = self.engine.geometric(&one, &theta, n)?;
        let weigh = |x: &[u64]| {
            let mut x = memory::copied(x)?;
            self.mul_each(&mut x, &weights).map(|()| x)
        };
        let first = weigh(a)?;
        let second = (a != b).then(|| weigh(b)).transpose()?;
        let Some(mut product) = self.cyclic(&first, second.as_ref().unwrap_or(&first), is_own)? else {
            return Ok(None);
        };
        self.mul_each(&mut product, &self.engine.geometric(&one, &self.invert(&theta, "a root")?, n)?)?;
        Ok(Some(product))
    }
}

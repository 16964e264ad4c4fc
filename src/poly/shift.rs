//! The Taylor shift a(X + c) modulo any number.
//!
//! With a = low + X^h high, the shift is that of low plus (X + c)^h times that of high. No step divides, so the length may
//! exceed the characteristic.

use super::Ring;
use super::domain::{Demand, Domain};
use super::product::Sizes;
use super::schoolbook::Sum;
use crate::dots::{Product, Update};
use crate::error::Result;
use crate::field::space::with_many_words;
use crate::runtime::memory;

impl Ring {
    /// Writes the coefficients of a(X + c), as many as a has.
    pub fn taylor_shift(&self, out: &mut [u64], a: &[u64], c: &[u64]) -> Result<()> {
        let words = self.words();
        out.copy_from_slice(a);
        let out = &mut out[..self.trimmed(a).len()];
        let n = self.len(out);
        if n <= 1 || self.trimmed(c).is_empty() {
            return Ok(());
        }
        let levels = n.div_ceil(self.max_classical_points.max(2)).next_power_of_two().ilog2();
        let mut half = n.div_ceil(1 << levels);
        out.chunks_mut(half * words).try_for_each(|block| self.shift_by_horner(block, c))?;
        if levels == 0 {
            return Ok(());
        }
        let mut power = self.zeros(half + 1)?;
        power[half * words] = 1;
        self.shift_by_horner(&mut power, c)?;
        loop {
            let demand =
                Demand { sizes: Sizes::whole(half + 1, half), terms: half, len: 2 * half, wraps: false };
            let domain = Domain::new(self, demand)?;
            let factor = domain.factor(self, &power)?;
            for block in out.chunks_mut(2 * half * words).filter(|block| block.len() > half * words) {
                let high = memory::copied(&block[half * words..])?;
                let product =
                    domain.product(self, 0, self.len(block), &domain.factor(self, &high)?, &factor)?;
                block[half * words..].fill(0);
                self.add(block, &product);
            }
            half *= 2;
            if half >= n {
                return Ok(());
            }
            drop(factor);
            power = self.product(0, half + 1, &power, &power)?;
        }
    }

    /// Each step of Horner's rule adds c times the coefficients above a degree to those from that degree on.
    fn shift_by_horner(&self, a: &mut [u64], c: &[u64]) -> Result<()> {
        let words = self.words();
        with_many_words(a.len(), |copy| {
            for low in (0..self.len(a) - 1).rev().map(|degree| degree * words) {
                let above = &mut copy[..a.len() - low - words];
                above.copy_from_slice(&a[low + words..]);
                let products = &[Product::of(above, c)];
                self.schoolbook(Sum {
                    out: &mut a[low..low + above.len()],
                    update: Update::Add,
                    first: 0,
                    products,
                })?;
            }
            Ok(())
        })?
    }
}

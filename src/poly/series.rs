//! Inverses of power series, by Newton's iteration on a classical start.

use super::domain::{Demand, Domain};
use super::product::Sizes;
use super::{Ring, cost};
use crate::error::Result;
use crate::field::space::with_many_words;
use crate::runtime::threads;

impl Ring {
    /// Fills `out` with the first coefficients of 1/a.
    pub fn inverse_series(&self, out: &mut [u64], a: &[u64]) -> Result<()> {
        let constant = self.part(a, 0, 1);
        self.with_negated_inverse(constant, "the constant term", |scale| self.continue_inverse(out, a, scale))
    }

    /// `inverse_series`, given the `scale` -1/a_0.
    pub(super) fn continue_inverse(&self, out: &mut [u64], a: &[u64], scale: &[u64]) -> Result<()> {
        let n = self.len(out);
        let a = self.trimmed(self.part(a, 0, n));
        let (levels, time) = self.newton_levels(a, n)?;
        self.classical_inverse(&mut out[..n.div_ceil(1 << levels) * self.words()], a, scale)?;
        threads::in_steps(time as usize, || {
            (0..levels).rev().try_for_each(|halvings| {
                self.newton_step(&mut out[..n.div_ceil(1 << halvings) * self.words()], a)
            })
        })
    }

    /// Fills `out` with coefficients of 1/a, of which it has the first half, rounded up.
    ///
    /// If a*g is 1 + e*X^m, the next m coefficients of g are those of -e*g. Both products wrap only onto unwanted terms.
    fn newton_step(&self, out: &mut [u64], a: &[u64]) -> Result<()> {
        let len = self.len(out);
        let known = len.div_ceil(2);
        let a = self.trimmed(self.part(a, 0, len));
        // A short series leaves few terms in e.
        let count = (len - known).min(self.len(a) - 1);
        let sizes = Sizes { first: known, end: known + count, ..Sizes::whole(self.len(a), known) };
        let domain = Domain::new(self, Demand { sizes, terms: known, len, wraps: true })?;
        let (low, high) = out.split_at_mut(known * self.words());
        let factor = domain.factor(self, low)?;
        let error = domain.product(self, known, count, &domain.factor(self, a)?, &factor)?;
        let correction = domain.product(self, 0, len - known, &domain.factor(self, &error)?, &factor)?;
        high.fill(0);
        self.sub(high, &correction);
        Ok(())
    }

    /// How many of the last doublings towards n coefficients are cheaper by Newton's iteration, and their nanoseconds.
    fn newton_levels(&self, a: &[u64], n: usize) -> Result<(u32, f64)> {
        let (mut levels, mut time) = (0, 0.0);
        loop {
            let len = n.div_ceil(1 << levels);
            let order = self.len(a).min(len);
            if len < 4
                || self.is_strip(order)
                || self.floats().is_none() && self.is_short_recurrence(order.saturating_mul(len - order / 2))
                || self.suits_floats(len, order) && len <= 64
            {
                return Ok((levels, time));
            }
            // The second half of the recurrence has at most three quarters of its terms.
            let share = 0.5 + 0.25 * order as f64 / len as f64;
            let classical = share * self.recurrence_cost(self.part(a, 0, len), len)?;
            let newton = cost::newton_step(self.product_cost(len / 2, order.min(len / 2)));
            if classical <= newton {
                return Ok((levels, time));
            }
            (levels, time) = (levels + 1, time + newton);
        }
    }

    /// Reversed, the series is the quotient of X^(n - 1 + d) by the reversed a, of degree d.
    fn classical_inverse(&self, out: &mut [u64], a: &[u64], scale: &[u64]) -> Result<()> {
        let words = self.words();
        let Some(top) = out.len().checked_sub(words) else { return Ok(()) };
        let a = self.part(a, 0, self.len(out));
        let (count, len) = (self.len(out), self.len(a));
        let floats = self.floats().filter(|_| self.suits_floats(count, len));
        with_many_words(a.len() + if floats.is_some() { count + len - 1 } else { 0 }, |space| {
            let (reversed, power) = space.split_at_mut(a.len());
            reversed.copy_from_slice(a);
            self.reverse(reversed);
            if let Some(floats) = floats {
                power[count + len - 2] = 1;
                floats.divide(out, &mut [], power, reversed, scale[0]);
                return Ok(());
            }
            out.fill(0);
            out[top] = 1;
            self.negate(&mut out[top..]);
            self.recur(out, reversed, scale)
        })??;
        self.reverse(out);
        Ok(())
    }
}

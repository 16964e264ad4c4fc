//! Powers modulo a polynomial.

use super::{Multiplier, QuotientRing};
use crate::dots::{Product, Update};
use crate::error::Result;
use crate::gmp;
use crate::poly::cost::MULTIPLIER_PRODUCT;
use crate::poly::owned::{self, Poly, has_bit};
use crate::poly::schoolbook::Sum;
use crate::poly::{Ring, tasks};
use crate::progress::Stage;
use crate::runtime::memory;
use std::mem;

/// The widest sliding window, whose table has 2^(MAX_WINDOW - 1) multipliers.
const MAX_WINDOW: usize = 5;
/// About the nanoseconds between two reports.
const REPORT_TIME: usize = 1_000_000;

/// The window with the fewest products for so many bits, of which so many are set. An entry of the table costs two.
fn window(bits: usize, ones: usize) -> usize {
    (1..=MAX_WINDOW).min_by_key(|width| (1 << width) + ones.min(bits / (width + 1))).expect("not empty")
}

impl QuotientRing {
    /// The residue of a^e for a polynomial of any length, and the limbs of e. 0^0 is 1.
    pub fn power(&self, ring: &Ring, a: &[u64], exponent: &[u64]) -> Result<Poly> {
        let n = self.degree;
        let residue = self.rem(ring, a)?;
        let base = ring.trimmed(&residue);
        let bits = gmp::bit_length(exponent);
        if bits == 0 || ring.len(base) <= 1 {
            return owned::padded(ring, &owned::element_power(ring, ring.part(&residue, 0, 1), exponent)?, n);
        }
        // The first powers of a short base need no reduction.
        let mut left = bits - 1;
        let mut power = memory::copied(base)?;
        while left > 0 && 2 * owned::degree(ring, &power) + owned::degree(ring, base) < n {
            left -= 1;
            power = owned::product(ring, &power, &power)?;
            if has_bit(exponent, left) {
                power = owned::product(ring, &power, base)?;
            }
        }
        let (mut power, mut next) = (owned::padded(ring, &power, n)?, ring.zeros(n)?);
        let is_shift = gmp::trimmed(ring.part(base, 1, n)) == [1];
        let ones = exponent.iter().map(|limb| limb.count_ones() as usize).sum::<usize>() - 1;
        let window = if is_shift { 1 } else { window(left, ones) };
        let count = if is_shift || ones == 0 { 0 } else { 1 << (window - 1) };
        let odd_powers = self.odd_powers(ring, &residue, count)?;
        let stage = Stage::begin(c"power", left);
        let (mut unreported, stride) = (0, REPORT_TIME / self.time());
        while left > 0 {
            let is_set = has_bit(exponent, left - 1);
            let reach = if is_set { window.min(left) } else { 1 };
            let width = (1..=reach).rfind(|width| has_bit(exponent, left - width)).unwrap_or(1);
            let mut digit = 0;
            for _ in 0..width {
                left -= 1;
                digit = 2 * digit + usize::from(has_bit(exponent, left));
                self.mul_into(ring, &mut next, &power, &power)?;
                mem::swap(&mut power, &mut next);
            }
            if is_set {
                match odd_powers.get(digit / 2) {
                    Some(multiplier) => self.mul_by(ring, &mut next, &power, multiplier)?,
                    None => self.shift(ring, &mut next, &power, ring.part(base, 0, 1))?,
                }
                mem::swap(&mut power, &mut next);
            }
            unreported += width;
            if unreported > stride {
                stage.advance(mem::take(&mut unreported))?;
            }
        }
        Ok(power)
    }

    /// The first `count` odd powers of a residue.
    fn odd_powers(&self, ring: &Ring, b: &[u64], count: usize) -> Result<Vec<Multiplier>> {
        let mut powers = memory::reserved(count)?;
        powers.extend((count > 0).then(|| self.multiplier(ring, b)).transpose()?);
        if count > 1 {
            let (mut square, mut power) = (ring.zeros(self.degree)?, ring.zeros(self.degree)?);
            self.mul_by(ring, &mut square, b, &powers[0])?;
            for last in 0..count - 1 {
                self.mul_by(ring, &mut power, &square, &powers[last])?;
                powers.push(self.multiplier(ring, &power)?);
            }
        }
        Ok(powers)
    }

    /// Writes a residue times X + c.
    fn shift(&self, ring: &Ring, out: &mut [u64], a: &[u64], c: &[u64]) -> Result<()> {
        let (lower, top) = a.split_at(a.len() - ring.words());
        out[..top.len()].fill(0);
        out[top.len()..].copy_from_slice(lower);
        let products = [Product::of(&self.negated[..a.len()], top), Product::of(a, c)];
        let count = if ring.trimmed(c).is_empty() { 1 } else { 2 };
        ring.schoolbook(Sum { out, update: Update::Add, first: 0, products: &products[..count] })
    }

    /// Calls `visit` on each exponent below `count`, which is positive, and that power of a residue. Returns the next
    /// power.
    pub fn for_each_power(
        &self,
        ring: &Ring,
        b: &[u64],
        count: usize,
        mut visit: impl FnMut(usize, &[u64]) -> Result<()>,
    ) -> Result<Poly> {
        visit(0, &owned::monomial(ring, 0, self.degree)?)?;
        let time = self.task_time(ring, MULTIPLIER_PRODUCT);
        // Threads share a round of w powers, and multiply it by b^w for the next. Rounds double until they are wide enough.
        let widest = time.map_or(1, |time| tasks::batch(time).min(count / 4));
        let mut round = Vec::new();
        owned::push(&mut round, memory::copied(b)?)?;
        let (mut visited, mut step) = (1, None);
        let mut fresh = 0;
        loop {
            for power in &mut round[fresh..] {
                if visited == count {
                    return Ok(mem::take(power));
                }
                visit(visited, power)?;
                visited += 1;
            }
            let is_growing = 2 * round.len() <= widest;
            let multiplier = match step.take() {
                Some(multiplier) => multiplier,
                None => self.multiplier(ring, &round[round.len() - 1])?,
            };
            let next = tasks::map(round.iter().take(count + 1 - visited), time, |power| {
                let mut next = ring.zeros(self.degree)?;
                self.mul_by(ring, &mut next, power, &multiplier).map(|()| next)
            })?;
            if is_growing {
                fresh = round.len();
                next.into_iter().try_for_each(|power| owned::push(&mut round, power))?;
            } else {
                (round, fresh, step) = (next, 0, Some(multiplier));
            }
        }
    }
}

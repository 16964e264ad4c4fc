//! Greatest common divisors, their cofactors, and resultants.

use super::Ring;
use super::half_gcd::{Euclid, LEADING, Poly};
use crate::error::Result;
use crate::runtime::memory;

impl Euclid<'_> {
    /// Runs until the second remainder is a constant or zero.
    fn exhaust(&mut self, [a, b]: [&[u64]; 2]) -> Result<[Poly; 2]> {
        let ring = self.ring;
        let mut pair = [memory::copied(a)?, memory::copied(b)?];
        while ring.len(&pair[1]) > 1 {
            let budget = (ring.len(&pair[0]) - 1) / 2;
            if budget > 2 * self.max_classical() && ring.len(&pair[0]) - ring.len(&pair[1]) <= budget {
                let matrix = self.reduce([&pair[0], &pair[1]], budget)?;
                pair = self.apply(&matrix, [&pair[0], &pair[1]])?;
            } else {
                self.step(&mut pair, None)?;
            }
        }
        Ok(pair)
    }
}

impl Ring {
    /// Both trimmed and the longer first, and whether that swapped them.
    fn ordered<'a>(&self, a: &'a [u64], b: &'a [u64]) -> ([&'a [u64]; 2], bool) {
        let (a, b) = (self.trimmed(a), self.trimmed(b));
        if a.len() < b.len() { ([b, a], true) } else { ([a, b], false) }
    }

    /// It is monic, or zero.
    pub fn gcd(&self, a: &[u64], b: &[u64]) -> Result<Poly> {
        let [last, constant] = Euclid { ring: self, steps: None }.exhaust(self.ordered(a, b).0)?;
        let divisor = if constant.is_empty() { last } else { constant };
        if divisor.is_empty() {
            return Ok(divisor);
        }
        self.scaled(&divisor, &self.invert(self.leading(&divisor), LEADING)?)
    }

    /// The gcd g, and the trimmed s and t of least degrees with g = s*a + t*b.
    pub fn extended_gcd(&self, a: &[u64], b: &[u64]) -> Result<[Poly; 3]> {
        let (pair, swapped) = self.ordered(a, b);
        if pair[0].is_empty() {
            return Ok(Default::default());
        }
        let matrix = Euclid { ring: self, steps: None }.reduce(pair, self.len(pair[0]) - 1)?;
        let [s, t] = &matrix.rows[0];
        let len = self.len(pair[0]) - matrix.degree;
        let mut divisor = self.product(0, len, s, pair[0])?;
        self.add(&mut divisor, &self.product(0, len, t, pair[1])?);
        let inverse = self.invert(self.leading(&divisor), LEADING)?;
        let [s, t] = if swapped { [t, s] } else { [s, t] };
        Ok([self.scaled(&divisor, &inverse)?, self.scaled(s, &inverse)?, self.scaled(t, &inverse)?])
    }

    /// If r is the remainder of a by b, res(a, b) is (-1)^(deg a * deg b) * lead(b)^(deg a - deg r) * res(b, r); and for a
    /// constant b it is b^deg a.
    pub fn resultant(&self, a: &[u64], b: &[u64]) -> Result<Poly> {
        let (pair, swapped) = self.ordered(a, b);
        let field = self.arithmetic();
        let room = (memory::reserved(self.len(pair[1]))?, memory::reserved(pair[1].len())?);
        let mut euclid = Euclid { ring: self, steps: Some(room) };
        let [last, constant] = euclid.exhaust(pair)?;
        if constant.is_empty() {
            return self.zeros(1);
        }
        let mut degree = self.len(pair[0]) - 1;
        let (drops, leading) = euclid.steps.expect("asked for");
        let mut negative = swapped && degree % 2 == 1 && self.len(pair[1]).is_multiple_of(2);
        let mut resultant = field.power(&constant, self.len(&last) - 1)?;
        for (step, leading) in leading.chunks_exact(self.words()).enumerate() {
            let next = degree - drops[step];
            negative ^= degree % 2 == 1 && next % 2 == 1;
            match drops[step] + drops.get(step + 1).unwrap_or(&next) {
                2 => (0..2).try_for_each(|_| self.mul_element(&mut resultant, leading))?,
                exponent => self.mul_element(&mut resultant, &field.power(leading, exponent)?)?,
            }
            degree = next;
        }
        if negative {
            field.neg(&mut resultant);
        }
        Ok(resultant)
    }
}

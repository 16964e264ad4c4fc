//! The default roots of unity. Their values are part of the interface and never change.

use super::Field;
use crate::error::{Result, ensure};
use crate::field::word::roots::prime_factors;
use crate::gmp::{Int, room};

impl Field {
    /// The default primitive n-th root of unity, for a power of two n that divides p - 1.
    ///
    /// It is g^(j(p - 1)/n), where g is the least positive quadratic non-residue. In a Fermat
    /// field j is the least positive number that makes the root of order 2k equal r; elsewhere it
    /// is 1. So the root of order 2n squares to the root of order n.
    pub fn root_of_unity(&self, n: usize) -> Result<Vec<u64>> {
        self.check_order(n)?;
        self.ring().root(n)
    }

    /// The default primitive n-th root of unity, for any n that divides p - 1.
    ///
    /// With n = m * 2^e and m odd, it is [`root_of_unity`](Self::root_of_unity) of order 2^e times g^((p - 1)/m), for
    /// the least positive g that gives this power the order m.
    pub fn root_of_any_order(&self, n: usize) -> Result<Vec<u64>> {
        self.check_any_order(n)?;
        let field = self.arithmetic();
        let odd = n >> n.trailing_zeros();
        let mut root = self.root_of_unity(n / odd)?;
        if odd == 1 {
            return Ok(root);
        }
        room::for_power(self.words(), 64 * self.words())?;
        let p = field.prime();
        let cofactor = field.prime().quotient(&Int::from_word(odd as u64));
        for g in 1.. {
            let power = field.element(&Int::from_word(g).pow_mod(&cofactor, &p));
            if self.has_order(odd, &power)? {
                self.mul(&mut root, &power)?;
                break;
            }
        }
        Ok(root)
    }

    fn check_prime(&self) -> Result<()> {
        ensure!(
            self.two_adicity() > 0,
            NotPrime,
            "the modulus is not known to be prime, so it has no roots of unity to use"
        );
        Ok(())
    }

    pub(super) fn check_any_order(&self, n: usize) -> Result<()> {
        self.check_prime()?;
        let remainder = |rest: u128, &limb: &u64| (rest << 64 | u128::from(limb)) % n as u128;
        let divides = match n.is_power_of_two() {
            true => n.ilog2() as usize <= self.two_adicity(),
            false => n > 0 && self.modulus().iter().rev().fold(0, remainder) == 1,
        };
        ensure!(divides, Length, "length {n} does not divide p - 1");
        Ok(())
    }

    pub(super) fn check_order(&self, n: usize) -> Result<()> {
        self.check_prime()?;
        let most = self.two_adicity();
        ensure!(n.is_power_of_two(), Length, "length {n} is not a power of two");
        ensure!(
            n.ilog2() as usize <= most,
            Length,
            "length {n} does not divide p - 1, which allows at most 2^{most}"
        );
        Ok(())
    }

    fn has_order(&self, n: usize, x: &[u64]) -> Result<bool> {
        let field = self.arithmetic();
        // x^(n/2) = -1 makes x a principal root, which is all that a transform needs, even modulo a composite.
        if n.is_power_of_two() && n > 1 {
            let mut power = field.squared(x, n.ilog2() as usize - 1)?;
            field.neg(&mut power);
            return Ok(power == field.one());
        }
        let mut factors = prime_factors(n as u64);
        factors.dedup();
        for factor in factors {
            if field.power(x, n / factor as usize)? == field.one() {
                return Ok(false);
            }
        }
        Ok(field.power(x, n)? == field.one())
    }

    /// Refuses `root` unless it is a primitive root of unity of order n.
    #[doc(hidden)]
    pub fn check_root(&self, n: usize, root: &[u64]) -> Result<()> {
        self.check_element("omega", root)?;
        ensure!(self.has_order(n, root)?, Root, "omega is not a primitive root of unity of order {n}");
        Ok(())
    }
}

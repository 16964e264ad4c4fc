//! The default roots of unity. Their values are part of the interface and never change.

use super::Field;
use crate::error::{Result, ensure};
use crate::gmp::{Int, room};

impl Field {
    /// The default primitive n-th root of unity, for a power of two n that divides p - 1.
    ///
    /// It is g^(j(p - 1)/n), where g is the least positive quadratic non-residue. In a Fermat
    /// field j is the least positive number that makes the root of order 2k equal r; elsewhere it
    /// is 1. So the root of order 2n squares to the root of order n.
    pub fn root_of_unity(&self, n: usize) -> Result<Vec<u64>> {
        self.check_order(n)?;
        let top_log = self.two_adicity().min(usize::BITS as usize - 1);
        let top = self.0.top_root.get_or_try_init(|| self.find_root(top_log).map(Box::new))?;
        self.arithmetic().squared(top, top_log - n.ilog2() as usize)
    }

    fn find_root(&self, log: usize) -> Result<Vec<u64>> {
        room::for_power(self.words(), 64 * self.words())?;
        let (field, p) = (self.arithmetic(), self.arithmetic().prime());
        let g = (2..).find(|&g| p.has_non_residue(g)).expect("an odd prime has non-residues");
        let root = Int::from_word(g.into()).pow_mod(&p.shift_right(log), &p);
        let order = field.radix_order();
        let lowest = field.squared(&field.element(&root), log - order.ilog2() as usize)?;
        let turn = field.radix_log(&lowest).expect("the radix generates the roots of its order");
        let j = (1..order).find(|j| j * turn % order == 1).expect("a primitive root is an odd power");
        Ok(field.element(&root.pow_mod(&Int::from_word(j as u64), &p)))
    }

    pub(super) fn check_order(&self, n: usize) -> Result<()> {
        let most = self.two_adicity();
        ensure!(n.is_power_of_two(), Length, "length {n} is not a power of two");
        ensure!(
            n.ilog2() as usize <= most,
            Length,
            "length {n} does not divide p - 1, which allows at most 2^{most}"
        );
        Ok(())
    }

    /// Refuses all but a primitive root of unity of order n, a power of two.
    pub(crate) fn check_root(&self, n: usize, root: &[u64]) -> Result<()> {
        self.check_element("omega", root)?;
        let field = self.arithmetic();
        let mut power = field.squared(root, n.ilog2().saturating_sub(1) as usize)?;
        if n > 1 {
            field.neg(&mut power);
        }
        ensure!(power == field.one(), Root, "omega is not a primitive root of unity of order {n}");
        Ok(())
    }
}

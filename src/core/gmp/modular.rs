//! Arithmetic modulo a positive p, in the limbs of the integer that is written.

use super::{Int, compare, sys};

/// What to do with two operands.
#[derive(Clone, Copy)]
pub enum Operation {
    Add,
    Sub,
    Mul,
}

impl Int {
    #[inline(always)]
    pub fn is_positive(&self) -> bool {
        self.0.size > 0
    }

    /// Whether 0 <= self < p, for a positive p.
    #[inline(always)]
    pub fn is_residue(&self, p: &Self) -> bool {
        (self.0.size as u32) < p.0.size as u32
            || self.0.size == p.0.size && compare(self.limbs(), p.limbs()).is_lt()
    }

    /// self = x op y modulo p, where an `x` of None stands for self.
    #[inline(always)]
    pub fn combine_mod(&mut self, operation: Operation, x: Option<&Self>, y: &Self, p: &Self) {
        assert!(p.is_positive());
        let z = &raw mut self.0;
        let x = x.map_or(z.cast_const(), |x| &x.0);
        // SAFETY: all are initialised, and GMP allows the result in place of an operand.
        unsafe {
            match operation {
                Operation::Add => sys::mpz_add(z, x, &y.0),
                Operation::Sub => sys::mpz_sub(z, x, &y.0),
                Operation::Mul => sys::mpz_mul(z, x, &y.0),
            }
        }
        self.settle(p, !matches!(operation, Operation::Mul));
    }

    /// (self, y) = (self + y, self - y) modulo p.
    #[inline(always)]
    pub fn butterfly_mod(&mut self, y: &mut Self, p: &Self) {
        assert!(p.is_positive());
        let (a, b) = (&raw mut self.0, &raw mut y.0);
        // SAFETY: all are initialised, and GMP allows the result in place of an operand.
        unsafe {
            sys::mpz_sub(b, a, b);
            sys::mpz_add(a, a, a);
            sys::mpz_sub(a, a, b);
        }
        self.settle(p, true);
        y.settle(p, true);
    }

    /// Reduces modulo the positive p. `near` says that -p <= self < 2p is likely, so adding or subtracting p is tried first.
    #[inline(always)]
    fn settle(&mut self, p: &Self, near: bool) {
        if near && !self.is_residue(p) {
            let step = if self.is_negative() { sys::mpz_add } else { sys::mpz_sub };
            let z = &raw mut self.0;
            // SAFETY: all are initialised, and GMP allows the result in place of an operand.
            unsafe { step(z, z, &p.0) };
        }
        if !self.is_residue(p) {
            let z = &raw mut self.0;
            // SAFETY: both are initialised, GMP allows the result in place of an operand, and p is not zero.
            unsafe { sys::mpz_mod(z, z, &p.0) };
        }
    }
}

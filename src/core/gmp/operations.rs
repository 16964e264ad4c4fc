//! Arithmetic on whole integers, for the calls that are specified on them.

use super::{Int, sys};
use crate::error::Result;
use crate::runtime::memory;
use std::ffi::{CStr, c_int};

impl Int {
    #[inline]
    pub fn set(&mut self, value: &Self) {
        self.set_limbs(value.limbs(), value.is_negative());
    }

    pub fn copy(&self) -> Self {
        let mut copy = Self::new();
        copy.set(self);
        copy
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.limbs().is_empty()
    }

    pub fn plus(&self, other: &Self) -> Self {
        // SAFETY: all are initialised.
        Self::computed(|z| unsafe { sys::mpz_add(z, &self.0, &other.0) })
    }

    pub fn minus(&self, other: &Self) -> Self {
        // SAFETY: all are initialised.
        Self::computed(|z| unsafe { sys::mpz_sub(z, &self.0, &other.0) })
    }

    pub fn times(&self, other: &Self) -> Self {
        // SAFETY: all are initialised.
        Self::computed(|z| unsafe { sys::mpz_mul(z, &self.0, &other.0) })
    }

    /// floor(self / divisor).
    pub fn quotient(&self, divisor: &Self) -> Self {
        assert!(!divisor.is_zero());
        // SAFETY: all are initialised, and the divisor is not zero.
        Self::computed(|z| unsafe { sys::mpz_fdiv_q(z, &self.0, &divisor.0) })
    }

    /// The greatest common divisor, which is not negative.
    pub fn gcd(&self, other: &Self) -> Self {
        // SAFETY: all are initialised.
        Self::computed(|z| unsafe { sys::mpz_gcd(z, &self.0, &other.0) })
    }

    /// The quotient by a divisor that is not zero, if it is exact.
    pub fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        assert!(!divisor.is_zero());
        let mut remainder = Self::new();
        // SAFETY: all are initialised and the outputs differ, and the divisor is not zero.
        let quotient =
            Self::computed(|z| unsafe { sys::mpz_tdiv_qr(z, &mut remainder.0, &self.0, &divisor.0) });
        remainder.is_zero().then_some(quotient)
    }

    pub fn shift_left(&self, bits: usize) -> Self {
        // SAFETY: both are initialised.
        Self::computed(|z| unsafe { sys::mpz_mul_2exp(z, &self.0, bits as sys::bitcnt_t) })
    }

    #[inline]
    pub fn negate(&mut self) {
        self.0.size = -self.0.size;
    }

    pub fn power(&self, exponent: usize) -> Self {
        // SAFETY: both are initialised.
        Self::computed(|z| unsafe { sys::mpz_pow_ui(z, &self.0, exponent as std::ffi::c_ulong) })
    }

    /// Becomes x * y, where None stands for this integer.
    pub fn set_product(&mut self, x: Option<&Self>, y: Option<&Self>) {
        let z = &raw mut self.0;
        let [x, y] = [x, y].map(|factor| factor.map_or(z.cast_const(), |factor| &factor.0));
        // SAFETY: all are initialised, and GMP allows the result in place of an operand.
        unsafe { sys::mpz_mul(z, x, y) }
    }

    /// The value of decimal digits after an optional sign, or None if the text holds anything else.
    pub fn from_decimal(text: &str) -> Result<Option<Self>> {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(None);
        }
        let mut terminated = memory::reserved(text.len() + 1)?;
        terminated.extend(text.trim_start_matches('+').bytes().chain([0]));
        // SAFETY: z is initialised, and the string ends in a NUL.
        Ok(Some(Self::computed(|z| unsafe {
            sys::mpz_set_str(z, terminated.as_ptr().cast(), 10);
        })))
    }

    /// The digits in one of GMP's bases: 2 to 62, or -2 to -36 for capitals.
    pub fn to_text(&self, base: c_int) -> String {
        assert!(matches!(base, 2..=62 | -36..=-2));
        // SAFETY: self is initialised and the base valid; the buffer has room for a sign and a NUL.
        unsafe {
            let mut text = vec![0; sys::mpz_sizeinbase(&self.0, base.abs()) + 2];
            CStr::from_ptr(sys::mpz_get_str(text.as_mut_ptr(), base, &self.0)).to_string_lossy().into_owned()
        }
    }
}

impl PartialEq for Int {
    fn eq(&self, other: &Self) -> bool {
        (self.is_negative(), self.limbs()) == (other.is_negative(), other.limbs())
    }
}

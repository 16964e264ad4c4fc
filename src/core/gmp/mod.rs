//! Safe views of the GMP calls in use.
//!
//! An [`Int`] never outlives the call that made it and never goes to a pool thread: the host may
//! change GMP's allocator between calls, and that allocator need not be thread-safe. Lasting
//! values are plain limbs.

pub mod limbs;
mod modular;
mod operations;
pub mod room;
#[cfg(not(feature = "gmp-mpfr-sys"))]
mod sys;

#[cfg(feature = "gmp-mpfr-sys")]
use gmp_mpfr_sys::gmp as sys;
pub use modular::Operation;

use std::cmp::Ordering;
use std::ffi::{c_int, c_long, c_ulong};
use std::mem::MaybeUninit;
use std::ptr::NonNull;
use std::slice;

/// An initialised `mpz_t`.
#[repr(transparent)]
pub struct Int(sys::mpz_t);

impl Int {
    /// Zero.
    #[inline]
    pub fn new() -> Self {
        let mut z = MaybeUninit::uninit();
        // SAFETY: mpz_init initialises z.
        unsafe {
            sys::mpz_init(z.as_mut_ptr());
            Self(z.assume_init())
        }
    }

    /// Runs a GMP function that writes a new integer.
    fn computed(write: impl FnOnce(*mut sys::mpz_t)) -> Self {
        let mut z = Self::new();
        write(&mut z.0);
        z
    }

    pub fn from_limbs(limbs: &[u64]) -> Self {
        let mut z = Self::new();
        z.set_limbs(limbs, false);
        z
    }

    pub fn from_word(word: u64) -> Self {
        Self::from_limbs(&[word])
    }

    #[inline]
    pub fn set_limbs(&mut self, limbs: &[u64], negative: bool) {
        let limbs = trimmed(limbs);
        let size = limbs.len() as sys::size_t;
        // SAFETY: there is room for `size` limbs, or mpz_limbs_write makes it and so sees that the size
        // fits an int. `limbs` cannot overlap that room while self is borrowed mutably.
        unsafe {
            if size.max(1) > sys::size_t::from(self.0.alloc) {
                sys::mpz_limbs_write(&mut self.0, size.max(1));
            }
            // Up to 8 limbs are copied as two runs of fixed length, which may overlap. This saves a call of memcpy.
            let copy = |at: usize, len| {
                self.0.d.as_ptr().add(at).copy_from_nonoverlapping(limbs[at..].as_ptr(), len)
            };
            match limbs.len() {
                1 => copy(0, 1),
                len @ 2..4 => (copy(0, 2), copy(len - 2, 2)).0,
                len @ 4..=8 => (copy(0, 4), copy(len - 4, 4)).0,
                len => copy(0, len),
            }
        }
        self.0.size = std::hint::select_unpredictable(negative, -size, size) as c_int;
    }

    /// `set_limbs` for one limb, with no branch on its value.
    #[inline(always)]
    pub fn set_word(&mut self, magnitude: u64, negative: bool) {
        // SAFETY: there is room for a limb, or mpz_limbs_write makes it.
        unsafe {
            if self.0.alloc < 1 {
                sys::mpz_limbs_write(&mut self.0, 1);
            }
            self.0.d.write(magnitude);
        }
        let size = c_int::from(magnitude != 0);
        self.0.size = std::hint::select_unpredictable(negative, -size, size);
    }

    /// Whether the integer has limbs that belong to something else, as after `mpz_roinit_n`.
    #[inline]
    pub fn borrows_limbs(&self) -> bool {
        self.0.alloc == 0 && self.0.size != 0
    }

    /// A bound on the bytes that `set_limbs` allocates for `limbs` limbs, malloc's own included.
    #[inline]
    pub fn growth(&self, limbs: usize) -> usize {
        if limbs.max(1) <= self.0.alloc as usize { 0 } else { 8 * limbs + 32 }
    }

    /// Whether writing one integer might change the other, as it can if one borrows its limbs (`mpz_roinit_n`).
    #[inline(always)]
    pub fn shares_limbs(&self, other: &Self) -> bool {
        let reaches = |z: &Self, start: NonNull<u64>| {
            start.addr().get().wrapping_sub(z.0.d.addr().get()) / 8
                < (z.0.alloc as u32).max(z.0.size.unsigned_abs()) as usize
        };
        (self.0.alloc == 0 || other.0.alloc == 0) && (reaches(self, other.0.d) || reaches(other, self.0.d))
    }

    /// The magnitude, without leading zero limbs.
    #[inline]
    pub fn limbs(&self) -> &[u64] {
        // SAFETY: an initialised mpz_t points to |size| limbs.
        unsafe { slice::from_raw_parts(self.0.d.as_ptr(), self.0.size.unsigned_abs() as usize) }
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        self.0.size < 0
    }

    #[inline]
    pub fn bits(&self) -> usize {
        bit_length(self.limbs())
    }

    pub fn add_word(&self, word: u64) -> Self {
        // SAFETY: both integers are initialised.
        Self::computed(|z| unsafe { sys::mpz_add_ui(z, &self.0, word) })
    }

    /// floor(self / 2^bits).
    pub fn shift_right(&self, bits: usize) -> Self {
        // SAFETY: both integers are initialised.
        Self::computed(|z| unsafe { sys::mpz_fdiv_q_2exp(z, &self.0, bits as sys::bitcnt_t) })
    }

    pub fn word_power(base: u64, exponent: usize) -> Self {
        // SAFETY: z is initialised.
        Self::computed(|z| unsafe { sys::mpz_ui_pow_ui(z, base, exponent as c_ulong) })
    }

    /// The residue in [0, |modulus|).
    pub fn modulo(&self, modulus: &Self) -> Self {
        assert!(modulus.bits() > 0);
        // SAFETY: all are initialised, and the modulus is not zero.
        Self::computed(|z| unsafe { sys::mpz_mod(z, &self.0, &modulus.0) })
    }

    pub fn pow_mod(&self, exponent: &Self, modulus: &Self) -> Self {
        assert!(modulus.bits() > 0 && !exponent.is_negative());
        // SAFETY: all are initialised, and the assertion rules out GMP's division by zero.
        Self::computed(|z| unsafe { sys::mpz_powm(z, &self.0, &exponent.0, &modulus.0) })
    }

    pub fn invert(&self, modulus: &Self) -> Option<Self> {
        assert!(modulus.bits() > 0);
        let mut z = Self::new();
        // SAFETY: all are initialised, and the modulus is not zero.
        (unsafe { sys::mpz_invert(&mut z.0, &self.0, &modulus.0) } != 0).then_some(z)
    }

    /// Whether `word` is a quadratic non-residue modulo this odd prime.
    pub fn has_non_residue(&self, word: u32) -> bool {
        // SAFETY: self is initialised.
        unsafe { sys::mpz_si_kronecker(c_long::from(word), &self.0) == -1 }
    }

    /// The Baillie-PSW test: exact below 2^64, and no larger composite is known to pass.
    pub fn is_prime(&self) -> bool {
        // SAFETY: self is initialised. From GMP 6.2, 24 rounds mean Baillie-PSW.
        !self.is_negative() && unsafe { sys::mpz_probab_prime_p(&self.0, 24) } != 0
    }
}

impl Drop for Int {
    fn drop(&mut self) {
        // SAFETY: self is initialised and is not used again.
        unsafe { sys::mpz_clear(&mut self.0) }
    }
}

/// `limbs` without its leading zeros.
#[inline]
pub fn trimmed(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

#[inline]
pub fn bit_length(limbs: &[u64]) -> usize {
    let limbs = trimmed(limbs);
    limbs.last().map_or(0, |top| 64 * limbs.len() - top.leading_zeros() as usize)
}

/// Copies `limbs` to the start of `out` and clears the rest.
#[inline]
pub fn copy_padded(out: &mut [u64], limbs: &[u64]) {
    let (low, high) = out.split_at_mut(limbs.len());
    low.copy_from_slice(limbs);
    high.fill(0);
}

/// Compares numbers of equally many limbs.
#[inline]
pub fn compare(x: &[u64], y: &[u64]) -> Ordering {
    x.iter().rev().cmp(y.iter().rev())
}

/// x = -x in two's complement.
#[inline]
pub fn negate(x: &mut [u64]) {
    // No carry passes the lowest limb that is not zero.
    if let Some(lowest) = x.iter().position(|&limb| limb != 0) {
        x[lowest] -= 1;
        x[lowest..].iter_mut().for_each(|limb| *limb = !*limb);
    }
}

/// x += y, returning the carry.
#[inline]
pub fn add(x: &mut [u64], y: &[u64]) -> bool {
    assert!(x.len() == y.len() && !x.is_empty());
    let out = x.as_mut_ptr();
    // SAFETY: both have the stated size, and GMP allows the result in place of an operand.
    unsafe { sys::mpn_add_n(out, out, y.as_ptr(), y.len() as sys::size_t) != 0 }
}

/// x -= y, returning the borrow.
#[inline]
pub fn sub(x: &mut [u64], y: &[u64]) -> bool {
    assert!(x.len() == y.len() && !x.is_empty());
    let out = x.as_mut_ptr();
    // SAFETY: both have the stated size, and GMP allows the result in place of an operand.
    unsafe { sys::mpn_sub_n(out, out, y.as_ptr(), y.len() as sys::size_t) != 0 }
}

/// product = x * y.
#[inline]
pub fn mul(product: &mut [u64], x: &[u64], y: &[u64]) {
    let (long, short) = if x.len() < y.len() { (y, x) } else { (x, y) };
    assert!(!short.is_empty() && product.len() == x.len() + y.len());
    let (long_size, short_size) = (long.len() as sys::size_t, short.len() as sys::size_t);
    // SAFETY: the sizes are in GMP's order and positive; the product fits and overlaps neither.
    unsafe { sys::mpn_mul(product.as_mut_ptr(), long.as_ptr(), long_size, short.as_ptr(), short_size) };
}

/// Divides `x` by `divisor`, whose top limb is not zero.
#[inline]
pub fn div_rem(quotient: &mut [u64], remainder: &mut [u64], x: &[u64], divisor: &[u64]) {
    assert!(divisor.last().is_some_and(|&top| top != 0) && x.len() >= divisor.len());
    assert!(quotient.len() > x.len() - divisor.len() && remainder.len() == divisor.len());
    let (q, r) = (quotient.as_mut_ptr(), remainder.as_mut_ptr());
    let (x_size, divisor_size) = (x.len() as sys::size_t, divisor.len() as sys::size_t);
    // SAFETY: the assertions are GMP's conditions, and the borrows keep the outputs apart.
    unsafe { sys::mpn_tdiv_qr(q, r, 0, x.as_ptr(), x_size, divisor.as_ptr(), divisor_size) }
}

/// The square root, rounded down, of a number whose top limb is not zero.
pub fn sqrt(limbs: [u64; 4]) -> u128 {
    assert!(limbs[3] != 0);
    let mut root = [0; 2];
    // SAFETY: the root has half the limbs, and NULL asks for no remainder.
    unsafe { sys::mpn_sqrtrem(root.as_mut_ptr(), std::ptr::null_mut(), limbs.as_ptr(), 4) };
    u128::from(root[1]) << 64 | u128::from(root[0])
}

/// The square root of a number whose top limb is not zero, or None unless the number is a square.
pub fn exact_sqrt(limbs: &[u64]) -> Option<Vec<u64>> {
    assert!(limbs.last().is_some_and(|&top| top != 0));
    let mut root = vec![0; limbs.len().div_ceil(2)];
    // SAFETY: the root has half the limbs, and NULL asks only whether there is a remainder.
    let inexact = unsafe {
        sys::mpn_sqrtrem(root.as_mut_ptr(), std::ptr::null_mut(), limbs.as_ptr(), limbs.len() as _)
    };
    (inexact == 0).then_some(root)
}

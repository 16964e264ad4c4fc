//! The exported functions on one element of k digits, each under the name that it is given.

use super::arguments::{self, ring_digits};
use super::{cache, lenient, straight};
use crate::algorithms::{fft_product, integer_product};
use crate::error::{Result, ensure};
use crate::field::fermat::ring::FermatRing;
use crate::field::fermat::{digits, plain};
use crate::field::space::with_words;
use crate::pointers::{In, Memory, Out};
use std::ffi::c_int;

/// From here on the vector kernel beats the other products even with its other lanes idle.
const MIN_VECTOR_DIGITS: usize = 64;
/// From here on the word transforms beat the quadratic product.
const MIN_FFT_DIGITS: usize = 128;

/// What x becomes.
#[derive(Clone, Copy)]
pub enum Operation {
    Sum,
    Difference,
    SchoolbookProduct,
    FftProduct,
    IntegerProduct,
    FastestProduct,
}

impl Operation {
    /// x = x op y, for canonical elements.
    #[inline(always)]
    pub fn apply(self, ring: FermatRing, x: &mut [u64], y: &[u64]) -> Result<()> {
        match self {
            Self::Sum => digits::add(x, y, ring.r),
            Self::Difference => digits::sub(x, y, ring.r),
            Self::FastestProduct if self.needs_engine(ring) => cache::fermat_ring(ring)?.mul(x, y)?,
            Self::FastestProduct if ring.k >= MIN_FFT_DIGITS && ring.k.is_power_of_two() => {
                fft_product::mul(ring, x, y)?
            }
            Self::SchoolbookProduct | Self::FastestProduct => ring.mul(x, y)?,
            Self::FftProduct => fft_product::mul(ring, x, y)?,
            Self::IntegerProduct => integer_product::mul(ring, x, y)?,
        }
        Ok(())
    }

    #[inline(always)]
    fn needs_engine(self, ring: FermatRing) -> bool {
        matches!(self, Self::FastestProduct) && ring.k >= MIN_VECTOR_DIGITS && cache::has_engine(ring)
    }

    /// The straight path.
    #[inline(always)]
    fn on_plain(self, r: u64, x: &mut [u64], y: &[u64]) -> Option<()> {
        let ring = FermatRing { r, k: x.len() };
        match self {
            Self::Sum => plain::combine::<true>(x, y, r),
            Self::Difference => plain::combine::<false>(x, y, r),
            _ if self.needs_engine(ring) || !plain::is_plain(x, r) || !plain::is_plain(y, r) => None,
            _ => self.apply(ring, x, y).ok(),
        }
    }

    /// The straight path of [`binary`].
    #[inline(always)]
    pub fn path(self, mem: &mut Memory, x: Out<u64>, y: In<u64>, k: c_int, r: u64) -> Option<()> {
        #[inline(never)]
        fn with_itself(operation: Operation, r: u64, x: &mut [u64]) -> Option<()> {
            let len = x.len();
            let on_copy = |copy: &mut [u64]| {
                copy.copy_from_slice(x);
                operation.on_plain(r, x, copy)
            };
            with_words(len, on_copy).ok()?
        }
        let k = ring_digits(k, r)?;
        match mem.apart(x, y, k) {
            Some((x, y)) => self.on_plain(r, x, y),
            None if x.address() == y.address() => with_itself(self, r, mem.items_mut(x, k)?),
            None => None,
        }
    }

    /// x = x op y, for operands that may overlap and need not be canonical.
    pub fn general(self, mem: &mut Memory, x: Out<u64>, y: In<u64>, k: c_int, r: u64) -> Result<()> {
        let ring = arguments::ring(k, r)?;
        lenient::binary(mem, &ring, x, y, 1, |x, y| self.apply(ring, x, y))
    }
}

#[inline(always)]
pub fn binary(name: &str, operation: Operation, x: Out<u64>, y: Out<u64>, k: c_int, r: u64) {
    let y = y.input();
    straight(name, move |mem| operation.path(mem, x, y, k, r), move |mem| operation.general(mem, x, y, k, r))
}

/// x *= r^s.
#[inline(always)]
pub fn shift(name: &str, x: Out<u64>, s: i64, k: c_int, r: u64) {
    let path = move |mem: &mut Memory| plain::shift(mem.items_mut(x, ring_digits(k, r)?)?, s, r);
    straight(name, path, move |mem| {
        let ring = arguments::ring(k, r)?;
        let x = mem.vector_mut("x", x, 1, ring.k)?;
        ring.reduce(x);
        ring.shift(x, s);
        Ok(())
    })
}

/// (x, y) = (x + y, x - y).
#[inline(always)]
pub fn butterfly(name: &str, x: Out<u64>, y: Out<u64>, k: c_int, r: u64) {
    let path = move |mem: &mut Memory| {
        let [x, y] = mem.both(x, y, ring_digits(k, r)?)?;
        plain::butterfly(x, y, r)
    };
    straight(name, path, move |mem| {
        let ring = arguments::ring(k, r)?;
        let (mut sum, other) = (lenient::element(mem, &ring, "x", x)?, lenient::element(mem, &ring, "y", y)?);
        ensure!(
            x.address().abs_diff(y.address()) >= size_of_val(&sum[..]),
            InvalidArgument,
            "x and y overlap"
        );
        let mut difference = sum.clone();
        digits::add(&mut sum, &other, r);
        digits::sub(&mut difference, &other, r);
        mem.write_vectors([("x", x, &sum), ("y", y, &difference)])
    })
}

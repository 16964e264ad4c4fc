//! Dot products of binary residues of n >= 2 limbs, modulo any m.
//!
//! The sum S is below 2^21 m^2, so it has 2n + 1 limbs. Barrett's method reduces it. With m of L bits, s = L - 16 and
//! B = 2^(64(n+1)), both x = floor(S/2^s) and u = floor(2^s B/m) have n + 1 limbs. Then x*u/B falls short of S/m by less
//! than 2^-15 for the first floor, by x/B < 2^-27 for the second, and by under 2^-50 for the columns of x*u below n - 1,
//! which are left out. So its floor is the quotient or, about once in 2^15 times, one less.

use super::karatsuba::WideSums;
use super::long::{DotKernel, for_each_pair};
use super::{Run, Update};
use crate::field::accumulator::Accumulator;
use crate::field::big::huge;
use crate::field::unrolled;
use crate::gmp;
use crate::simd::carrying;

/// Up to so many limbs, a dot product is one function with its work space on the stack.
const MAX_INLINED: usize = 4;
/// Up to so many limbs, half a classical product is faster than a whole one of GMP's.
const MAX_TRUNCATED: usize = 40;
const GUARD_BITS: usize = 16;

struct LimbRing {
    limbs: usize,
    /// In n + 1 limbs.
    m: Vec<u64>,
    /// The s of Barrett's method.
    shift: usize,
    /// The u of Barrett's method. It is empty for a power of two, which needs only a mask.
    reciprocal: Vec<u64>,
}

impl LimbRing {
    fn new(modulus: &[u64], limbs: usize) -> Self {
        let mut m = vec![0; limbs + 1];
        gmp::copy_padded(&mut m, modulus);
        let shift = gmp::bit_length(modulus) - GUARD_BITS;
        let mut reciprocal = Vec::new();
        if modulus.iter().map(|limb| limb.count_ones() as usize).sum::<usize>() > 1 {
            let mut power = vec![0; shift / 64 + limbs + 2];
            power[shift / 64 + limbs + 1] = 1 << (shift % 64);
            reciprocal.resize(limbs + 2, 0);
            gmp::div_rem(&mut reciprocal, &mut vec![0; limbs], &power, modulus);
            reciprocal.pop();
        }
        Self { limbs, m, shift, reciprocal }
    }
}

pub fn kernel(modulus: &[u64], limbs: usize) -> Box<dyn DotKernel> {
    let ring = LimbRing::new(modulus, limbs);
    macro_rules! sized {
        ($($limbs:literal)*) => {
            match limbs {
                $($limbs => Box::new(LimbKernel::<$limbs>(ring)),)*
                _ => Box::new(LimbKernel::<0>(ring)),
            }
        };
    }
    sized!(2 3 4 5 6 7 8 9 10 11 12 13 14 15 16)
}

/// `N` is the number of limbs, whose loops are then spelled out, or 0 for any number and GMP's products.
struct LimbKernel<const N: usize>(LimbRing);

impl<const N: usize> DotKernel for LimbKernel<N> {
    #[inline(always)]
    fn words(&self) -> usize {
        if N == 0 { self.0.limbs } else { N }
    }

    #[inline(always)]
    fn dot(&self, out: &mut [u64], update: Update, runs: &[Run], work: &mut [u64]) {
        let n = self.words();
        let is_inlined = const { matches!(N, 1..=MAX_INLINED) };
        let mut local = [0; own_words(MAX_INLINED)];
        let (sum, work) = if is_inlined { &mut local[..] } else { work }.split_at_mut(2 * n + 2);
        sum.fill(0);
        if update == Update::Add {
            sum[..n].copy_from_slice(&out[..n]);
        }
        if is_inlined {
            for_each_pair(
                runs,
                n,
                #[inline(always)]
                |x, y| add_product::<N>(sum, x, y, work),
            );
            reduce::<N>(&self.0, out, sum, work);
        } else {
            for_each_pair(runs, n, |x, y| self.add_product(sum, x, y, work));
            self.reduce(out, sum, work);
        }
    }

    fn wide_sums(&self) -> Option<&dyn WideSums> {
        if const { matches!(N, 1..=MAX_INLINED) } { None } else { Some(self) }
    }
}

impl<const N: usize> WideSums for LimbKernel<N> {
    #[inline(never)]
    fn add_product(&self, sum: &mut [u64], x: &[u64], y: &[u64], work: &mut [u64]) {
        add_product::<N>(sum, x, y, work);
    }

    #[inline(never)]
    fn reduce(&self, out: &mut [u64], sum: &[u64], work: &mut [u64]) {
        reduce::<N>(&self.0, out, sum, work);
    }
}

pub const fn work_words(limbs: usize) -> usize {
    if limbs <= MAX_INLINED {
        0
    } else {
        own_words(limbs) + if limbs < huge::MAX_GMP_LIMBS { 0 } else { 4 * (limbs + 17) }
    }
}

/// The sum, a product and a quotient.
const fn own_words(limbs: usize) -> usize {
    5 * (limbs + 1)
}

#[inline(always)]
fn reduce<const N: usize>(ring: &LimbRing, out: &mut [u64], sum: &[u64], work: &mut [u64]) {
    let n = if N == 0 { ring.limbs } else { N };
    let (out, sum) = (&mut out[..n], &sum[..2 * n + 2]);
    let (product, work) = work.split_at_mut(2 * n + 2);
    if ring.reciprocal.is_empty() {
        out.copy_from_slice(&sum[..n]);
        out[n - 1] &= ring.m[n - 1].wrapping_sub(1);
        return;
    }

    let (m, reciprocal) = (&ring.m[..=n], &ring.reciprocal[..=n]);
    let (factor, work) = work.split_at_mut(n + 1);
    let top = &sum[ring.shift / 64..][..n + 2];
    for i in 0..n + 1 {
        factor[i] = ((u128::from(top[i + 1]) << 64 | u128::from(top[i])) >> (ring.shift % 64)) as u64;
    }
    if N > 0 {
        let (multiple, quotient) = product.split_at_mut(n + 1);
        high_product::<N>(quotient, factor, reciprocal);
        low_product::<N>(multiple, quotient, m);
    } else if n <= MAX_TRUNCATED {
        truncated_products(product, factor, reciprocal, m);
    } else {
        huge::mul(product, factor, reciprocal, work);
        factor.copy_from_slice(&product[n + 1..]);
        huge::mul(product, factor, m, work);
    }
    let mut borrow = false;
    for i in 0..n {
        (out[i], borrow) = carrying(sum[i], product[i], borrow, true);
    }
    let excess = carrying(sum[n], product[n], borrow, true).0;
    debug_assert!(excess <= 1);
    if excess > 0 || out[n - 1] >= m[n - 1] && gmp::compare(out, &m[..n]).is_ge() {
        gmp::sub(out, &m[..n]);
    }
}

/// sum += x * y.
#[inline(always)]
fn add_product<const N: usize>(sum: &mut [u64], x: &[u64], y: &[u64], work: &mut [u64]) {
    let len = 2 * if N == 0 { x.len() } else { N };
    let (product, work) = work.split_at_mut(len);
    if N == 0 {
        huge::mul(product, x, y, work);
        sum[len] += u64::from(gmp::add(&mut sum[..len], product));
        return;
    }
    let (sum, x, y) = (&mut sum[..=len], &x[..N], &y[..N]);
    let mut column = Accumulator::default();
    unrolled!(c < N, N => {
        (0..c + 1).for_each(|i| column.add_product(x[i], y[c - i]));
        product[c] = column.take_limb();
    });
    unrolled!(c < N, N => {
        (c + 1..N).for_each(|i| column.add_product(x[i], y[N + c - i]));
        product[N + c] = column.take_limb();
    });
    let mut carry = false;
    for i in 0..2 * N {
        (sum[i], carry) = carrying(sum[i], product[i], carry, false);
    }
    sum[2 * N] = carrying(sum[2 * N], 0, carry, false).0;
}

/// Leaves in `product` what `high_product` and then `low_product` would, but row by row on GMP's loops. It overwrites x.
fn truncated_products(product: &mut [u64], x: &mut [u64], reciprocal: &[u64], m: &[u64]) {
    let n = x.len() - 1;
    // The columns from n - 1 on.
    let high = &mut product[..n + 3];
    high[..2].fill(0);
    for (i, &limb) in x.iter().enumerate() {
        let row = &reciprocal[(n - 1).saturating_sub(i)..];
        let at = i.saturating_sub(n - 1);
        high[at + row.len()] = gmp::limbs::add_multiple(&mut high[at..at + row.len()], row, limb);
    }
    x.copy_from_slice(&high[2..]);
    let low = &mut product[..=n];
    low.fill(0);
    for (i, &limb) in x.iter().enumerate().filter(|&(_, &limb)| limb != 0) {
        gmp::limbs::add_multiple(&mut low[i..], &m[..=n - i], limb);
    }
}

/// Adds the sum of x[i] * y[len - 1 - i].
#[inline(always)]
fn add_column(column: &mut Accumulator, x: &[u64], y: &[u64]) {
    x.iter().zip(y[..x.len()].iter().rev()).for_each(|(&x, &y)| column.add_product(x, y));
}

/// The upper half of x * y without the columns below n - 1, where all three have n + 1 limbs.
#[inline(always)]
fn high_product<const N: usize>(out: &mut [u64], x: &[u64], y: &[u64]) {
    let n = x.len() - 1;
    let mut column = Accumulator::default();
    for len in [n, n + 1] {
        add_column(&mut column, &x[..len], &y[..len]);
        column.take_limb();
    }
    unrolled!(c < n, N => {
        add_column(&mut column, &x[c + 1..], &y[c + 1..]);
        out[c] = column.take_limb();
    });
    out[n] = column.take_limb();
}

/// The lower half of x * m, where all three have n + 1 limbs and the top limb of m is zero.
#[inline(always)]
fn low_product<const N: usize>(out: &mut [u64], x: &[u64], m: &[u64]) {
    let n = x.len() - 1;
    let mut column = Accumulator::default();
    unrolled!(c < n, N => {
        add_column(&mut column, &x[..=c], &m[..=c]);
        out[c] = column.take_limb();
    });
    out[n] = (0..n).fold(column.take_limb(), |limb, i| limb.wrapping_add(x[n - i].wrapping_mul(m[i])));
}

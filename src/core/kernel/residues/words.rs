//! Results of one word, which need no matrix.
//!
//! Up to three residues are combined modulo m below 2^63. As in [`super::combine`], the number is the sum of the y*c and of q*c', where the constants are now balanced residues
//! modulo m. Only the low word of that sum is found, and its quotient by m is estimated in doubles. A y is below 2^50, and
//! c/m is at most 1/2 and known to 2^-55. So that and the rounding of a product each cost at most 1/32 for a prime, and the
//! three sums 1/32, 1/16 and 1/8: under 0.42 in all. Rounding to nearest then leaves a remainder below m in size.

use super::HALF_MASK;
use crate::simd::{ROUNDER, Simd, array_of};

const MAX_PRIMES: usize = 3;

pub struct WordCombiner {
    m: u64,
    /// A term for each prime, and a last one for q.
    terms: Vec<Term>,
}

#[derive(Clone, Copy)]
struct Term {
    /// c as a signed word, and c/m.
    constant: u64,
    ratio: f64,
    /// 1/p.
    reciprocal: f64,
}

impl WordCombiner {
    pub fn new(primes: &[u64], m: u64) -> Option<Self> {
        ((2..=MAX_PRIMES).contains(&primes.len()) && (2..1 << 63).contains(&m)).then_some(())?;
        let product = |left_out: usize| {
            let factors = primes.iter().enumerate().filter(|&(index, _)| index != left_out);
            factors.fold(1, |product, (_, &p)| product * i128::from(p) % i128::from(m))
        };
        let term = |index: usize| {
            let m = i128::from(m);
            let p = primes.get(index);
            let residue = if p.is_some() { product(index) } else { m - product(index) };
            let c = if residue > m / 2 { residue - m } else { residue };
            let ratio = ((c << 64) / m) as f64 / 2f64.powi(64);
            Term { constant: c as u64, ratio, reciprocal: p.map_or(0.0, |&p| 1.0 / p as f64) }
        };
        Some(Self { m, terms: (0..=primes.len()).map(term).collect() })
    }

    /// Fills `out`, a multiple of the lanes. `residues` is (words, stride): the residues of one number lie `stride`
    /// words apart.
    #[inline(always)]
    pub fn apply<S: Simd>(&self, s: S, out: &mut [u64], residues: (&[u64], usize)) {
        match (self.terms.len() - 1, self.m < 1 << 31) {
            (2, true) => self.sized::<S, 2, true>(s, out, residues),
            (2, false) => self.sized::<S, 2, false>(s, out, residues),
            _ => self.sized::<S, 3, false>(s, out, residues),
        }
    }

    /// `SHORT` says that m < 2^31, so that the low half of the sum is enough.
    #[inline(always)]
    fn sized<S: Simd, const PRIMES: usize, const SHORT: bool>(
        &self,
        s: S,
        out: &mut [u64],
        (residues, stride): (&[u64], usize),
    ) {
        let terms = array_of!(i in PRIMES => self.terms[i]);
        let last = self.terms[PRIMES];
        let len = out.len();
        let planes = array_of!(i in PRIMES => &residues[i * stride..][..len]);
        for at in (0..len / S::LANES).map(|index| index * S::LANES) {
            let y = array_of!(i in PRIMES => s.read(&planes[i][at..]));
            let floats = array_of!(i in PRIMES => s.to_floats(y[i]));
            // With this start, rounding to nearest gives floor(sum + 2^-11), the q of [`super::combine`].
            let mut sum = s.float(1.0 / 2048.0 - 0.5);
            for i in 0..PRIMES {
                sum = s.mul_add(floats[i], s.float(terms[i].reciprocal), sum);
            }
            let q = s.to_ints(sum);
            let mut estimate = s.to_floats(q) * s.float(last.ratio);
            let mut halves = [s.splat(0); 2];
            add_product(s, &mut halves, q, last.constant);
            for i in 0..PRIMES {
                estimate = s.mul_add(floats[i], s.float(terms[i].ratio), estimate);
                add_product(s, &mut halves, y[i], terms[i].constant);
            }
            add_product(s, &mut halves, s.to_ints(estimate), self.m.wrapping_neg());
            let [low, high] = halves;
            let remainder = match SHORT {
                true => s.min_each_half(low, low + s.splat(self.m)) & s.splat(HALF_MASK),
                false => s.lift(low + s.shl(high, 32), self.m),
            };
            s.write(&mut out[at..], remainder);
        }
    }
}

/// Adds x*c modulo 2^64 to low + high * 2^32.
#[inline(always)]
fn add_product<S: Simd>(s: S, [low, high]: &mut [S::Ints; 2], x: S::Ints, c: u64) {
    *low = *low + s.mul_halves(x, s.splat(c));
    *high = *high + s.mul_halves(x, s.splat(c >> 32)) + s.mul_halves(s.shr(x, 32), s.splat(c));
}

/// out = x mod m, for x < 2^50. The quotient is then estimated to within 1/4.
#[inline(always)]
pub fn reduce_words<S: Simd>(s: S, out: &mut [u64], x: &[u64], m: u64) {
    let modulus = s.float(m as f64);
    let reciprocal = s.float(1.0 / m as f64);
    for (out, x) in out.chunks_exact_mut(S::LANES).zip(x.chunks_exact(S::LANES)) {
        let x = s.to_floats(s.read(x));
        let q = s.mul_add(x, reciprocal, s.float(ROUNDER)) - s.float(ROUNDER);
        s.write(out, s.lift(s.to_ints(s.neg_mul_add(q, modulus, x)), m));
    }
}

/// out = x mod m, for x and m below 2^30. With the reciprocal rounded up, the quotient errs by less than 1/m, so its
/// floor is exact.
#[inline(always)]
pub fn reduce_half_words<S: Simd>(s: S, out: &mut [u64], x: &[u64], m: u64) {
    let shift = u64::from(31 + m.ilog2());
    let reciprocal = s.splat((1u64 << shift).div_ceil(m));
    for (out, x) in out.chunks_exact_mut(S::LANES).zip(x.chunks_exact(S::LANES)) {
        s.write(out, s.read(x) - s.mul_halves(s.shr(s.mul_halves(s.read(x), reciprocal), shift), s.splat(m)));
    }
}

/// Writes the residues of least size modulo p, each as a magnitude and then 1 for a negative sign.
#[inline(always)]
pub fn balance_words<S: Simd>(s: S, out: &mut [u64], x: &[u64], p: u64) {
    for (out, x) in out.chunks_exact_mut(2 * S::LANES).zip(x.chunks_exact(S::LANES)) {
        let (x, room) = (s.read(x), s.splat(p / 2) - s.read(x));
        let [first, second] = s.zip(s.select(room, s.splat(p) - x, x), s.shr(room, 63));
        s.write(out, first);
        s.write(&mut out[S::LANES..], second);
    }
}

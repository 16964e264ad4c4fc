//! The classical algorithms on vectors of doubles, for moduli up to 2^50. They need a fused product.
//!
//! The lanes hold either neighbouring coefficients modulo one number, or one coefficient modulo several primes.
//!
//! # Exactness
//!
//! While a sum of products stays below 2^51 in size, fused products make it exactly.
//!
//! Otherwise a sum modulo m has two parts. With 2^(e-1) < m <= 2^e, the high part h starts at 3 * 2^(51+e), where doubles
//! are 2^e apart. Then h' = h + c*x is rounded to a multiple of 2^e, so h - h' is exact, and c*x + (h - h') is the
//! rounding error: an integer below m in size, which goes to the low part. As long as h has moved by less than 2^51 m, it
//! stays in its binade, and its quotient by m is found to within 3/4. As long as T terms have T*m < 2^52, the low part
//! stays below 2^52 + 2m, and so is exact. Reducing both parts leaves at most (m + 1)/2 in size, which is *balanced*.

mod convolution;
mod division;
mod euclid;
mod matrix;
mod pack;
mod primes;

pub use euclid::{Account, MAX_DROP, PaddedColumn};
pub use pack::PackOutcome;
pub use primes::{PrimeLanes, Residues};

use crate::simd::{Backend, ROUNDER, Simd, with_simd};

const MAX_MODULUS: u64 = 1 << 50;

/// The lanes of a back end that has vectors of doubles with a fused product.
pub fn lanes(backend: Backend) -> Option<usize> {
    fn fused_lanes<S: Simd>(_: S) -> Option<usize> {
        (S::FUSED && !S::PORTABLE).then_some(S::LANES)
    }
    with_simd!(backend, simd => fused_lanes(simd))
}

/// Evaluates `$body` with `$simd` bound, in a function that is compiled for a back end that has [`lanes`].
macro_rules! on_vectors {
    ($backend:expr, $simd:ident => $body:expr) => {
        $crate::simd::with_simd!($backend, $simd => $crate::dots::floats::run($simd, #[inline(always)] move || $body))
    };
}
use on_vectors;

#[inline(always)]
fn run<S: Simd, R>(s: S, work: impl FnOnce() -> R) -> R {
    if const { S::PORTABLE } {
        unreachable!("the portable back end has no vectors of doubles");
    }
    s.run(
        &(),
        #[inline(always)]
        move |()| work(),
    )
}

/// One modulus for all lanes.
pub struct FloatRing {
    backend: Backend,
    m: u64,
    /// The modulus, its reciprocal and the anchor of [`Moduli`].
    constants: [f64; 3],
    /// The most products of a balanced and a canonical residue whose sum, with one more residue, is exact in one double.
    exact_terms: usize,
    /// The most such products between the reductions of a sum in two parts. A term moves the high part by under
    /// m^2/2 + m, so T(m + 3) < 2^52 keeps it within 2^51 m.
    lazy_terms: usize,
}

impl FloatRing {
    pub fn new(m: u64, backend: Backend) -> Option<Self> {
        ((2..=MAX_MODULUS).contains(&m) && lanes(backend).is_some()).then(|| Self {
            backend,
            m,
            constants: [m as f64, 1.0 / m as f64, ROUNDER * m.next_power_of_two() as f64],
            exact_terms: (((1 << 51) / m - 1) / m.div_ceil(2)) as usize,
            lazy_terms: (((1 << 52) - 1) / (m + 3)) as usize,
        })
    }

    #[inline]
    pub fn is_exact(&self, terms: usize) -> bool {
        terms <= self.exact_terms
    }

    #[inline(always)]
    fn moduli<S: Simd>(&self, s: S) -> Moduli<S> {
        let [m, reciprocal, anchor] = self.constants;
        Moduli {
            s,
            words: s.splat(self.m),
            m: s.float(m),
            reciprocal: s.float(reciprocal),
            anchor: s.float(anchor),
        }
    }
}

/// A modulus for each lane.
#[derive(Clone, Copy)]
struct Moduli<S: Simd> {
    s: S,
    words: S::Ints,
    m: S::Floats,
    reciprocal: S::Floats,
    /// Where the high part of a sum starts.
    anchor: S::Floats,
}

/// A sum of products in each lane. If it is exact in one double, that is the low part.
#[derive(Clone, Copy)]
struct Parts<S: Simd> {
    high: S::Floats,
    low: S::Floats,
}

impl<S: Simd> Moduli<S> {
    #[inline(always)]
    fn start(&self, residue: S::Floats) -> Parts<S> {
        Parts { high: self.anchor, low: residue }
    }

    #[inline(always)]
    fn add_product<const EXACT: bool>(&self, sum: &mut Parts<S>, c: S::Floats, x: S::Floats) {
        let s = self.s;
        if EXACT {
            sum.low = s.mul_add(c, x, sum.low);
        } else {
            let high = s.mul_add(c, x, sum.high);
            *sum = Parts { high, low: sum.low + s.mul_add(c, x, sum.high - high) };
        }
    }

    /// The balanced residue of a sum.
    #[inline(always)]
    fn finish<const EXACT: bool>(&self, sum: Parts<S>) -> S::Floats {
        self.reduce(if EXACT { sum.low } else { sum.low + self.reduce(sum.high - self.anchor) })
    }

    /// The balanced sum of up to three products of balanced residues.
    #[inline(always)]
    fn dot<const EXACT: bool, const T: usize>(&self, c: [S::Floats; T], x: [S::Floats; T]) -> S::Floats {
        // Adding -0 changes nothing, so the compiler leaves it out. A sum in two parts gets a +0 from its high part, and
        // an exact one starts from +0, so a residue of zero always has the bits of the integer 0.
        let mut sum = self.start(self.s.float(if EXACT { 0.0 } else { -0.0 }));
        for j in 0..T {
            self.add_product::<EXACT>(&mut sum, c[j], x[j]);
        }
        self.finish::<EXACT>(sum)
    }

    #[inline(always)]
    fn mul<const EXACT: bool>(&self, x: S::Floats, y: S::Floats) -> S::Floats {
        self.dot::<EXACT, 1>([x], [y])
    }

    /// A residue of an integer below 2^51 m in size. It is at most m/2 + |x|/2^53 in size.
    #[inline(always)]
    fn reduce(&self, x: S::Floats) -> S::Floats {
        let s = self.s;
        debug_assert!(is_reducible(s.lanes(s.as_bits(x)).as_ref(), s.lanes(self.words).as_ref()));
        let quotient = s.mul_add(x, self.reciprocal, s.float(ROUNDER)) - s.float(ROUNDER);
        s.neg_mul_add(quotient, self.m, x)
    }

    /// From canonical words to doubles, which are `BALANCED` or else not negative.
    #[inline(always)]
    fn enter<const BALANCED: bool>(&self, x: S::Ints) -> S::Floats {
        let s = self.s;
        s.to_floats(if BALANCED { x - (s.greater(x, s.shr(self.words, 1)) & self.words) } else { x })
    }

    /// From residues below m in size to canonical words.
    #[inline(always)]
    fn leave(&self, x: S::Floats) -> S::Ints {
        let x = self.s.to_ints(x);
        self.s.select(x, x + self.words, x)
    }

    /// Converts the vectors that cover `len` words in place, from canonical words to balanced doubles.
    #[inline(always)]
    fn enter_all(&self, x: &mut [u64], len: usize) {
        for x in x[..len.next_multiple_of(S::LANES)].chunks_exact_mut(S::LANES) {
            self.write(x, self.enter::<true>(self.s.read(x)));
        }
    }

    /// Undoes `enter_all`.
    #[inline(always)]
    fn leave_all(&self, x: &mut [u64], len: usize) {
        for x in x[..len.next_multiple_of(S::LANES)].chunks_exact_mut(S::LANES) {
            self.s.write(x, self.leave(self.read(x)));
        }
    }

    /// Writes canonical residues modulo one number as doubles, and nothing beyond them.
    #[inline(always)]
    fn stage<const BALANCED: bool>(&self, to: &mut [u64], residues: &[u64]) {
        let s = self.s;
        let to = &mut to[..residues.len()];
        let Some(last) = residues.len().checked_sub(S::LANES) else {
            for (to, &x) in to.iter_mut().zip(residues) {
                *to = self.first_lane(s.as_bits(self.enter::<BALANCED>(s.splat(x))));
            }
            return;
        };
        for (to, x) in to.chunks_exact_mut(S::LANES).zip(residues.chunks_exact(S::LANES)) {
            self.write(to, self.enter::<BALANCED>(s.read(x)));
        }
        self.write(&mut to[last..], self.enter::<BALANCED>(s.read(&residues[last..])));
    }

    #[inline(always)]
    fn first_lane(&self, x: S::Ints) -> u64 {
        self.s.lanes(x).as_ref()[0]
    }

    #[inline(always)]
    fn splat(&self, bits: u64) -> S::Floats {
        self.s.as_floats(self.s.splat(bits))
    }

    #[inline(always)]
    fn read(&self, words: &[u64]) -> S::Floats {
        self.s.as_floats(self.s.read(words))
    }

    #[inline(always)]
    fn write(&self, words: &mut [u64], x: S::Floats) {
        self.s.write(words, self.s.as_bits(x));
    }
}

#[inline(never)]
fn is_reducible(doubles: &[u64], moduli: &[u64]) -> bool {
    doubles.iter().zip(moduli).all(|(&x, &m)| f64::from_bits(x).abs() < (1u64 << 51) as f64 * m as f64)
}

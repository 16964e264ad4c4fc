//! Classical products modulo many primes at once, with a prime in each lane.

use super::{MAX_MODULUS, Moduli, on_vectors};
use crate::error::Result;
use crate::runtime::memory;
use crate::simd::{Backend, MAX_LANES, ROUNDER, Simd};

/// Between reductions, a sum takes so many products of balanced residues. Each is at most (p + 1)^2/4 with an error of
/// at most 2^49, so the high part moves by under 2^51 p, and the low one by under 2^52.
pub(super) const LAZY_TERMS: usize = 7;

/// The coefficients that are summed side by side, so that their latencies overlap.
const BLOCK: usize = 4;

/// Primes from 2^49 to 2^50, padded with repeats to whole vectors.
pub struct PrimeLanes {
    count: usize,
    words: Vec<u64>,
    reciprocals: Vec<u64>,
}

/// The residues of a polynomial: a plane of `len` coefficients for each prime, `stride` words apart. A plane has
/// canonical residues up to a multiple of [`MAX_LANES`].
#[derive(Clone, Copy)]
pub struct Residues<'a> {
    pub planes: &'a [u64],
    pub stride: usize,
    pub len: usize,
}

impl PrimeLanes {
    pub fn new(primes: &[u64]) -> Result<Self> {
        assert!(primes.iter().all(|p| (MAX_MODULUS / 2..MAX_MODULUS).contains(p)));
        let mut words = memory::copied(primes)?;
        words.resize(primes.len().next_multiple_of(MAX_LANES), primes[0]);
        let mut reciprocals = memory::copied(&words)?;
        reciprocals.iter_mut().for_each(|p| *p = (1.0 / *p as f64).to_bits());
        Ok(Self { count: primes.len(), words, reciprocals })
    }

    /// The primes from index `first` on.
    #[inline(always)]
    pub(super) fn moduli<S: Simd>(&self, s: S, first: usize) -> Moduli<S> {
        let words = s.read(&self.words[first..]);
        let reciprocal = s.as_floats(s.read(&self.reciprocals[first..]));
        Moduli { s, words, m: s.to_floats(words), reciprocal, anchor: s.float(ROUNDER * MAX_MODULUS as f64) }
    }

    /// The plane of a lane. The lanes beyond the last prime repeat the first plane, as they do its prime.
    #[inline(always)]
    fn plane(&self, lane: usize) -> usize {
        if lane < self.count { lane } else { 0 }
    }

    /// Fills `packs` with balanced coefficients modulo the primes from index `first` on.
    #[inline(always)]
    pub(super) fn stage<S: Simd>(
        &self,
        moduli: &Moduli<S>,
        first: usize,
        packs: &mut [S::Pack],
        from: Residues,
    ) {
        let s = moduli.s;
        for (at, packs) in (0..).step_by(S::LANES).zip(packs.chunks_exact_mut(S::LANES)) {
            let mut tile = [s.splat(0); MAX_LANES];
            for lane in 0..S::LANES {
                tile[lane] = s.read(&from.planes[self.plane(first + lane) * from.stride + at..]);
            }
            s.transpose(&mut tile);
            for i in 0..S::LANES {
                s.store_floats(&mut packs[i], moduli.enter::<true>(tile[i]));
            }
        }
    }

    /// The work space of `convolve`, for `count` results and factors of so many coefficients in all.
    pub fn work(count: usize, coefficients: usize) -> usize {
        (count + coefficients + 5 * MAX_LANES + 4 * BLOCK) * MAX_LANES
    }

    /// Writes to planes `stride` words apart the coefficients in `degrees` of a sum of one or two products, times a
    /// scale for each prime, and then zeros up to a multiple of [`MAX_LANES`].
    pub fn convolve(
        &self,
        backend: Backend,
        (out, stride): (&mut [u64], usize),
        degrees: std::ops::Range<usize>,
        products: &[[Residues; 2]],
        scales: &[u64],
        work: &mut [u64],
    ) {
        on_vectors!(backend, simd => self.convolve_on(simd, (out, stride), degrees, products, scales, work));
    }

    #[inline(always)]
    fn convolve_on<S: Simd>(
        &self,
        s: S,
        (out, stride): (&mut [u64], usize),
        degrees: std::ops::Range<usize>,
        products: &[[Residues; 2]],
        scales: &[u64],
        work: &mut [u64],
    ) {
        let count = degrees.len().next_multiple_of(MAX_LANES);
        let work: &mut [S::Pack] = bytemuck::cast_slice_mut(work);
        let (results, staged) = work.split_at_mut(count);
        for first in (0..self.count).step_by(S::LANES) {
            let moduli = self.moduli(s, first);
            let mut scale = S::Pack::default();
            scale
                .as_mut()
                .iter_mut()
                .enumerate()
                .for_each(|(lane, scale)| *scale = scales[self.plane(first + lane)]);
            let scale = moduli.enter::<true>(s.load(&scale));
            let mut rest = &mut *staged;
            let mut factors = [[&[][..]; 2]; 2];
            for (factors, product) in factors.iter_mut().zip(products) {
                let [a, b] = product.map(|factor| factor.len);
                let padded = rest
                    .split_off_mut(..a.next_multiple_of(S::LANES) + 2 * BLOCK)
                    .expect("enough work space");
                self.stage(&moduli, first, &mut padded[BLOCK..][..a.next_multiple_of(S::LANES)], product[0]);
                padded[..BLOCK].fill(S::Pack::default());
                padded[BLOCK + a..][..BLOCK].fill(S::Pack::default());
                let scaled = rest.split_off_mut(..b.next_multiple_of(S::LANES)).expect("enough work space");
                self.stage(&moduli, first, scaled, product[1]);
                for pack in &mut scaled[..b] {
                    s.store_floats(pack, moduli.mul::<false>(s.load_floats(pack), scale));
                }
                *factors = [&padded[..a + 2 * BLOCK], &scaled[..b]];
            }
            for (degree, results) in degrees.clone().step_by(BLOCK).zip(results.as_chunks_mut::<BLOCK>().0) {
                let sums = moduli.coefficients(&factors[..products.len()], degree);
                for i in 0..BLOCK {
                    s.store(&mut results[i], moduli.leave(sums[i]));
                }
            }
            results[degrees.len()..].fill(S::Pack::default());
            for (at, packs) in (0..).step_by(S::LANES).zip(results.chunks_exact(S::LANES)) {
                let mut tile = [s.splat(0); MAX_LANES];
                for i in 0..S::LANES {
                    tile[i] = s.load(&packs[i]);
                }
                s.transpose(&mut tile);
                for lane in 0..S::LANES {
                    if first + lane < self.count {
                        s.write(&mut out[(first + lane) * stride + at..], tile[lane]);
                    }
                }
            }
        }
    }
}

impl<S: Simd> Moduli<S> {
    /// The coefficients of a sum of products from degree `first` on. The first factor of each product has a block of
    /// zeros on each side.
    #[inline(always)]
    fn coefficients(&self, products: &[[&[S::Pack]; 2]], first: usize) -> [S::Floats; BLOCK] {
        let s = self.s;
        let mut sums = [self.start(s.float(0.0)); BLOCK];
        let mut room = LAZY_TERMS;
        for [padded, factors] in products {
            let low = (first + 1 + 2 * BLOCK).saturating_sub(padded.len());
            let end = factors.len().min(first + BLOCK);
            if low >= end {
                continue;
            }
            let windows = padded[BLOCK + first + 1 - end..].windows(BLOCK);
            for (factor, window) in factors[low..end].iter().rev().zip(windows) {
                if room == 0 {
                    for sum in &mut sums {
                        *sum = self.start(self.finish::<false>(*sum));
                    }
                    room = LAZY_TERMS;
                }
                room -= 1;
                for i in 0..BLOCK {
                    self.add_product::<false>(&mut sums[i], s.load_floats(factor), s.load_floats(&window[i]));
                }
            }
        }
        let mut residues = [s.float(0.0); BLOCK];
        for i in 0..BLOCK {
            residues[i] = self.finish::<false>(sums[i]);
        }
        residues
    }
}

//! A matrix of elements as its residues, for weighted sums of its rows with one combination for each result.

use super::modular::{self, Primes};
use super::{Planes, Transforms};
use crate::dots::floats::FloatRing;
use crate::error::Result;
use crate::poly::Ring;
use crate::runtime::memory::{self, Scratch};
use crate::runtime::threads::{WorkSpaces, Workers};
use crate::simd::Columns;

/// The columns of one task, a multiple of the width of a strip on every back end.
const BAND: usize = 64;

pub struct ResidueMatrix {
    conversions: Transforms,
    primes: Vec<FloatRing>,
    /// Balanced doubles: by strip of columns, then by prime, then by row.
    entries: Scratch,
    height: usize,
    width: usize,
    strip: usize,
}

impl ResidueMatrix {
    /// For listed primes that tell apart sums of `height` products, on a back end that has vectors of doubles.
    pub fn new(ring: &Ring, listed: Primes, height: usize, width: usize) -> Result<Self> {
        let backend = ring.engine.backend;
        let basis = modular::basis(ring, listed)?;
        let mut primes = memory::reserved(basis.primes.len())?;
        for prime in &basis.primes {
            let floats = prime.and_then(|prime| FloatRing::new(prime.modulus.p, backend));
            primes.push(floats.expect("a listed prime, and vectors of doubles"));
        }
        let strip = primes[0].strip_width();
        let entries = Scratch::of_words(width.next_multiple_of(strip) * primes.len() * height)?;
        let conversions = Transforms::without_tables(basis, backend);
        Ok(Self { conversions, primes, entries, height, width, strip })
    }

    /// The balanced residues of elements up to a whole strip, times a scale for each prime.
    fn balanced(&self, ring: &Ring, x: &[u64], scale: impl Fn(usize) -> u64) -> Result<Planes<Scratch>> {
        let len = ring.len(x);
        let padded = len.next_multiple_of(self.strip);
        let stride = self.conversions.stride(padded);
        let size = self.primes.len() * stride;
        let mut space = Scratch::of_words(size + self.conversions.load_work(ring.words()))?;
        let (words, work) = space.split_at_mut(size);
        let source = modular::source(ring, x);
        self.conversions.load(Planes { words, stride }, 0, &source, 0..len, &mut Workers::alone(work));
        for (index, (prime, plane)) in self.primes.iter().zip(words.chunks_exact_mut(stride)).enumerate() {
            plane[len..padded].fill(0);
            prime.balance(&mut plane[..padded], scale(index));
        }
        Ok(Planes { words: space, stride })
    }

    pub fn set_row(&mut self, ring: &Ring, index: usize, row: &[u64]) -> Result<()> {
        let Planes { words, stride } = self.balanced(ring, row, |_| 1)?;
        let (strip, block) = (self.strip, self.height * self.strip);
        for (blocks, column) in self.entries.chunks_mut(self.primes.len() * block).zip((0..).step_by(strip)) {
            for (rows, plane) in blocks.chunks_mut(block).zip(words.chunks(stride)) {
                rows[index * strip..][..strip].copy_from_slice(&plane[column..][..strip]);
            }
        }
        Ok(())
    }

    /// As [`Matrix::combine`](crate::poly::matrix::Matrix::combine), which takes `time` nanoseconds.
    pub fn combine(&self, ring: &Ring, out: &mut [u64], weights: &[u64], time: usize) -> Result<()> {
        let Self { conversions, primes, entries, .. } = self;
        let count = ring.len(weights);
        let weights = self.balanced(ring, weights, |prime| conversions.basis.scales[prime])?;
        let sink = modular::sink(ring);
        let stride = conversions.stride(count.div_ceil(self.height) * BAND);
        let size = primes.len() * stride;
        let block = self.height * self.strip;
        let row_words = self.width * ring.words();
        let bands = Columns::new(out, row_words).split_range(0..row_words, BAND * ring.words());
        let tasks = bands.zip(entries.chunks(BAND * primes.len() * self.height));
        let mut spaces = WorkSpaces::new(self.width.div_ceil(BAND), time, size + conversions.work(0, &sink))?;
        spaces.workers().for_each(tasks, |space, (mut band, entries)| {
            let (sums, work) = space.split_at_mut(size);
            for (blocks, column) in entries.chunks(primes.len() * block).zip((0..).step_by(self.strip)) {
                for (index, (prime, rows)) in primes.iter().zip(blocks.chunks(block)).enumerate() {
                    let weights = &weights.words[index * weights.stride..][..count];
                    prime.weighted_sums((&mut sums[index * stride + column..], BAND), weights, rows);
                }
            }
            for row in 0..band.rows() {
                let planes = Planes { words: &*sums, stride };
                conversions.store(band.row(row), &sink, planes, row * BAND, &mut Workers::alone(work));
            }
        });
        Ok(())
    }
}

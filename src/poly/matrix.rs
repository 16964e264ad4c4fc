//! A matrix of elements that is kept for many weighted sums of its rows.

use super::residues::ResidueMatrix;
use super::residues::modular::{self, Primes};
use super::{Ring, cost, share};
use crate::dots::{Dots, Update, with_dots};
use crate::error::Result;
use crate::limits;
use crate::simd::Columns;

/// The columns of one task of dot products.
const BAND: usize = 64;

pub struct Matrix {
    entries: Entries,
    height: usize,
    width: usize,
    /// Rough nanoseconds for one sum.
    time: usize,
}

enum Entries {
    /// Column by column, each from its last row up and prepared for dot products.
    Columns(Vec<u64>),
    Residues(ResidueMatrix),
}

/// The nanoseconds for so many sums in the cheapest form, and the primes of that form if it has any.
fn cheapest(ring: &Ring, height: usize, width: usize, sums: usize) -> (f64, Option<Primes>) {
    let results = sums as f64 * width as f64;
    let by_dots = results * (height as f64 * ring.classical.term + ring.classical.reduction);
    let listed = modular::candidates(ring, height).find(|(primes, _)| matches!(primes, Primes::Listed(_)));
    let by_residues = listed.and_then(|(primes, prices)| {
        let products = ring.costs.matrix_sums(prices.primes, height, width)? * sums as f64;
        let conversions = prices.conversions(height * (width + sums), sums * width);
        Some((products + conversions + cost::matrix_calls(height, sums), Some(primes)))
    });
    by_residues.filter(|&(time, _)| time < by_dots).unwrap_or((by_dots, None))
}

impl Matrix {
    /// The nanoseconds for so many sums of the rows of a matrix.
    pub fn cost(ring: &Ring, height: usize, width: usize, sums: usize) -> f64 {
        cheapest(ring, height, width, sums).0
    }

    /// For about so many sums. Every row must be set before the first.
    pub fn new(ring: &Ring, height: usize, width: usize, sums: usize) -> Result<Self> {
        limits::vector_words(height.saturating_mul(width), ring.words())?;
        let (time, primes) = cheapest(ring, height, width, sums);
        let entries = match primes {
            Some(primes) => Entries::Residues(ResidueMatrix::new(ring, primes, height, width)?),
            None => Entries::Columns(ring.zeros(height * width)?),
        };
        Ok(Self { entries, height, width, time: time as usize / sums })
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn set_row(&mut self, ring: &Ring, index: usize, row: &[u64]) -> Result<()> {
        let words = ring.words();
        match &mut self.entries {
            Entries::Residues(residues) => residues.set_row(ring, index, row),
            Entries::Columns(columns) => with_dots!(&ring.dots, dots => {
                for (column, x) in columns.chunks_exact_mut(self.height * words).zip(row.chunks_exact(words)) {
                    let entry = &mut column[(self.height - 1 - index) * words..][..words];
                    dots.copy(entry, x);
                    dots.prepare(entry);
                }
            }),
        }
    }

    /// For each run of `height` weights, writes the sum of the rows times those weights. The last run may be shorter.
    pub fn combine(&self, ring: &Ring, out: &mut [u64], weights: &[u64]) -> Result<()> {
        let time = self.time * (ring.len(out) / self.width);
        let columns = match &self.entries {
            Entries::Residues(residues) => return residues.combine(ring, out, weights, time),
            Entries::Columns(columns) => columns,
        };
        let words = ring.words();
        let (row_words, column_words) = (self.width * words, self.height * words);
        let mut bands = Columns::new(out, row_words).split_range(0..row_words, BAND * words);
        let tasks = columns.chunks(BAND * column_words).map(|columns| (bands.next(), columns));
        share(tasks, time, |(band, columns)| {
            let mut band = band.expect("a band for each run of columns");
            with_dots!(&ring.dots, dots => {
                for (row, weights) in weights.chunks(column_words).enumerate() {
                    for (sum, column) in band.row(row).chunks_mut(words).zip(columns.chunks(column_words)) {
                        dots.dot_prepared(sum, Update::Set, &[[&column[column_words - weights.len()..], weights]]);
                    }
                }
            })
        })
    }
}

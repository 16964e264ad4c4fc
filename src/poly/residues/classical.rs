//! Short products by word primes: classical ones, with a prime in each lane.

use super::{Basis, Planes, Sink, Source, Transforms};
use crate::dots::floats::{PrimeLanes, Residues};
use crate::error::Result;
use crate::runtime::memory::Scratch;
use crate::runtime::threads::Workers;
use crate::simd::Backend;
use std::ops::Range;
use std::sync::Arc;

/// A basis of listed primes, on a back end that has the kernel.
#[derive(Clone)]
pub struct ClassicalPlanes(Transforms);

/// The planes of a factor.
pub struct Reduced {
    planes: Scratch,
    len: usize,
}

impl ClassicalPlanes {
    pub fn new(basis: &Arc<Basis>, backend: Backend) -> Self {
        Self(Transforms::without_tables(basis, backend))
    }

    /// The residues of the first `len` slots.
    pub fn reduce(&self, source: &Source, len: usize) -> Result<Reduced> {
        let stride = self.0.stride(len);
        let size = self.0.primes() * stride;
        let mut planes = Scratch::of_words(size + self.0.load_work(source.words))?;
        let (words, work) = planes.split_at_mut(size);
        if len > 0 {
            self.0.load(Planes { words, stride }, 0, source, 0..len, &mut Workers::alone(work));
        }
        Ok(Reduced { planes, len })
    }

    /// Writes the slots in `degrees` of a sum of one or two products, once nothing can fail.
    pub fn sum_into(
        &self,
        out: &mut [u64],
        sink: &Sink,
        degrees: Range<usize>,
        products: &[[&Reduced; 2]],
    ) -> Result<()> {
        let Self(transforms) = self;
        let stride = transforms.stride(degrees.len());
        let size = transforms.primes() * stride;
        let coefficients = products.as_flattened().iter().map(|factor| factor.len).sum();
        let work = PrimeLanes::work(degrees.len(), coefficients).max(transforms.work(0, sink));
        let mut space = Scratch::of_words(size + work)?;
        let (words, work) = space.split_at_mut(size);
        let pair = |index: usize| {
            // The second factor is scaled, so that is the shorter one.
            let [a, b] = products[index.min(products.len() - 1)];
            let pair = if a.len < b.len { [b, a] } else { [a, b] };
            pair.map(|Reduced { planes, len }| Residues {
                planes,
                stride: transforms.stride(*len),
                len: *len,
            })
        };
        let Basis { lanes, scales, .. } = &*transforms.basis;
        let pairs = &[pair(0), pair(1)][..products.len()];
        lanes.as_ref().expect("listed primes").convolve(
            transforms.backend,
            (words, stride),
            degrees,
            pairs,
            scales,
            work,
        );
        transforms.store(out, sink, Planes { words, stride }, 0, &mut Workers::alone(work));
        Ok(())
    }
}

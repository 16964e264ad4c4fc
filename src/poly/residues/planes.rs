//! The steps of a product by word primes, each shared among threads.

use super::{Basis, Prime};
use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::runtime::memory::{self, LINE_WORDS};
use crate::runtime::threads::{Workers, threads_for};
use crate::simd::{Backend, Columns, MAX_LANES};
use crate::transform::truncated::{Extent, Truncated};
use std::ops::Range;
use std::sync::Arc;

/// About the words of a run, which are converted at once.
const RUN_WORDS: usize = 512;
/// The runs that a thread takes at once.
const TASK_RUNS: usize = 8;
/// From this length on, the transforms of one prime repay sharing.
const MIN_SHARED_LENGTH: usize = 1 << 16;
/// Up to so many words in all planes, a product holds the tables of all its primes at once. The tables are about as
/// large as the planes.
const MAX_HELD_WORDS: usize = 1 << 23;

/// Takes the index of a slot and two buffers. From that slot on, it fills one with magnitudes and the other with signs.
pub type Stage<'a> = &'a (dyn Fn(usize, &mut [u64], &mut [u64]) + Sync);
/// Writes records from their combined slots, which it may overwrite.
pub type Place<'a> = &'a (dyn Fn(&mut [u64], &mut [u64]) + Sync);

/// The slots of a factor.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub words: usize,
    /// Whether each slot is below every prime.
    pub small: bool,
    pub slots: Slots<'a>,
}

#[derive(Clone, Copy)]
pub enum Slots<'a> {
    /// End to end, with no signs. Words that are missing at the end count as zeros.
    Plain(&'a [u64]),
    Signed(Stage<'a>),
}

/// What becomes of the slots of a product: each `unit` of them is a record of `words` words.
#[derive(Clone, Copy)]
pub struct Sink<'a> {
    pub unit: usize,
    pub words: usize,
    /// None if a slot is its own record.
    pub place: Option<Place<'a>>,
    /// The field of the records, unless they are integers.
    pub engine: Option<&'a Engine>,
}

/// A plane for each prime, `stride` words apart.
pub struct Planes<W> {
    pub words: W,
    pub stride: usize,
}

/// A basis with its tables for one extent.
#[derive(Clone)]
pub struct Transforms {
    pub basis: Arc<Basis>,
    pub extent: Extent,
    pub backend: Backend,
    tables: Vec<Arc<Truncated>>,
    /// So many planes are each one task. Threads share the rest, one plane after another.
    whole: usize,
}

/// Slots of `words` words that are converted at once.
fn run(words: usize) -> usize {
    (RUN_WORDS / words).max(1).next_multiple_of(MAX_LANES)
}

impl Sink<'_> {
    fn run_records(&self, basis: &Basis) -> usize {
        if self.unit == 1 {
            run(basis.record_words())
        } else {
            (run(basis.record_words()) / self.unit).max(1)
        }
    }

    fn run_words(&self, basis: &Basis) -> usize {
        (self.run_records(basis) * self.unit).next_multiple_of(MAX_LANES) * basis.record_words()
    }
}

impl Transforms {
    /// `own` is the ring's modulus, for a basis that has that prime alone.
    pub fn new(basis: &Arc<Basis>, own: Option<&Prime>, backend: Backend, extent: Extent) -> Result<Self> {
        let mut tables = memory::reserved(basis.primes.len())?;
        for prime in &basis.primes {
            tables.push(prime.or(own).expect("a prime").transform(backend, extent.len)?);
        }
        // Sharing a plane moves its words between cores, so threads share only the planes that would leave some idle.
        let whole = match tables.len() {
            1 => 0,
            primes if extent.len < MIN_SHARED_LENGTH => primes,
            primes => primes - primes % threads_for(usize::MAX),
        };
        Ok(Self { basis: Arc::clone(basis), extent, backend, tables, whole })
    }

    /// For conversions alone.
    pub fn without_tables(basis: &Arc<Basis>, backend: Backend) -> Self {
        Self {
            basis: Arc::clone(basis),
            extent: Extent { len: 0, points: 0 },
            backend,
            tables: Vec::new(),
            whole: 0,
        }
    }

    /// For one call of `each_plane_once`. Where the primes take turns, only one at a time then holds its tables, which
    /// are as large as its plane.
    pub fn for_one_pass(
        basis: &Arc<Basis>,
        own: Option<&Prime>,
        backend: Backend,
        extent: Extent,
    ) -> Result<Self> {
        if extent.len * basis.primes.len() <= MAX_HELD_WORDS {
            return Self::new(basis, own, backend, extent);
        }
        Ok(Self { extent, ..Self::without_tables(basis, backend) })
    }

    /// The stride of planes of `slots` slots or a whole tree. The extra line is read past the last slot, and keeps the
    /// planes in different cache sets.
    pub fn stride(&self, slots: usize) -> usize {
        slots.max(self.extent.len).next_multiple_of(LINE_WORDS) + LINE_WORDS
    }

    pub fn primes(&self) -> usize {
        self.basis.primes.len()
    }

    /// The most threads that can gain. One short plane has too little work to repay moving it between caches.
    pub fn tasks(&self) -> usize {
        if self.primes() == 1 && self.extent.len < MIN_SHARED_LENGTH { 1 } else { usize::MAX }
    }

    /// The words of work space for slots of up to `words` words, and for a sink.
    pub fn work(&self, words: usize, sink: &Sink) -> usize {
        let store = sink.run_words(&self.basis) + self.basis.combiner.work();
        self.load_work(words).max(store.next_multiple_of(LINE_WORDS))
    }

    /// The words of work space of `load` alone.
    pub fn load_work(&self, words: usize) -> usize {
        let staged = (RUN_WORDS + MAX_LANES * words) + (RUN_WORDS + MAX_LANES);
        (staged + self.basis.reducer.work()).next_multiple_of(LINE_WORDS)
    }

    /// Writes the residues of some slots from word `at` on, and then zeros up to a multiple of [`MAX_LANES`].
    pub fn load(
        &self,
        planes: Planes<&mut [u64]>,
        at: usize,
        source: &Source,
        slots: Range<usize>,
        workers: &mut Workers,
    ) {
        let run = run(source.words);
        let reducer = if source.small { &self.basis.small_reducer } else { &self.basis.reducer };
        let bands = Columns::new(planes.words, planes.stride)
            .split_range(at..at + slots.len().next_multiple_of(MAX_LANES), TASK_RUNS * run);
        workers.for_each(bands.zip(slots.clone().step_by(TASK_RUNS * run)), |work, (mut band, start)| {
            let (numbers, work) = work.split_at_mut(run * source.words);
            let (signs, work) = work.split_at_mut(run);
            for first in (start..slots.end).step_by(run).take(TASK_RUNS) {
                let count = run.min(slots.end - first);
                let words = count * source.words;
                let padded = count.next_multiple_of(MAX_LANES);
                let numbers = &mut numbers[..padded * source.words];
                let (numbers, signs) = match source.slots {
                    Slots::Plain(all) => {
                        let rest = all.get(first * source.words..).unwrap_or_default();
                        let given = &rest[..words.min(rest.len())];
                        if given.len() == numbers.len() {
                            (given, None)
                        } else {
                            crate::gmp::copy_padded(numbers, given);
                            (&*numbers, None)
                        }
                    }
                    Slots::Signed(stage) => {
                        stage(first, &mut numbers[..words], signs);
                        numbers[words..].fill(0);
                        signs[count..padded].fill(0);
                        (&*numbers, Some(&*signs))
                    }
                };
                reducer.apply(self.backend, (&mut band, first - start), (numbers, source.words), signs, work);
            }
        });
    }

    /// Combines the slots from word `at` on.
    pub fn store(
        &self,
        out: &mut [u64],
        sink: &Sink,
        planes: Planes<&[u64]>,
        at: usize,
        workers: &mut Workers,
    ) {
        let records = sink.run_records(&self.basis);
        let combiner = &self.basis.combiner;
        workers.for_each(
            out.chunks_mut(TASK_RUNS * records * sink.words).enumerate(),
            |work, (task, out)| {
                let (values, work) = work.split_at_mut(sink.run_words(&self.basis));
                for (index, out) in (task * TASK_RUNS..).zip(out.chunks_mut(records * sink.words)) {
                    let count = out.len() / sink.words * sink.unit;
                    let residues = (&planes.words[at + index * records * sink.unit..], planes.stride);
                    if sink.place.is_none() && count.is_multiple_of(MAX_LANES) {
                        combiner.apply(self.backend, sink.engine, (out, count), residues, work);
                        continue;
                    }
                    let values = &mut values[..count.next_multiple_of(MAX_LANES) * combiner.record_words()];
                    combiner.apply(self.backend, sink.engine, (values, count), residues, work);
                    match sink.place {
                        Some(place) => place(out, values),
                        None => out.copy_from_slice(&values[..out.len()]),
                    }
                }
            },
        );
    }

    /// The words that [`each_plane`](Self::each_plane) needs in each thread's work space and in `spare`, if the work on
    /// one plane needs `words`.
    pub fn plane_work(&self, words: usize) -> [usize; 2] {
        [self.whole > 0, self.whole < self.primes()].map(|is_used| if is_used { words } else { 0 })
    }

    /// Calls `apply(prime, its tables, its plane, work space, workers)`. Where threads share a plane, the work space is
    /// `spare`.
    pub fn each_plane(
        &self,
        planes: Planes<&mut [u64]>,
        spare: &mut [u64],
        workers: &mut Workers,
        apply: impl Fn(usize, &Truncated, &mut [u64], &mut [u64], &mut Workers) + Sync,
    ) {
        let mut planes = planes.words.chunks_exact_mut(planes.stride).zip(&self.tables).enumerate();
        if self.whole > 0 {
            workers.for_each(planes.by_ref().take(self.whole), |work, (prime, (plane, tables))| {
                apply(prime, tables, plane, work, &mut Workers::alone(&mut []))
            });
        }
        planes.for_each(|(prime, (plane, tables))| apply(prime, tables, plane, spare, workers));
    }

    /// `each_plane`, with the tables that [`Self::for_one_pass`] has put off.
    pub fn each_plane_once(
        &self,
        own: Option<&Prime>,
        planes: Planes<&mut [u64]>,
        spare: &mut [u64],
        workers: &mut Workers,
        apply: impl Fn(usize, &Truncated, &mut [u64], &mut [u64], &mut Workers) + Sync,
    ) -> Result<()> {
        if !self.tables.is_empty() {
            self.each_plane(planes, spare, workers, apply);
            return Ok(());
        }
        for (index, (plane, prime)) in
            planes.words.chunks_exact_mut(planes.stride).zip(&self.basis.primes).enumerate()
        {
            let tables = prime.or(own).expect("a prime").transform(self.backend, self.extent.len)?;
            apply(index, &tables, plane, spare, workers);
        }
        Ok(())
    }

    /// The spectra of some slots.
    pub fn analyse(
        &self,
        Planes { words, stride }: Planes<&mut [u64]>,
        source: &Source,
        slots: Range<usize>,
        workers: &mut Workers,
    ) {
        let filled = slots.len();
        self.load(Planes { words, stride }, 0, source, slots, workers);
        self.each_plane(Planes { words, stride }, &mut [], workers, |_, tables, plane, _, workers| {
            tables.forward(plane, filled, self.extent, workers);
        });
    }

    /// From a spectrum of products to the residues that `store` takes.
    pub fn synthesise(&self, prime: usize, plane: &mut [u64], extent: Extent, workers: &mut Workers) {
        self.tables[prime].inverse(plane, self.basis.scales[prime], extent, workers);
    }
}

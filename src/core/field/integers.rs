//! Signed integers of any size as plain limbs, which pool threads may read and write.

use crate::error::Result;
use crate::gmp::{self, Int};
use crate::limits;
use crate::runtime::memory::{self, Scratch};
use std::fmt;

/// A borrowed integer.
#[derive(Clone, Copy, Debug)]
pub struct Integer<'a> {
    /// Whether the integer is the negative of its limbs.
    pub negative: bool,
    /// The magnitude, least significant first.
    pub limbs: &'a [u64],
}

impl<'a> Integer<'a> {
    #[doc(hidden)]
    pub fn of(z: &'a Int) -> Self {
        Self { negative: z.is_negative(), limbs: z.limbs() }
    }

    #[inline(always)]
    fn of_record(record: &'a [u64]) -> Self {
        let (&sign, limbs) = record.split_last().unwrap_or((&0, &[]));
        let limbs = gmp::trimmed(limbs);
        Self { negative: sign & 1 == 1 && !limbs.is_empty(), limbs }
    }

    #[doc(hidden)]
    pub fn of_all(integers: &'a [Int]) -> Result<Vec<Self>> {
        let mut views = memory::reserved(integers.len())?;
        views.extend(integers.iter().map(Self::of));
        Ok(views)
    }

    #[doc(hidden)]
    pub fn to_int(self) -> Int {
        let mut z = Int::new();
        z.set_limbs(self.limbs, self.negative);
        z
    }
}

/// A list of integers in one buffer.
pub struct Integers {
    /// Each record is limbs of magnitude, then 1 if it is negative and else 0.
    words: Scratch,
    layout: Layout,
}

enum Layout {
    /// Every magnitude has so many limbs.
    Uniform(usize),
    /// Where each record begins, and where the last ends. Zero may have an empty one.
    Ragged(Vec<usize>),
}

impl Integers {
    /// With any contents.
    #[doc(hidden)]
    pub fn new(count: usize, width: usize) -> Result<Self> {
        Ok(Self {
            words: Scratch::of_words(limits::vector_words(count, width + 1)?)?,
            layout: Layout::Uniform(width),
        })
    }

    #[doc(hidden)]
    pub fn ragged(words: Scratch, starts: Vec<usize>) -> Self {
        Self { words, layout: Layout::Ragged(starts) }
    }

    #[doc(hidden)]
    pub fn records_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    /// Sets as many of GMP's integers, or none if memory is short.
    #[doc(hidden)]
    pub fn write(&self, out: &mut [Int]) -> Result<()> {
        fn from<'a>(out: &mut [Int], records: impl Iterator<Item = &'a [u64]> + Clone) -> Result<()> {
            let growth = |limbs: fn(&[u64]) -> usize| {
                out.iter().zip(records.clone()).map(|(z, record)| z.growth(limbs(record))).sum()
            };
            // A bound that needs no reading nearly always does.
            memory::check_room(growth(|record| record.len().saturating_sub(1)))
                .or_else(|_| memory::check_room(growth(|record| Integer::of_record(record).limbs.len())))?;
            for (z, record) in out.iter_mut().zip(records) {
                let (&sign, limbs) = record.split_last().unwrap_or((&0, &[]));
                z.set_limbs(limbs, sign & 1 == 1);
            }
            Ok(())
        }
        match &self.layout {
            Layout::Uniform(width) => from(out, self.words.chunks_exact(width + 1)),
            Layout::Ragged(starts) => from(out, starts.windows(2).map(|ends| &self.words[ends[0]..ends[1]])),
        }
    }

    #[inline(always)]
    #[doc(hidden)]
    pub fn get(&self, index: usize) -> Integer<'_> {
        Integer::of_record(match &self.layout {
            Layout::Uniform(width) => &self.words[index * (width + 1)..][..width + 1],
            Layout::Ragged(starts) => &self.words[starts[index]..starts[index + 1]],
        })
    }

    /// The integers in order. None has a leading zero limb, and zero is not negative.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Integer<'_>> {
        let count = match &self.layout {
            Layout::Uniform(width) => self.words.len() / (width + 1),
            Layout::Ragged(starts) => starts.len() - 1,
        };
        (0..count).map(|index| self.get(index))
    }
}

impl fmt::Debug for Integers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

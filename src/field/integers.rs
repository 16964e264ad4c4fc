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
    pub(crate) fn of(z: &'a Int) -> Self {
        Self { negative: z.is_negative(), limbs: z.limbs() }
    }

    pub(crate) fn of_all(integers: &'a [Int]) -> Result<Vec<Self>> {
        let mut views = memory::reserved(integers.len())?;
        views.extend(integers.iter().map(Self::of));
        Ok(views)
    }

    pub(crate) fn to_int(self) -> Int {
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
    pub(crate) fn new(count: usize, width: usize) -> Result<Self> {
        Ok(Self {
            words: Scratch::of_words(limits::vector_words(count, width + 1)?)?,
            layout: Layout::Uniform(width),
        })
    }

    pub(crate) fn ragged(words: Scratch, starts: Vec<usize>) -> Self {
        Self { words, layout: Layout::Ragged(starts) }
    }

    pub(crate) fn records_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> Integer<'_> {
        let record = match &self.layout {
            Layout::Uniform(width) => &self.words[index * (width + 1)..][..width + 1],
            Layout::Ragged(starts) => &self.words[starts[index]..starts[index + 1]],
        };
        let (&sign, limbs) = record.split_last().unwrap_or((&0, &[]));
        let limbs = gmp::trimmed(limbs);
        Integer { negative: sign & 1 == 1 && !limbs.is_empty(), limbs }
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

//! Signed integers of any size as plain limbs, which pool threads may read and write.

mod convert;
mod decimal;
pub(crate) mod list;
pub(crate) mod word_file;

use crate::error::Result;
use crate::gmp::{self, Int};
use crate::limits;
use crate::runtime::memory::{self, Scratch};
use std::fmt;

pub(crate) use crate::gmp::negate;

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

/// The bits of the largest magnitude.
pub(crate) fn max_bits(integers: &[Integer]) -> usize {
    integers.iter().map(|z| gmp::bit_length(z.limbs)).max().unwrap_or(0)
}

/// A list of integers in one buffer.
pub struct Integers {
    /// Each is `width` limbs of magnitude, then 1 if it is negative and else 0.
    words: Scratch,
    width: usize,
}

impl Integers {
    /// With any contents.
    pub(crate) fn new(count: usize, width: usize) -> Result<Self> {
        Ok(Self { words: Scratch::of_words(limits::vector_words(count, width + 1)?)?, width })
    }

    pub(crate) fn records_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    pub(crate) fn views(&self) -> Result<Vec<Integer<'_>>> {
        memory::reserved(self.iter().len()).map(|mut views| {
            views.extend(self.iter());
            views
        })
    }

    /// The integers in order. None has a leading zero limb, and zero is not negative.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Integer<'_>> {
        self.words.chunks_exact(self.width + 1).map(|record| {
            let limbs = gmp::trimmed(&record[..self.width]);
            Integer { negative: record[self.width] == 1 && !limbs.is_empty(), limbs }
        })
    }
}

impl fmt::Debug for Integers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

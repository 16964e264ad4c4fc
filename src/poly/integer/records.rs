//! Signed integers of any size as plain limbs, which pool threads may read and write.

use crate::error::Result;
use crate::gmp::{self, Int};
use crate::limits;
use crate::runtime::memory::{self, Scratch};
use arrayvec::ArrayVec;
use std::fmt;

/// A borrowed integer.
#[derive(Clone, Copy, Debug)]
pub struct Integer<'a> {
    /// Whether the integer is the negative of its limbs.
    pub negative: bool,
    /// The magnitude, least significant first.
    pub limbs: &'a [u64],
}

/// GMP's integers and borrowed ones, so that neither need be converted to the other.
pub trait AsInteger {
    /// The result has no leading zero limb.
    fn as_integer(&self) -> Integer<'_>;
}

impl AsInteger for Int {
    #[inline(always)]
    fn as_integer(&self) -> Integer<'_> {
        Integer { negative: self.is_negative(), limbs: self.limbs() }
    }
}

impl AsInteger for Integer<'_> {
    #[inline(always)]
    fn as_integer(&self) -> Integer<'_> {
        Integer { negative: self.negative, limbs: gmp::trimmed(self.limbs) }
    }
}

impl<'a> Integer<'a> {
    #[doc(hidden)]
    pub fn of(z: &'a Int) -> Self {
        z.as_integer()
    }

    #[inline(always)]
    fn of_record(record: &'a [u64]) -> Self {
        let (&sign, limbs) = record.split_last().unwrap_or((&0, &[]));
        let limbs = gmp::trimmed(limbs);
        Self { negative: sign & 1 == 1 && !limbs.is_empty(), limbs }
    }

    #[doc(hidden)]
    pub fn of_all(integers: &'a [impl AsInteger]) -> Result<Vec<Self>> {
        let mut views = memory::reserved(integers.len())?;
        views.extend(integers.iter().map(AsInteger::as_integer));
        Ok(views)
    }

    #[doc(hidden)]
    pub fn to_int(self) -> Int {
        let mut z = Int::new();
        z.set_limbs(self.limbs, self.negative);
        z
    }
}

const MAX_INLINE_WORDS: usize = 256;

/// A list of integers in one buffer.
pub struct Integers {
    /// Each record is limbs of magnitude, then 1 if it is negative and else 0. A short list has its records here, and
    /// so needs no heap.
    few: ArrayVec<u64, MAX_INLINE_WORDS>,
    /// The records of a longer list.
    many: Option<Scratch>,
    layout: Layout,
}

enum Layout {
    /// Every magnitude has so many limbs.
    Uniform(usize),
    /// Where each record begins, and where the last ends. Zero may have an empty one.
    Ragged(Vec<usize>),
}

impl Integers {
    #[doc(hidden)]
    #[inline(always)]
    pub fn empty() -> Self {
        Self { few: ArrayVec::new(), many: None, layout: Layout::Uniform(0) }
    }

    /// Makes room for `count` magnitudes of `width` limbs, and returns their records, which the caller must fill.
    #[doc(hidden)]
    #[inline]
    pub fn reset(&mut self, count: usize, width: usize) -> Result<&mut [u64]> {
        static ZEROS: [u64; MAX_INLINE_WORDS] = [0; _];
        let len = limits::vector_words(count, width + 1)?;
        self.layout = Layout::Uniform(width);
        self.many = None;
        self.few.clear();
        Ok(match ZEROS.get(..len) {
            Some(zeros) => {
                self.few.try_extend_from_slice(zeros).expect("within the capacity");
                &mut self.few[..]
            }
            None => &mut self.many.insert(Scratch::of_words(len)?)[..],
        })
    }

    /// Zeros, each with room for so many limbs.
    pub(super) fn with_widths(widths: impl ExactSizeIterator<Item = usize>) -> Result<Self> {
        let mut starts = memory::reserved(widths.len() + 1)?;
        starts.push(0usize);
        widths.for_each(|width| starts.push(starts[starts.len() - 1].saturating_add(width + 1)));
        let mut out = Self::empty();
        out.reset(starts[starts.len() - 1], 0)?.fill(0);
        out.layout = Layout::Ragged(starts);
        Ok(out)
    }

    /// Sets a zero of [`with_widths`](Self::with_widths) to an integer that fits its room.
    pub(super) fn set(&mut self, index: usize, z: Integer) {
        let Layout::Ragged(starts) = &self.layout else { unreachable!("made with widths") };
        let words = self.many.as_deref_mut().unwrap_or(&mut self.few);
        let (sign, limbs) = words[starts[index]..starts[index + 1]].split_last_mut().expect("a record");
        limbs[..z.limbs.len()].copy_from_slice(z.limbs);
        *sign = z.negative.into();
    }

    pub(crate) fn copied(integers: &[Integer]) -> Result<Self> {
        let mut out = Self::with_widths(integers.iter().map(|z| z.limbs.len()))?;
        integers.iter().enumerate().for_each(|(index, &z)| out.set(index, z));
        Ok(out)
    }

    /// The one integer whose magnitude is the first `limbs` words, of which there is at least one more.
    pub(crate) fn single(mut words: Scratch, limbs: usize, negative: bool) -> Self {
        words[limbs] = negative.into();
        Self::ragged(words, vec![0, limbs + 1])
    }

    /// Every integer, borrowed.
    #[doc(hidden)]
    pub fn views(&self) -> Result<Vec<Integer<'_>>> {
        let mut views = memory::reserved(self.len())?;
        views.extend(self.iter());
        Ok(views)
    }

    pub(super) fn ragged(words: Scratch, starts: Vec<usize>) -> Self {
        Self { few: ArrayVec::new(), many: Some(words), layout: Layout::Ragged(starts) }
    }

    #[inline(always)]
    fn words(&self) -> &[u64] {
        self.many.as_deref().unwrap_or(&self.few)
    }

    /// Sets GMP's integers to the first of these, and any further ones to zero. If memory is short, it sets none.
    #[doc(hidden)]
    pub fn write(&self, out: &mut [Int]) -> Result<()> {
        #[inline(always)]
        fn from<'a>(out: &mut [Int], records: impl Iterator<Item = &'a [u64]> + Clone) -> Result<()> {
            let growth = |limbs: fn(&[u64]) -> usize| {
                out.iter().zip(records.clone()).map(|(z, record)| z.growth(limbs(record))).sum()
            };
            // A bound that needs no reading nearly always does.
            let bound = growth(|record| record.len().saturating_sub(1));
            if bound > 0 && memory::check_room(bound).is_err() {
                memory::check_room(growth(|record| Integer::of_record(record).limbs.len()))?;
            }
            for (z, record) in out.iter_mut().zip(records) {
                let (&sign, limbs) = record.split_last().unwrap_or((&0, &[]));
                match limbs {
                    &[magnitude] => z.set_word(magnitude, sign & 1 == 1),
                    _ => z.set_limbs(limbs, sign & 1 == 1),
                }
            }
            Ok(())
        }
        let (out, padding) = out.split_at_mut(out.len().min(self.len()));
        match &self.layout {
            Layout::Uniform(1) => from(out, self.words().as_chunks::<2>().0.iter().map(|record| &record[..])),
            Layout::Uniform(width) => from(out, self.words().chunks_exact(width + 1)),
            Layout::Ragged(starts) => {
                from(out, starts.windows(2).map(|ends| &self.words()[ends[0]..ends[1]]))
            }
        }?;
        padding.iter_mut().filter(|z| !z.is_zero()).for_each(|z| z.set_limbs(&[], false));
        Ok(())
    }

    #[inline(always)]
    #[doc(hidden)]
    pub fn at(&self, index: usize) -> Integer<'_> {
        Integer::of_record(match &self.layout {
            Layout::Uniform(width) => &self.words()[index * (width + 1)..][..width + 1],
            Layout::Ragged(starts) => &self.words()[starts[index]..starts[index + 1]],
        })
    }

    /// How many integers there are.
    pub fn len(&self) -> usize {
        match &self.layout {
            Layout::Uniform(width) => self.words().len() / (width + 1),
            Layout::Ragged(starts) => starts.len() - 1,
        }
    }

    /// Whether there is no integer.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The integer at an index, or None past the end.
    pub fn get(&self, index: usize) -> Option<Integer<'_>> {
        (index < self.len()).then(|| self.at(index))
    }

    /// The integers in order. None has a leading zero limb, and zero is not negative.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Integer<'_>> {
        (0..self.len()).map(|index| self.at(index))
    }
}

impl fmt::Debug for Integers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

//! A run of words for each lane.

use super::Simd;
use std::marker::PhantomData;
use std::slice;

/// `S::LANES` rows of equal length, evenly spaced. Their bounds are checked once, when they are made.
#[derive(Clone, Copy)]
pub struct Rows<'a, S> {
    first: *const u64,
    stride: isize,
    len: usize,
    source: PhantomData<(&'a [u64], S)>,
}

impl<'a, S: Simd> Rows<'a, S> {
    /// Row i is the `len` words from `words[i * stride]`.
    #[inline(always)]
    pub fn new(words: &'a [u64], stride: usize, len: usize) -> Self {
        assert!(stride <= words.len() && len <= words.len() && (S::LANES - 1) * stride + len <= words.len());
        Self { first: words.as_ptr(), stride: stride as isize, len, source: PhantomData }
    }

    /// Each row must be valid, and unchanged, for the lifetime.
    #[inline(always)]
    pub(super) unsafe fn from_raw(first: *const u64, stride: usize, len: usize) -> Self {
        Self { first, stride: stride as isize, len, source: PhantomData }
    }

    /// The rows in the opposite order if `reversed`, and else unchanged.
    #[inline(always)]
    pub fn reversed_if(self, reversed: bool) -> Self {
        let last = self.first.wrapping_offset((S::LANES - 1) as isize * self.stride);
        if reversed { Self { first: last, stride: -self.stride, ..self } } else { self }
    }

    /// The first `len` words of each row. With a constant `len`, the compiler drops later bounds checks.
    #[inline(always)]
    pub fn trimmed(self, len: usize) -> Self {
        assert!(len <= self.len);
        Self { len, ..self }
    }

    /// All the rows as one slice, if they lie end to end.
    #[inline(always)]
    pub fn adjacent(self) -> Option<&'a [u64]> {
        // SAFETY: rows without gaps are all of the words that they were made from.
        (self.stride == self.len as isize)
            .then(|| unsafe { slice::from_raw_parts(self.first, S::LANES * self.len) })
    }

    #[inline(always)]
    pub fn row(self, lane: usize) -> &'a [u64] {
        assert!(lane < S::LANES);
        // SAFETY: each row was seen to lie in borrowed words when the rows were made.
        unsafe { slice::from_raw_parts(self.first.offset(lane as isize * self.stride), self.len) }
    }

    #[inline(always)]
    pub(super) fn pair(self, lane: usize, at: usize) -> &'a [u64; 2] {
        self.row(lane)[at..].first_chunk().expect("a pair")
    }
}

/// `S::LANES` writable rows of equal length, evenly spaced and not overlapping.
pub struct RowsMut<'a, S> {
    first: *mut u64,
    stride: usize,
    len: usize,
    target: PhantomData<(&'a mut [u64], S)>,
}

impl<'a, S: Simd> RowsMut<'a, S> {
    #[inline(always)]
    pub fn new(words: &'a mut [u64], stride: usize, len: usize) -> Self {
        assert!(len <= stride && stride <= words.len() && (S::LANES - 1) * stride + len <= words.len());
        Self { first: words.as_mut_ptr(), stride, len, target: PhantomData }
    }

    /// Each row must be valid, and reached in no other way, for the lifetime.
    #[inline(always)]
    pub(super) unsafe fn from_raw(first: *mut u64, stride: usize, len: usize) -> Self {
        Self { first, stride, len, target: PhantomData }
    }

    #[inline(always)]
    pub fn trimmed(&mut self, len: usize) -> RowsMut<'_, S> {
        assert!(len <= self.len);
        RowsMut { first: self.first, stride: self.stride, len, target: PhantomData }
    }

    /// All the rows as one slice, if they lie end to end.
    #[inline(always)]
    pub fn adjacent(&mut self) -> Option<&mut [u64]> {
        // SAFETY: rows without gaps are all of the words that they were made from.
        (self.stride == self.len)
            .then(|| unsafe { slice::from_raw_parts_mut(self.first, S::LANES * self.len) })
    }

    #[inline(always)]
    pub fn row(&mut self, lane: usize) -> &mut [u64] {
        assert!(lane < S::LANES);
        // SAFETY: each row was seen to lie in borrowed words, and the borrow of self allows one at a time.
        unsafe { slice::from_raw_parts_mut(self.first.add(lane * self.stride), self.len) }
    }

    #[inline(always)]
    pub(super) fn pair(&mut self, lane: usize, at: usize) -> &mut [u64; 2] {
        self.row(lane)[at..].first_chunk_mut().expect("a pair")
    }
}

//! An output vector that is open beside its inputs.

use super::{Memory, Out, Pointer, overlap};
use crate::api::{Integer, Operand};
use crate::error::Result;
use crate::gmp::Int;
use crate::limits;
use crate::runtime::memory;
use std::borrow::Cow;
use std::{ptr, slice};

/// An output vector that is not written yet. Take the inputs through it first, which copies each that overlaps the
/// output, and then call [`Output::open`].
pub struct Output<'a> {
    memory: &'a mut Memory,
    start: Out<u64>,
    count: usize,
    width: usize,
}

/// An input with as many elements as its [`Output`].
pub struct Input<'a>(Option<Cow<'a, [u64]>>);

impl Input<'_> {
    pub fn operand(&self) -> Operand<'_> {
        self.0.as_deref().map_or(Operand::Output, Operand::Other)
    }
}

impl Memory {
    /// `count` elements of `width` words.
    #[inline(always)]
    pub fn output(&mut self, start: Out<u64>, count: usize, width: usize) -> Result<Output<'_>> {
        limits::vector_words(count, width)?;
        Ok(Output { memory: self, start, count, width })
    }
}

impl<'a> Output<'a> {
    /// `words` with the lifetime of the output, or None if they overlap the output.
    #[inline(always)]
    fn beside(&self, words: &[u64]) -> Option<&'a [u64]> {
        let start = ptr::from_ref(words).cast::<u64>();
        let clear =
            words.is_empty() || !overlap((self.start.0, self.count * self.width), (start, words.len()));
        // SAFETY: each caller passes words of `self.memory`, of which only the output is written in 'a.
        clear.then(|| unsafe { slice::from_raw_parts(start, words.len()) })
    }

    /// `count` elements.
    #[inline(always)]
    pub fn separate(&self, name: &str, pointer: impl Pointer<u64>, count: usize) -> Result<Cow<'a, [u64]>> {
        let input = self.memory.vector(name, pointer, count, self.width)?;
        self.beside(input).map_or_else(|| memory::copied(input).map(Cow::Owned), |input| Ok(input.into()))
    }

    /// Needs no copy if the input is exactly the output.
    pub fn input(&self, name: &str, pointer: impl Pointer<u64>) -> Result<Input<'a>> {
        let is_output = pointer.address() == self.start.address();
        Ok(Input(if is_output { None } else { Some(self.separate(name, pointer, self.count)?) }))
    }

    /// `count` integers. `copies` receives the limbs that lie in the output.
    pub fn integers<'b>(
        &self,
        name: &str,
        pointer: impl Pointer<Int>,
        count: usize,
        copies: &'b mut Vec<u64>,
    ) -> Result<Vec<Integer<'b>>>
    where
        'a: 'b,
    {
        let integers = self.memory.ints(name, pointer, count)?;
        let inside = integers.iter().map(Int::limbs).filter(|limbs| self.beside(limbs).is_none());
        *copies = memory::reserved(inside.clone().fold(0, |sum, limbs| limbs.len().saturating_add(sum)))?;
        inside.for_each(|limbs| copies.extend_from_slice(limbs));
        let mut views = memory::reserved(count)?;
        let mut copies = &copies[..];
        views.extend(integers.iter().map(|z| {
            let copy = || copies.split_off(..z.limbs().len()).expect("copied above");
            Integer { negative: z.is_negative(), limbs: self.beside(z.limbs()).unwrap_or_else(copy) }
        }));
        Ok(views)
    }

    #[inline(always)]
    pub fn open(self, name: &str) -> Result<&'a mut [u64]> {
        self.memory.vector_mut(name, self.start, self.count, self.width)
    }
}

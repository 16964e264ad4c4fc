//! From C's pointers to Rust's references.
//!
//! The contract of every function here, and of every exported call: a pointer is NULL, which is
//! refused, or valid for the stated length until the call returns, and no other thread writes there.

use crate::api::Operand;
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::gmp::Int;
use crate::limits;
use crate::runtime::memory;
use gmp_mpfr_sys::gmp::mpz_t;
use std::borrow::Cow;
use std::slice;

/// GMP's name for a pointer to an integer that is written.
#[allow(non_camel_case_types)]
pub type mpz_ptr = *mut mpz_t;
/// GMP's name for a pointer to an integer that is read.
#[allow(non_camel_case_types)]
pub type mpz_srcptr = *const mpz_t;

fn check<T>(name: &str, pointer: *const T) -> Result<()> {
    if pointer.is_null() {
        return Err(Error::new(ErrorKind::NullPointer, format!("{name} is NULL")));
    }
    ensure!(pointer.is_aligned(), InvalidArgument, "{name} is not aligned to {} bytes", align_of::<T>());
    Ok(())
}

pub unsafe fn reference<'a, T>(name: &str, pointer: *const T) -> Result<&'a T> {
    // SAFETY: checked, and valid by the contract.
    check(name, pointer).map(|()| unsafe { &*pointer })
}

/// No other reference to the value may be alive.
pub unsafe fn reference_mut<'a, T>(name: &str, pointer: *mut T) -> Result<&'a mut T> {
    // SAFETY: checked, and valid and unique by the contract.
    check(name, pointer).map(|()| unsafe { &mut *pointer })
}

pub unsafe fn int<'a>(name: &str, z: mpz_srcptr) -> Result<&'a Int> {
    // SAFETY: an Int is an initialised mpz_t.
    unsafe { reference(name, z.cast()) }
}

/// No other reference to the integer may be alive.
pub unsafe fn int_mut<'a>(name: &str, z: mpz_ptr) -> Result<&'a mut Int> {
    // SAFETY: an Int is an initialised mpz_t.
    unsafe { reference_mut(name, z.cast()) }
}

/// `count` elements of `width` items. The pointer may be NULL if that makes none.
pub unsafe fn vector<'a, T>(name: &str, pointer: *const T, count: usize, width: usize) -> Result<&'a [T]> {
    match limits::vector_words(count, width)? {
        0 => Ok(&[]),
        // SAFETY: checked, and valid by the contract.
        len => check(name, pointer).map(|()| unsafe { slice::from_raw_parts(pointer, len) }),
    }
}

/// As [`vector`]. No other reference to its items may be alive.
pub unsafe fn vector_mut<'a, T>(
    name: &str,
    pointer: *mut T,
    count: usize,
    width: usize,
) -> Result<&'a mut [T]> {
    match limits::vector_words(count, width)? {
        0 => Ok(&mut []),
        // SAFETY: checked, and valid and unique by the contract.
        len => check(name, pointer).map(|()| unsafe { slice::from_raw_parts_mut(pointer, len) }),
    }
}

pub unsafe fn ints<'a>(name: &str, pointer: *const mpz_t, len: usize) -> Result<&'a [Int]> {
    // SAFETY: the contract; an Int is an initialised mpz_t.
    unsafe { vector(name, pointer.cast(), len, 1) }
}

pub unsafe fn ints_mut<'a>(name: &str, pointer: *mut mpz_t, len: usize) -> Result<&'a mut [Int]> {
    // SAFETY: as in `ints`.
    unsafe { vector_mut(name, pointer.cast(), len, 1) }
}

/// An output vector that inputs may overlap. Take the inputs from it first, then [`Output::open`].
pub struct Output {
    start: *mut u64,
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

impl Output {
    pub fn new(start: *mut u64, count: usize, width: usize) -> Result<Self> {
        limits::vector_words(count, width)?;
        Ok(Self { start, count, width })
    }

    /// `count` elements, copied if they overlap the output.
    pub unsafe fn separate<'a>(
        &self,
        name: &str,
        pointer: *const u64,
        count: usize,
    ) -> Result<Cow<'a, [u64]>> {
        // SAFETY: the contract; the output is not open yet.
        let input = unsafe { vector(name, pointer, count, self.width) }?;
        let (range, end) = (input.as_ptr_range(), self.start.wrapping_add(self.count * self.width));
        let overlaps = range.start < end.cast_const() && self.start.cast_const() < range.end;
        Ok(if overlaps { Cow::Owned(memory::copied(input)?) } else { Cow::Borrowed(input) })
    }

    /// Needs no copy if the input is exactly the output.
    pub unsafe fn input<'a>(&self, name: &str, pointer: *const u64) -> Result<Input<'a>> {
        if pointer == self.start.cast_const() {
            return Ok(Input(None));
        }
        // SAFETY: the contract.
        Ok(Input(Some(unsafe { self.separate(name, pointer, self.count) }?)))
    }

    pub unsafe fn open<'a>(self, name: &str) -> Result<&'a mut [u64]> {
        // SAFETY: the contract; inputs taken from self do not refer to these words.
        unsafe { vector_mut(name, self.start, self.count, self.width) }
    }
}

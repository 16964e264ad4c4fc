//! From C's pointers to Rust's references. No other module looks through a pointer of the caller's.
//!
//! An exported function declares its pointers as [`In`], [`Out`] and [`Owned`], which C sees as plain
//! pointers and Rust cannot make up. What the C caller promises of each is *the contract*: it is NULL,
//! which is refused, or valid until the call returns for the length that the function's header states,
//! and no other thread writes there. An exported function's part is to ask for no more than that length.
//!
//! Arguments may overlap in any way, and so may the limbs of integers. So every access borrows the call's
//! one [`Memory`], and the compiler refuses a body that holds an input while it writes.

#![allow(non_camel_case_types)]

mod blocks;
mod handles;
mod integers;
mod output;

pub use blocks::Block;
pub use handles::{Handle, Owned};
pub use integers::{mpz_ptr, mpz_srcptr, mpz_t};

use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::runtime::memory;
use bytemuck::Pod;
use std::ffi::{CStr, c_char, c_void};
use std::{ptr, slice};

/// C's `const T *`.
#[repr(transparent)]
pub struct In<T>(*const T);

/// C's `T *`.
#[repr(transparent)]
pub struct Out<T>(*mut T);

/// An argument that may be read.
pub trait Pointer<T>: Copy {
    fn input(self) -> In<T>;

    #[inline(always)]
    fn is_null(self) -> bool {
        self.input().is_null()
    }

    #[inline(always)]
    fn address(self) -> usize {
        self.input().address()
    }
}

macro_rules! pointer {
    ($name:ident) => {
        impl<T> Clone for $name<T> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<T> Copy for $name<T> {}

        impl<T> Default for $name<T> {
            fn default() -> Self {
                Self(ptr::null_mut())
            }
        }

        impl<T> Pointer<T> for $name<T> {
            #[inline(always)]
            fn input(self) -> In<T> {
                self.input()
            }
        }

        impl<T> $name<T> {
            #[inline(always)]
            pub fn input(self) -> In<T> {
                In(self.0)
            }

            #[inline(always)]
            pub fn is_null(self) -> bool {
                self.0.is_null()
            }

            #[inline(always)]
            pub fn address(self) -> usize {
                self.0.addr()
            }
        }

        impl<T: Plain> $name<T> {
            /// This address as a pointer to items of type `U`.
            #[inline(always)]
            pub fn cast<U: Pod>(self) -> $name<U> {
                $name(self.0.cast())
            }
        }
    };
}

pointer!(In);
pointer!(Out);

/// A type that holds no pointer, so that arbitrary bytes may be written over a value of it.
pub trait Plain {}

impl Plain for c_void {}
impl Plain for c_char {}
impl Plain for i64 {}
impl Plain for u64 {}

impl<T: Pod> Out<T> {
    /// `len` items from calloc, which the caller is to free.
    pub fn allocated(len: usize, fill: impl FnOnce(&mut [T])) -> Result<Self> {
        // SAFETY: calloc takes any sizes.
        let items = unsafe { libc::calloc(len.max(1), size_of::<T>()) }.cast::<T>();
        if items.is_null() {
            return Err(Error::out_of_memory());
        }
        // SAFETY: the block is new and aligned for any C type, and zeros are a valid T.
        fill(unsafe { slice::from_raw_parts_mut(items, len) });
        Ok(Self(items))
    }
}

impl<T> Out<T> {
    /// # Safety
    ///
    /// The pointer keeps the contract.
    pub unsafe fn from_raw(pointer: *mut T) -> Self {
        Self(pointer)
    }

    pub fn raw(self) -> *mut T {
        self.0
    }
}

#[inline(always)]
fn is_usable<T>(pointer: *const T) -> bool {
    // The lowest bit that is set tells NULL and a misalignment in one comparison.
    pointer.addr() & pointer.addr().wrapping_neg() >= align_of::<T>()
}

#[inline(always)]
fn check<T>(name: &str, pointer: *const T) -> Result<()> {
    #[cold]
    #[inline(never)]
    fn refusal(name: &str, address: usize, alignment: usize) -> Error {
        match address {
            0 => Error::new(ErrorKind::NullPointer, format!("{name} is NULL")),
            _ => {
                Error::new(ErrorKind::InvalidArgument, format!("{name} is not aligned to {alignment} bytes"))
            }
        }
    }
    if is_usable(pointer) { Ok(()) } else { Err(refusal(name, pointer.addr(), align_of::<T>())) }
}

/// The right to use the caller's memory. A refusal calls the argument `name`.
pub struct Memory(());

impl Memory {
    /// # Safety
    ///
    /// The running call has no other.
    #[inline(always)]
    pub unsafe fn new() -> Self {
        Self(())
    }

    #[inline(always)]
    pub fn reference<T>(&self, name: &str, pointer: impl Pointer<T>) -> Result<&T> {
        let pointer = pointer.input().0;
        // SAFETY: valid by the contract, and nothing is written while self is borrowed.
        check(name, pointer).map(|()| unsafe { &*pointer })
    }

    #[inline(always)]
    pub fn reference_mut<T>(&mut self, name: &str, pointer: Out<T>) -> Result<&mut T> {
        // SAFETY: valid by the contract, and the only reference while self is borrowed.
        check(name, pointer.0).map(|()| unsafe { &mut *pointer.0 })
    }

    #[inline(always)]
    pub fn read<T: Copy>(&self, name: &str, pointer: impl Pointer<T>) -> Result<T> {
        self.reference(name, pointer).copied()
    }

    /// `count` elements of `width` items. The pointer may be NULL if that makes none.
    #[inline]
    pub fn vector<T>(
        &self,
        name: &str,
        pointer: impl Pointer<T>,
        count: usize,
        width: usize,
    ) -> Result<&[T]> {
        let pointer = pointer.input().0;
        match limits::vector_words(count, width)? {
            0 => Ok(&[]),
            // SAFETY: valid by the contract, and nothing writes while self is borrowed. The limit keeps
            // the size within an isize.
            len => check(name, pointer).map(|()| unsafe { slice::from_raw_parts(pointer, len) }),
        }
    }

    #[inline]
    pub fn vector_mut<T>(
        &mut self,
        name: &str,
        pointer: Out<T>,
        count: usize,
        width: usize,
    ) -> Result<&mut [T]> {
        match limits::vector_words(count, width)? {
            0 => Ok(&mut []),
            // SAFETY: valid by the contract, and the only reference while self is borrowed. The limit keeps
            // the size within an isize.
            len => check(name, pointer.0).map(|()| unsafe { slice::from_raw_parts_mut(pointer.0, len) }),
        }
    }

    pub fn copy<T: Clone>(&self, name: &str, pointer: impl Pointer<T>, len: usize) -> Result<Vec<T>> {
        memory::copied(self.vector(name, pointer, len, 1)?)
    }

    pub fn text(&self, name: &str, pointer: impl Pointer<c_char>) -> Result<&CStr> {
        let pointer = pointer.input().0;
        // SAFETY: valid by the contract, and nothing writes while self is borrowed. Text ends in a NUL.
        check(name, pointer).map(|()| unsafe { CStr::from_ptr(pointer) })
    }

    /// Writes every value or none. What was there need not be initialised, and is not dropped.
    #[inline(always)]
    pub fn write<T, const N: usize>(&mut self, outputs: [(&str, Out<T>); N], values: [T; N]) -> Result<()> {
        for (name, out) in outputs {
            check(name, out.0)?;
        }
        for ((_, out), value) in outputs.into_iter().zip(values) {
            // SAFETY: valid by the contract, and no reference is alive while self is borrowed.
            unsafe { out.0.write(value) };
        }
        Ok(())
    }

    /// Writes every vector or none.
    pub fn write_vectors<T: Copy, const N: usize>(
        &mut self,
        outputs: [(&str, Out<T>, &[T]); N],
    ) -> Result<()> {
        outputs
            .iter()
            .try_for_each(|&(name, out, values)| self.vector(name, out, values.len(), 1).map(drop))?;
        for (name, out, values) in outputs {
            self.vector_mut(name, out, values.len(), 1)?.copy_from_slice(values);
        }
        Ok(())
    }
}

/// Accessors for the straight paths, which return None instead of an error. A length is that of one element or one short block.
impl Memory {
    #[inline(always)]
    pub fn get<T>(&self, pointer: impl Pointer<T>) -> Option<&T> {
        self.items(pointer, 1)?.first()
    }

    #[inline(always)]
    pub fn items<T>(&self, pointer: impl Pointer<T>, len: u32) -> Option<&[T]> {
        let pointer = pointer.input().0;
        // SAFETY: valid by the contract, and nothing writes while self is borrowed.
        is_usable(pointer).then(|| unsafe { slice::from_raw_parts(pointer, len as usize) })
    }

    #[inline(always)]
    pub fn items_mut<T>(&mut self, pointer: Out<T>, len: u32) -> Option<&mut [T]> {
        // SAFETY: valid by the contract, and the only reference while self is borrowed.
        is_usable(pointer.0).then(|| unsafe { slice::from_raw_parts_mut(pointer.0, len as usize) })
    }

    /// An output and an input, unless they overlap.
    #[inline(always)]
    pub fn apart(&mut self, x: Out<u64>, y: In<u64>, len: u32) -> Option<(&mut [u64], &[u64])> {
        // SAFETY: valid by the contract, clear of each other, and the only references while self is borrowed.
        are_apart(x.0, y.0, len).then(|| unsafe {
            (slice::from_raw_parts_mut(x.0, len as usize), slice::from_raw_parts(y.0, len as usize))
        })
    }

    /// Vectors of so many items, unless an output overlaps another vector.
    #[inline(always)]
    #[allow(clippy::type_complexity)]
    pub fn vectors_apart<T, const M: usize, const N: usize>(
        &mut self,
        outputs: [(Out<T>, usize); M],
        inputs: [(In<T>, usize); N],
    ) -> Option<([&mut [T]; M], [&[T]; N])> {
        let written = outputs.map(|(out, len)| (out.0.cast_const(), len));
        let read = inputs.map(|(x, len)| (x.0, len));
        let is_valid =
            |&(start, len): &(*const T, usize)| is_usable(start) && len <= limits::MAX_VECTOR_WORDS;
        let is_clear = |i: usize| {
            (0..i).all(|j| !overlap(written[i], written[j])) && (0..N).all(|j| !overlap(written[i], read[j]))
        };
        // SAFETY: valid by the contract, and within an isize by the limit. Each output is clear of all else, and these
        // are the only references while self is borrowed.
        (written.iter().all(is_valid) && read.iter().all(is_valid) && (0..M).all(is_clear)).then(|| unsafe {
            let outputs = outputs.map(|(out, len)| slice::from_raw_parts_mut(out.0, len));
            (outputs, read.map(|(start, len)| slice::from_raw_parts(start, len)))
        })
    }

    /// Two outputs, unless they overlap.
    #[inline(always)]
    pub fn both(&mut self, x: Out<u64>, y: Out<u64>, len: u32) -> Option<[&mut [u64]; 2]> {
        // SAFETY: valid by the contract, clear of each other, and the only references while self is borrowed.
        are_apart(x.0, y.0, len)
            .then(|| [x, y].map(|out| unsafe { slice::from_raw_parts_mut(out.0, len as usize) }))
    }
}

#[inline(always)]
fn are_apart(x: *const u64, y: *const u64, len: u32) -> bool {
    is_usable(x) && is_usable(y) && !overlap((x, len as usize), (y, len as usize))
}

/// Whether two runs of items, each a start and a length, share a byte.
#[inline(always)]
fn overlap<T>((a, a_len): (*const T, usize), (b, b_len): (*const T, usize)) -> bool {
    b.addr().wrapping_sub(a.addr()) < size_of::<T>() * a_len
        || a.addr().wrapping_sub(b.addr()) < size_of::<T>() * b_len
}

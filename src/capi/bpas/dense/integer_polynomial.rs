//! Operands and results over the integers.

use super::types::{DUZP_t, polysize_t, stored_length};
use crate::api::Integers;
use crate::error::Result;
use crate::gmp::Int;
use crate::pointers::{Block, Memory, Out, Pointer};

/// The struct of a polynomial that is not NULL, and how many of its integers are initialised.
fn layout(mem: &Memory, name: &str, a: impl Pointer<DUZP_t>) -> Result<(DUZP_t, usize)> {
    let a = mem.read(name, a)?;
    Ok((a, mem.ints(name, a.coefs, stored_length(name, a.alloc, a.lt)?)?.len()))
}

/// The coefficients of a polynomial, without leading zeros.
pub fn operand<'a>(mem: &'a Memory, name: &str, a: impl Pointer<DUZP_t>) -> Result<&'a [Int]> {
    if a.is_null() {
        return Ok(&[]);
    }
    let (a, len) = layout(mem, name, a)?;
    let a = mem.ints(name, a.coefs, len)?;
    Ok(&a[..a.iter().rposition(|z| !z.is_zero()).map_or(0, |degree| degree + 1)])
}

/// The struct of a new array with the `value`, which has no leading zeros. Zero is [0].
fn with_new_array(value: &Integers) -> Result<DUZP_t> {
    let mut coefs = Block::from_fn(value.iter().len().max(1), |_| Int::new())?;
    value.write(&mut coefs)?;
    let alloc = coefs.len() as polysize_t;
    Ok(DUZP_t { coefs: coefs.release(), alloc, lt: alloc - 1 })
}

/// A new polynomial for the caller, with a `value` that has no leading zeros. Zero is [0].
pub fn allocate(value: &Integers) -> Result<Out<DUZP_t>> {
    let mut header = Block::from_fn(1, |_| DUZP_t::default())?;
    header[0] = with_new_array(value)?;
    Ok(header.release())
}

/// Gives the caller's polynomial a `value` that has no leading zeros. It keeps its struct, and its array if that has room.
pub fn assign(mem: &mut Memory, name: &str, c: Out<DUZP_t>, value: &Integers) -> Result<()> {
    let (old, initialised) = layout(mem, name, c)?;
    let len = value.iter().len().max(1);
    if len as polysize_t > old.alloc {
        mem.write([(name, c)], [with_new_array(value)?])?;
        // SAFETY: by BPAS's contract the old array is from malloc and has so many integers. Nothing points to it now.
        unsafe {
            mem.clear(old.coefs, 0..initialised);
            mem.free(old.coefs);
        }
        return Ok(());
    }
    mem.ints(name, old.coefs, 1)?;
    // SAFETY: the array is aligned and has `alloc` slots. A new integer holds no memory, so a failure below leaks none.
    unsafe { mem.initialise(old.coefs, initialised..len, Int::new) };
    value.write(mem.ints_mut(name, old.coefs, len)?)?;
    // SAFETY: these integers are initialised, and lie above the new degree.
    unsafe { mem.clear(old.coefs, len..initialised) };
    mem.write([(name, c)], [DUZP_t { lt: len as polysize_t - 1, ..old }])
}

/// Frees the caller's polynomial `*place`, if there is one, and leaves NULL there.
pub fn discard(mem: &mut Memory, name: &str, place: Out<Out<DUZP_t>>) -> Result<()> {
    let c = mem.read(name, place)?;
    if c.is_null() {
        return Ok(());
    }
    let (old, initialised) = layout(mem, name, c)?;
    mem.write([(name, place)], [Out::default()])?;
    // SAFETY: by BPAS's contract both blocks are from malloc, the array has so many integers, and the caller gives them up.
    unsafe {
        mem.clear(old.coefs, 0..initialised);
        mem.free(old.coefs);
        mem.free(c);
    }
    Ok(())
}

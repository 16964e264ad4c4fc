//! The caller's `mpz_t`. By the contract each is initialised, but an input may borrow its limbs from
//! anywhere (`mpz_roinit_n`), an output's included.

use super::{In, Memory, Out, Pointer};
use crate::error::Result;
use crate::gmp::Int;
use crate::runtime::memory;

/// GMP's names, which the headers take from here.
pub type mpz_t = Int;
pub type mpz_ptr = Out<Int>;
pub type mpz_srcptr = In<Int>;

impl Out<Int> {
    /// The structs as words.
    ///
    /// # Safety
    ///
    /// Whole structs may be permuted, as `mpz_swap` does, and nothing else written.
    pub unsafe fn struct_words(self) -> Out<u64> {
        Out(self.0.cast())
    }
}

impl Memory {
    #[inline(always)]
    pub fn int(&self, name: &str, z: impl Pointer<Int>) -> Result<&Int> {
        self.reference(name, z)
    }

    #[inline(always)]
    pub fn int_mut(&mut self, name: &str, z: mpz_ptr) -> Result<&mut Int> {
        self.reference_mut(name, z)
    }

    pub fn ints(&self, name: &str, z: impl Pointer<Int>, len: usize) -> Result<&[Int]> {
        self.vector(name, z, len, 1)
    }

    pub fn ints_mut(&mut self, name: &str, z: mpz_ptr, len: usize) -> Result<&mut [Int]> {
        self.vector_mut(name, z, len, 1)
    }

    /// Writes every integer or none.
    pub fn write_ints<const N: usize>(&mut self, outputs: [(&str, mpz_ptr, Int); N]) -> Result<()> {
        outputs.iter().try_for_each(|&(name, out, _)| self.int(name, out).map(drop))?;
        for (name, out, value) in outputs {
            self.int_mut(name, out)?.set(&value);
        }
        Ok(())
    }

    /// Sets an integer to a magnitude, or leaves it as it was if there is no room.
    #[inline]
    pub fn write_limbs(&mut self, name: &str, z: mpz_ptr, limbs: &[u64]) -> Result<()> {
        let z = self.int_mut(name, z)?;
        let growth = z.growth(limbs.len());
        if growth > 0 {
            memory::check_room(growth)?;
        }
        z.set_limbs(limbs, false);
        Ok(())
    }

    /// An array of outputs and arrays of inputs, or None if an input may share a struct or limbs with an output.
    #[inline(always)]
    #[allow(clippy::type_complexity)]
    pub fn int_arrays_apart<const N: usize>(
        &mut self,
        output: (mpz_ptr, usize),
        inputs: [(mpz_srcptr, usize); N],
    ) -> Option<(&mut [Int], [&[Int]; N])> {
        let ([out], inputs) = self.vectors_apart([output], inputs)?;
        inputs.iter().all(|input| !input.iter().any(Int::borrows_limbs)).then_some((out, inputs))
    }

    /// References to the outputs and inputs of a straight path, or None if
    /// an output shares its struct or limbs with another.
    #[inline(always)]
    pub fn ints_apart<const M: usize, const N: usize>(
        &mut self,
        outputs: [mpz_ptr; M],
        inputs: [mpz_srcptr; N],
    ) -> Option<([&mut Int; M], [&Int; N])> {
        for (i, &out) in outputs.iter().enumerate() {
            let z = self.get(out)?;
            for other in outputs[..i].iter().map(|other| other.input()).chain(inputs) {
                if other.address() == out.address() || z.shares_limbs(self.get(other)?) {
                    return None;
                }
            }
        }
        const { assert!(M > 0) };
        // SAFETY: valid by the contract, and no output shares anything with another argument.
        Some(unsafe { (outputs.map(|z| &mut *z.0), inputs.map(|z| &*z.0)) })
    }
}

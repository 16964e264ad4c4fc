//! Fields, and what they know about themselves.

use crate::api::Field;
use crate::error::{Result, ensure};
use crate::guard::status;
use crate::pointers::{Handle, In, Out, Owned, mpz_ptr, mpz_srcptr};
use crate::status::bpas_status;

/// A prime field, or the integers modulo any number. It is immutable, and threads may share it.
///
/// An element is bpas_field_words(field) 64-bit words, least significant first, and a vector is
/// elements end to end. In a Fermat field the words are digits below r, except that p - 1 is
/// (0, ..., 0, r); in the others they are the residue in binary.
pub struct bpas_field(pub Field);

impl Handle for bpas_field {}

impl In<bpas_field> {
    #[inline]
    pub fn field(&self) -> Result<&Field> {
        Ok(&self.handle("the field")?.0)
    }
}

/// The field of the prime r^k + 1, for k = 1, 2, 4, ..., 256. A composite is refused.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_field_new_fermat(out: Out<Out<bpas_field>>, r: u64, k: usize) -> bpas_status {
    status("bpas_field_new_fermat", |mem| mem.new_handle(out, |_| Field::fermat(r, k).map(bpas_field)))
}

/// The field of an odd prime below 2^64. A composite is refused.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_field_new_word(out: Out<Out<bpas_field>>, p: u64) -> bpas_status {
    status("bpas_field_new_word", |mem| mem.new_handle(out, |_| Field::word(p).map(bpas_field)))
}

/// The field of an odd prime p of up to 2^20 bits. A composite is refused.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_field_new_mpz(out: Out<Out<bpas_field>>, p: mpz_srcptr) -> bpas_status {
    status("bpas_field_new_mpz", |mem| {
        mem.new_handle(out, |mem| {
            let p = mem.int("p", p)?;
            ensure!(!p.is_negative(), NotPrime, "the modulus is not an odd prime: it is negative");
            Field::big(p.limbs()).map(bpas_field)
        })
    })
}

/// The integers modulo m >= 2, which need not be prime and is not tested. An element is the residue in binary,
/// in as many words as m - 1 has. Roots of unity and plans are refused with BPAS_ERR_NOT_PRIME, as are the
/// roots and factors of a polynomial unless m is prime. Calls that need a radix return BPAS_ERR_ARGUMENT, and those that
/// must invert an element with no inverse return BPAS_ERR_NOT_INVERTIBLE.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_field_new_modulus(out: Out<Out<bpas_field>>, m: mpz_srcptr) -> bpas_status {
    status("bpas_field_new_modulus", |mem| {
        mem.new_handle(out, |mem| {
            let m = mem.int("m", m)?;
            ensure!(!m.is_negative(), InvalidArgument, "the modulus is negative");
            Field::with_modulus(m.limbs()).map(bpas_field)
        })
    })
}

/// Releases a field; its plans stay usable. NULL is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_field_free(f: Owned<bpas_field>) {
    drop(f)
}

/// The 64-bit words of one element; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_field_words(f: In<bpas_field>) -> usize {
    f.field().map_or(0, Field::words)
}

/// The radix r of a Fermat field; 0 for any other field and for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_field_radix(f: In<bpas_field>) -> u64 {
    f.field().ok().and_then(Field::radix).unwrap_or(0)
}

/// The exponent of 2 in p - 1, which bounds the logarithm of a transform's length; 0 for NULL, and
/// for a field of bpas_field_new_modulus.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_field_two_adicity(f: In<bpas_field>) -> usize {
    f.field().map_or(0, Field::two_adicity)
}

/// Sets out to the modulus of f.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_field_modulus(f: In<bpas_field>, out: mpz_ptr) -> bpas_status {
    status("bpas_field_modulus", |mem| mem.write_limbs("out", out, f.field()?.modulus()))
}

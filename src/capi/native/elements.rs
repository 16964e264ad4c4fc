//! Arithmetic on vectors, element by element.

use super::field::bpas_field;
use crate::api::{Field, Integer, Operand, Operation};
use crate::error::Result;
use crate::field::fermat::plain::with_length;
use crate::guard::{status, straight_or};
use crate::pointers::{In, Memory, Out, mpz_srcptr};
use crate::runtime::memory;
use crate::status::bpas_status;

/// The straight path for n = 1. The operands are read before the result is written, so they may overlap it.
#[inline(always)]
fn single(
    mem: &mut Memory,
    operation: Operation,
    f: &Field,
    out: Out<u64>,
    [a, b]: [In<u64>; 2],
) -> Option<()> {
    #[inline(always)]
    fn short<const N: usize>(
        mem: &mut Memory,
        operation: Operation,
        f: &Field,
        out: Out<u64>,
        [a, b]: [In<u64>; 2],
    ) -> Option<()> {
        let (a, b) = (mem.items(a, N as u32)?.first_chunk()?, mem.items(b, N as u32)?.first_chunk()?);
        let result: [u64; N] = f.combine_short(operation, a, b)?;
        mem.items_mut(out, N as u32).map(|out| out.copy_from_slice(&result))
    }
    #[inline(never)]
    fn longer(
        mem: &mut Memory,
        operation: Operation,
        f: &Field,
        out: Out<u64>,
        [a, b]: [In<u64>; 2],
    ) -> Option<()> {
        with_length!(f.words(), N => match N {
            0 => {
                let mut x = [0; Field::MAX_SINGLE_WORDS];
                let words = f.words() as u32;
                let x = x.get_mut(..f.words())?;
                x.copy_from_slice(mem.items(a, words)?);
                f.combine_one(operation, x, mem.items(b, words)?)?;
                mem.items_mut(out, words).map(|out| out.copy_from_slice(x))
            }
            _ => short::<N>(mem, operation, f, out, [a, b]),
        }, 2 3 4 5 6 7 8)
    }
    let Some(prime) = f.word_prime() else { return longer(mem, operation, f, out, [a, b]) };
    let a = *mem.get(a)?;
    let b = *mem.get(b)?;
    let out = &mut mem.items_mut(out, 1)?[0];
    (a.max(b) < prime.p).then(|| {
        *out = match operation {
            Operation::Add => prime.add(a, b),
            Operation::Sub => prime.sub(a, b),
            Operation::Mul => prime.mul(a, prime.convert_in(b)),
        }
    })
}

/// The body of bpas_add, bpas_sub and bpas_mul, which reports failures under `name`.
#[inline(always)]
fn binary(
    name: &str,
    operation: Operation,
    f: In<bpas_field>,
    out: Out<u64>,
    [a, b]: [In<u64>; 2],
    n: usize,
) -> bpas_status {
    let path = move |mem: &mut Memory| {
        single(mem, operation, f.get().filter(|_| n == 1).map(|f| &f.0)?, out, [a, b])
            .map(|()| bpas_status::BPAS_OK)
    };
    let body = move |mem: &mut Memory| {
        let f = f.field()?;
        let out = mem.output(out, n, f.words())?;
        let (a, b) = (out.input("a", a)?, out.input("b", b)?);
        f.combine(operation, out.open("out")?, a.operand(), b.operand())
    };
    straight_or(path, move || status(name, body))
}

fn unary(
    mem: &mut Memory,
    f: In<bpas_field>,
    out: Out<u64>,
    a: In<u64>,
    n: usize,
    apply: impl FnOnce(&Field, &mut [u64], Operand) -> Result<()>,
) -> Result<()> {
    let f = f.field()?;
    let out = mem.output(out, n, f.words())?;
    let a = out.input("a", a)?;
    apply(f, out.open("out")?, a.operand())
}

/// out[i] = a[i] + b[i] for n elements. out may overlap the inputs in any way.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_add(
    f: In<bpas_field>,
    out: Out<u64>,
    a: In<u64>,
    b: In<u64>,
    n: usize,
) -> bpas_status {
    binary("bpas_add", Operation::Add, f, out, [a, b], n)
}

/// out[i] = a[i] - b[i] for n elements. out may overlap the inputs in any way.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_sub(
    f: In<bpas_field>,
    out: Out<u64>,
    a: In<u64>,
    b: In<u64>,
    n: usize,
) -> bpas_status {
    binary("bpas_sub", Operation::Sub, f, out, [a, b], n)
}

/// out[i] = a[i] * b[i] for n elements. out may overlap the inputs in any way.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_mul(
    f: In<bpas_field>,
    out: Out<u64>,
    a: In<u64>,
    b: In<u64>,
    n: usize,
) -> bpas_status {
    binary("bpas_mul", Operation::Mul, f, out, [a, b], n)
}

/// out[i] = -a[i] for n elements. out may overlap a in any way.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_neg(f: In<bpas_field>, out: Out<u64>, a: In<u64>, n: usize) -> bpas_status {
    status("bpas_neg", |mem| unary(mem, f, out, a, n, Field::neg_into))
}

/// out[i] = 1/a[i] for n elements. An element with no inverse is refused, with its index. out may overlap a in
/// any way.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_inv(f: In<bpas_field>, out: Out<u64>, a: In<u64>, n: usize) -> bpas_status {
    status("bpas_inv", |mem| unary(mem, f, out, a, n, Field::inv_into))
}

/// out[i] = a[i] * c for n elements and the one element c. out may overlap the inputs in any way.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_scale(
    f: In<bpas_field>,
    out: Out<u64>,
    a: In<u64>,
    c: In<u64>,
    n: usize,
) -> bpas_status {
    status("bpas_scale", |mem| {
        let factor = mem.copy("c", c, f.field()?.words())?;
        unary(mem, f, out, a, n, |f, out, a| f.scale_into(out, a, &factor))
    })
}

/// out[i] = a[i] * r^s for n elements of a Fermat field, by shifting digits. s may be negative. out may overlap
/// a in any way.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_mul_pow_r(
    f: In<bpas_field>,
    out: Out<u64>,
    a: In<u64>,
    s: i64,
    n: usize,
) -> bpas_status {
    status("bpas_mul_pow_r", |mem| unary(mem, f, out, a, n, |f, out, a| f.mul_pow_r_into(out, a, s)))
}

/// out[i] = a[i]^e for n elements and an integer e of either sign. 0^0 is 1; a negative power of an element
/// with no inverse is refused. out may overlap the inputs in any way.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_pow(
    f: In<bpas_field>,
    out: Out<u64>,
    a: In<u64>,
    e: mpz_srcptr,
    n: usize,
) -> bpas_status {
    status("bpas_pow", |mem| {
        let e = mem.int("e", e)?;
        let negative = e.is_negative();
        let limbs = &memory::copied(e.limbs())?;
        unary(mem, f, out, a, n, |f, out, a| f.pow_into(out, a, Integer { negative, limbs }))
    })
}

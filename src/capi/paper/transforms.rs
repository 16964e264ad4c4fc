//! The steps of the six-step transform, and the whole of it, in the selected field.

use super::selection::{in_selected, selected, selected_words};
use crate::algorithms::base_case;
use crate::algorithms::{stride, twiddle};
use crate::api::{Operand, Operation};
use crate::error::{Result, ensure};
use crate::field::fermat::{plain, ring::FermatRing};
use crate::field::space::with_words;
use crate::pointers::{In, Memory, Out};
use crate::runtime::memory::{self, Scratch};
use crate::statusless::arguments::{count, positive, transform_length};
use crate::statusless::{cache, call, lenient, straight};
use crate::transform::Direction;
use std::ffi::{c_int, c_void};

/// The largest order that DFT_K looks for: 2k for the largest k.
const MAX_BASE_CASE: usize = 2 * crate::limits::MAX_DIGITS;

/// Moves element i*m + j of A to place j*n + i, for i < n and j < m. Any m and n will do. With no field
/// selected, an element is one word.
#[unsafe(no_mangle)]
pub extern "C" fn stride_permutation(A: Out<c_void>, m: c_int, n: c_int) {
    call("stride_permutation", |mem| {
        let m = count("m", m)?;
        let n = count("n", n)?;
        let words = selected_words()?;
        let x = mem.vector_mut("A", A.cast(), m * n, words)?;
        if m == n {
            stride::transpose(x, n, words);
        } else if m > 1 && n > 1 {
            let mut input = Scratch::of_words(x.len())?;
            input.copy_from_slice(x);
            stride::permute(x, &input, m, n, words);
        }
        Ok(())
    });
}

/// Multiplies element j*m + i by omega_w^(ij), for i < m and j < n. omega_w is any element.
#[unsafe(no_mangle)]
pub extern "C" fn twiddle(vector: Out<c_void>, m: c_int, n: c_int, omega_w: In<c_void>) {
    call("twiddle", |mem| {
        let field = selected()?;
        let m = count("m", m)?;
        let n = count("n", n)?;
        let omega = lenient::element(mem, &field, "omega_w", omega_w.cast())?;
        let x = mem.vector_mut("vector", vector.cast(), m * n, field.words())?;
        let table = cache::twiddles(&field, m, n, &omega)?;
        lenient::update(&field, x, |x| match table {
            // The first row's factors are 1.
            Some(table) => {
                let rest = &mut x[m * omega.len()..];
                let factors = &table.factors[m * omega.len()..];
                field.combine_unchecked(Operation::Mul, rest, Operand::Output, Operand::Other(factors))
            }
            None => twiddle::multiply(field.engine(), x, m, &omega),
        })
    });
}

/// Replaces the elements (a0, a1) by (a0 + a1, a0 - a1).
#[unsafe(no_mangle)]
pub extern "C" fn DFT2(a0: Out<c_void>, a1: Out<c_void>) {
    let path = move |mem: &mut Memory| {
        in_selected(|field| {
            let [a, b] = mem.both(a0.cast(), a1.cast(), field.words() as u32)?;
            let arithmetic = field.arithmetic();
            if let Some(r) = field.radix() {
                return plain::butterfly(a, b, r);
            }
            (arithmetic.is_canonical(a) && arithmetic.is_canonical(b)).then_some(())?;
            let on_copy = |other: &mut [u64]| {
                other.copy_from_slice(b);
                b.copy_from_slice(a);
                arithmetic.add(a, other);
                arithmetic.sub(b, other);
            };
            with_words(field.words(), on_copy).ok()
        })
    };
    straight("DFT2", path, move |mem| {
        let field = selected()?;
        let first = lenient::element(mem, &field, "a0", a0.cast())?;
        let other = lenient::element(mem, &field, "a1", a1.cast())?;
        ensure!(
            a0.address().abs_diff(a1.address()) >= size_of_val(&other[..]),
            InvalidArgument,
            "a0 and a1 overlap"
        );
        let mut sum = memory::copied(&first)?;
        let mut difference = first;
        field.arithmetic().add(&mut sum, &other);
        field.arithmetic().sub(&mut difference, &other);
        mem.write_vectors([("a0", a0.cast(), &sum), ("a1", a1.cast(), &difference)])
    });
}

fn transform(mem: &mut Memory, x: Out<c_void>, n: usize, omega: In<c_void>) -> Result<()> {
    let field = selected()?;
    let omega = lenient::element(mem, &field, "omega", omega.cast())?;
    let x = mem.vector_mut("x", x.cast(), n, field.words())?;
    lenient::transform(&field, x, n, &omega, Direction::Forward)
}

/// The straight path of one base case at a power of r, whose order must be `n` if that is given.
#[inline(always)]
fn shifts_alone(mem: &mut Memory, x: Out<c_void>, n: Option<usize>, omega: In<c_void>) -> Option<()> {
    in_selected(|field| {
        let ring = FermatRing { r: field.radix()?, k: field.words() };
        let turn = base_case::radix_log(mem.items(omega.cast(), ring.k as u32)?, ring.r)?;
        let order = Some(base_case::order(turn, ring.k)).filter(|&order| n.is_none_or(|n| n == order))?;
        base_case::transform(field.backend(), ring, mem.items_mut(x.cast(), (order * ring.k) as u32)?, turn)
    })
}

/// The exported function `name`.
fn block(name: &str, x: Out<c_void>, n: usize, omega: In<c_void>) {
    straight(name, |mem| shifts_alone(mem, x, Some(n), omega), |mem| transform(mem, x, n, omega))
}

/// The transform of 8 elements at omega, a primitive root of unity of order 8.
#[unsafe(no_mangle)]
pub extern "C" fn DFT8(a: Out<c_void>, omega: In<c_void>) {
    block("DFT8", a, 8, omega);
}

/// The transform of 16 elements at omega, a primitive root of unity of order 16.
#[unsafe(no_mangle)]
pub extern "C" fn DFT16(a: Out<c_void>, omega: In<c_void>) {
    block("DFT16", a, 16, omega);
}

/// The transform of 32 elements at omega, a primitive root of unity of order 32.
#[unsafe(no_mangle)]
pub extern "C" fn DFT32(a: Out<c_void>, omega: In<c_void>) {
    block("DFT32", a, 32, omega);
}

/// The transform of 64 elements at omega, a primitive root of unity of order 64.
#[unsafe(no_mangle)]
pub extern "C" fn DFT64(a: Out<c_void>, omega: In<c_void>) {
    block("DFT64", a, 64, omega);
}

/// The transform of K elements at omega, where K is the order of omega: a power of two up to 512.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_K(x: Out<c_void>, omega: In<c_void>) {
    straight(
        "DFT_K",
        |mem| shifts_alone(mem, x, None, omega),
        |mem| {
            let field = selected()?;
            let order =
                cache::order(&field, &lenient::element(mem, &field, "omega", omega.cast())?, MAX_BASE_CASE)?;
            transform(mem, x, order, omega)
        },
    );
}

/// Replaces x[i] by the sum of x[j] * omega^(ij), for K^e elements in natural order. K is any power of
/// two, and omega any primitive root of unity of order K^e.
#[unsafe(no_mangle)]
pub extern "C" fn DFT_general(x: Out<c_void>, K: c_int, e: c_int, omega: In<c_void>) {
    call("DFT_general", |mem| transform(mem, x, transform_length(K, e)?, omega));
}

/// Replaces f by f * g modulo X^n - 1. omega is a primitive root of unity of order n, a power of two.
#[unsafe(no_mangle)]
pub extern "C" fn FastConvolution(f: Out<c_void>, g: In<c_void>, omega: In<c_void>, n: c_int) {
    call("FastConvolution", |mem| {
        let field = selected()?;
        let n = positive("n", n)?;
        let omega = lenient::element(mem, &field, "omega", omega.cast())?;
        cache::plan(&field, n, &omega)?;
        let mut factor = memory::copied(mem.vector("g", g.cast(), n, field.words())?)?;
        let f = mem.vector_mut("f", f.cast(), n, field.words())?;
        let mut product = memory::copied(f)?;
        lenient::transform(&field, &mut product, n, &omega, Direction::Forward)?;
        lenient::transform(&field, &mut factor, n, &omega, Direction::Forward)?;
        field.mul(&mut product, &factor)?;
        lenient::transform(&field, &mut product, n, &omega, Direction::Inverse)?;
        f.copy_from_slice(&product);
        Ok(())
    });
}

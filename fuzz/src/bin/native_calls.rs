//! A native call on any modulus, with its vectors anywhere in one buffer. It must be refused exactly when
//! the model refuses it, and change no word but those of a right result.

#![no_main]

use arbitrary::Arbitrary;
use bpas_fuzz::{Handle, INTERNAL, Model, Modulus, Words, product};
use gmp_mpfr_sys::gmp::mpz_t;
use rug::Integer;
use std::ffi::c_int;
use std::ptr;

unsafe extern "C" {
    fn bpas_add(f: Handle, out: *mut u64, a: *const u64, b: *const u64, n: usize) -> c_int;
    fn bpas_sub(f: Handle, out: *mut u64, a: *const u64, b: *const u64, n: usize) -> c_int;
    fn bpas_mul(f: Handle, out: *mut u64, a: *const u64, b: *const u64, n: usize) -> c_int;
    fn bpas_scale(f: Handle, out: *mut u64, a: *const u64, c: *const u64, n: usize) -> c_int;
    fn bpas_inv(f: Handle, out: *mut u64, a: *const u64, n: usize) -> c_int;
    fn bpas_pow(f: Handle, out: *mut u64, a: *const u64, e: *const mpz_t, n: usize) -> c_int;
    fn bpas_mul_pow_r(f: Handle, out: *mut u64, a: *const u64, s: i64, n: usize) -> c_int;
    fn bpas_poly_mul(f: Handle, out: *mut u64, a: *const u64, na: usize, b: *const u64, nb: usize) -> c_int;
    fn bpas_poly_mul_cyclic(f: Handle, out: *mut u64, a: *const u64, b: *const u64, n: usize) -> c_int;
    fn bpas_poly_mul_negacyclic(f: Handle, out: *mut u64, a: *const u64, b: *const u64, n: usize) -> c_int;
    fn bpas_plan_new(out: &mut Handle, f: Handle, n: usize, omega: *const u64) -> c_int;
    fn bpas_plan_free(plan: Handle);
    fn bpas_fft_batch(plan: Handle, x: *mut u64, n: usize, count: usize) -> c_int;
    fn bpas_ifft_batch(plan: Handle, x: *mut u64, n: usize, count: usize) -> c_int;
}

#[derive(Arbitrary, Clone, Copy, Debug)]
enum Call {
    Add,
    Sub,
    Mul,
    Scale,
    Inv,
    Pow(i8),
    MulPowR(i64),
    PolyMul(u8),
    Cyclic,
    Negacyclic,
    /// At a power of a primitive root, which is primitive only if the power is odd.
    Transform {
        log: u8,
        power: u8,
        inverse: bool,
    },
}

#[derive(Arbitrary, Debug)]
struct Input {
    modulus: Modulus,
    call: Call,
    n: u8,
    /// Of out, a and b: in elements, or else in words.
    places: [(u8, bool); 3],
    words: Words,
}

/// The length, a root and the number of vectors of a transform of about `n` elements.
fn transform_of(model: &Model, log: u8, power: u8, n: usize) -> (usize, Integer, usize) {
    let length = 1usize << (log % 8);
    let non_residue = (2..).map(Integer::from).find(|g| g.legendre(&model.p) == -1).unwrap();
    let root = model.power(&non_residue, Integer::from(&model.p - 1) / length as u64 * power).unwrap();
    (length, root, n.div_ceil(length))
}

fn expected(
    call: Call,
    model: &Model,
    radix: Option<u64>,
    n: usize,
    [out, a, b]: [&[u64]; 3],
) -> Option<Vec<Integer>> {
    let read = |words: &[u64], count: usize| model.canonical_values(&words[..count * model.k]);
    let pairs = |combine: fn(Integer, Integer) -> Integer| {
        Some(read(a, n)?.into_iter().zip(read(b, n)?).map(|(x, y)| combine(x, y)).collect())
    };
    let wrapped = |sign: i32| {
        let mut sums = product(&read(a, n)?, &read(b, n)?);
        sums.split_off(n).into_iter().zip(&mut sums).for_each(|(high, low)| *low += high * sign);
        Some(sums)
    };
    match call {
        Call::Cyclic => wrapped(1),
        Call::Negacyclic => wrapped(-1),
        Call::Add => pairs(|x, y| x + y),
        Call::Sub => pairs(|x, y| x - y),
        Call::Mul => pairs(|x, y| x * y),
        Call::Scale => Some(product(&read(a, n)?, &read(b, 1)?)),
        Call::Inv => read(a, n)?.iter().map(|x| model.power(x, -1)).collect(),
        Call::Pow(e) => read(a, n)?.iter().map(|x| model.power(x, e)).collect(),
        Call::MulPowR(s) => Some(product(&read(a, n)?, &[model.power(&radix?.into(), s)?])),
        Call::PolyMul(nb) => Some(product(&read(a, n)?, &read(b, nb.into())?)),
        Call::Transform { log, power, inverse } => {
            let (length, root, count) = transform_of(model, log, power, n);
            let primitive = length == 1 || model.power(&root, length / 2)? + 1 == model.p;
            let sign = if inverse { -1 } else { 1 };
            let root = model.power(&root, sign)?;
            let scale = model.power(&length.into(), sign.min(0))?;
            let x = read(out, length * count).filter(|_| primitive)?;
            Some(x.chunks(length).flat_map(|x| model.transform(x, &root)).map(|y| y * &scale).collect())
        }
    }
}

libfuzzer_sys::fuzz_target!(|input: Input| {
    let Some(field) = input.modulus.open() else { return };
    let f = field.handle;
    let model = &field.model;
    let radix = field.radix;
    let k = model.k;
    let n = usize::from(input.n);
    let places = input.places.map(|(place, whole)| usize::from(place) * if whole { k } else { 1 });
    // No longer than the call may need, so that the sanitizer sees an overrun.
    let elements = match input.call {
        Call::PolyMul(nb) => (n + usize::from(nb)).saturating_sub(1).max(n).max(nb.into()),
        Call::Transform { log, .. } => n.next_multiple_of(1 << (log % 8)),
        _ => n.max(1),
    };
    let bound = radix.unwrap_or_else(|| Integer::from(&model.p >> (64 * (k as u32 - 1))).to_u64_wrapping());
    let mut buffer = input.words.expand(places.iter().max().unwrap() + elements * k, bound);
    let mut wanted = buffer.clone();
    let result = expected(input.call, model, radix, n, places.map(|place| &buffer[place..]));
    if let Some(values) = &result {
        wanted[places[0]..][..values.len() * k].copy_from_slice(&model.words(values));
    }

    let start = buffer.as_mut_ptr();
    let [out, a, b] = places.map(|place| start.wrapping_add(place));
    // SAFETY: the handles are live, and every vector lies inside the buffer.
    let status = unsafe {
        match input.call {
            Call::Add => bpas_add(f, out, a, b, n),
            Call::Sub => bpas_sub(f, out, a, b, n),
            Call::Mul => bpas_mul(f, out, a, b, n),
            Call::Scale => bpas_scale(f, out, a, b, n),
            Call::Inv => bpas_inv(f, out, a, n),
            Call::Pow(e) => bpas_pow(f, out, a, Integer::from(e).as_raw(), n),
            Call::MulPowR(s) => bpas_mul_pow_r(f, out, a, s, n),
            Call::Cyclic => bpas_poly_mul_cyclic(f, out, a, b, n),
            Call::Negacyclic => bpas_poly_mul_negacyclic(f, out, a, b, n),
            Call::PolyMul(nb) => bpas_poly_mul(f, out, a, n, b, nb.into()),
            Call::Transform { log, power, inverse } => {
                let (length, root, count) = transform_of(model, log, power, n);
                let mut plan = ptr::null_mut();
                let status = match bpas_plan_new(&mut plan, f, length, model.words(&[root]).as_ptr()) {
                    0 if inverse => bpas_ifft_batch(plan, out, length, count),
                    0 => bpas_fft_batch(plan, out, length, count),
                    refusal => refusal,
                };
                bpas_plan_free(plan);
                status
            }
        }
    };
    assert!(status != INTERNAL && (status == 0) == result.is_some(), "status {status} modulo {}", model.p);
    assert!(buffer == wanted, "wrong words modulo {}", model.p);
});

//! The decimal parser on any bytes, the decimal printer into any buffer, and the algebra of integer polynomials.

#![no_main]

use arbitrary::Arbitrary;
use bpas_fuzz::{Handle, INTERNAL, Modulus, Words, product};
use gmp_mpfr_sys::gmp::mpz_t;
use rug::Integer;
use rug::integer::Order;
use std::ffi::{CString, c_char, c_int};

unsafe extern "C" {
    fn bpas_from_decimal(f: Handle, out: *mut u64, text: *const c_char, n: usize) -> c_int;
    fn bpas_to_decimal(f: Handle, out: *mut u8, size: usize, x: *const u64, n: usize) -> c_int;
    fn bpas_decimal_size(f: Handle, n: usize) -> usize;
    fn bpas_poly_mul_mpz(out: *mut mpz_t, a: *mut mpz_t, na: usize, b: *mut mpz_t, nb: usize) -> c_int;
    fn bpas_mul_mpz(out: *mut mpz_t, a: *const mpz_t, b: *const mpz_t) -> c_int;
    fn bpas_poly_divides_mpz(
        divides: *mut c_int,
        q: *mut mpz_t,
        a: *mut mpz_t,
        na: usize,
        b: *mut mpz_t,
        nb: usize,
    ) -> c_int;
    fn bpas_poly_gcd_mpz(
        g: *mut mpz_t,
        ng: *mut usize,
        a: *mut mpz_t,
        na: usize,
        b: *mut mpz_t,
        nb: usize,
    ) -> c_int;
    fn bpas_poly_resultant_mpz(out: *mut mpz_t, a: *mut mpz_t, na: usize, b: *mut mpz_t, nb: usize) -> c_int;
    fn bpas_poly_taylor_shift_mpz(out: *mut mpz_t, a: *mut mpz_t, n: usize, c: *const mpz_t) -> c_int;
}

#[derive(Arbitrary, Debug)]
struct Polynomial {
    length: u8,
    limbs: u8,
    bits_dropped: u8,
    signs: u16,
    words: Words,
}

#[derive(Arbitrary, Debug)]
enum Input<'a> {
    Decimal { modulus: Modulus, miscount: bool, short_by: u8, text: &'a [u8] },
    Product { a: Polynomial, b: Polynomial, in_place: bool },
    Algebra { a: Polynomial, b: Polynomial, c: i64 },
}

/// Words that are an optional sign and at least one digit.
fn parse(text: &[u8]) -> Option<Vec<Integer>> {
    let number = |word: &[u8]| {
        let digits = &word[usize::from(b"+-".contains(&word[0]))..];
        let size =
            digits.iter().try_fold(Integer::new(), |z, &c| Some(z * 10 + char::from(c).to_digit(10)?))?;
        (!digits.is_empty()).then(|| if word[0] == b'-' { -size } else { size })
    };
    words_of(text).map(number).collect()
}

fn words_of(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

fn decimal(modulus: &Modulus, miscount: bool, short_by: u8, text: &[u8]) {
    let (Some(field), Ok(text)) = (modulus.open(), CString::new(text)) else { return };
    let f = field.handle;
    let model = &field.model;
    let n = words_of(text.as_bytes()).count() + usize::from(miscount);
    let expected = parse(text.as_bytes()).filter(|_| !miscount).map(|values| model.words(&values));
    let mut x = vec![7; n * model.k];
    // SAFETY: x has n elements.
    let status = unsafe { bpas_from_decimal(f, x.as_mut_ptr(), text.as_ptr(), n) };
    // The model knows only numbers between white space. Other lists must just give canonical elements or fail.
    let is_plain = words_of(text.as_bytes()).flatten().all(|byte| b"+-0123456789".contains(byte));
    assert!(status != INTERNAL && (!is_plain || (status == 0) == expected.is_some()));
    assert!(status == 0 || x == vec![7; n * model.k]);
    assert!(expected.is_none_or(|expected| x == expected));
    if status != 0 {
        return;
    }

    let residues: Vec<_> = model.values(&x).iter().map(Integer::to_string).collect();
    let printed = (residues.join(" ") + "\0").into_bytes();
    let mut out = vec![b'?'; printed.len().saturating_sub(short_by.into())];
    // SAFETY: the sizes are those of the buffers.
    let (status, enough) =
        unsafe { (bpas_to_decimal(f, out.as_mut_ptr(), out.len(), x.as_ptr(), n), bpas_decimal_size(f, n)) };
    assert!(status != INTERNAL && (status == 0) == (short_by == 0) && enough >= printed.len());
    assert!(if status == 0 { out == printed } else { out.iter().all(|&byte| byte == b'?') });
}

impl Polynomial {
    fn coefficients(&self) -> Vec<Integer> {
        let limbs = 1 + usize::from(self.limbs).pow(2) / 1024;
        let words = self.words.expand(usize::from(self.length) * limbs, u64::MAX);
        let coefficient = |(i, limbs): (usize, &[u64])| {
            let size = Integer::from_digits(limbs, Order::Lsf) >> u32::from(self.bits_dropped % 64);
            if self.signs >> (i % 16) & 1 == 1 { -size - 1 } else { size }
        };
        words.chunks(limbs).enumerate().map(coefficient).collect()
    }
}

fn multiply(mut a: Vec<Integer>, mut b: Vec<Integer>, in_place: bool) {
    let na = a.len();
    let nb = b.len();
    let expected = product(&a, &b);
    let mut apart = vec![Integer::from(-7); expected.len()];
    a.resize(na.max(expected.len()), Integer::new());
    let first = a.as_mut_ptr().cast();
    let out = if in_place { first } else { apart.as_mut_ptr().cast() };
    // SAFETY: an Integer is an mpz_t, and each array is long enough.
    assert_eq!(unsafe { bpas_poly_mul_mpz(out, first, na, b.as_mut_ptr().cast(), nb) }, 0);
    assert!((if in_place { a } else { apart })[..expected.len()] == expected);
}

fn value_at(a: &[Integer], x: &Integer) -> Integer {
    a.iter().rev().fold(Integer::new(), |value, z| value * x + z)
}

/// With u = X - c, it checks the calls on a*u and b*u by what is known of those.
fn algebra(mut a: Vec<Integer>, mut b: Vec<Integer>, c: Integer) {
    for x in [&mut a, &mut b] {
        x.truncate(24);
        x.push(1.into());
    }
    let raw = |x: &mut Vec<Integer>| x.as_mut_ptr().cast::<mpz_t>();
    let mut line = vec![-c.clone(), 1.into()];
    let (mut x, mut y) = (product(&a, &line), product(&b, &line));
    let mut out = vec![Integer::from(-7); x.len().max(y.len())];
    let mut divides = -1;
    let mut len = 0;
    // SAFETY: an Integer is an mpz_t, and each array is long enough.
    unsafe {
        assert_eq!(
            bpas_poly_divides_mpz(&mut divides, raw(&mut out), raw(&mut x), x.len(), raw(&mut a), a.len()),
            0
        );
        assert!(divides == 1 && out[..2] == line);
        assert_eq!(
            bpas_poly_divides_mpz(&mut divides, raw(&mut out), raw(&mut a), a.len(), raw(&mut line), 2),
            0
        );
        assert_eq!(divides == 1, value_at(&a, &c) == 0);
        assert_eq!(bpas_poly_resultant_mpz(raw(&mut out), raw(&mut line), 2, raw(&mut a), a.len()), 0);
        assert_eq!(out[0], value_at(&a, &c));
        assert_eq!(bpas_poly_resultant_mpz(raw(&mut out), raw(&mut a), a.len(), raw(&mut b), b.len()), 0);
        let are_coprime = out[0] != 0;
        assert_eq!(bpas_poly_gcd_mpz(raw(&mut out), &mut len, raw(&mut x), x.len(), raw(&mut y), y.len()), 0);
        assert!(value_at(&out, &c) == 0 && are_coprime == (out[..len] == line));
        assert_eq!(bpas_poly_taylor_shift_mpz(raw(&mut out), raw(&mut a), a.len(), c.as_raw()), 0);
        assert_eq!(value_at(&out[..a.len()], &b[0]), value_at(&a, &(c + &b[0])));
        let [long, other] = [&a, &b].map(|x| value_at(x, &(Integer::from(1) << 4000)));
        assert_eq!(bpas_mul_mpz(raw(&mut out), long.as_raw(), other.as_raw()), 0);
        assert!(out[0] == long * other);
    }
}

libfuzzer_sys::fuzz_target!(|input: Input| match input {
    Input::Decimal { modulus, miscount, short_by, text } => decimal(&modulus, miscount, short_by, text),
    Input::Product { a, b, in_place } => multiply(a.coefficients(), b.coefficients(), in_place),
    Input::Algebra { a, b, c } => algebra(a.coefficients(), b.coefficients(), c.into()),
});

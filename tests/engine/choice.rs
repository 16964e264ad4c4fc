//! Choosing and searching primes, and the program that does so.

use bpas::{ErrorKind, Field};
use rug::Integer;
use rug::integer::{IsPrime, Order};
use rug::ops::Pow;
use std::process::Command;

fn modulus(r: u64, k: usize) -> Integer {
    Integer::from(r).pow(k as u32) + 1
}

/// Above 8000 bits by Euler's criterion alone, which costs a quarter of the full test.
fn is_prime(p: &Integer) -> bool {
    if p.significant_bits() < 8000 {
        return p.is_probably_prime(24) != IsPrime::No;
    }
    let non_residue = (3..).map(Integer::from).find(|g| g.jacobi(p) == -1).unwrap();
    non_residue.pow_mod(&(p.clone() >> 1), p).unwrap() + 1 == *p
}

fn shape(field: &Field) -> (u64, usize) {
    (field.radix().unwrap(), field.words())
}

#[test]
fn the_table_holds_the_same_primes_for_ever() {
    let mut bits = 0;
    let mut digest = 0u64;
    while let Ok(field) = Field::choose(bits, 1 << 32) {
        let (r, k) = shape(&field);
        let p = modulus(r, k);
        assert!(is_prime(&p) && p == Integer::from_digits(field.modulus(), Order::Lsf), "{field:?}");
        assert!(p.significant_bits() as usize > bits && field.two_adicity() >= if k == 1 { 32 } else { 64 });
        bits = p.significant_bits() as usize;
        assert_eq!(shape(&Field::choose(bits - 1, 0).unwrap()), (r, k));
        digest = digest.rotate_left(7) ^ r;
    }
    assert_eq!((bits, digest), (16384, 0x598f_7d03_0d04_96d0));
    assert_eq!(Field::choose(bits, 1).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(
        [1 << 33, (1 << 33) + 1, usize::MAX].map(|length| Field::choose(1, length).unwrap().words()),
        [1, 2, 2]
    );
}

#[test]
fn searches_skip_no_prime() {
    for (k, from, length) in
        [(1, 0, 1), (1, 0, 100), (2, 0, 0), (4, 0, 8), (8, 3, 1 << 20), (16, 0, 2), (32, 1 << 40, 1 << 40)]
    {
        let fits = |r: &u64| {
            r.is_multiple_of(2) && 1u128 << (k as u32 * r.trailing_zeros()).min(64) >= length as u128
        };
        let mut field = Field::search_fermat(from, k, length, |_| ()).unwrap();
        for r in (from.max(2)..).filter(fits).filter(|&r| is_prime(&modulus(r, k))).take(5) {
            assert_eq!(shape(&field), (r, k));
            field = field.next_fermat(length).unwrap();
        }
    }
    let kind = |field: bpas::Result<Field>| field.unwrap_err().kind();
    assert_eq!(kind(Field::fermat(u64::MAX - 59, 1).unwrap().next_fermat(1)), ErrorKind::Limit);
    assert_eq!(kind(Field::search_fermat(2, 1, usize::MAX, |_| ())), ErrorKind::Limit);
    assert_eq!(kind(Field::word(7).unwrap().next_fermat(1)), ErrorKind::InvalidArgument);
}

#[test]
fn the_tabulated_successors_are_prime() {
    for bits in [6970, 7354, 8191, 13249, 14273] {
        let field = Field::choose(bits, 1).unwrap();
        let (r, k) = shape(
            &Field::search_fermat(shape(&field).0 + 1, field.words(), 1, |_| panic!("a search")).unwrap(),
        );
        assert!(r > shape(&field).0 && k == field.words() && is_prime(&modulus(r, k)));
    }
}

/// The words on stdout after the heading, or else stderr.
fn run(arguments: &str) -> Result<String, String> {
    let output =
        Command::new(env!("CARGO_BIN_EXE_bpas-primes")).args(arguments.split_whitespace()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let words =
        text(output.stdout).lines().skip(1).flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
    if output.status.success() { Ok(words) } else { Err(text(output.stderr)) }
}

#[test]
fn the_program() {
    assert_eq!(run("search 4 2^2-1 --count 2 --length=16").unwrap(), "4 4 8 8 4 6 10 4");
    assert_eq!(run("choose 400").unwrap(), "8 972777519512039936 478 72");
    assert_eq!(run("list").unwrap().split(' ').count(), 24 * 4);
    assert!(run("--help").unwrap().starts_with("Usage:"));
    for (arguments, cause) in [
        ("", "--help"),
        ("list --fast", "--fast"),
        ("list --length", "needs a value"),
        ("search 3 10", "k = 3"),
        ("search 2 2^64", "2^64"),
        ("choose -1", "-1"),
        ("choose 20000", "limit"),
    ] {
        assert!(run(arguments).unwrap_err().contains(cause), "{arguments}");
    }
}

//! Lists and searches generalized Fermat primes.

use bpas::{ErrorKind, Field};
use std::env;
use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};

const HELP: &str = "\
Lists and searches the primes p = r^k + 1 of libbpas.

Usage:
  bpas-primes list [--length N]
      The primes that bpas_field_choose picks from, fastest first.
  bpas-primes choose BITS [--length N] [--count C]
      The fastest prime above 2^BITS, then the next ones.
  bpas-primes search K RADIX [--length N] [--count C]
      The least primes with this k and r >= RADIX. k is 1, 2, 4, ..., 256.

Options:
  --length N  Only primes with transforms of at least N elements [default: 2^32]
  --count C   How many primes to print [default: 1]
  -h, --help  Print this text

A number is a sum of terms such as 123 and 2^59, as in 2^63-2^40. The columns are k, r, the
largest BITS with p > 2^BITS, and the exponent of 2 in p - 1. A search can take seconds at
k = 128 and minutes at k = 256, and reports its progress on stderr.
";

type Outcome<T> = Result<T, Box<dyn Error>>;

fn number<T: TryFrom<i128>>(text: &str) -> Outcome<T> {
    let term = |term: &str| {
        let (sign, term) = term.strip_prefix('-').map_or((1, term), |term| (-1, term));
        let (base, exponent) = term.split_once('^').unwrap_or((term, "1"));
        base.parse::<i128>().ok()?.checked_pow(exponent.parse().ok()?)?.checked_mul(sign)
    };
    let sum = text.replace('-', "+-").split('+').try_fold(0i128, |sum, text| sum.checked_add(term(text)?));
    Ok(sum.and_then(|sum| sum.try_into().ok()).ok_or(format!("'{text}' is not a number from 0 to 2^64-1"))?)
}

fn bits(field: &Field) -> usize {
    let p = field.modulus();
    64 * (p.len() - 1) + p[p.len() - 1].ilog2() as usize
}

fn radix(field: &Field) -> u64 {
    field.radix().expect("a Fermat field")
}

fn search(from: u64, k: usize, length: usize) -> bpas::Result<Field> {
    let start = Instant::now();
    let mut tested = 0;
    let mut due = Duration::from_secs(2);
    Field::search_fermat(from, k, length, |r| {
        tested += 1;
        if start.elapsed() >= due {
            // A lost line of progress is no reason to stop.
            let _ = writeln!(
                io::stderr(),
                "searching: candidate {tested}, r = {r}, after {} s",
                start.elapsed().as_secs()
            );
            due = start.elapsed() + Duration::from_secs(5);
        }
    })
}

/// Prints up to `count` fields, each found from the one before, until there is no next.
fn print(first: Field, count: usize, next: impl Fn(&Field) -> bpas::Result<Option<Field>>) -> Outcome<()> {
    let mut out = io::stdout();
    let mut field = first;
    writeln!(out, "{:>3} {:>20} {:>5} {:>4}", "k", "r", "bits", "twos")?;
    for left in (0..count).rev() {
        writeln!(
            out,
            "{:3} {:20} {:5} {:4}",
            field.words(),
            radix(&field),
            bits(&field),
            field.two_adicity()
        )?;
        let Some(following) = (if left > 0 { next(&field)? } else { None }) else { break };
        field = following;
    }
    Ok(())
}

fn run(arguments: &[String]) -> Outcome<()> {
    let mut length = 1 << 32;
    let mut count = 1;
    let mut words = Vec::new();
    let mut arguments = arguments.iter().map(String::as_str);
    while let Some(argument) = arguments.next() {
        let (name, attached) =
            argument.split_once('=').map_or((argument, None), |(name, value)| (name, Some(value)));
        let mut value = || attached.or_else(|| arguments.next()).ok_or(format!("{name} needs a value"));
        match name {
            "-h" | "--help" => return Ok(io::stdout().write_all(HELP.as_bytes())?),
            "--length" => length = number(value()?)?,
            "--count" => count = number(value()?)?,
            _ if name.starts_with("--") => Err(format!("there is no option {name}; try --help"))?,
            _ => words.push(argument),
        }
    }
    let next_prime = |field: &Field| search(radix(field) + 1, field.words(), length).map(Some);
    match words[..] {
        ["list"] => print(Field::choose(0, length)?, usize::MAX, |field| {
            match Field::choose(bits(field) + 1, length) {
                Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
                larger => larger.map(Some),
            }
        }),
        ["choose", bits] => print(Field::choose(number(bits)?, length)?, count, next_prime),
        ["search", k, from] => print(search(number(from)?, number(k)?, length)?, count, next_prime),
        _ => Err("expected 'list', 'choose BITS' or 'search K RADIX'; try --help")?,
    }
}

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let Err(error) = run(&arguments) else { return ExitCode::SUCCESS };
    if error.downcast_ref().map(io::Error::kind) != Some(io::ErrorKind::BrokenPipe) {
        eprintln!("bpas-primes: {error}");
    }
    ExitCode::FAILURE
}

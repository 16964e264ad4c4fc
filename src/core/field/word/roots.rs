//! Roots of unity of any order modulo a word prime.

use super::residues::{Residues, extended_gcd};
use crate::field::primes::is_word_prime;

/// g^((p - 1)/n) for the least g that gives it order n, in plain form. p is an odd prime. There is none
/// unless n divides p - 1.
pub fn primitive_root(p: u64, n: u64) -> Option<u64> {
    let field = Residues::new(p, 64);
    if !(p - 1).is_multiple_of(n) {
        return None;
    }
    let factors = prime_factors(n);
    let one = field.enter(1);
    let mut roots = (1..p).map(|g| field.pow(field.enter(g), (p - 1) / n));
    roots.find(|&root| factors.iter().all(|&q| field.pow(root, n / q) != one)).map(|root| field.leave(root))
}

/// In any order, and with repeats.
pub fn prime_factors(n: u64) -> Vec<u64> {
    const TRIAL_BOUND: u64 = 1 << 10;
    let mut primes = Vec::new();
    let mut pending = vec![n];
    while let Some(n) = pending.pop() {
        match (2..TRIAL_BOUND.min(n)).find(|&q| n.is_multiple_of(q)) {
            Some(q) => pending.extend([q, n / q]),
            None if n == 1 => (),
            None if n < TRIAL_BOUND.pow(2) || is_word_prime(n) => primes.push(n),
            None => {
                let divisor = rho(n);
                pending.extend([divisor, n / divisor]);
            }
        }
    }
    primes
}

/// A proper divisor of an odd composite, by Pollard's method.
fn rho(n: u64) -> u64 {
    let ring = Residues::new(n, 64);
    let meet = |increment| {
        let step = |x| ring.add(ring.mul(x, x), increment);
        let mut slow = 2;
        let mut fast = 2;
        let mut divisor = 1;
        while divisor == 1 {
            (slow, fast) = (step(slow), step(step(fast)));
            divisor = extended_gcd(ring.sub(slow, fast), n).0;
        }
        divisor
    };
    (1..).map(meet).find(|&divisor| divisor != n).expect("some walk splits a composite")
}

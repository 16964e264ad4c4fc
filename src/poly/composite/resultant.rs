//! Sylvester's determinant modulo any number. Here a polynomial has the degree of its last coefficient, even if that is 0.
//!
//! A leading coefficient that is neither a unit nor nilpotent splits the modulus into coprime factors, whose results are
//! joined by the Chinese remainder theorem. If it is nilpotent, Hensel's lemma splits the polynomial instead: into a factor
//! that leads with a unit, and one that does so when it is reversed. The resultant is multiplicative, and reversing both
//! polynomials changes at most its sign.

use super::{converted, coprime_part, integer, modulus, smaller_ring, unless_refused, zero_divisor};
use crate::error::Result;
use crate::gmp::Int;
use crate::poly::Ring;
use crate::poly::owned::{self, LEADING, Poly, degree, push, remainder};
use crate::progress::Stage;

/// Writes the resultant at the true degrees over zeros.
#[inline]
pub fn resultant(ring: &Ring, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    match unless_refused(ring.resultant(out, a, b))? {
        Some(()) => Ok(()),
        None => by_splitting(ring, out, [ring.trimmed(a), ring.trimmed(b)]),
    }
}

#[inline(never)]
fn by_splitting(ring: &Ring, out: &mut [u64], [a, b]: [&[u64]; 2]) -> Result<()> {
    let stage = Stage::begin(c"resultant", 0);
    let mut moduli = vec![modulus(ring)?];
    let (mut value, mut known) = (Int::new(), Int::from_word(1));
    while let Some(divisor) = moduli.pop() {
        let part = smaller_ring(ring, &divisor)?;
        let reduced = |x| converted([ring, &part], x, |z| z);
        let tasks = vec![Task { a: reduced(a)?, b: reduced(b)?, max_euclid: usize::MAX }];
        let mut work = Work { ring: &part, modulus: &divisor, product: owned::monomial(&part, 0, 1)?, tasks };
        let factor = work.run(&stage)?;
        crate::gmp::room::for_inverse(ring.words())?;
        if let Some(factor) = factor {
            push(&mut moduli, divisor.quotient(&factor))?;
            push(&mut moduli, factor)?;
        } else {
            let inverse = known.invert(&divisor).expect("the factors are coprime");
            let digit = integer(&part, &work.product)?.minus(&value).times(&inverse).modulo(&divisor);
            (value, known) = (value.plus(&digit.times(&known)), known.times(&divisor));
        }
    }
    out.copy_from_slice(&ring.arithmetic().element(&value));
    Ok(())
}

struct Task {
    a: Poly,
    b: Poly,
    /// The highest degree of a at which to try the ring's own resultant. It is halved at each refusal.
    max_euclid: usize,
}

/// The resultant in one ring is `product` times the resultants of the tasks.
struct Work<'a> {
    ring: &'a Ring,
    modulus: &'a Int,
    product: Vec<u64>,
    tasks: Vec<Task>,
}

/// A proper divisor of the modulus that is prime to its cofactor, if one has turned up.
type Split = Option<Int>;

impl Work<'_> {
    fn run(&mut self, stage: &Stage) -> Result<Split> {
        let ring = self.ring;
        while let Some(task) = self.tasks.pop().filter(|_| !ring.trimmed(&self.product).is_empty()) {
            stage.advance(1)?;
            let (n, m) = (degree(ring, &task.a), degree(ring, &task.b));
            let split = if n == 0 || m == 0 {
                self.multiply(if n == 0 { &task.a } else { &task.b }, n + m).map(|()| None)?
            } else if ring.arithmetic().inverse(ring.leading(&task.a))?.is_some() {
                self.divide(task)?
            } else {
                self.factor(task)?
            };
            if split.is_some() {
                return Ok(split);
            }
        }
        Ok(None)
    }

    fn multiply(&mut self, x: &[u64], exponent: usize) -> Result<()> {
        self.ring.mul_element(&mut self.product, &owned::element_power(self.ring, x, &[exponent as u64])?)
    }

    /// Multiplies by the sign of swapping or reversing polynomials of these degrees.
    fn turn(&mut self, n: usize, m: usize) {
        if n % 2 == 1 && m % 2 == 1 {
            self.ring.negate(&mut self.product);
        }
    }

    /// One step of Euclid's algorithm, for an a that leads with a unit.
    fn divide(&mut self, Task { a, b, mut max_euclid }: Task) -> Result<Split> {
        let ring = self.ring;
        let rest = remainder(ring, &b, &a)?;
        let (n, m) = (degree(ring, &a), degree(ring, &rest));
        self.multiply(ring.leading(&a), degree(ring, &b) - m)?;
        if n <= max_euclid || rest.is_empty() {
            let mut value = ring.zeros(1)?;
            if unless_refused(ring.resultant(&mut value, &a, &rest))?.is_some() {
                return self.multiply(&value, 1).map(|()| None);
            }
            let part = coprime_part(self.modulus, &zero_divisor(ring, &a, &rest)?);
            if part.limbs() != [1] {
                return Ok(Some(part));
            }
            max_euclid = n / 2;
        }
        self.turn(n, m);
        push(&mut self.tasks, Task { a: rest, b: a, max_euclid }).map(|()| None)
    }

    /// Splits an a that does not lead with a unit, or else the modulus.
    fn factor(&mut self, Task { a, b, max_euclid }: Task) -> Result<Split> {
        let ring = self.ring;
        let m = degree(ring, &b);
        let mut content = Int::new();
        for (nilpotent, x) in a.chunks_exact(ring.words()).rev().enumerate() {
            let z = integer(ring, x)?;
            let part = coprime_part(self.modulus, &z);
            if part == *self.modulus {
                let [unit, mut rest] = monic_factor(ring, &ring.reversed(&a)?, nilpotent)?;
                ring.reverse(&mut rest);
                self.turn(nilpotent, m);
                let reversed = Task { a: unit, b: ring.reversed(&b)?, max_euclid };
                push(&mut self.tasks, Task { a: rest, b, max_euclid })?;
                return push(&mut self.tasks, reversed).map(|()| None);
            } else if part.limbs() != [1] {
                return Ok(Some(part));
            }
            content = content.gcd(&z);
        }
        // Every coefficient is nilpotent, so their content is not 1.
        self.multiply(&ring.arithmetic().element(&content), m)?;
        if !content.is_zero() {
            let a = converted([ring, ring], &a, |z| z.quotient(&content))?;
            push(&mut self.tasks, Task { a, b, max_euclid })?;
        }
        Ok(None)
    }
}

/// The monic divisor of degree d and its cofactor, where the first d coefficients of f are nilpotent and the next is a unit.
///
/// Newton's iteration starts from X^d. It improves the divisor and the inverse of the cofactor modulo it in turns.
fn monic_factor(ring: &Ring, f: &[u64], d: usize) -> Result<[Poly; 2]> {
    let one = owned::monomial(ring, 0, 1)?;
    let mut divisor = owned::monomial(ring, d, d + 1)?;
    let mut inverse = ring.zeros(d)?;
    ring.inverse_series(&mut inverse, ring.part(f, d, 2 * d))?;
    loop {
        let [cofactor, rest] = ring.divided(f, &divisor, LEADING)?;
        if ring.trimmed(&rest).is_empty() {
            return Ok([divisor, cofactor]);
        }
        let times = |x: &[u64], y: &[u64]| remainder(ring, &owned::product(ring, x, y)?, &divisor);
        let error = owned::difference(ring, &one, &times(&remainder(ring, &cofactor, &divisor)?, &inverse)?)?;
        let correction = times(&inverse, &error)?;
        ring.add(&mut inverse, &correction);
        let step = times(&rest, &inverse)?;
        ring.add(&mut divisor, &step);
    }
}

//! The factors of a product of r distinct irreducible polynomials of one degree d.
//!
//! Modulo each factor, the trace a + a^p + ... + a^(p^(d-1)) of a residue is a constant. Those constants are the roots of
//! the trace's minimal polynomial, whose degree is at most r. Gcds then part the factors that have different constants.

use super::frobenius::Frobenius;
use super::pieces::{Parts, Piece, Random, split_fully};
use super::{all_elements, linear};
use crate::error::Result;
use crate::poly::owned::{self, LEADING, Poly, degree, push};
use crate::poly::remainders::Euclid;
use crate::poly::{QuotientRing, Ring, cost, tasks};
use crate::progress;
use crate::runtime::memory;
use std::mem;

/// The residues of a piece are X^p and perhaps a trace. What is known of it are constants that this trace may have.
type Constants = Vec<u64>;

/// The factors of the monic f, each of degree `each`, which is at least 2. `image` is X^p modulo a multiple of f.
pub fn factors(ring: &Ring, f: Poly, each: usize, image: &[u64]) -> Result<Vec<Poly>> {
    let residues = vec![owned::remainder(ring, image, &f)?];
    let products = cost::trace_products(degree(ring, &f), each);
    let whole = Piece { polynomial: f, residues, known: Vec::new(), random: Random::default() };
    split_fully(ring, (c"equal degrees", products), whole, each, |piece, parts| {
        let modulo = QuotientRing::new(ring, &piece.polynomial, LEADING)?;
        if ring.len(&piece.known) <= 1 {
            draw_trace(ring, &modulo, each, piece)?;
        }
        separate(ring, &modulo, piece, parts)
    })
}

/// Gives the piece the trace of a random residue, and constants among which are most likely all of that trace's.
fn draw_trace(ring: &Ring, modulo: &QuotientRing, each: usize, piece: &mut Piece<Constants>) -> Result<()> {
    let n = modulo.degree();
    let image = owned::padded(ring, &piece.residues[0], n)?;
    let a = piece.random.elements(ring, n)?;
    let trace = tasks::with_room(n, |room| trace(ring, modulo, &a, &image, each, room))?;
    piece.known = match all_elements(ring, n / each)? {
        Some(all) => all,
        None => {
            let weight = piece.random.elements(ring, n)?;
            let minimal = minimal_polynomial(ring, modulo, &trace, weight, n / each)?;
            let roots = if degree(ring, &minimal) > 0 { linear::roots(ring, &minimal)? } else { Vec::new() };
            let mut constants = memory::reserved(roots.len() * ring.words())?;
            constants.extend(roots.into_iter().flatten());
            constants
        }
    };
    piece.residues.truncate(1);
    push(&mut piece.residues, trace)
}

/// Parts the factors whose constants are in the first half of the known ones from the others.
fn separate(
    ring: &Ring,
    modulo: &QuotientRing,
    piece: &mut Piece<Constants>,
    parts: &mut Parts<Constants>,
) -> Result<()> {
    let constants = mem::take(&mut piece.known);
    let (low, high) = constants.split_at(ring.len(&constants).div_ceil(2) * ring.words());
    let mut vanishing = ring.zeros(ring.len(low) + 1)?;
    ring.with_roots(&mut vanishing, low)?;
    let mut rest = mem::take(&mut piece.polynomial);
    let part = owned::take_common(ring, &mut rest, &modulo.compose(ring, &vanishing, &piece.residues[1])?)?;
    parts.add(piece, part, memory::copied(low)?)?;
    parts.add(piece, rest, memory::copied(high)?)
}

/// The sum of the a^(p^i) for i below `terms`, by doubling the number of terms. `image` is X^p.
fn trace(
    ring: &Ring,
    modulo: &QuotientRing,
    a: &[u64],
    image: &[u64],
    terms: usize,
    room: usize,
) -> Result<Poly> {
    // `sum` has k terms, and `ahead` is X^(p^k) as long as a doubling remains.
    let (mut sum, mut ahead) = (memory::copied(a)?, memory::copied(image)?);
    for bit in (0..terms.ilog2()).rev() {
        let k = terms >> (bit + 1);
        // A doubling moves the sum k terms on and adds it to itself. An odd count moves it one more and adds a.
        for is_doubling in [true, false].into_iter().take(1 + (terms >> bit & 1)) {
            let step = if is_doubling { (&ahead[..], k) } else { (image, 1) };
            let frobenius = Frobenius::new(ring, modulo, step, 1 + usize::from(bit > 0), room)?;
            let mut moved = frobenius.apply(ring, modulo, &sum)?;
            ring.add(&mut moved, if is_doubling { &sum } else { a });
            sum = moved;
            if bit > 0 {
                ahead = frobenius.apply(ring, modulo, &ahead)?;
            }
        }
    }
    Ok(sum)
}

/// A monic divisor of the minimal polynomial of a residue t, which has at most the degree `most`. For a random `weight`,
/// it lacks a given root about once in p times.
///
/// It is the least recurrence of the top coefficients of the residues weight * t^i. That of u * v is coefficient n - 1 of
/// u times the quotient of v X^n by the modulus, so baby and giant steps find them with few products.
fn minimal_polynomial(
    ring: &Ring,
    modulo: &QuotientRing,
    t: &[u64],
    mut weight: Poly,
    most: usize,
) -> Result<Poly> {
    let (n, words) = (modulo.degree(), ring.words());
    let count = (2 * most).isqrt();
    let mut babies = memory::reserved(count)?;
    let giant =
        modulo.for_each_power(ring, t, count, |_, power| push(&mut babies, memory::copied(power)?))?;
    let mut sequence = ring.zeros(2 * most)?;
    let mut raised = ring.zeros(2 * n)?;
    for terms in sequence.chunks_mut(count * words) {
        raised[n * words..].copy_from_slice(&weight);
        let quotient = owned::quotient(ring, &raised, modulo.modulus())?;
        for (term, baby) in terms.chunks_exact_mut(words).zip(&babies) {
            ring.product_part(term, n - 1, baby, &quotient)?;
        }
        weight = modulo.mul(ring, &weight, &giant)?;
        progress::pulse()?;
    }
    // The recurrence is the last denominator within that degree in the continued fraction of the sequence.
    ring.reverse(&mut sequence);
    let power = owned::monomial(ring, 2 * most, 2 * most + 1)?;
    let cofactors =
        Euclid::run(ring, None, |euclid| euclid.half_gcd([&power, ring.trimmed(&sequence)], most))?;
    owned::monic(ring, ring.trimmed(&cofactors.rows[1][1]), LEADING)
}

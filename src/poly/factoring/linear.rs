//! The linear factors of a squarefree polynomial f.
//!
//! Let d = l_1 l_2 ... l_t divide p - 1, with small primes l_i. At a root of f, (X + a)^((p-1)/d) is a root of unity of an
//! order that divides d, or zero at -a. So one power sorts the roots into d classes: first by its power that has only l_1
//! values, then by the one that has l_1 l_2, and so on, with gcds alone. Roots that end in one class get another a.
//!
//! A small field is searched instead, and one with enough factors of two in p - 1 leaves most roots to [`graeffe`].

use super::pieces::{Parts, Piece, Random, split_fully};
use super::{all_elements, graeffe};
use crate::error::Result;
use crate::field::word::divisor::Divisor;
use crate::gmp;
use crate::poly::owned::{self, LEADING, Poly, degree, element_power, push, take_common};
use crate::poly::{QuotientRing, Ring, cost};
use crate::progress::Stage;
use crate::runtime::memory;

/// With up to so many elements for each coefficient, trying them all is the cheaper.
const MAX_TRIED: usize = 16;

/// One of the primes l_i, with the product of those up to it and a root of unity of that order. The l_i-th power of this
/// root is the root of the level before.
struct Level {
    radix: u64,
    order: u64,
    root: Vec<u64>,
}

/// At each root of a piece, the power that it was last split by is the root of level `depth - 1` to this exponent. The
/// residues of the piece are the powers for the levels from `depth` on, in reverse.
#[derive(Clone, Copy, Default)]
struct Class {
    depth: usize,
    exponent: u64,
}

/// The roots, each one element.
pub fn roots(ring: &Ring, f: &[u64]) -> Result<Vec<Vec<u64>>> {
    let mut roots = factors(ring, f)?;
    for root in &mut roots {
        root.truncate(ring.words());
        ring.negate(root);
    }
    Ok(roots)
}

/// The monic linear factors of the monic f, which is not constant.
pub fn factors(ring: &Ring, f: &[u64]) -> Result<Vec<Poly>> {
    let n = degree(ring, f);
    if let Some(points) = all_elements(ring, MAX_TRIED * n)? {
        return by_trial(ring, f, &points);
    }
    if graeffe::order(ring, n).is_some() { by_graeffe(ring, f) } else { by_classes(ring, memory::copied(f)?) }
}

fn by_graeffe(ring: &Ring, f: &[u64]) -> Result<Vec<Poly>> {
    let stage = Stage::begin(c"roots", degree(ring, f));
    let x = owned::monomial(ring, 1, 2)?;
    let image = QuotientRing::new(ring, f, LEADING)?.power(ring, &x, ring.arithmetic().modulus())?;
    let mut rest = owned::gcd(ring, f, &owned::difference(ring, &image, &x)?)?;
    let (mut factors, mut random) = (Vec::new(), Random::default());
    while let Some(order) = graeffe::order(ring, degree(ring, &rest)) {
        let mut roots = graeffe::some_roots(ring, &rest, order, &random.elements(ring, 1)?)?;
        let mut product = ring.zeros(roots.len() + 1)?;
        ring.with_roots(&mut product, &roots)?;
        let [quotient, remainder] = ring.divided(&rest, &product, LEADING)?;
        assert!(ring.trimmed(&remainder).is_empty(), "the roots are roots");
        rest = quotient;
        ring.negate(&mut roots);
        roots.chunks(1).try_for_each(|c| push(&mut factors, line(ring, c)?))?;
        stage.advance(roots.len())?;
    }
    if degree(ring, &rest) > 0 {
        by_classes(ring, rest)?.into_iter().try_for_each(|factor| push(&mut factors, factor))?;
    }
    Ok(factors)
}

fn by_classes(ring: &Ring, polynomial: Poly) -> Result<Vec<Poly>> {
    let n = degree(ring, &polynomial);
    let levels = if n > 1 { levels(ring, n)? } else { Vec::new() };
    let whole =
        Piece { polynomial, residues: Vec::new(), known: Class::default(), random: Random::default() };
    let products = cost::splitting_products(gmp::bit_length(ring.arithmetic().modulus()));
    split_fully(ring, (c"roots", products), whole, 1, |piece, parts| match piece.residues.pop() {
        Some(power) => separate(ring, &levels[piece.known.depth], &power, piece, parts),
        None => draw_powers(ring, &levels, piece, parts),
    })
}

/// X + c.
fn line(ring: &Ring, c: &[u64]) -> Result<Poly> {
    let mut line = owned::padded(ring, c, 2)?;
    line[ring.words()] = 1;
    Ok(line)
}

fn by_trial(ring: &Ring, f: &[u64], points: &[u64]) -> Result<Vec<Poly>> {
    let words = ring.words();
    let mut values = memory::zeroed(points.len())?;
    ring.evaluate(&mut values, f, points)?;
    let mut factors = Vec::new();
    for (value, point) in values.chunks_exact(words).zip(points.chunks_exact(words)) {
        if ring.trimmed(value).is_empty() {
            let mut factor = line(ring, point)?;
            ring.negate(&mut factor[..words]);
            push(&mut factors, factor)?;
        }
    }
    Ok(factors)
}

/// The classes that are worth having for n roots. The dearer a power is, the rarer two roots should share a class.
fn wanted_classes(ring: &Ring, n: usize) -> u64 {
    (n * (gmp::bit_length(ring.arithmetic().modulus()) / 8).max(2)) as u64
}

/// The limbs of (p - 1)/order, if that is an integer.
fn cofactor(ring: &Ring, order: u64) -> Result<Option<Vec<u64>>> {
    let mut limbs = memory::copied(ring.arithmetic().modulus())?;
    limbs[0] -= 1;
    Ok((Divisor::new(order).divide(&mut limbs) == 0).then_some(limbs))
}

/// The levels for n roots and an odd p. A radix l takes l - 1 gcds, so it must be small beside the cost of a power.
fn levels(ring: &Ring, n: usize) -> Result<Vec<Level>> {
    let most = (gmp::bit_length(ring.arithmetic().modulus()) as u64 / 8).max(2);
    let mut levels = Vec::new();
    let (mut order, mut exponent) = (1, Vec::new());
    for radix in [2, 3, 5, 7, 11, 13].into_iter().filter(|&radix| radix <= most) {
        while order < wanted_classes(ring, n)
            && let Some(smaller) = cofactor(ring, order * radix)?
        {
            (order, exponent) = (order * radix, smaller);
            push(&mut levels, Level { radix, order, root: Vec::new() })?;
        }
    }
    let mut random = Random::default();
    'draw: loop {
        let top = element_power(ring, &random.elements(ring, 1)?, &exponent)?;
        for level in &mut levels {
            // The order of `top` divides `order`, and equals it unless it divides one of these quotients.
            if matches!(gmp::trimmed(&element_power(ring, &top, &[order / level.radix])?), [] | [1]) {
                continue 'draw;
            }
            level.root = element_power(ring, &top, &[order / level.order])?;
        }
        return Ok(levels);
    }
}

/// Gives the piece the powers of a random X + a, and drops its factors that are not linear.
fn draw_powers(
    ring: &Ring,
    levels: &[Level],
    piece: &mut Piece<Class>,
    parts: &mut Parts<Class>,
) -> Result<()> {
    let mut f = std::mem::take(&mut piece.polynomial);
    let wanted = wanted_classes(ring, degree(ring, &f));
    let last = levels.iter().position(|level| level.order >= wanted).unwrap_or(levels.len() - 1);
    let base = line(ring, &piece.random.elements(ring, 1)?)?;
    let modulo = QuotientRing::new(ring, &f, LEADING)?;
    let mut power =
        modulo.power(ring, &base, &cofactor(ring, levels[last].order)?.expect("a divisor of p - 1"))?;
    for level in levels[..=last].iter().rev() {
        let next = modulo.power(ring, &power, &[level.radix])?;
        push(&mut piece.residues, std::mem::replace(&mut power, next))?;
    }
    // The linear factors of (X + a)^(p-1) - 1 are all but X + a, and it has no others.
    if gmp::trimmed(&power) != [1] {
        if owned::remainder(ring, &f, &base)?.is_empty() {
            parts.add(piece, base, Class::default())?;
        }
        f = owned::gcd(ring, &f, &owned::difference(ring, &power, &owned::monomial(ring, 0, 1)?)?)?;
    }
    parts.add(piece, f, Class::default())
}

/// Splits the piece by the values of the power for one level.
fn separate(
    ring: &Ring,
    level: &Level,
    power: &[u64],
    piece: &mut Piece<Class>,
    parts: &mut Parts<Class>,
) -> Result<()> {
    let mut rest = std::mem::take(&mut piece.polynomial);
    let mut class = Class { depth: piece.known.depth + 1, ..piece.known };
    for _ in 1..level.radix {
        if degree(ring, &rest) == 0 {
            break;
        }
        let value = element_power(ring, &level.root, &[class.exponent])?;
        let part = take_common(ring, &mut rest, &owned::difference(ring, power, &value)?)?;
        parts.add(piece, part, class)?;
        class.exponent += level.order / level.radix;
    }
    parts.add(piece, rest, class)
}

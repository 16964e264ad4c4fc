//! Roots and irreducible factors modulo a prime p.
//!
//! A polynomial goes to squarefree parts, each part to the products of its factors of one degree, and each product to its
//! factors. Random choices only decide how soon a product splits: every split is a gcd or an exact division, and the results are sorted.

mod distinct_degree;
mod equal_degree;
mod frobenius;
mod graeffe;
mod linear;
mod pieces;
mod squarefree;

use super::owned::{self, LEADING, Poly, degree, push};
use super::{QuotientRing, Ring, tasks};
use crate::error::Result;
use crate::gmp;
use crate::runtime::memory;

/// Distinct polynomials or elements, each with its multiplicity.
pub type Multiset = Vec<(Vec<u64>, usize)>;

/// The roots of a polynomial that is not zero, in ascending order of their residues.
pub fn roots(ring: &Ring, a: &[u64]) -> Result<Multiset> {
    gather(ring, a, |part| linear::roots(ring, part))
}

/// The monic irreducible factors of a polynomial that is not zero: by degree, and then by their residues from the top.
pub fn factors(ring: &Ring, a: &[u64]) -> Result<Multiset> {
    gather(ring, a, |part| irreducibles(ring, part))
}

/// The factors of a monic squarefree polynomial that is not constant.
fn irreducibles(ring: &Ring, f: &[u64]) -> Result<Vec<Poly>> {
    let modulo = QuotientRing::new(ring, f, LEADING)?;
    let image = modulo.power(ring, &owned::monomial(ring, 1, 2)?, ring.arithmetic().modulus())?;
    let products =
        tasks::with_room(degree(ring, f), |room| distinct_degree::split(ring, &modulo, &image, room))?;
    drop(modulo);
    let mut all = Vec::new();
    for (product, each) in products {
        if degree(ring, &product) == each {
            push(&mut all, product)?;
            continue;
        }
        let factors = match each {
            1 => linear::factors(ring, &product)?,
            _ => equal_degree::factors(ring, product, each, &image)?,
        };
        factors.into_iter().try_for_each(|factor| push(&mut all, factor))?;
    }
    Ok(all)
}

/// What `find` gives for the squarefree parts of a, in order and with the multiplicities of equal items added.
fn gather(ring: &Ring, a: &[u64], find: impl Fn(&[u64]) -> Result<Vec<Vec<u64>>>) -> Result<Multiset> {
    let words = ring.words();
    let mut keyed = Vec::new();
    for (part, multiplicity) in squarefree::parts(ring, owned::monic(ring, ring.trimmed(a), LEADING)?)? {
        for item in find(&part)? {
            let mut residues = memory::zeroed(item.len())?;
            for (limbs, x) in residues.chunks_exact_mut(words).zip(item.chunks_exact(words)) {
                ring.arithmetic().decode(limbs, x);
            }
            push(&mut keyed, (residues, item, multiplicity))?;
        }
    }
    keyed.sort_unstable_by(|(x, ..), (y, ..)| x.len().cmp(&y.len()).then_with(|| gmp::compare(x, y)));
    let mut items: Multiset = memory::reserved(keyed.len())?;
    for (_, item, multiplicity) in keyed {
        match items.last_mut() {
            Some((last, total)) if *last == item => *total += multiplicity,
            _ => items.push((item, multiplicity)),
        }
    }
    Ok(items)
}

/// Every element of the field, unless there are over `most`.
fn all_elements(ring: &Ring, most: usize) -> Result<Option<Vec<u64>>> {
    let p = match *ring.arithmetic().modulus() {
        [p] if p <= most as u64 => p,
        _ => return Ok(None),
    };
    let mut elements = ring.zeros(p as usize)?;
    for (word, x) in (0..).zip(elements.chunks_exact_mut(ring.words())) {
        set_word(ring, x, word)?;
    }
    Ok(Some(elements))
}

/// Writes the element of a word.
fn set_word(ring: &Ring, x: &mut [u64], word: u64) -> Result<()> {
    crate::field::space::with_words(x.len(), |limbs| {
        limbs[0] = if let [p] = ring.arithmetic().modulus() { word % p } else { word };
        ring.arithmetic().encode(x, limbs);
    })
}

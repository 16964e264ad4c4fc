//! Splitting a product of factors of one degree, piece by piece and on all threads.

use super::set_word;
use crate::error::Result;
use crate::poly::owned::{self, LEADING, Poly, degree, push};
use crate::poly::{QuotientRing, Ring, tasks};
use crate::progress::Stage;
use crate::runtime::memory;
use std::ffi::CStr;

/// From this degree on, a piece with several residues repays the inverse of its polynomial.
const MIN_PREPARED: usize = 48;

/// The generator SplitMix64. Each piece has its own, so that the choices do not depend on the threads.
#[derive(Default)]
pub struct Random(u64);

impl Random {
    fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mix = |z: u64, (shift, factor): (u32, u64)| (z ^ z >> shift).wrapping_mul(factor);
        [(30, 0xbf58_476d_1ce4_e5b9), (27, 0x94d0_49bb_1331_11eb), (31, 1)].into_iter().fold(self.0, mix)
    }

    /// So many elements, each of a random word.
    pub fn elements(&mut self, ring: &Ring, count: usize) -> Result<Vec<u64>> {
        let mut elements = ring.zeros(count)?;
        elements.chunks_exact_mut(ring.words()).try_for_each(|x| set_word(ring, x, self.word()))?;
        Ok(elements)
    }
}

/// A monic polynomial, with residues modulo it and whatever else is known about it.
pub struct Piece<K> {
    pub polynomial: Poly,
    pub residues: Vec<Poly>,
    pub known: K,
    pub random: Random,
}

/// The pieces that one piece falls into.
pub struct Parts<'a, K> {
    ring: &'a Ring,
    /// The degree of the factors.
    each: usize,
    pieces: Vec<Piece<K>>,
}

impl<K> Parts<'_, K> {
    /// Adds a divisor of the parent's polynomial, with the parent's residues. A constant is left out.
    pub fn add(&mut self, parent: &mut Piece<K>, polynomial: Poly, known: K) -> Result<()> {
        let ring = self.ring;
        let n = degree(ring, &polynomial);
        if n == 0 {
            return Ok(());
        }
        let inherited = if n > self.each { &parent.residues[..] } else { &[] };
        let is_prepared = n >= MIN_PREPARED && inherited.len() > 2;
        let modulo = is_prepared.then(|| QuotientRing::new(ring, &polynomial, LEADING)).transpose()?;
        let mut residues = memory::reserved(inherited.len())?;
        for residue in inherited {
            residues.push(match &modulo {
                Some(modulo) => modulo.rem(ring, residue)?,
                None => owned::remainder(ring, residue, &polynomial)?,
            });
        }
        push(&mut self.pieces, Piece { polynomial, residues, known, random: Random(parent.random.word()) })
    }
}

/// Calls `split` on every piece until each has the degree `each`. A call costs about so many products.
pub fn split_fully<K: Send>(
    ring: &Ring,
    (name, products): (&'static CStr, usize),
    whole: Piece<K>,
    each: usize,
    split: impl Fn(&mut Piece<K>, &mut Parts<K>) -> Result<()> + Sync,
) -> Result<Vec<Poly>> {
    let stage = Stage::begin(name, degree(ring, &whole.polynomial) / each);
    let (mut factors, mut outcomes) = (Vec::new(), vec![vec![whole]]);
    let mut counted = 0;
    loop {
        let mut pending = Vec::new();
        for piece in outcomes.into_iter().flatten() {
            match degree(ring, &piece.polynomial) == each {
                true => push(&mut factors, piece.polynomial)?,
                false => push(&mut pending, piece)?,
            }
        }
        if pending.is_empty() {
            return Ok(factors);
        }
        let count = factors.len() + pending.len();
        stage.advance(count.saturating_sub(std::mem::replace(&mut counted, count)))?;
        let len = pending.iter().map(|piece| ring.len(&piece.polynomial)).sum::<usize>() / pending.len();
        let time = tasks::suits_pool(ring).then(|| products * ring.product_cost(len, len) as usize);
        outcomes = tasks::map(pending.into_iter(), time, |mut piece| {
            let mut parts = Parts { ring, each, pieces: Vec::new() };
            split(&mut piece, &mut parts)?;
            crate::progress::pulse().map(|()| parts.pieces)
        })?;
    }
}

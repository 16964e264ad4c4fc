//! Products modulo a number too long for its residues: over the integers, and then reduced.

use super::integer::dense::Chunking;
use super::integer::{Integer, Integers, Survey};
use super::product::{Sizes, Task};
use super::residues::modular;
use super::{Ring, cost};
use crate::error::Result;
use crate::field::big::huge::MAX_GMP_LIMBS;
use crate::gmp::{self, room};
use crate::runtime::memory;
use crate::runtime::threads::WorkSpaces;

/// The coefficients of one task.
const RUN: usize = 16;

fn remainders_cost(ring: &Ring, sizes: Sizes) -> f64 {
    cost::integer_remainder(ring.words()) * sizes.wanted() as f64
}

pub fn cost(ring: &Ring, sizes: Sizes) -> Option<f64> {
    (ring.radix().is_none() && ring.words() > modular::MAX_WORDS / 2).then(|| {
        let bits = gmp::bit_length(ring.arithmetic().modulus());
        Chunking::estimate(ring.costs, [(sizes.long, bits), (sizes.short, bits)])
            + remainders_cost(ring, sizes)
    })
}

pub fn multiply(ring: &Ring, Task { out, long, short, sizes }: Task) -> Result<()> {
    let words = ring.words();
    let m = ring.arithmetic().modulus();
    let integers = |x| -> Result<Vec<Integer>> {
        let mut integers = memory::reserved(ring.len(x))?;
        integers.extend(
            x.chunks_exact(words).map(|limbs| Integer { negative: false, limbs: gmp::trimmed(limbs) }),
        );
        Ok(integers)
    };
    let (a, b) = (integers(long)?, integers(short)?);
    let mut product = Integers::empty();
    let factors = [&a, &b].map(|x| (x.len(), Survey::of(x).bits.max(1)));
    Chunking::best(ring.costs, factors)?.multiply(ring.engine.backend, &mut product, [&a, &b])?;
    // GMP would allocate for a longer division, so that stays on the calling thread.
    let time = if m.len() < MAX_GMP_LIMBS / 2 { remainders_cost(ring, sizes) as usize } else { 0 };
    let runs = out.chunks_mut(RUN * words);
    let longest = 2 * m.len() + 1;
    let mut spaces = WorkSpaces::new(runs.len(), time, 2 * longest)?;
    room::for_division(longest, m.len())?;
    spaces.workers().for_each(runs.enumerate(), |work, (task, out)| {
        let (remainder, quotient) = work.split_at_mut(m.len());
        for (degree, out) in (sizes.first + task * RUN..).zip(out.chunks_exact_mut(words)) {
            let mut limbs = product.at(degree).limbs;
            if limbs.len() >= m.len() {
                gmp::div_rem(quotient, remainder, limbs, m);
                limbs = &remainder[..words];
            }
            gmp::copy_padded(out, limbs);
        }
    });
    Ok(())
}

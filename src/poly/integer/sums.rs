//! Integers that are added to, each in room of its own size.

use super::{Integer, Integers};
use crate::error::Result;
use crate::gmp;
use crate::limits;
use crate::runtime::memory::Scratch;

/// The last word of a record holds twice the limbs in use, plus 1 for a negative sign. So a short term costs little, however
/// wide its record.
pub struct Sums {
    words: Scratch,
    starts: Vec<usize>,
}

impl Sums {
    /// Zeros, for terms of up to `widths[i]` limbs. The last width stands for no integer.
    pub fn new(mut widths: Vec<usize>) -> Result<Self> {
        let mut total = 0usize;
        for width in &mut widths {
            // One limb holds the carries of any number of terms, and one more is looked at.
            (*width, total) = (total, total.saturating_add(if *width > 0 { *width + 3 } else { 0 }));
        }
        let mut words = Scratch::of_words(limits::vector_words(total, 1)?)?;
        words.fill(0);
        Ok(Self { words, starts: widths })
    }

    /// For a trimmed term.
    pub fn add(&mut self, index: usize, Integer { negative, limbs: term }: Integer) {
        if term.is_empty() {
            return;
        }
        let (state, limbs) =
            self.words[self.starts[index]..self.starts[index + 1]].split_last_mut().expect("room");
        let len = term.len().max(*state as usize / 2);
        let mut is_negative = *state % 2 == 1;
        let (low, high) = limbs.split_at_mut(term.len());
        if *state < 2 {
            low.copy_from_slice(term);
            is_negative = negative;
        } else if is_negative == negative {
            if gmp::add(low, term) {
                gmp::limbs::add_limb(high, 1);
            }
        } else if gmp::sub(low, term) && gmp::limbs::sub_limb(&mut high[..len - term.len()], 1) {
            gmp::negate(&mut limbs[..len]);
            is_negative = negative;
        }
        *state = 2 * gmp::trimmed(&limbs[..=len]).len() as u64 + u64::from(is_negative);
    }

    pub fn into_integers(self) -> Integers {
        Integers::ragged(self.words, self.starts)
    }
}

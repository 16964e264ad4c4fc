//! How an element is cut into limbs, and why no column overflows. B is 2^bits, and L the number of limbs.
//!
//! A *reduced* value has limbs from 0 to B - 1 and is below 1.002 p. A *lazy* one is a sum of at most `most` reduced
//! values of either sign, limb by limb. Adding V*p, in a form whose lower limbs are at least V*(B - 1), makes those
//! limbs and the value positive, and so the top limb once it has their carry. One carry then leaves a value below 2V*p, which is at most B^L.
//!
//! A factor w is the matrix whose row i is the reduced w * B^(i + 2). The sum of at most L + 2 rows, each times a limb,
//! is below (L + 2) * B * 1.002 p. Two steps of Montgomery's reduction divide it by B^2 and add less than p, so the
//! result is reduced as long as (L + 2)/B is below 2^-12.
//!
//! A general product has 2L limbs. The top L + 2 go through such a matrix. The others are below B^(L - 2), which is
//! at most 2^5 p/B, and are added as they are.
//!
//! With 32-bit operands, a column adds at most L + 4 products below B^2, a limb and a carry; so (L + 5) B^2 <= 2^64
//! suffices. With 52-bit operands it adds twice as many halves below 2^52, which allows 2000 limbs.

use crate::error::Result;
use crate::gmp::{self, Int, room};
use crate::kernel::limbs::limb;
use crate::runtime::memory;

/// For a larger modulus, the matrix of a factor outgrows the second-level cache.
pub const MAX_BITS: usize = 8192;
/// B^L is at least this many bits above p, so that V is at least 8.
const MIN_SPARE_BITS: usize = 4;
/// A lazy limb with its offset is below 2V*B, which must fit a word.
const MAX_LOG_V: usize = 10;

pub struct LimbLayout {
    pub words: usize,
    pub limbs: usize,
    pub bits: u32,
    pub most: usize,
    /// Limbs of p, and two zeros.
    pub p: Vec<u64>,
    /// -1/p modulo 2^64.
    pub negated_inverse: u64,
    /// Limbs of B^L - p.
    pub complement: Vec<u64>,
    /// Limbs of V*p, the offset that makes a lazy value positive.
    pub offset: Vec<u64>,
    /// The top two words of p.
    pub top_words: [u64; 2],
    /// B^(L - 2)/p and B^(L - 1)/p.
    pub weights: [f64; 2],
    modulus: Vec<u64>,
}

/// The bits of the widest limbs whose column sums fit a word, for this many limbs and a multiplier of `operand_bits`
/// bits.
pub const fn limb_bits(operand_bits: u32, limbs: usize) -> u32 {
    if operand_bits == 52 { 52 } else { (64 - (limbs + 5).next_power_of_two().ilog2()) / 2 }
}

impl LimbLayout {
    /// For an odd p of two words or more, up to [`MAX_BITS`].
    pub fn new(p: &[u64], operand_bits: u32) -> Result<Self> {
        let size = gmp::bit_length(p);
        let spare = |limbs: usize| (limbs * limb_bits(operand_bits, limbs) as usize).saturating_sub(size);
        let limbs = (2..).find(|&limbs| spare(limbs) >= MIN_SPARE_BITS).expect("a finite size");
        let bits = limb_bits(operand_bits, limbs);
        let v = 1 << (spare(limbs) - 1).min(MAX_LOG_V);
        assert!(p.len() >= 2 && size <= MAX_BITS && (limbs + 2) << 12 < 1 << bits);
        assert!(spare(limbs) < bits as usize + MIN_SPARE_BITS);
        room::for_products(p.len())?;

        let prime = Int::from_limbs(p);
        let mask = (1 << bits) - 1;
        let mut offset = cut(prime.times(&Int::from_word(v)).limbs(), bits, limbs)?;
        for j in 1..limbs {
            offset[j - 1] = offset[j - 1].wrapping_add(v << bits);
            offset[j] = offset[j].wrapping_sub(v);
        }
        let own = cut(p, bits, limbs + 2)?;
        let mut complement = memory::copied(&own[..limbs])?;
        complement.iter_mut().for_each(|limb| *limb ^= mask);
        // p is odd, so this does not carry.
        complement[0] += 1;
        let base = (mask + 1) as f64;
        let top = own[..limbs].iter().fold(0.0, |lower, &limb| lower / base + limb as f64);
        Ok(Self {
            words: p.len(),
            limbs,
            bits,
            most: (v - v.div_ceil(256)) as usize,
            p: own,
            negated_inverse: crate::field::word::montgomery::Montgomery::new(p[0]).inverse.wrapping_neg(),
            complement,
            offset,
            top_words: [p[p.len() - 2], p[p.len() - 1]],
            weights: [1.0 / top / base, 1.0 / top],
            modulus: memory::copied(p)?,
        })
    }

    /// The limbs of B^exponent modulo p.
    pub fn power_of_base(&self, exponent: usize) -> Result<Vec<u64>> {
        let power = Int::word_power(2, exponent * self.bits as usize).modulo(&Int::from_limbs(&self.modulus));
        cut(power.limbs(), self.bits, self.limbs)
    }
}

fn cut(words: &[u64], bits: u32, count: usize) -> Result<Vec<u64>> {
    let mut limbs = memory::reserved(count)?;
    limbs.extend((0..count).map(|j| limb(words, j, bits.into())));
    Ok(limbs)
}

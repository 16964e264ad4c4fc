//! Between elements and integers.

use super::Field;
use crate::error::Result;
use crate::gmp::Int;
use crate::runtime::memory;

impl Field {
    /// The element of an integer of any size, given as 64-bit limbs with the least significant first.
    pub fn encode(&self, limbs: &[u64]) -> Vec<u64> {
        self.arithmetic().element(&Int::from_limbs(limbs))
    }

    /// The residue of one element, in [0, p), as [`words`](Self::words) limbs.
    pub fn decode(&self, x: &[u64]) -> Result<Vec<u64>> {
        self.check_element("x", x)?;
        let mut limbs = memory::zeroed(self.words())?;
        self.arithmetic().decode(&mut limbs, x);
        Ok(limbs)
    }
}

//! Equality, text and iteration for borrowed integers and their lists.

use super::operators::or_panic;
use crate::api::{Integer, Integers};
use crate::gmp;
use std::{fmt, vec};

/// Leading zero limbs and the sign of zero do not count.
impl PartialEq for Integer<'_> {
    fn eq(&self, other: &Self) -> bool {
        let limbs = gmp::trimmed(self.limbs);
        limbs == gmp::trimmed(other.limbs) && (limbs.is_empty() || self.negative == other.negative)
    }
}

impl Eq for Integer<'_> {}

impl fmt::Display for Integer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.to_int().to_text(10);
        f.pad_integral(!text.starts_with('-'), "", text.trim_start_matches('-'))
    }
}

impl Clone for Integers {
    fn clone(&self) -> Self {
        or_panic(self.views().and_then(|views| Self::copied(&views)))
    }
}

impl PartialEq for Integers {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Integers {}

impl<'a> IntoIterator for &'a Integers {
    type Item = Integer<'a>;
    type IntoIter = vec::IntoIter<Integer<'a>>;

    fn into_iter(self) -> Self::IntoIter {
        or_panic(self.views()).into_iter()
    }
}

//! Between vectors of elements and decimal text.

use super::Integer;
use crate::api::Field;
use crate::error::{Error, ErrorKind, Result};
use crate::gmp::{self, Int};
use crate::limits;
use crate::runtime::memory;

impl Field {
    /// The elements of decimal integers of any sign and size, with white space between them.
    pub fn parse_decimal(&self, text: &str) -> Result<Vec<u64>> {
        let mut integers = memory::reserved(text.split_ascii_whitespace().count())?;
        // GMP takes a block for each number, and a few bytes a digit while it reads one.
        memory::check_room(64 * integers.capacity() + 5 * text.len())?;
        for (index, word) in text.split_ascii_whitespace().enumerate() {
            let malformed = || {
                Error::new(
                    ErrorKind::InvalidArgument,
                    format!("number {index} of the text is not a decimal integer"),
                )
            };
            integers.push(Int::from_decimal(word)?.ok_or_else(malformed)?);
        }
        let mut x = memory::zeroed(limits::vector_words(integers.len(), self.words())?)?;
        self.encode_integers(&mut x, &Integer::of_all(&integers)?)?;
        Ok(x)
    }

    /// The residues of the elements, from 0 to p - 1, with one space between them.
    pub fn format_decimal(&self, x: &[u64]) -> Result<String> {
        let (integers, mut text) = (self.decode_integers(x)?, String::new());
        text.try_reserve_exact(self.decimal_size(integers.iter().len()))
            .map_err(|_| Error::out_of_memory())?;
        for z in integers.iter() {
            text.push_str(&z.to_int().to_text(10));
            text.push(' ');
        }
        text.pop();
        Ok(text)
    }

    /// Enough bytes for the text of any `count` elements, and a NUL.
    pub(crate) fn decimal_size(&self, count: usize) -> usize {
        // The logarithm of 2 is just below 0.30103.
        let digits = (gmp::bit_length(self.modulus()) * 30103).div_ceil(100_000);
        count.saturating_mul(digits + 1).max(1)
    }
}

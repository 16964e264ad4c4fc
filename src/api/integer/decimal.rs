//! Between vectors of elements and decimal text.

use super::Integer;
use super::list::List;
use crate::api::Field;
use crate::error::Result;
use crate::gmp::{self, Int};
use crate::limits;
use crate::runtime::memory;

impl Field {
    /// The elements of decimal integers of any sign and size. White space, commas or semicolons part the numbers,
    /// which may stand in the brackets and quotes of a list from Maple, Python or a spreadsheet.
    pub fn parse_decimal(&self, text: &str) -> Result<Vec<u64>> {
        let mut list = List::new(text);
        let mut count = 0;
        let mut longest = 0;
        while let Some(numeral) = list.next_numeral()? {
            (count, longest) = (count + 1, numeral.max_digits().max(longest));
        }
        let mut list = List::new(text);
        let mut integers = memory::reserved(count)?;
        let mut word = String::new();
        memory::retried(|| word.try_reserve_exact(longest).ok())?;
        // GMP takes a block for each number, and a few bytes a digit while it reads one.
        memory::check_room(64 * count + 5 * text.len())?;
        while let Some(numeral) = list.next_numeral()? {
            word.clear();
            word.extend(
                numeral.is_negative().then_some('-').into_iter().chain(numeral.digits().map(char::from)),
            );
            integers.push(Int::from_decimal(&word)?.expect("a numeral has digits"));
        }
        let mut x = memory::zeroed(limits::vector_words(integers.len(), self.words())?)?;
        self.encode_integers(&mut x, &Integer::of_all(&integers)?)?;
        Ok(x)
    }

    /// The residues of the elements, from 0 to p - 1, with one space between them.
    pub fn format_decimal(&self, x: &[u64]) -> Result<String> {
        let integers = self.decode_integers(x)?;
        let mut text = String::new();
        let size = self.decimal_size(integers.len());
        memory::retried(|| text.try_reserve_exact(size).ok())?;
        gmp::room::for_inverse(self.words())?;
        for z in integers.iter() {
            text.push_str(&z.to_int().to_text(10));
            text.push(' ');
        }
        text.pop();
        Ok(text)
    }

    /// Enough bytes for the text of `count` elements, whatever their values, and a NUL.
    #[doc(hidden)]
    pub fn decimal_size(&self, count: usize) -> usize {
        // The logarithm of 2 is just below 0.30103.
        let digits = (gmp::bit_length(self.modulus()) * 30103).div_ceil(100_000);
        count.saturating_mul(digits + 1).max(1)
    }
}

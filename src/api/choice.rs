//! Choosing a Fermat field by its size.

use crate::api::Field;
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::field::fermat;
use crate::field::primes::{CHOSEN, SUCCESSORS, Sieve, ceil_log, choose};
use crate::gmp::room;
use crate::limits::MAX_DIGITS;
use crate::progress::Stage;

impl Field {
    /// The fastest Fermat field with p > 2^bits and transforms of at least `length` elements, for up to
    /// 16383 bits. The field comes from a table, which never changes between releases.
    ///
    /// ```
    /// let field = bpas::Field::choose(400, 1 << 20)?;
    /// assert_eq!((field.radix(), field.words()), (Some(0x0d80_0000_0000_3200), 8));
    /// # Ok::<(), bpas::Error>(())
    /// ```
    pub fn choose(bits: usize, length: usize) -> Result<Self> {
        let most = CHOSEN[CHOSEN.len() - 1].bits;
        let beyond = || Error::new(ErrorKind::Limit, format!("{bits} bits exceed the limit of {most}"));
        choose(bits, length).map(|prime| Self::known_fermat(prime.r, prime.k)).ok_or_else(beyond)
    }

    /// The next larger Fermat field with as many digits as this one and transforms of at least `length` elements,
    /// found by [`search_fermat`](Self::search_fermat).
    pub fn next_fermat(&self, length: usize) -> Result<Self> {
        let no_radix = || Error::new(ErrorKind::InvalidArgument, "the field is not a Fermat field");
        Self::search_fermat(self.radix().ok_or_else(no_radix)? + 1, self.words(), length, |_| ())
    }

    /// The field of the least prime r^k + 1 with r >= `from` and transforms of at least `length` elements.
    ///
    /// Each doubling of k makes the search about ten times longer, up to minutes at k = 256. `progress`
    /// hears of every radix that needs a full primality test, as does the callback of
    /// [`with_progress`](crate::with_progress), which can stop the search.
    pub fn search_fermat(from: u64, k: usize, length: usize, mut progress: impl FnMut(u64)) -> Result<Self> {
        ensure!(k.is_power_of_two(), InvalidArgument, "k = {k} is not a power of two");
        ensure!(k <= MAX_DIGITS, Limit, "k = {k} exceeds the limit of {MAX_DIGITS}");
        if let Some(&(_, _, next)) =
            SUCCESSORS.iter().find(|&&(own, r, next)| own == k && r < from && from <= next)
        {
            return Ok(Self::known_fermat(next, k));
        }
        // 2^log divides r^k when 2^(log/k) divides r, and r is even.
        let step = 1u128 << ceil_log(length).div_ceil(k).max(1);
        let multiples =
            (u128::from(from).div_ceil(step).max(1)..).map_while(|i| u64::try_from(i * step).ok());
        let sieve = Sieve::new(k)?;
        room::for_power(k, 64 * k)?;
        let stage = Stage::begin(c"prime search", 0);
        for r in multiples.filter(|&r| !sieve.finds_factor(r)) {
            progress(r);
            stage.advance(1)?;
            if fermat::modulus(r, k).is_prime() {
                return Ok(Self::known_fermat(r, k));
            }
        }
        let none = format!("no radix from {from} to 2^64 gives a prime with k = {k} and length {length}");
        Err(Error::new(ErrorKind::Limit, none))
    }
}

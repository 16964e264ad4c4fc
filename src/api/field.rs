//! The public field: construction and what it knows about itself.

use crate::dots::WordRing;
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::field::Arithmetic;
use crate::field::big::BigField;
use crate::field::fermat::{self, FermatField};
use crate::field::primes::{is_prime, is_word_prime};
use crate::field::word::WordField;
use crate::field::word::montgomery::Montgomery;
use crate::gmp;
use crate::kernel::engine::Engine;
use crate::limits::{self, MAX_DIGITS, MAX_PRIME_BITS};
use crate::poly::Ring;
use crate::simd::Backend;
use once_cell::race::OnceBool;
use std::fmt;
use std::sync::Arc;

/// The integers modulo an odd prime, or any other number. It is immutable, and clones share their tables.
///
/// | constructor | words | canonical form |
/// | --- | --- | --- |
/// | [`fermat`](Self::fermat) | k | digits below r; p - 1 alone is (0, ..., 0, r) |
/// | [`word`](Self::word) | 1 | the residue |
/// | [`big`](Self::big) | limbs of p | the residue in binary |
/// | [`with_modulus`](Self::with_modulus) | limbs of m - 1 | the residue in binary |
#[derive(Clone)]
pub struct Field(Arc<FieldState>);

struct FieldState {
    ring: Ring,
    fermat: Option<(u64, usize)>,
    /// The arithmetic of an odd word, without the call that reaches the engine's.
    word: Option<Montgomery>,
    /// m - 1, if an element is one word.
    largest_word: Option<u64>,
    /// The outcome of a primality test, which a ring from [`Field::with_modulus`] takes only when it must.
    is_prime: OnceBool,
}

impl Field {
    /// The field of the generalized Fermat prime r^k + 1, for k = 1, 2, 4, ..., 256.
    pub fn fermat(r: u64, k: usize) -> Result<Self> {
        ensure!(k.is_power_of_two(), InvalidArgument, "k = {k} is not a power of two");
        ensure!(k <= MAX_DIGITS, Limit, "k = {k} exceeds the limit of {MAX_DIGITS}");
        let prime = r.is_multiple_of(2) && is_prime(fermat::modulus(r, k).limbs())?;
        ensure!(prime, NotPrime, "the modulus {r}^{k} + 1 is not an odd prime{}", composite_note(r > 1));
        Ok(Self::known_fermat(r, k))
    }

    /// For a modulus that is known to be prime.
    #[doc(hidden)]
    pub fn known_fermat(r: u64, k: usize) -> Self {
        Self::assemble(Arc::new(FermatField::new(r, k)), Some((r, k)), Backend::selected())
    }

    /// The field of an odd prime below 2^64.
    pub fn word(p: u64) -> Result<Self> {
        let prime = p != 2 && is_word_prime(p);
        ensure!(prime, NotPrime, "the modulus {p} is not an odd prime{}", composite_note(p > 2));
        Ok(Self::assemble(Arc::new(WordField::new(p)), None, Backend::selected()))
    }

    /// The field of any odd prime, given as 64-bit limbs with the least significant first.
    pub fn big(p: &[u64]) -> Result<Self> {
        let bits = gmp::bit_length(p);
        if bits <= 64 {
            return Self::word(p.first().copied().unwrap_or(0));
        }
        ensure!(
            bits <= MAX_PRIME_BITS,
            Limit,
            "a modulus of {bits} bits exceeds the limit of {MAX_PRIME_BITS}"
        );
        let prime = is_prime(p)?;
        ensure!(prime, NotPrime, "the modulus of {bits} bits is not an odd prime{}", composite_note(true));
        Ok(Self::assemble(Arc::new(BigField::new(p)), None, Backend::selected()))
    }

    /// The integers modulo any m from 2 on, given as 64-bit limbs with the least significant first. An element is the
    /// residue in binary, in as many limbs as m - 1 has. Everything works that needs no root of unity.
    ///
    /// ```
    /// let ring = bpas::Field::with_modulus(&[0, 1])?;
    /// let mut square = [0; 3];
    /// ring.poly_mul(&mut square, &[1 << 63, 3], &[1 << 63, 3])?;
    /// assert_eq!(square, [0, 0, 9]);
    /// # Ok::<(), bpas::Error>(())
    /// ```
    pub fn with_modulus(m: &[u64]) -> Result<Self> {
        let (m, bits) = (gmp::trimmed(m), gmp::bit_length(m));
        ensure!(bits >= 2, InvalidArgument, "the modulus is below 2");
        ensure!(
            bits <= MAX_PRIME_BITS,
            Limit,
            "a modulus of {bits} bits exceeds the limit of {MAX_PRIME_BITS}"
        );
        Ok(Self::of_ring(Ring::modulo(m, Backend::selected())?, None))
    }

    fn assemble(arithmetic: Arc<dyn Arithmetic>, fermat: Option<(u64, usize)>, backend: Backend) -> Self {
        Self::of_ring(Ring::new(Arc::new(Engine::new(arithmetic, backend)), true), fermat)
    }

    fn of_ring(ring: Ring, fermat: Option<(u64, usize)>) -> Self {
        let word = match *ring.arithmetic().modulus() {
            [m] if m % 2 == 1 && ring.words() == 1 => Some(Montgomery::new(m)),
            _ => None,
        };
        let largest_word = (ring.words() == 1).then(|| ring.arithmetic().modulus()[0].wrapping_sub(1));
        Self(Arc::new(FieldState { ring, fermat, word, largest_word, is_prime: OnceBool::new() }))
    }

    /// The same field, computing on another back end.
    pub fn with_backend(&self, backend: Backend) -> Self {
        let engine = Engine::new(Arc::clone(&self.engine().arithmetic), backend);
        Self::of_ring(self.ring().on(Arc::new(engine)), self.0.fermat)
    }

    /// The back end that this field computes on.
    #[inline]
    pub fn backend(&self) -> Backend {
        self.engine().backend
    }

    /// The 64-bit words of one element.
    #[inline]
    pub fn words(&self) -> usize {
        self.engine().shape.words
    }

    /// The limbs of p, least significant first.
    #[inline]
    pub fn modulus(&self) -> &[u64] {
        self.arithmetic().modulus()
    }

    /// The radix r of a Fermat field, whose k is [`words`](Self::words).
    #[inline]
    pub fn radix(&self) -> Option<u64> {
        self.0.fermat.map(|(r, _)| r)
    }

    /// The exponent of 2 in p - 1, which bounds the logarithm of a transform's length; 0 for any other modulus.
    pub fn two_adicity(&self) -> usize {
        self.ring().two_adicity
    }

    #[doc(hidden)]
    #[inline]
    pub fn engine(&self) -> &Arc<Engine> {
        &self.ring().engine
    }

    #[doc(hidden)]
    #[inline]
    pub fn arithmetic(&self) -> &dyn Arithmetic {
        &*self.engine().arithmetic
    }

    #[inline]
    pub(super) fn ring(&self) -> &Ring {
        &self.0.ring
    }

    pub(super) fn has_prime_modulus(&self) -> Result<bool> {
        Ok(self.ring().is_prime() || self.0.is_prime.get_or_try_init(|| is_prime(self.modulus()))?)
    }

    /// The arithmetic of short polynomials, if an element is one word.
    #[inline(always)]
    #[doc(hidden)]
    pub fn word_ring(&self) -> Option<&WordRing> {
        self.ring().word_ring()
    }

    /// The modulus, if it is odd and an element is one word. That word is the residue in every family.
    #[inline(always)]
    #[doc(hidden)]
    pub fn word_prime(&self) -> Option<&Montgomery> {
        self.0.word.as_ref()
    }

    #[doc(hidden)]
    pub fn check_transform_length(&self, n: usize) -> Result<()> {
        self.check_order(n)?;
        limits::vector_words(n, self.words()).map(drop)
    }

    /// The number of elements in `vector`, which an error calls `name`.
    #[doc(hidden)]
    #[inline]
    pub fn count(&self, name: &str, vector: &[u64]) -> Result<usize> {
        let len = vector.len();
        let words = self.words();
        if words == 1 {
            return Ok(len);
        }
        ensure!(len.is_multiple_of(words), Length, "{name} has {len} words, but an element has {words}");
        Ok(len / words)
    }

    /// The number of elements in `vector`, all of which must be canonical.
    #[doc(hidden)]
    #[inline(always)]
    pub fn check(&self, name: &str, vector: &[u64]) -> Result<usize> {
        /// Up to so many words, a plain loop is faster than the call of a vector kernel.
        const MAX_SHORT: usize = 16;
        match self.0.largest_word {
            Some(largest) if vector.len() <= MAX_SHORT && vector.iter().all(|&word| word <= largest) => {
                Ok(vector.len())
            }
            _ => self.check_long(name, vector),
        }
    }

    #[inline(never)]
    fn check_long(&self, name: &str, vector: &[u64]) -> Result<usize> {
        if self
            .0
            .largest_word
            .is_some_and(|largest| largest == u64::MAX || self.backend().all_below(vector, largest + 1))
        {
            return Ok(vector.len());
        }
        let count = self.count(name, vector)?;
        match self.arithmetic().find_non_canonical(vector, self.backend()) {
            None => Ok(count),
            Some(index) => Err(self.non_canonical(name, vector, index)),
        }
    }

    #[cold]
    fn non_canonical(&self, name: &str, vector: &[u64], index: usize) -> Error {
        let element = &vector[index * self.words()..][..self.words()];
        let digit = self.radix().and_then(|r| Some((element.iter().position(|&digit| digit >= r)?, r)));
        let cause = match digit {
            Some((i, r)) => format!("its digit {i} is {}, not below the radix {r}", element[i]),
            None => "it is not below the modulus".to_owned(),
        };
        Error::new(ErrorKind::NonCanonical, format!("element {index} of {name} is not canonical: {cause}"))
    }

    /// Refuses anything but one canonical element.
    #[doc(hidden)]
    pub fn check_element(&self, name: &str, x: &[u64]) -> Result<()> {
        let count = self.check(name, x)?;
        ensure!(count == 1, Length, "{name} has {count} elements instead of one");
        Ok(())
    }
}

fn composite_note(composite: bool) -> &'static str {
    if composite { ": it is composite" } else { "" }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.fermat {
            Some((r, k)) => write!(f, "Field({r}^{k} + 1, {})", self.backend().name()),
            None => write!(f, "Field({:?}, {})", self.modulus(), self.backend().name()),
        }
    }
}

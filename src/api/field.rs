//! The public field: construction and what it knows about itself.

use crate::error::{Error, ErrorKind, Result, ensure};
use crate::field::Arithmetic;
use crate::field::big::BigField;
use crate::field::fermat::{self, FermatField};
use crate::field::primes::{is_prime, is_word_prime};
use crate::field::word::WordField;
use crate::field::word::montgomery::Montgomery;
use crate::gmp;
use crate::kernel::engine::Engine;
use crate::limits::{self, MAX_DIGITS, MAX_PRIME_BITS, MAX_VECTOR_WORDS};
use crate::simd::Backend;
use crate::transform::{Points, Transform};
use once_cell::race::OnceBox;
use std::fmt;
use std::sync::Arc;

/// The integers modulo an odd prime. It is immutable, and clones share their tables.
///
/// | constructor | words | canonical form |
/// | --- | --- | --- |
/// | [`fermat`](Self::fermat) | k | digits below r; p - 1 alone is (0, ..., 0, r) |
/// | [`word`](Self::word) | 1 | the residue |
/// | [`big`](Self::big) | limbs of p | the residue in binary |
#[derive(Clone)]
pub struct Field(pub(super) Arc<Shared>);

/// The lazy cells take no lock, so a fork cannot catch one half filled.
pub(super) struct Shared {
    engine: Arc<Engine>,
    fermat: Option<(u64, usize)>,
    two_adicity: usize,
    /// The arithmetic of a word prime, without the call that reaches the engine's.
    pub(super) word: Option<Montgomery>,
    /// The default root of the largest order that a `usize` can ask for.
    pub(super) top_root: OnceBox<Vec<u64>>,
    /// At the default roots, by the logarithm of the length.
    transforms: [OnceBox<Transform>; MAX_VECTOR_WORDS.ilog2() as usize + 1],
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
    pub(crate) fn known_fermat(r: u64, k: usize) -> Self {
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

    fn assemble(arithmetic: Arc<dyn Arithmetic>, fermat: Option<(u64, usize)>, backend: Backend) -> Self {
        Self(Arc::new(Shared {
            two_adicity: arithmetic.two_adicity(),
            word: (arithmetic.words() == 1).then(|| Montgomery::new(arithmetic.modulus()[0])),
            engine: Arc::new(Engine::new(arithmetic, backend)),
            fermat,
            top_root: OnceBox::new(),
            transforms: [const { OnceBox::new() }; _],
        }))
    }

    /// The same field, computing on another back end.
    pub fn with_backend(&self, backend: Backend) -> Self {
        let other = Self::assemble(Arc::clone(&self.engine().arithmetic), self.0.fermat, backend);
        if let Some(root) = self.0.top_root.get() {
            other.0.top_root.get_or_init(|| Box::new(root.clone()));
        }
        other
    }

    /// The back end that this field computes on.
    pub fn backend(&self) -> Backend {
        self.engine().backend
    }

    /// The 64-bit words of one element.
    pub fn words(&self) -> usize {
        self.engine().shape.words
    }

    /// The limbs of p, least significant first.
    pub fn modulus(&self) -> &[u64] {
        self.arithmetic().modulus()
    }

    /// The radix r of a Fermat field, whose k is [`words`](Self::words).
    pub fn radix(&self) -> Option<u64> {
        self.0.fermat.map(|(r, _)| r)
    }

    /// The exponent of 2 in p - 1, which bounds the logarithm of a transform's length.
    pub fn two_adicity(&self) -> usize {
        self.0.two_adicity
    }

    pub(crate) fn engine(&self) -> &Arc<Engine> {
        &self.0.engine
    }

    pub(crate) fn arithmetic(&self) -> &dyn Arithmetic {
        &*self.engine().arithmetic
    }

    /// The transform of length `n` at the default root. The field keeps it.
    pub(crate) fn transform(&self, n: usize) -> Result<&Transform> {
        self.check_transform_length(n)?;
        self.0.transforms[n.ilog2() as usize].get_or_try_init(|| {
            Transform::new(self.engine(), Points::plain(n, self.root_of_unity(n)?)).map(Box::new)
        })
    }

    pub(crate) fn check_transform_length(&self, n: usize) -> Result<()> {
        self.check_order(n)?;
        limits::vector_words(n, self.words()).map(drop)
    }

    /// The number of elements in `vector`, which an error calls `name`.
    pub(crate) fn count(&self, name: &str, vector: &[u64]) -> Result<usize> {
        let (len, words) = (vector.len(), self.words());
        ensure!(len.is_multiple_of(words), Length, "{name} has {len} words, but an element has {words}");
        Ok(len / words)
    }

    /// As `count`, and refuses an element that is not canonical.
    pub(crate) fn check(&self, name: &str, vector: &[u64]) -> Result<usize> {
        let count = self.count(name, vector)?;
        let Some(index) = self.arithmetic().find_non_canonical(vector, self.backend()) else {
            return Ok(count);
        };
        let element = &vector[index * self.words()..][..self.words()];
        let digit = self.radix().and_then(|r| Some((element.iter().position(|&digit| digit >= r)?, r)));
        let cause = match digit {
            Some((i, r)) => format!("its digit {i} is {}, not below the radix {r}", element[i]),
            None => "it is not below the modulus".to_owned(),
        };
        Err(Error::new(
            ErrorKind::NonCanonical,
            format!("element {index} of {name} is not canonical: {cause}"),
        ))
    }

    /// Refuses anything but one canonical element.
    pub(crate) fn check_element(&self, name: &str, x: &[u64]) -> Result<()> {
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

//! The ring of the coefficients, with the tables that its products keep.

use super::residues::{Basis, Prime};
use super::short_words::{self, ShortWords};
use crate::error::{Error, ErrorKind, Result};
use crate::field::dots::Dots;
use crate::field::{Arithmetic, Family, work_words};
use crate::gmp::{Int, room};
use crate::kernel::engine::Engine;
use crate::kernel::sums::Terms;
use crate::limits::MAX_VECTOR_WORDS;
use crate::runtime::memory;
use crate::runtime::threads::WorkSpaces;
use crate::transform::{Points, Transform, Use};
use once_cell::race::OnceBox;
use std::sync::Arc;

/// The lazy cells take no lock, so a fork cannot catch one half filled.
pub struct Ring {
    pub engine: Arc<Engine>,
    /// The exponent of 2 in p - 1, or 0 if the modulus is not known to be prime.
    pub two_adicity: usize,
    /// If there is one, polynomials belong there.
    pub twin: Option<Box<Self>>,
    /// The default root of the largest order that a `usize` can ask for.
    top_root: OnceBox<Vec<u64>>,
    /// At the default roots, by the logarithm of the length.
    transforms: [OnceBox<Transform>; MAX_VECTOR_WORDS.ilog2() as usize + 1],
    dots: OnceBox<Option<Dots>>,
    /// The modulus itself, if it is a word prime.
    pub(super) prime: OnceBox<Prime>,
    /// By kind, and then by the count of primes beyond the least.
    pub(super) bases: [OnceBox<Basis>; 6],
}

pub fn no_inverse(name: &str) -> Error {
    Error::new(ErrorKind::NotInvertible, format!("{name} has no inverse"))
}

impl Ring {
    pub fn new(engine: Arc<Engine>, is_prime: bool) -> Self {
        let twin = engine.twin.as_ref().filter(|twin| twin.is_cheap());
        Self {
            twin: twin.map(|twin| Box::new(Self::new(Arc::clone(&twin.engine), is_prime))),
            two_adicity: if is_prime { engine.arithmetic.two_adicity() } else { 0 },
            engine,
            top_root: OnceBox::new(),
            transforms: [const { OnceBox::new() }; _],
            dots: OnceBox::new(),
            prime: OnceBox::new(),
            bases: [const { OnceBox::new() }; _],
        }
    }

    /// The same ring on another engine, with tables of its own.
    pub fn on(&self, engine: Arc<Engine>) -> Self {
        let other = Self::new(engine, self.two_adicity > 0);
        if let Some(root) = self.top_root.get() {
            other.top_root.get_or_init(|| Box::new(root.clone()));
        }
        other
    }

    pub fn arithmetic(&self) -> &dyn Arithmetic {
        &*self.engine.arithmetic
    }

    #[inline]
    pub fn words(&self) -> usize {
        self.engine.shape.words
    }

    /// The radix of elements of several digits.
    pub(super) fn radix(&self) -> Option<u64> {
        match self.arithmetic().family() {
            Family::Fermat(field) if field.k > 1 => Some(field.r),
            _ => None,
        }
    }

    /// The classical algorithms, if an element is a word, the modulus is odd and the work is so few products.
    #[inline]
    pub(super) fn short_words(&self, terms: usize) -> Option<ShortWords> {
        self.engine
            .tree
            .as_ref()
            .filter(|_| terms <= short_words::MAX_TERMS)
            .map(|tree| ShortWords(tree.prime()))
    }

    /// The longest transform.
    pub(super) fn max_order(&self) -> usize {
        1 << self.two_adicity.min(MAX_VECTOR_WORDS.ilog2() as usize)
    }

    /// The default root of order n, a power of two that divides p - 1.
    pub fn root(&self, n: usize) -> Result<Vec<u64>> {
        let top_log = self.two_adicity.min(usize::BITS as usize - 1);
        let top = self.top_root.get_or_try_init(|| self.find_root(top_log).map(Box::new))?;
        self.arithmetic().squared(top, top_log - n.ilog2() as usize)
    }

    fn find_root(&self, log: usize) -> Result<Vec<u64>> {
        room::for_power(self.words(), 64 * self.words())?;
        let field = self.arithmetic();
        let p = self.arithmetic().prime();
        let g = (2..).find(|&g| p.has_non_residue(g)).expect("an odd prime has non-residues");
        let root = Int::from_word(g.into()).pow_mod(&p.shift_right(log), &p);
        let order = field.radix_order();
        let lowest = field.squared(&field.element(&root), log - order.ilog2() as usize)?;
        let turn = field.radix_log(&lowest).expect("the radix generates the roots of its order");
        let j = (1..order).find(|j| j * turn % order == 1).expect("a primitive root is an odd power");
        Ok(field.element(&root.pow_mod(&Int::from_word(j as u64), &p)))
    }

    pub(super) fn transform(&self, n: usize) -> Result<&Transform> {
        let make =
            || Transform::for_use(&self.engine, Points::plain(n, self.root(n)?), Use::Products).map(Box::new);
        self.transforms[n.ilog2() as usize].get_or_try_init(make)
    }

    pub(super) fn dots(&self) -> Option<&Dots> {
        self.dots.get_or_init(|| Box::new(Dots::new(self.arithmetic()))).as_ref()
    }

    /// The number of coefficients, leading zeros included.
    #[inline]
    pub(super) fn len(&self, a: &[u64]) -> usize {
        if self.words() == 1 { a.len() } else { a.len() / self.words() }
    }

    /// Without its leading zeros.
    pub fn trimmed<'a>(&self, a: &'a [u64]) -> &'a [u64] {
        &a[..crate::gmp::trimmed(a).len().next_multiple_of(self.words())]
    }

    pub(super) fn trim(&self, a: &mut Vec<u64>) {
        a.truncate(self.trimmed(a).len());
    }

    /// Those of the coefficients from degree `first` up to `end` that `a` has.
    #[inline]
    pub(super) fn part<'a>(&self, a: &'a [u64], first: usize, end: usize) -> &'a [u64] {
        let end = a.len().min(end.saturating_mul(self.words()));
        &a[end.min(first * self.words())..end]
    }

    /// The last coefficient.
    pub(super) fn leading<'a>(&self, a: &'a [u64]) -> &'a [u64] {
        &a[a.len() - self.words()..]
    }

    pub(super) fn zeros(&self, count: usize) -> Result<Vec<u64>> {
        memory::zeroed(count * self.words())
    }

    /// The coefficients in the opposite order.
    pub fn reversed(&self, a: &[u64]) -> Result<Vec<u64>> {
        let mut reversed = memory::copied(a)?;
        reversed.reverse();
        if self.words() > 1 {
            reversed.chunks_exact_mut(self.words()).for_each(<[u64]>::reverse);
        }
        Ok(reversed)
    }

    /// x += y, for as many coefficients as y has.
    pub(super) fn add(&self, x: &mut [u64], y: &[u64]) {
        self.engine.combine(Terms { out: &mut x[..y.len()], a: None, b: y, subtract: false });
    }

    /// x -= y, likewise.
    pub(super) fn sub(&self, x: &mut [u64], y: &[u64]) {
        self.engine.combine(Terms { out: &mut x[..y.len()], a: None, b: y, subtract: true });
    }

    /// a modulo X^n - 1.
    pub(super) fn folded(&self, a: &[u64], n: usize) -> Result<Vec<u64>> {
        let mut folded = memory::copied(self.part(a, 0, n))?;
        a[folded.len()..].chunks(folded.len().max(1)).for_each(|run| self.add(&mut folded, run));
        Ok(folded)
    }

    /// x *= y, for two elements.
    pub(super) fn mul_element(&self, x: &mut [u64], y: &[u64]) -> Result<()> {
        crate::field::space::with_words(work_words(self.words()), |work| self.arithmetic().mul(x, y, work))
    }

    /// The inverse of an element, which an error calls `name`.
    pub(super) fn invert(&self, x: &[u64], name: &str) -> Result<Vec<u64>> {
        self.arithmetic().inverse(x)?.ok_or_else(|| no_inverse(name))
    }

    /// Inverts every element unless one is no unit, by Montgomery's trick: 1/a is b/(ab), so that all cost one inversion
    /// and three products each.
    pub fn invert_all(&self, x: &mut [u64]) -> Result<bool> {
        let half = self.len(x) / 2 * self.words();
        if half == 0 {
            return Ok(x.is_empty()
                || self.arithmetic().inverse(x)?.map(|inverse| x.copy_from_slice(&inverse)).is_some());
        }
        let (low, rest) = x.split_at_mut(half);
        let mut products = memory::copied(rest)?;
        self.mul_each(&mut products[..half], low)?;
        if !self.invert_all(&mut products)? {
            return Ok(false);
        }
        let (high, odd) = rest.split_at_mut(half);
        let (paired, unpaired) = products.split_at(half);
        odd.copy_from_slice(unpaired);
        low.swap_with_slice(high);
        self.mul_each(low, paired)?;
        self.mul_each(high, paired).map(|()| true)
    }

    /// x *= y, element by element.
    pub fn mul_each(&self, x: &mut [u64], y: &[u64]) -> Result<()> {
        const TASK_ELEMENTS: usize = 512;
        let count = self.len(x);
        let run = TASK_ELEMENTS * self.words();
        let time = 2 * count * self.engine.shape.product_time;
        let mut spaces = WorkSpaces::new(count.div_ceil(TASK_ELEMENTS), time, self.engine.work(count))?;
        spaces
            .workers()
            .for_each(x.chunks_mut(run).zip(y.chunks(run)), |work, (x, y)| self.engine.mul(x, y, work));
        Ok(())
    }
}

//! The ring of the coefficients, with the tables that its products keep.

use super::cost::{ClassicalCosts, Costs};
use super::product::{Method, Sizes};
use super::residues::modular::Bases;
use crate::dots::floats::FloatRing;
use crate::dots::{DotRing, Dots, Update, WordRing, with_dots};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::field::big::BigField;
use crate::field::even::EvenRing;
use crate::field::space::with_words;
use crate::field::word::WordField;
use crate::field::{Arithmetic, Family};
use crate::gmp::{Int, room};
use crate::kernel::engine::Engine;
use crate::kernel::sums::Terms;
use crate::limits::MAX_VECTOR_WORDS;
use crate::runtime::memory;
use crate::simd::Backend;
use crate::transform::{Points, Transform, Use};
use once_cell::race::OnceBox;
use std::sync::Arc;

/// The lazy cells take no lock, so a fork cannot catch one half filled.
pub struct Ring {
    pub engine: Arc<Engine>,
    /// The exponent of 2 in p - 1, or 0 if the modulus is not known to be prime.
    pub two_adicity: usize,
    /// The ring of the engine's cheap twin. Where there is one, polynomials are converted to it for all work.
    pub twin: Option<Box<Self>>,
    /// The default roots, by the logarithm of their order. Each is a power of the one of the largest order.
    roots: [OnceBox<Vec<u64>>; usize::BITS as usize],
    /// At the default roots, by the logarithm of the length.
    transforms: [OnceBox<Transform>; MAX_VECTOR_WORDS.ilog2() as usize + 1],
    /// 2^63/words rounded up. Its product divides exactly, since a length times the words is below 2^63.
    per_word: u64,
    pub(super) dots: DotRing,
    pub(super) bases: Bases,
    pub(super) costs: &'static Costs,
    pub(super) classical: ClassicalCosts,
    /// No product by transforms costs less.
    pub(super) least_fast_cost: f64,
    /// Sums of up to so many products of elements are dot products, with no estimate.
    pub(super) short_terms: usize,
    /// Up to so many words in the rows of a step of Euclid's algorithm, scaling them is cheaper than an inversion.
    pub(super) max_scaled_words: usize,
    /// The fixed cost of each pass of a pseudo-division after the first, in such words.
    pub(super) pass_words: usize,
    /// The most degrees that a half-gcd takes in classical steps.
    pub(super) max_classical_budget: usize,
    /// The longest second operands of a classical gcd, and of a classical extended gcd.
    pub(super) max_classical_gcd: usize,
    pub(super) max_classical_xgcd: usize,
    /// The most points of a classical interpolation.
    pub(super) max_classical_points: usize,
}

pub fn no_inverse(name: &str) -> Error {
    Error::new(ErrorKind::NotInvertible, format!("{name} has no inverse"))
}

impl Ring {
    pub fn new(engine: Arc<Engine>, is_prime: bool) -> Self {
        let twin = engine.twin.as_ref().filter(|twin| twin.is_cheap());
        let dots = DotRing::new(&engine.arithmetic, engine.backend);
        let classical = ClassicalCosts::new(&engine, &dots);
        let [max_scaled_words, pass_words] = classical.euclid_steps().map(|count| count * engine.shape.words);
        let mut ring = Self {
            twin: twin.map(|twin| Box::new(Self::new(Arc::clone(&twin.engine), is_prime))),
            two_adicity: if is_prime { engine.arithmetic.two_adicity() } else { 0 },
            roots: [const { OnceBox::new() }; _],
            transforms: [const { OnceBox::new() }; _],
            per_word: (1u64 << 63).div_ceil(engine.shape.words as u64),
            dots,
            bases: Bases::new(engine.arithmetic.modulus()),
            costs: Costs::of(engine.backend),
            classical,
            least_fast_cost: 0.0,
            short_terms: 0,
            max_scaled_words,
            pass_words,
            max_classical_budget: 0,
            max_classical_gcd: 0,
            max_classical_xgcd: 0,
            max_classical_points: classical.max_points(),
            engine,
        };
        let fast = Method::ALL.into_iter().filter(|method| !method.is_classical());
        let least =
            fast.filter_map(|method| method.cost(&ring, Sizes::whole(1, 1))).fold(f64::INFINITY, f64::min);
        ring.least_fast_cost = least;
        ring.short_terms = classical.short_terms(least);
        [ring.max_classical_budget, ring.max_classical_gcd, ring.max_classical_xgcd] =
            classical.euclid_limits();
        ring
    }

    /// The integers modulo any m from 2 on, which is given in limbs without leading zeros.
    pub fn modulo(m: &[u64], backend: Backend) -> Result<Self> {
        room::for_products(m.len())?;
        let arithmetic: Arc<dyn Arithmetic> = match *m {
            [m] if m % 2 == 1 => Arc::new(WordField::new(m)),
            _ => EvenRing::new(m).map_or_else(|| Arc::new(BigField::new(m)) as _, |ring| Arc::new(ring) as _),
        };
        Ok(Self::new(Arc::new(Engine::new(arithmetic, backend)), false))
    }

    /// Whether the modulus is known to be an odd prime.
    #[inline]
    pub fn is_prime(&self) -> bool {
        self.two_adicity > 0
    }

    /// This ring on another engine, with tables of its own.
    pub fn on(&self, engine: Arc<Engine>) -> Self {
        let other = Self::new(engine, self.is_prime());
        if let Some(root) = self.roots[self.top_log()].get() {
            other.roots[self.top_log()].get_or_init(|| Box::new(root.clone()));
        }
        other
    }

    #[inline]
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

    /// The longest transform, or 0 if the modulus is not known to have roots of unity.
    pub(super) fn max_order(&self) -> usize {
        usize::from(self.is_prime()) << self.two_adicity.min(MAX_VECTOR_WORDS.ilog2() as usize)
    }

    /// The default root of order n, a power of two that divides p - 1.
    pub fn root(&self, n: usize) -> Result<Vec<u64>> {
        ensure!(self.is_prime(), NotPrime, "roots of unity need a prime modulus");
        let (log, top_log) = (n.ilog2() as usize, self.top_log());
        let top = self.roots[top_log].get_or_try_init(|| self.find_root(top_log).map(Box::new))?;
        let squarings = top_log.checked_sub(log).expect("n divides p - 1");
        memory::copied(
            self.roots[log].get_or_try_init(|| self.arithmetic().squared(top, squarings).map(Box::new))?,
        )
    }

    /// The logarithm of the largest order of a root that a `usize` can ask for.
    fn top_log(&self) -> usize {
        self.two_adicity.min(self.roots.len() - 1)
    }

    fn find_root(&self, log: usize) -> Result<Vec<u64>> {
        room::for_power(self.words(), 64 * self.words())?;
        let field = self.arithmetic();
        let p = self.arithmetic().prime();
        let g = (2..).find(|&g| p.has_non_residue(g)).expect("an odd prime has non-residues");
        let root = Int::from_word(g.into()).pow_mod(&p.shift_right(log), &p);
        let order = field.radix_order();
        let squarings =
            log.checked_sub(order.ilog2() as usize).expect("the order of the radix divides p - 1");
        let lowest = field.squared(&field.element(&root), squarings)?;
        let turn = field.radix_log(&lowest).expect("the radix generates the roots of its order");
        let j = (1..order).find(|j| j * turn % order == 1).expect("a primitive root is an odd power");
        Ok(field.element(&root.pow_mod(&Int::from_word(j as u64), &p)))
    }

    pub(super) fn transform(&self, n: usize) -> Result<&Transform> {
        let make =
            || Transform::for_use(&self.engine, Points::plain(n, self.root(n)?), Use::Products).map(Box::new);
        self.transforms[n.ilog2() as usize].get_or_try_init(make)
    }

    /// The number of coefficients, leading zeros included.
    #[inline]
    pub(super) fn len(&self, a: &[u64]) -> usize {
        (((2 * a.len()) as u128 * u128::from(self.per_word)) >> 64) as usize
    }

    /// A polynomial without its leading zeros.
    #[inline]
    pub fn trimmed<'a>(&self, a: &'a [u64]) -> &'a [u64] {
        let trimmed = crate::gmp::trimmed(a);
        match self.words() {
            1 => trimmed,
            words if a.len() - trimmed.len() < words => a,
            words => &a[..trimmed.len().next_multiple_of(words)],
        }
    }

    pub(super) fn trim(&self, a: &mut Vec<u64>) {
        a.truncate(self.trimmed(a).len());
    }

    /// The coefficients of a from degree `first` up to `end`, or as far as a has them.
    #[inline]
    pub(super) fn part<'a>(&self, a: &'a [u64], first: usize, end: usize) -> &'a [u64] {
        let end = a.len().min(end.saturating_mul(self.words()));
        &a[end.min(first * self.words())..end]
    }

    /// The last coefficient.
    #[inline]
    pub(super) fn leading<'a>(&self, a: &'a [u64]) -> &'a [u64] {
        &a[a.len() - self.words()..]
    }

    pub(super) fn zeros(&self, count: usize) -> Result<Vec<u64>> {
        memory::zeroed(count * self.words())
    }

    /// The coefficients in the opposite order.
    pub fn reversed(&self, a: &[u64]) -> Result<Vec<u64>> {
        let mut reversed = memory::copied(a)?;
        self.reverse(&mut reversed);
        Ok(reversed)
    }

    /// Reverses the order of the coefficients.
    pub(super) fn reverse(&self, a: &mut [u64]) {
        a.reverse();
        if self.words() > 1 {
            a.chunks_exact_mut(self.words()).for_each(<[u64]>::reverse);
        }
    }

    #[inline]
    pub(super) fn negate(&self, a: &mut [u64]) {
        match &self.dots {
            DotRing::Word(ring) => (&ring).negate(a),
            DotRing::Long(_) => a.chunks_exact_mut(self.words()).for_each(|x| self.arithmetic().neg(x)),
        }
    }

    /// x += y, for as many coefficients as y has.
    pub(super) fn add(&self, x: &mut [u64], y: &[u64]) {
        self.engine.combine(Terms { out: &mut x[..y.len()], a: None, b: y, subtract: false });
    }

    /// x -= y, for as many coefficients as y has.
    pub(super) fn sub(&self, x: &mut [u64], y: &[u64]) {
        self.engine.combine(Terms { out: &mut x[..y.len()], a: None, b: y, subtract: true });
    }

    /// Leaves a modulo X^n - 1 in the first n coefficients of a.
    pub(super) fn fold(&self, a: &mut [u64], n: usize) {
        if let Some((kept, wrapped)) = a.split_at_mut_checked(n * self.words()) {
            wrapped.chunks(kept.len()).for_each(|run| self.add(kept, run));
        }
    }

    /// x *= y, for two elements.
    pub(super) fn mul_element(&self, x: &mut [u64], y: &[u64]) -> Result<()> {
        with_dots!(&self.dots, dots => dots.mul(x, y))
    }

    /// Replaces one element by its inverse, if it is a unit.
    #[inline]
    pub(super) fn invert_element(&self, x: &mut [u64]) -> Result<bool> {
        match &self.dots {
            DotRing::Word(ring) => Ok(ring.invert(x[0]).map(|inverse| x[0] = inverse).is_some()),
            DotRing::Long(_) => Ok(crate::gmp::trimmed(x) == [1] || self.arithmetic().invert(x)?),
        }
    }

    /// The dot products, if an element is one word.
    #[inline(always)]
    pub fn word_ring(&self) -> Option<&WordRing> {
        if let DotRing::Word(ring) = &self.dots { Some(ring) } else { None }
    }

    /// The kernels on doubles, if they serve the modulus.
    #[inline]
    pub(super) fn floats(&self) -> Option<&FloatRing> {
        self.word_ring()?.floats.as_ref()
    }

    /// Calls `work` on -1/x, where an empty x counts as zero. An error calls x `name`.
    #[inline]
    pub(super) fn with_negated_inverse<T>(
        &self,
        x: &[u64],
        name: &str,
        work: impl FnOnce(&[u64]) -> Result<T>,
    ) -> Result<T> {
        with_words(self.words(), |inverse| {
            inverse[..x.len()].copy_from_slice(x);
            if !self.invert_element(inverse)? {
                return Err(no_inverse(name));
            }
            self.negate(inverse);
            work(inverse)
        })?
    }

    /// The inverse of an element, which an error calls `name`.
    pub(super) fn invert(&self, x: &[u64], name: &str) -> Result<Vec<u64>> {
        self.arithmetic().inverse(x)?.ok_or_else(|| no_inverse(name))
    }

    /// Inverts every element unless one is no unit, by Montgomery's trick: 1/a is b/(ab), so that all cost one inversion
    /// and three products each.
    pub fn invert_all(&self, x: &mut [u64]) -> Result<bool> {
        /// Up to so many elements, one chain of products is faster than products on vectors.
        const MAX_CHAIN: usize = 32;
        if self.len(x) <= MAX_CHAIN {
            return self.invert_chain(x);
        }
        let half = self.len(x) / 2 * self.words();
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

    /// `invert_all` through the products of the first 1, 2, 3, ... elements.
    fn invert_chain(&self, x: &mut [u64]) -> Result<bool> {
        let words = self.words();
        with_words(x.len() + words, |products| {
            with_dots!(&self.dots, dots => {
                products[0] = 1;
                for at in (0..x.len()).step_by(words) {
                    let (lower, next) = products[at..].split_at_mut(words);
                    dots.dot(&mut next[..words], Update::Set, &[[lower, &x[at..at + words]]]);
                }
                let (products, inverse) = products.split_at_mut(x.len());
                if !self.invert_element(inverse)? {
                    return Ok(false);
                }
                for (x, lower) in x.chunks_exact_mut(words).zip(products.chunks_exact_mut(words)).rev() {
                    dots.mul(lower, inverse);
                    dots.mul(inverse, x);
                    dots.copy(x, lower);
                }
                Ok(true)
            })?
        })?
    }

    /// x *= y, element by element.
    pub fn mul_each(&self, x: &mut [u64], y: &[u64]) -> Result<()> {
        self.engine.mul_shared(x, y)
    }
}

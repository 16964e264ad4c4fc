//! A field's twin: the integers modulo the same p, written with other digits in which they compute faster.
//!
//! Small digits are grouped g at a time, since r^k = (r^g)^(k/g). A prime that is given in binary, and equals r^k + 1,
//! gets digits in base r. [`around`] has the ways to compute in a twin.

mod around;
mod grouping;

use super::engine::Engine;
use super::fermat;
use crate::field::Family;
use crate::field::fermat::FermatField;
use crate::field::fermat::bases::{self, BaseChange};
use crate::gmp;
use crate::limits::MAX_DIGITS;
use crate::runtime::memory::LINE_WORDS;
use crate::simd::Backend;
use crate::tuning::TWIN_RUN_WORDS;
use grouping::Grouping;
use std::sync::Arc;

/// For a binary prime r^k + 1 with a smaller k, changing the base costs more than the Fermat kernel saves.
const MIN_BINARY_DIGITS: usize = 8;

/// A twin of up to this many wide digits takes twice as many narrow ones instead.
const MAX_SPLIT_DIGITS: usize = 8;

enum Digits {
    /// The twin's radix is a power of r.
    Grouped(Grouping),
    Binary {
        to_digits: BaseChange,
        to_binary: BaseChange,
    },
}

pub struct Twin {
    pub engine: Arc<Engine>,
    /// The words of an element outside the twin.
    words: usize,
    run: usize,
    digits: Digits,
}

/// The r and the least k with p = r^k + 1.
fn fermat_form(p: &[u64]) -> Option<(u64, usize)> {
    let mut root = (p.len() <= MAX_DIGITS && p[0] % 2 == 1).then(|| p.to_vec())?;
    let mut k = 1;
    root[0] &= !1;
    while root.len() > 1 {
        (root, k) = (gmp::exact_sqrt(&root)?, 2 * k);
    }
    (k <= MAX_DIGITS).then_some((root[0], k))
}

impl Twin {
    pub fn find(family: Family, backend: Backend) -> Option<Self> {
        let (words, (r, k), digits) = match family {
            Family::Word(_) | Family::Even(_) => return None,
            Family::Fermat(&FermatField { r, k, .. }) => {
                let fits = |&levels: &u32| r.checked_pow(1 << levels).is_some();
                let most = (1..=k.ilog2()).take_while(fits).last()?;
                // A few digits of two words each cost more than twice as many of one.
                let is_wide = (2..=MAX_SPLIT_DIGITS).contains(&(k >> most))
                    && fermat::has_wide_digits(r.pow(1 << most), k >> most);
                let levels = Some(most - u32::from(is_wide)).filter(|&levels| levels > 0)?;
                (k, (r.pow(1 << levels), k >> levels), Digits::Grouped(Grouping::new(r, levels)))
            }
            Family::Big(field) => {
                let p = crate::field::Arithmetic::modulus(field);
                let (r, k) = fermat_form(p).filter(|&(_, k)| k >= MIN_BINARY_DIGITS)?;
                let to_digits = BaseChange::to_digits(r, k).ok()?;
                let to_binary = BaseChange::to_binary(r, k).ok()?;
                (p.len(), (r, k), Digits::Binary { to_digits, to_binary })
            }
        };
        let engine = Arc::new(Engine::new(Arc::new(FermatField::new(r, k)), backend));
        let run = (TWIN_RUN_WORDS / words).next_power_of_two().max(engine.shape.lanes);
        Some(Self { engine, words, run, digits })
    }

    /// Whether the conversions are so cheap that a single product repays them.
    #[inline]
    pub fn is_cheap(&self) -> bool {
        matches!(self.digits, Digits::Grouped(_))
    }

    /// The length of a run: the most elements that one call of [`enter`](Self::enter) or [`leave`](Self::leave) may
    /// have.
    #[inline]
    pub fn run(&self) -> usize {
        self.run
    }

    /// The words of work space for [`enter`](Self::enter) and [`leave`](Self::leave).
    pub fn work(&self) -> usize {
        let k = self.engine.shape.words;
        (self.run() * self.words.max(k) + bases::work_words(k)).next_multiple_of(LINE_WORDS)
    }

    /// Rough nanoseconds to convert one element.
    pub fn time(&self) -> usize {
        if self.is_cheap() { self.words.div_ceil(3) } else { self.words * (4 + self.words / 4) }
    }

    /// Writes the twins of up to a run of canonical elements. It does not allocate.
    pub fn enter(&self, out: &mut [u64], x: &[u64], work: &mut [u64]) {
        let k = self.engine.shape.words;
        match &self.digits {
            Digits::Grouped(grouping) => grouping.group(self.engine.backend, out, x, work),
            Digits::Binary { to_digits, .. } => {
                let (padded, work) = work.split_at_mut(out.len());
                padded
                    .chunks_exact_mut(k)
                    .zip(x.chunks_exact(self.words))
                    .for_each(|(out, x)| gmp::copy_padded(out, x));
                to_digits.apply(out, k, padded, work);
            }
        }
    }

    /// Writes the elements of up to a run of canonical twins. It does not allocate.
    pub fn leave(&self, out: &mut [u64], x: &[u64], work: &mut [u64]) {
        let k = self.engine.shape.words;
        match &self.digits {
            Digits::Grouped(grouping) => grouping.ungroup(self.engine.backend, out, x, work),
            Digits::Binary { to_binary, .. } => {
                let (padded, work) = work.split_at_mut(x.len());
                to_binary.apply(padded, k, x, work);
                for (out, limbs) in out.chunks_exact_mut(self.words).zip(padded.chunks_exact(k)) {
                    out.copy_from_slice(&limbs[..self.words]);
                }
            }
        }
    }

    /// Whether the twin of an element has no more words than the element.
    pub fn fits(&self) -> bool {
        self.engine.shape.words <= self.words
    }
}

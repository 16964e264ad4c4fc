//! A polynomial as a sum of parts whose coefficients are alike in size, and lie close together.

use super::Integer;
use super::dense::Chunking;
use super::product::MAX_WASTE;
use crate::error::Result;
use crate::field::word::residues::extended_gcd;
use crate::gmp;
use crate::poly::cost::{self, Costs};
use crate::runtime::memory;

/// Each class has coefficients up to this many times as long as those of the one below.
const CLASS_RATIO: usize = 4;

/// A coefficient that is trimmed and not zero, with its degree.
type Term<'a> = (usize, Integer<'a>);

/// Some terms in order of degree.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub terms: &'a [Term<'a>],
    pub bits: usize,
    limbs: usize,
    /// The gcd of the differences of the degrees, which is 0 for one term.
    stride: usize,
}

/// Terms of like size, and ways to cut them at their gaps.
pub struct Class<'a> {
    terms: Vec<Term<'a>>,
}

fn gcd(a: usize, b: usize) -> usize {
    if b <= 1 { if b == 0 { a } else { 1 } } else { extended_gcd(a as u64, b as u64).0 as usize }
}

impl<'a> Part<'a> {
    fn of(terms: &'a [Term<'a>]) -> Self {
        let stride = terms.windows(2).fold(0, |stride, pair| gcd(pair[1].0 - pair[0].0, stride));
        let bits = terms.iter().map(|(_, z)| gmp::bit_length(z.limbs)).max().expect("a term");
        Self { terms, bits, limbs: terms.iter().map(|(_, z)| z.limbs.len()).sum(), stride }
    }

    pub fn first(&self) -> usize {
        self.terms[0].0
    }

    pub fn last(&self) -> usize {
        self.terms[self.terms.len() - 1].0
    }

    fn span(&self, stride: usize) -> usize {
        (self.last() - self.first()) / stride + 1
    }

    /// Every coefficient from the first term to the last, as a polynomial in X^stride.
    pub fn spread(&self, stride: usize) -> Result<Vec<Integer<'a>>> {
        let mut coefficients = memory::reserved(self.span(stride))?;
        coefficients.resize(self.span(stride), Integer { negative: false, limbs: &[] });
        self.terms.iter().for_each(|&(degree, z)| coefficients[(degree - self.first()) / stride] = z);
        Ok(coefficients)
    }
}

/// The cost of a product of parts, and the stride at which it is dense, unless it goes term by term.
pub fn cost(costs: &'static Costs, a: &Part, b: &Part) -> (f64, Option<usize>) {
    let typical = |part: &Part| part.limbs.div_ceil(part.terms.len());
    let by_terms = a.terms.len() as f64 * b.terms.len() as f64 * cost::integer_term(typical(a), typical(b));
    if by_terms < cost::RESIDUE_CALL {
        return (by_terms, None);
    }
    let stride = gcd(a.stride, b.stride).max(1);
    // The result is also padded, and added to the rest.
    let adding = (a.span(stride) + b.span(stride)) as f64 * cost::integer_addition(a.bits + b.bits);
    let dense = Chunking::estimate(costs, [(a.span(stride), a.bits), (b.span(stride), b.bits)]) + adding;
    if dense < by_terms { (dense, Some(stride)) } else { (by_terms, None) }
}

/// The terms by size. Neighbouring sizes stay together while that wastes little.
pub fn classes<'a>(a: &[Integer<'a>]) -> Result<Vec<Class<'a>>> {
    let trimmed = a.iter().map(|z| Integer { limbs: gmp::trimmed(z.limbs), ..*z });
    let terms = trimmed.enumerate().filter(|(_, z)| !z.limbs.is_empty());
    let rank = |z: &Integer| (z.limbs.len() + 1).ilog(CLASS_RATIO) as usize;
    // For each rank: its terms, their words, and the most words of one.
    let mut ranks = [[0; 3]; usize::BITS as usize / 2];
    for (_, z) in terms.clone() {
        let [count, words, most] = &mut ranks[rank(&z)];
        (*count, *words, *most) = (*count + 1, *words + z.limbs.len() + 1, (*most).max(z.limbs.len() + 1));
    }
    let mut classes = Vec::new();
    let mut end = ranks.len();
    while let Some(top) = ranks[..end].iter().rposition(|&[count, ..]| count > 0) {
        let [mut count, mut words, most] = ranks[top];
        let mut low = top;
        while low > 0 && (count + ranks[low - 1][0]) * most <= MAX_WASTE * (words + ranks[low - 1][1]) {
            low -= 1;
            (count, words) = (count + ranks[low][0], words + ranks[low][1]);
        }
        let mut class = memory::reserved(count)?;
        class.extend(terms.clone().filter(|(_, z)| (low..=top).contains(&rank(z))));
        classes.push(Class { terms: class });
        end = low;
    }
    Ok(classes)
}

impl Class<'_> {
    /// Its runs between gaps of more than `gap` degrees, unless there are too many to list.
    fn runs(&self, gap: usize) -> Option<Vec<Part<'_>>> {
        let runs = self.terms.chunk_by(|low, high| high.0 - low.0 <= gap);
        let mut parts = memory::reserved(runs.clone().count()).ok()?;
        parts.extend(runs.map(Part::of));
        Some(parts)
    }

    /// Whole, and then cut ever more finely.
    fn cuts(&self) -> Vec<Vec<Part<'_>>> {
        let mut cuts = vec![vec![Part::of(&self.terms)]];
        for runs in [1 << 15, 1 << 10, 1 << 5].into_iter().filter_map(|gap| self.runs(gap)) {
            // Single terms gain nothing from being parts.
            if runs.len() > cuts[cuts.len() - 1].len() && runs.len() < self.terms.len() {
                cuts.push(runs);
            }
        }
        cuts
    }
}

/// The cuts of two classes whose products, each part by each, cost least.
pub fn plan<'a>(costs: &'static Costs, a: &'a Class, b: &'a Class) -> [Vec<Part<'a>>; 2] {
    let mut cuts = [a.cuts(), b.cuts()];
    let mut best = [0, 0];
    let mut least = f64::INFINITY;
    for (i, left) in cuts[0].iter().enumerate() {
        for (j, right) in cuts[1].iter().enumerate() {
            let mut pairs = left.iter().flat_map(|a| right.iter().map(move |b| cost(costs, a, b).0));
            // The time of the estimates bounds the search too.
            let overhead = cost::INTEGER_ESTIMATE * left.len() as f64 * right.len() as f64;
            if let Some(total) =
                pairs.try_fold(overhead, |total, cost| Some(total + cost).filter(|&total| total < least))
            {
                (best, least) = ([i, j], total);
            }
        }
    }
    [0, 1].map(|side| cuts[side].swap_remove(best[side]))
}

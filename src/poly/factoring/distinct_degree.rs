//! Kaltofen and Shoup's baby and giant steps, which sort the factors of a squarefree polynomial by degree.
//!
//! An irreducible polynomial of degree d divides X^(p^j) - X^(p^i) just if d divides j - i. The baby steps are the X^(p^i)
//! for i below l, and the giant steps those for the multiples of l. So once the factors up to degree j - l are gone, the
//! product of the differences between giant step j and every baby step has the factors up to degree j.

use super::frobenius::Frobenius;
use crate::error::Result;
use crate::poly::owned::{self, LEADING, Poly, degree, push, take_common};
use crate::poly::{QuotientRing, Ring, tasks};
use crate::progress::{self, Stage};
use crate::runtime::memory;
use crate::runtime::threads::num_threads;
use std::mem;

/// The giant steps that share one gcd, unless there are more threads to give one each.
const BATCH: usize = 4;

/// Products of factors, each with the degree that all its factors have.
type Products = Vec<(Poly, usize)>;

/// Residues modulo a multiple of what is left to factor.
struct Steps {
    babies: Vec<Poly>,
    /// The first giant step, and the latest.
    stride: Poly,
    giant: Poly,
    /// From one giant step to the next. It is made at first use.
    leap: Option<Frobenius>,
}

/// Splits the modulus, given the residue `image` of X^p. No table has over `room` residues.
pub fn split(ring: &Ring, whole: &QuotientRing, image: &[u64], room: usize) -> Result<Products> {
    let n = whole.degree();
    let count = ((n / 3).isqrt() + 1).min(n / 2).clamp(1, room);
    let stage = Stage::begin(c"distinct degrees", count + (n / 2).div_ceil(count));
    let mut steps = Steps::new(ring, whole, image, count, room, &stage)?;
    let count = steps.babies.len();
    let mut products = Vec::new();
    let mut rest = memory::copied(whole.modulus())?;
    let mut shrunk: Option<QuotientRing> = None;
    // The factors up to this degree are gone.
    let mut covered = 0;
    while covered < degree(ring, &rest) / 2 {
        let (left, reach) = (degree(ring, &rest), degree(ring, &rest) / 2);
        let remaining = (reach - covered).div_ceil(count);
        if steps.repays_shrinking(shrunk.as_ref().unwrap_or(whole).degree(), left, remaining) {
            steps.reduce(ring, shrunk.insert(QuotientRing::new(ring, &rest, LEADING)?))?;
        }
        let modulo = shrunk.as_ref().unwrap_or(whole);
        // The first giant step goes alone, since the rest need a table that may prove needless.
        let batch = if covered == 0 { 1 } else { remaining.min(BATCH.max(num_threads()).min(room)) };
        let mut giants = memory::reserved(batch)?;
        for low in (covered..).step_by(count).take(batch) {
            if low > 0 {
                steps.advance(ring, modulo, remaining, room)?;
            }
            giants.push((low, memory::copied(&steps.giant)?));
            stage.advance(1)?;
        }
        let babies = &steps.babies;
        let intervals = tasks::map(giants.iter(), modulo.task_time(ring, count as f64), |(low, giant)| {
            interval(ring, modulo, giant, &babies[count.saturating_sub(reach - low)..])
        })?;
        let mut all = memory::copied(&intervals[0])?;
        for interval in &intervals[1..] {
            all = modulo.mul(ring, &all, interval)?;
        }
        let mut found = take_common(ring, &mut rest, &all)?;
        for ((low, giant), interval) in giants.iter().zip(&intervals) {
            if !is_settled(ring, &mut products, &mut found, *low)? {
                refine(ring, &mut products, take_common(ring, &mut found, interval)?, *low, giant, babies)?;
            }
        }
        covered += batch * count;
    }
    is_settled(ring, &mut products, &mut rest, covered)?;
    Ok(products)
}

/// Whether f is constant or must be irreducible, if it has no factor up to degree `low`. Then it goes to the products.
fn is_settled(ring: &Ring, products: &mut Products, f: &mut Poly, low: usize) -> Result<bool> {
    let n = degree(ring, f);
    if n > 0 && n / 2 <= low {
        push(products, (mem::take(f), n))?;
    }
    Ok(n / 2 <= low)
}

/// The product of the differences between a giant step and some baby steps.
fn interval(ring: &Ring, modulo: &QuotientRing, giant: &[u64], babies: &[Poly]) -> Result<Poly> {
    let mut product = memory::copied(giant)?;
    let (mut next, mut difference) = (memory::zeroed(giant.len())?, memory::zeroed(giant.len())?);
    ring.sub(&mut product, &babies[0]);
    for baby in &babies[1..] {
        difference.copy_from_slice(giant);
        ring.sub(&mut difference, baby);
        modulo.mul_into(ring, &mut next, &product, &difference)?;
        mem::swap(&mut product, &mut next);
        progress::pulse()?;
    }
    Ok(product)
}

/// Splits f, whose factors have degrees above `low` and within the reach of the giant step.
fn refine(
    ring: &Ring,
    products: &mut Products,
    mut f: Poly,
    low: usize,
    giant: &[u64],
    babies: &[Poly],
) -> Result<()> {
    for (low, baby) in (low..).zip(babies.iter().rev()) {
        if is_settled(ring, products, &mut f, low)? {
            break;
        }
        let product = take_common(ring, &mut f, &owned::difference(ring, giant, baby)?)?;
        if degree(ring, &product) > 0 {
            push(products, (product, low + 1))?;
        }
        progress::pulse()?;
    }
    Ok(())
}

impl Steps {
    /// Takes `count` baby steps, or fewer if they come back to X.
    fn new(
        ring: &Ring,
        modulo: &QuotientRing,
        image: &[u64],
        count: usize,
        room: usize,
        stage: &Stage,
    ) -> Result<Self> {
        let mut babies = memory::reserved(count)?;
        babies.push(modulo.rem(ring, &owned::monomial(ring, 1, 2)?)?);
        let mut giant = memory::copied(image)?;
        let uses = if giant == babies[0] { 0 } else { count - 1 };
        let frobenius = Frobenius::new(ring, modulo, (image, 1), uses, room)?;
        while babies.len() < count && giant != babies[0] {
            let next = frobenius.apply(ring, modulo, &giant)?;
            babies.push(mem::replace(&mut giant, next));
            stage.advance(1)?;
        }
        Ok(Self { babies, stride: memory::copied(&giant)?, giant, leap: None })
    }

    /// Takes the next giant step, of at most so many more.
    fn advance(&mut self, ring: &Ring, modulo: &QuotientRing, remaining: usize, room: usize) -> Result<()> {
        let leap = match &mut self.leap {
            Some(leap) => leap,
            none => {
                none.insert(Frobenius::new(ring, modulo, (&self.stride, self.babies.len()), remaining, room)?)
            }
        };
        leap.apply(ring, modulo, &self.giant).map(|giant| self.giant = giant)
    }

    /// Whether so many more giant steps repay going from one degree of the modulus to another. Reducing the baby steps
    /// costs about half a giant step, and making a table again one and a half.
    fn repays_shrinking(&self, from: usize, to: usize, remaining: usize) -> bool {
        let half_steps = if self.leap.is_some() { 4 } else { 1 };
        2 * remaining * (from - to) > half_steps * from
    }

    fn reduce(&mut self, ring: &Ring, modulo: &QuotientRing) -> Result<()> {
        self.leap = None;
        for step in self.babies.iter_mut().chain([&mut self.stride, &mut self.giant]) {
            *step = modulo.rem(ring, step)?;
        }
        Ok(())
    }
}

//! Products through the field's own transform, which wins in Fermat fields of many digits.

use super::product::{Method, Sizes, Task};
use super::{Ring, cost, share};
use crate::error::Result;
use crate::field::Family;
use crate::runtime::memory::Scratch;
use crate::runtime::threads::WorkSpaces;
use crate::simd::{Columns, bit_reverse};
use crate::transform::{Direction, MAX_TEMPORARY_WORDS};

/// With fewer digits, word primes win at every length.
const MIN_DIGITS: usize = 16;
/// The coefficients of one task.
const RUN: usize = 32;

#[derive(Clone, Copy)]
enum Scheme {
    /// One cyclic product of this length holds the result.
    Whole(usize),
    /// A transform of this length holds the result at so many eighths of its points.
    Truncated(usize, usize),
    /// The result wraps around this length, and a smaller product separates the overlap.
    Wrapped(usize),
    /// The result is cut into blocks, each the middle of a product of this length.
    Blocks(usize),
}

pub fn serves(ring: &Ring, len: usize) -> bool {
    let engine = ring.engine.twin.as_ref().map_or(&ring.engine, |twin| &twin.engine);
    matches!(engine.arithmetic.family(), Family::Fermat(field) if field.k >= MIN_DIGITS)
        && len <= ring.max_order()
}

/// One transform with its share of a pointwise product.
pub fn transform_cost(ring: &Ring, len: usize) -> f64 {
    ring.costs.own_transform(&ring.engine, len)
}

fn scheme(ring: &Ring, sizes: Sizes) -> Option<(Scheme, f64)> {
    serves(ring, sizes.short).then_some(())?;
    let whole = sizes.period().next_power_of_two();
    let transform = |len| transform_cost(ring, len);
    let blocks = (sizes.short.ilog2() + 1..whole.ilog2()).map(|log| 1 << log).map(|len: usize| {
        (
            Scheme::Blocks(len),
            cost::UNFUSED * transform(len) * (1 + 2 * sizes.wanted().div_ceil(len + 1 - sizes.short)) as f64,
        )
    });
    let overlap = sizes.total().saturating_sub(whole / 2);
    let wrapped = (sizes.long <= whole / 2 && (1..=whole / 4).contains(&overlap)).then(|| {
        let top = Sizes { first: overlap - 1, ..Sizes::whole(overlap, overlap) };
        (Scheme::Wrapped(whole / 2), 3.0 * transform(whole / 2) + Method::choose(ring, top).1)
    });
    let eighths = (8 * sizes.total()).div_ceil(whole);
    // Shorter transforms have too few rows to leave some out.
    let lengths = 8 * ring.engine.shape.lanes * ring.engine.shape.shift_order.min(32)
        ..=MAX_TEMPORARY_WORDS / ring.words();
    let truncated = (ring.radix().is_some() && eighths < 8 && lengths.contains(&whole))
        .then(|| (Scheme::Truncated(whole, eighths), cost::truncated(eighths) * 3.0 * transform(whole)));
    let schemes =
        blocks.chain(wrapped).chain(truncated).chain([(Scheme::Whole(whole), 3.0 * transform(whole))]);
    let fitting = schemes.filter(
        |&(
            Scheme::Whole(len) | Scheme::Truncated(len, _) | Scheme::Wrapped(len) | Scheme::Blocks(len),
            _,
        )| { len <= ring.max_order() },
    );
    fitting.min_by(|a, b| a.1.total_cmp(&b.1))
}

pub fn cost(ring: &Ring, sizes: Sizes) -> Option<f64> {
    Some(scheme(ring, sizes)?.1)
}

pub fn multiply(ring: &Ring, task: Task) -> Result<()> {
    let Task { long, short, sizes, .. } = &task;
    let words = ring.words();
    let (scheme, time) = scheme(ring, *sizes).expect("chosen");
    match scheme {
        Scheme::Whole(len) => {
            task.out.copy_from_slice(ring.part(&cyclic(ring, long, short, len)?, sizes.first, sizes.end))
        }
        Scheme::Truncated(len, eighths) => {
            let mut product = partial_product(ring, [long, short], len, eighths)?;
            reduce_to_eighths(ring, &mut product, eighths)?;
            task.out.copy_from_slice(ring.part(&product, sizes.first, sizes.end))
        }
        Scheme::Wrapped(len) => {
            let top = ring.product(len, sizes.total() - len, long, short)?;
            let mut low = cyclic(ring, long, short, len)?;
            ring.sub(&mut low, &top);
            let low = ring.part(&low, sizes.first, sizes.end);
            let high = ring.part(&top, sizes.first.saturating_sub(len), sizes.end.saturating_sub(len));
            task.out[..low.len()].copy_from_slice(low);
            task.out[low.len()..].copy_from_slice(high);
        }
        Scheme::Blocks(len) => {
            prepare(ring, len)?;
            let factor = spectrum(ring, short, len)?;
            let step = len + 1 - sizes.short;
            let mut product = Scratch::of_words(task.out.len())?;
            share(product.chunks_mut(step * words).enumerate(), time as usize, |(block, out)| {
                let first = sizes.first + block * step;
                let start = (first + 1).saturating_sub(sizes.short);
                let mut values = spectrum(ring, ring.part(long, start, first + step), len)?;
                ring.mul_each(&mut values, &factor)?;
                interpolate(ring, &mut values)?;
                out.copy_from_slice(&values[(first - start) * words..][..out.len()]);
                Ok(())
            })?;
            task.out.copy_from_slice(&product);
        }
    }
    Ok(())
}

/// Makes the tables of both directions beforehand, since that uses GMP's allocator, which a pool thread must not.
pub fn prepare(ring: &Ring, len: usize) -> Result<()> {
    ring.transform(len)?.workspace(Direction::Inverse).map(drop)
}

/// The transform of coefficients padded with zeros.
pub fn spectrum(ring: &Ring, coefficients: &[u64], len: usize) -> Result<Scratch> {
    let transform = ring.transform(len)?;
    let mut values = Scratch::of_words(len * ring.words())?;
    assert!(transform.apply(&mut values, Some(coefficients), &mut transform.workspace(Direction::Forward)?));
    Ok(values)
}

/// The spectrum of length `len` within one that is as long or longer.
pub fn thinned(ring: &Ring, spectrum: &[u64], len: usize) -> Result<Scratch> {
    let mut values = Scratch::of_words(len * ring.words())?;
    for (value, run) in values.chunks_exact_mut(ring.words()).zip(spectrum.chunks_exact(spectrum.len() / len))
    {
        value.copy_from_slice(&run[..value.len()]);
    }
    Ok(values)
}

/// Undoes `spectrum`.
pub fn interpolate(ring: &Ring, values: &mut [u64]) -> Result<()> {
    let transform = ring.transform(ring.len(values))?;
    assert!(transform.apply(values, None, &mut transform.workspace(Direction::Inverse)?));
    Ok(())
}

/// a * b modulo X^len - 1, for factors of at most `len` coefficients.
pub fn cyclic(ring: &Ring, a: &[u64], b: &[u64], len: usize) -> Result<Scratch> {
    partial_product(ring, [a, b], len, 8)
}

/// Replaces x by its remainder modulo the polynomial that is zero where [`partial_product`] is right.
///
/// With Y = X^(len/8), that is a product of binomials in Y, one for each bit of `eighths`. Its coefficients are powers of r,
/// since the default root of order 8 is r^(k/4).
fn reduce_to_eighths(ring: &Ring, x: &mut [u64], eighths: usize) -> Result<()> {
    let k = ring.words();
    let block = x.len() / 8;
    // A term of the polynomial is a degree in Y and an exponent of r.
    let mut terms = vec![(0, 0)];
    for size in [4, 2, 1].into_iter().filter(|size| eighths & size != 0) {
        let constant = k + 2 * k - bit_reverse(eighths & !(2 * size - 1), 8) * size % 8 * k / 4;
        terms = terms
            .into_iter()
            .flat_map(|(degree, shift)| [(degree + size, shift), (degree, (shift + constant) % (2 * k))])
            .collect();
    }
    terms.sort_by_key(|&(_, shift)| shift % k);
    let bands = Columns::new(x, block).split_range(0..block, RUN * k);
    WorkSpaces::new(block.div_ceil(RUN * k), 4 * block, RUN * k)?.workers().for_each(
        bands,
        |work, mut band| {
            for top in (eighths..8).rev() {
                let quotient = &mut work[..band.width()];
                let mut shifted = 0;
                quotient.copy_from_slice(band.row(top));
                for &(degree, shift) in terms.iter().filter(|&&(degree, _)| degree < eighths) {
                    quotient
                        .chunks_exact_mut(k)
                        .for_each(|x| ring.arithmetic().shift(x, shift % k - shifted));
                    shifted = shift % k;
                    let x = band.row(top - eighths + degree);
                    if shift < k { ring.sub(x, quotient) } else { ring.add(x, quotient) }
                }
            }
        },
    );
    Ok(())
}

/// A polynomial that agrees with a * b at so many eighths of the roots of unity of order `len`, in bit-reversed order.
fn partial_product(ring: &Ring, [a, b]: [&[u64]; 2], len: usize, eighths: usize) -> Result<Scratch> {
    if let Some(product) = ring.transform(len)?.convolve(a, (a != b).then_some(b), eighths) {
        return product;
    }
    let mut values = spectrum(ring, a, len)?;
    ring.mul_each(&mut values, &spectrum(ring, b, len)?)?;
    interpolate(ring, &mut values).map(|()| values)
}

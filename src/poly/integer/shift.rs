//! The Taylor shift a(X + c) over the integers.
//!
//! With a = low + X^h high, the shift is that of low plus (X + c)^h times that of high. Blocks go by Horner's rule: on
//! vectors for c = 1 or -1, and otherwise on one long integer, by Kronecker substitution.

use super::pascal::shift_by_unit;
use super::sums::Sums;
use super::{Integer, Integers, Survey, multiply, trimmed};
use crate::error::Result;
use crate::field::word::divisor::Divisor;
use crate::gmp::{self, limbs, room};
use crate::limits;
use crate::poly::cost::Costs;
use crate::progress::Stage;
use crate::runtime::memory::{self, Scratch};
use crate::simd::Backend;

/// From this length on, vectors repay the conversion to digits.
const MIN_VECTOR_BLOCK: usize = 32;
/// The longest block of Horner's rule on one integer, times the limbs of c.
const MAX_BLOCK: usize = 80;
/// A shift by halves is refused at once without room for so many times the words of its result. It may need more.
const PEAK_FACTOR: usize = 6;

/// The coefficients of a(X + c), without leading zeros.
pub fn taylor_shift(backend: Backend, a: &[Integer], c: Integer) -> Result<Integers> {
    let a = trimmed(a);
    if a.len() <= 1 || c.limbs.is_empty() {
        return Integers::copied(a);
    }
    let most = match c.limbs {
        [1] => Costs::of(backend).max_shift_block(Survey::of(a).bits),
        _ => MAX_BLOCK.div_ceil(c.limbs.len()),
    };
    let limbs = result_limbs(a, c)?;
    if a.len() > most {
        memory::check_room(8 * limits::vector_words(a.len(), PEAK_FACTOR * limbs)?)?;
    }
    let levels = a.len().div_ceil(most).next_power_of_two().ilog2();
    let block = a.len().div_ceil(1 << levels);
    let mut powers = memory::reserved(levels as usize)?;
    for level in 0..levels {
        powers.push(binomial_power(c, block << level)?);
    }
    by_halves(backend, a, c, &powers, &Stage::begin(c"shift", a.len() * (levels as usize + 1)))
}

/// The limbs that hold each coefficient of a(X + c) with its sign. Its size is at most the largest of a's, times
/// n (|c| + 1)^(n - 1).
fn result_limbs(a: &[Integer], c: Integer) -> Result<usize> {
    let growth = match *c.limbs {
        [word] => (word as f64 + 1.0).log2() * (1.0 + 1e-12),
        _ => gmp::bit_length(c.limbs) as f64,
    };
    let bits = (Survey::of(a).bits + a.len().ilog2() as usize + 3) as f64 + growth * (a.len() - 1) as f64;
    super::check_integer_bits(bits).map(|()| bits as usize / 64 + 1)
}

/// The last of the `powers` is (X + c)^h for an h of at least half the length of a, and each is the square of the one before.
fn by_halves(
    backend: Backend,
    a: &[Integer],
    c: Integer,
    powers: &[Integers],
    stage: &Stage,
) -> Result<Integers> {
    let a = trimmed(a);
    let Some((power, lower)) = powers.split_last() else {
        return stage.advance(a.len()).and_then(|()| of_block(backend, a, c));
    };
    let Some((low, high)) = a.split_at_checked(power.iter().len() - 1).filter(|(_, high)| !high.is_empty())
    else {
        return by_halves(backend, a, c, lower, stage);
    };
    let mut product = Integers::empty();
    multiply(backend, &mut product, &by_halves(backend, high, c, lower, stage)?.views()?, &power.views()?)?;
    let low = by_halves(backend, low, c, lower, stage)?;
    let addends = [product.views()?, low.views()?];
    let mut widths = memory::zeroed::<usize>(a.len() + 1)?;
    for terms in &addends {
        widths.iter_mut().zip(terms).for_each(|(width, z)| *width = z.limbs.len().max(*width));
    }
    let mut sums = Sums::new(widths)?;
    for terms in &addends {
        terms.iter().enumerate().for_each(|(index, &z)| sums.add(index, z));
    }
    stage.advance(a.len())?;
    Ok(sums.into_integers())
}

/// (X + c)^h from the top: the coefficient of X^(i-1) is that of X^i times c * i / (h - i + 1).
fn binomial_power(c: Integer, h: usize) -> Result<Integers> {
    let growth = gmp::bit_length(c.limbs) - usize::from(c.limbs == [1]);
    let width = |degree: usize| (h + (h - degree) * growth) / 64 + 1;
    let mut power = Integers::with_widths((0..h + 1).map(width))?;
    let room = width(0) + c.limbs.len() + 1;
    let (mut term, mut product) = (memory::zeroed(room)?, memory::zeroed(room)?);
    room::for_temporaries(8 * room)?;
    term[0] = 1;
    let mut used = 1;
    for degree in (0..=h).rev() {
        power.set(degree, Integer { negative: c.negative && (h - degree) % 2 == 1, limbs: &term[..used] });
        if degree > 0 {
            let len = used + c.limbs.len();
            gmp::mul(&mut product[..len], &term[..used], c.limbs);
            gmp::mul(&mut term[..len + 1], &product[..len], &[degree as u64]);
            Divisor::new((h - degree + 1) as u64).divide(&mut term[..len + 1]);
            used = gmp::trimmed(&term[..len + 1]).len();
        }
    }
    Ok(power)
}

fn of_block(backend: Backend, a: &[Integer], c: Integer) -> Result<Integers> {
    if c.limbs == [1] && a.len() >= MIN_VECTOR_BLOCK {
        return shift_by_unit(backend, a, c.negative, result_limbs(a, c)?);
    }
    by_horner(a, c)
}

/// Evaluates a at B + c, where B is a power of 2^64 above twice every coefficient of the result. The value so far is
/// kept at the top of its room, where a product by B changes nothing. Its sign is taken out, so it is positive.
fn by_horner(a: &[Integer], c: Integer) -> Result<Integers> {
    let mut out = Integers::empty();
    let Some(leading) = a.last() else { return Ok(out) };
    let width = result_limbs(a, c)?;
    let size = limits::vector_words(a.len(), width)?;
    let mut space = Scratch::of_words(2 * size)?;
    let (value, copy) = space.split_at_mut(size);
    value.fill(0);
    for (degree, z) in a.iter().enumerate().rev() {
        let value = &mut value[degree * width..];
        let before = &mut copy[..gmp::trimmed(&value[width..]).len()];
        before.copy_from_slice(&value[width..][..before.len()]);
        for (at, &limb) in c.limbs.iter().enumerate().filter(|_| !before.is_empty()) {
            add_multiple(&mut value[at..], before, limb, c.negative);
        }
        add_multiple(value, z.limbs, 1, z.negative != leading.negative);
    }
    let mut borrow = false;
    for (record, digit) in
        out.reset(a.len(), width)?.chunks_exact_mut(width + 1).zip(value.chunks_exact(width))
    {
        let (sign, magnitude) = record.split_last_mut().expect("a record");
        magnitude.copy_from_slice(digit);
        let wraps = limbs::add_limb(magnitude, borrow.into());
        let is_negative = magnitude[width - 1] >> 63 == 1;
        if is_negative {
            gmp::negate(magnitude);
        }
        *sign = u64::from(is_negative != leading.negative);
        borrow = wraps || is_negative;
    }
    Ok(out)
}

/// x += y * factor, or x -= y * factor, modulo the length of x.
fn add_multiple(x: &mut [u64], y: &[u64], factor: u64, subtract: bool) {
    let (low, high) = x.split_at_mut(y.len());
    match (y.is_empty(), subtract, factor) {
        (true, ..) => false,
        (_, false, 1) => limbs::add_limb(high, gmp::add(low, y).into()),
        (_, true, 1) => limbs::sub_limb(high, gmp::sub(low, y).into()),
        (_, false, _) => limbs::add_limb(high, limbs::add_multiple(low, y, factor)),
        (_, true, _) => limbs::sub_limb(high, limbs::sub_multiple(low, y, factor)),
    };
}

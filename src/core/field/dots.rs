//! Coefficients of a product of short polynomials, each as one sum of products that is reduced once.

use super::big::BigField;
use super::fermat::FermatField;
use super::fermat::ring::FermatRing;
use super::word::divisor::Divisor;
use super::word::montgomery::Montgomery;
use super::{Arithmetic, Family, unrolled, work_words};
use crate::gmp;
use crate::simd::carrying;

const MAX_LIMBS: usize = 8;
const MAX_DIGITS: usize = 8;

/// What a field needs for such sums.
pub enum Dots {
    /// Modulo a word, or else 2^64.
    Word(Option<(u64, Divisor)>),
    /// By Montgomery's reduction, whose division the factor 2^(64 (limbs + 1)) makes up for.
    Limbs {
        field: BigField,
        negated_inverse: u64,
        factor: Vec<u64>,
    },
    Digits(FermatField),
}

/// An integer of three words.
#[derive(Clone, Copy, Default)]
struct Sum([u64; 3]);

impl Sum {
    #[inline(always)]
    fn add_product(&mut self, a: u64, b: u64) {
        let product = u128::from(a) * u128::from(b);
        let (low, carry) = carrying(self.0[0], product as u64, false, false);
        let (middle, carry) = carrying(self.0[1], (product >> 64) as u64, carry, false);
        self.0 = [low, middle, carrying(self.0[2], 0, carry, false).0];
    }

    /// Divides by 2^64, and returns the remainder.
    #[inline(always)]
    fn take(&mut self) -> u64 {
        let [low, middle, top] = self.0;
        self.0 = [middle, top, 0];
        low
    }
}

/// Sets each element of `out` from the pairs of coefficients whose degrees add up to its own, from `first` on.
#[inline(always)]
fn each_coefficient<const N: usize>(
    out: &mut [u64],
    first: usize,
    [a, b]: [&[u64]; 2],
    dot: impl Fn(&[[u64; N]], &[[u64; N]]) -> [u64; N],
) {
    let (a, b) = (a.as_chunks().0, b.as_chunks().0);
    for (degree, out) in (first..).zip(out.as_chunks_mut().0) {
        let low = (degree + 1).saturating_sub(b.len());
        let end = a.len().min(degree + 1);
        *out = dot(&a[low..end], &b[degree + 1 - end..degree + 1 - low]);
    }
}

impl Dots {
    pub fn new(field: &dyn Arithmetic) -> Option<Self> {
        match (field.family(), field.modulus()) {
            (_, [0, 1]) => Some(Self::Word(None)),
            (_, &[m]) if field.words() == 1 => Some(Self::Word(Some((m, Divisor::new(m))))),
            (Family::Fermat(field), _) if field.k <= MAX_DIGITS => Some(Self::Digits(field.clone())),
            (Family::Big(field), m) if m.len() <= MAX_LIMBS && m[0] % 2 == 1 => {
                let mut power = vec![0; m.len() + 2];
                let mut factor = vec![0; m.len()];
                power[m.len() + 1] = 1;
                gmp::div_rem(&mut [0; 3], &mut factor, &power, m);
                Some(Self::Limbs {
                    field: field.clone(),
                    negated_inverse: Montgomery::new(m[0]).inverse.wrapping_neg(),
                    factor,
                })
            }
            _ => None,
        }
    }

    /// The most products in one sum.
    pub fn max_terms(&self) -> usize {
        match self {
            // A column, with its bias, then stays below 2^127.
            Self::Digits(FermatField { r, k, .. }) => {
                ((1 << 125) / u128::from(*r).pow(2) / *k as u128).min(1 << 20) as usize
            }
            _ => 1 << 20,
        }
    }

    /// Writes the coefficients of long * short from degree `first` on, which the product has. `work` is as long as `short`.
    pub fn apply(&self, out: &mut [u64], first: usize, [long, short]: [&[u64]; 2], work: &mut [u64]) {
        match self {
            Self::Word(modulus) => {
                each_coefficient(out, first, [long, short], |a, b| [word_dot(a, b, modulus)])
            }
            Self::Digits(field) => match field.k {
                2 => each_coefficient(out, first, [long, short], |a, b| digit_dot::<2>(a, b, field)),
                4 => each_coefficient(out, first, [long, short], |a, b| digit_dot::<4>(a, b, field)),
                _ => each_coefficient(out, first, [long, short], |a, b| digit_dot::<8>(a, b, field)),
            },
            Self::Limbs { field, negated_inverse, factor } => {
                let raise = |x: &mut [u64]| {
                    x.chunks_exact_mut(factor.len())
                        .for_each(|x| field.mul(x, factor, &mut [0; work_words(MAX_LIMBS)]));
                };
                let raises_short = short.len() <= out.len();
                let m = field.modulus();
                let short = if raises_short {
                    work[..short.len()].copy_from_slice(short);
                    raise(&mut work[..short.len()]);
                    &work[..short.len()]
                } else {
                    short
                };
                let sized = [
                    limb_dots::<2, 3>,
                    limb_dots::<3, 5>,
                    limb_dots::<4, 7>,
                    limb_dots::<5, 9>,
                    limb_dots::<6, 11>,
                    limb_dots::<7, 13>,
                    limb_dots::<8, 15>,
                ];
                sized[m.len() - 2](out, first, [long, short], m, *negated_inverse);
                if !raises_short {
                    raise(out);
                }
            }
        }
    }
}

#[inline(always)]
fn word_dot(a: &[[u64; 1]], b: &[[u64; 1]], modulus: &Option<(u64, Divisor)>) -> u64 {
    let mut sum = Sum::default();
    a.iter().zip(b.iter().rev()).for_each(|([a], [b])| sum.add_product(*a, *b));
    let Sum([low, middle, top]) = sum;
    match modulus {
        None => low,
        Some((m, divisor)) if top == 0 && middle < *m => divisor.div_rem(middle, low).1,
        // There are fewer than 2^64 products below m^2, so the top word is below m.
        Some((_, divisor)) => divisor.div_rem(divisor.div_rem(top, middle).1, low).1,
    }
}

/// Adds the multiples of m that reach a column. One of the first N + 1 gives the next step, and a later one a limb of `rest`.
#[inline(always)]
fn reduce_column<const N: usize>(
    sum: &mut Sum,
    steps: &mut [u64],
    rest: &mut [u64; N],
    (m, negated_inverse): (&[u64; N], u64),
    column: usize,
) {
    for i in (column + 1).saturating_sub(N)..column.min(N + 1) {
        sum.add_product(steps[i], m[column - i]);
    }
    if column <= N {
        steps[column] = sum.0[0].wrapping_mul(negated_inverse);
        sum.add_product(steps[column], m[0]);
        sum.take();
    } else {
        rest[column - N - 1] = sum.take();
    }
}

/// `COLUMNS` is 2N - 1. The sum is below 2^64 m^2, so N + 1 steps of reduction leave less than 2m.
fn limb_dots<const N: usize, const COLUMNS: usize>(
    out: &mut [u64],
    first: usize,
    factors: [&[u64]; 2],
    m: &[u64],
    negated_inverse: u64,
) {
    let m: &[u64; N] = m.first_chunk().expect("N limbs");
    each_coefficient::<N>(
        out,
        first,
        factors,
        #[inline(always)]
        |a, b| {
            let mut sum = Sum::default();
            let mut steps = [0; MAX_LIMBS + 1];
            let mut rest = [0; N];
            unrolled!(column < COLUMNS, COLUMNS => {
                for (a, b) in a.iter().zip(b.iter().rev()) {
                    for i in (column + 1).saturating_sub(N)..N.min(column + 1) {
                        sum.add_product(a[i], b[column - i]);
                    }
                }
                reduce_column(&mut sum, &mut steps, &mut rest, (m, negated_inverse), column);
            });
            reduce_column(&mut sum, &mut steps, &mut rest, (m, negated_inverse), 2 * N - 1);
            reduce_column(&mut sum, &mut steps, &mut rest, (m, negated_inverse), 2 * N);
            let mut less = [0; N];
            let mut borrow = false;
            for i in 0..N {
                (less[i], borrow) = carrying(rest[i], m[i], borrow, true);
            }
            if borrow && sum.0[0] == 0 { rest } else { less }
        },
    );
}

/// A column is below T*r^2 in size, where T is k for each term, and a carry below 2T*r. Adding 2T*r^2 makes their sum positive.
#[inline(always)]
fn digit_dot<const K: usize>(a: &[[u64; K]], b: &[[u64; K]], field: &FermatField) -> [u64; K] {
    let r = u128::from(field.r);
    let twice = 2 * (K * a.len()) as u128;
    let divide = |sum: u128| {
        let (high, middle) = if (sum >> 64) < r {
            (0, (sum >> 64) as u64)
        } else {
            field.divisor.div_rem(0, (sum >> 64) as u64)
        };
        let (low, digit) = field.divisor.div_rem(middle, sum as u64);
        (u128::from(high) << 64 | u128::from(low), digit)
    };
    let mut out = [0; K];
    let mut quotient = twice * r;
    unrolled!(column < K, K => {
        let mut sum = twice * r * (r - 1);
        for (a, b) in a.iter().zip(b.iter().rev()) {
            for i in 0..K {
                let product = u128::from(a[i]) * u128::from(b[(K + column - i) % K]);
                sum = if i <= column { sum.wrapping_add(product) } else { sum.wrapping_sub(product) };
            }
        }
        (quotient, out[column]) = divide(sum.wrapping_add(quotient));
    });
    // The last carry is quotient - 2T*r, and r^k is -1.
    let (high, low) = divide(quotient);
    let owed = [low.into(), high as i128 - twice as i128];
    FermatRing { r: field.r, k: K }.carry(&mut out, |i, digit| i128::from(digit) - owed.get(i).unwrap_or(&0));
    out
}

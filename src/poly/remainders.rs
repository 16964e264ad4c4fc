//! The classical steps of Euclid's algorithm, with no heap while the operands are short.
//!
//! An inversion costs as much as tens to hundreds of products. So while the rows are short, a step takes a
//! pseudo-remainder instead: the true one times a power of the divisor's leading coefficient. [`Euclid`] keeps account
//! of those scales, and one inversion at the end makes up for them all.

use super::Ring;
use super::linear_step::LinearStep;
use super::ring::no_inverse;
use super::schoolbook::Sum;
use crate::dots::floats::{Account, FloatRing, MAX_DROP, PaddedColumn};
use crate::dots::{Dots, Product, Update, with_dots};
use crate::error::Result;
use crate::field::space::{parts, with_many_words, with_words};
use crate::field::word::montgomery::Montgomery;
use std::mem;

/// What an error calls the element that Euclid's algorithm could not invert.
pub const LEADING: &str = "the leading coefficient of a remainder";

/// The steps so far: each row gives a multiple of a remainder from the two operands. Its entries are trimmed.
pub struct Cofactors<T> {
    pub rows: [[T; 2]; 2],
    /// The sum of the quotients' degrees, which no entry's degree exceeds.
    pub degree: usize,
}

/// Euclid's algorithm in one ring, with what its steps have found about the resultant.
///
/// Let step i divide by a polynomial of degree d_i and leading coefficient l_i, with a quotient of degree e_i, and scale
/// the remainder by c_i. It takes from the resultant a sign and l_i^(e_i + e_(i+1)) / c_i^(d_i), where d_i is the sum of
/// the later e.
pub struct Euclid<'a> {
    pub ring: &'a Ring,
    /// The product of the c_i. Modulo a composite, the steps were sound if this is a unit.
    scales: &'a mut [u64],
    /// The degree of the current dividend, if the resultant is wanted.
    degree: Option<usize>,
    numerator: &'a mut [u64],
    denominator: &'a mut [u64],
    last_leading: &'a mut [u64],
    spare: &'a mut [u64],
}

/// Two consecutive remainders, or cofactors of one operand, and room for the next.
struct Column<'a> {
    /// Each row has `padding` words of zeros on both sides.
    rows: [&'a mut [u64]; 3],
    padding: usize,
    /// The words that the first two rows have in use.
    used: [usize; 2],
}

impl<'a> Column<'a> {
    /// The words of a column whose rows hold so many words.
    #[inline(always)]
    fn words(ring: &Ring, capacities: [usize; 3]) -> usize {
        capacities.iter().sum::<usize>() + 6 * padding(ring)
    }

    /// Makes the first two rows from `pair`, in a `space` of zeros.
    #[inline(always)]
    fn new(ring: &Ring, space: &'a mut [u64], capacities: [usize; 3], pair: [&[u64]; 2]) -> Self {
        let padding = padding(ring);
        let rows = parts(space, capacities.map(|words| words + 2 * padding));
        for side in 0..2 {
            rows[side][padding..][..pair[side].len()].copy_from_slice(pair[side]);
        }
        Self { rows, padding, used: pair.map(<[u64]>::len) }
    }

    #[inline(always)]
    fn unpadded(&mut self) -> [&mut [u64]; 3] {
        let [x, y, next] = &mut self.rows;
        [&mut x[self.padding..], &mut y[self.padding..], &mut next[self.padding..]]
    }

    #[inline(always)]
    fn pair(&self) -> [&[u64]; 2] {
        [&self.rows[0][self.padding..][..self.used[0]], &self.rows[1][self.padding..][..self.used[1]]]
    }

    /// Notes that the first row has `used` words, of which those from `low` on are known, less its leading zeros.
    #[inline(always)]
    fn trim_first(&mut self, ring: &Ring, low: usize, used: usize) {
        self.used[0] = low + ring.trimmed(&self.rows[0][self.padding..][low..used]).len();
    }

    /// Ends a step, after which the second row is divided by the first.
    #[inline(always)]
    fn swap(&mut self) {
        self.rows.swap(0, 1);
        self.used.swap(0, 1);
    }

    /// Applies an elimination to the first row, from word `low` up to `used`.
    #[inline(always)]
    fn eliminate(
        &mut self,
        ring: &Ring,
        dots: &mut impl Dots,
        pass: &Elimination,
        low: usize,
        used: usize,
    ) -> Result<()> {
        let [x_used, y_used] = self.used;
        let [x, y, next] = self.unpadded();
        let multiple = Product { a: &y[low..y_used], b: pass.quotient, shift: pass.shift };
        let products = &[Product::of(&x[low..x_used], pass.scale), multiple];
        let out = &mut next[low..used];
        if dots.words() == 1 {
            dots.convolve(out, Update::Set, 0, products);
        } else {
            ring.schoolbook(Sum { out, update: Update::Set, first: 0, products })?;
        }
        self.rows.swap(0, 2);
        self.trim_first(ring, low, used);
        Ok(())
    }

    /// `eliminate` by a linear step, which also ends that step.
    #[inline(always)]
    fn take_step(&mut self, step: &LinearStep, low: usize, used: usize) {
        let known = self.used;
        let [x, y, next] = self.unpadded();
        for (row, known) in [&mut *x, &mut *y].into_iter().zip(known).filter(|&(_, known)| known < used) {
            row[known..used].fill(0);
        }
        step.apply(&mut next[low..used], &x[low..], &y[low..]);
        self.used = [known[1], low + crate::gmp::trimmed(&next[low..used]).len()];
        self.rows.swap(0, 1);
        self.rows.swap(1, 2);
    }

    /// The words of the next cofactor, after a quotient of `quotient` words.
    #[inline(always)]
    fn next_cofactor(&self, quotient: usize, words: usize) -> usize {
        if self.used[1] == 0 { self.used[0] } else { self.used[0].max(self.used[1] + quotient - words) }
    }
}

/// Replaces a row x by scale * x + quotient * X^shift * y, where y is the other row of its column.
struct Elimination<'a> {
    scale: &'a [u64],
    quotient: &'a [u64],
    shift: usize,
}

/// The capacities of the rows of remainders. The spare row takes a first operand that may be scaled.
#[inline(always)]
fn capacities(ring: &Ring, [a, b]: [&[u64]; 2]) -> [usize; 3] {
    [a.len(), b.len(), if a.len() <= ring.max_scaled_words { a.len() } else { b.len() }]
}

/// The zeros on each side of a row, which the steps on doubles read.
#[inline(always)]
fn padding(ring: &Ring) -> usize {
    if ring.floats().is_some() { MAX_DROP + 1 } else { 0 }
}

impl Euclid<'_> {
    /// Runs `work` on a new algorithm, which keeps track of the resultant if given the `degree` of the first dividend.
    #[inline]
    pub fn run<T>(
        ring: &Ring,
        degree: Option<usize>,
        work: impl FnOnce(&mut Euclid) -> Result<T>,
    ) -> Result<T> {
        with_words(5 * ring.words(), |space| {
            let mut elements = parts(space, [ring.words(); 5]);
            elements.iter_mut().for_each(|one| one[0] = 1);
            let [scales, numerator, denominator, last_leading, spare] = elements;
            work(&mut Euclid { ring, scales, degree, numerator, denominator, last_leading, spare })
        })?
    }

    /// Whether the scales matter: to the resultant, or because one may be a divisor of zero.
    #[inline(always)]
    fn counts_scales(&self) -> bool {
        self.degree.is_some() || !self.ring.is_prime()
    }

    /// Notes a step with a quotient of degree `drop`, by a divisor with the given leading coefficient.
    #[inline(always)]
    fn note(&mut self, dots: &mut impl Dots, drop: usize, leading: &[u64]) {
        if let Some(degree) = &mut self.degree {
            if *degree % 2 == 1 && drop.is_multiple_of(2) {
                dots.negate(self.numerator);
            }
            *degree -= drop;
            dots.mul(self.last_leading, leading);
            mul_power(dots, self.numerator, self.last_leading, drop, self.spare);
            mul_power(dots, self.denominator, self.scales, drop, self.spare);
            dots.copy(self.last_leading, leading);
        }
    }

    /// Writes the inverse of the leading coefficient of the last remainder, which is refused if a step was unsound.
    pub fn invert_last(&mut self, inverse: &mut [u64], leading: &[u64]) -> Result<()> {
        inverse.copy_from_slice(leading);
        let is_scaled = !self.ring.is_prime();
        if is_scaled {
            self.ring.mul_element(inverse, self.scales)?;
        }
        if !self.ring.invert_element(inverse)? {
            return Err(no_inverse(LEADING));
        }
        if is_scaled { self.ring.mul_element(inverse, self.scales) } else { Ok(()) }
    }

    /// Writes the resultant over zeros, given the last remainder, which is a constant or zero.
    pub fn resultant(&mut self, out: &mut [u64], constant: &[u64]) -> Result<()> {
        let ring = self.ring;
        if constant.is_empty() {
            let is_sound = ring.is_prime() || ring.invert_element(self.scales)?;
            return if is_sound { Ok(()) } else { Err(no_inverse(LEADING)) };
        }
        let degree = self.degree.expect("the resultant was asked for");
        with_dots!(&ring.dots, dots => {
            out[0] = 1;
            self.note(dots, degree, out);
            mul_power(dots, out, constant, degree, self.spare);
            if !ring.invert_element(self.denominator)? {
                return Err(no_inverse(LEADING));
            }
            dots.mul(out, self.numerator);
            dots.mul(out, self.denominator);
            Ok(())
        })?
    }

    /// Takes every step that keeps the sum of the quotients' degrees within the budget, and calls `finish` on multiples
    /// of the last two remainders. Both operands are trimmed, and the first is no shorter.
    pub fn remainders<T>(
        &mut self,
        pair: [&[u64]; 2],
        budget: usize,
        finish: impl FnOnce(&mut Self, [&[u64]; 2]) -> Result<T>,
    ) -> Result<T> {
        let capacities = capacities(self.ring, pair);
        with_many_words(Column::words(self.ring, capacities), |space| {
            let mut columns = [Column::new(self.ring, space, capacities, pair)];
            self.steps(&mut columns, budget)?;
            finish(self, columns[0].pair())
        })?
    }

    /// Takes the steps of `remainders`, and calls `finish` on their cofactors.
    pub fn cofactors<T>(
        &mut self,
        pair: [&[u64]; 2],
        budget: usize,
        finish: impl FnOnce(&mut Self, Cofactors<&[u64]>) -> Result<T>,
    ) -> Result<T> {
        let ring = self.ring;
        let words = ring.words();
        let [left, right] = [pair[1], pair[0]].map(|other| other.len().clamp(words, (budget + 1) * words));
        let capacities = [capacities(ring, pair), [left; 3], [right; 3]];
        let sizes = capacities.map(|capacities| Column::words(ring, capacities));
        with_many_words(sizes.iter().sum::<usize>() + words, |space| {
            let [remainders, left, right, one] = parts(space, [sizes[0], sizes[1], sizes[2], words]);
            one[0] = 1;
            let mut columns = [
                Column::new(ring, remainders, capacities[0], pair),
                Column::new(ring, left, capacities[1], [one, &[]]),
                Column::new(ring, right, capacities[2], [&[], one]),
            ];
            let degree = self.steps(&mut columns, budget)?;
            let ([a, c], [b, d]) = (columns[1].pair(), columns[2].pair());
            finish(self, Cofactors { rows: [[a, b], [c, d]], degree })
        })?
    }

    /// Works on the remainders and then on any cofactors, and returns the sum of the quotients' degrees.
    #[inline(never)]
    fn steps(&mut self, columns: &mut [Column], budget: usize) -> Result<usize> {
        let ring = self.ring;
        with_words(
            3 * ring.words(),
            |factors| with_dots!(&ring.dots, dots => self.steps_with(dots, columns, budget, factors))?,
        )?
    }

    /// Takes the steps that the kernel on doubles can, and returns the sum of their quotients' degrees.
    #[inline(always)]
    fn float_steps(
        &mut self,
        floats: &FloatRing,
        columns: &mut [Column],
        budget: usize,
        is_first: bool,
    ) -> usize {
        let mut padded = <[PaddedColumn; 3]>::default();
        let padded = &mut padded[..columns.len()];
        for (padded, column) in padded.iter_mut().zip(&mut *columns) {
            for side in 0..if is_first { 0 } else { 2 } {
                column.rows[side][column.padding + column.used[side]..].fill(0);
            }
            *padded = PaddedColumn {
                rows: [mem::take(&mut column.rows[0]), mem::take(&mut column.rows[1])],
                used: column.used,
            };
        }
        let mut account = Account {
            scales: self.scales[0],
            numerator: self.numerator[0],
            denominator: self.denominator[0],
            last_leading: self.last_leading[0],
            degree: self.degree,
        };
        let spent = floats.euclid(padded, budget, Some(&mut account).filter(|_| self.counts_scales()));
        Account {
            scales: self.scales[0],
            numerator: self.numerator[0],
            denominator: self.denominator[0],
            last_leading: self.last_leading[0],
            degree: self.degree,
        } = account;
        for (padded, column) in padded.iter_mut().zip(columns) {
            [column.rows[0], column.rows[1]] = mem::take(&mut padded.rows);
            column.used = padded.used;
        }
        spent
    }

    /// Takes a whole step whose quotient is linear, with what `note` does for it.
    #[inline(always)]
    fn linear_step(
        &mut self,
        prime: Montgomery,
        remainders: &mut Column,
        cofactors: &mut [Column],
        low: usize,
    ) {
        let [x, y] = remainders.pair();
        let step = LinearStep::new(prime, x, y);
        if let Some(degree) = &mut self.degree {
            let times = |x, y| prime.mul(x, prime.convert_in(y));
            let leading = y[y.len() - 1];
            *degree -= 1;
            self.numerator[0] = times(self.numerator[0], times(self.last_leading[0], leading));
            self.denominator[0] = times(self.denominator[0], self.scales[0]);
            self.last_leading[0] = leading;
        }
        self.scales[0] = prime.mul(self.scales[0], step.factors[0]);
        remainders.take_step(&step, low, y.len() - 1);
        for column in cofactors {
            column.take_step(&step, 0, column.next_cofactor(2, 1));
        }
    }

    #[inline(always)]
    fn steps_with(
        &mut self,
        dots: &mut impl Dots,
        columns: &mut [Column],
        budget: usize,
        factors: &mut [u64],
    ) -> Result<usize> {
        let ring = self.ring;
        let words = dots.words();
        let (scale, quotient) = factors.split_at_mut(words);
        let mut spent = 0;
        let mut is_first = true;
        let linear_step_prime = ring.linear_step_prime().filter(|_| words == 1);
        loop {
            let (remainders, cofactors) = columns.split_first_mut().expect("the remainders");
            let [x, y] = remainders.pair();
            let drop = dots.len(&x[y.len()..]);
            if y.is_empty() || drop > budget - spent {
                return Ok(spent);
            }
            if let Some(floats) = ring.floats().filter(|_| words == 1 && drop <= MAX_DROP) {
                spent += self.float_steps(floats, columns, budget - spent, is_first);
                continue;
            }
            is_first = false;
            // Cofactors depend only on the top coefficients of the remainders.
            let low = if cofactors.is_empty() {
                0
            } else {
                x.len().saturating_sub((2 * (budget - spent) + 1) * words)
            };
            let scaled_words = x.len() - low + cofactors.iter().map(|column| column.used[0]).sum::<usize>();
            spent += drop;
            if let Some(prime) = linear_step_prime
                && drop == 1
                && scaled_words <= ring.max_scaled_words
            {
                self.linear_step(prime, remainders, cofactors, low);
                continue;
            }
            let leading = &y[y.len() - words..];
            let y_used = y.len();
            self.note(dots, drop, leading);
            let later_passes = (drop / 2).saturating_mul(scaled_words + ring.pass_words);
            if later_passes.saturating_add(scaled_words) > ring.max_scaled_words || drop > 1 && low > 0 {
                divide_columns(ring, remainders, cofactors, low)?;
            }
            while remainders.used[0] >= y_used {
                let [x, y] = remainders.pair();
                let excess = dots.len(&x[y.len()..]);
                let quotient = &mut quotient[..(excess + 1).min(2) * words];
                pseudo_quotient(dots, scale, quotient, x, y);
                if self.counts_scales() {
                    dots.mul(self.scales, scale);
                }
                let pass = Elimination { scale, quotient, shift: excess.saturating_sub(1) };
                remainders.eliminate(ring, dots, &pass, low, x.len() - quotient.len())?;
                for column in &mut *cofactors {
                    column.eliminate(
                        ring,
                        dots,
                        &pass,
                        0,
                        column.next_cofactor((excess + 1) * words, words),
                    )?;
                }
            }
            columns.iter_mut().for_each(Column::swap);
        }
    }
}

/// Writes the c and the q of one or two coefficients for which c*x + q*y*X^s loses as many top terms. With l the leading
/// coefficient of y, c is l or l^2.
#[inline(always)]
pub fn pseudo_quotient(dots: &mut impl Dots, scale: &mut [u64], quotient: &mut [u64], x: &[u64], y: &[u64]) {
    let words = dots.words();
    let leading = &y[y.len() - words..];
    let (x_rest, x_top) = x.split_at(x.len() - words);
    let (low, high) = quotient.split_at_mut(words);
    if high.is_empty() {
        dots.copy(scale, leading);
        dots.copy(low, x_top);
        return dots.negate(low);
    }
    // q is (x_top * y_next - x_next * l) - x_top * l * X.
    dots.copy(scale, leading);
    dots.negate(scale);
    dots.dot(high, Update::Set, &[[x_top, scale]]);
    let y_next = &y[y.len() - 2 * words..][..words];
    dots.dot(low, Update::Set, &[[x_top, y_next], [&x_rest[x_rest.len() - words..], scale]]);
    dots.dot(scale, Update::Set, &[[leading, leading]]);
}

/// Replaces the first remainder by the true one from word `low` on, and the first cofactors likewise.
#[inline(never)]
fn divide_columns(ring: &Ring, remainders: &mut Column, cofactors: &mut [Column], low: usize) -> Result<()> {
    let words = ring.words();
    let [x_used, y_used] = remainders.used;
    with_words(x_used - y_used + words, |quotient| {
        let [x, y, next] = remainders.unpadded();
        ring.divide(quotient, &mut next[low..y_used - words], &x[low..x_used], &y[low..y_used], LEADING)?;
        remainders.rows.swap(0, 2);
        remainders.trim_first(ring, low, y_used - words);
        if !cofactors.is_empty() {
            ring.negate(quotient);
        }
        for column in cofactors {
            let used = column.next_cofactor(quotient.len(), words);
            let [x_used, y_used] = column.used;
            let [x, y, _] = column.unpadded();
            x[x_used..used].fill(0);
            ring.add_product(&mut x[..used], &y[..y_used], quotient)?;
            column.trim_first(ring, 0, used);
        }
        Ok(())
    })?
}

/// x *= base^exponent. `spare` has room for an element.
#[inline(always)]
pub fn mul_power(dots: &mut impl Dots, x: &mut [u64], base: &[u64], exponent: usize, spare: &mut [u64]) {
    if exponent <= 1 {
        return (0..exponent).for_each(|_| dots.mul(x, base));
    }
    dots.copy(spare, base);
    for bit in (0..exponent.ilog2()).rev() {
        dots.square(spare);
        if exponent >> bit & 1 == 1 {
            dots.mul(spare, base);
        }
    }
    dots.mul(x, spare);
}

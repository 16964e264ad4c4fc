//! Euclid's algorithm by pseudo-remainders, on rows that stay in doubles from the first step to the last.
//!
//! A pass takes the two top terms off the dividend x by x = l^2 x + (q_0 + q_1 X) X^s y, where l is the leading
//! coefficient of the divisor y. It runs on whole vectors, and so reads the zeros that pad each row.

use super::{FloatRing, Moduli, on_vectors};
use crate::simd::{MAX_LANES, Simd};

/// The highest degree of a quotient that [`FloatRing::euclid`] takes. Its rows have one more zero than that on each side.
pub const MAX_DROP: usize = MAX_LANES - 1;

/// Two consecutive remainders, or cofactors of one operand. Each row is padded with zeros on both sides.
#[derive(Default)]
pub struct PaddedColumn<'a> {
    pub rows: [&'a mut [u64]; 2],
    /// The coefficients in use.
    pub used: [usize; 2],
}

/// What the steps have found about the resultant, as `poly::remainders::Euclid` describes it.
#[derive(Clone, Copy)]
pub struct Account<T> {
    pub scales: T,
    pub numerator: T,
    pub denominator: T,
    pub last_leading: T,
    /// The degree of the current dividend, if the resultant is wanted.
    pub degree: Option<usize>,
}

impl FloatRing {
    /// Takes steps while the sum of the quotients' degrees is within the budget and none exceeds [`MAX_DROP`], and
    /// returns that sum. The first column has the remainders. If there are others, the remainders keep only the
    /// coefficients that those depend on.
    pub fn euclid(
        &self,
        columns: &mut [PaddedColumn],
        budget: usize,
        account: Option<&mut Account<u64>>,
    ) -> usize {
        on_vectors!(self.backend, simd => match self.is_exact(3) {
            true => self.moduli(simd).euclid::<true>(columns, budget, account),
            false => self.moduli(simd).euclid::<false>(columns, budget, account),
        })
    }
}

/// The steps modulo one number, or modulo a prime in each lane if `PRIMES`.
pub(super) struct Steps<S: Simd, const PRIMES: bool, const EXACT: bool> {
    pub moduli: Moduli<S>,
    /// How many zero coefficients precede each row. That number exceeds the degree of every quotient.
    pub padding: usize,
    pub account: Option<Account<S::Floats>>,
    /// The top bit is set in each lane where a divisor's leading coefficient was zero.
    pub unlucky: S::Ints,
}

impl<S: Simd> Moduli<S> {
    #[inline(always)]
    fn euclid<const EXACT: bool>(
        &self,
        columns: &mut [PaddedColumn],
        budget: usize,
        account: Option<&mut Account<u64>>,
    ) -> usize {
        let s = self.s;
        let padding = MAX_DROP + 1;
        let mut steps =
            Steps::<S, false, EXACT> { moduli: *self, padding, account: None, unlucky: s.splat(0) };
        if let Some(account) = &account {
            steps.account = Some(Account {
                scales: self.enter::<true>(s.splat(account.scales)),
                numerator: self.enter::<true>(s.splat(account.numerator)),
                denominator: self.enter::<true>(s.splat(account.denominator)),
                last_leading: self.enter::<true>(s.splat(account.last_leading)),
                degree: account.degree,
            });
        }
        for column in &mut *columns {
            for side in 0..2 {
                self.enter_all(&mut column.rows[side][padding..], column.used[side]);
            }
        }
        let spent = steps.run(columns, budget);
        for column in columns {
            for side in 0..2 {
                self.leave_all(&mut column.rows[side][padding..], column.used[side]);
            }
        }
        if let (Some(account), Some(found)) = (account, steps.account) {
            *account = Account {
                scales: self.first_lane(self.leave(found.scales)),
                numerator: self.first_lane(self.leave(found.numerator)),
                denominator: self.first_lane(self.leave(found.denominator)),
                last_leading: self.first_lane(self.leave(found.last_leading)),
                degree: found.degree,
            };
        }
        spent
    }

    /// x * base^exponent.
    #[inline(always)]
    pub(super) fn mul_power<const EXACT: bool>(
        &self,
        mut x: S::Floats,
        mut base: S::Floats,
        mut exponent: usize,
    ) -> S::Floats {
        loop {
            if exponent % 2 == 1 {
                x = self.mul::<EXACT>(x, base);
            }
            exponent /= 2;
            if exponent == 0 {
                return x;
            }
            base = self.mul::<EXACT>(base, base);
        }
    }
}

impl<S: Simd, const PRIMES: bool, const EXACT: bool> Steps<S, PRIMES, EXACT> {
    /// The words of a coefficient.
    const WIDTH: usize = if PRIMES { S::LANES } else { 1 };

    /// The coefficient that is `below` the end of the `used` ones.
    #[inline(always)]
    pub fn top(&self, row: &[u64], used: usize, below: usize) -> S::Floats {
        let at = (self.padding + used - 1 - below) * Self::WIDTH;
        if PRIMES { self.moduli.read(&row[at..]) } else { self.moduli.splat(row[at]) }
    }

    /// The top bit is set in each lane that holds zero.
    #[inline(always)]
    fn zeros(&self, x: S::Floats) -> S::Ints {
        let s = self.moduli.s;
        (s.as_bits(x) & s.splat(u64::MAX >> 1)) - s.splat(1)
    }

    /// The coefficients of a row without the leading ones that are zero in every lane, but no fewer than `low`. A zero's
    /// sign is ignored, since valgrind's `neg_mul_add` gives -0 where a CPU's gives +0.
    #[inline(always)]
    fn trimmed(&self, row: &[u64], low: usize, mut used: usize) -> usize {
        while used > low
            && row[(self.padding + used - 1) * Self::WIDTH..][..Self::WIDTH]
                .iter()
                .all(|&bits| bits << 1 == 0)
        {
            used -= 1;
        }
        used
    }

    /// Notes a step with a quotient of degree `drop`.
    #[inline(always)]
    pub fn note(&mut self, drop: usize, leading: S::Floats) {
        let moduli = self.moduli;
        if let Some(account @ Account { degree: Some(_), .. }) = &mut self.account {
            let degree = account.degree.unwrap_or(0);
            if degree % 2 == 1 && drop.is_multiple_of(2) {
                account.numerator = moduli.s.float(0.0) - account.numerator;
            }
            let both = moduli.mul::<EXACT>(account.last_leading, leading);
            account.numerator = moduli.mul_power::<EXACT>(account.numerator, both, drop);
            account.denominator = moduli.mul_power::<EXACT>(account.denominator, account.scales, drop);
            account.last_leading = leading;
            account.degree = Some(degree - drop);
        }
    }

    /// Returns the sum of the quotients' degrees.
    #[inline(always)]
    pub fn run(&mut self, columns: &mut [PaddedColumn], budget: usize) -> usize {
        let (remainders, cofactors) = columns.split_first_mut().expect("the remainders");
        let moduli = self.moduli;
        let zero = moduli.s.float(0.0);
        let mut spent = 0;
        loop {
            let [mut x_used, y_used] = remainders.used;
            let drop = x_used - y_used;
            if y_used == 0 || drop > budget - spent || drop >= self.padding {
                return spent;
            }
            let low = if cofactors.is_empty() { 0 } else { x_used.saturating_sub(2 * (budget - spent) + 1) };
            spent += drop;
            let [x, y] = &mut remainders.rows;
            let leading = self.top(y, y_used, 0);
            if PRIMES {
                self.unlucky = self.unlucky | self.zeros(leading);
            }
            self.note(drop, leading);
            while x_used >= y_used {
                let x_top = self.top(x, x_used, 0);
                let factors = if x_used == y_used {
                    [leading, zero - x_top, zero]
                } else {
                    let next = [self.top(y, y_used, 1), self.top(x, x_used, 1)];
                    let constant = moduli.dot::<EXACT, 2>([x_top, zero - leading], next);
                    [
                        moduli.mul::<EXACT>(leading, leading),
                        constant,
                        moduli.mul::<EXACT>(x_top, zero - leading),
                    ]
                };
                if let Some(account) = &mut self.account {
                    account.scales = moduli.mul::<EXACT>(account.scales, factors[0]);
                }
                let terms = (x_used - y_used + 1).min(2);
                let shift = x_used - y_used + 1 - terms;
                self.pass(x, y, low..x_used, shift, factors);
                x_used = self.trimmed(x, low, x_used - terms);
                for PaddedColumn { rows: [x, y], used } in &mut *cofactors {
                    let len = if used[1] == 0 { used[0] } else { used[0].max(used[1] + shift + terms - 1) };
                    self.pass(x, y, 0..len, shift, factors);
                    used[0] = self.trimmed(x, 0, len);
                }
            }
            remainders.used[0] = x_used;
            remainders.swap();
            cofactors.iter_mut().for_each(PaddedColumn::swap);
        }
    }

    /// x = c x + (q_0 + q_1 X) X^shift y on the vectors that cover some degrees, from the top down, since the next pass
    /// waits for the top.
    #[inline(always)]
    fn pass(
        &self,
        x: &mut [u64],
        y: &[u64],
        degrees: std::ops::Range<usize>,
        shift: usize,
        factors: [S::Floats; 3],
    ) {
        let moduli = &self.moduli;
        let first = degrees.start * Self::WIDTH / S::LANES * S::LANES;
        let len = (degrees.end * Self::WIDTH).next_multiple_of(S::LANES) - first;
        let x = x[self.padding * Self::WIDTH + first..][..len].chunks_exact_mut(S::LANES);
        let y = &y[(self.padding - shift - 1) * Self::WIDTH + first..][..len + Self::WIDTH];
        let pairs = y[Self::WIDTH..].chunks_exact(S::LANES).zip(y[..len].chunks_exact(S::LANES));
        for (x, (y, lower)) in x.zip(pairs).rev() {
            moduli.write(
                x,
                moduli.dot::<EXACT, 3>(factors, [moduli.read(x), moduli.read(y), moduli.read(lower)]),
            );
        }
    }
}

impl PaddedColumn<'_> {
    #[inline(always)]
    fn swap(&mut self) {
        self.rows.swap(0, 1);
        self.used.swap(0, 1);
    }
}

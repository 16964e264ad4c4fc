//! The vector kernel of word primes. A group is one pack, and a base case is a whole column.

use crate::field::word::divisor::Divisor;
use crate::field::word::montgomery::Montgomery;
use crate::kernel::powers::Powers;
use crate::kernel::{Block, ColumnOps, Factors, Kernel, Shape};
use crate::simd::{Backend, MAX_LANES, Portable, Rows, Simd, with_simd};

/// Shoup's product in 32 bits, for p < 2^30. As in the next, reduced means below 2p.
const SHOUP_32: u8 = 0;
/// Shoup's product from 32-bit halves, for p < 2^62.
const SHOUP_64: u8 = 1;
/// One scalar product for each lane, for any p. Reduced means below p.
const MONTGOMERY: u8 = 2;

/// The longest run of packs that stays in the first cache.
const CACHED: usize = 512;

struct Word<S, const METHOD: u8> {
    simd: S,
    montgomery: Montgomery,
    divisor: Divisor,
}

pub fn kernel(montgomery: Montgomery, backend: Backend) -> Box<dyn ColumnOps> {
    let divisor = Divisor::new(montgomery.p);
    with_simd!(backend, simd => on(simd, montgomery, divisor))
}

fn on<S: Simd>(simd: S, montgomery: Montgomery, divisor: Divisor) -> Box<dyn ColumnOps> {
    match montgomery.p.ilog2() {
        ..30 if !S::PORTABLE => Box::new(Word::<_, SHOUP_32> { simd, montgomery, divisor }),
        ..62 if !S::PORTABLE => Box::new(Word::<_, SHOUP_64> { simd, montgomery, divisor }),
        _ => Box::new(Word::<_, MONTGOMERY> { simd: Portable::<4>, montgomery, divisor }),
    }
}

impl<S: Simd, const METHOD: u8> Word<S, METHOD> {
    #[inline(always)]
    fn each(&self, x: S::Ints, y: S::Ints, apply: impl Fn(&Montgomery, u64, u64) -> u64) -> S::Ints {
        let (mut x, y) = (self.simd.lanes(x), self.simd.lanes(y));
        for lane in 0..S::LANES {
            x.as_mut()[lane] = apply(&self.montgomery, x.as_ref()[lane], y.as_ref()[lane]);
        }
        self.simd.load(&x)
    }

    /// From below 2 * bound to below bound, which is at most 2^63.
    #[inline(always)]
    fn fold(&self, x: S::Ints, bound: u64) -> S::Ints {
        debug_assert!(self.simd.lanes(x).as_ref().iter().all(|&x| x / 2 < bound));
        let less = x - self.simd.splat(bound);
        self.simd.select(less, x, less)
    }

    /// The reduced sum, and a difference that `times` or `reduce` must still reduce.
    #[inline(always)]
    fn butterfly(&self, a: S::Ints, b: S::Ints) -> (S::Ints, S::Ints) {
        if METHOD == MONTGOMERY {
            return (self.each(a, b, Montgomery::add), self.each(a, b, Montgomery::sub));
        }
        (self.reduce(a + b), a - b + self.simd.splat(2 * self.montgomery.p))
    }

    #[inline(always)]
    fn reduce(&self, x: S::Ints) -> S::Ints {
        if METHOD == MONTGOMERY { x } else { self.fold(x, 2 * self.montgomery.p) }
    }

    /// Shoup's `ratio` is floor(w * 2^bits / p). For x below 2^bits, which 4p is, the quotient
    /// x * ratio / 2^bits falls short by at most 1, leaving less than 2p.
    #[inline(always)]
    fn times(&self, x: S::Ints, [w, ratio]: [S::Ints; 2]) -> S::Ints {
        let (s, p) = (self.simd, self.montgomery.p);
        match METHOD {
            MONTGOMERY => self.each(x, w, Montgomery::mul),
            SHOUP_32 => s.mul_halves(x, w) - s.mul_halves(s.shr(s.mul_halves(x, ratio), 32), s.splat(p)),
            _ => {
                let (x_high, w_high, ratio_high) = (s.shr(x, 32), s.shr(w, 32), s.shr(ratio, 32));
                // Leaving out the carries of the low half loses at most 2 more, so less than 4p is left.
                let middle = s.shr(s.mul_halves(x_high, ratio), 32) + s.shr(s.mul_halves(x, ratio_high), 32);
                let q = s.mul_halves(x_high, ratio_high) + middle;
                let cross = (s.mul_halves(x_high, w) + s.mul_halves(x, w_high))
                    - (s.mul_halves(s.shr(q, 32), s.splat(p)) + s.mul_halves(q, s.splat(p >> 32)));
                self.reduce(s.mul_halves(x, w) - s.mul_halves(q, s.splat(p)) + s.shl(cross, 32))
            }
        }
    }

    #[inline(always)]
    fn shared(&self, entry: &[u64]) -> [S::Ints; 2] {
        [self.simd.splat(entry[0]), self.simd.splat(entry[1])]
    }

    /// One level of decimation in frequency, on every run of 2 * `half` packs.
    #[inline(always)]
    fn level(&self, column: &mut [S::Pack], half: usize, roots: &Powers) {
        let (s, step) = (self.simd, roots.order / (2 * half));
        let entries = roots.table.entries.words().as_chunks::<2>().0;
        for run in column.chunks_exact_mut(2 * half) {
            let (low, high) = run.split_at_mut(half);
            let (sum, difference) = self.butterfly(s.load(&low[0]), s.load(&high[0]));
            s.store(&mut low[0], sum);
            s.store(&mut high[0], self.reduce(difference));

            for j in 1..half {
                let (sum, difference) = self.butterfly(s.load(&low[j]), s.load(&high[j]));
                s.store(&mut low[j], sum);
                s.store(&mut high[j], self.times(difference, self.shared(&entries[j * step])));
            }
        }
    }

    fn transform(&self, column: &mut [S::Pack], roots: &Powers) {
        let len = column.len();
        self.run(
            #[inline(always)]
            |this| {
                let mut half = len / 2;
                while half > 2 && (len <= CACHED || half == len / 2) {
                    this.level(column, half, roots);
                    half /= 2;
                }
                // The short levels are spelled out, so that their inner loops vanish.
                if half == 2 {
                    this.level(column, 2, roots);
                }
                if half <= 2 {
                    this.level(column, 1, roots);
                }
            },
        );
        if len > CACHED {
            column.chunks_exact_mut(len / 2).for_each(|half| self.transform(half, roots));
        }
    }
}

impl<S: Simd, const METHOD: u8> Kernel for Word<S, METHOD> {
    type Simd = S;

    #[inline(always)]
    fn shape(&self) -> Shape {
        Shape {
            lanes: S::LANES,
            words: 1,
            packs: 1,
            entry_words: 2,
            work: 0,
            shift_order: 1,
            max_radix: 1 << (usize::BITS - 1),
            max_entries: 1 << 12,
            product_time: 1,
            min_elements: S::LANES,
        }
    }

    #[inline(always)]
    fn run<R>(&self, work: impl FnOnce(&Self) -> R) -> R {
        self.simd.run(self, work)
    }

    #[inline(always)]
    fn load(&self, x: &mut [S::Pack], elements: &[u64], reversed: bool) -> bool {
        let (s, mut pack) = (self.simd, self.simd.lanes(self.simd.read(elements)));
        if reversed {
            pack.as_mut().reverse();
        }
        let words = s.load(&pack);
        s.store(&mut x[0], words);
        !s.any_negative(s.exceeds(words, self.montgomery.p - 1))
    }

    #[inline(always)]
    fn store(&self, elements: &mut [u64], x: &mut [S::Pack], _lazy: bool) {
        let x = self.simd.load(&x[0]);
        let canonical = if METHOD == MONTGOMERY { x } else { self.fold(x, self.montgomery.p) };
        self.simd.write(elements, canonical);
    }

    fn pass(&self, block: Block<S::Pack>, factors: Factors, _work: &mut [S::Pack]) {
        assert!(block.stride == 1 && factors.is_last());
        self.transform(&mut block.packs[..block.count], factors.roots);
    }

    #[inline(always)]
    fn scale(&self, x: &mut [S::Pack], entry: &[u64], _work: &mut [S::Pack]) {
        let product = self.times(self.simd.load(&x[0]), self.shared(entry));
        self.simd.store(&mut x[0], product);
    }

    #[inline(always)]
    fn scale_lanes(
        &self,
        x: &mut [S::Pack],
        entries: Rows<S>,
        _shift: usize,
        parked: Option<&mut [S::Pack]>,
        _work: &mut [S::Pack],
    ) {
        let product = self.times(self.simd.load(&x[0]), self.simd.gather_pair(entries, 0));
        self.simd.store(&mut parked.unwrap_or(x)[0], product);
    }

    #[inline(always)]
    fn unpark(&self, groups: &mut [S::Pack], tile: &[S::Pack]) {
        let s = self.simd;
        let mut rows = [s.splat(0); MAX_LANES];
        for (row, pack) in rows.iter_mut().zip(&tile[..S::LANES]) {
            *row = s.load(pack);
        }
        s.transpose(&mut rows);
        for (group, row) in groups[..S::LANES].iter_mut().zip(rows) {
            s.store(group, row);
        }
    }

    #[inline(always)]
    fn mul(&self, x: &mut [S::Pack], y: &[S::Pack], _work: &mut [S::Pack]) {
        let product =
            self.each(self.simd.load(&x[0]), self.simd.load(&y[0]), |m, x, y| m.mul(x, m.convert_in(y)));
        self.simd.store(&mut x[0], product);
    }

    #[inline(always)]
    fn tabulate(&self, entries: &mut [u64], y: &mut [S::Pack], _work: &mut [S::Pack]) {
        for (entry, &w) in entries.as_chunks_mut().0.iter_mut().zip(y[0].as_ref()) {
            *entry = match METHOD {
                MONTGOMERY => [self.montgomery.convert_in(w), 0],
                SHOUP_32 => [w, self.divisor.div_rem(0, w << 32).0],
                _ => [w, self.divisor.div_rem(w, 0).0],
            };
        }
    }
}

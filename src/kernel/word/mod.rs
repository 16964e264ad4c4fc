//! The vector kernel of word primes. A group is one pack, and a base case is a whole column.

use crate::field::word::divisor::Divisor;
use crate::field::word::montgomery::Montgomery;
use crate::kernel::powers::Powers;
use crate::kernel::{Block, ColumnOps, Factors, Kernel, Shape};
use crate::simd::{Backend, LANES, Pack, Portable, Simd};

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
    #[cfg(target_arch = "x86_64")]
    match backend.avx2 {
        Some(simd) if montgomery.p < 1 << 30 => {
            return Box::new(Word::<_, SHOUP_32> { simd, montgomery, divisor });
        }
        Some(simd) if montgomery.p < 1 << 62 => {
            return Box::new(Word::<_, SHOUP_64> { simd, montgomery, divisor });
        }
        _ => {}
    }
    let _ = backend;
    Box::new(Word::<_, MONTGOMERY> { simd: Portable, montgomery, divisor })
}

impl<S: Simd, const METHOD: u8> Word<S, METHOD> {
    #[inline(always)]
    fn each(&self, x: S::Ints, y: S::Ints, apply: impl Fn(&Montgomery, u64, u64) -> u64) -> S::Ints {
        let (x, y, m) = (self.simd.lanes(x), self.simd.lanes(y), &self.montgomery);
        self.simd.read(&[
            apply(m, x[0], y[0]),
            apply(m, x[1], y[1]),
            apply(m, x[2], y[2]),
            apply(m, x[3], y[3]),
        ])
    }

    /// From below 2 * bound to below bound, which is at most 2^63.
    #[inline(always)]
    fn fold(&self, x: S::Ints, bound: u64) -> S::Ints {
        debug_assert!(self.simd.lanes(x).iter().all(|&x| x / 2 < bound));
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
    fn level(&self, column: &mut [Pack], half: usize, roots: &Powers) {
        let (s, step) = (self.simd, roots.order / (2 * half));
        let entries = roots.table.packs.words().as_chunks::<2>().0;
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

    fn transform(&self, column: &mut [Pack], roots: &Powers) {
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
    #[inline(always)]
    fn shape(&self) -> Shape {
        Shape {
            words: 1,
            packs: 1,
            entry_words: 2,
            work: 0,
            shift_order: 1,
            max_radix: 1 << (usize::BITS - 1),
            max_entries: 1 << 12,
            product_time: 1,
            min_elements: LANES,
        }
    }

    #[inline(always)]
    fn run<R>(&self, work: impl FnOnce(&Self) -> R) -> R {
        self.simd.run(self, work)
    }

    #[inline(always)]
    fn load(&self, x: &mut [Pack], elements: &[u64], reversed: bool) -> bool {
        let (s, &[a, b, c, d]) = (self.simd, elements.first_chunk().expect("a group"));
        let words = s.read(&if reversed { [d, c, b, a] } else { [a, b, c, d] });
        s.store(&mut x[0], words);
        !s.any_negative(s.exceeds(words, self.montgomery.p - 1))
    }

    #[inline(always)]
    fn store(&self, elements: &mut [u64], x: &mut [Pack], _lazy: bool) {
        let x = self.simd.load(&x[0]);
        let canonical = if METHOD == MONTGOMERY { x } else { self.fold(x, self.montgomery.p) };
        self.simd.write(elements.first_chunk_mut().expect("a group"), canonical);
    }

    fn pass(&self, block: Block, factors: Factors, _work: &mut [Pack]) {
        assert!(block.stride == 1 && factors.is_last());
        self.transform(&mut block.packs[..block.count], factors.roots);
    }

    #[inline(always)]
    fn scale(&self, x: &mut [Pack], entry: &[u64], _work: &mut [Pack]) {
        let product = self.times(self.simd.load(&x[0]), self.shared(entry));
        self.simd.store(&mut x[0], product);
    }

    #[inline(always)]
    fn scale_lanes(
        &self,
        x: &mut [Pack],
        entries: [&[u64]; LANES],
        _shift: usize,
        parked: Option<&mut [Pack]>,
        _work: &mut [Pack],
    ) {
        let product = self.times(self.simd.load(&x[0]), self.simd.gather_pair(entries, 0));
        self.simd.store(&mut parked.unwrap_or(x)[0], product);
    }

    #[inline(always)]
    fn unpark(&self, groups: &mut [Pack], tile: &[Pack]) {
        let s = self.simd;
        let rows = s.transpose([s.load(&tile[0]), s.load(&tile[1]), s.load(&tile[2]), s.load(&tile[3])]);
        for (group, row) in groups[..LANES].iter_mut().zip(rows) {
            s.store(group, row);
        }
    }

    #[inline(always)]
    fn mul(&self, x: &mut [Pack], y: &[Pack], _work: &mut [Pack]) {
        let product =
            self.each(self.simd.load(&x[0]), self.simd.load(&y[0]), |m, x, y| m.mul(x, m.convert_in(y)));
        self.simd.store(&mut x[0], product);
    }

    #[inline(always)]
    fn tabulate(&self, entries: &mut [u64], y: &mut [Pack], _work: &mut [Pack]) {
        for (entry, w) in entries.as_chunks_mut().0.iter_mut().zip(y[0].0) {
            *entry = match METHOD {
                MONTGOMERY => [self.montgomery.convert_in(w), 0],
                SHOUP_32 => [w, self.divisor.div_rem(0, w << 32).0],
                _ => [w, self.divisor.div_rem(w, 0).0],
            };
        }
    }
}

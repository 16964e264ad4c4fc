//! A word prime as a [`Kernel`]: a group is one pack, and a base case is a whole column.

use super::{Prepared, WordModulus};
use crate::kernel::powers::Powers;
use crate::kernel::{Factors, Kernel, Lanes, Pack, Shape, StridedGroups};
use crate::simd::{MAX_LANES, Rows, RowsMut, Simd};
use crate::tuning::L1_WORDS;

/// The column kernel of a word prime. Its groups are always reduced.
pub(super) struct WordKernel<M>(pub M);

impl<M: WordModulus> WordKernel<M> {
    #[inline(always)]
    fn shared(&self, entry: &[u64]) -> Prepared<M> {
        [self.0.simd().splat(entry[0]), self.0.simd().splat(entry[1])]
    }

    /// One level of decimation in frequency, on every run of 2 * `half` packs.
    #[inline(always)]
    fn level(&self, column: &mut [Pack<Self>], half: usize, roots: &Powers) {
        let m = &self.0;
        let s = self.0.simd();
        let step = roots.order / (2 * half);
        let entries = roots.table.entries.words().as_chunks::<2>().0;
        for run in column.chunks_exact_mut(2 * half) {
            let (low, high) = run.split_at_mut(half);
            let [sum, difference] = m.backward(s.load(&low[0]), s.load(&high[0]));
            s.store(&mut low[0], m.trim(sum));
            s.store(&mut high[0], m.reduce(difference));
            for j in 1..half {
                let [sum, difference] = m.backward(s.load(&low[j]), s.load(&high[j]));
                s.store(&mut low[j], m.trim(sum));
                s.store(&mut high[j], m.times(difference, self.shared(&entries[j * step])));
            }
        }
    }

    fn transform(&self, column: &mut [Pack<Self>], roots: &Powers) {
        let len = column.len();
        let is_cached = column.len() * M::Simd::LANES <= L1_WORDS;
        self.run(
            #[inline(always)]
            |this| {
                let mut half = len / 2;
                while half > 2 && (is_cached || half == len / 2) {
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
        if !is_cached {
            column.chunks_exact_mut(len / 2).for_each(|half| self.transform(half, roots));
        }
    }
}

impl<M: WordModulus> Kernel for WordKernel<M> {
    type Simd = M::Simd;

    #[inline(always)]
    fn shape(&self) -> Shape {
        Shape {
            lanes: M::Simd::LANES,
            words: 1,
            packs: 1,
            entry_words: 2,
            lane_entry_words: 2,
            joined_packs: 2,
            work: 0,
            shift_order: 1,
            max_radix: 1 << (usize::BITS - 1),
            max_entries: 1 << 12,
            product_time: 1,
            min_elements: M::Simd::LANES,
        }
    }

    #[inline(always)]
    fn run<R>(&self, work: impl FnOnce(&Self) -> R) -> R {
        self.0.simd().run(self, work)
    }

    #[inline(always)]
    fn load(&self, x: &mut [Pack<Self>], elements: Rows<M::Simd>) -> bool {
        let s = self.0.simd();
        let mut pack = Pack::<Self>::default();
        let words = if let Some(adjacent) = elements.adjacent() {
            s.read(adjacent)
        } else {
            (0..).zip(pack.as_mut()).for_each(|(lane, word)| *word = elements.row(lane)[0]);
            s.load(&pack)
        };
        s.store(&mut x[0], self.0.enter(words));
        !s.any_negative(s.exceeds(words, self.0.prime().p - 1))
    }

    #[inline(always)]
    fn clear(&self, x: &mut [Pack<Self>]) {
        let s = self.0.simd();
        s.store(&mut x[0], self.0.enter(s.splat(0)));
    }

    #[inline(always)]
    fn store(&self, mut elements: RowsMut<M::Simd>, x: &mut [Pack<Self>], _lazy: bool) {
        let s = self.0.simd();
        let words = self.0.leave(s.load(&x[0]));
        match elements.adjacent() {
            Some(elements) => s.write(elements, words),
            None => (0..).zip(s.lanes(words).as_ref()).for_each(|(lane, &word)| elements.row(lane)[0] = word),
        }
    }

    fn pass(&self, block: StridedGroups<Pack<Self>>, factors: Factors, _work: &mut [Pack<Self>]) {
        assert!(block.stride == 1 && factors.is_last());
        self.transform(&mut block.packs[..block.count], factors.roots);
    }

    #[inline(always)]
    fn combine(&self, groups: &mut [Pack<Self>], [to, a, b]: [usize; 3], subtract: bool) {
        let m = &self.0;
        let s = self.0.simd();
        let [sum, difference] = m.backward(s.load(&groups[a]), s.load(&groups[b]));
        s.store(&mut groups[to], if subtract { m.reduce(difference) } else { m.trim(sum) });
    }

    #[inline(always)]
    fn scale(&self, x: &mut [Pack<Self>], entry: Option<&[u64]>, _shift: usize, _work: &mut [Pack<Self>]) {
        if let Some(entry) = entry {
            let product = self.0.times(self.0.simd().load(&x[0]), self.shared(entry));
            self.0.simd().store(&mut x[0], product);
        }
    }

    #[inline(always)]
    fn scale_lanes(
        &self,
        x: &mut [Pack<Self>],
        factors: Lanes<M::Simd>,
        _shift: usize,
        parked: Option<&mut [Pack<Self>]>,
        _work: &mut [Pack<Self>],
    ) {
        let s = self.0.simd();
        let factor = match factors {
            Lanes::Gathered(entries) => s.gather_pair(entries, 0),
            Lanes::Joined(packs) => [s.load(&packs[0]), s.load(&packs[1])],
        };
        let product = self.0.times(s.load(&x[0]), factor);
        s.store(&mut parked.unwrap_or(x)[0], product);
    }

    #[inline(always)]
    fn unpark(&self, groups: &mut [Pack<Self>], tile: Rows<M::Simd>) {
        let s = self.0.simd();
        let mut rows = [s.splat(0); MAX_LANES];
        for (lane, row) in rows[..M::Simd::LANES].iter_mut().enumerate() {
            *row = s.read(tile.row(lane));
        }
        s.transpose(&mut rows);
        for (group, row) in groups[..M::Simd::LANES].iter_mut().zip(rows) {
            s.store(group, row);
        }
    }

    #[inline(always)]
    fn mul(&self, x: &mut [Pack<Self>], y: &[Pack<Self>], _work: &mut [Pack<Self>]) {
        let m = &self.0;
        let s = self.0.simd();
        let product = m.times(s.load(&x[0]), m.prepare(m.leave(s.load(&y[0]))));
        s.store(&mut x[0], product);
    }

    #[inline(always)]
    fn tabulate(&self, entries: &mut [u64], y: &mut [Pack<Self>], _work: &mut [Pack<Self>]) {
        let m = &self.0;
        let s = self.0.simd();
        s.scatter_pair(&mut RowsMut::new(entries, 2, 2), 0, m.prepare(m.leave(s.load(&y[0]))));
    }

    #[inline(always)]
    fn join_factors(&self, joined: &mut [Pack<Self>], y: &mut [Pack<Self>], _work: &mut [Pack<Self>]) {
        let m = &self.0;
        let s = self.0.simd();
        let [first, second] = m.prepare(m.leave(s.load(&y[0])));
        joined.copy_from_slice(&[s.lanes(first), s.lanes(second)]);
    }
}

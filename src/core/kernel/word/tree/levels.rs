//! The butterflies of a tree. The bounds in [`float`](super::super::float) depend on which of them call `trim`.

use super::{Finish, Fold, MIN_LENGTH, MIN_VECTORS, NodeRoots, WordTree};
use crate::kernel::word::{Ints, Prepared, WordModulus};
use crate::simd::{MAX_LANES, Simd, array_of, bit_reverse};
use bytemuck::{Zeroable, cast_slice_mut};

type Pack<M> = <<M as WordModulus>::Simd as Simd>::Pack;
type Planes<'a> = [&'a [u64]; 2];
/// The two operands of N butterflies, which overlap their latencies.
type Halves<M, const N: usize> = [[Ints<M>; N]; 2];

#[inline(always)]
fn quarters(x: &mut [u64]) -> [&mut [u64]; 4] {
    let quarter = x.len() / 4;
    let (low, high) = x.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    [a, b, c, &mut d[..quarter]]
}

impl<M: WordModulus> WordTree<M> {
    /// The factors of the nodes from `first` on, each in `run` lanes.
    #[inline(always)]
    fn factors(&self, [low, high]: Planes, first: usize, run: usize) -> Prepared<M> {
        let s = self.0.simd();
        let word = s.spread(&low[first..], run);
        [word, if M::PLANES == 2 { s.spread(&high[first..], run) } else { word }]
    }

    #[inline(always)]
    fn shared(&self, roots: Planes, node: usize) -> Prepared<M> {
        self.factors(roots, node, Self::LANES)
    }

    #[inline(always)]
    fn pairs(words: &mut [u64]) -> &mut [[Pack<M>; 2]] {
        cast_slice_mut::<_, Pack<M>>(words).as_chunks_mut().0
    }

    #[inline(always)]
    fn load(&self, pair: &[Pack<M>; 2], canonical: bool) -> [Ints<M>; 2] {
        let x = array_of!(i in 2 => self.0.simd().load(&pair[i]));
        if canonical { array_of!(i in 2 => self.0.enter(x[i])) } else { x }
    }

    #[inline(always)]
    fn store(&self, pair: &mut [Pack<M>; 2], x: [Ints<M>; 2]) {
        self.0.simd().store(&mut pair[0], x[0]);
        self.0.simd().store(&mut pair[1], x[1]);
    }

    #[inline(always)]
    fn finish(&self, pair: &mut [Pack<M>; 2], x: [Ints<M>; 2], scale: Option<Prepared<M>>, canonical: bool) {
        let x = if let Some(scale) = scale { self.0.times_each(x, [scale; 2]) } else { x };
        self.store(pair, if canonical { array_of!(i in 2 => self.0.leave(x[i])) } else { x });
    }

    /// The factors of a node's sums and of its differences: (scale, scale * w), or (None, w) without a scale.
    #[inline(always)]
    fn scaled(&self, w: Prepared<M>, scale: Option<u64>) -> (Option<Prepared<M>>, Prepared<M>) {
        let (m, Some(scale)) = (&self.0, scale) else { return (None, w) };
        (Some(m.factor(scale)), m.prepare(m.leave(m.times(m.enter(m.simd().splat(scale)), w))))
    }

    /// Forward butterflies: x + w*y and x - w*y.
    #[inline(always)]
    fn down<const N: usize>(
        &self,
        x: [Ints<M>; N],
        y: [Ints<M>; N],
        w: [Prepared<M>; N],
    ) -> [[Ints<M>; N]; 2] {
        let t = self.0.times_each(y, w);
        let both = array_of!(i in N => self.0.forward(x[i], t[i]));
        [array_of!(i in N => both[i][0]), array_of!(i in N => both[i][1])]
    }

    /// Inverse butterflies: x + y, trimmed if `trim`, and w * (x - y).
    #[inline(always)]
    fn up<const N: usize>(
        &self,
        x: [Ints<M>; N],
        y: [Ints<M>; N],
        w: [Prepared<M>; N],
        trim: bool,
    ) -> [[Ints<M>; N]; 2] {
        let both = array_of!(i in N => self.0.backward(x[i], y[i]));
        let sums = array_of!(i in N => if trim { self.0.trim(both[i][0]) } else { both[i][0] });
        [sums, self.0.times_each(array_of!(i in N => both[i][1]), w)]
    }

    #[inline(always)]
    pub(super) fn split_two(&self, [a, b]: [&mut [u64]; 2], roots: Planes, node: usize, canonical: bool) {
        let w = self.shared(roots, node);
        for (a, b) in Self::pairs(a).iter_mut().zip(Self::pairs(b)) {
            let x = self.load(a, canonical);
            let x = if canonical { x } else { array_of!(i in 2 => self.0.trim(x[i])) };
            let [x, y] = self.down(x, self.load(b, canonical), [w; 2]);
            self.store(a, x);
            self.store(b, y);
        }
    }

    #[inline(always)]
    pub(super) fn fold_two(
        &self,
        [a, b]: [&mut [u64]; 2],
        roots: Planes,
        node: usize,
        fold: Fold,
        canonical: bool,
    ) {
        let w = self.shared(roots, node);
        for (a, b) in Self::pairs(a).iter_mut().zip(Self::pairs(b)) {
            let x = self.load(a, canonical);
            let [sums, differences] =
                self.down(array_of!(i in 2 => self.0.trim(x[i])), self.load(b, canonical), [w; 2]);
            let result = if fold == Fold::Add { sums } else { differences };
            self.store(
                if fold == Fold::Mirror { b } else { a },
                array_of!(i in 2 => self.0.reduce(result[i])),
            );
        }
    }

    #[inline(always)]
    pub(super) fn join_two(&self, [a, b]: [&mut [u64]; 2], roots: Planes, node: usize, finish: Finish) {
        let (scale, w) = self.scaled(self.shared(roots, node), finish.scale);
        for (a, b) in Self::pairs(a).iter_mut().zip(Self::pairs(b)) {
            let [x, y] = self.up(self.load(a, false), self.load(b, false), [w; 2], true);
            self.finish(a, x, scale, finish.canonical);
            self.finish(b, y, None, finish.canonical);
        }
    }

    #[inline(always)]
    pub(super) fn split_four(
        &self,
        [a, b, c, d]: [&mut [u64]; 4],
        roots: Planes,
        node: usize,
        canonical: bool,
    ) {
        let w = self.shared(roots, node);
        let u = self.shared(roots, 2 * node);
        let v = self.shared(roots, 2 * node + 1);
        let low = Self::pairs(a).iter_mut().zip(Self::pairs(b));
        let high = Self::pairs(c).iter_mut().zip(Self::pairs(d));
        for ((a, b), (c, d)) in low.zip(high) {
            let ([a0, a1], [b0, b1]) = (self.load(a, canonical), self.load(b, canonical));
            let ([c0, c1], [d0, d1]) = (self.load(c, canonical), self.load(d, canonical));
            let [[a0, a1, b0, b1], [c0, c1, d0, d1]] =
                self.down([self.0.trim(a0), self.0.trim(a1), b0, b1], [c0, c1, d0, d1], [w; 4]);
            let [[a0, a1, c0, c1], [b0, b1, d0, d1]] =
                self.down([a0, a1, c0, c1], [b0, b1, d0, d1], [u, u, v, v]);
            self.store(a, [a0, a1]);
            self.store(b, [b0, b1]);
            self.store(c, [c0, c1]);
            self.store(d, [d0, d1]);
        }
    }

    #[inline(always)]
    pub(super) fn join_four(
        &self,
        [a, b, c, d]: [&mut [u64]; 4],
        roots: Planes,
        node: usize,
        finish: Finish,
    ) {
        let w = self.shared(roots, node);
        let u = self.shared(roots, 2 * node);
        let v = self.shared(roots, 2 * node + 1);
        let low = Self::pairs(a).iter_mut().zip(Self::pairs(b));
        let high = Self::pairs(c).iter_mut().zip(Self::pairs(d));
        let (scale, w) = self.scaled(w, finish.scale);
        let canonical = finish.canonical;
        for ((a, b), (c, d)) in low.zip(high) {
            let ([a0, a1], [b0, b1]) = (self.load(a, false), self.load(b, false));
            let ([c0, c1], [d0, d1]) = (self.load(c, false), self.load(d, false));
            let [[a0, a1, c0, c1], [b0, b1, d0, d1]] =
                self.up([a0, a1, c0, c1], [b0, b1, d0, d1], [u, u, v, v], true);
            let [[a0, a1, b0, b1], [c0, c1, d0, d1]] =
                self.up([a0, a1, b0, b1], [c0, c1, d0, d1], [w; 4], false);
            self.finish(a, [a0, a1], scale, canonical);
            self.finish(b, [b0, b1], scale, canonical);
            self.finish(c, [c0, c1], None, canonical);
            self.finish(d, [d0, d1], None, canonical);
        }
    }

    /// The twiddle factors below N adjacent nodes of two vectors each, on the level whose butterflies span `run` lanes.
    #[inline(always)]
    fn leaf_factors<const N: usize>(&self, [low, high]: Planes, node: usize, run: usize) -> [Prepared<M>; N] {
        let each = Self::LANES / run;
        let roots = [&low[node * each..][..N * each], &high[node * each..][..N * each]];
        array_of!(i in N => self.factors(roots, i * each, run))
    }

    #[inline(always)]
    fn exchange<const N: usize>(&self, [x, y]: Halves<M, N>, run: usize) -> Halves<M, N> {
        let both = array_of!(i in N => self.0.simd().exchange(x[i], y[i], run));
        [array_of!(i in N => both[i][0]), array_of!(i in N => both[i][1])]
    }

    /// The forward level whose butterflies span `run` lanes. It does nothing unless a vector has more lanes than `run`.
    #[inline(always)]
    fn leaf_down<const N: usize>(
        &self,
        halves: Halves<M, N>,
        roots: Planes,
        node: usize,
        run: usize,
    ) -> Halves<M, N> {
        if run >= Self::LANES {
            return halves;
        }
        let [x, y] = self.exchange(halves, run);
        self.down(x, y, self.leaf_factors(roots, node, run))
    }

    #[inline(always)]
    fn leaf_up<const N: usize>(
        &self,
        [x, y]: Halves<M, N>,
        roots: Planes,
        node: usize,
        run: usize,
    ) -> Halves<M, N> {
        if run > Self::LANES {
            return [x, y];
        }
        let halves = self.up(x, y, self.leaf_factors(roots, node, run), run.ilog2() % 2 == 1);
        if run < Self::LANES { self.exchange(halves, run) } else { halves }
    }

    /// The forward levels of N adjacent nodes of two vectors each.
    #[inline(always)]
    fn split_leaves<const N: usize>(
        &self,
        pairs: &mut [[Pack<M>; 2]; N],
        roots: Planes,
        node: usize,
        canonical: bool,
    ) {
        let m = &self.0;
        let s = m.simd();
        let x = array_of!(i in N => m.trim(s.load(&pairs[i][0])));
        let y = array_of!(i in N => s.load(&pairs[i][1]));
        let halves = self.down(x, y, self.leaf_factors(roots, node, Self::LANES));
        let halves = self.leaf_down(halves, roots, node, 4);
        let halves = self.leaf_down(halves, roots, node, 2);
        let [x, y] = self.leaf_down(halves, roots, node, 1);
        for i in 0..N {
            self.store(
                &mut pairs[i],
                if canonical { s.zip(m.leave(x[i]), m.leave(y[i])) } else { [x[i], y[i]] },
            );
        }
    }

    /// Undoes `split_leaves`.
    #[inline(always)]
    fn join_leaves<const N: usize>(
        &self,
        pairs: &mut [[Pack<M>; 2]; N],
        roots: Planes,
        node: usize,
        canonical: bool,
    ) {
        let both = array_of!(i in N => {
            let [x, y] = self.load(&pairs[i], canonical);
            if canonical { self.0.simd().unzip(x, y) } else { [x, y] }
        });
        let halves = [array_of!(i in N => both[i][0]), array_of!(i in N => both[i][1])];
        let halves = self.leaf_up(halves, roots, node, 1);
        let halves = self.leaf_up(halves, roots, node, 2);
        let halves = self.leaf_up(halves, roots, node, 4);
        let [x, y] = self.leaf_up(halves, roots, node, 8);
        for i in 0..N {
            self.store(&mut pairs[i], [x[i], y[i]]);
        }
    }

    /// All the forward levels of adjacent nodes, from node `first` on. Each has `len` words, a power of four times two
    /// vectors.
    pub(super) fn split_cached(
        &self,
        x: &mut [u64],
        roots: &NodeRoots,
        first: usize,
        len: usize,
        canonical: bool,
    ) {
        self.run(
            #[inline(always)]
            move |this| {
                let roots = roots.planes();
                if let Ok(pairs) = Self::pairs(x).try_into() {
                    return this.split_leaves::<{ MIN_VECTORS / 2 }>(pairs, roots, first, canonical);
                }
                let mut first = first;
                let mut len = len;
                while len > 8 * Self::LANES {
                    for (node, x) in (first..).zip(x.chunks_exact_mut(len)) {
                        this.split_four(quarters(x), roots, node, false);
                    }
                    (first, len) = (4 * first, len / 4);
                }
                if len == 8 * Self::LANES {
                    for (node, x) in (first..).zip(x.chunks_exact_mut(8 * Self::LANES)) {
                        this.split_four(quarters(x), roots, node, false);
                    }
                    first *= 4;
                }
                for (index, pairs) in Self::pairs(x).as_chunks_mut::<4>().0.iter_mut().enumerate() {
                    this.split_leaves(pairs, roots, first + 4 * index, canonical);
                }
            },
        );
    }

    /// Undoes `split_cached`.
    pub(super) fn join_cached(
        &self,
        x: &mut [u64],
        roots: &NodeRoots,
        first: usize,
        len: usize,
        canonical: bool,
    ) {
        self.run(
            #[inline(always)]
            move |this| {
                let roots = roots.planes();
                if let Ok(pairs) = Self::pairs(x).try_into() {
                    return this.join_leaves::<{ MIN_VECTORS / 2 }>(pairs, roots, first, canonical);
                }
                let mut first = first * (len / (2 * Self::LANES));
                for (index, pairs) in Self::pairs(x).as_chunks_mut::<4>().0.iter_mut().enumerate() {
                    this.join_leaves(pairs, roots, first + 4 * index, canonical);
                }
                let mut joined = 8 * Self::LANES;
                if joined <= len {
                    first /= 4;
                    for (node, x) in (first..).zip(x.chunks_exact_mut(8 * Self::LANES)) {
                        this.join_four(quarters(x), roots, node, Finish::default());
                    }
                }
                while joined < len {
                    (first, joined) = (first / 4, 4 * joined);
                    for (node, x) in (first..).zip(x.chunks_exact_mut(joined)) {
                        this.join_four(quarters(x), roots, node, Finish::default());
                    }
                }
            },
        );
    }

    /// See [`TreeOps::forward_short`](super::TreeOps::forward_short).
    #[inline(always)]
    pub(super) fn across_lanes(
        &self,
        vectors: &mut [u64],
        len: usize,
        roots: &NodeRoots,
        scale: Option<u64>,
    ) {
        const MOST: usize = MIN_LENGTH / 2;
        let m = &self.0;
        let s = self.0.simd();
        let scale = scale.map(
            #[inline(always)]
            |scale| m.factor(scale),
        );
        let mut column = [Pack::<M>::zeroed(); MOST];
        let mut rows = [s.splat(0); MAX_LANES];
        let roots = roots.planes();
        let positions = array_of!(i in MOST => bit_reverse(i % MOST, len) % MOST);
        for vectors in vectors.chunks_mut(Self::LANES * len) {
            // Spare lanes repeat the last vector.
            let starts = array_of!(lane in MAX_LANES => (lane * len).min(vectors.len() - len));
            for (tile, packs) in column[..len].chunks_exact_mut(Self::LANES).enumerate() {
                for lane in 0..Self::LANES {
                    rows[lane] = m.enter(s.read(&vectors[starts[lane] + tile * Self::LANES..]));
                }
                s.transpose(&mut rows);
                for lane in 0..Self::LANES {
                    s.store(&mut packs[lane], rows[lane]);
                }
            }
            for level in 0..len.ilog2() {
                let half = len >> (level + 1);
                for index in 0..len / 2 {
                    let node = index >> half.trailing_zeros();
                    let low = (index + node * half) % MOST;
                    let a = s.load(&column[low]);
                    let b = s.load(&column[(low + half) % MOST]);
                    let t = if node == 0 { m.reduce(b) } else { m.times(b, self.shared(roots, node)) };
                    let [sum, difference] = m.forward(m.trim(a), t);
                    s.store(&mut column[low], sum);
                    s.store(&mut column[(low + half) % MOST], difference);
                }
            }
            for (tile, positions) in positions[..len].chunks_exact(Self::LANES).enumerate() {
                for lane in 0..Self::LANES {
                    let x = s.load(&column[positions[lane] % MOST]);
                    rows[lane] = m.leave(if let Some(scale) = scale { m.times(x, scale) } else { x });
                }
                s.transpose(&mut rows);
                for lane in 0..Self::LANES {
                    s.write(&mut vectors[starts[lane] + tile * Self::LANES..], rows[lane]);
                }
            }
        }
    }
}

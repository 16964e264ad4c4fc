//! Transforms of up to 2k points, made of additions and rotations alone.
//!
//! A run of 4q groups is a polynomial modulo X^4q - r^4s. A stage splits it into its residues modulo
//! X^q - r^s * (1, -1, i, -i), with i = r^(k/2). The first stage rotates nothing, and so works in place. The
//! recursion below it is depth first, and each result gets its twiddle factor as soon as it is made.

use super::Lazy;
use super::digit::signs;
use super::product::{JoinedPlanes, SharedEntry};
use crate::field::unrolled;
use crate::kernel::{Factors, SlotFactor, StridedGroups};
use crate::simd::Simd;
use bytemuck::cast_slice;

/// A polynomial modulo X^count - r^turn whose results go to the slots from `slot` on.
#[derive(Clone, Copy)]
struct Residue {
    count: usize,
    turn: usize,
    slot: usize,
    /// Levels of additions since the last carry.
    levels: u32,
}

impl Residue {
    #[inline(always)]
    fn part(self, radix: usize, index: usize, k: usize) -> Self {
        let count = self.count / radix;
        let turn = self.turn / radix + [0, k, k / 2, 3 * k / 2][index];
        Self { count, turn, slot: self.slot + index * count, levels: self.levels + radix.ilog2() }
    }
}

impl<S: Simd, const K: usize, const P: usize> Lazy<S, K, P> {
    pub fn base_case(&self, mut block: StridedGroups<S::Pack>, factors: Factors, work: &mut [S::Pack]) {
        let packs = self.packs();
        let whole = Residue { count: block.count, turn: 0, slot: 0, levels: 0 };
        if const { matches!(K, 2..=8) && !Self::WIDE && !S::PORTABLE }
            && block.count == 1 << self.layout.headroom
            && block.count == 2 * K
        {
            return self.spelled_out(&mut block, &factors, work);
        }
        let radix = if block.count.trailing_zeros() % 2 == 1 { 2 } else { 4 };
        self.first_stage(&mut block, radix);
        if block.count > radix {
            for index in 0..radix {
                self.descend(&mut block, None, whole.part(radix, index, self.k()), &factors, work);
            }
        } else if !factors.is_last() {
            let (results, work) = work.split_at_mut(radix * packs);
            for (slot, x) in results.chunks_exact_mut(packs).enumerate() {
                self.copy(x, &block.packs[slot * block.stride..]);
            }
            self.finish(&mut block, 0, results, &factors, work);
        }
    }

    /// A base case of 2k points for k <= 8, where the headroom needs no carry between levels. As one piece of code, its
    /// rotations are free and its products are inlined.
    fn spelled_out(&self, block: &mut StridedGroups<S::Pack>, factors: &Factors, work: &mut [S::Pack]) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let whole = Residue { count: 2 * K, turn: 0, slot: 0, levels: 0 };
                let words = 2 * K * K;
                let (results, work) = work.split_at_mut(words);
                let parts = &mut work[..words];
                match K {
                    4 => this.halves(parts, block.packs, block.stride),
                    _ => this.stage::<false>(parts, block.packs, block.stride, 0),
                }
                let out = if factors.is_last() { &mut block.packs[..words] } else { &mut *results };
                unrolled!(index < K / 2, K / 2 => {
                    let out = &mut out[4 * K * index..][..4 * K];
                    let part = &parts[4 * K * index..][..4 * K];
                    match K {
                        2 => out.copy_from_slice(part),
                        _ => this.any_stage(out, part, K, whole.part(K / 2, index, K).turn / 4),
                    }
                });
                for (slot, x) in results.chunks_exact(K).enumerate() {
                    let Some((factor, shift)) = factors.of(slot) else { return };
                    let out = &mut block.packs[slot * block.stride..][..K];
                    match factor {
                        SlotFactor::One => this.inlined_reduce(out, x, shift),
                        SlotFactor::Shared(entry) => {
                            this.inlined_product(out, Some(x), SharedEntry(entry), shift, work)
                        }
                        SlotFactor::Joined(words) => {
                            this.product(out, Some(x), JoinedPlanes(cast_slice(words)), shift, work)
                        }
                    }
                }
            },
        );
    }

    /// Splits a residue down to single results. Its groups lie end to end in `groups` or, without those, in its slots
    /// of `block`.
    fn descend(
        &self,
        block: &mut StridedGroups<S::Pack>,
        groups: Option<&mut [S::Pack]>,
        mut residue: Residue,
        factors: &Factors,
        work: &mut [S::Pack],
    ) {
        let packs = self.packs();
        let first = residue.slot * block.stride;
        let shift = residue.turn / 4;
        let (groups, stride, slots) = match groups {
            Some(groups) => (groups, packs, Some(&mut block.packs[first..])),
            None => (&mut block.packs[first..], block.stride, None),
        };
        if residue.levels + 2 > self.layout.headroom {
            (0..residue.count).for_each(|i| self.reduce(&mut groups[i * stride..], None, 0));
            residue.levels = 0;
        }
        debug_assert!((0..residue.count).all(|i| self.is_within(&groups[i * stride..], residue.levels)));
        if let Some(slots) = slots.filter(|_| residue.count == 4 && factors.is_last()) {
            // The groups of a last pass are adjacent.
            return self.split_leaf(slots, groups, stride, shift);
        }
        let (parts, work) = work.split_at_mut(residue.count * packs);
        if residue.count == 4 {
            self.split_leaf(parts, groups, stride, shift);
            return self.finish(block, residue.slot, parts, factors, work);
        }
        self.simd.run(
            self,
            #[inline(always)]
            |this| this.any_stage(parts, groups, stride, shift),
        );
        for (index, part) in parts.chunks_exact_mut(parts.len() / 4).enumerate() {
            self.descend(block, Some(part), residue.part(4, index, self.k()), factors, work);
        }
    }

    /// Writes results to the slots from `first` on, with their twiddle factors.
    #[inline(always)]
    fn finish(
        &self,
        block: &mut StridedGroups<S::Pack>,
        first: usize,
        results: &[S::Pack],
        factors: &Factors,
        work: &mut [S::Pack],
    ) {
        if factors.is_last() {
            return block.packs[first * block.stride..][..results.len()].copy_from_slice(results);
        }
        for (slot, x) in (first..).zip(results.chunks_exact(self.packs())) {
            let out = &mut block.packs[slot * block.stride..][..self.packs()];
            match factors.of(slot).expect("not a last pass") {
                (SlotFactor::One, shift) => self.reduce(out, Some(x), shift),
                (SlotFactor::Shared(entry), shift) => {
                    self.product(out, Some(x), SharedEntry(entry), shift, work)
                }
                (SlotFactor::Joined(words), shift) => {
                    self.product(out, Some(x), JoinedPlanes(cast_slice(words)), shift, work)
                }
            }
        }
    }

    fn first_stage(&self, block: &mut StridedGroups<S::Pack>, radix: usize) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let s = this.simd;
                let packs = this.packs();
                let rows = block.count >> radix.ilog2();
                let (front, back) = block.packs.split_at_mut(block.count / 2 * block.stride);
                for at in (0..rows).map(|row| row * block.stride) {
                    if radix == 4 {
                        let step = rows * block.stride;
                        let (w, x) = front[at..].split_at_mut(step);
                        let (y, z) = back[at..].split_at_mut(step);
                        this.butterfly::<false>(
                            [&mut w[..packs], &mut x[..packs], &mut y[..packs], &mut z[..packs]],
                            None,
                            0,
                        );
                        continue;
                    }
                    let (low, high) = (&mut front[at..][..packs], &mut back[at..][..packs]);
                    for t in 0..packs {
                        let (a, b) = (s.load(&low[t]), s.load(&high[t]));
                        s.store(&mut low[t], a + b);
                        s.store(&mut high[t], a - b);
                    }
                }
            },
        );
    }

    /// A stage of radix 2, from groups that are `stride` packs apart to the adjacent ones of `out`.
    #[inline(always)]
    fn halves(&self, out: &mut [S::Pack], from: &[S::Pack], stride: usize) {
        let s = self.simd;
        let packs = self.packs();
        let half = out.len() / self.packs() / 2;
        let (sums, differences) = out.split_at_mut(half * packs);
        for j in 0..half {
            let a = &from[j * stride..][..packs];
            let b = &from[(half + j) * stride..][..packs];
            let (sum, difference) = (&mut sums[j * packs..][..packs], &mut differences[j * packs..][..packs]);
            for t in 0..packs {
                let (a, b) = (s.load(&a[t]), s.load(&b[t]));
                s.store(&mut sum[t], a + b);
                s.store(&mut difference[t], a - b);
            }
        }
    }

    /// Digits t and k/2 + t of x / r^back, where `x` is one word of each digit.
    #[inline(always)]
    fn rotated<const ROTATE: bool>(&self, x: &[S::Pack], t: usize, back: usize) -> [S::Ints; 2] {
        let s = self.simd;
        let k = self.k();
        if !ROTATE {
            return [s.load(&x[t]), s.load(&x[k / 2 + t])];
        }
        let signs = signs(back, k);
        let at = (t + back) & (k - 1);
        let low = s.splat(signs[t]);
        let high = s.splat(signs[k / 2 + t]);
        [(s.load(&x[at]) ^ low) - low, (s.load(&x[at ^ (k / 2)]) ^ high) - high]
    }

    /// A radix-4 butterfly: the residues of a + b*X + c*X^2 + d*X^3 modulo X - r^shift * (1, -1, i, -i). Without
    /// `operands`, a, b, c and d are read from the outputs.
    #[inline(always)]
    fn butterfly<const ROTATE: bool>(
        &self,
        [w, x, y, z]: [&mut [S::Pack]; 4],
        operands: Option<[&[S::Pack]; 4]>,
        shift: usize,
    ) {
        let s = self.simd;
        let k = self.k();
        for at in 0..self.packs() / 2 {
            // `at` runs over the lower half of the digits, for each word of a digit.
            let word = at / (k / 2) * k;
            let t = at % (k / 2);
            let low = word + t;
            let high = word + k / 2 + t;
            let [a, b, c, d] = operands.unwrap_or([w, x, y, z]);
            let a = self.rotated::<false>(&a[word..][..k], t, 0);
            let b = self.rotated::<ROTATE>(&b[word..][..k], t, 2 * k - shift);
            let c = self.rotated::<ROTATE>(&c[word..][..k], t, 2 * k - 2 * shift);
            let d = self.rotated::<ROTATE>(&d[word..][..k], t, 2 * k - 3 * shift);
            let (even, odd) = ([a[0] + c[0], a[1] + c[1]], [b[0] + d[0], b[1] + d[1]]);
            s.store(&mut w[low], even[0] + odd[0]);
            s.store(&mut w[high], even[1] + odd[1]);
            s.store(&mut x[low], even[0] - odd[0]);
            s.store(&mut x[high], even[1] - odd[1]);
            let (even, odd) = ([a[0] - c[0], a[1] - c[1]], [b[0] - d[0], b[1] - d[1]]);
            s.store(&mut y[low], even[0] - odd[1]);
            s.store(&mut y[high], even[1] + odd[0]);
            s.store(&mut z[low], even[0] + odd[1]);
            s.store(&mut z[high], even[1] - odd[0]);
        }
    }

    /// A stage of radix 4, from groups that are `stride` packs apart to the adjacent groups of `out`.
    #[inline(always)]
    fn stage<const ROTATE: bool>(&self, out: &mut [S::Pack], from: &[S::Pack], stride: usize, shift: usize) {
        let packs = self.packs();
        let quarter = out.len() / 4;
        let (front, back) = out.split_at_mut(2 * quarter);
        let ((w, x), (y, z)) = (front.split_at_mut(quarter), back.split_at_mut(quarter));
        let step = quarter / packs * stride;
        for row in 0..quarter / packs {
            let (to, at) = (row * packs, row * stride);
            let out =
                [&mut w[to..][..packs], &mut x[to..][..packs], &mut y[to..][..packs], &mut z[to..][..packs]];
            let a = &from[at..][..packs];
            let b = &from[at + step..][..packs];
            let (c, d) = (&from[at + 2 * step..][..packs], &from[at + 3 * step..][..packs]);
            self.butterfly::<ROTATE>(out, Some([a, b, c, d]), shift);
        }
    }

    #[inline(always)]
    fn any_stage(&self, out: &mut [S::Pack], from: &[S::Pack], stride: usize, shift: usize) {
        match shift {
            0 => self.stage::<false>(out, from, stride, 0),
            _ => self.stage::<true>(out, from, stride, shift),
        }
    }

    /// The commonest stage, compiled for its length of four groups.
    fn split_leaf(&self, out: &mut [S::Pack], from: &[S::Pack], stride: usize, shift: usize) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| this.any_stage(&mut out[..4 * this.packs()], from, stride, shift),
        );
    }
}

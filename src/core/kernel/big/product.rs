//! Products and reductions of groups; [`super::layout`] explains them.

use super::Big;
use crate::simd::{ROUNDER, Simd, array_of};
use bytemuck::{cast_slice, cast_slice_mut};

impl<S: Simd, const T: usize, const L: usize> Big<S, T, L> {
    const HALVES: bool = S::LIMB_BITS == 32;

    #[inline(always)]
    fn tiles(&self) -> usize {
        self.limbs().div_ceil(T)
    }

    /// A matrix lies tile by tile, and row by row within a tile.
    #[inline(always)]
    pub fn matrix_words(&self, rows: usize) -> usize {
        (self.tiles() * rows * T).div_ceil(if Self::HALVES { 2 } else { 1 })
    }

    #[inline(always)]
    pub fn set_limb(matrix: &mut [u64], rows: usize, row: usize, j: usize, limb: u64) {
        let at = (j / T * rows + row) * T + j % T;
        if Self::HALVES { cast_slice_mut(matrix)[at] = limb as u32 } else { matrix[at] = limb }
    }

    /// (sum mod B, sum / B): a limb and its carry.
    #[inline(always)]
    pub fn split(&self, sum: S::Ints) -> (S::Ints, S::Ints) {
        let s = self.simd;
        (sum & s.splat((1 << self.bits()) - 1), s.shr(sum, self.bits()))
    }

    /// The low limb of limb + offset + carry. The rest becomes the new carry.
    #[inline(always)]
    fn raised_limb(&self, limb: &S::Pack, offset: u64, carry: &mut S::Ints) -> S::Ints {
        let raised;
        (raised, *carry) = self.split(self.simd.load(limb) + self.simd.splat(offset) + *carry);
        raised
    }

    /// Adds V*p to a lazy value and carries, which leaves limbs from 0 to B - 1.
    #[inline(always)]
    fn raise(&self, x: &mut [S::Pack]) {
        let s = self.simd;
        let mut carry = self.simd.splat(0);
        for (limb, &offset) in x[..self.limbs()].iter_mut().zip(&self.layout.offset[..self.limbs()]) {
            let raised = self.raised_limb(limb, offset, &mut carry);
            s.store(limb, raised);
        }
        debug_assert!(s.lanes(carry).as_ref().iter().all(|&carry| carry == 0));
    }

    /// From lazy to reduced. The top two limbs give the quotient by p to within 2^-20, and it is rounded down from
    /// 2^-10 less than that. It is not negative, as a raised value exceeds p/2^4.
    #[inline(always)]
    pub fn reduce_group(&self, x: &mut [S::Pack]) {
        const EXPONENT: f64 = (1u64 << 52) as f64;
        let s = self.simd;
        let limbs = self.limbs();
        let layout = &self.layout;
        let x = &mut x[..limbs];
        self.raise(x);
        let top = array_of!(i in 2 => s.as_floats(s.load(&x[limbs - 2 + i]) | s.splat(EXPONENT.to_bits())) - s.float(EXPONENT));
        let lower = s.mul_add(top[0], s.float(layout.weights[0]), s.float(-0.5 - 1.0 / 1024.0));
        let q = s.as_bits(s.mul_add(top[1], s.float(layout.weights[1]), lower) + s.float(ROUNDER))
            & s.splat(u32::MAX.into());
        let mut carry = s.splat(0);
        for (limb, &complement) in x.iter_mut().zip(&layout.complement[..limbs]) {
            let (reduced, high) = self.split(s.add_low_product(s.load(limb), q, s.splat(complement)) + carry);
            carry = high + s.add_high_product(s.splat(0), q, s.splat(complement));
            s.store(limb, reduced);
        }
    }

    /// Reduces every group of the slice.
    pub fn reduce(&self, groups: &mut [S::Pack]) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                for x in groups.chunks_exact_mut(this.limbs()) {
                    this.reduce_group(x);
                }
            },
        );
    }

    /// Computes the sum over the rows of `limb(row)` * row, in the `T` columns of one tile. `spilled` comes from the
    /// previous tile, and the second result spills into the next.
    #[inline(always)]
    fn tile(
        &self,
        (matrix, rows): (&[u64], usize),
        tile: usize,
        spilled: S::Ints,
        mut limb: impl FnMut(usize) -> S::Ints,
    ) -> ([S::Ints; T], S::Ints) {
        let s = self.simd;
        let halves: &[[u32; T]] =
            if Self::HALVES { &cast_slice(matrix).as_chunks().0[tile * rows..][..rows] } else { &[] };
        let words: &[[u64; T]] =
            if Self::HALVES { &[] } else { &matrix.as_chunks().0[tile * rows..][..rows] };
        let mut sums = [s.splat(0); T];
        let mut spill = s.splat(0);
        sums[0] = spilled;
        for row in 0..rows {
            let x = limb(row);
            for j in 0..T {
                let w = if Self::HALVES { s.splat_half(halves[row][j]) } else { s.splat(words[row][j]) };
                sums[j] = s.add_low_product(sums[j], x, w);
                let next = if j + 1 < T { &mut sums[j + 1] } else { &mut spill };
                *next = s.add_high_product(*next, x, w);
            }
        }
        (sums, spill)
    }

    /// The multiple of p that clears the limb of a column, in a step of Montgomery's reduction.
    #[inline(always)]
    fn multiple(&self, column: S::Ints) -> S::Ints {
        let s = self.simd;
        let product = s.add_low_product(s.splat(0), column, s.splat(self.layout.negated_inverse));
        if Self::HALVES { self.split(product).0 } else { product }
    }

    /// out = (the number whose column j is `column(j)`) / B^2 + low modulo p, by two steps of Montgomery's reduction.
    #[inline(always)]
    fn divide(&self, out: &mut [S::Pack], column: impl Fn(usize) -> S::Ints, low: &[S::Pack]) {
        let s = self.simd;
        let limbs = self.limbs();
        let p = &self.layout.p[..limbs + 2];
        let m0 = self.multiple(column(0));
        let carry = self.split(s.add_low_product(column(0), m0, s.splat(p[0]))).1;
        let second =
            s.add_high_product(s.add_low_product(column(1), m0, s.splat(p[1])), m0, s.splat(p[0])) + carry;
        let m1 = self.multiple(second);
        let mut carry = self.split(s.add_low_product(second, m1, s.splat(p[0]))).1;
        for (j, out) in out[..limbs].iter_mut().enumerate() {
            let mut sum = s.add_high_product(column(j + 2), m1, s.splat(p[j]));
            if L == 0 || j + 1 < L {
                sum =
                    s.add_low_product(s.add_high_product(sum, m0, s.splat(p[j + 1])), m1, s.splat(p[j + 1]));
            }
            if L == 0 || j + 2 < L {
                sum = s.add_low_product(sum, m0, s.splat(p[j + 2]));
            }
            if let Some(low) = low.get(j) {
                sum = sum + s.load(low);
            }
            let limb;
            (limb, carry) = self.split(sum + carry);
            s.store(out, limb);
        }
        debug_assert!(s.lanes(carry).as_ref().iter().all(|&carry| carry == 0));
    }

    /// out = (the sum over the rows of `limb(out, row)` * row) / B^2 + low, reduced. `limb` is called for the rows in
    /// order.
    #[inline(always)]
    fn apply(
        &self,
        out: &mut [S::Pack],
        matrix @ (_, rows): (&[u64], usize),
        mut limb: impl FnMut(&[S::Pack], usize) -> S::Ints,
        low: &[S::Pack],
        work: &mut [S::Pack],
    ) {
        let s = self.simd;
        let zero = self.simd.splat(0);
        if L == T {
            let (sums, spill) = self.tile(
                matrix,
                0,
                zero,
                #[inline(always)]
                |row| limb(out, row),
            );
            return self.divide(
                out,
                #[inline(always)]
                |j| {
                    if j < T {
                        sums[j]
                    } else if j == T {
                        spill
                    } else {
                        zero
                    }
                },
                low,
            );
        }
        let (operand, columns) = work.split_at_mut(rows);
        for (row, pack) in operand.iter_mut().enumerate() {
            s.store(pack, limb(out, row));
        }
        let mut spill = zero;
        let width = T * self.tiles();
        for (tile, columns) in columns[..width].as_chunks_mut::<T>().0.iter_mut().enumerate() {
            let sums;
            (sums, spill) = self.tile(
                matrix,
                tile,
                spill,
                #[inline(always)]
                |row| s.load(&operand[row]),
            );
            for j in 0..T {
                s.store(&mut columns[j], sums[j]);
            }
        }
        s.store(&mut columns[width], spill);
        s.store(&mut columns[width + 1], zero);
        let columns = &columns[..self.limbs() + 2];
        self.divide(
            out,
            #[inline(always)]
            |j| s.load(&columns[j]),
            low,
        );
    }

    /// Multiplies a lazy group by the twiddle factor in `entry`.
    #[inline(always)]
    pub fn multiply(&self, x: &mut [S::Pack], entry: &[u64], work: &mut [S::Pack]) {
        let limbs = self.limbs();
        let offset = &self.layout.offset[..limbs];
        let mut carry = self.simd.splat(0);
        self.apply(
            &mut x[..limbs],
            (entry, limbs),
            #[inline(always)]
            |x, j| self.raised_limb(&x[j], offset[j], &mut carry),
            &[],
            work,
        );
        debug_assert!(self.simd.lanes(carry).as_ref().iter().all(|&carry| carry == 0));
    }

    /// x *= y for a reduced y, and an x that is reduced unless `lazy`.
    pub fn general_product(&self, x: &mut [S::Pack], lazy: bool, y: &[S::Pack], work: &mut [S::Pack]) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let s = this.simd;
                let limbs = this.limbs();
                let zero = this.simd.splat(0);
                let (z, work) = work.split_at_mut(2 * limbs + T);
                let x = &mut x[..limbs];
                let y = &y[..limbs];
                if lazy {
                    this.raise(x);
                }
                for first in (0..this.tiles()).map(|tile| tile * T) {
                    let factor = array_of!(j in T => if first + j < limbs { s.load(&y[first + j]) } else { zero });
                    let (done, rest) = z[first..].split_at_mut(limbs);
                    // The columns that the limbs of x have reached and not yet passed.
                    let mut window = [zero; T];
                    for (limb, column) in x.iter().zip(done) {
                        let limb = s.load(limb);
                        let sums = array_of!(j in T => s.add_low_product(window[j], limb, factor[j]));
                        let sum = if first == 0 { sums[0] } else { sums[0] + s.load(column) };
                        s.store(column, sum);
                        window = array_of!(j in T => s.add_high_product(if j + 1 < T { sums[j + 1] } else { zero }, limb, factor[j]));
                    }
                    for j in 0..T {
                        s.store(&mut rest[j], window[j]);
                    }
                }
                let (low, high) = z[..2 * limbs].split_at_mut(limbs - 2);
                let mut carry = zero;
                for column in low.iter_mut() {
                    let limb = this.raised_limb(column, 0, &mut carry);
                    s.store(column, limb);
                }
                this.apply(x, (this.fold.words(), limbs + 2), #[inline(always)] |_, row| this.raised_limb(&high[row], 0, &mut carry), low, work);
            },
        );
    }

    /// Writes the matrix of a factor for each lane, from its `last` row, which is overwritten. Row i - 1 is row i
    /// divided by B, by a step of Montgomery's reduction.
    pub fn write_matrices(&self, entries: &mut [u64], last: &mut [S::Pack]) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let s = this.simd;
                let limbs = this.limbs();
                let zero = this.simd.splat(0);
                let p = &this.layout.p[..=limbs];
                let x = &mut last[..limbs];
                let words = this.matrix_words(limbs);
                entries[..S::LANES * words].fill(0);
                for row in (0..limbs).rev() {
                    for (lane, entry) in entries.chunks_exact_mut(words).take(S::LANES).enumerate() {
                        for (j, pack) in x.iter().enumerate() {
                            Self::set_limb(entry, limbs, row, j, pack.as_ref()[lane]);
                        }
                    }
                    let m = this.multiple(s.load(&x[0]));
                    let mut carry = this.split(s.add_low_product(s.load(&x[0]), m, s.splat(p[0]))).1;
                    for j in 0..limbs {
                        let next = if j + 1 < limbs { s.load(&x[j + 1]) } else { zero };
                        let sum = s.add_high_product(
                            s.add_low_product(next, m, s.splat(p[j + 1])),
                            m,
                            s.splat(p[j]),
                        );
                        let limb;
                        (limb, carry) = this.split(sum + carry);
                        s.store(&mut x[j], limb);
                    }
                }
            },
        );
    }
}

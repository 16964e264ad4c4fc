//! Products of groups; [`super::bounds`] explains the scheme.

use super::Lazy;
use super::cut::DigitCut;
use super::spectrum::Complex;
use crate::field::unrolled;
use crate::simd::{ROUNDER, Rows, RowsMut, Simd, array_of};
use bytemuck::cast_slice;

/// A tabulated factor in each lane: the spectra of its pieces w_ij, which a table entry has point by point, or else the two
/// groups of a direct product. Constant sizes let the compiler drop the bounds checks.
pub trait FactorEntry<S: Simd>: Copy {
    const IS_GATHERED: bool = false;

    /// The function from i to words 2i and 2i + 1 of an entry of so many words.
    fn pairs(self, s: S, words: usize) -> impl Fn(usize) -> [S::Ints; 2];

    /// The function from (t, i*P + j) to point t of the spectrum of w_ij.
    #[inline(always)]
    fn points(self, s: S, k: usize, pieces: usize) -> impl Fn(usize, usize) -> Complex<S> {
        let pairs = self.pairs(s, pieces * k);
        #[inline(always)]
        move |t, piece| {
            let [re, im] = pairs(t * pieces + piece);
            Complex { re: s.as_floats(re), im: s.as_floats(im) }
        }
    }
}

/// One table entry for all lanes.
#[derive(Clone, Copy)]
pub struct SharedEntry<'a>(pub &'a [u64]);

/// A table entry for each lane.
#[derive(Clone, Copy)]
pub struct LaneEntries<'a, S>(pub &'a Rows<'a, S>);

/// The factors of the lanes side by side. The spectrum of each w_ij is a plane of k packs.
#[derive(Clone, Copy)]
pub struct JoinedPlanes<'a, S: Simd>(pub &'a [S::Pack]);

impl<S: Simd> FactorEntry<S> for JoinedPlanes<'_, S> {
    #[inline(always)]
    fn pairs(self, s: S, words: usize) -> impl Fn(usize) -> [S::Ints; 2] {
        let packs = &self.0[..words];
        #[inline(always)]
        move |i| [s.load(&packs[2 * i]), s.load(&packs[2 * i + 1])]
    }

    #[inline(always)]
    fn points(self, s: S, k: usize, pieces: usize) -> impl Fn(usize, usize) -> Complex<S> {
        let planes = &self.0[..pieces * k];
        #[inline(always)]
        move |t, piece| Complex::load(s, &planes[piece * k..][..k], t)
    }
}

impl<S: Simd> FactorEntry<S> for SharedEntry<'_> {
    #[inline(always)]
    fn pairs(self, s: S, words: usize) -> impl Fn(usize) -> [S::Ints; 2] {
        let words = &self.0[..words];
        #[inline(always)]
        move |i| [s.splat(words[2 * i]), s.splat(words[2 * i + 1])]
    }
}

impl<S: Simd> FactorEntry<S> for LaneEntries<'_, S> {
    const IS_GATHERED: bool = true;

    #[inline(always)]
    fn pairs(self, s: S, words: usize) -> impl Fn(usize) -> [S::Ints; 2] {
        let rows = self.0.trimmed(words);
        #[inline(always)]
        move |i| s.gather_pair(rows, 2 * i)
    }
}

impl<S: Simd, const K: usize, const P: usize> Lazy<S, K, P> {
    /// Whether a product is so short that it pays to compile it in one piece, loops spelled out, for each kind of factor.
    pub const SHORT: bool = K > 0 && K <= if Self::WIDE { 4 } else { 16 };

    /// Writes the spectra of the pieces of `x` to P planes.
    #[inline(always)]
    fn analyse(&self, planes: &mut [S::Pack], x: &[S::Pack], cut: &DigitCut) {
        if const { Self::SHORT } {
            self.inlined_analysis(planes, x, cut)
        } else {
            self.analyse_apart(planes, x, cut)
        }
    }

    fn analyse_apart(&self, planes: &mut [S::Pack], x: &[S::Pack], cut: &DigitCut) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| this.inlined_analysis(planes, x, cut),
        );
    }

    #[inline(always)]
    fn inlined_analysis(&self, planes: &mut [S::Pack], x: &[S::Pack], cut: &DigitCut) {
        let k = self.k();
        let x = &x[..self.packs()];
        unrolled!(i < P, if K == 0 { 0 } else { P } => {
            self.roots.forward(
                self.simd,
                &mut planes[i * k..][..k],
                #[inline(always)]
                |t| Complex { re: self.piece(x, t, i, cut), im: self.piece(x, k / 2 + t, i, cut) },
            );
        });
    }

    /// Turns spectra back into pieces.
    #[inline(always)]
    fn synthesise(&self, planes: &mut [S::Pack], count: usize) {
        if const { Self::SHORT } {
            self.inlined_synthesis(planes, count)
        } else {
            self.synthesise_apart(planes, count)
        }
    }

    fn synthesise_apart(&self, planes: &mut [S::Pack], count: usize) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| this.inlined_synthesis(planes, count),
        );
    }

    #[inline(always)]
    fn inlined_synthesis(&self, planes: &mut [S::Pack], count: usize) {
        for j in 0..count {
            self.roots.inverse(self.simd, &mut planes[j * self.k()..][..self.k()]);
        }
        debug_assert!(is_near_integers(cast_slice(&planes[..count * self.k()]), self.layout.product_error()));
    }

    /// Writes the element with P planes of pieces, times r^shift.
    #[inline(always)]
    fn assemble(&self, out: &mut [S::Pack], z: &[S::Pack], shift: usize) {
        let z = &z[..P * self.k()];
        self.carry::<false>(
            out,
            Some(shift),
            #[inline(always)]
            |_, t| self.joined_pieces(z, t, P),
        );
    }

    fn assemble_apart(&self, out: &mut [S::Pack], z: &[S::Pack], shift: usize) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| this.assemble(out, z, shift),
        );
    }

    /// Point t of P planes.
    #[inline(always)]
    fn points(&self, planes: &[S::Pack], t: usize) -> [Complex<S>; P] {
        let mut points = [Complex::splat(self.simd, [0.0; 2]); P];
        for (i, point) in points.iter_mut().enumerate() {
            *point = Complex::load(self.simd, &planes[i * self.k()..][..self.k()], t);
        }
        points
    }

    /// out = from * factor * r^shift, for a tabulated factor. Without `from`, the operand is `out`.
    pub fn product(
        &self,
        out: &mut [S::Pack],
        from: Option<&[S::Pack]>,
        factor: impl FactorEntry<S>,
        shift: usize,
        work: &mut [S::Pack],
    ) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| this.inlined_product(out, from, factor, shift, work),
        );
    }

    #[inline(always)]
    pub fn inlined_product<F: FactorEntry<S>>(
        &self,
        out: &mut [S::Pack],
        from: Option<&[S::Pack]>,
        factor: F,
        shift: usize,
        work: &mut [S::Pack],
    ) {
        debug_assert!(self.is_within(from.unwrap_or(out), self.layout.headroom));
        if const { Self::DIRECT && F::IS_GATHERED && K == 8 } {
            // Eight digits read each word of the factor more than once.
            let pairs = factor.pairs(self.simd, self.entry_words());
            for (i, joined) in work[..self.entry_words()].as_chunks_mut::<2>().0.iter_mut().enumerate() {
                let [even, odd] = pairs(i);
                *joined = [self.simd.lanes(even), self.simd.lanes(odd)];
            }
            return self.direct_product(out, from, JoinedPlanes(work), Some(shift));
        } else if const { Self::DIRECT } {
            return self.direct_product(out, from, factor, Some(shift));
        }
        let s = self.simd;
        let k = self.k();
        let z = &mut work[..P * k];
        let points = factor.points(s, k, P * P);
        self.analyse(z, from.unwrap_or(out), &self.constants.x_cut);
        unrolled!(t < k / 2, if Self::SHORT { K / 2 } else { 0 } => {
            let x = self.points(z, t);
            let mut sums = array_of!(j in P => x[0].times(s, points(t, j)));
            for i in 1..P {
                sums = array_of!(j in P => sums[j].plus_product(s, x[i], points(t, i * P + j)));
            }
            for j in 0..P {
                sums[j].store(s, &mut z[j * k..][..k], t);
            }
        });
        self.synthesise(z, P);
        if const { Self::SHORT } { self.assemble(out, z, shift) } else { self.assemble_apart(out, z, shift) }
    }

    /// x *= y for reduced groups. Both are cut in base C, which gives 2P - 1 planes; the top P are
    /// reduced, and the others join them by Horner's rule.
    pub fn general_product(&self, x: &mut [S::Pack], y: &[S::Pack], work: &mut [S::Pack]) {
        debug_assert!(self.is_within(x, 0) && self.is_within(y, 0));
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                if const { Self::DIRECT } {
                    let (copy, factor) = work.split_at_mut(this.packs());
                    copy.copy_from_slice(&y[..this.packs()]);
                    this.write_direct_factor(factor, copy);
                    return this.direct_product(x, None, JoinedPlanes(factor), None);
                }
                let s = this.simd;
                let k = this.k();
                let bits = this.layout.w_bits;
                let z = &mut work[..2 * P * k];
                this.analyse(&mut z[..P * k], x, &this.constants.plain_w_cut);
                this.analyse(&mut z[P * k..], y, &this.constants.w_cut);
                for t in 0..k / 2 {
                    let x = this.points(z, t);
                    let y = this.points(&z[P * k..], t);
                    let mut sums = [x[0]; 7];
                    for i in 0..P {
                        for j in 0..P {
                            let is_first = i == 0 || j == P - 1;
                            sums[i + j] = if is_first {
                                x[i].times(s, y[j])
                            } else {
                                sums[i + j].plus_product(s, x[i], y[j])
                            };
                        }
                    }
                    for (j, sum) in sums[..2 * P - 1].iter().enumerate() {
                        sum.store(s, &mut z[j * k..][..k], t);
                    }
                }
                this.synthesise(z, 2 * P - 1);
                let top = &z[(P - 1) * k..];
                match const { Self::SHORT } {
                    true => this.carry::<false>(
                        x,
                        None,
                        #[inline(always)]
                        |_, t| this.joined_pieces(top, t, P),
                    ),
                    false => this.assemble_apart(x, top, 0),
                }
                if Self::WIDE {
                    this.carry::<false>(
                        x,
                        None,
                        #[inline(always)]
                        |x, t| this.shifted_digit(x, t, bits).plus(s, this.joined_pieces(&z[2 * k..], t, 1)),
                    );
                }
                this.carry::<true>(
                    x,
                    None,
                    #[inline(always)]
                    |x, t| this.shifted_digit(x, t, 2 * bits).plus(s, this.joined_pieces(z, t, 2)),
                );
            },
        );
    }

    /// Writes the reduced group `w` as [`JoinedPlanes`], and overwrites `w`.
    pub fn write_joined(&self, spectra: &mut [S::Pack], w: &mut [S::Pack]) {
        debug_assert!(self.is_within(w, 0));
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                if const { Self::DIRECT } {
                    return this.write_direct_factor(spectra, w);
                }
                for (i, planes) in spectra[..P * P * this.k()].chunks_exact_mut(P * this.k()).enumerate() {
                    if i > 0 {
                        this.carry_in_place(w, this.layout.x_bits);
                    }
                    this.analyse_apart(planes, w, &this.constants.w_cut);
                }
            },
        );
    }

    /// Writes the reduced group `w` as a table entry for each lane, and overwrites `w`.
    pub fn write_entries(&self, entries: &mut [u64], w: &mut [S::Pack], work: &mut [S::Pack]) {
        self.write_joined(work, w);
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let s = this.simd;
                let k = this.k();
                let words = this.entry_words();
                let entries = &mut RowsMut::new(entries, words, words);
                if const { Self::DIRECT } {
                    for (i, [even, odd]) in work[..words].as_chunks().0.iter().enumerate() {
                        s.scatter_pair(entries, 2 * i, [s.load(even), s.load(odd)]);
                    }
                    return;
                }
                for (piece, plane) in work[..P * P * k].chunks_exact(k).enumerate() {
                    for t in 0..k / 2 {
                        s.scatter_pair(
                            entries,
                            2 * (t * P * P + piece),
                            [s.load(&plane[t]), s.load(&plane[k / 2 + t])],
                        );
                    }
                }
            },
        );
    }
}

#[inline(never)]
fn is_near_integers(z: &[f64], error: f64) -> bool {
    z.iter().all(|z| (z + ROUNDER - ROUNDER - z).abs() <= error)
}

//! Products of groups; [`super::bounds`] explains the scheme.

use super::Lazy;
use super::digit::Cut;
use super::spectrum::Complex;
use crate::simd::{ROUNDER, Rows, RowsMut, Simd};
use bytemuck::cast_slice;

/// The spectra of the pieces w_ij of a factor in each lane. Point t of w_ij has the index
/// (t*P + i)*P + j.
pub trait Factor<S: Simd>: Copy {
    /// The points by index. Knowing that an entry has `words` words lets the compiler drop their checks.
    fn points(self, s: S, words: usize) -> impl Fn(usize) -> Complex<S>;
}

/// One table entry for all lanes.
#[derive(Clone, Copy)]
pub struct Shared<'a>(pub &'a [u64]);

/// A table entry for each lane.
#[derive(Clone, Copy)]
pub struct Gathered<'a, S>(pub &'a Rows<'a, S>);

impl<S: Simd> Factor<S> for Shared<'_> {
    #[inline(always)]
    fn points(self, s: S, words: usize) -> impl Fn(usize) -> Complex<S> {
        let points = self.0[..words].as_chunks().0;
        #[inline(always)]
        move |index| {
            let [re, im] = points[index];
            Complex::splat(s, [f64::from_bits(re), f64::from_bits(im)])
        }
    }
}

impl<S: Simd> Factor<S> for Gathered<'_, S> {
    #[inline(always)]
    fn points(self, s: S, words: usize) -> impl Fn(usize) -> Complex<S> {
        let rows = self.0.trimmed(words);
        #[inline(always)]
        move |index| {
            let [re, im] = s.gather_pair(rows, 2 * index);
            Complex { re: s.as_floats(re), im: s.as_floats(im) }
        }
    }
}

impl<S: Simd, const K: usize, const P: usize> Lazy<S, K, P> {
    /// Writes the spectra of the pieces of `x` to P planes.
    #[inline(always)]
    fn analyse(&self, planes: &mut [S::Pack], x: &[S::Pack], cut: &Cut) {
        self.cut(planes, x, cut);
        for i in 0..P {
            self.roots.forward(self.simd, &mut planes[i * self.k()..][..self.k()]);
        }
    }

    /// Turns spectra back into pieces.
    #[inline(always)]
    fn synthesise(&self, planes: &mut [S::Pack], count: usize) {
        for j in 0..count {
            self.roots.inverse(self.simd, &mut planes[j * self.k()..][..self.k()]);
        }
        debug_assert!(is_near_integers(cast_slice(&planes[..count * self.k()]), self.layout.product_error()));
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

    /// Writes `from`, or else `out` itself, times a tabulated factor and r^shift.
    pub fn product(
        &self,
        out: &mut [S::Pack],
        from: Option<&[S::Pack]>,
        factor: impl Factor<S>,
        shift: usize,
        work: &mut [S::Pack],
    ) {
        debug_assert!(self.is_within(from.unwrap_or(out), self.layout.headroom));
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let (s, k) = (this.simd, this.k());
                let (z, factor) = (&mut work[..P * k], factor.points(s, P * P * k));
                this.analyse(z, from.unwrap_or(out), &this.constants.x_cut);
                for t in 0..k / 2 {
                    let x = this.points(z, t);
                    for j in 0..P {
                        let mut sum = x[0].times(s, factor(t * P * P + j));
                        for (i, &x) in x.iter().enumerate().skip(1) {
                            sum = sum.plus_product(s, x, factor((t * P + i) * P + j));
                        }
                        sum.store(s, &mut z[j * k..][..k], t);
                    }
                }
                this.synthesise(z, P);
                this.carry::<false>(
                    out,
                    Some(shift),
                    #[inline(always)]
                    |_, t| this.joined_pieces(z, t, P),
                );
            },
        );
    }

    /// x *= y for reduced groups. Both are cut in base C, which gives 2P - 1 planes; the top P are
    /// reduced, and the others join them by Horner's rule.
    pub fn general_product(&self, x: &mut [S::Pack], y: &[S::Pack], work: &mut [S::Pack]) {
        debug_assert!(self.is_within(x, 0) && self.is_within(y, 0));
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let (s, k, bits) = (this.simd, this.k(), this.layout.w_bits);
                let z = &mut work[..2 * P * k];
                this.analyse(&mut z[..P * k], x, &this.constants.plain_w_cut);
                this.analyse(&mut z[P * k..], y, &this.constants.w_cut);
                for t in 0..k / 2 {
                    let (x, y) = (this.points(z, t), this.points(&z[P * k..], t));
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
                this.carry::<false>(
                    x,
                    None,
                    #[inline(always)]
                    |_, t| this.joined_pieces(&z[(P - 1) * k..], t, P),
                );
                if Self::WIDE {
                    this.carry::<false>(
                        x,
                        None,
                        #[inline(always)]
                        |x, t| this.shifted_digit(x, t, bits).plus(this.joined_pieces(&z[2 * k..], t, 1)),
                    );
                }
                this.carry::<true>(
                    x,
                    None,
                    #[inline(always)]
                    |x, t| this.shifted_digit(x, t, 2 * bits).plus(this.joined_pieces(z, t, 2)),
                );
            },
        );
    }

    /// Writes the lanes of the reduced group `w`, which is used up, as adjacent table entries.
    pub fn write_entries(&self, entries: &mut [u64], w: &mut [S::Pack], work: &mut [S::Pack]) {
        debug_assert!(self.is_within(w, 0));
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let (s, k) = (this.simd, this.k());
                let (entries, planes) =
                    (&mut RowsMut::new(entries, P * P * k, P * P * k), &mut work[..P * k]);
                for i in 0..P {
                    if i > 0 {
                        this.carry_in_place(w, this.layout.x_bits);
                    }
                    this.analyse(planes, w, &this.constants.w_cut);
                    for t in 0..k / 2 {
                        for (j, point) in this.points(planes, t).iter().enumerate() {
                            s.scatter_pair(
                                entries,
                                2 * ((t * P + i) * P + j),
                                [s.as_bits(point.re), s.as_bits(point.im)],
                            );
                        }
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

//! The product of a lazy quad and a prepared factor; [`super::bounds`] explains the scheme.

use super::Lazy;
use super::digit::{Digits, Pieces};
use super::spectrum::Complex;
use crate::simd::{LANES, Pack, Simd};

/// The spectra of the pieces w_ij of a factor in each lane. Plane i*P + j is w_ij.
pub trait Factor<S: Simd>: Copy {
    /// Cut to its length, which lets the compiler drop the checks in `at`.
    fn trimmed(self, words: usize) -> Self;

    fn at(self, s: S, plane: usize, planes: usize, t: usize, k: usize) -> Complex<S>;
}

/// One table entry for all lanes. An entry has every plane's point 0, then every point 1, ...
#[derive(Clone, Copy)]
pub struct Shared<'a>(pub &'a [u64]);

/// A table entry for each lane.
#[derive(Clone, Copy)]
pub struct Gathered<'a>(pub [&'a [u64]; LANES]);

/// The planes as [`Lazy::prepare`] leaves them.
#[derive(Clone, Copy)]
pub struct Packed<'a>(pub &'a [Pack]);

impl<S: Simd> Factor<S> for Shared<'_> {
    #[inline(always)]
    fn trimmed(self, words: usize) -> Self {
        Self(&self.0[..words])
    }

    #[inline(always)]
    fn at(self, s: S, plane: usize, planes: usize, t: usize, _k: usize) -> Complex<S> {
        let [re, im] = self.0.as_chunks().0[t * planes + plane];
        Complex::splat(s, [f64::from_bits(re), f64::from_bits(im)])
    }
}

impl<S: Simd> Factor<S> for Gathered<'_> {
    #[inline(always)]
    fn trimmed(self, words: usize) -> Self {
        let [a, b, c, d] = self.0;
        Self([&a[..words], &b[..words], &c[..words], &d[..words]])
    }

    #[inline(always)]
    fn at(self, s: S, plane: usize, planes: usize, t: usize, _k: usize) -> Complex<S> {
        let [re, im] = s.gather_pair(self.0, t * planes + plane);
        Complex { re: s.as_floats(re), im: s.as_floats(im) }
    }
}

impl<S: Simd> Factor<S> for Packed<'_> {
    #[inline(always)]
    fn trimmed(self, words: usize) -> Self {
        Self(&self.0[..words])
    }

    #[inline(always)]
    fn at(self, s: S, plane: usize, _planes: usize, t: usize, k: usize) -> Complex<S> {
        Complex::load(s, &self.0[plane * k..][..k], t)
    }
}

impl<S: Simd, const K: usize, const P: usize> Lazy<S, K, P> {
    /// Writes `from`, or else `out` itself, times the factor and r^shift.
    pub fn product(
        &self,
        out: &mut [Pack],
        from: Option<&[Pack]>,
        factor: impl Factor<S>,
        shift: usize,
        work: &mut [Pack],
    ) {
        debug_assert!(self.is_within(from.unwrap_or(out), self.layout.headroom));
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let (s, k) = (this.simd, this.k());
                let (z, factor) = (&mut work[..P * k], factor.trimmed(P * P * k));
                this.cut(z, from.unwrap_or(out), &this.constants.x_cut);
                for i in 0..P {
                    this.roots.forward(s, &mut z[i * k..][..k]);
                }
                for t in 0..k / 2 {
                    let mut x = [Complex::splat(s, [0.0; 2]); P];
                    for (i, x) in x.iter_mut().enumerate() {
                        *x = Complex::load(s, &z[i * k..][..k], t);
                    }
                    for j in 0..P {
                        let mut sum = x[0].times(s, factor.at(s, j, P * P, t, k));
                        for (i, &x) in x.iter().enumerate().skip(1) {
                            sum = sum.plus_product(s, x, factor.at(s, i * P + j, P * P, t, k));
                        }
                        sum.store(s, &mut z[j * k..][..k], t);
                    }
                }
                for j in 0..P {
                    this.roots.inverse(s, &mut z[j * k..][..k]);
                }
                debug_assert!(is_near_integers(z, this.layout.product_error()));
                this.carry(out, Pieces { kernel: this, z }, Some(shift));
            },
        );
    }

    /// Makes a [`Packed`] factor of the reduced quad `y`, which is left with any value.
    pub fn prepare(&self, factor: &mut [Pack], y: &mut [Pack]) {
        debug_assert!(self.is_within(y, 0));
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let k = this.k();
                for (i, planes) in factor[..P * P * k].chunks_exact_mut(P * k).enumerate() {
                    if i > 0 {
                        this.carry(y, Digits::<S, K, P, true> { kernel: this, from: None }, None);
                    }
                    this.cut(planes, y, &this.constants.w_cut);
                    for j in 0..P {
                        this.roots.forward(this.simd, &mut planes[j * k..][..k]);
                    }
                }
            },
        );
    }

    /// Writes the lanes of a [`Packed`] factor as four adjacent table entries.
    pub fn write_entries(&self, entries: &mut [u64], factor: &[Pack]) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let (s, k) = (this.simd, this.k());
                let (entries, factor) = (&mut entries[..LANES * P * P * k], Packed(&factor[..P * P * k]));
                for t in 0..k / 2 {
                    for plane in 0..P * P {
                        let w = factor.at(s, plane, P * P, t, k);
                        s.scatter_pair(entries, t * P * P + plane, [s.as_bits(w.re), s.as_bits(w.im)]);
                    }
                }
            },
        );
    }
}

#[inline(never)]
fn is_near_integers(z: &[Pack], error: f64) -> bool {
    const ROUNDER: f64 = super::digit::ROUNDER;
    bytemuck::cast_slice::<_, f64>(z).iter().all(|z| (z + ROUNDER - ROUNDER - z).abs() <= error)
}

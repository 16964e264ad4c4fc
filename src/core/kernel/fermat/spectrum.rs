//! The floating-point FFT that turns a negacyclic convolution of k reals into k/2 complex products.
//!
//! Packs t and k/2 + t of a plane are coefficient t of a complex polynomial modulo X^(k/2) - i.
//! Each stage splits a modulus X^4q - w^4 into the X^q - w * (1, -1, i, -i).

use crate::gmp;
use crate::simd::{Simd, array_of};
use std::f64::consts::FRAC_1_SQRT_2;

#[derive(Clone, Copy)]
pub struct Complex<S: Simd> {
    pub re: S::Floats,
    pub im: S::Floats,
}

impl<S: Simd> Complex<S> {
    #[inline(always)]
    pub fn load(s: S, plane: &[S::Pack], t: usize) -> Self {
        Self { re: s.load_floats(&plane[t]), im: s.load_floats(&plane[plane.len() / 2 + t]) }
    }

    #[inline(always)]
    pub fn store(self, s: S, plane: &mut [S::Pack], t: usize) {
        s.store_floats(&mut plane[t], self.re);
        s.store_floats(&mut plane[plane.len() / 2 + t], self.im);
    }

    #[inline(always)]
    pub fn splat(s: S, [re, im]: [f64; 2]) -> Self {
        Self { re: s.float(re), im: s.float(im) }
    }

    #[inline(always)]
    pub fn times(self, s: S, w: Self) -> Self {
        Self {
            re: s.neg_mul_add(self.im, w.im, self.re * w.re),
            im: s.mul_add(self.im, w.re, self.re * w.im),
        }
    }

    /// self + x * w.
    #[inline(always)]
    pub fn plus_product(self, s: S, x: Self, w: Self) -> Self {
        let (re, im) = (s.mul_add(x.re, w.re, self.re), s.mul_add(x.re, w.im, self.im));
        Self { re: s.neg_mul_add(x.im, w.im, re), im: s.mul_add(x.im, w.re, im) }
    }

    #[inline(always)]
    fn times_conjugate(self, s: S, w: Self) -> Self {
        Self {
            re: s.mul_add(self.im, w.im, self.re * w.re),
            im: s.neg_mul_add(self.re, w.im, self.im * w.re),
        }
    }

    /// (self + x, self - x).
    #[inline(always)]
    fn butterfly(self, x: Self) -> (Self, Self) {
        (Self { re: self.re + x.re, im: self.im + x.im }, Self { re: self.re - x.re, im: self.im - x.im })
    }

    /// (self + i * x, self - i * x).
    #[inline(always)]
    fn turned_butterfly(self, x: Self) -> (Self, Self) {
        (Self { re: self.re - x.im, im: self.im + x.re }, Self { re: self.re + x.im, im: self.im - x.re })
    }
}

/// w, w^2 and w^3 for every modulus that a stage of radix 4 splits, stage after stage.
pub struct ComplexRoots(Vec<[[f64; 2]; 3]>);

/// cos(pi * j/k) * 2^126, by halving angles. Each of at most 7 steps adds an error of 1 and
/// magnifies the earlier ones by less than 2^5, so 90 bits are right.
fn cosine(j: usize, k: usize) -> i128 {
    let j = j % (2 * k);
    if j > k {
        cosine(2 * k - j, k)
    } else if 2 * j > k {
        -cosine(k - j, k)
    } else if 2 * j == k {
        0
    } else if j == 0 {
        1 << 126
    } else {
        let sum = ((1 << 126) + cosine(2 * j, k)) as u128;
        let low = sum << 125;
        let high = sum >> 3;
        gmp::sqrt([low as u64, (low >> 64) as u64, high as u64, (high >> 64) as u64]) as i128
    }
}

/// exp(i * pi * j/k), each part rounded to nearest.
fn root(j: usize, k: usize) -> [f64; 2] {
    [j, j + 3 * k / 2].map(|j| cosine(j, k) as f64 / (1u128 << 126) as f64)
}

/// An odd number of levels begins with a stage of radix 2.
#[inline(always)]
fn begins_with_two(k: usize) -> bool {
    k.trailing_zeros().is_multiple_of(2)
}

impl ComplexRoots {
    pub fn new(k: usize) -> Self {
        // A modulus is X^q - exp(i * pi * angle/k).
        let mut angles = if begins_with_two(k) { vec![k / 4, k / 4 + k] } else { vec![k / 2] };
        let mut roots = Vec::new();
        while angles.len() < k / 2 {
            roots.extend(angles.iter().map(|angle| [1, 2, 3].map(|power| root(power * angle / 4, k))));
            angles = angles
                .iter()
                .flat_map(|angle| [0, k, k / 2, 3 * k / 2].map(|turn| angle / 4 + turn))
                .collect();
        }
        Self(roots)
    }

    /// Writes the spectrum of the polynomial whose coefficient t is `source(t)`.
    #[inline(always)]
    pub fn forward<S: Simd>(&self, s: S, plane: &mut [S::Pack], source: impl Fn(usize) -> Complex<S>) {
        let points = plane.len() / 2;
        if points == 1 {
            return source(0).store(s, plane, 0);
        }
        if begins_with_two(plane.len()) {
            let half_root = s.float(FRAC_1_SQRT_2);
            for t in 0..points / 2 {
                let a = source(t);
                let b = source(points / 2 + t);
                let (re, im) = (b.re - b.im, b.re + b.im);
                Complex { re: s.mul_add(re, half_root, a.re), im: s.mul_add(im, half_root, a.im) }
                    .store(s, plane, t);
                let difference = Complex {
                    re: s.neg_mul_add(re, half_root, a.re),
                    im: s.neg_mul_add(im, half_root, a.im),
                };
                difference.store(s, plane, points / 2 + t);
            }
            self.stage::<S, false>(s, plane, 0);
        } else {
            self.stage_on::<S, false>(
                s,
                plane,
                0,
                #[inline(always)]
                |_, t| source(t),
            );
        }
        // Spelled out so that each stage has constant strides. Three are enough up to k = 256.
        self.stage::<S, false>(s, plane, 1);
        self.stage::<S, false>(s, plane, 2);
    }

    /// Undoes `forward`, and leaves the coefficients multiplied by k/2.
    #[inline(always)]
    pub fn inverse<S: Simd>(&self, s: S, plane: &mut [S::Pack]) {
        let points = plane.len() / 2;
        self.stage::<S, true>(s, plane, 2);
        self.stage::<S, true>(s, plane, 1);
        self.stage::<S, true>(s, plane, 0);
        if begins_with_two(plane.len()) {
            let half_root = s.float(FRAC_1_SQRT_2);
            for t in 0..points / 2 {
                let (a, b) = Complex::load(s, plane, t).butterfly(Complex::load(s, plane, points / 2 + t));
                a.store(s, plane, t);
                Complex { re: (b.re + b.im) * half_root, im: (b.im - b.re) * half_root }.store(
                    s,
                    plane,
                    points / 2 + t,
                );
            }
        }
    }

    /// The stage of radix 4 with this index, if there is one.
    #[inline(always)]
    fn stage<S: Simd, const INVERSE: bool>(&self, s: S, plane: &mut [S::Pack], index: usize) {
        self.stage_on::<S, INVERSE>(
            s,
            plane,
            index,
            #[inline(always)]
            |plane, t| Complex::load(s, plane, t),
        );
    }

    /// Stage `index` of radix 4, which reads point t as `source(plane, t)`.
    #[inline(always)]
    fn stage_on<S: Simd, const INVERSE: bool>(
        &self,
        s: S,
        plane: &mut [S::Pack],
        index: usize,
        source: impl Fn(&[S::Pack], usize) -> Complex<S>,
    ) {
        let first_moduli = if begins_with_two(plane.len()) { 2 } else { 1 };
        let moduli = first_moduli << (2 * index);
        let quarter = plane.len() / 8 / moduli;
        if quarter == 0 {
            return;
        }
        let roots = &self.0[(moduli - first_moduli) / 3..][..moduli];
        for (modulus, &[w, w2, w3]) in roots.iter().enumerate() {
            let (w, w2, w3) = (Complex::splat(s, w), Complex::splat(s, w2), Complex::splat(s, w3));
            for offset in 0..quarter {
                let t = 4 * quarter * modulus + offset;
                let [a, b, c, d] = array_of!(i in 4 => source(plane, t + i * quarter));
                let (a, b, c, d) = if INVERSE {
                    let (even_sum, odd_sum) = a.butterfly(b);
                    let (even_difference, odd_difference) = c.butterfly(d);
                    let (a, c) = even_sum.butterfly(even_difference);
                    let (d, b) = odd_sum.turned_butterfly(odd_difference);
                    (a, b.times_conjugate(s, w), c.times_conjugate(s, w2), d.times_conjugate(s, w3))
                } else {
                    let (even_sum, even_difference) = a.butterfly(c.times(s, w2));
                    let (odd_sum, odd_difference) = b.times(s, w).butterfly(d.times(s, w3));
                    let (a, b) = even_sum.butterfly(odd_sum);
                    let (c, d) = even_difference.turned_butterfly(odd_difference);
                    (a, b, c, d)
                };
                a.store(s, plane, t);
                b.store(s, plane, t + quarter);
                c.store(s, plane, t + 2 * quarter);
                d.store(s, plane, t + 3 * quarter);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::root;
    use rug::Integer;

    #[test]
    fn roots_are_the_nearest_doubles() {
        // Fixed-point Taylor series of exp(i * pi * j/256), with pi to 128 bits.
        let pi = Integer::from_str_radix("3243F6A8885A308D313198A2E03707344", 16).unwrap();
        for j in 0..512 {
            let mut parts = [Integer::new(), Integer::new()];
            let mut term = Integer::from(1) << 128u32;
            for n in 0..80 {
                parts[n % 2] += if n % 4 < 2 { term.clone() } else { -term.clone() };
                term = ((term * &pi * j as u32) >> 136u32) / (n as u32 + 1);
            }
            let nearest =
                parts.map(|part| ((part + (1u64 << 39)) >> 40u32).to_i128().unwrap() as f64 / 2f64.powi(88));
            assert_eq!(root(j, 256), nearest, "j = {j}");
        }
    }
}

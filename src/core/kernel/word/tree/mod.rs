//! The NTT of one vector of words in place, with neighbouring elements in the lanes.
//!
//! Node j of a binary tree is a polynomial modulo X^2m - w^2, where w is entry j of [`NodeRoots`]. A level splits it into
//! its residues modulo X^m - w and X^m + w, which are nodes 2j and 2j + 1. So the values come out in bit-reversed
//! order, and a coset costs nothing but another table.

mod levels;
mod roots;

pub use roots::NodeRoots;

use super::{Prepared, WordModulus};
use crate::field::word::montgomery::Montgomery;
use crate::simd::{MAX_LANES, Simd, array_of};
use crate::tuning::L1_WORDS;

/// The vectors of the shortest transform with neighbouring elements in the lanes.
pub const MIN_VECTORS: usize = 4;
/// A length that is at least that on every back end, also in halves.
pub const MIN_LENGTH: usize = 2 * MIN_VECTORS * MAX_LANES;

/// Which ends of a transform are canonical. Otherwise the values are in the kernel's form, and a spectrum is also in
/// the kernel's order.
#[derive(Clone, Copy)]
pub struct Ends {
    pub coefficients: bool,
    pub spectrum: bool,
}

/// What an inverse does to its results: multiplies them by `scale`, if given, and makes them `canonical` or not.
#[derive(Clone, Copy, Default)]
pub struct Finish {
    pub scale: Option<u64>,
    pub canonical: bool,
}

/// One half of a butterfly on the parts (low, high) of a node whose factor is w.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fold {
    /// low += w * high.
    Add,
    /// low -= w * high.
    Subtract,
    /// high = low - w * high.
    Mirror,
}

/// The loops of a tree. The lengths of parts are multiples of two vectors.
pub trait TreeOps: Send + Sync {
    fn prime(&self) -> Montgomery;

    fn lanes(&self) -> usize;

    fn one(&self) -> u64;

    /// The product of two canonical words.
    fn product(&self, a: u64, b: u64) -> u64;

    /// The words of a prepared factor.
    fn planes(&self) -> usize;

    /// Into how many parts a node of this length is split at once: 2 or 4.
    fn radix(&self, len: usize) -> usize {
        if (len / (2 * self.lanes())).ilog2().is_multiple_of(2) { 4 } else { 2 }
    }

    /// The forward butterflies that split a node into 2 or 4. `parts` has corresponding runs of its halves or quarters,
    /// which are `canonical` or else in the kernel's form.
    fn split(&self, parts: &mut [&mut [u64]], roots: &NodeRoots, node: usize, canonical: bool);

    /// Undoes `split`, given the inverse roots, and leaves the results multiplied by the number of parts.
    fn join(&self, parts: &mut [&mut [u64]], roots: &NodeRoots, node: usize, finish: Finish);

    /// The forward butterflies of a node and of all below it.
    fn forward(&self, x: &mut [u64], roots: &NodeRoots, node: usize, ends: Ends);

    /// Undoes `forward`, given the inverse roots, and leaves the results multiplied by the length. `canonical`
    /// describes the spectrum.
    fn inverse(&self, x: &mut [u64], roots: &NodeRoots, node: usize, canonical: bool, finish: Finish);

    /// One output of each butterfly of a node, for the TFT. The results are reduced.
    fn fold(&self, parts: [&mut [u64]; 2], roots: &NodeRoots, node: usize, fold: Fold, canonical: bool);

    /// out = a * b / `excess()`, or out += that product if `add`, for spectra in the kernel's form. A factor that is
    /// None is read from `out`.
    fn multiply_spectra(&self, out: &mut [u64], factors: [Option<&[u64]>; 2], add: bool);

    fn excess(&self) -> u64;

    /// Transforms canonical vectors, one to a lane, in natural order and with no coset. `len` is from `lanes()` to half
    /// of [`MIN_LENGTH`]. The results are multiplied by `scale`, if given.
    fn forward_short(&self, vectors: &mut [u64], len: usize, roots: &NodeRoots, scale: Option<u64>);

    /// out = x * w, on whole vectors of canonical words.
    fn scale(&self, out: &mut [u64], x: &[u64], w: u64);

    /// out = a * b, or out *= b without `a`, on whole vectors of canonical words.
    fn multiply(&self, out: &mut [u64], a: Option<&[u64]>, b: &[u64]);

    /// Prepares the canonical words of `first` as factors. Their first words replace them, and their second words, if
    /// they have two, go to `second`.
    fn prepare(&self, first: &mut [u64], second: &mut [u64]);
}

pub(super) struct WordTree<M>(pub M);

impl<M: WordModulus> WordTree<M> {
    const LANES: usize = M::Simd::LANES;

    #[inline(always)]
    fn run(&self, work: impl FnOnce(&Self)) {
        self.0.simd().run(self, work);
    }
}

/// Calls `apply` on the 2 or 4 parts of x.
fn with_parts(x: &mut [u64], radix: usize, apply: impl FnOnce(&mut [&mut [u64]])) {
    let (low, high) = x.split_at_mut(x.len() / 2);
    if radix == 2 {
        return apply(&mut [low, high]);
    }
    let ((a, b), (c, d)) = (low.split_at_mut(low.len() / 2), high.split_at_mut(high.len() / 2));
    apply(&mut [a, b, c, d]);
}

/// [`TreeOps::multiply`] on the first `N` vectors, interleaved so that their latencies overlap.
#[inline(always)]
fn products<M: WordModulus, const N: usize>(
    m: &M,
    out: &mut [u64],
    a: Option<&[u64]>,
    b: &[u64],
    excess: Prepared<M>,
) {
    let s = m.simd();
    let lanes = M::Simd::LANES;
    let out = &mut out[..N * lanes];
    let b = &b[..N * lanes];
    let a = &a.unwrap_or(out)[..N * lanes];
    let x = array_of!(i in N => m.enter(s.read(&a[i * lanes..])));
    let x = if m.excess() == m.one() { x } else { m.times_each(x, [excess; N]) };
    let x = array_of!(i in N => m.mul(x[i], m.enter(s.read(&b[i * lanes..]))));
    for i in 0..N {
        s.write(&mut out[i * lanes..], m.leave(x[i]));
    }
}

impl<M: WordModulus> TreeOps for WordTree<M> {
    fn prime(&self) -> Montgomery {
        self.0.prime()
    }

    fn lanes(&self) -> usize {
        Self::LANES
    }

    fn one(&self) -> u64 {
        self.0.one()
    }

    fn product(&self, a: u64, b: u64) -> u64 {
        self.0.product(a, b)
    }

    fn planes(&self) -> usize {
        M::PLANES
    }

    fn split(&self, parts: &mut [&mut [u64]], roots: &NodeRoots, node: usize, canonical: bool) {
        self.run(
            #[inline(always)]
            move |this| match parts {
                [a, b] => this.split_two([a, b], roots.planes(), node, canonical),
                [a, b, c, d] => this.split_four([a, b, c, d], roots.planes(), node, canonical),
                _ => unreachable!(),
            },
        );
    }

    fn join(&self, parts: &mut [&mut [u64]], roots: &NodeRoots, node: usize, finish: Finish) {
        self.run(
            #[inline(always)]
            move |this| match parts {
                [a, b] => this.join_two([a, b], roots.planes(), node, finish),
                [a, b, c, d] => this.join_four([a, b, c, d], roots.planes(), node, finish),
                _ => unreachable!(),
            },
        );
    }

    fn forward(&self, x: &mut [u64], roots: &NodeRoots, node: usize, ends: Ends) {
        let len = x.len();
        let radix = self.radix(x.len());
        with_parts(x, radix, |parts| self.split(parts, roots, node, ends.coefficients));
        if len <= L1_WORDS {
            return self.split_cached(x, roots, radix * node, len >> radix.ilog2(), ends.spectrum);
        }
        for (child, part) in (radix * node..).zip(x.chunks_exact_mut(len / radix)) {
            self.forward(part, roots, child, Ends { coefficients: false, ..ends });
        }
    }

    fn inverse(&self, x: &mut [u64], roots: &NodeRoots, node: usize, canonical: bool, finish: Finish) {
        let len = x.len();
        let radix = self.radix(x.len());
        if len <= L1_WORDS {
            self.join_cached(x, roots, radix * node, len >> radix.ilog2(), canonical);
        } else {
            for (child, part) in (radix * node..).zip(x.chunks_exact_mut(len / radix)) {
                self.inverse(part, roots, child, canonical, Finish::default());
            }
        }
        with_parts(x, radix, |parts| self.join(parts, roots, node, finish));
    }

    fn fold(&self, parts: [&mut [u64]; 2], roots: &NodeRoots, node: usize, fold: Fold, canonical: bool) {
        self.run(
            #[inline(always)]
            move |this| this.fold_two(parts, roots.planes(), node, fold, canonical),
        );
    }

    fn multiply_spectra(&self, out: &mut [u64], [a, b]: [Option<&[u64]>; 2], add: bool) {
        self.run(
            #[inline(always)]
            move |WordTree(m)| {
                let s = m.simd();
                let len = out.len();
                let (a, b) = (a.map(|a| &a[..len]), b.map(|b| &b[..len]));
                for at in (0..len / Self::LANES).map(|index| index * Self::LANES) {
                    let product = m.mul(s.read(&a.unwrap_or(out)[at..]), s.read(&b.unwrap_or(out)[at..]));
                    let sum = if add { m.trim(m.backward(s.read(&out[at..]), product)[0]) } else { product };
                    s.write(&mut out[at..], sum);
                }
            },
        );
    }

    fn excess(&self) -> u64 {
        self.0.excess()
    }

    fn forward_short(&self, vectors: &mut [u64], len: usize, roots: &NodeRoots, scale: Option<u64>) {
        self.run(
            #[inline(always)]
            move |this| this.across_lanes(vectors, len, roots, scale),
        );
    }

    fn scale(&self, out: &mut [u64], x: &[u64], w: u64) {
        self.run(
            #[inline(always)]
            move |WordTree(m)| {
                let s = m.simd();
                let w = m.factor(w);
                for (out, x) in out.chunks_exact_mut(Self::LANES).zip(x.chunks_exact(Self::LANES)) {
                    s.write(out, m.leave(m.times(m.enter(s.read(x)), w)));
                }
            },
        );
    }

    fn multiply(&self, out: &mut [u64], a: Option<&[u64]>, b: &[u64]) {
        self.run(
            #[inline(always)]
            move |WordTree(m)| {
                let excess = m.factor(m.excess());
                let whole = out.len() / (4 * Self::LANES) * 4 * Self::LANES;
                let b = &b[..out.len()];
                for at in (0..whole).step_by(4 * Self::LANES) {
                    products::<M, 4>(m, &mut out[at..], a.map(|a| &a[at..]), &b[at..], excess);
                }
                for at in (whole..out.len()).step_by(Self::LANES) {
                    products::<M, 1>(m, &mut out[at..], a.map(|a| &a[at..]), &b[at..], excess);
                }
            },
        );
    }

    fn prepare(&self, first: &mut [u64], second: &mut [u64]) {
        self.run(
            #[inline(always)]
            move |WordTree(m)| {
                let s = m.simd();
                for (i, first) in first.chunks_exact_mut(Self::LANES).enumerate() {
                    let factor = m.prepare(s.read(first));
                    s.write(first, factor[0]);
                    if M::PLANES == 2 {
                        s.write(&mut second[i * Self::LANES..], factor[1]);
                    }
                }
            },
        );
    }
}

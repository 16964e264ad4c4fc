//! Sums of products whose factors are transformed once, in whichever way suits their size.

use super::product::{Method, Sizes};
use super::residues::{Planes, Prices, Transforms, modular};
use super::{Ring, own_transform};
use crate::error::Result;
use crate::runtime::memory::{self, Scratch};
use crate::runtime::threads::WorkSpaces;
use crate::transform::truncated::Extent;
use std::borrow::Cow;

/// What a domain must serve.
#[derive(Clone, Copy)]
pub struct Demand {
    /// The lengths of two typical factors, and the degrees that are wanted of their product.
    pub sizes: Sizes,
    /// The most coefficients in the shorter factors of a sum, all told.
    pub terms: usize,
    /// The most coefficients of a product or, if it `wraps`, the least n for which it may be taken modulo X^n - 1.
    pub len: usize,
    pub wraps: bool,
}

enum Kind<'a> {
    /// A factor stays as it is, and each product is made on its own.
    Plain {
        is_schoolbook: bool,
    },
    Residues(Transforms<'a>, Prices),
    OwnTransform(usize),
}

pub struct Domain<'a> {
    ring: &'a Ring,
    kind: Kind<'a>,
    /// Rough nanoseconds for one product.
    pub time: usize,
}

/// A factor in its domain's form.
pub enum Factor<'a> {
    Plain(Cow<'a, [u64]>),
    Spectrum(Scratch),
}

impl<'a> Domain<'a> {
    pub fn new(ring: &'a Ring, demand: Demand) -> Result<Self> {
        /// A product here needs about two transforms, and their conversions, in place of three.
        const TRANSFORMS: f64 = 2.0;
        let (method, alone) = Method::choose(ring, demand.sizes);
        let plain = Self {
            ring,
            kind: Kind::Plain { is_schoolbook: matches!(method, Method::Dots | Method::Rows) },
            time: alone as usize,
        };
        if alone < super::cost::RESIDUE_CALL {
            return Ok(plain);
        }
        let extent = if demand.wraps { Extent::cyclic(demand.len) } else { Extent::holding(demand.len) };
        let priced = modular::candidates(ring, demand.terms)
            .filter(|(_, prices)| extent.len <= prices.max_length)
            .map(|(primes, prices)| {
                let conversions = demand.sizes.long as f64 * prices.reduction
                    + demand.sizes.wanted() as f64 * prices.combination;
                (
                    Some((primes, prices)),
                    super::cost::RESIDUE_CALL + TRANSFORMS * prices.transform(extent) + conversions,
                )
            });
        let len = demand.len.next_power_of_two();
        let own = own_transform::serves(ring, len)
            .then(|| (None, 1.15 * TRANSFORMS * own_transform::transform_cost(ring, len)));
        let (kind, time) =
            match priced.chain(own).min_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1 < alone) {
                Some((Some((primes, prices)), time)) => {
                    (Kind::Residues(modular::transforms(ring, primes, extent)?, prices), time)
                }
                Some((None, time)) => {
                    (own_transform::prepare(ring, len).map(|()| Kind::OwnTransform(len))?, time)
                }
                None => return Ok(plain),
            };
        Ok(Self { ring, kind, time: time as usize })
    }

    /// Sums are taken modulo X^n - 1 for this n, if there is one.
    pub fn period(&self) -> Option<usize> {
        match &self.kind {
            Kind::Plain { .. } => None,
            Kind::Residues(transforms, _) => Some(transforms.extent.len),
            Kind::OwnTransform(len) => Some(*len),
        }
    }

    /// The words of one transformed factor.
    pub fn spectrum_words(&self) -> usize {
        match &self.kind {
            Kind::Plain { .. } => 0,
            Kind::Residues(transforms, _) => transforms.primes() * transforms.stride(0),
            Kind::OwnTransform(len) => len * self.ring.words(),
        }
    }

    /// Whether pool threads may use it: whether it is sure to leave GMP's allocator alone.
    pub fn is_shareable(&self) -> bool {
        !matches!(self.kind, Kind::Plain { is_schoolbook: false })
    }

    fn spaces(&self, transforms: &Transforms, prices: &Prices) -> Result<WorkSpaces> {
        let work = transforms.work(self.ring.words(), &modular::sink(self.ring));
        WorkSpaces::new(usize::MAX, 2 * prices.transform(transforms.extent) as usize, work)
    }

    pub fn factor<'b>(&self, a: &'b [u64]) -> Result<Factor<'b>> {
        let ring = self.ring;
        let a = match self.period() {
            Some(period) if ring.len(a) > period => Cow::Owned(ring.folded(a, period)?),
            _ => Cow::Borrowed(a),
        };
        match &self.kind {
            Kind::Plain { .. } => Ok(Factor::Plain(a)),
            Kind::OwnTransform(len) => own_transform::spectrum(ring, &a, *len).map(Factor::Spectrum),
            Kind::Residues(transforms, prices) => {
                let stride = transforms.stride(0);
                let mut spaces = self.spaces(transforms, prices)?;
                let mut planes = Scratch::of_words(transforms.primes() * stride)?;
                let source = modular::source(ring, &a);
                let to = Planes { words: &mut planes[..], stride };
                transforms.analyse(to, &source, 0..ring.len(&a), &mut spaces.workers());
                Ok(Factor::Spectrum(planes))
            }
        }
    }

    /// Writes the coefficients of a sum of products from degree `first` on. If no product has more than `len`
    /// coefficients, saying so may save work.
    pub fn sum_into(
        &self,
        out: &mut [u64],
        first: usize,
        products: &[[&Factor; 2]],
        len: Option<usize>,
    ) -> Result<()> {
        let ring = self.ring;
        match &self.kind {
            Kind::Plain { .. } => {
                ring.product_part(out, first, products[0][0].words(), products[0][1].words())?;
                for [a, b] in &products[1..] {
                    ring.add(out, &ring.product(first, ring.len(out), a.words(), b.words())?);
                }
            }
            Kind::OwnTransform(_) => {
                let product = |[a, b]: &[&Factor; 2]| -> Result<Scratch> {
                    let mut values = Scratch::of_words(a.words().len())?;
                    values.copy_from_slice(a.words());
                    ring.mul_each(&mut values, b.words()).map(|()| values)
                };
                let mut values = product(&products[0])?;
                for pair in &products[1..] {
                    ring.add(&mut values, &product(pair)?);
                }
                own_transform::interpolate(ring, &mut values)?;
                out.copy_from_slice(&values[first * ring.words()..][..out.len()]);
            }
            Kind::Residues(transforms, prices) => {
                let stride = transforms.stride(0);
                let mut spaces = self.spaces(transforms, prices)?;
                let mut planes = Scratch::of_words(transforms.primes() * stride)?;
                let workers = &mut spaces.workers();
                let extent = len.map_or(transforms.extent, |len| transforms.extent.shortened(len));
                transforms.each_plane(
                    Planes { words: &mut planes, stride },
                    &mut [],
                    workers,
                    |prime, tables, plane, _, workers| {
                        for (index, pair) in products.iter().enumerate() {
                            tables.multiply(
                                plane,
                                pair.map(|factor| Some(&factor.words()[prime * stride..])),
                                index > 0,
                                extent,
                                workers,
                            );
                        }
                        transforms.synthesise(prime, plane, extent, workers);
                    },
                );
                transforms.store(
                    out,
                    &modular::sink(ring),
                    Planes { words: &planes, stride },
                    first,
                    workers,
                );
            }
        }
        Ok(())
    }

    /// `count` coefficients from degree `first` on of one product, which may wrap.
    pub fn product(&self, first: usize, count: usize, a: &Factor, b: &Factor) -> Result<Vec<u64>> {
        let mut out = memory::zeroed(count * self.ring.words())?;
        self.sum_into(&mut out, first, &[[a, b]], None).map(|()| out)
    }
}

impl Factor<'_> {
    fn words(&self) -> &[u64] {
        match self {
            Self::Plain(coefficients) => coefficients,
            Self::Spectrum(values) => values,
        }
    }
}

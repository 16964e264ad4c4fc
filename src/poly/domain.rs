//! Sums of products whose factors are transformed once, in whichever way suits their size.

use super::product::{Method, Sizes};
use super::residues::{ClassicalPlanes, Planes, Reduced, Transforms, modular};
use super::schoolbook::Sum;
use super::{Ring, cost, own_transform, share};
use crate::dots::{Product, Update};
use crate::error::Result;
use crate::field::space::with_words;
use crate::kernel::word::tree::MIN_LENGTH;
use crate::runtime::memory::{self, Scratch};
use crate::runtime::threads::{self, WorkSpaces};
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

enum Kind {
    /// A factor stays as it is. Classical products share the reductions of their sum, and others are made one by one.
    Plain { is_classical: bool },
    /// A factor is its residues, whose products are classical.
    Reduced(ClassicalPlanes),
    /// A factor is the spectra of its residues.
    Residues(Transforms),
    /// The field's own transform, of this length.
    OwnTransform(usize),
}

/// It belongs to the ring that made it, which every call is given again.
pub struct Domain {
    kind: Kind,
    /// Rough nanoseconds for one product.
    pub time: usize,
}

/// A factor in its domain's form.
pub enum Factor<'a> {
    Plain(Cow<'a, [u64]>),
    Reduced(Reduced),
    Spectrum(Scratch),
}

impl Domain {
    /// For products of which one factor is used again, so that each needs two transforms.
    pub fn new(ring: &Ring, demand: Demand) -> Result<Self> {
        Self::cheapest(ring, demand, 2.0)
    }

    /// For products of 2 by 2 matrices, where twelve products need sixteen transforms.
    pub fn for_matrices(ring: &Ring, demand: Demand) -> Result<Self> {
        Self::cheapest(ring, demand, 16.0 / 12.0)
    }

    fn cheapest(ring: &Ring, demand: Demand, transforms: f64) -> Result<Self> {
        enum Choice {
            Reduced(modular::Primes),
            Residues(modular::Primes),
            OwnTransform,
        }
        let (method, alone) = Method::choose(ring, demand.sizes);
        let plain = Self { kind: Kind::Plain { is_classical: method.is_classical() }, time: alone as usize };
        if alone < ring.least_fast_cost * transforms / 3.0 {
            return Ok(plain);
        }
        let extent = if demand.wraps { Extent::cyclic(demand.len) } else { Extent::holding(demand.len) };
        let mut best = (alone, None);
        let mut consider = |time: f64, choice| {
            if time < best.0 {
                best = (time, Some(choice));
            }
        };
        for (primes, prices) in modular::candidates(ring, demand.terms) {
            let conversions =
                cost::RESIDUE_CALL + prices.conversions(demand.sizes.long, demand.sizes.wanted());
            if extent.len <= prices.max_length {
                consider(
                    transforms * (prices.transform(extent) + conversions / 2.0),
                    Choice::Residues(primes),
                );
            }
            if let Some(product) = prices.classical(demand.sizes) {
                consider(product + transforms * conversions / 2.0, Choice::Reduced(primes));
            }
        }
        let len = demand.len.next_power_of_two();
        if own_transform::serves(ring, len) {
            consider(
                cost::UNFUSED * transforms * own_transform::transform_cost(ring, len),
                Choice::OwnTransform,
            );
        }
        let kind = match best.1 {
            None => return Ok(plain),
            Some(Choice::Reduced(primes)) => Kind::Reduced(modular::classical_planes(ring, primes)?),
            Some(Choice::Residues(primes)) => Kind::Residues(modular::transforms(ring, primes, extent)?),
            Some(Choice::OwnTransform) => {
                own_transform::prepare(ring, len).map(|()| Kind::OwnTransform(len))?
            }
        };
        Ok(Self { kind, time: best.0 as usize })
    }

    /// For sums that may wrap at `len` coefficients or more, where this domain holds twice as many. It also takes the
    /// factors of this domain, since half of a spectrum is the spectrum modulo X^N - 1 for half the length N.
    pub fn halved(&self, ring: &Ring, len: usize) -> Result<Self> {
        let kind = match &self.kind {
            &Kind::Plain { is_classical } => Kind::Plain { is_classical },
            Kind::Reduced(planes) => Kind::Reduced(planes.clone()),
            Kind::Residues(transforms) => {
                // Tables that put two residues in a lane serve only twice the least length, and only words have them.
                let least = if ring.words() == 1 { transforms.extent.len.min(2 * MIN_LENGTH) } else { 0 };
                let mut halved = transforms.clone();
                halved.extent = Extent::cyclic(len.max(least));
                Kind::Residues(halved)
            }
            &Kind::OwnTransform(whole) => {
                let len = (whole / 2).max(2);
                own_transform::prepare(ring, len).map(|()| Kind::OwnTransform(len))?
            }
        };
        Ok(Self { kind, time: self.time / 2 })
    }

    /// Whether a factor stays as it is, and its products are classical.
    pub fn is_classical(&self) -> bool {
        matches!(self.kind, Kind::Plain { is_classical: true })
    }

    /// Whether a factor takes another form, so that using it again saves work.
    pub fn converts(&self) -> bool {
        !matches!(self.kind, Kind::Plain { .. })
    }

    /// Sums are taken modulo X^n - 1 for this n, if there is one.
    pub fn period(&self) -> Option<usize> {
        match &self.kind {
            Kind::Plain { .. } | Kind::Reduced(_) => None,
            Kind::Residues(transforms) => Some(transforms.extent.len),
            Kind::OwnTransform(len) => Some(*len),
        }
    }

    /// The words of one transformed factor.
    pub fn spectrum_words(&self, ring: &Ring) -> usize {
        match &self.kind {
            Kind::Plain { .. } | Kind::Reduced(_) => 0,
            Kind::Residues(transforms) => transforms.primes() * transforms.stride(0),
            Kind::OwnTransform(len) => len * ring.words(),
        }
    }

    /// Whether pool threads may use the domain, because it is sure to leave GMP's allocator alone.
    pub fn is_shareable(&self) -> bool {
        !matches!(self.kind, Kind::Plain { is_classical: false })
    }

    /// The results of `work(0)` and `work(1)`, on two threads if that repays. Each call takes about as long as so many
    /// `products` of this domain.
    pub fn both<T: Send>(&self, products: usize, work: impl Fn(usize) -> Result<T> + Sync) -> Result<[T; 2]> {
        let time = if self.is_shareable() { 2 * products * self.time } else { 0 };
        if threads::threads_for(time) == 1 {
            return Ok([work(0)?, work(1)?]);
        }
        let mut results = [None, None];
        share(results.iter_mut().enumerate(), time, |(side, result)| {
            work(side).map(|value| *result = Some(value))
        })?;
        Ok(results.map(|result| result.expect("neither has failed")))
    }

    fn spaces(&self, ring: &Ring, transforms: &Transforms) -> Result<WorkSpaces> {
        WorkSpaces::new(transforms.tasks(), self.time, transforms.work(ring.words(), &modular::sink(ring)))
    }

    pub fn factor<'b>(&self, ring: &Ring, a: &'b [u64]) -> Result<Factor<'b>> {
        let mut a = Cow::Borrowed(a);
        if let Some(period) = self.period().filter(|&period| ring.len(&a) > period) {
            let mut folded = memory::copied(&a)?;
            ring.fold(&mut folded, period);
            folded.truncate(period * ring.words());
            a = Cow::Owned(folded);
        }
        match &self.kind {
            Kind::Plain { .. } => Ok(Factor::Plain(a)),
            Kind::Reduced(planes) => {
                planes.reduce(&modular::source(ring, &a), ring.len(&a)).map(Factor::Reduced)
            }
            Kind::OwnTransform(len) => own_transform::spectrum(ring, &a, *len).map(Factor::Spectrum),
            Kind::Residues(transforms) => {
                let mut spaces = self.spaces(ring, transforms)?;
                let mut words = Scratch::of_words(self.spectrum_words(ring))?;
                let planes = Planes { words: &mut words[..], stride: transforms.stride(0) };
                transforms.analyse(
                    planes,
                    &modular::source(ring, &a),
                    0..ring.len(&a),
                    &mut spaces.workers(),
                );
                Ok(Factor::Spectrum(words))
            }
        }
    }

    /// Writes the coefficients of a sum of products from degree `first` on. If no product has more than `len`
    /// coefficients, saying so may save work.
    pub fn sum_into(
        &self,
        ring: &Ring,
        out: &mut [u64],
        first: usize,
        products: &[[&Factor; 2]],
        len: Option<usize>,
    ) -> Result<()> {
        match &self.kind {
            Kind::Plain { .. } | Kind::Reduced(_) if products.len() > 2 => {
                self.sum_into(ring, out, first, &products[..2], len)?;
                with_words(out.len(), |more| {
                    products[2..].chunks(2).try_for_each(|pair| {
                        self.sum_into(ring, more, first, pair, len).map(|()| ring.add(out, more))
                    })
                })??;
            }
            Kind::Plain { is_classical: true } => {
                let mut plain = [Product::default(); 2];
                let plain = &mut plain[..products.len()];
                plain
                    .iter_mut()
                    .zip(products)
                    .for_each(|(plain, [a, b])| *plain = Product::of(a.words(), b.words()));
                ring.schoolbook(Sum { out, update: Update::Set, first, products: plain })?;
            }
            Kind::Plain { is_classical: false } => {
                ring.product_part(out, first, products[0][0].words(), products[0][1].words())?;
                for [a, b] in &products[1..] {
                    ring.add(out, &ring.product(first, ring.len(out), a.words(), b.words())?);
                }
            }
            Kind::Reduced(planes) => {
                let pair = |index: usize| products[index.min(products.len() - 1)].map(Factor::reduced);
                let degrees = first..first + ring.len(out);
                planes.sum_into(out, &modular::sink(ring), degrees, &[pair(0), pair(1)][..products.len()])?;
            }
            &Kind::OwnTransform(points) => {
                let product = |[a, b]: &[&Factor; 2]| -> Result<Scratch> {
                    let mut values = own_transform::thinned(ring, a.words(), points)?;
                    let is_longer = b.words().len() > values.len();
                    let thinned =
                        is_longer.then(|| own_transform::thinned(ring, b.words(), points)).transpose()?;
                    ring.mul_each(&mut values, thinned.as_deref().unwrap_or(b.words())).map(|()| values)
                };
                let mut values = product(&products[0])?;
                for pair in &products[1..] {
                    ring.add(&mut values, &product(pair)?);
                }
                own_transform::interpolate(ring, &mut values)?;
                out.copy_from_slice(&values[first * ring.words()..][..out.len()]);
            }
            Kind::Residues(transforms) => {
                let stride = transforms.stride(0);
                let mut spaces = self.spaces(ring, transforms)?;
                let workers = &mut spaces.workers();
                let mut words = Scratch::of_words(self.spectrum_words(ring))?;
                let extent = len.map_or(transforms.extent, |len| transforms.extent.shortened(len));
                let planes = Planes { words: &mut words[..], stride };
                transforms.each_plane(planes, &mut [], workers, |prime, tables, plane, _, workers| {
                    for (index, pair) in products.iter().enumerate() {
                        let spectra = pair.map(|factor| {
                            let planes = factor.words();
                            Some(&planes[prime * (planes.len() / transforms.primes())..])
                        });
                        tables.multiply(plane, spectra, index > 0, extent, workers);
                    }
                    transforms.synthesise(prime, plane, extent, workers);
                });
                transforms.store(out, &modular::sink(ring), Planes { words: &words, stride }, first, workers);
            }
        }
        Ok(())
    }

    /// `count` coefficients from degree `first` on of one product, which may wrap.
    pub fn product(
        &self,
        ring: &Ring,
        first: usize,
        count: usize,
        a: &Factor,
        b: &Factor,
    ) -> Result<Vec<u64>> {
        let mut out = ring.zeros(count)?;
        self.sum_into(ring, &mut out, first, &[[a, b]], None).map(|()| out)
    }
}

impl Factor<'_> {
    fn words(&self) -> &[u64] {
        match self {
            Self::Plain(coefficients) => coefficients,
            Self::Spectrum(values) => values,
            Self::Reduced(_) => unreachable!("a factor of another domain"),
        }
    }

    fn reduced(&self) -> &Reduced {
        let Self::Reduced(reduced) = self else { unreachable!("a factor of another domain") };
        reduced
    }

    /// The factor, no longer borrowing its coefficients.
    pub fn into_owned(self) -> Result<Factor<'static>> {
        Ok(match self {
            Self::Plain(coefficients) => Factor::Plain(Cow::Owned(memory::copied(&coefficients)?)),
            Self::Reduced(reduced) => Factor::Reduced(reduced),
            Self::Spectrum(values) => Factor::Spectrum(values),
        })
    }
}

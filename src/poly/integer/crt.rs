//! Between integers and their residues modulo any number of word primes.
//!
//! The primes are the leaves of a product tree, a few dozen to a leaf. Within a leaf, the conversions are products with a
//! constant matrix, on vectors where there are enough numbers to repay making it. Above the leaves, GMP's products and
//! remainders make both ways quasi-linear.

use super::records::Integers;
use super::{Integer, Survey};
use crate::dots::{Dots, Product, Update, WordRing, for_each_term};
use crate::error::Result;
use crate::field::big::huge::MAX_GMP_LIMBS;
use crate::field::space::with_words;
use crate::field::word::montgomery::Montgomery;
use crate::gmp::{self, Int, room};
use crate::kernel::residues::{Combiner, LaneMultiplier, MAX_ROWS, Reducer};
use crate::poly::share;
use crate::runtime::memory::{self, LINE_WORDS, Scratch};
use crate::simd::{Backend, Columns, MAX_LANES};

/// The most primes of a leaf.
const LEAF_PRIMES: usize = 32;
/// The most limbs of a number that is reduced without the tree.
const MAX_DIRECT_LIMBS: usize = MAX_ROWS / 2;
/// From so many numbers on, a matrix for the vector kernels repays making it.
const MIN_MATRIX_NUMBERS: usize = 96;
/// Reducing numbers of many limbs repays a matrix sooner: from so many limbs, it takes only so many numbers.
const LONG_MATRIX: (usize, usize) = (24, 24);
/// The numbers that go through a kernel at once.
const RUN: usize = 64;

/// The residues of some numbers: a plane for each prime, padded with zeros to whole vectors.
pub struct ResiduePlanes {
    words: Scratch,
    pub count: usize,
}

impl ResiduePlanes {
    pub fn zeros(primes: usize, count: usize) -> Result<Self> {
        let mut words = Scratch::of_words(crate::limits::vector_words(primes, stride(count))?)?;
        words.fill(0);
        Ok(Self { words, count })
    }

    /// The residues of the numbers modulo each of the primes.
    pub fn of(backend: Backend, numbers: &[Integer], primes: &[u64]) -> Result<Self> {
        let mut planes = Self::zeros(primes.len(), numbers.len())?;
        let limbs = Survey::of(numbers).limbs();
        if limbs <= MAX_DIRECT_LIMBS {
            reduce_directly(backend, &mut planes.words, numbers, limbs, primes)?;
        } else {
            Node::new(primes)?.reduce(backend, &mut planes.words, numbers)?;
        }
        Ok(planes)
    }

    pub fn stride(&self) -> usize {
        stride(self.count)
    }

    pub fn words(&self) -> &[u64] {
        &self.words
    }

    pub fn plane(&self, prime: usize) -> &[u64] {
        &self.words[prime * self.stride()..][..self.count]
    }

    pub fn plane_mut(&mut self, prime: usize) -> &mut [u64] {
        &mut self.words[prime * stride(self.count)..][..self.count]
    }

    /// The integers of least size with these residues, which are used up.
    pub fn combine(mut self, backend: Backend, primes: &[u64]) -> Result<Integers> {
        let mut out = Integers::empty();
        if let &[p] = primes {
            for (record, &x) in out.reset(self.count, 1)?.as_chunks_mut().0.iter_mut().zip(self.plane(0)) {
                *record = [x.min(p - x), u64::from(x > p / 2)];
            }
            return Ok(out);
        }
        let root = Node::new(primes)?;
        let modulus = &root.product;
        let sums = root.combine(backend, &mut self.words, self.count, &[1])?;
        let limbs = modulus.len();
        let records = out.reset(self.count, limbs)?;
        let runs = records.chunks_mut(RUN * (limbs + 1)).zip(sums.chunks(RUN * (limbs + 1)));
        share(runs, pool_time(self.count * limbs * 10, limbs), |(records, sums)| {
            room::for_division(limbs + 1, limbs)?;
            with_words(limbs, |other| {
                for (record, sum) in records.chunks_exact_mut(limbs + 1).zip(sums.chunks_exact(limbs + 1)) {
                    let (sign, residue) = record.split_last_mut().expect("a record");
                    gmp::div_rem(&mut [0; 2], residue, sum, modulus);
                    other.copy_from_slice(modulus);
                    gmp::sub(other, residue);
                    *sign = u64::from(gmp::compare(other, residue).is_lt());
                    if *sign == 1 {
                        residue.copy_from_slice(other);
                    }
                }
            })
        })?;
        Ok(out)
    }

    /// Planes from the residues modulo each prime, which are equally many.
    pub fn gathered(images: &[Vec<u64>]) -> Result<Self> {
        let mut planes = Self::zeros(images.len(), images[0].len())?;
        for (plane, image) in planes.words.chunks_exact_mut(stride(images[0].len())).zip(images) {
            plane[..image.len()].copy_from_slice(image);
        }
        Ok(planes)
    }
}

fn stride(count: usize) -> usize {
    count.max(1).next_multiple_of(MAX_LANES)
}

/// The time to give [`share`] for GMP's work on numbers of so many limbs. GMP allocates for longer ones, which it may do
/// only on the calling thread.
fn pool_time(nanoseconds: usize, limbs: usize) -> usize {
    if limbs < MAX_GMP_LIMBS / 2 { nanoseconds } else { 0 }
}

/// For numbers of up to `limbs` limbs, at most [`MAX_DIRECT_LIMBS`].
fn reduce_directly(
    backend: Backend,
    planes: &mut [u64],
    numbers: &[Integer],
    limbs: usize,
    primes: &[u64],
) -> Result<()> {
    let stride = stride(numbers.len());
    let least = if limbs >= LONG_MATRIX.0 { LONG_MATRIX.1 } else { MIN_MATRIX_NUMBERS };
    let groups = planes.chunks_mut(LEAF_PRIMES * stride).zip(primes.chunks(LEAF_PRIMES));
    share(groups, numbers.len() * primes.len() * (limbs + 4) / 2, |(planes, primes)| {
        if limbs > 0 && numbers.len() >= least && primes.iter().all(|&p| p as u32 == 1) {
            return reduce_by_matrix(backend, planes, numbers, limbs, primes);
        }
        for (plane, &p) in planes.chunks_exact_mut(stride).zip(primes) {
            let prime = Montgomery::new(p);
            // Limb i is multiplied by 2^(64(i+2)) mod p, which is stored i places from the end. The two Montgomery
            // reductions remove the extra 2^128.
            let mut powers = [prime.r_squared; MAX_DIRECT_LIMBS];
            for i in (MAX_DIRECT_LIMBS - limbs.max(1)..MAX_DIRECT_LIMBS - 1).rev() {
                powers[i] = prime.convert_in(powers[i + 1]);
            }
            for (residue, z) in plane.iter_mut().zip(numbers) {
                // The sum is below 2^120, so dividing it by 2^64 modulo p leaves less than 2^57.
                let mut sum = 0;
                for_each_term([z.limbs, &powers[MAX_DIRECT_LIMBS - z.limbs.len()..]], |x, y| {
                    sum += u128::from(x) * u128::from(y)
                });
                let word = (sum >> 64) as u64 + prime.reduce(u128::from(sum as u64));
                let size = prime.reduce(word.into());
                *residue = if z.negative { prime.sub(0, size) } else { size };
            }
        }
        Ok(())
    })
}

fn reduce_by_matrix(
    backend: Backend,
    planes: &mut [u64],
    numbers: &[Integer],
    limbs: usize,
    primes: &[u64],
) -> Result<()> {
    let reducer = Reducer::new(primes, limbs, None, LaneMultiplier::of(backend))?;
    let mut space = Scratch::of_words(RUN * (limbs + 1) + reducer.work())?;
    let (staged, work) = space.split_at_mut(RUN * (limbs + 1));
    let (signs, magnitudes) = staged.split_at_mut(RUN);
    let mut columns = Columns::new(planes, stride(numbers.len()));
    for (first, run) in (0..).step_by(RUN).zip(numbers.chunks(RUN)) {
        let magnitudes = &mut magnitudes[..stride(run.len()) * limbs];
        magnitudes.fill(0);
        signs.fill(0);
        for ((magnitude, sign), z) in magnitudes.chunks_exact_mut(limbs).zip(&mut *signs).zip(run) {
            magnitude.iter_mut().zip(z.limbs).for_each(|(word, &limb)| *word = limb);
            *sign = u64::from(z.negative).wrapping_neg();
        }
        reducer.apply(backend, (&mut columns, first), (magnitudes, limbs), Some(signs), work);
    }
    Ok(())
}

/// Some primes, their product, and two halves of them unless they are a leaf.
struct Node<'a> {
    primes: &'a [u64],
    product: Vec<u64>,
    children: Option<Box<[Node<'a>; 2]>>,
}

/// x * y, without leading zeros.
fn product(x: &[u64], y: &[u64]) -> Result<Vec<u64>> {
    let mut product = memory::zeroed(x.len() + y.len())?;
    room::for_temporaries(8 * product.len())?;
    gmp::mul(&mut product, x, y);
    product.truncate(gmp::trimmed(&product).len());
    Ok(product)
}

/// The product of some primes.
pub fn modulus(primes: &[u64]) -> Result<Int> {
    let product = Node::new(primes)?.product;
    room::for_products(product.len()).map(|()| Int::from_limbs(&product))
}

impl<'a> Node<'a> {
    fn new(primes: &'a [u64]) -> Result<Self> {
        if primes.len() <= LEAF_PRIMES {
            let mut limbs = memory::zeroed(primes.len() + 1)?;
            limbs[0] = 1;
            for (done, &p) in primes.iter().enumerate() {
                let mut carry = 0;
                for limb in &mut limbs[..done + 2] {
                    let wide = u128::from(*limb) * u128::from(p) + carry;
                    (*limb, carry) = (wide as u64, wide >> 64);
                }
            }
            limbs.truncate(gmp::trimmed(&limbs).len());
            return Ok(Self { primes, product: limbs, children: None });
        }
        let (left, right) = primes.split_at(primes.len() / 2);
        let children = Box::new([Self::new(left)?, Self::new(right)?]);
        Ok(Self {
            primes,
            product: product(&children[0].product, &children[1].product)?,
            children: Some(children),
        })
    }

    /// Writes a remainder of x by the product, padded with zeros.
    fn remainder(&self, out: &mut [u64], x: &[u64]) -> Result<()> {
        let Some(quotient) = (x.len() + 1).checked_sub(self.product.len()).filter(|&limbs| limbs > 0) else {
            gmp::copy_padded(out, x);
            return Ok(());
        };
        with_words(quotient, |quotient| {
            room::for_division(x.len(), self.product.len())
                .map(|()| gmp::div_rem(quotient, out, x, &self.product))
        })?
    }

    fn reduce(&self, backend: Backend, planes: &mut [u64], numbers: &[Integer]) -> Result<()> {
        let longest = Survey::of(numbers).limbs();
        let limbs = self.product.len();
        if longest <= MAX_DIRECT_LIMBS {
            return reduce_directly(backend, planes, numbers, longest, self.primes);
        }
        let mut remainders = Vec::new();
        let mut shorter = Vec::new();
        if longest > limbs {
            remainders = memory::zeroed(numbers.len() * limbs)?;
            let runs = remainders.chunks_mut(RUN * limbs).zip(numbers.chunks(RUN));
            share(runs, pool_time(numbers.len() * longest * limbs / 2, longest), |(remainders, numbers)| {
                remainders
                    .chunks_exact_mut(limbs)
                    .zip(numbers)
                    .try_for_each(|(out, z)| self.remainder(out, z.limbs))
            })?;
            shorter = memory::reserved(numbers.len())?;
        }
        let pairs = remainders.chunks_exact(limbs).zip(numbers);
        shorter.extend(pairs.map(|(limbs, z)| Integer { negative: z.negative, limbs: gmp::trimmed(limbs) }));
        let numbers = if longest > limbs { &shorter } else { numbers };
        let Some([left, right]) = self.children.as_deref() else {
            return self.reduce(backend, planes, numbers);
        };
        let (first, second) = planes.split_at_mut(left.primes.len() * stride(numbers.len()));
        left.reduce(backend, first, numbers)?;
        right.reduce(backend, second, numbers)
    }

    /// For each of `count` numbers x, a V with V * `outside` = x modulo the product M. `outside` is a unit below M. Each V
    /// is below 2^40 M, and has one limb more than M.
    fn combine(
        &self,
        backend: Backend,
        planes: &mut [u64],
        count: usize,
        outside: &[u64],
    ) -> Result<Vec<u64>> {
        let width = self.product.len() + 1;
        let Some([left, right]) = self.children.as_deref() else {
            return self.combine_leaf(backend, planes, count, outside);
        };
        let half = |own: &Node, other: &Node, planes| {
            let mut further = memory::zeroed(own.product.len())?;
            own.remainder(&mut further, &product(outside, &other.product)?)?;
            own.combine(backend, planes, count, gmp::trimmed(&further))
        };
        let (first, second) = planes.split_at_mut(left.primes.len() * stride(count));
        let halves =
            [(half(left, right, first)?, &right.product), (half(right, left, second)?, &left.product)];
        let mut sums = memory::zeroed(count * width)?;
        let time = pool_time(count * width * width / 4, width);
        share(sums.chunks_mut(RUN * width).enumerate(), time, |(run, sums)| {
            with_words(2 * (width + 1), |space| {
                room::for_temporaries(8 * width)?;
                let (sum, work) = space.split_at_mut(width + 1);
                for (index, out) in (run * RUN..).zip(sums.chunks_exact_mut(width)) {
                    sum.fill(0);
                    for (values, factor) in &halves {
                        let each = values.len() / count;
                        gmp::limbs::add_product(sum, &values[index * each..][..each], factor, work);
                    }
                    out.copy_from_slice(&sum[..width]);
                }
                Ok(())
            })?
        })?;
        Ok(sums)
    }

    /// V is the sum of the y * M/p, where y is the residue modulo p divided by `outside` * M/p.
    fn combine_leaf(
        &self,
        backend: Backend,
        planes: &mut [u64],
        count: usize,
        outside: &[u64],
    ) -> Result<Vec<u64>> {
        let stride = stride(count);
        let limbs = self.product.len();
        let mut cofactors = memory::zeroed(self.primes.len() * limbs)?;
        let mut copy = memory::zeroed(count)?;
        for ((plane, &p), cofactor) in
            planes.chunks_exact_mut(stride).zip(self.primes).zip(cofactors.chunks_exact_mut(limbs))
        {
            let ring = WordRing::new(p, backend);
            cofactor.copy_from_slice(&self.product);
            ring.divisor.divide(cofactor);
            let residue =
                |x: &[u64]| x.iter().rev().fold(0, |high, &limb| ring.divisor.div_rem(high, limb).1);
            let mut scale = [residue(cofactor)];
            (&mut &ring).mul(&mut scale, &[residue(outside)]);
            scale[0] = ring.invert(scale[0]).expect("the primes differ");
            copy.copy_from_slice(&plane[..count]);
            (&mut &ring).convolve(&mut plane[..count], Update::Set, 0, &[Product::of(&copy, &scale)]);
        }
        let mut sums = memory::zeroed(count * (limbs + 1))?;
        let planes = &*planes;
        let combiner = (count >= MIN_MATRIX_NUMBERS)
            .then(|| Combiner::of_integers(self.primes, limbs + 1, true, LaneMultiplier::of(backend)))
            .transpose()?;
        let runs = sums.chunks_mut(8 * RUN * (limbs + 1)).enumerate();
        share(runs, count * self.primes.len() * (limbs + 4) / 4, |(run, sums)| {
            let planes = &planes[8 * RUN * run..];
            let Some(combiner) = &combiner else {
                for (index, sum) in sums.chunks_exact_mut(limbs + 1).enumerate() {
                    for (prime, cofactor) in cofactors.chunks_exact(limbs).enumerate() {
                        sum[limbs] += gmp::limbs::add_multiple(
                            &mut sum[..limbs],
                            cofactor,
                            planes[prime * stride + index],
                        );
                    }
                }
                return Ok(());
            };
            let count = sums.len() / (limbs + 1);
            let size = (count.next_multiple_of(MAX_LANES) * (limbs + 1)).next_multiple_of(LINE_WORDS);
            let mut space = Scratch::of_words(size + combiner.work())?;
            let (signed, work) = space.split_at_mut(size);
            combiner.apply(backend, None, (signed, count), (planes, stride), work);
            // The kernel has taken away a multiple of M, which leaves less than M in size.
            for (sum, signed) in sums.chunks_exact_mut(limbs + 1).zip(signed.chunks_exact(limbs + 1)) {
                sum.copy_from_slice(signed);
                let carry = gmp::add(&mut sum[..limbs], &self.product);
                sum[limbs] = sum[limbs].wrapping_add(carry.into());
            }
            Ok(())
        })?;
        Ok(sums)
    }
}

//! The resultant or the gcd of two polynomials over the integers, modulo many word primes.
//!
//! Short polynomials run one Euclid's algorithm for a pack of primes, one to a lane. A prime whose remainder loses a
//! degree early leaves the pack, and has the general algorithm to itself, as every prime of long polynomials does.

use super::crt::ResiduePlanes;
use super::moduli::with_ring;
use super::{Integer, Survey};
use crate::dots::floats::{self, PackOutcome, PrimeLanes, Residues};
use crate::dots::{Dots, Product, Update, WordRing};
use crate::error::Result;
use crate::field::space::with_many_words;
use crate::poly::share;
use crate::progress::Stage;
use crate::runtime::memory;
use crate::simd::Backend;

/// The longest polynomials that run in packs. Beyond, the rows of a pack outgrow the first cache and the half-gcd wins.
const MAX_PACKED: usize = 600;
/// About the most residues that are held at once, unless the coefficients have more limbs than that allows primes.
const BATCH_WORDS: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Resultant,
    MonicGcd,
}

/// Two polynomials without leading zeros. The second is no longer than the first, and is not constant.
pub struct Pair<'a> {
    pub backend: Backend,
    pub polynomials: [&'a [Integer<'a>]; 2],
    pub wanted: Wanted,
}

impl Pair<'_> {
    /// How many primes cost about as much as one.
    pub fn pack_size(&self) -> usize {
        let [a, b] = self.polynomials.map(<[_]>::len);
        // A pack scales all of the dividend for every two terms of a quotient.
        floats::lanes(self.backend).filter(|_| a <= MAX_PACKED && a <= 2 * b + 16).unwrap_or(1)
    }

    /// The image modulo each prime. It is empty if the prime divides a leading coefficient. Each prime is a step of the stage.
    pub fn images(&self, primes: &[u64], stage: &Stage) -> Result<Vec<Vec<u64>>> {
        let [a, b] = self.polynomials;
        let limbs = Survey::of(a).limbs().max(Survey::of(b).limbs());
        let batch = (BATCH_WORDS / (a.len() + b.len())).max(2 * limbs).next_multiple_of(64);
        let mut images = memory::zeroed(primes.len())?;
        for (images, primes) in images.chunks_mut(batch).zip(primes.chunks(batch)) {
            let planes =
                [ResiduePlanes::of(self.backend, a, primes)?, ResiduePlanes::of(self.backend, b, primes)?];
            let size = self.pack_size();
            let lanes = (size > 1).then(|| PrimeLanes::new(primes)).transpose()?;
            let time = primes.len() * a.len() * b.len().min(2000) / 4;
            share(images.chunks_mut(size).enumerate(), time, |(pack, images)| {
                let first = pack * size;
                let mut is_done = [false; crate::simd::MAX_LANES];
                if let Some(lanes) = lanes.as_ref().filter(|_| images.len() > 1) {
                    self.pack(lanes, first, &planes, &primes[first..], images, &mut is_done)?;
                }
                for (lane, image) in images.iter_mut().enumerate() {
                    let residues = planes.each_ref().map(|planes| planes.plane(first + lane));
                    if residues.iter().any(|x| x.last() == Some(&0)) {
                        image.clear();
                    } else if !is_done[lane] {
                        *image = self.alone(primes[first + lane], residues)?;
                    }
                }
                Ok(())
            })?;
            stage.advance(primes.len())?;
        }
        Ok(images)
    }

    fn alone(&self, p: u64, [a, b]: [&[u64]; 2]) -> Result<Vec<u64>> {
        with_ring(self.backend, p, |ring| {
            let mut image = ring.zeros(if self.wanted == Wanted::Resultant { 1 } else { b.len() })?;
            match self.wanted {
                Wanted::Resultant => ring.resultant(&mut image, a, b)?,
                Wanted::MonicGcd => ring.gcd(&mut image, a, b).map(|len| image.truncate(len))?,
            }
            Ok(image)
        })
    }

    /// Writes the images modulo the primes from index `first` on that stay in their pack.
    fn pack(
        &self,
        lanes: &PrimeLanes,
        first: usize,
        planes: &[ResiduePlanes; 2],
        primes: &[u64],
        images: &mut [Vec<u64>],
        is_done: &mut [bool],
    ) -> Result<()> {
        let operands =
            planes.each_ref().map(|x| Residues { planes: x.words(), stride: x.stride(), len: x.count });
        let size = self.pack_size();
        with_many_words(PrimeLanes::euclid_work(operands, size), |work| {
            let PackOutcome { stayed, fractions, gcds } =
                lanes.euclid(self.backend, first, operands, self.wanted == Wanted::Resultant, work);
            for lane in (0..images.len()).filter(|&lane| stayed[lane]) {
                let mut multiple = memory::reserved(gcds.len() / size)?;
                let divisor = match self.wanted {
                    Wanted::Resultant => fractions[lane].1,
                    Wanted::MonicGcd => gcds[gcds.len() - size + lane],
                };
                match self.wanted {
                    Wanted::Resultant => multiple.push(fractions[lane].0),
                    Wanted::MonicGcd => multiple.extend(gcds[lane..].iter().step_by(size)),
                }
                let ring = WordRing::new(primes[lane], self.backend);
                if let Some(inverse) = ring.invert(divisor) {
                    images[lane] = memory::zeroed(multiple.len())?;
                    (&mut &ring).convolve(
                        &mut images[lane],
                        Update::Set,
                        0,
                        &[Product::of(&multiple, &[inverse])],
                    );
                    is_done[lane] = true;
                }
            }
            Ok(())
        })?
    }
}

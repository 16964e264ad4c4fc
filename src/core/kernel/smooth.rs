//! The transform of a column whose length has only small prime factors, in place.
//!
//! For the power Q of each prime, the groups that are len/Q apart, modulo the length, form a line. Lines of different primes
//! need no twiddle factors between them, as Good showed; along a line it is decimation in frequency.

use super::engine::Engine;
use super::passes::Passes;
use super::powers::Table;
use super::{Kernel, Pack};
use crate::error::Result;
use crate::field::word::roots::prime_factors;
use crate::runtime::memory;
use crate::simd::array_of;

/// The butterfly of a prime has a quadratic cost, and for a larger prime loses to Bluestein's transform.
pub const MAX_RADIX: usize = 31;
/// The groups that a base case needs after the column.
pub const SPARE_GROUPS: usize = MAX_RADIX + 3;

struct RadixPass {
    radix: usize,
    constants: Table,
    /// For each base case in turn, and each of its groups: the group's place, and the exponent of its result's twiddle
    /// factor.
    places: Vec<[u32; 2]>,
}

pub struct SmoothPasses {
    passes: Vec<RadixPass>,
    /// The twiddle factors: every power of the root. It is empty if no prime divides the length twice.
    roots: Table,
    pub results: Passes,
}

/// The constants of the butterfly at a root u of prime order. For radix 2 or 3, u itself. For radix 5, those of
/// Winograd's five products. Otherwise (u^j + u^-j)/2 and (u^j - u^-j)/2 for each j.
fn constants(engine: &Engine, radix: usize, root: &[u64]) -> Result<Table> {
    let field = &*engine.arithmetic;
    let words = root.len();
    if radix <= 3 {
        return engine.tabulate(root);
    }
    let sum = |a: &[u64], b: &[u64], subtract: bool| {
        let mut x = a.to_vec();
        if subtract {
            field.sub(&mut x, b)
        } else {
            field.add(&mut x, b)
        }
        x
    };
    let half = field.reciprocal(2)?;
    let halves = engine.geometric(&half, root, radix + 1)?;
    let part =
        |j: usize, odd| sum(&halves[j * words..][..words], &halves[(radix - j) * words..][..words], odd);
    let parts: Vec<_> = (0..radix).flat_map(|j| [part(j, false), part(j, true)]).collect();
    if radix != 5 {
        return engine.tabulate(&parts.concat());
    }
    let [cos1, sin1, cos2, sin2] = [2, 3, 4, 5].map(|index| &parts[index][..]);
    let mut even = [sum(cos1, cos2, false), sum(cos1, cos2, true)].concat();
    engine.mul(&mut even, &half.repeat(2), &mut engine.workspace()?);
    engine.tabulate(&[even, sin1.to_vec(), sum(sin1, sin2, false), sum(sin1, sin2, true)].concat())
}

impl SmoothPasses {
    pub fn new(engine: &Engine, len: usize, root: &[u64]) -> Result<Self> {
        let field = &*engine.arithmetic;
        let mut factors = prime_factors(len as u64);
        factors.sort_unstable();
        let mut passes = Vec::new();
        let mut positions = memory::zeroed::<u32>(len)?;
        for powers in factors.chunk_by(|a, b| a == b) {
            let radix = powers[0] as usize;
            let line = powers.iter().product::<u64>() as usize;
            let step = len / line;
            for done in (0..powers.len()).map(|level| radix.pow(level as u32)) {
                let part = line / done / radix;
                let mut places = memory::reserved(len)?;
                for (i, position) in positions.iter_mut().enumerate() {
                    *position = ((*position as usize + i / done % radix * part * step) % len) as u32;
                }
                for (start, index) in
                    (0..step).flat_map(|start| (0..line / radix).map(move |index| (start * line, index)))
                {
                    let block = index / part * radix * part;
                    let j = index % part;
                    let place =
                        |t: usize| [(start + (block + t * part + j) * step) % len, t * j * done * step];
                    places.extend((0..radix).map(|t| place(t).map(|value| value as u32)));
                }
                passes.push(RadixPass {
                    radix,
                    constants: constants(engine, radix, &field.power(root, len / radix)?)?,
                    places,
                });
            }
        }
        let repeats = factors.windows(2).any(|pair| pair[0] == pair[1]);
        let roots =
            engine.tabulate(&engine.geometric(&field.one(), root, if repeats { len } else { 0 })?)?;
        Ok(Self { passes, roots, results: Passes::placed(positions) })
    }

    pub fn bytes(&self) -> usize {
        let pass = |pass: &RadixPass| pass.constants.bytes() + size_of_val(&pass.places[..]);
        self.roots.bytes() + self.passes.iter().map(pass).sum::<usize>()
    }

    /// Transforms columns that are `pitch` packs apart, and leaves the groups lazy.
    #[inline(always)]
    pub(super) fn transform<K: Kernel>(
        &self,
        kernel: &K,
        columns: &mut [Pack<K>],
        pitch: usize,
        work: &mut [Pack<K>],
    ) {
        let len = self.results.len();
        let packs = kernel.shape().packs;
        for (index, &RadixPass { radix, ref constants, ref places }) in self.passes.iter().enumerate() {
            for places in places.chunks_exact(radix) {
                match radix {
                    3 if packs == 1 => {
                        in_registers::<K, 3>(kernel, (columns, pitch), places, constants, work)
                    }
                    5 if packs == 1 => {
                        in_registers::<K, 5>(kernel, (columns, pitch), places, constants, work)
                    }
                    _ => {
                        for column in columns.chunks_exact_mut(pitch) {
                            Groups { kernel, column, work }.base_case(
                                radix,
                                |i| places[i][0] as usize * packs,
                                len * packs,
                                constants,
                            );
                        }
                    }
                }
                // Groups of one pack are never lazy.
                let is_due = |&&[_, exponent]: &&[u32; 2]| {
                    exponent > 0 || (packs > 1 && index + 1 < self.passes.len())
                };
                for &[place, exponent] in places.iter().filter(is_due) {
                    let entry = (exponent > 0).then(|| self.roots.entry(exponent as usize));
                    for column in columns.chunks_exact_mut(pitch) {
                        Groups { kernel, column, work }.scale(place as usize * packs, entry);
                    }
                }
            }
        }
    }
}

/// A base case in every column, on copies of groups of one pack, which the compiler can keep out of memory.
#[inline(always)]
fn in_registers<K: Kernel, const RADIX: usize>(
    kernel: &K,
    (columns, pitch): (&mut [Pack<K>], usize),
    places: &[[u32; 2]],
    constants: &Table,
    work: &mut [Pack<K>],
) {
    let places = array_of!(i in RADIX => (places[i][0] as usize).min(pitch - 1));
    for column in columns.chunks_exact_mut(pitch) {
        let mut copy = [Pack::<K>::default(); 10];
        for i in 0..RADIX {
            copy[i] = column[places[i]];
        }
        Groups { kernel, column: &mut copy, work }.base_case(RADIX, |i| i, RADIX, constants);
        for i in 0..RADIX {
            column[places[i]] = copy[i];
        }
    }
}

/// Arithmetic on the groups of a column, each named by its first pack. In the butterflies below, a number in a comment
/// says that the result is a sum of so many reduced groups; four are allowed.
struct Groups<'a, K: Kernel> {
    kernel: &'a K,
    column: &'a mut [Pack<K>],
    work: &'a mut [Pack<K>],
}

impl<K: Kernel> Groups<'_, K> {
    #[inline(always)]
    fn add(&mut self, to: usize, a: usize, b: usize) {
        self.kernel.combine(self.column, [to, a, b], false);
    }

    #[inline(always)]
    fn sub(&mut self, to: usize, a: usize, b: usize) {
        self.kernel.combine(self.column, [to, a, b], true);
    }

    #[inline(always)]
    fn copy(&mut self, to: usize, from: usize) {
        self.column.copy_within(from..from + self.kernel.shape().packs, to);
    }

    /// Multiplies by `entry`, if given, and reduces.
    #[inline(always)]
    fn scale(&mut self, x: usize, entry: Option<&[u64]>) {
        self.kernel.scale(&mut self.column[x..][..self.kernel.shape().packs], entry, 0, self.work);
    }

    /// The butterfly of a prime radix on the reduced groups x(0), x(1), ..., which become lazy. The groups from pack
    /// `spare` on are temporaries.
    #[inline(always)]
    fn base_case(&mut self, radix: usize, x: impl Fn(usize) -> usize, spare: usize, constants: &Table) {
        let packs = self.kernel.shape().packs;
        let t = |i: usize| spare + i * packs;
        match radix {
            2 => {
                self.sub(t(0), x(0), x(1));
                self.add(x(0), x(0), x(1));
                self.copy(x(1), t(0));
            }
            3 => {
                self.sub(t(0), x(1), x(2));
                self.scale(t(0), Some(constants.entry(0)));
                self.sub(t(1), x(0), x(2));
                self.sub(t(2), x(0), x(1));
                self.add(x(0), x(0), x(1));
                self.add(x(0), x(0), x(2)); // 3
                self.add(x(1), t(1), t(0)); // 3
                self.sub(x(2), t(2), t(0)); // 3
            }
            5 => self.five([x(0), x(1), x(2), x(3), x(4)], [t(0), t(1), t(2), t(3), t(4)], constants),
            _ => self.any_prime(radix, x, spare, constants),
        }
    }

    #[inline(always)]
    fn five(&mut self, x: [usize; 5], t: [usize; 5], constants: &Table) {
        self.sub(t[3], x[2], x[3]);
        self.sub(t[4], x[1], x[4]);
        self.sub(t[2], t[4], t[3]); // 4
        self.add(x[1], x[1], x[4]);
        self.add(x[2], x[2], x[3]);
        self.add(t[0], x[1], x[2]); // 4
        self.sub(t[1], x[1], x[2]); // 4
        self.scale(t[0], None);
        self.copy(x[4], x[0]);
        self.add(x[0], x[0], t[0]);
        self.scale(t[0], Some(constants.entry(0)));
        self.scale(t[1], Some(constants.entry(1)));
        self.scale(t[2], Some(constants.entry(2)));
        self.scale(t[3], Some(constants.entry(3)));
        self.scale(t[4], Some(constants.entry(4)));

        self.add(t[0], t[0], x[4]);
        self.scale(t[0], None);
        self.add(x[4], t[0], t[1]); // 2: the even part of results 1 and 4
        self.sub(x[3], t[0], t[1]); // 2: of 2 and 3
        self.add(t[3], t[2], t[3]); // 2: their odd parts
        self.sub(t[4], t[2], t[4]);
        self.add(x[1], x[4], t[3]);
        self.sub(x[4], x[4], t[3]);
        self.add(x[2], x[3], t[4]);
        self.sub(x[3], x[3], t[4]);
    }

    /// The butterfly of an odd prime. Results i and -i are the sum and the difference of one even part and one odd
    /// part.
    #[inline(always)]
    fn any_prime(&mut self, radix: usize, x: impl Fn(usize) -> usize, spare: usize, constants: &Table) {
        let packs = self.kernel.shape().packs;
        let t = |i: usize| spare + i * packs;
        let parts = [t(radix), t(radix + 1)];
        let term = t(0);
        for j in 1..=radix / 2 {
            self.add(t(2 * j - 1), x(j), x(radix - j));
            self.sub(t(2 * j), x(j), x(radix - j));
        }
        for i in 1..=radix / 2 {
            for (odd, sum) in parts.into_iter().enumerate() {
                for j in 1..=radix / 2 {
                    let to = if j == 1 { sum } else { term };
                    self.copy(to, t(2 * j - 1 + odd));
                    self.scale(to, Some(constants.entry(2 * (i * j % radix) + odd)));
                    if j > 1 {
                        self.add(sum, sum, term);
                    }
                    if j % 3 == 0 || j == radix / 2 {
                        self.scale(sum, None);
                    }
                }
            }
            self.add(parts[0], parts[0], x(0));
            self.add(x(i), parts[0], parts[1]); // 3
            self.sub(x(radix - i), parts[0], parts[1]);
        }
        for j in 1..=radix / 2 {
            self.add(x(0), x(0), t(2 * j - 1)); // 3
            self.scale(x(0), None);
        }
    }
}

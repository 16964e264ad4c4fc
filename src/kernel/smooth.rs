//! The transform of a column whose length has only small prime factors: decimation in frequency, in place.

use super::engine::Engine;
use super::passes::Passes;
use super::powers::Table;
use super::{Kernel, Pack};
use crate::error::Result;
use crate::field::word::roots::prime_factors;
use crate::runtime::memory;

/// A base case of a larger prime, whose cost is quadratic, loses to the chirp transform.
pub const MAX_RADIX: usize = 31;
/// The groups that a base case needs after the column.
pub const SPARE_GROUPS: usize = MAX_RADIX + 3;

struct Pass {
    radix: usize,
    /// The length of the blocks that it leaves.
    part: usize,
    constants: Table,
}

pub struct SmoothPasses {
    passes: Vec<Pass>,
    /// Every power of the root, unless there is one pass.
    roots: Table,
    pub results: Passes,
}

/// For a root u of prime order: u itself for 3; for 5, those of Winograd's five products; else, for each j, the
/// halves of u^j + u^-j and of u^j - u^-j.
fn constants(engine: &Engine, radix: usize, root: &[u64]) -> Result<Table> {
    let (field, words) = (&*engine.arithmetic, root.len());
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
        let (field, mut factors) = (&*engine.arithmetic, prime_factors(len as u64));
        factors.sort_unstable();
        let (mut passes, mut positions, mut done) = (Vec::new(), memory::zeroed::<u32>(len)?, 1);
        for radix in factors.into_iter().map(|radix| radix as usize) {
            for (i, position) in positions.iter_mut().enumerate() {
                *position += (i / done % radix * (len / done / radix)) as u32;
            }
            done *= radix;
            let constants = constants(engine, radix, &field.power(root, len / radix)?)?;
            passes.push(Pass { radix, part: len / done, constants });
        }
        let roots = engine.tabulate(&engine.geometric(
            &field.one(),
            root,
            if passes.len() > 1 { len } else { 0 },
        )?)?;
        Ok(Self { passes, roots, results: Passes::placed(positions) })
    }

    /// Leaves the groups lazy.
    #[inline(always)]
    pub(super) fn transform<K: Kernel>(&self, kernel: &K, column: &mut [Pack<K>], work: &mut [Pack<K>]) {
        let (len, packs) = (self.results.len(), kernel.shape().packs);
        let (mut groups, mut blocks) = (Groups { kernel, column, work }, 1);
        for &Pass { radix, part, ref constants } in &self.passes {
            for block in 0..blocks {
                for j in 0..part {
                    let (at, stride) = ((block * radix * part + j) * packs, part * packs);
                    match radix {
                        3 if packs == 1 => groups.in_registers::<3>(at, stride, constants),
                        5 if packs == 1 => groups.in_registers::<5>(at, stride, constants),
                        _ => groups.base_case(radix, [at, stride, len * packs], constants),
                    }
                    for frequency in 0..if part > 1 { radix } else { 0 } {
                        let exponent = frequency * j * blocks;
                        groups.scale(
                            at + frequency * stride,
                            (exponent > 0).then(|| self.roots.entry(exponent)),
                        );
                    }
                }
            }
            blocks *= radix;
        }
    }
}

/// Groups named by their first pack. A comment gives how many reduced groups a result is the sum of.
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

    /// Reduces, with or without a factor.
    #[inline(always)]
    fn scale(&mut self, x: usize, entry: Option<&[u64]>) {
        self.kernel.scale(&mut self.column[x..][..self.kernel.shape().packs], entry, 0, self.work);
    }

    /// `base_case` on a copy of groups of one pack, which the compiler can keep out of memory.
    #[inline(always)]
    fn in_registers<const RADIX: usize>(&mut self, first: usize, stride: usize, constants: &Table) {
        let mut copy = [Pack::<K>::default(); 10];
        for i in 0..RADIX {
            copy[i] = self.column[first + i * stride];
        }
        Groups { kernel: self.kernel, column: &mut copy, work: self.work }.base_case(
            RADIX,
            [0, 1, RADIX],
            constants,
        );
        for i in 0..RADIX {
            self.column[first + i * stride] = copy[i];
        }
    }

    /// From reduced groups to lazy ones.
    #[inline(always)]
    fn base_case(&mut self, radix: usize, [first, stride, spare]: [usize; 3], constants: &Table) {
        let packs = self.kernel.shape().packs;
        let (x, t) = (|i: usize| first + i * stride, |i: usize| spare + i * packs);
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
            _ => self.any_prime(radix, [first, stride, spare], constants),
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

    /// Results i and -i share an even part and an odd one.
    #[inline(always)]
    fn any_prime(&mut self, radix: usize, [first, stride, spare]: [usize; 3], constants: &Table) {
        let packs = self.kernel.shape().packs;
        let (x, t) = (|i: usize| first + i * stride, |i: usize| spare + i * packs);
        let (parts, term) = ([t(radix), t(radix + 1)], t(0));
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

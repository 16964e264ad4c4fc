//! Operations on vectors, element by element.

use super::{Field, Integer, Operation};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::gmp::{self, Int, room};
use crate::kernel::sums::Terms;
use crate::runtime::memory;
use crate::runtime::threads::WorkSpaces;

/// The words of one task: enough to hide its overhead, few enough to stay in the first cache.
const CHUNK_WORDS: usize = 2048;

/// An input of a vector operation.
#[derive(Clone, Copy)]
pub enum Operand<'a> {
    /// What the output holds on entry.
    Output,
    /// A vector apart from the output.
    Other(&'a [u64]),
}

impl Field {
    /// x += y, element by element.
    pub fn add(&self, x: &mut [u64], y: &[u64]) -> Result<()> {
        self.combine(Operation::Add, x, Operand::Output, Operand::Other(y))
    }

    /// x -= y, element by element.
    pub fn sub(&self, x: &mut [u64], y: &[u64]) -> Result<()> {
        self.combine(Operation::Sub, x, Operand::Output, Operand::Other(y))
    }

    /// x *= y, element by element.
    pub fn mul(&self, x: &mut [u64], y: &[u64]) -> Result<()> {
        self.combine(Operation::Mul, x, Operand::Output, Operand::Other(y))
    }

    /// Negates every element.
    pub fn neg(&self, x: &mut [u64]) -> Result<()> {
        self.neg_into(x, Operand::Output)
    }

    /// Multiplies every element by the element `factor`.
    pub fn scale(&self, x: &mut [u64], factor: &[u64]) -> Result<()> {
        self.scale_into(x, Operand::Output, factor)
    }

    /// Multiplies every element of a Fermat field by r^s, in linear time.
    pub fn mul_pow_r(&self, x: &mut [u64], s: i64) -> Result<()> {
        self.mul_pow_r_into(x, Operand::Output, s)
    }

    /// Inverts every element; one that has no inverse is refused.
    pub fn inv(&self, x: &mut [u64]) -> Result<()> {
        self.inv_into(x, Operand::Output)
    }

    /// Raises every element to a power given as limbs, least significant first. 0^0 is 1.
    pub fn pow(&self, x: &mut [u64], exponent: &[u64]) -> Result<()> {
        self.pow_into(x, Operand::Output, Integer { negative: false, limbs: exponent })
    }

    /// The operand's elements, checked to be canonical and as many as the output's.
    fn checked<'a>(&self, name: &str, operand: Operand<'a>, out: &'a [u64]) -> Result<&'a [u64]> {
        let vector = operand.vector(out);
        ensure!(
            vector.len() == out.len(),
            Length,
            "{name} has {} words instead of {}",
            vector.len(),
            out.len()
        );
        self.check(name, vector)?;
        Ok(vector)
    }

    fn chunk_words(&self) -> usize {
        CHUNK_WORDS.next_multiple_of(self.engine().shape.parked_words())
    }

    /// Calls `apply(first word, chunk of out, work space)` on every chunk, which costs `time`
    /// nanoseconds an element. Nothing fails once the first chunk is written.
    fn in_chunks(
        &self,
        out: &mut [u64],
        time: usize,
        work: usize,
        apply: impl Fn(usize, &mut [u64], &mut [u64]) + Sync,
    ) -> Result<()> {
        /// Chunks that a thread takes at once, so that threads seldom meet at the queue.
        const RUN: usize = 8;
        let chunk = self.chunk_words();
        let time = out.len() / self.words() * time;
        let runs = out.chunks_mut(RUN * chunk);
        WorkSpaces::new(runs.len(), time, work)?.workers().for_each(
            runs.enumerate(),
            |space, (run, words)| {
                for (index, words) in words.chunks_mut(chunk).enumerate() {
                    apply((RUN * run + index) * chunk, words, space);
                }
            },
        );
        Ok(())
    }

    #[doc(hidden)]
    pub fn combine(&self, operation: Operation, out: &mut [u64], a: Operand, b: Operand) -> Result<()> {
        if !self.are_canonical([a, b].map(|operand| operand.vector(out)), out.len()) {
            self.checked("a", a, out)?;
            self.checked("b", b, out)?;
        }
        self.combine_unchecked(operation, out, a, b)
    }

    /// Whether each vector is `len` words of canonical elements. Reading from the end leaves the starts in the cache,
    /// where the operation begins.
    fn are_canonical(&self, vectors: [&[u64]; 2], len: usize) -> bool {
        let run = (CHUNK_WORDS / 2).next_multiple_of(self.words());
        let mut runs = vectors[0].chunks(run).zip(vectors[1].chunks(run)).rev();
        len.is_multiple_of(self.words())
            && vectors.iter().all(|vector| vector.len() == len)
            && runs.all(|(a, b)| self.engine().is_canonical(a) && self.engine().is_canonical(b))
    }

    #[doc(hidden)]
    pub fn combine_unchecked(
        &self,
        operation: Operation,
        out: &mut [u64],
        a: Operand,
        b: Operand,
    ) -> Result<()> {
        let engine = self.engine();
        let words = self.words();
        let (time, work) = match operation {
            Operation::Mul => (2 * engine.shape.product_time, engine.work(out.len() / words)),
            _ => (words.div_ceil(4), 0),
        };
        let saved = if matches!(b, Operand::Output) {
            out.len().min(self.chunk_words()).next_multiple_of(memory::LINE_WORDS)
        } else {
            0
        };
        self.in_chunks(out, time, saved + work, |start, x, space| {
            let (saved, work) = space.split_at_mut(saved);
            let y = match b {
                Operand::Other(b) => &b[start..][..x.len()],
                Operand::Output => {
                    let saved = &mut saved[..x.len()];
                    saved.copy_from_slice(x);
                    saved
                }
            };
            let a = if let Operand::Other(a) = a { Some(&a[start..][..x.len()]) } else { None };
            match operation {
                Operation::Mul => engine.mul_into(x, a, y, work),
                _ => engine.combine(Terms { out: x, a, b: y, subtract: matches!(operation, Operation::Sub) }),
            }
        })
    }

    /// out[i] = apply(a[i]), for an `apply` whose cost is linear in an element's words.
    fn map(&self, out: &mut [u64], a: Operand, apply: impl Fn(&mut [u64]) + Sync) -> Result<()> {
        self.checked("a", a, out)?;
        self.in_chunks(out, self.words(), 0, |start, x, _| {
            a.copy_to(start, x);
            x.chunks_exact_mut(self.words()).for_each(&apply);
        })
    }

    #[doc(hidden)]
    pub fn neg_into(&self, out: &mut [u64], a: Operand) -> Result<()> {
        self.map(out, a, |x| self.arithmetic().neg(x))
    }

    #[doc(hidden)]
    pub fn mul_pow_r_into(&self, out: &mut [u64], a: Operand, s: i64) -> Result<()> {
        ensure!(
            self.radix().is_some(),
            InvalidArgument,
            "the field is not a Fermat field, so it has no radix"
        );
        let s = s.rem_euclid(self.arithmetic().radix_order() as i64) as usize;
        self.map(out, a, |x| self.arithmetic().shift(x, s))
    }

    #[doc(hidden)]
    pub fn scale_into(&self, out: &mut [u64], a: Operand, factor: &[u64]) -> Result<()> {
        self.checked("a", a, out)?;
        self.check_element("the factor", factor)?;
        let engine = self.engine();
        let table = engine.tabulate(factor)?;
        self.in_chunks(out, engine.shape.product_time, engine.work(usize::MAX), |start, x, work| {
            a.copy_to(start, x);
            engine.scale(x, table.entry(0), work);
        })
    }

    /// The inverses of canonical elements.
    fn inverses(&self, vector: &[u64]) -> Result<Vec<u64>> {
        let words = self.words();
        let mut inverses = memory::copied(vector)?;
        let refusal =
            |index, cause| Err(Error::new(ErrorKind::NotInvertible, format!("element {index} {cause}")));
        if let Some(index) = vector.chunks_exact(words).position(|x| x.iter().all(|&word| word == 0)) {
            return refusal(index, "is zero, which has no inverse");
        }
        if self.ring().invert_all(&mut inverses)? {
            return Ok(inverses);
        }
        // Some element of this range is no unit.
        let mut range = 0..vector.len() / words;
        while range.len() > 1 {
            let middle = range.start.midpoint(range.end);
            let units =
                self.ring().invert_all(&mut memory::copied(&vector[range.start * words..middle * words])?)?;
            range = if units { middle..range.end } else { range.start..middle };
        }
        refusal(range.start, "shares a factor with the modulus, so it has no inverse")
    }

    #[doc(hidden)]
    pub fn inv_into(&self, out: &mut [u64], a: Operand) -> Result<()> {
        let inverses = self.inverses(self.checked("a", a, out)?)?;
        out.copy_from_slice(&inverses);
        Ok(())
    }

    /// out[i] = a[i]^exponent. A negative exponent needs invertible elements.
    #[doc(hidden)]
    pub fn pow_into(&self, out: &mut [u64], a: Operand, exponent: Integer) -> Result<()> {
        let field = self.arithmetic();
        let words = self.words();
        let vector = self.checked("a", a, out)?;
        let bases = if exponent.negative { self.inverses(vector) } else { memory::copied(vector) }?;
        room::for_power(words, gmp::bit_length(exponent.limbs))?;
        let p = field.prime();
        let magnitude = Int::from_limbs(exponent.limbs);
        for (out, base) in out.chunks_exact_mut(words).zip(bases.chunks_exact(words)) {
            out.copy_from_slice(&field.element(&field.to_int(base).pow_mod(&magnitude, &p)));
        }
        Ok(())
    }
}

impl<'a> Operand<'a> {
    fn vector(self, out: &'a [u64]) -> &'a [u64] {
        if let Self::Other(vector) = self { vector } else { out }
    }

    /// Makes `chunk`, which begins at word `start` of the output, hold this operand.
    fn copy_to(self, start: usize, chunk: &mut [u64]) {
        if let Self::Other(vector) = self {
            chunk.copy_from_slice(&vector[start..][..chunk.len()]);
        }
    }
}

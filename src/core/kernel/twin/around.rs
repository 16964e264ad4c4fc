//! Computing in a twin: the inputs enter it, a closure works on their twins, and the results leave it.
//!
//! Every computation in a twin goes through one of these calls. They differ in where the twins are kept:
//!
//! | Call | The twins are in |
//! | --- | --- |
//! | [`Twin::around`] | the heap |
//! | [`Twin::around_all`] | the stack, if they are few |
//! | [`Twin::around_in_buffer`] | a buffer of the caller |
//! | [`Twin::around_runs`] | the caller's work space, a run at a time |
//! | [`Twin::around_in_place`] | the vector itself |

use super::Twin;
use crate::error::Result;
use crate::field::space::{parts, with_many_words};
use crate::kernel::engine::non_canonical;
use crate::runtime::memory::Scratch;
use crate::runtime::threads::{WorkSpaces, Workers};
use std::ops::Deref;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{array, ptr};

/// The runs that a thread converts in one task.
const TASK_RUNS: usize = 16;

impl Twin {
    /// Calls `compute` on the twins of canonical `inputs`, and converts its result to `out`. An error leaves `out` as it was.
    pub fn around<const N: usize, R: Deref<Target = [u64]>>(
        &self,
        out: &mut [u64],
        inputs: [&[u64]; N],
        compute: impl FnOnce([&[u64]; N]) -> Result<R>,
    ) -> Result<()> {
        let twins = self.with_twins(inputs, compute)?;
        let mut spaces = self.spaces(out)?;
        self.leave_all(out, &twins, &mut spaces.workers());
        Ok(())
    }

    /// Calls `compute` on zeros for the twins of the outputs, and on the twins of canonical `inputs`. Then converts what it
    /// has written to the outputs, which an error leaves as they were.
    pub fn around_all<const M: usize, const N: usize, T>(
        &self,
        outputs: [&mut [u64]; M],
        inputs: [&[u64]; N],
        compute: impl FnOnce([&mut [u64]; M], [&[u64]; N]) -> Result<T>,
    ) -> Result<T> {
        // An operand that is given twice enters once, so that a square is still known as one.
        let sources: [_; N] =
            array::from_fn(|i| inputs[..i].iter().position(|&x| ptr::eq(x, inputs[i])).unwrap_or(i));
        let input_words: [_; N] =
            array::from_fn(|i| if sources[i] == i { self.twin_words(inputs[i]) } else { 0 });
        let output_words = outputs.each_ref().map(|x| self.twin_words(x));
        let operands = inputs.into_iter().chain(outputs.iter().map(|x| &x[..]));
        let longest = operands.max_by_key(|x| x.len()).unwrap_or_default();
        // Grouping the digits of one run needs only as much work space as the run.
        let is_short = self.is_cheap() && longest.len() <= self.run_words()[0];
        let mut spaces = if is_short { None } else { Some(self.spaces(longest)?) };
        let sizes =
            [input_words.iter().sum(), output_words.iter().sum(), if is_short { longest.len() } else { 0 }];
        with_many_words(sizes.iter().sum(), |space| {
            let [entered, results, work] = parts(space, sizes);
            let mut entered = parts(entered, input_words);
            for (twins, x) in entered.iter_mut().zip(inputs).filter(|(twins, _)| !twins.is_empty()) {
                match &mut spaces {
                    Some(spaces) => _ = self.enter_all(twins, x, |_| true, &mut spaces.workers()),
                    None => self.enter(twins, x, work),
                }
            }
            let value = compute(parts(results, output_words), sources.map(|i| &*entered[i]))?;
            for (out, twins) in
                outputs.into_iter().zip(parts(results, output_words)).filter(|(out, _)| !out.is_empty())
            {
                match &mut spaces {
                    Some(spaces) => self.leave_all(out, twins, &mut spaces.workers()),
                    None => self.leave(out, twins, work),
                }
            }
            Ok(value)
        })?
    }

    /// Fills the start of `buffer` with the twins of `input`, padded with zeros to the length of x, or else with the twins
    /// of x. Calls `compute` on the twins, and converts what it leaves there to x.
    ///
    /// Each run of the input must pass `is_canonical`. An error leaves x as it was. A worker needs [`work`](Self::work) words.
    pub fn around_in_buffer(
        &self,
        x: &mut [u64],
        input: Option<&[u64]>,
        is_canonical: impl Fn(&[u64]) -> bool + Sync,
        buffer: &mut [u64],
        workers: &mut Workers,
        compute: impl FnOnce(&mut [u64], &mut Workers) -> Result<()>,
    ) -> Result<()> {
        let twins = &mut buffer[..self.twin_words(x)];
        let input = input.unwrap_or(x);
        let (given, padding) = twins.split_at_mut(self.twin_words(input));
        if !self.enter_all(given, input, is_canonical, workers) {
            return Err(non_canonical());
        }
        padding.fill(0);
        compute(twins, workers)?;
        self.leave_all(x, twins, workers);
        Ok(())
    }

    /// For an operation on each element. Calls `compute(x, y, work)`, where x and y are the twins of a run of a and of b, and
    /// converts x to that run of `out`. Without `a`, x comes from `out`; without `b`, y has arbitrary words.
    ///
    /// `work` has 2 * [`work`](Self::work) words, and then the work space of `compute`.
    pub fn around_runs(
        &self,
        out: &mut [u64],
        a: Option<&[u64]>,
        b: Option<&[u64]>,
        work: &mut [u64],
        compute: impl Fn(&mut [u64], &[u64], &mut [u64]),
    ) {
        let (operands, work) = work.split_at_mut(self.work());
        let run = self.run() * self.words;
        for (index, out) in out.chunks_mut(run).enumerate() {
            let range = index * run..index * run + out.len();
            let len = self.twin_words(out);
            let (x, y) = operands[..2 * len].split_at_mut(len);
            self.enter(x, a.map_or(out, |a| &a[range.clone()]), work);
            if let Some(b) = b {
                self.enter(y, &b[range], work);
            }
            compute(x, y, work);
            self.leave(out, x, work);
        }
    }

    /// Replaces the canonical elements of x by their twins while `compute` runs, for a twin that [`fits`](Self::fits).
    ///
    /// An error leaves arbitrary words in x. A worker needs 2 * [`work`](Self::work) words.
    pub fn around_in_place(
        &self,
        x: &mut [u64],
        workers: &mut Workers,
        compute: impl FnOnce(&mut [u64], &mut Workers) -> Result<()>,
    ) -> Result<()> {
        let outer = self.words;
        let inner = self.engine.shape.words;
        let count = x.len() / outer;
        // If inner < outer, then 2 * inner <= outer. The twins of elements s..2s then end at word 2s * inner, no later than
        // those elements begin, at word s * outer. So after a head, which goes through a copy, ranges that double in length
        // are converted directly: upwards when entering, and downwards when leaving.
        let head = if inner == outer { count } else { count.min(self.run()) };
        let ranges =
            (0..usize::BITS - count.leading_zeros()).map(|log| head << log).filter(|&start| start < count);
        let ranges = ranges.map(|start| start..count.min(2 * start));
        self.through_copies(&mut x[..head * outer], workers, |run, twins, work| {
            self.enter(twins, run, work);
            run[..twins.len()].copy_from_slice(twins);
        });
        for range in ranges.clone() {
            let (twins, elements) = x[..range.end * outer].split_at_mut(range.start * outer);
            self.enter_all(&mut twins[range.start * inner..range.end * inner], elements, |_| true, workers);
        }
        compute(&mut x[..count * inner], workers)?;
        for range in ranges.rev() {
            let (twins, elements) = x[..range.end * outer].split_at_mut(range.start * outer);
            self.leave_all(elements, &twins[range.start * inner..range.end * inner], workers);
        }
        self.through_copies(&mut x[..head * outer], workers, |run, twins, work| {
            twins.copy_from_slice(&run[..twins.len()]);
            self.leave(run, twins, work);
        });
        Ok(())
    }

    /// The twins of canonical elements that never leave again, such as roots and tabulated factors.
    pub fn entered(&self, x: &[u64]) -> Result<Scratch> {
        let mut out = Scratch::of_words(self.twin_words(x))?;
        if !x.is_empty() {
            self.enter_all(&mut out, x, |_| true, &mut self.spaces(x)?.workers());
        }
        Ok(out)
    }

    fn with_twins<const N: usize, R>(
        &self,
        inputs: [&[u64]; N],
        compute: impl FnOnce([&[u64]; N]) -> Result<R>,
    ) -> Result<R> {
        let mut twins = [const { None }; N];
        for (twins, x) in twins.iter_mut().zip(inputs) {
            *twins = Some(self.entered(x)?);
        }
        compute(twins.each_ref().map(|twins| twins.as_deref().unwrap_or_default()))
    }

    /// [`enter`](Self::enter) on any number of elements. False if a run fails `is_canonical`.
    fn enter_all(
        &self,
        out: &mut [u64],
        x: &[u64],
        is_canonical: impl Fn(&[u64]) -> bool + Sync,
        workers: &mut Workers,
    ) -> bool {
        let good = AtomicBool::new(true);
        let [outer, inner] = self.run_words();
        let tasks = out.chunks_mut(TASK_RUNS * inner).zip(x.chunks(TASK_RUNS * outer));
        workers.for_each(tasks, |work, (out, x)| {
            for (out, x) in out.chunks_mut(inner).zip(x.chunks(outer)) {
                if is_canonical(x) { self.enter(out, x, work) } else { good.store(false, Ordering::Relaxed) }
            }
        });
        good.into_inner()
    }

    /// [`leave`](Self::leave) on any number of elements.
    fn leave_all(&self, out: &mut [u64], x: &[u64], workers: &mut Workers) {
        let [outer, inner] = self.run_words();
        let tasks = out.chunks_mut(TASK_RUNS * outer).zip(x.chunks(TASK_RUNS * inner));
        workers.for_each(tasks, |work, (out, x)| {
            out.chunks_mut(outer).zip(x.chunks(inner)).for_each(|(out, x)| self.leave(out, x, work));
        });
    }

    /// Calls `convert(run, room for the twins of the run, work)` on each run of x.
    fn through_copies(
        &self,
        x: &mut [u64],
        workers: &mut Workers,
        convert: impl Fn(&mut [u64], &mut [u64], &mut [u64]) + Sync,
    ) {
        let [outer, _] = self.run_words();
        workers.for_each(x.chunks_mut(TASK_RUNS * outer), |space, x| {
            let (twins, work) = space.split_at_mut(self.work());
            for run in x.chunks_mut(outer) {
                let len = self.twin_words(run);
                convert(run, &mut twins[..len], work);
            }
        });
    }

    /// The words of the twins of `elements`.
    #[inline]
    fn twin_words(&self, elements: &[u64]) -> usize {
        let count = if self.words.is_power_of_two() {
            elements.len() >> self.words.trailing_zeros()
        } else {
            elements.len() / self.words
        };
        count * self.engine.shape.words
    }

    /// The words of a run of elements, and of their twins.
    #[inline]
    fn run_words(&self) -> [usize; 2] {
        [self.words, self.engine.shape.words].map(|words| words * self.run())
    }

    /// The work spaces for converting `elements`.
    fn spaces(&self, elements: &[u64]) -> Result<WorkSpaces> {
        let count = elements.len() / self.words;
        WorkSpaces::new(count.div_ceil(TASK_RUNS * self.run()), count * self.time(), self.work())
    }
}

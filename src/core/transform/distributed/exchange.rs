//! What ranks say to each other: whether they agree, and blocks of a matrix.

use crate::error::{Error, ErrorKind, Result};
use crate::tuning::MESSAGE_WORDS;
use std::ops::Range;

/// One rank's link to a group of processes or threads. A plan calls it only on the thread of the plan's caller. The
/// calls return false when they fail.
pub trait Exchange {
    /// This rank's number, from 0.
    fn rank(&self) -> usize;

    /// How many ranks there are.
    fn ranks(&self) -> usize;

    /// Replaces each word by its bitwise or over all ranks. All ranks call this together.
    fn unite(&self, words: &mut [u64]) -> bool;

    /// Sends to one rank while it receives from one. An empty slice is no message. Messages between two ranks keep their order.
    fn swap(&self, to: usize, sent: &[u64], from: usize, received: &mut [u64]) -> bool;

    /// The most words that a message may have. All ranks must give the same number.
    fn max_words(&self) -> usize {
        usize::MAX
    }

    /// Why the latest call on this rank failed, for the text of the error.
    fn failure_cause(&self) -> Option<String> {
        None
    }
}

pub type Link = dyn Exchange;

fn failure(link: &Link) -> Error {
    const FAILED: &str = "an exchange between the ranks failed";
    match link.failure_cause() {
        Some(cause) => Error::new(ErrorKind::Exchange, format!("{FAILED}: {cause}")),
        None => Error::new(ErrorKind::Exchange, FAILED),
    }
}

/// Deals `count` items to the ranks in order, `unit` at a time and as evenly as that allows.
#[derive(Clone, Copy)]
pub struct Deal {
    pub count: usize,
    pub unit: usize,
    pub ranks: usize,
}

impl Deal {
    pub(crate) fn of(self, rank: usize) -> Range<usize> {
        let start = |rank: usize| (self.count / self.unit * rank).div_ceil(self.ranks) * self.unit;
        start(rank)..start(rank + 1)
    }

    /// This deal with each item cut into `factor` smaller ones.
    pub(crate) fn scaled(self, factor: usize) -> Self {
        Self { count: self.count * factor, unit: self.unit * factor, ..self }
    }
}

/// A matrix of words, of which a rank holds either some whole rows or some whole columns. Both are stored row by row.
#[derive(Clone, Copy)]
pub struct DealtMatrix {
    pub rows: Deal,
    pub columns: Deal,
}

/// A rank's rows of a [`DealtMatrix`], which lie end to end in runs of `run` words, `stride` words apart.
pub struct Runs<'a> {
    pub words: &'a mut [u64],
    pub run: usize,
    pub stride: usize,
}

impl Runs<'_> {
    /// Takes the `columns` of each row of `width` words, row after row, as one sequence. For each piece of a `stretch`
    /// of the sequence that is contiguous in memory, calls `apply(the piece, its range within the stretch)`.
    fn pieces(
        &mut self,
        columns: &Range<usize>,
        width: usize,
        stretch: Range<usize>,
        mut apply: impl FnMut(&mut [u64], Range<usize>),
    ) {
        let mut at = stretch.start;
        while at < stretch.end {
            let row = at / columns.len() * width;
            let offset = at % columns.len();
            let start = row / self.run * self.stride + row % self.run + columns.start + offset;
            let len = (columns.len() - offset).min(stretch.end - at);
            apply(&mut self.words[start..][..len], at - stretch.start..at - stretch.start + len);
            at += len;
        }
    }
}

/// What a rank holds of a [`DealtMatrix`] after an exchange.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Toward {
    Columns,
    Rows,
}

impl dyn Exchange {
    #[doc(hidden)]
    pub fn message_words(&self) -> usize {
        self.max_words().clamp(1, MESSAGE_WORDS)
    }

    #[doc(hidden)]
    pub fn united<const N: usize>(&self, mut words: [u64; N]) -> Result<[u64; N]> {
        if self.unite(&mut words) { Ok(words) } else { Err(failure(self)) }
    }

    /// This rank's `own` result if every rank succeeded. Otherwise an error, whose kind is the same on all ranks.
    #[doc(hidden)]
    pub fn settle<T>(&self, own: Result<T>) -> Result<T> {
        let [kinds] = self.united([own.as_ref().map_or_else(|error| 1 << error.kind() as u32, |_| 0)])?;
        match ErrorKind::ALL.into_iter().find(|&kind| kinds >> kind as u32 & 1 == 1) {
            Some(kind) if own.as_ref().err().is_none_or(|error| error.kind() != kind) => {
                Err(Error::new(kind, "the call failed on another rank, whose message has the cause"))
            }
            _ => own,
        }
    }

    /// Fails on every rank unless all say that their messages were `sound`.
    pub(crate) fn conclude(&self, sound: bool) -> Result<()> {
        self.settle(if sound { Ok(()) } else { Err(failure(self)) })
    }

    /// Refuses on every rank unless all ranks have equal `words`. They must already agree on the number of words.
    #[doc(hidden)]
    pub fn agree(&self, words: &[u64], refusal: &'static str) -> Result<()> {
        const RUN: usize = 32;
        for run in words.chunks(RUN) {
            let mut pairs = [0; 2 * RUN];
            pairs.as_chunks_mut().0.iter_mut().zip(run).for_each(|(pair, &word)| *pair = [word, !word]);
            if self.united(pairs)?.as_chunks().0.iter().any(|[ones, zeros]| ones & zeros != 0) {
                return Err(Error::new(ErrorKind::InvalidArgument, refusal));
            }
        }
        Ok(())
    }

    /// Fills `columns` from the `rows` of all ranks, or `rows` from their `columns`. `buffer` has room for a message.
    ///
    /// In round d, rank i sends to rank i + d. A failure gives false, but does not end the rounds, since other ranks
    /// wait in them.
    #[must_use]
    pub(crate) fn redistribute(
        &self,
        matrix: DealtMatrix,
        rows: &mut Runs,
        columns: &mut [u64],
        toward: Toward,
        buffer: &mut [u64],
    ) -> bool {
        let to_columns = toward == Toward::Columns;
        let me = self.rank();
        let ranks = self.ranks();
        let most = buffer.len();
        let mut sound = true;
        let (height, width) = (matrix.rows.of(me).len(), matrix.columns.of(me).len());
        for round in 0..ranks {
            let to = (me + round) % ranks;
            let from = (me + ranks - round) % ranks;
            let (band, run) = if to_columns { (to, from) } else { (from, to) };
            let (band, run) = (matrix.columns.of(band), matrix.rows.of(run));
            let row_words = matrix.columns.count;
            let len = height * band.len();
            let run = &mut columns[run.start * width..run.end * width];
            if round == 0 {
                rows.pieces(&band, row_words, 0..len, |piece, at| match to_columns {
                    true => run[at].copy_from_slice(piece),
                    false => piece.copy_from_slice(&run[at]),
                });
                continue;
            }
            for start in (0..len.max(run.len())).step_by(most) {
                let [stretch, direct] = [len, run.len()].map(|len| start.min(len)..len.min(start + most));
                let buffer = &mut buffer[..stretch.len()];
                if to_columns {
                    rows.pieces(&band, row_words, stretch, |piece, at| buffer[at].copy_from_slice(piece));
                    sound &= self.swap(to, buffer, from, &mut run[direct]);
                } else {
                    sound &= self.swap(to, &run[direct], from, buffer);
                    rows.pieces(&band, row_words, stretch, |piece, at| piece.copy_from_slice(&buffer[at]));
                }
            }
        }
        sound
    }
}

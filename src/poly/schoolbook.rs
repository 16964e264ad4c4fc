//! The quadratic product, for a short factor.

use super::product::{Sizes, Task};
use super::{Ring, cost};
use crate::error::Result;
use crate::field::space::with_words;
use crate::runtime::memory::LINE_WORDS;
use crate::runtime::threads::WorkSpaces;

/// The coefficients of one task.
const RUN: usize = 256;

pub fn dots_cost(ring: &Ring, sizes: Sizes) -> Option<f64> {
    let [term, reduction] = cost::dot(ring.words());
    let fits = sizes.short <= ring.dots()?.max_terms();
    fits.then(|| sizes.terms() * term + (sizes.wanted() + sizes.short / 2) as f64 * reduction)
}

pub fn by_dots(ring: &Ring, Task { out, long, short, sizes }: Task) -> Result<()> {
    let dots = ring.dots().expect("chosen");
    if sizes.wanted() <= RUN {
        return with_words(if ring.words() > 1 { short.len() } else { 0 }, |work| {
            dots.apply(out, sizes.first, [long, short], work)
        });
    }
    let time = dots_cost(ring, sizes).expect("chosen");
    let runs = out.chunks_mut(RUN * ring.words());
    WorkSpaces::new(runs.len(), time as usize, short.len())?.workers().for_each(
        runs.enumerate(),
        |work, (task, out)| {
            dots.apply(out, sizes.first + task * RUN, [long, short], work);
        },
    );
    Ok(())
}

pub fn rows_cost(ring: &Ring, sizes: Sizes) -> f64 {
    let shape = &ring.engine.shape;
    // Half a group is idle at the end of each row. In binary, a factor is tabulated at the cost of a few products.
    let (tabulating, weight) = match ring.radix() {
        None if shape.words > 1 => (4, 1.3 + shape.words as f64 / 100.0),
        // An even word has no vector kernel.
        None if ring.engine.tree.is_none() => (0, 16.0),
        _ => (0, 1.0),
    };
    let idle = sizes.short * shape.lanes / 2 + tabulating * (sizes.short + shape.lanes);
    let products = weight * (sizes.terms() + idle as f64);
    cost::RESIDUE_CALL
        + products * cost::scaled_sum(shape.product_time, shape.words)
        + 25.0 * sizes.short as f64
}

pub fn by_rows(ring: &Ring, Task { out, long, short, sizes }: Task) -> Result<()> {
    let engine = &*ring.engine;
    let words = ring.words();
    let factors = engine.tabulate(short)?;
    let row_words = (RUN.min(sizes.wanted()) * words).next_multiple_of(LINE_WORDS);
    let runs = out.chunks_mut(RUN * words);
    let mut spaces =
        WorkSpaces::new(runs.len(), rows_cost(ring, sizes) as usize, row_words + engine.work(usize::MAX))?;
    spaces.workers().for_each(runs.enumerate(), |space, (task, out)| {
        let (row, work) = space.split_at_mut(row_words);
        let first = sizes.first + task * RUN;
        let end = first + ring.len(out);
        out.fill(0);
        for degree in (first + 1).saturating_sub(sizes.long)..sizes.short.min(end) {
            let run = ring.part(long, first.saturating_sub(degree), end - degree);
            let row = &mut row[..run.len()];
            row.copy_from_slice(run);
            engine.scale(row, factors.entry(degree), work);
            ring.add(&mut out[degree.saturating_sub(first) * words..], row);
        }
    });
    Ok(())
}

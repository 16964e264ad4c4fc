//! The quadratic product, for a very short factor.

use crate::api::Field;
use crate::error::Result;
use crate::runtime::memory::Scratch;

/// Elements of the long factor that are scaled at once, so that they stay in cache.
const RUN: usize = 256;

pub fn multiply(field: &Field, out: &mut [u64], long: &[u64], short: &[u64]) -> Result<()> {
    let (engine, words) = (field.engine(), field.words());
    let (factors, mut space) = (engine.tabulate(short)?, engine.workspace()?);
    let mut row = Scratch::of_words(long.len().min(RUN * words))?;
    out.fill(0);
    for (index, run) in long.chunks(RUN * words).enumerate() {
        let row = &mut row[..run.len()];
        for degree in 0..short.len() / words {
            row.copy_from_slice(run);
            engine.scale(row, factors.entry(degree), &mut space);
            super::accumulate(field, &mut out[(index * RUN + degree) * words..], row);
        }
    }
    Ok(())
}

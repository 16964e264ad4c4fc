//! The twiddle step of the six-step algorithm, on its own. Plans merge theirs into the passes.

use crate::error::Result;
use crate::kernel::engine::Engine;
use crate::runtime::memory;

/// Multiplies element j*m + i of x by omega^(ij), for i below m. Both are canonical.
pub fn multiply(engine: &Engine, x: &mut [u64], m: usize, omega: &[u64]) -> Result<()> {
    if x.is_empty() {
        return Ok(());
    }
    let step = engine.geometric(&engine.arithmetic.one(), omega, m)?;
    let mut factors = memory::copied(&step)?;
    let mut space = engine.workspace()?;
    for (j, row) in x.chunks_exact_mut(step.len()).enumerate().skip(1) {
        if j > 1 {
            engine.mul(&mut factors, &step, &mut space);
        }
        engine.mul(row, &factors, &mut space);
    }
    Ok(())
}

/// The factors of [`multiply`] for `n` rows.
pub fn table(engine: &Engine, m: usize, n: usize, omega: &[u64]) -> Result<Vec<u64>> {
    let mut table = memory::zeroed(m * n * omega.len())?;
    table.iter_mut().step_by(omega.len()).for_each(|lowest| *lowest = 1);
    multiply(engine, &mut table, m, omega)?;
    Ok(table)
}

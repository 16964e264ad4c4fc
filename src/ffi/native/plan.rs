//! Transforms.

use super::field::bpas_field;
use crate::api::Plan;
use crate::error::Result;
use crate::ffi::guard::status;
use crate::ffi::pointers::{Handle, In, Memory, Out, Owned};
use crate::ffi::status::bpas_status;
use crate::transform::Direction;

/// The tables for transforms of one length at one root. It is immutable, threads may share it, and
/// it keeps its field alive.
pub struct bpas_plan(Plan);

impl Handle for bpas_plan {}

/// A plan for length n, any power of two that divides p - 1, at omega, any primitive n-th root of
/// unity. NULL for omega means the root of bpas_root_of_unity.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_plan_new(
    out: Out<Out<bpas_plan>>,
    f: In<bpas_field>,
    n: usize,
    omega: In<u64>,
) -> bpas_status {
    status("bpas_plan_new", |mem| {
        let f = f.field()?;
        mem.new_handle(out, |mem| match omega.is_null() {
            true => Plan::new(f, n).map(bpas_plan),
            false => Plan::with_root(f, n, mem.vector("omega", omega, 1, f.words())?).map(bpas_plan),
        })
    })
}

/// Releases a plan. NULL is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_plan_free(plan: Owned<bpas_plan>) {
    drop(plan)
}

fn transform(
    mem: &mut Memory,
    plan: In<bpas_plan>,
    x: Out<u64>,
    n: usize,
    count: usize,
    direction: Direction,
) -> Result<()> {
    let bpas_plan(plan) = plan.handle("the plan")?;
    plan.check_length(n)?;
    plan.apply_batch(mem.vector_mut("x", x, n.saturating_mul(count), plan.field().words())?, direction)
}

/// Replaces x[i] by the sum of x[j] * omega^(ij), in natural order. n must be the plan's length.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_fft(plan: In<bpas_plan>, x: Out<u64>, n: usize) -> bpas_status {
    status("bpas_fft", |mem| transform(mem, plan, x, n, 1, Direction::Forward))
}

/// Undoes bpas_fft, the division by n included.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_ifft(plan: In<bpas_plan>, x: Out<u64>, n: usize) -> bpas_status {
    status("bpas_ifft", |mem| transform(mem, plan, x, n, 1, Direction::Inverse))
}

/// bpas_fft on each of count vectors of n elements that lie end to end.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_fft_batch(plan: In<bpas_plan>, x: Out<u64>, n: usize, count: usize) -> bpas_status {
    status("bpas_fft_batch", |mem| transform(mem, plan, x, n, count, Direction::Forward))
}

/// bpas_ifft on each of count vectors of n elements that lie end to end.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_ifft_batch(plan: In<bpas_plan>, x: Out<u64>, n: usize, count: usize) -> bpas_status {
    status("bpas_ifft_batch", |mem| transform(mem, plan, x, n, count, Direction::Inverse))
}

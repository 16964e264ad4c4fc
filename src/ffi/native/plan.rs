//! Transforms.

use super::field::{bpas_field, field, free_handle, new_handle};
use crate::api::Plan;
use crate::error::Result;
use crate::ffi::guard::status;
use crate::ffi::pointers::{reference, vector, vector_mut};
use crate::ffi::status::bpas_status;
use crate::transform::Direction;

/// The tables for transforms of one length at one root. It is immutable, threads may share it, and
/// it keeps its field alive.
pub struct bpas_plan(Plan);

/// A plan for length n, any power of two that divides p - 1, at omega, any primitive n-th root of
/// unity. NULL for omega means the root of bpas_root_of_unity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_plan_new(
    out: *mut *mut bpas_plan,
    f: *const bpas_field,
    n: usize,
    omega: *const u64,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_plan_new", || unsafe {
        let f = field(f)?;
        let omega = if omega.is_null() { None } else { Some(vector("omega", omega, 1, f.words())?) };
        new_handle(out, || {
            omega.map_or_else(|| Plan::new(f, n), |omega| Plan::with_root(f, n, omega)).map(bpas_plan)
        })
    })
}

/// Releases a plan. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_plan_free(plan: *mut bpas_plan) {
    // SAFETY: the caller's contract.
    unsafe { free_handle(plan) }
}

/// Under the contract of [`crate::ffi::pointers`].
unsafe fn transform(
    plan: *const bpas_plan,
    x: *mut u64,
    n: usize,
    count: usize,
    direction: Direction,
) -> Result<()> {
    // SAFETY: the contract.
    let bpas_plan(plan) = unsafe { reference("the plan", plan) }?;
    plan.check_length(n)?;
    // SAFETY: the contract.
    plan.apply_batch(unsafe { vector_mut("x", x, n.saturating_mul(count), plan.field().words()) }?, direction)
}

/// Replaces x[i] by the sum of x[j] * omega^(ij), in natural order. n must be the plan's length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_fft(plan: *const bpas_plan, x: *mut u64, n: usize) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_fft", || unsafe { transform(plan, x, n, 1, Direction::Forward) })
}

/// Undoes bpas_fft, the division by n included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_ifft(plan: *const bpas_plan, x: *mut u64, n: usize) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_ifft", || unsafe { transform(plan, x, n, 1, Direction::Inverse) })
}

/// bpas_fft on each of count vectors of n elements that lie end to end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_fft_batch(
    plan: *const bpas_plan,
    x: *mut u64,
    n: usize,
    count: usize,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_fft_batch", || unsafe { transform(plan, x, n, count, Direction::Forward) })
}

/// bpas_ifft on each of count vectors of n elements that lie end to end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bpas_ifft_batch(
    plan: *const bpas_plan,
    x: *mut u64,
    n: usize,
    count: usize,
) -> bpas_status {
    // SAFETY: the caller's contract.
    status("bpas_ifft_batch", || unsafe { transform(plan, x, n, count, Direction::Inverse) })
}

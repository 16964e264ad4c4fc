//! Roots of unity, plans and transforms.

use super::field::bpas_field;
use crate::api::{Order, Plan};
use crate::error::{Result, ensure};
use crate::guard::status;
use crate::pointers::{Handle, In, Memory, Out, Owned};
use crate::status::bpas_status;
use crate::transform::Direction;
use std::ffi::c_uint;

/// The tables for transforms of one length at one root. It is immutable, threads may share it, and
/// it keeps its field alive.
pub struct bpas_plan(Plan);

impl Handle for bpas_plan {}

/// Writes the default primitive n-th root of unity, for a power of two n that divides p - 1. The root never
/// changes between runs or releases; root(2n)^2 = root(n), and in a Fermat field root(2k) = r.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_root_of_unity(f: In<bpas_field>, omega: Out<u64>, n: usize) -> bpas_status {
    status("bpas_root_of_unity", |mem| {
        let f = f.field()?;
        mem.vector_mut("omega", omega, 1, f.words())?.copy_from_slice(&f.root_of_unity(n)?);
        Ok(())
    })
}

/// Writes the default primitive n-th root of unity, for any n that divides p - 1. The root never changes
/// between runs or releases, and for a power of two it equals the root that bpas_root_of_unity gives.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_root_of_any_order(f: In<bpas_field>, omega: Out<u64>, n: usize) -> bpas_status {
    status("bpas_root_of_any_order", |mem| {
        let root = f.field()?.root_of_any_order(n)?;
        mem.write_vectors([("omega", omega, &root)])
    })
}

/// A plan for transforms of length n, a power of two that divides p - 1. omega is a primitive n-th root of
/// unity, or NULL for the root that bpas_root_of_unity gives.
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

/// For bpas_plan_new_general: values are written, and read by the inverse, in bit-reversed order.
pub const BPAS_BIT_REVERSED: c_uint = 1u32;

/// A plan for the values at coset * omega^i, where n is any divisor of p - 1. omega is a primitive n-th root of
/// unity, or NULL for the root that bpas_root_of_any_order gives. coset is a nonzero element, or NULL for 1; a
/// square root of omega gives the negacyclic transform. flags is 0 or, if n is a power of two,
/// BPAS_BIT_REVERSED.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_plan_new_general(
    out: Out<Out<bpas_plan>>,
    f: In<bpas_field>,
    n: usize,
    omega: In<u64>,
    coset: In<u64>,
    flags: c_uint,
) -> bpas_status {
    status("bpas_plan_new_general", |mem| {
        let f = f.field()?;
        let unknown = flags & !BPAS_BIT_REVERSED;
        ensure!(unknown == 0, InvalidArgument, "the flags {unknown:#x} are unknown");
        let order = if flags == 0 { Order::Natural } else { Order::BitReversed };
        mem.new_handle(out, |mem| {
            let element =
                |name, x: In<u64>| (!x.is_null()).then(|| mem.vector(name, x, 1, f.words())).transpose();
            Plan::general(f, n, element("omega", omega)?, element("coset", coset)?, order).map(bpas_plan)
        })
    })
}

/// Releases a plan. NULL is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_plan_free(plan: Owned<bpas_plan>) {
    drop(plan)
}

#[inline(always)]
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

/// Replaces x[i] by the sum of x[j] * (coset * omega^i)^j, in the plan's order. n must be the plan's length.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_fft(plan: In<bpas_plan>, x: Out<u64>, n: usize) -> bpas_status {
    status("bpas_fft", |mem| transform(mem, plan, x, n, 1, Direction::Forward))
}

/// Replaces the n values of a transform by the coefficients that have them, the division by n included. It undoes
/// bpas_fft with the same plan, and n must be the plan's length.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_ifft(plan: In<bpas_plan>, x: Out<u64>, n: usize) -> bpas_status {
    status("bpas_ifft", |mem| transform(mem, plan, x, n, 1, Direction::Inverse))
}

/// Transforms each of count vectors of n elements that lie end to end in x. n must be the plan's length.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_fft_batch(plan: In<bpas_plan>, x: Out<u64>, n: usize, count: usize) -> bpas_status {
    status("bpas_fft_batch", |mem| transform(mem, plan, x, n, count, Direction::Forward))
}

/// Undoes the transform of each of count vectors of n elements that lie end to end in x, the division by n included. n
/// must be the plan's length.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_ifft_batch(plan: In<bpas_plan>, x: Out<u64>, n: usize, count: usize) -> bpas_status {
    status("bpas_ifft_batch", |mem| transform(mem, plan, x, n, count, Direction::Inverse))
}

//! Transforms over several processes, on callbacks that `<bpas/mpi.h>` supplies.

#![allow(non_camel_case_types)]

use super::guard::{collective, guarded};
use super::native::field::bpas_field;
use super::pointers::{Handle, In, Memory, Out, Owned};
use super::status::bpas_status;
use crate::api::DistributedPlan;
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::runtime::threads;
use crate::transform::Direction;
use crate::transform::distributed::{Exchange, Spectrum};
use std::ffi::{c_int, c_uint};

/// For bpas_mpi_plan_new: the spectrum stays in an order of the plan's own, which saves an exchange and suffices for products.
pub const BPAS_MPI_SCRAMBLED: c_uint = 1u32;

/// One rank's part of a distributed plan. Only one thread at a time may use it.
pub struct bpas_mpi_plan(DistributedPlan);

impl Handle for bpas_mpi_plan {}

/// One rank's link to the others. Each callback gets the context, and returns 0 unless it fails.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct bpas_exchange {
    pub context: isize,
    pub rank: c_int,
    pub ranks: c_int,
    /// How many of the ranks share this machine.
    pub neighbours: c_int,
    /// The most words in one message.
    pub max_words: c_int,
    /// Replaces words[i] by the bitwise or of words[i] over all ranks.
    pub unite: Option<unsafe extern "C" fn(context: isize, words: *mut u64, count: c_int) -> c_int>,
    /// Sends to rank `to` while it receives from rank `from`. A count of 0 is no message.
    pub swap: Option<
        unsafe extern "C" fn(
            context: isize,
            to: c_int,
            sent: *const u64,
            sent_count: c_int,
            from: c_int,
            received: *mut u64,
            received_count: c_int,
        ) -> c_int,
    >,
    /// Called once, when the plan is freed or refused. It may be NULL.
    pub release: Option<unsafe extern "C" fn(context: isize)>,
}

struct Link(bpas_exchange);

impl Exchange for Link {
    fn rank(&self) -> usize {
        self.0.rank as usize
    }

    fn ranks(&self) -> usize {
        self.0.ranks.max(0) as usize
    }

    fn unite(&self, words: &mut [u64]) -> bool {
        let context = self.0.context;
        let count = words.len() as c_int;
        // SAFETY: the host vouched for the callback, and the pointer and the count are those of a short slice.
        self.0.unite.is_some_and(|unite| unsafe { unite(context, words.as_mut_ptr(), count) } == 0)
    }

    fn swap(&self, to: usize, sent: &[u64], from: usize, received: &mut [u64]) -> bool {
        let [to, sent_count, from, count] = [to, sent.len(), from, received.len()].map(|n| n as c_int);
        // SAFETY: the host vouched for the callback, and no message has more words than an int can count.
        self.0.swap.is_some_and(|swap| unsafe {
            swap(self.0.context, to, sent.as_ptr(), sent_count, from, received.as_mut_ptr(), count) == 0
        })
    }

    fn max_words(&self) -> usize {
        self.0.max_words.max(1) as usize
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        if let Some(release) = self.0.release {
            // SAFETY: the host vouched for the callback, and nothing uses the context again.
            unsafe { release(self.0.context) }
        }
    }
}

/// Makes a plan over the callbacks of `exchange`. Programs call bpas_mpi_plan_new, which supplies them.
/// `refusal` is BPAS_OK, or the status with which the link to the other ranks could not be made.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_mpi_plan_over(
    out: Out<Out<bpas_mpi_plan>>,
    f: In<bpas_field>,
    n: usize,
    omega: In<u64>,
    exchange: In<bpas_exchange>,
    flags: c_uint,
    refusal: c_int,
) -> bpas_status {
    collective("bpas_mpi_plan_new", |mem| {
        if refusal == bpas_status::BPAS_ERR_MPI as c_int {
            return Err(Error::new(ErrorKind::Exchange, "the communicator could not be copied"));
        }
        ensure!(
            refusal == 0,
            InvalidArgument,
            "MPI is not running, or comm is null or an intercommunicator; a session needs MPI_Init too"
        );
        let exchange = mem.read("the exchange", exchange)?;
        let request = (|| {
            let f = mem.reference("out", out).and(f.field())?;
            let unknown = flags & !BPAS_MPI_SCRAMBLED;
            ensure!(unknown == 0, InvalidArgument, "the flags {unknown:#x} are unknown");
            let omega = (!omega.is_null()).then(|| mem.vector("omega", omega, 1, f.words())).transpose()?;
            Ok((f, n, omega, if flags == 0 { Spectrum::Natural } else { Spectrum::Scrambled }))
        })();
        threads::share_machine(exchange.neighbours.max(1) as usize);
        let plan = DistributedPlan::requested(request, Box::new(Link(exchange)))?;
        mem.store_handle(out, Box::new(bpas_mpi_plan(plan)))
    })
}

/// This rank holds elements *first to *first + *count - 1, before and after a transform. The ranges follow the order of
/// the ranks. Either pointer may be NULL, and a NULL plan holds nothing.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_mpi_local_range(plan: In<bpas_mpi_plan>, first: Out<usize>, count: Out<usize>) {
    let range = plan.get().map_or(0..0, |plan| plan.0.local_range());
    let wanted = [(first, range.start), (count, range.len())].into_iter().filter(|(out, _)| !out.is_null());
    // Only a misaligned pointer fails, which the message then says.
    let _ = guarded("bpas_mpi_local_range", |mem| {
        wanted.into_iter().try_for_each(|(out, value)| mem.write([("an output", out)], [value]))
    });
}

fn transform(mem: &mut Memory, plan: In<bpas_mpi_plan>, local: Out<u64>, direction: Direction) -> Result<()> {
    let bpas_mpi_plan(plan) = plan.handle("the plan")?;
    plan.apply(mem.vector_mut("local", local, plan.local_range().len(), plan.field().words()), direction)
}

/// Replaces this rank's elements by its part of the transform that bpas_fft would give. The call is collective;
/// a rank that holds no elements may pass NULL.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_mpi_fft(plan: In<bpas_mpi_plan>, local: Out<u64>) -> bpas_status {
    collective("bpas_mpi_fft", |mem| transform(mem, plan, local, Direction::Forward))
}

/// Undoes bpas_mpi_fft, the division by n included. It is collective.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_mpi_ifft(plan: In<bpas_mpi_plan>, local: Out<u64>) -> bpas_status {
    collective("bpas_mpi_ifft", |mem| transform(mem, plan, local, Direction::Inverse))
}

/// Releases a plan. It is collective. NULL is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_mpi_plan_free(plan: Owned<bpas_mpi_plan>) {
    let _cancellation = crate::runtime::libc_calls::Uncancellable::new();
    drop(plan)
}

//! How the long algorithms spend threads and memory.

use super::product::Sizes;
use super::{Ring, chunked, own_transform, share};
use crate::error::{ErrorKind, Result};
use crate::progress;
use crate::runtime::memory;
use crate::runtime::threads::num_threads;

/// Threads share tasks in turns of about so many nanoseconds, with a report after each.
const TURN: usize = 50_000_000;
/// A longer task runs on the calling thread, where it can report. Its own products are then long enough to be shared.
const MAX_SILENCE: usize = 500_000_000;
/// Less work than this does not repay waking a thread.
const MIN_SHARED: usize = 200_000;

/// Whether pool threads may run any algorithm of the ring. Chunks, and the tables of its own transform, need GMP's
/// allocator.
pub fn suits_pool(ring: &Ring) -> bool {
    !own_transform::serves(ring, 1) && chunked::cost(ring, Sizes::whole(1, 1)).is_none()
}

/// How many tasks of so many nanoseconds keep all threads busy.
pub fn batch(each: usize) -> usize {
    if num_threads() == 1 { 1 } else { num_threads() * MIN_SHARED.div_ceil(each.max(1)) }
}

/// The results of `work` in the order of the inputs. If pool threads may run it, `each` has its nanoseconds.
pub fn map<I: Send, O: Send>(
    mut inputs: impl ExactSizeIterator<Item = I>,
    each: Option<usize>,
    work: impl Fn(I) -> Result<O> + Sync,
) -> Result<Vec<O>> {
    let mut outputs = memory::reserved(inputs.len())?;
    if let Some(each) = each.filter(|&each| each <= MAX_SILENCE && num_threads() > 1) {
        while inputs.len() > 1 && inputs.len().saturating_mul(each) >= MIN_SHARED {
            let count = inputs.len().min(num_threads() * TURN.div_ceil(each));
            let mut slots = memory::reserved(count)?;
            slots.extend(inputs.by_ref().take(count).map(|input| (Some(input), None)));
            progress::unwatched(|| {
                share(slots.iter_mut(), count * each, |(input, output)| {
                    input.take().map(&work).transpose().map(|result| *output = result)
                })
            })?;
            outputs.extend(slots.into_iter().filter_map(|(_, output)| output));
            progress::pulse()?;
        }
    }
    for input in inputs {
        outputs.push(work(input)?);
    }
    Ok(outputs)
}

/// Calls `work` on the most polynomials that one of its tables may have, for a job of `len` coefficients. If memory runs
/// out, it tries again with smaller tables.
pub fn with_room<T>(len: usize, work: impl Fn(usize) -> Result<T>) -> Result<T> {
    const MIN_ROOM: usize = 2;
    let mut room = (len.isqrt() + 1).max(MIN_ROOM);
    loop {
        match work(room) {
            Err(error) if error.kind() == ErrorKind::OutOfMemory && room > MIN_ROOM => {
                room = (room / 3).max(MIN_ROOM)
            }
            outcome => return outcome,
        }
    }
}

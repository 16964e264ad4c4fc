//! One product by word primes, whole or block by block.

use super::{Basis, ClassicalPlanes, Planes, Prime, Schedule, Sink, Source, Transforms};
use crate::error::Result;
use crate::poly::product::Sizes;
use crate::runtime::memory::Scratch;
use crate::runtime::threads::{WorkSpaces, Workers};
use crate::simd::{Backend, MAX_LANES};
use std::sync::Arc;

/// Writes the wanted slots of long * short, or of the square of `long`, once nothing can fail. `own` is the
/// ring's modulus, for a basis that has that prime alone.
pub fn convolve(
    (basis, own): (&Arc<Basis>, Option<&Prime>),
    backend: Backend,
    schedule: Schedule,
    (out, sink): (&mut [u64], &Sink),
    (long, short): (&Source, Option<&Source>),
    sizes: Sizes,
) -> Result<()> {
    let Some(extent) = schedule.extent else {
        let planes = ClassicalPlanes::new(basis, backend);
        let (long, short) = (
            planes.reduce(long, sizes.long)?,
            short.map(|short| planes.reduce(short, sizes.short)).transpose()?,
        );
        return planes.sum_into(
            out,
            sink,
            sizes.first..sizes.end,
            &[[&long, short.as_ref().unwrap_or(&long)]],
        );
    };
    let transforms = match schedule.step {
        Some(_) => Transforms::new(basis, own, backend, extent)?,
        None => Transforms::for_one_pass(basis, own, backend, extent)?,
    };
    let time = schedule.cost as usize;
    let work = transforms.work(long.words.max(short.map_or(0, |short| short.words)), sink);
    if let Some(step) = schedule.step {
        let stride = transforms.stride(0);
        let blocks = out.chunks_mut(step / sink.unit * sink.words);
        let mut factor = Scratch::of_words(transforms.primes() * stride)?;
        let mut spaces = WorkSpaces::new(blocks.len(), time, factor.len() + work)?;
        let workers = &mut spaces.workers();
        transforms.analyse(
            Planes { words: &mut factor, stride },
            short.unwrap_or(long),
            0..sizes.short,
            workers,
        );
        workers.for_each(blocks.enumerate(), |space, (block, out)| {
            let (words, work) = space.split_at_mut(factor.len());
            let first = sizes.first + block * step;
            let slots = (first + 1).saturating_sub(sizes.short)..sizes.long.min(first + step);
            let workers = &mut Workers::alone(work);
            transforms.load(Planes { words, stride }, 0, long, slots.clone(), workers);
            transforms.each_plane(
                Planes { words, stride },
                &mut [],
                workers,
                |prime, tables, plane, _, workers| {
                    tables.forward(plane, slots.len(), extent, workers);
                    tables.multiply(plane, [None, Some(&factor[prime * stride..])], false, extent, workers);
                    transforms.synthesise(prime, plane, extent, workers);
                },
            );
            transforms.store(out, sink, Planes { words, stride }, first - slots.start, workers);
        });
        return Ok(());
    }

    // The short factor waits behind the long one, so that only the primes at work need a second tree.
    let behind = sizes.long.next_multiple_of(MAX_LANES);
    let tree = if short.is_some() { extent.len } else { 0 };
    let stride = transforms.stride(behind + sizes.short.min(tree));
    let mut planes = Scratch::of_words(transforms.primes() * stride)?;
    let [private, shared] = transforms.plane_work(tree);
    let mut spare = Scratch::of_words(shared)?;
    let mut spaces = WorkSpaces::new(usize::MAX, time, work.max(private))?;
    let words = &mut planes[..];
    let workers = &mut spaces.workers();
    transforms.load(Planes { words, stride }, 0, long, 0..sizes.long, workers);
    if let Some(short) = short {
        transforms.load(Planes { words, stride }, behind, short, 0..sizes.short, workers);
    }
    transforms.each_plane_once(
        own,
        Planes { words, stride },
        &mut spare,
        workers,
        |prime, tables, plane, other, workers| {
            if short.is_some() {
                other[..sizes.short].copy_from_slice(&plane[behind..][..sizes.short]);
                tables.forward(other, sizes.short, extent, workers);
            }
            tables.forward(plane, sizes.long, extent, workers);
            tables.multiply(plane, [None, short.map(|_| &*other)], false, extent, workers);
            tables.inverse(plane, basis.scales[prime], extent, workers);
        },
    )?;
    transforms.store(out, sink, Planes { words, stride }, sizes.first, workers);
    Ok(())
}

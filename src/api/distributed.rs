//! The public transform over several ranks. Every refusal is settled among them before any data moves.

use super::Field;
use crate::error::{Result, ensure};
use crate::runtime::memory;
use crate::simd::Backend;
use crate::transform::distributed::{Distributed, Exchange, Spectrum, most_threads};
use crate::transform::{Direction, Points};
use std::fmt;
use std::ops::Range;

/// A transform of a vector that is spread over the ranks of an [`Exchange`].
///
/// Making it and transforming are collective: all ranks call together, and all succeed or get the same kind of error.
/// Only [`ErrorKind::Exchange`](crate::ErrorKind::Exchange) may leave the data changed.
pub struct DistributedPlan {
    field: Field,
    transform: Distributed,
    exchange: Box<dyn Exchange + Send + Sync>,
}

/// The arguments of [`DistributedPlan::new`]: the field, the length, an optional root, and the order of the values.
pub type Request<'a> = (&'a Field, usize, Option<&'a [u64]>, Spectrum);

/// The release and the architecture. Ranks must agree on both, since they send each other elements in the kernels' own
/// form.
const BUILD: [&str; 2] = [env!("CARGO_PKG_VERSION"), std::env::consts::ARCH];

impl DistributedPlan {
    /// For length `n`, a power of two that divides p - 1, at `omega` or else at [`Field::root_of_unity`].
    pub fn new(
        field: &Field,
        n: usize,
        omega: Option<&[u64]>,
        spectrum: Spectrum,
        exchange: impl Exchange + Send + Sync + 'static,
    ) -> Result<Self> {
        Self::requested(Ok((field, n, omega, spectrum)), Box::new(exchange))
    }

    /// As [`new`](Self::new), where this rank's request may already be an error. The rank still takes part, so that all
    /// ranks fail together.
    #[doc(hidden)]
    pub fn requested(request: Result<Request>, exchange: Box<dyn Exchange + Send + Sync>) -> Result<Self> {
        let link: &dyn Exchange = &*exchange;
        let (field, points, spectrum) = link.settle(request.and_then(|(field, n, omega, spectrum)| {
            ensure!(
                link.rank() < link.ranks(),
                InvalidArgument,
                "rank {} is not below {}",
                link.rank(),
                link.ranks()
            );
            memory::check_room(0)?;
            field.check_transform_length(n)?;
            let root = match omega {
                Some(omega) => field.check_root(n, omega).map(|()| omega.to_vec())?,
                None => field.root_of_unity(n)?,
            };
            Ok((field, Points::plain(n, root), spectrum))
        }))?;
        let build =
            BUILD.map(|text| text.bytes().fold(0u64, |hash, byte| hash.rotate_left(8) ^ u64::from(byte)));
        link.agree(&build, "the ranks have different releases of the library, or different architectures")?;
        let sizes = [field.words() as u64, field.modulus().len() as u64, field.radix().unwrap_or(0)];
        link.agree(&sizes, "the ranks disagree on the field")?;
        link.agree(field.modulus(), "the ranks disagree on the field")?;
        link.agree(&[points.len as u64], "the ranks disagree on the length")?;
        link.agree(&points.root, "the ranks disagree on the root")?;
        link.agree(
            &[spectrum as u64, link.message_words() as u64],
            "the ranks disagree on the flags or the size of a message",
        )?;

        let [used] = link.united([1 << field.backend().index()])?;
        let slowest = Backend::available().into_iter().rfind(|backend| used >> backend.index() & 1 == 1);
        let field = slowest
            .filter(|&slowest| slowest != field.backend())
            .map_or(field.clone(), |b| field.with_backend(b));
        let transform =
            link.settle(Distributed::new(field.engine(), points, spectrum, most_threads(link)?, link))?;
        link.agree(
            &transform.form(),
            "the ranks have different kernels for the field, as happens when one is short of memory",
        )?;
        Ok(Self { field, transform, exchange })
    }

    /// The plan's field, on the slowest of the ranks' back ends.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The elements that this rank holds, before and after a transform. The ranges follow the order of the ranks.
    pub fn local_range(&self) -> Range<usize> {
        self.transform.range(self.exchange.rank())
    }

    /// As [`Plan::forward`](crate::Plan::forward), on this rank's elements.
    pub fn forward(&self, local: &mut [u64]) -> Result<()> {
        self.apply(Ok(local), Direction::Forward)
    }

    /// Undoes [`forward`](Self::forward), the division by n included.
    pub fn inverse(&self, local: &mut [u64]) -> Result<()> {
        self.apply(Ok(local), Direction::Inverse)
    }

    /// A collective transform. A rank whose `local` is an error still takes part, so that all ranks fail together.
    #[doc(hidden)]
    pub fn apply(&self, local: Result<&mut [u64]>, direction: Direction) -> Result<()> {
        let link: &dyn Exchange = &*self.exchange;
        let (local, ready) = link.settle(local.and_then(|local| {
            memory::check_room(0)?;
            let count = self.field.check("local", local)?;
            let own = self.local_range().len();
            ensure!(count == own, Length, "local has {count} elements, but this rank holds {own}");
            Ok((local, self.transform.prepare(direction, link)?))
        }))?;
        link.agree(&[direction as u64], "the ranks disagree on the direction")?;
        ready.run(local, link)
    }
}

impl fmt::Debug for DistributedPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DistributedPlan")
            .field("field", &self.field)
            .field("range", &self.local_range())
            .finish()
    }
}

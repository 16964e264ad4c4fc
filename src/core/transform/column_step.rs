//! One step of a long transform: many short transforms, one to a lane, and the loops that share them among threads.

use crate::error::Result;
use crate::kernel::passes::Passes;
use crate::kernel::powers::Powers;
use crate::kernel::{Bundle, Shape};
use crate::runtime::memory::LINE_WORDS;
use crate::runtime::threads::Workers;
use crate::simd::Columns;
use crate::tuning::BUNDLE_WORDS;

pub struct ColumnStep {
    pub passes: Passes,
    pub bundle: Bundle,
    pub lanes: usize,
    element_words: usize,
}

/// What a thread has for the transforms of one bundle.
pub struct BundleTask<'a> {
    /// The index of the bundle's first transform among those of the loop.
    pub first: usize,
    /// Room for the bundle.
    pub columns: &'a mut [u64],
    /// The rest of the thread's work space.
    pub work: &'a mut [u64],
}

impl ColumnStep {
    /// For `count` transforms of length `len`. A strided access moves up to `burst` adjacent words.
    pub fn new(shape: &Shape, len: usize, count: usize, burst: usize, roots: &Powers) -> Result<Self> {
        let columns = (burst / shape.parked_words())
            .min(BUNDLE_WORDS / (len * shape.group_words()))
            .clamp(1, count / shape.lanes);
        // The extra cache line keeps the columns of a bundle in different cache sets.
        let bundle = Bundle { columns: 1 << columns.ilog2(), pitch: len * shape.group_words() + LINE_WORDS };
        let passes = Passes::new(len, shape.max_radix, roots)?;
        Ok(Self { passes, bundle, lanes: shape.lanes, element_words: shape.words })
    }

    /// The length of each short transform.
    pub fn len(&self) -> usize {
        self.passes.len()
    }

    /// The words of a bundle.
    pub fn words(&self) -> usize {
        self.bundle.columns * self.bundle.pitch
    }

    /// The transforms in a bundle.
    pub fn width(&self) -> usize {
        self.lanes * self.bundle.columns
    }

    /// Cuts a matrix into a band for each bundle.
    pub fn bands<'a>(&self, matrix: Columns<'a>) -> impl Iterator<Item = Columns<'a>> + Send + use<'a> {
        matrix.split(self.width() * self.element_words)
    }

    /// Calls `apply` on each of `parts`, which hold the data of successive bundles.
    pub fn for_each_bundle<T>(
        &self,
        parts: impl Iterator<Item = T> + Send,
        workers: &mut Workers,
        apply: impl Fn(T, BundleTask) + Sync,
    ) {
        workers.for_each(parts.enumerate(), |space, (index, part)| {
            let (columns, work) = space.split_at_mut(self.words());
            apply(part, BundleTask { first: index * self.width(), columns, work });
        });
    }

    /// Calls `apply` on each band of x, which is a matrix of [`len`](Self::len) rows.
    pub fn for_each_band(
        &self,
        x: &mut [u64],
        workers: &mut Workers,
        apply: impl Fn(&mut Columns, BundleTask) + Sync,
    ) {
        let stride = x.len() / self.len();
        self.for_each_bundle(self.bands(Columns::new(x, stride)), workers, |mut band, task| {
            apply(&mut band, task)
        });
    }

    /// For transforms along rows. Each of `parts` is a task: a label, and a multiple of `lanes` rows. Calls
    /// `apply(label, a row for each lane, room for one column, work)` on all those rows.
    pub fn for_each_row_group<'a, T: Copy>(
        &self,
        parts: impl Iterator<Item = (T, Columns<'a>)> + Send,
        workers: &mut Workers,
        apply: impl Fn(T, &mut Columns, &mut [u64], &mut [u64]) + Sync,
    ) {
        workers.for_each(parts, |space, (label, rows)| {
            let (column, work) = space.split_at_mut(self.bundle.pitch);
            rows.split_rows(self.lanes).for_each(|mut rows| apply(label, &mut rows, column, work));
        });
    }
}

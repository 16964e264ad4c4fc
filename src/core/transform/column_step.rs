//! The short transforms that one step of a long transform is made of.

use crate::error::Result;
use crate::kernel::passes::Passes;
use crate::kernel::powers::Powers;
use crate::kernel::{Bundle, Shape};
use crate::runtime::memory::LINE_WORDS;
use crate::tuning::BUNDLE_WORDS;

pub struct ColumnStep {
    pub passes: Passes,
    pub bundle: Bundle,
    pub lanes: usize,
}

impl ColumnStep {
    /// For `count` transforms of length `len`, which are moved up to `burst` words at a time.
    pub fn new(shape: &Shape, [len, count]: [usize; 2], burst: usize, roots: &Powers) -> Result<Self> {
        let columns = (burst / shape.parked_words())
            .min(BUNDLE_WORDS / (len * shape.group_words()))
            .clamp(1, count / shape.lanes);
        // The extra cache line keeps the columns of a bundle in different cache sets.
        let bundle = Bundle { columns: 1 << columns.ilog2(), pitch: len * shape.group_words() + LINE_WORDS };
        Ok(Self { passes: Passes::new(len, shape.max_radix, roots)?, bundle, lanes: shape.lanes })
    }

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
}

//! Tables that differ between a transform and its inverse.

use super::Direction;
use crate::error::Result;
use once_cell::race::OnceBox;

/// The forward tables, and the inverse tables once they are first needed.
///
/// Making the inverse takes no lock, so a fork cannot catch it half made. Racing threads may each make one.
pub struct ByDirection<T> {
    pub forward: T,
    inverse: OnceBox<T>,
}

impl<T> ByDirection<T> {
    pub fn new(forward: T) -> Self {
        Self { forward, inverse: OnceBox::new() }
    }

    /// The tables of `direction`. `make_inverse` is called if they do not exist yet.
    pub fn prepare(&self, direction: Direction, make_inverse: impl FnOnce() -> Result<T>) -> Result<&T> {
        match direction {
            Direction::Forward => Ok(&self.forward),
            Direction::Inverse => self.inverse.get_or_try_init(|| make_inverse().map(Box::new)),
        }
    }

    /// The tables of a direction that has been prepared.
    pub fn get(&self, direction: Direction) -> &T {
        match direction {
            Direction::Forward => &self.forward,
            Direction::Inverse => self.inverse.get().expect("prepared"),
        }
    }
}

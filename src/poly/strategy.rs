//! Picks the cheapest way to multiply, by a rough count of operations.

use crate::api::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    Schoolbook,
    /// One cyclic product of this length holds the result.
    Whole(usize),
    /// The result wraps around this length, and a smaller product separates the overlap.
    Wrapped(usize),
    /// The longer factor is cut into blocks whose products have this length.
    Blocks(usize),
    /// The product over the integers, which asks nothing of p - 1.
    Lifted,
}

/// Costs count products by a tabulated factor.
struct Costs {
    /// Levels of a transform that cost as much as one product.
    levels_per_product: f64,
    longest_transform: usize,
}

/// The fixed cost of a call, and the cost of a general product of elements.
const CALL: f64 = 16.0;
const POINTWISE: f64 = 2.0;

impl Strategy {
    /// For factors of `long` >= `short` >= 1 coefficients.
    pub fn choose(field: &Field, long: usize, short: usize) -> Self {
        let levels_per_product = f64::from(field.engine().shape.shift_order.ilog2().max(2));
        let longest_transform = 1 << field.two_adicity().min(usize::BITS as usize - 2);
        Costs { levels_per_product, longest_transform }.best(long, short).1
    }
}

impl Costs {
    fn transform(&self, n: usize) -> f64 {
        CALL + n as f64 * (f64::from(n.ilog2()) / self.levels_per_product).max(1.5)
    }

    fn cyclic(&self, n: usize) -> f64 {
        3.0 * self.transform(n) + POINTWISE * n as f64
    }

    fn best(&self, long: usize, short: usize) -> (f64, Strategy) {
        let len = long + short - 1;
        let whole = len.next_power_of_two();
        let mut best = (short as f64 * (CALL / 4.0 + 1.5 * long as f64), Strategy::Schoolbook);
        let mut consider = |cost: f64, strategy| {
            if cost < best.0 {
                best = (cost, strategy);
            }
        };
        if whole <= self.longest_transform {
            consider(self.cyclic(whole), Strategy::Whole(whole));
        }
        let half = whole / 2;
        if (long..=self.longest_transform).contains(&half) && len - half <= half / 2 {
            let overlap = len - half;
            consider(self.cyclic(half) + self.best(overlap, overlap).0, Strategy::Wrapped(half));
        }
        let mut n = (short + 1).next_power_of_two();
        while n < whole && n <= self.longest_transform {
            let blocks = long.div_ceil(n + 1 - short) as f64;
            consider(self.transform(n) + blocks * (self.cyclic(n) - self.transform(n)), Strategy::Blocks(n));
            n *= 2;
        }
        if whole > self.longest_transform {
            consider(6.0 * self.cyclic(len), Strategy::Lifted);
        }
        best
    }
}

//! What each step of the polynomial algorithms costs, in nanoseconds on one core. Every fitted number is here.
//!
//! `scripts/bench tune` times each method beside its estimate, and shows where the chooser loses.

use super::half_gcd::RUNG;
use crate::dots::DotRing;
use crate::field::Family;
use crate::kernel::engine::Engine;
use crate::simd::{Backend, Simd, with_simd};
use crate::transform::truncated::Extent;

/// The fixed cost of a product by word primes.
pub const RESIDUE_CALL: f64 = 1000.0;
/// The fixed cost of a classical product on the field's vector kernel.
const ROWS_CALL: f64 = 350.0;
/// Estimating the product of two parts of integer polynomials.
pub const INTEGER_ESTIMATE: f64 = 200.0;
/// What is left of the cost of a classical product's terms when Karatsuba's identity pairs them.
pub const PAIRED: f64 = 0.72;
/// What is left of that cost for a square, whose scalar dot products take each pair of terms once.
pub const SQUARED: f64 = 0.6;
/// The field's own transform costs this much more where its passes are not fused with the pointwise product.
pub const UNFUSED: f64 = 1.15;

/// The costs that depend on the back end.
pub struct Costs {
    /// One point on one level of an NTT, for primes of up to 31, 50, 62 and 64 bits.
    ntt_point: [f64; 4],
    /// Conversions to and from residues, in multiples of their cost with AVX2.
    conversion: f64,
    /// The matrix product in a conversion of limbs, as a share of its cost for the digits of a Fermat field.
    limb_matrix: f64,
    /// A field's vector kernel, in multiples of the time that its `Shape` states.
    kernel: f64,
    /// One product of a classical sum on doubles: if the sum is exact in one double, and if it takes two.
    float_term: [f64; 2],
    /// The length at which a classical product of narrow integers costs as much as one modulo half a word.
    wrapping_length: f64,
    /// The length up to which a Taylor shift by 1 is faster by additions than by halves, within the second cache.
    shift_block: usize,
    /// The primes in a vector, and one product of such vectors.
    prime_lanes: Option<(usize, f64)>,
}

const AVX2: Costs = Costs {
    ntt_point: [0.1, 0.17, 0.28, 0.4],
    conversion: 1.0,
    limb_matrix: 1.0,
    kernel: 1.0,
    float_term: [0.06, 0.19],
    wrapping_length: 150.0,
    shift_block: 2048,
    prime_lanes: Some((4, 0.85)),
};
const AVX512: Costs = Costs {
    ntt_point: [0.07, 0.12, 0.2, 0.28],
    conversion: 0.8,
    limb_matrix: 0.55,
    kernel: 0.85,
    float_term: [0.06, 0.17],
    wrapping_length: 150.0,
    shift_block: 2048,
    prime_lanes: Some((8, 1.4)),
};
const PORTABLE: Costs = Costs {
    ntt_point: [0.65, 0.65, 0.65, 0.7],
    conversion: 3.0,
    limb_matrix: 1.0,
    kernel: 3.0,
    float_term: [0.0; 2],
    wrapping_length: 150.0,
    shift_block: 160,
    prime_lanes: None,
};

impl Costs {
    #[inline]
    pub fn of(backend: Backend) -> &'static Self {
        fn of<S: Simd>(_: S) -> &'static Costs {
            match (S::PORTABLE, S::LANES) {
                (true, _) => &PORTABLE,
                (false, 4) => &AVX2,
                (false, _) => &AVX512,
            }
        }
        with_simd!(backend, simd => of(simd))
    }

    /// One NTT with its share of the pointwise product, modulo a word prime of `bits` bits.
    pub fn word_transform(&self, bits: u32, Extent { len, points }: Extent) -> f64 {
        let point = self.ntt_point[[31, 50, 62].iter().filter(|&&most| bits > most).count()];
        // Past the second cache, a point costs a little more.
        let levels = len.ilog2() + 2 + len.ilog2().saturating_sub(16);
        40.0 + points as f64 * f64::from(levels) * point
    }

    /// A classical product modulo so many primes, one to a lane, if the back end has such a kernel. It has `terms`
    /// products, and so many coefficients in its factors and its result.
    pub fn prime_lanes(&self, primes: usize, terms: f64, coefficients: usize) -> Option<f64> {
        let (lanes, term) = self.prime_lanes?;
        Some(primes.div_ceil(lanes) as f64 * (20.0 + term * (terms + 3.0 * coefficients as f64)))
    }

    /// The longest short factor of a classical product on vectors modulo 2^64, whose coefficients have `bits` bits. The
    /// factors are `narrow` if theirs have at most 32.
    #[inline]
    pub fn max_wrapping_length(&self, bits: usize, narrow: bool) -> usize {
        let transforms = if bits <= 29 {
            1.0
        } else if bits <= 49 {
            1.6
        } else {
            3.0
        };
        (transforms * self.wrapping_length * if narrow { 1.0 } else { 0.36 }) as usize
    }

    /// The longest short factor of a classical product of signed words, whose coefficients have `bits` bits in two words.
    pub fn max_double_word_length(&self, bits: usize) -> usize {
        (self.conversion * if bits < 100 { 64.0 } else { 100.0 }) as usize
    }

    /// The longest block of a Taylor shift by 1 that goes by additions, for coefficients of so many bits.
    pub fn max_shift_block(&self, bits: usize) -> usize {
        /// A larger result outgrows the second cache.
        const CACHED_BITS: usize = 6 << 20;
        (CACHED_BITS / (bits + self.shift_block)).clamp(PORTABLE.shift_block, self.shift_block)
    }

    /// One residue to or from a prime that holds it whole, at `passes` simple passes over it.
    pub fn word_pass(&self, passes: usize) -> f64 {
        0.15 * passes as f64 * self.conversion
    }

    /// From one number of `words` words, which are digits of a Fermat field or else limbs, to its residues.
    pub fn reduction(&self, primes: usize, words: usize, in_digits: bool) -> f64 {
        let term = 0.24 * if in_digits { 1.0 } else { self.limb_matrix };
        let (primes, words) = (primes as f64, words as f64);
        self.conversion
            * if words == 1.0 { 0.2 + 0.35 * primes } else { (0.5 + term * words) * primes + 0.5 * words }
    }

    /// From residues to one number of `words` words, which are digits of a Fermat field or else limbs.
    pub fn combination(&self, primes: usize, words: usize, in_digits: bool) -> f64 {
        let (primes, words) = (primes as f64, words as f64);
        let (term, carries) =
            if in_digits { (0.25, 3.0 * words) } else { (0.25 * self.limb_matrix, 1.5 * words) };
        self.conversion
            * if words == 1.0 { 0.7 * primes } else { primes * (term * words + 0.5) + carries + 1.0 }
    }

    /// From one slot of a signed integer to its residues, where a coefficient has `unit` slots and nearly half of
    /// those are zero.
    pub fn integer_reduction(&self, primes: usize, words: usize, unit: usize) -> f64 {
        (self.reduction(primes, words, false) + 3.0) * (0.6 + 0.4 / unit as f64)
    }

    /// From residues to one slot of a signed integer, which is added to its neighbours if a coefficient has several.
    pub fn integer_combination(&self, primes: usize, words: usize, unit: usize) -> f64 {
        self.combination(primes, words, false) + if unit > 1 { 10.0 + words as f64 } else { 0.0 }
    }

    /// One transform in the field itself, with its share of the pointwise product.
    pub fn own_transform(&self, engine: &Engine, len: usize) -> f64 {
        // A transform of one base case leaves all lanes but one idle.
        let idle = if len <= engine.shape.shift_order { 2 } else { 1 };
        let transform = (idle * engine.transform_time(len)) as f64;
        1000.0 + self.kernel * (1.1 * transform + 0.9 * (engine.shape.product_time * len) as f64)
    }
}

/// The share of a transform's cost that is left when only so many eighths of its points are used.
pub fn truncated(eighths: usize) -> f64 {
    0.2 + 0.105 * eighths as f64
}

/// What the classical algorithms cost in one ring.
#[derive(Clone, Copy)]
pub struct ClassicalCosts {
    /// One product of a scalar dot product, and the one reduction of its sum.
    pub term: f64,
    pub reduction: f64,
    /// Inverting one element.
    pub inverse: f64,
    /// One product of a sum on doubles and the reduction of that sum, if the modulus allows them.
    floats: Option<[f64; 2]>,
    /// One product and its addition on the field's vector kernel, and preparing a factor for that kernel.
    rows: Option<[f64; 2]>,
}

impl ClassicalCosts {
    pub fn new(engine: &Engine, dots: &DotRing) -> Self {
        let costs = Costs::of(engine.backend);
        let words = engine.shape.words as f64;
        if let DotRing::Word(ring) = dots {
            /// The terms of a typical classical sum.
            const TERMS: usize = 32;
            let [term, reduction] = [[0.35, 3.0], [0.5, 4.5], [0.55, 6.0]][ring.sum_words(TERMS) - 1];
            let floats = ring.floats.as_ref().map(|floats| {
                if floats.is_exact(TERMS) { [costs.float_term[0], 0.5] } else { [costs.float_term[1], 0.7] }
            });
            let inverse = 20.0 + 1.7 * f64::from(engine.arithmetic.modulus()[0].wrapping_sub(1).ilog2());
            return Self { term, reduction, inverse, floats, rows: None };
        }
        let product = costs.kernel * engine.shape.product_time as f64;
        let idle_lanes = engine.shape.lanes as f64 / 2.0;
        let (term, reduction, row_term, row_factor) = if let Family::Fermat(_) = engine.arithmetic.family() {
            let row_term = 1.1 * product + 2.0 * words;
            (1.0 + 0.45 * words * words, 10.0 + 8.0 * words, row_term, 25.0 + (0.5 + idle_lanes) * row_term)
        } else {
            // A binary factor becomes a matrix, at the cost of a few products.
            let row_term = (1.3 + words / 100.0) * (1.1 * product + 2.0 * words);
            let term = if words <= 16.0 {
                0.5 * words * (words + 1.0)
            } else {
                integer_term(engine.shape.words, engine.shape.words)
            };
            (term, 10.0 + 3.0 * words + 1.4 * term, row_term, 25.0 + (4.0 + idle_lanes) * row_term)
        };
        let inverse = words * (260.0 + 3.0 * words);
        Self { term, reduction, inverse, floats: None, rows: Some([row_term, row_factor]) }
    }

    pub fn has_floats(&self) -> bool {
        self.floats.is_some()
    }

    /// Sums of `terms` products in all for `count` coefficients, by [`Dots::convolve`](crate::dots::Dots::convolve).
    pub fn dots(&self, terms: f64, count: usize) -> f64 {
        let [term, reduction] = self.floats.unwrap_or([self.term, self.reduction]);
        terms * term + count as f64 * reduction
    }

    /// `terms` products on the field's vector kernel, with so many fixed factors.
    pub fn rows(&self, terms: f64, factors: usize) -> Option<f64> {
        self.rows.map(|[term, factor]| ROWS_CALL + terms * term + factors as f64 * factor)
    }

    /// Whether one product of a long row is cheaper on the field's vector kernel than in a dot product.
    pub fn prefers_rows(&self) -> bool {
        self.rows.is_some_and(|[term, _]| term < self.term)
    }

    /// One product of a classical sum, where each term of the short factor stands alone.
    pub fn sparse_term(&self) -> f64 {
        match (self.floats, self.rows) {
            (Some([term, _]), _) => term + 0.25,
            (_, rows) => (self.term + 2.0).min(rows.map_or(f64::INFINITY, |[term, _]| term)),
        }
    }

    /// The value at one point of a polynomial of `len` coefficients, in so many dot products.
    pub fn point(&self, len: usize, dots: usize) -> f64 {
        let term = self.rows.map_or(self.term, |[term, _]| term.min(self.term));
        len as f64 * term + dots as f64 * (self.term + self.reduction + 2.0)
    }

    /// Horner's rule for `len` coefficients on a vector of `count` points.
    pub fn horner(&self, len: usize, count: usize) -> f64 {
        let pointwise = self.rows.map_or(self.floats.map_or(2.0, |_| 1.0), |[term, _]| 1.6 * term);
        ROWS_CALL + len as f64 * (40.0 + count.next_multiple_of(4) as f64 * pointwise)
    }

    /// The most products of a sum for which no other method can be much cheaper than dot products, given the least cost
    /// of a product by transforms.
    pub fn short_terms(&self, least_fast_cost: f64) -> usize {
        let least = if self.prefers_rows() { ROWS_CALL } else { least_fast_cost.min(4000.0) };
        (least / self.dots(1.0, 0).max(self.dots(8.0, 1) / 8.0)) as usize
    }

    /// A step with an inversion, and each further pass of a pseudo-division, in elements that could be scaled in that
    /// time within sums that are made anyway.
    pub fn euclid_steps(&self) -> [usize; 2] {
        let scaling = if self.rows.is_some() { self.sparse_term() + 3.0 } else { self.dots(1.0, 0) };
        [self.inverse + 60.0, 40.0 + 4.0 * (self.term + self.reduction)].map(|time| (time / scaling) as usize)
    }

    /// The most points of a classical interpolation.
    pub fn max_points(&self) -> usize {
        (16000.0 / self.dots(2.0, 1)).sqrt() as usize
    }

    /// The most degrees of a half-gcd's classical steps, and the longest second operands of a classical gcd and of a
    /// classical extended gcd.
    pub fn euclid_limits(&self) -> [usize; 3] {
        match (self.floats, self.rows) {
            (Some([term, _]), _) if term < 0.1 => [16 * RUNG, 1400, 450],
            (Some(_), _) => [8 * RUNG, 700, 200],
            (None, None) => [2 * RUNG, 400, 110],
            _ if self.term < 8.0 => [RUNG, 130, 40],
            _ => [RUNG / 2, 70, 24],
        }
    }

    /// A linear recurrence for `count` elements, of `terms` products in all. Each step waits for the one before.
    pub fn recurrence(&self, terms: f64, count: usize) -> f64 {
        self.dots(terms, 0) + count as f64 * (self.reduction + 4.0)
    }
}

/// Newton's iteration for the second half of an inverse series, given the cost of a product of two halves.
pub fn newton_step(product: f64) -> f64 {
    150.0 + 1.6 * product
}

/// A division by Newton's method in so many `blocks`. It is given the costs of the product of two blocks, and of a block
/// times the divisor.
pub fn newton_division(blocks: usize, product: f64, multiple: f64) -> f64 {
    400.0 + 1.7 * product + (blocks as f64 + 0.5) * (100.0 + 0.65 * product + 0.45 * multiple)
}

/// The values of a polynomial of `len` coefficients on a product tree of so many `points`, given the cost of a product
/// of that length.
pub fn tree_evaluation(len: usize, points: usize, product: f64) -> f64 {
    2000.0 + product * (1.5 * f64::from(points.ilog2()) + 3.0 + 1.3 * (len / points) as f64)
}

/// The classical product over the integers, of so many terms and sums. The factors' coefficients have `sizes` bits.
#[inline]
pub fn integer_classical(terms: f64, sums: usize, sizes: [usize; 2]) -> f64 {
    let [a, b] = sizes.map(|bits| bits.div_ceil(64));
    let term = match a.max(b) {
        limbs @ ..=4 => 1.2 + 0.5 * (limbs * limbs) as f64,
        _ => integer_term(a, b),
    };
    terms * term + (sums * (4 + a + b)) as f64
}

/// Karatsuba's product over the integers, of factors of so many coefficients, which have so many limbs.
#[inline]
pub fn integer_karatsuba(long: usize, short: usize, [a, b]: [usize; 2]) -> f64 {
    /// With fewer limbs, the sums cost more than the products that they save.
    const MIN_LIMBS: usize = 5;
    if a.min(b) < MIN_LIMBS {
        return f64::INFINITY;
    }
    // The recursion ends in 3^level products at a power of two, and in about the linear interpolation between those.
    let level = short.ilog2();
    let products = 3f64.powi(level as i32) * (2.0 * short as f64 / f64::from(level).exp2() - 1.0);
    let sum = 8.0 + 0.35 * (a + b) as f64;
    120.0 + long as f64 * (products / short as f64 * (integer_term(a, b) + 3.0 * sum) + 4.0 * sum)
}

/// No product over the integers by transforms costs less, if it has `len` coefficients of so many limbs.
pub fn least_integer_transform(len: usize, limbs: usize) -> f64 {
    1200.0 + len as f64 * limbs as f64 * (3 * limbs).min(18) as f64
}

/// GMP's product of integers of a and b limbs, added to a third.
pub fn integer_term(a: usize, b: usize) -> f64 {
    let (short, long) = (a.min(b) as f64, a.max(b) as f64);
    let each_limb = if short < 30.0 { short } else { (5.5 * short.sqrt()).min(22.0 * short.log2()) };
    12.0 + 0.55 * long * (each_limb + 1.0)
}

/// Padding one coefficient of a product of parts, of so many bits, and adding it to the rest.
pub fn integer_addition(bits: usize) -> f64 {
    10.0 + bits as f64 / 32.0
}

/// GMP's remainder of a product by a modulus of so many limbs.
pub fn integer_remainder(limbs: usize) -> f64 {
    1.5 * integer_term(limbs, limbs)
}

/// In multiples of a product modulo a polynomial: one by a prepared multiplier, and one that shares its reduction.
pub const MULTIPLIER_PRODUCT: f64 = 0.6;
pub const SUMMED_PRODUCT: f64 = 0.35;

/// The reduction of a product modulo a polynomial by Barrett's method, given the time of the product in its domain.
pub fn barrett_reduction(product: usize) -> f64 {
    60.0 + 1.3 * product as f64
}

/// The products modulo a polynomial in a power whose exponent has so many bits.
pub fn power_products(bits: usize) -> f64 {
    1.3 * (bits - 1) as f64 + if bits > 2 { 1.0 } else { 0.0 }
}

/// The plain products that one step of splitting a polynomial by its roots costs, modulo a prime of so many bits.
pub fn splitting_products(bits: usize) -> usize {
    30 + bits
}

/// The plain products that a trace of so many terms costs, modulo a polynomial of degree n.
pub fn trace_products(n: usize, terms: usize) -> usize {
    30 + 4 * n.isqrt() * terms.ilog2() as usize
}

/// The fixed costs of a matrix of residues with so many rows, and of so many sums of them.
pub fn matrix_calls(height: usize, sums: usize) -> f64 {
    400.0 + 160.0 * height as f64 + 200.0 * sums as f64
}

impl Costs {
    /// One weighted sum of the rows of a matrix modulo so many primes, if the back end has such a kernel.
    pub fn matrix_sums(&self, primes: usize, height: usize, width: usize) -> Option<f64> {
        let (lanes, term) = self.prime_lanes?;
        Some(0.45 * term * (primes * (height + 2) * width.div_ceil(4 * lanes) * 4) as f64)
    }
}

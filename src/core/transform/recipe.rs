//! The choice of a transform's method, as data. It builds no table.

use super::three_step::{self, SlabCut};
use super::{Points, Use, four_step, smooth, words};
use crate::kernel::Shape;
use crate::kernel::engine::Engine;
use crate::kernel::word::tree::{MIN_LENGTH, MIN_VECTORS};
use crate::tuning::MAX_TEMPORARY_WORDS;

/// All that the choice depends on in an [`Engine`].
#[derive(Clone, Copy, Debug)]
pub struct Capabilities {
    pub shape: Shape,
    /// Whether the modulus is an odd word, and so has an NTT with neighbouring elements in the lanes.
    pub has_tree: bool,
    /// Whether that NTT can hold two residues in a lane.
    pub has_pairs: bool,
    /// Whether the CPU has a back end with half the lanes.
    pub has_narrow: bool,
    pub has_twin: bool,
    /// Whether there is a twin whose elements have no more words than the field's.
    pub twin_fits: bool,
}

impl Capabilities {
    pub fn of(engine: &Engine) -> Self {
        Self {
            shape: engine.shape,
            has_tree: engine.tree.is_some(),
            has_pairs: engine.pairs.is_some(),
            has_narrow: engine.backend.narrow().is_some(),
            has_twin: engine.twin.is_some(),
            twin_fits: engine.twin.as_ref().is_some_and(|twin| twin.fits()),
        }
    }
}

/// A method of transforming. The first three hand the work to another transform, whose recipe is chosen in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recipe {
    /// A transform on the back end with half the lanes, for a length that would leave lanes idle.
    Narrowed,
    /// A transform in the field's twin. If `in_place`, the twins replace the elements in the caller's vector.
    Twinned { in_place: bool },
    /// Products with the powers of the coset, and a transform with no coset.
    Weighted,
    /// The radix-4 NTT modulo a word prime, with one residue to a lane or with `pairs` of them.
    Words { pairs: bool },
    /// One column, with a vector in each lane.
    Short,
    /// Columns, twiddle factors, rows.
    FourStep,
    /// Three dimensions, in place.
    ThreeStep(SlabCut),
    /// Mixed-radix columns, then word NTTs on cosets.
    Cosets,
    /// Mixed-radix columns, then rows of any kind.
    Gathered,
    /// A polynomial product with a chirp.
    Bluestein,
}

impl Recipe {
    /// Of the points, only the length, the order and the presence of a coset matter.
    pub fn choose(engine: &Capabilities, points: &Points, purpose: Use) -> Self {
        if points.len.is_power_of_two() {
            Self::for_power_of_two(engine, points, purpose)
        } else {
            Self::for_other_length(engine, points)
        }
    }

    fn for_power_of_two(engine: &Capabilities, points: &Points, purpose: Use) -> Self {
        let shape = &engine.shape;
        let len = points.len;
        let in_place = purpose == Use::InPlace || len * shape.words > MAX_TEMPORARY_WORDS;
        let is_short = !four_step::serves(shape, len);
        let shortest_tree = shape.lanes * if points.is_plain() { 1 } else { MIN_VECTORS };
        if engine.has_twin && (engine.twin_fits || !in_place) {
            Self::Twinned { in_place }
        } else if is_short && engine.has_narrow && !engine.has_twin {
            Self::Narrowed
        } else if engine.has_pairs && (2 * MIN_VECTORS * shape.lanes..=words::MAX_LENGTH).contains(&len) {
            Self::Words { pairs: true }
        } else if engine.has_tree && (shortest_tree..=words::MAX_LENGTH).contains(&len) {
            Self::Words { pairs: false }
        } else if is_short {
            Self::Short
        } else if three_step::serves(shape, len)
            && (in_place || purpose == Use::Values && three_step::is_faster(shape, len))
        {
            Self::ThreeStep(SlabCut::new(shape, len, 1))
        } else {
            Self::FourStep
        }
    }

    fn for_other_length(engine: &Capabilities, points: &Points) -> Self {
        let len = points.len;
        if points.coset.is_some() {
            Self::Weighted
        } else if !smooth::serves(len) {
            Self::Bluestein
        } else if engine.has_twin {
            Self::Twinned { in_place: false }
        } else if engine.has_tree && len <= words::MAX_LENGTH && len.is_multiple_of(MIN_LENGTH) {
            Self::Cosets
        } else {
            Self::Gathered
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Recipe::*;
    use super::*;

    /// The Fermat kernel with k digits of three pieces. Eight lanes stand for AVX-512, which can narrow to AVX2.
    fn fermat(k: usize, lanes: usize) -> Capabilities {
        let shape = Shape {
            lanes,
            words: k,
            packs: k,
            entry_words: 9 * k,
            lane_entry_words: 9 * k,
            joined_packs: 9 * k,
            work: 0,
            shift_order: 2 * k,
            max_radix: 2 * k,
            max_entries: 0,
            product_time: 0,
            min_elements: 0,
        };
        let has_narrow = lanes == 8;
        Capabilities {
            shape,
            has_tree: false,
            has_pairs: false,
            has_narrow,
            has_twin: false,
            twin_fits: false,
        }
    }

    fn word(lanes: usize) -> Capabilities {
        let one_digit = fermat(1, lanes);
        let shape = Shape { entry_words: 2, shift_order: 1, max_radix: 1 << 63, ..one_digit.shape };
        Capabilities { shape, has_tree: true, ..one_digit }
    }

    fn plain(len: usize) -> Points {
        Points::plain(len, Vec::new())
    }

    fn on_coset(len: usize) -> Points {
        Points { coset: Some(Vec::new()), ..plain(len) }
    }

    fn three_steps(side: usize) -> Recipe {
        ThreeStep(SlabCut { side, is_split: false })
    }

    #[test]
    fn each_shape_and_length_gets_its_method() {
        let half_word = Capabilities { has_pairs: true, ..word(4) };
        let longer_twin = Capabilities { has_twin: true, ..fermat(8, 8) };
        let fitting_twin = Capabilities { twin_fits: true, ..longer_twin };
        let table = [
            (fermat(8, 4), plain(1), Short),
            (fermat(8, 4), plain(8), Short),
            (fermat(8, 4), plain(16), FourStep),
            (fermat(8, 4), on_coset(1 << 17), FourStep),
            (fermat(8, 8), plain(32), Narrowed),
            (fermat(8, 8), plain(64), FourStep),
            (fermat(8, 8), plain(1 << 14), FourStep),
            (fermat(8, 8), plain(1 << 15), three_steps(16)),
            (fermat(64, 8), plain(1 << 17), FourStep),
            (word(4), plain(2), Short),
            (word(4), plain(4), Words { pairs: false }),
            (word(4), on_coset(8), Short),
            (word(4), Points { bit_reversed: true, ..plain(8) }, Short),
            (word(4), on_coset(16), Words { pairs: false }),
            (word(8), plain(32), Narrowed),
            (word(8), plain(1 << 23), Words { pairs: false }),
            (half_word, plain(16), Words { pairs: false }),
            (half_word, plain(32), Words { pairs: true }),
            (fitting_twin, plain(4), Twinned { in_place: false }),
            (fitting_twin, plain(1 << 20), Twinned { in_place: false }),
            (fitting_twin, plain(1 << 21), Twinned { in_place: true }),
            (longer_twin, plain(1 << 20), Twinned { in_place: false }),
            (word(4), plain(3 << 5), Gathered),
            (word(4), plain(3 << 6), Cosets),
            (word(4), plain(3 << 22), Gathered),
            (word(4), on_coset(3 << 6), Weighted),
            (fermat(8, 8), plain(31 << 6), Gathered),
            (fermat(8, 8), plain(37), Bluestein),
            (fitting_twin, plain(3 << 21), Twinned { in_place: false }),
            (fitting_twin, plain(37), Bluestein),
        ];
        for (engine, points, recipe) in table {
            assert_eq!(Recipe::choose(&engine, &points, Use::Values), recipe, "{} on {engine:?}", points.len);
        }
    }

    #[test]
    fn three_steps_begin_where_they_are_faster_or_save_a_copy() {
        let longer_twin = Capabilities { has_twin: true, ..fermat(8, 8) };
        let table = [
            (fermat(8, 4), Use::Values, 18),
            (fermat(8, 8), Use::Values, 15),
            (fermat(64, 8), Use::Values, 18),
            (fermat(8, 8), Use::Products, 21),
            (fermat(8, 8), Use::InPlace, 6),
            (word(8), Use::Values, 24),
            (word(8), Use::InPlace, 24),
            (longer_twin, Use::Values, 21),
        ];
        for (engine, purpose, least) in table {
            for log in 0..30 {
                let is_chosen = matches!(Recipe::choose(&engine, &plain(1 << log), purpose), ThreeStep(_));
                assert_eq!(is_chosen, log >= least, "2^{log} for {purpose:?} on {engine:?}");
            }
        }
    }
}

//! The kernel at the edges of its bounds. It needs no prime, so any radix can be tried.

use bpas_core::field::fermat::FermatField;
use bpas_core::kernel::engine::Engine;
use bpas_core::kernel::fermat::{DigitLayout, kernel};
use bpas_core::kernel::passes::Passes;
use bpas_core::kernel::{Bundle, Exponents, Form, LaneTwiddles, Parked, ParkingPlace};
use bpas_core::simd::{Backend, Columns};
use rug::Integer;
use rug::ops::{Pow, RemRounding};
use rug::rand::RandState;
use std::sync::Arc;

const SIZES: [usize; 8] = [2, 4, 8, 16, 32, 64, 128, 256];

/// The even radices on both sides of each change of layout, and the largest.
fn edge_radices(k: usize) -> Vec<u64> {
    let class = |r| DigitLayout::find(r, k).map(|layout| (layout.pieces, layout.headroom));
    let grid: Vec<u64> =
        (8..=256).map(|quarter_bits| 2f64.powf(f64::from(quarter_bits) / 4.0) as u64 & !1).collect();
    let mut edges = vec![u64::MAX - 1];
    for pair in grid.windows(2).filter(|pair| class(pair[0]) != class(pair[1])) {
        let (mut low, mut high) = (pair[0], pair[1]);
        while high - low > 2 {
            let middle = low.midpoint(high) & !1;
            *(if class(middle) == class(low) { &mut low } else { &mut high }) = middle;
        }
        edges.extend([low, high]);
    }
    edges
}

struct EdgeRing {
    layout: DigitLayout,
    engine: Engine,
    p: Integer,
    random: RandState<'static>,
}

impl EdgeRing {
    fn at_edges() -> impl Iterator<Item = Self> {
        let layouts = SIZES
            .into_iter()
            .flat_map(|k| edge_radices(k).into_iter().filter_map(move |r| DigitLayout::find(r, k)));
        layouts.flat_map(|layout| {
            Backend::available().into_iter().map(move |backend| Self {
                layout,
                engine: Engine::with_twin(Arc::new(FermatField::new(layout.r, layout.k)), None, backend),
                p: Integer::from(layout.r).pow(layout.k as u32) + 1,
                random: RandState::new(),
            })
        })
    }

    fn value(&self, digits: impl DoubleEndedIterator<Item = i128>) -> Integer {
        digits.rev().fold(Integer::new(), |z, digit| z * self.layout.r + digit).rem_euc(&self.p)
    }

    fn canonical_value(&self, x: &[u64]) -> Integer {
        assert!(self.engine.arithmetic.is_canonical(x), "{:?}", self.layout);
        self.value(x.iter().map(|&digit| digit.into()))
    }

    /// Digits near `most` whose every piece is as large as it can be.
    fn extreme_digits(&mut self, most: i128, bits: u32) -> Vec<Vec<i128>> {
        let top = bits * (self.layout.pieces as u32 - 1);
        let lower: i128 = (0..top).step_by(bits as usize).map(|at| ((1 << (bits - 1)) - 1) << at).sum();
        self.signed_digits(((most - lower) >> top << top) + lower)
    }

    /// Digits of one size. Lane 0 has them all positive, lane 1 all negative, and the others mixed.
    fn signed_digits(&mut self, digit: i128) -> Vec<Vec<i128>> {
        let mut sign = |lane| if lane == 0 || (lane > 1 && self.random.bits(1) == 0) { 1 } else { -1 };
        (0..self.engine.shape.lanes)
            .map(|lane| (0..self.layout.k).map(|_| digit * sign(lane)).collect())
            .collect()
    }

    fn group(&self, digits: &[Vec<i128>]) -> Vec<u64> {
        let split = if self.layout.pieces == 4 { self.layout.high_bits() } else { 64 };
        let plane = |word: &dyn Fn(i128) -> i128| -> Vec<u64> {
            (0..self.layout.k).flat_map(|t| digits.iter().map(move |lane| word(lane[t]) as u64)).collect()
        };
        let planes = [plane(&|digit| digit % (1 << split)), plane(&|digit| digit / (1 << split))];
        planes[..self.layout.pieces - 2].concat()
    }

    /// Lane by lane, the canonical values of a column's results.
    fn stored(&self, column: &mut [u64], passes: &Passes) -> Vec<Integer> {
        let mut words = vec![0; passes.len() * self.engine.shape.parked_words()];
        let mut to = Columns::new(&mut words, self.engine.shape.parked_words());
        let bundle = Bundle { columns: 1, pitch: 0 };
        self.engine.kernel.store_columns(&mut to, column, bundle, passes, Form::Lazy);
        words.chunks(self.layout.k).map(|x| self.canonical_value(x)).collect()
    }

    fn radix_passes(&self, len: usize) -> (Passes, bpas_core::kernel::powers::Powers) {
        let mut root = self.engine.arithmetic.one();
        self.engine.arithmetic.shift(&mut root, 2 * self.layout.k / len % (2 * self.layout.k));
        let roots = self.engine.powers(&root, len).unwrap();
        (Passes::new(len, 2 * self.layout.k, &roots).unwrap(), roots)
    }
}

#[test]
fn every_radix_from_two_to_the_27_has_a_layout() {
    for k in SIZES {
        for r in
            (27..64).flat_map(|bits| (8..16).map(move |eighths| eighths << (bits - 3))).chain([u64::MAX - 1])
        {
            assert!(DigitLayout::find(r, k).is_some(), "r = {r}, k = {k}");
        }
        assert!(kernel(6, k, Backend::selected()).is_none());
    }
}

#[test]
fn the_largest_lazy_digits_times_the_largest_pieces() {
    for mut ring in EdgeRing::at_edges() {
        let layout = ring.layout;
        let lazy = (layout.reduced() as i128) << layout.headroom;
        let (passes, roots) = ring.radix_passes(1);
        let r = i128::from(layout.r);
        let mut operands =
            vec![[ring.extreme_digits(lazy, layout.x_bits), ring.extreme_digits(r / 2, layout.w_bits)]];
        if layout.k <= 8 {
            // For a direct product, the low piece is all ones, and the digits of w*B are nearly as large as those of w.
            let bits = layout.direct_bits;
            let digits = [(lazy >> bits << bits) - 1, r / 2 - ((65 * r) >> (bits + 7))];
            operands.push(digits.map(|digit| ring.signed_digits(digit)));
        }
        let pairs = operands.iter().flat_map(|[x, factors]| factors.iter().map(move |w| (x, w)));
        for ((x, w), exponents) in pairs.zip(
            [Exponents::Plain, Exponents::Listed, Exponents::Listed, Exponents::Plain].into_iter().cycle(),
        ) {
            let w = ring.value(w.iter().copied());
            let w_digits = ring
                .engine
                .arithmetic
                .element(&bpas_core::gmp::Int::from_limbs(&w.to_digits(rug::integer::Order::Lsf)));
            let fine = match exponents {
                Exponents::Listed => {
                    let group = w_digits.repeat(x.len());
                    ring.engine.tabulate_joined(&group, &group, 1).unwrap()
                }
                _ => ring.engine.tabulate(&w_digits).unwrap(),
            };
            let twiddles = LaneTwiddles {
                exponents,
                coarse: &roots,
                step: 1,
                fine: &fine,
                period: 1,
                rows: 1,
                unscaled: false,
            };
            let mut group = ring.group(x);
            let mut work = ring.engine.workspace().unwrap();
            let lanes = ring.engine.shape.lanes;
            let mut tile = vec![0; lanes * lanes * layout.k];
            ring.engine.kernel.twiddle(
                ParkingPlace {
                    band: &mut Columns::new(&mut tile, lanes * layout.k),
                    at: 0,
                    bit_reversed: false,
                },
                &mut group,
                &passes,
                0,
                &twiddles,
                &mut work,
            );
            let mut groups = vec![0; lanes * group.len()];
            ring.engine.kernel.load_rows(
                &mut groups,
                Bundle { columns: 1, pitch: 0 },
                &Parked { words: &tile, rows: lanes, first: 0 },
            );
            for (digits, column) in x.iter().zip(groups.chunks_mut(group.len())) {
                let expected = ring.value(digits.iter().copied()) * &w % &ring.p;
                assert!(ring.stored(column, &passes)[0] == expected, "{layout:?}");
            }
        }
    }
}

#[test]
fn a_base_case_of_the_largest_reduced_digits() {
    for mut ring in EdgeRing::at_edges() {
        let layout = ring.layout;
        let len = 2 * ring.layout.k;
        let mut x = ring.extreme_digits(layout.reduced() as i128, 1);
        let lanes = x.len();
        let values: Vec<_> =
            x.iter().map(|digits| ring.value(digits.iter().copied()) * len % &ring.p).collect();
        // Element j is x / r^j, so all add up in result 1 and cancel in the others.
        let mut column = Vec::new();
        for _ in 0..len {
            column.extend(ring.group(&x));
            for digits in &mut x {
                digits[0] = -digits[0];
                digits.rotate_left(1);
            }
        }
        let (passes, roots) = ring.radix_passes(len);
        ring.engine.kernel.transform(&mut column, &passes, &roots, &mut ring.engine.workspace().unwrap());
        let mut expected = vec![Integer::new(); len * lanes];
        expected[lanes..2 * lanes].clone_from_slice(&values);
        assert!(ring.stored(&mut column, &passes) == expected, "{layout:?}");
    }
}

#[test]
fn products_on_both_sides_of_every_limit() {
    for k in SIZES {
        for (r, backend) in
            edge_radices(k).into_iter().flat_map(|r| Backend::available().into_iter().map(move |b| (r, b)))
        {
            let engine = Engine::new(Arc::new(FermatField::new(r, k)), backend);
            let p = Integer::from(r).pow(k as u32) + 1;
            let value = |x: &[u64]| x.iter().rev().fold(Integer::new(), |z, &digit| z * r + digit);
            let mut edges = [0, 1, r / 2, r / 2 + 1, r - 1, 0].map(|digit| vec![digit; k]);
            edges[5][k - 1] = r;
            for y in &edges {
                let mut x = edges.concat();
                engine.mul(&mut x, &y.repeat(edges.len()), &mut engine.workspace().unwrap());
                for (product, x) in x.chunks(k).zip(&edges) {
                    assert!(value(product) == value(x) * value(y) % &p, "r = {r}, k = {k}");
                    assert!(engine.arithmetic.is_canonical(product));
                }
            }
        }
    }
}

//! A field beside its modulus in GMP, and inputs that favour long carries.

use bpas::{Backend, Field};
use rug::Integer;
use rug::integer::Order;
use rug::ops::{Pow, RemRounding};
use rug::rand::RandState;

pub struct Oracle {
    pub field: Field,
    pub p: Integer,
    /// Of the digits of an element: r, or 2^64.
    base: Integer,
    random: RandState<'static>,
}

impl Oracle {
    fn on_each_backend(field: Field, p: Integer, base: Integer) -> Vec<Self> {
        let on = |backend| Self {
            field: field.with_backend(backend),
            p: p.clone(),
            base: base.clone(),
            random: RandState::new(),
        };
        // The back ends then share one search for the default root, where there is one.
        let _ = field.root_of_unity(1);
        // A fourth would be the portable back end at eight lanes, which only stands in for AVX-512.
        Backend::available().into_iter().take(3).map(on).collect()
    }

    pub fn fermat(r: u64, k: usize) -> Vec<Self> {
        Self::on_each_backend(Field::fermat(r, k).unwrap(), Integer::from(r).pow(k as u32) + 1, r.into())
    }

    pub fn binary(p: Integer) -> Vec<Self> {
        Self::on_each_backend(Field::big(&p.to_digits(Order::Lsf)).unwrap(), p, Integer::from(1) << 64)
    }

    /// The integers modulo any number.
    pub fn ring(m: Integer) -> Vec<Self> {
        Self::on_each_backend(
            Field::with_modulus(&m.to_digits(Order::Lsf)).unwrap(),
            m,
            Integer::from(1) << 64,
        )
    }

    /// Word primes on both sides of each power of two that a kernel cares about, and larger primes.
    pub fn binary_fields() -> Vec<Self> {
        let near = |bits: u32, up: bool| {
            let step: Integer = Integer::from(if up { 1 } else { -1 }) << 18;
            let mut p: Integer = (Integer::from(1) << bits) + 1 + &step;
            while p.is_probably_prime(24) == rug::integer::IsPrime::No {
                p += &step;
            }
            p
        };
        let edges = [30, 31, 32, 50, 60, 61, 62, 63, 64, 128, 300]
            .into_iter()
            .flat_map(|bits| [near(bits, false), near(bits, true)]);
        let others = [3, 7, 257, 65537, u64::MAX - 58].map(Integer::from);
        edges.chain(others).chain([(Integer::from(1) << 127) - 1]).flat_map(Self::binary).collect()
    }

    #[allow(dead_code, reason = "only the properties draw seeds")]
    pub fn seed(&mut self, seed: u64) {
        self.random.seed(&seed.into());
    }

    pub fn reduce(&self, z: Integer) -> Integer {
        z.rem_euc(&self.p)
    }

    pub fn encode(&self, values: &[Integer]) -> Vec<u64> {
        let mut words = Vec::new();
        for value in values {
            let mut rest = value.clone();
            for _ in 1..self.field.words() {
                let (quotient, digit) = rest.div_rem(self.base.clone());
                words.push(digit.to_u64().unwrap());
                rest = quotient;
            }
            words.push(rest.to_u64().unwrap());
        }
        words
    }

    /// Also checks that the elements are canonical.
    pub fn decode(&self, words: &[u64]) -> Vec<Integer> {
        let value = |x: &[u64]| {
            let z = x.iter().rev().fold(Integer::new(), |z, &digit| z * &self.base + digit);
            assert!(
                z < self.p && x[..x.len() - 1].iter().all(|&digit| self.base > digit),
                "{x:?} in {:?}",
                self.field
            );
            z
        };
        words.chunks(self.field.words()).map(value).collect()
    }

    #[track_caller]
    pub fn assert_equal(&self, what: &str, words: &[u64], expected: &[Integer]) {
        let found = self.decode(words);
        assert_eq!(found.len(), expected.len());
        let wrong = found.iter().zip(expected).position(|(found, expected)| found != expected);
        assert_eq!(wrong, None, "{what} of {} elements in {:?}", found.len(), self.field);
    }

    fn awkward_digits(&self) -> [Integer; 7] {
        let half = Integer::from(&self.base >> 1);
        [
            0.into(),
            1.into(),
            half.clone() - 1,
            half.clone(),
            half + 1,
            self.base.clone() - 2,
            self.base.clone() - 1,
        ]
    }

    /// -1, -2, 1, and the elements whose digits are all the same awkward one.
    pub fn edges(&self) -> Vec<Integer> {
        let ones = (0..self.field.words()).fold(Integer::new(), |z, _| z * &self.base + 1);
        let repeated = self.awkward_digits().map(|digit| digit * &ones);
        [-1, -2, 1].map(Integer::from).into_iter().chain(repeated).map(|z| self.reduce(z)).collect()
    }

    /// A mix of edges, elements of awkward digits, and uniform elements.
    pub fn sample(&mut self, count: usize) -> Vec<Integer> {
        let edges = self.edges();
        let digits = self.awkward_digits();
        let mut draw = || match self.random.below(4) {
            0 => edges[self.random.below(edges.len() as u32) as usize].clone(),
            1 => {
                (0..self.field.words())
                    .fold(Integer::new(), |z, _| z * &self.base + &digits[self.random.below(7) as usize])
                    % &self.p
            }
            _ => self.p.clone().random_below(&mut self.random),
        };
        (0..count).map(|_| draw()).collect()
    }

    pub fn power(&self, base: &Integer, exponent: usize) -> Integer {
        base.clone().pow_mod(&exponent.into(), &self.p).unwrap()
    }

    pub fn evaluate(&self, coefficients: &[Integer], point: &Integer) -> Integer {
        coefficients.iter().rev().fold(Integer::new(), |sum, c| (sum * point + c) % &self.p)
    }

    /// By one product of integers, with the coefficients spaced widely enough not to meet.
    pub fn product(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }
        let slot = 2 * self.p.significant_digits::<u64>() + 1;
        let pack = |coefficients: &[Integer]| {
            let mut limbs = vec![0u64; coefficients.len() * slot];
            limbs.chunks_mut(slot).zip(coefficients).for_each(|(slot, c)| c.write_digits(slot, Order::Lsf));
            Integer::from_digits(&limbs, Order::Lsf)
        };
        let mut limbs = vec![0u64; (a.len() + b.len() - 1) * slot];
        (pack(a) * pack(b)).write_digits(&mut limbs, Order::Lsf);
        limbs.chunks(slot).map(|slot| self.reduce(Integer::from_digits(slot, Order::Lsf))).collect()
    }

    /// The textbook radix-2 recursion.
    pub fn dft(&self, x: &[Integer], root: &Integer) -> Vec<Integer> {
        if x.len() == 1 {
            return x.to_vec();
        }
        let half = |first| {
            self.dft(&x[first..].iter().step_by(2).cloned().collect::<Vec<_>>(), &self.power(root, 2))
        };
        let mut low = half(0);
        let mut high = half(1);
        let mut twiddle = Integer::from(1);
        for (a, b) in low.iter_mut().zip(&mut high) {
            let product = Integer::from(&*b * &twiddle) % &self.p;
            (*a, *b) = (self.reduce(a.clone() + &product), self.reduce(a.clone() - product));
            twiddle = twiddle * root % &self.p;
        }
        [low, high].concat()
    }
}

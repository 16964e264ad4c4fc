//! What every property draws: a modulus, a back end, a thread count and a seed for the elements.

use crate::oracle::Oracle;
use crate::primes;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, contextualize_config};
use rug::Integer;
use rug::integer::IsPrime;
use rug::ops::Pow;
use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The environment overrides these.
pub fn config() -> ProptestConfig {
    let fixed =
        ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() };
    contextualize_config(ProptestConfig { cases: 64, max_shrink_iters: 200, ..fixed })
}

/// Holds the thread count, which is global, until the guard is dropped.
pub fn with_threads(count: usize) -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    bpas::set_num_threads(count).unwrap();
    turn
}

#[derive(Clone, Debug)]
enum Modulus {
    Fermat {
        r: u64,
        k: usize,
    },
    Binary(Integer),
    /// Any modulus, for the properties that need no prime.
    Ring(Integer),
}

/// The first multiple of 2^`twos` from `start` on that `prime_of` maps to a prime.
fn search(start: Integer, twos: u32, prime_of: impl Fn(Integer) -> Integer) -> Integer {
    let multiples = (1..).map(|i| (Integer::from(&start >> twos) + i) << twos);
    multiples
        .into_iter()
        .find(|z: &Integer| prime_of(z.clone()).is_probably_prime(24) != IsPrime::No)
        .unwrap()
}

fn prime() -> impl Strategy<Value = Modulus> {
    // Kernels change near the top of the word, and small radices have twins.
    let bits = || prop_oneof![2..=64u32, 2..=32u32, 56..=64u32];
    let number = |top: u64, bits: u32| (Integer::from(top | 1 << 63) << bits) >> 64;
    let searched = (0..=5u32, bits(), any::<u64>(), 1..20u32).prop_filter_map(
        "r fits",
        move |(log, bits, top, twos)| {
            let r = search(number(top, bits), twos.min(bits / 2), |r| r.pow(1 << log) + 1);
            Some(Modulus::Fermat { r: r.to_u64()?, k: 1 << log })
        },
    );
    let listed = (1..=6u32, 0..10usize).prop_map(|(log, index)| Modulus::Fermat {
        r: primes::listed(1 << log).nth(index).unwrap(),
        k: 1 << log,
    });
    let of_the_paper = prop::sample::select(&primes::PAPER[..6]).prop_map(|(r, k)| Modulus::Fermat { r, k });
    let binary = (prop_oneof![4 => bits(), 2 => 65..400u32, 1 => 400..1100u32], any::<u64>(), 1..24u32)
        .prop_map(move |(bits, top, twos)| {
            Modulus::Binary(search(number(top, bits), twos.min(bits / 2), |z| z + 1) + 1)
        });
    prop_oneof![4 => searched, 2 => listed, 1 => of_the_paper, 3 => binary]
}

#[derive(Clone, Debug)]
pub struct Setting {
    modulus: Modulus,
    backend: prop::sample::Index,
    threads: usize,
    seed: u64,
}

impl Arbitrary for Setting {
    type Parameters = ();
    type Strategy = BoxedStrategy<Self>;

    fn arbitrary_with((): ()) -> Self::Strategy {
        Self::over(prime()).boxed()
    }
}

/// Moduli of special form: powers, and their neighbours, among which are composite r^k + 1.
fn special_modulus() -> impl Strategy<Value = Modulus> {
    let base = prop_oneof![Just(2u64), Just(10), 2..1u64 << 16, any::<u64>().prop_map(|r| r.max(2))];
    let exponent = prop_oneof![(0..=10u32).prop_map(|log| 1 << log), 1..200u32];
    (base, exponent, -1..=1i32).prop_map(|(base, exponent, offset)| {
        let exponent = exponent.min(1 << (2048 / base.ilog2()).ilog2());
        Modulus::Ring((Integer::from(base).pow(exponent) + offset).max(2.into()))
    })
}

impl Setting {
    fn over(modulus: impl Strategy<Value = Modulus>) -> impl Strategy<Value = Self> {
        let parts = (modulus, any::<prop::sample::Index>(), 1..=6usize, any::<u64>());
        parts.prop_map(|(modulus, backend, threads, seed)| Self { modulus, backend, threads, seed })
    }

    /// A setting whose modulus need not be prime.
    pub fn of_any_ring() -> impl Strategy<Value = Self> {
        Self::over(prop_oneof![prime(), special_modulus()])
    }

    pub fn enter(self) -> Case {
        let mut oracles = match self.modulus {
            Modulus::Fermat { r, k } => Oracle::fermat(r, k),
            Modulus::Binary(p) => Oracle::binary(p),
            Modulus::Ring(m) => Oracle::ring(m),
        };
        let mut oracle = oracles.swap_remove(self.backend.index(oracles.len()));
        oracle.seed(self.seed);
        Case { oracle, _turn: with_threads(self.threads) }
    }
}

pub struct Case {
    oracle: Oracle,
    _turn: MutexGuard<'static, ()>,
}

impl Deref for Case {
    type Target = Oracle;

    fn deref(&self) -> &Oracle {
        &self.oracle
    }
}

impl DerefMut for Case {
    fn deref_mut(&mut self) -> &mut Oracle {
        &mut self.oracle
    }
}

impl Case {
    pub fn draw(&mut self, count: usize) -> Vec<Integer> {
        self.oracle.sample(count)
    }

    /// Found without the library.
    pub fn primitive_root(&self, n: usize) -> Integer {
        let non_residue = (2..).map(Integer::from).find(|g| g.legendre(&self.p) == -1).unwrap();
        non_residue.pow_mod(&(Integer::from(&self.p - 1) / n as u64), &self.p).unwrap()
    }
}

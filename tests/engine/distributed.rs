//! Distributed transforms with threads for ranks, which allows many of them and mixed back ends.

use crate::oracle::Oracle;
use crate::primes;
use bpas::{Backend, DistributedPlan, ErrorKind, Exchange, Field, Spectrum};
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::Duration;

struct Channels {
    rank: usize,
    to: Vec<Sender<Vec<u64>>>,
    from: Mutex<Vec<Receiver<Vec<u64>>>>,
    max_words: usize,
    /// Its messages go through, but it reports that they failed.
    faulty: bool,
}

impl Channels {
    fn receive(&self, from: usize) -> Vec<u64> {
        self.from.lock().unwrap()[from]
            .recv_timeout(Duration::from_secs(60))
            .expect("no rank is left waiting")
    }
}

impl Exchange for Channels {
    fn rank(&self) -> usize {
        self.rank
    }

    fn ranks(&self) -> usize {
        self.to.len()
    }

    fn unite(&self, words: &mut [u64]) -> bool {
        self.to.iter().for_each(|to| to.send(words.to_vec()).unwrap());
        for from in 0..self.ranks() {
            words.iter_mut().zip(self.receive(from)).for_each(|(word, other)| *word |= other);
        }
        true
    }

    fn swap(&self, to: usize, sent: &[u64], from: usize, received: &mut [u64]) -> bool {
        assert!(sent.len() <= self.max_words);
        if !sent.is_empty() {
            self.to[to].send(sent.to_vec()).unwrap();
        }
        if !received.is_empty() {
            received.copy_from_slice(&self.receive(from));
        }
        !self.faulty
    }

    fn failure_cause(&self) -> Option<String> {
        self.faulty.then(|| "the line is down".into())
    }

    fn max_words(&self) -> usize {
        self.max_words
    }
}

fn on_ranks<T: Send>(ranks: usize, max_words: usize, run: impl Fn(Channels) -> T + Sync) -> Vec<T> {
    let new = |rank| Channels { rank, to: Vec::new(), from: Mutex::default(), max_words, faulty: false };
    let mut links: Vec<_> = (0..ranks).map(new).collect();
    for (from, to) in (0..ranks).flat_map(|from| (0..ranks).map(move |to| (from, to))) {
        let (sender, receiver) = channel();
        links[from].to.push(sender);
        links[to].from.get_mut().unwrap().push(receiver);
    }
    thread::scope(|scope| {
        let started: Vec<_> = links.into_iter().map(|link| scope.spawn(|| run(link))).collect();
        started.into_iter().map(|rank| rank.join().unwrap()).collect()
    })
}

#[test]
fn any_number_of_ranks() {
    let fermat = [primes::PAPER[7], primes::PAPER[1], (60272, 16), (30, 32), (4, 8)]
        .map(|(r, k)| Oracle::fermat(r, k));
    let binary = [998244353, 0xffff_ffff_0000_0001, (199u128 << 120) + 1].map(next_prime).map(Oracle::binary);
    let (r, k) = primes::PAPER[8];
    let with_twin = Oracle::binary(rug::ops::Pow::pow(rug::Integer::from(r), k as u32) + 1);
    for mut backends in fermat.into_iter().chain(binary).chain([with_twin]) {
        for (n, ranks) in [(1usize, 2), (16, 3), (64, 2), (128, 1), (512, 3), (2048, 11), (4096, 4)] {
            let n = n.min(1 << backends[0].field.two_adicity().min(20));
            let x = backends[0].sample(n);
            let oracle = &backends[0];
            let words = oracle.field.words();
            let root = oracle.decode(&oracle.field.root_of_unity(n).unwrap());
            let root = oracle.power(&root[0], 3);
            let given = oracle.encode(&x);
            let omega = oracle.encode(std::slice::from_ref(&root));
            let mut expected = oracle.dft(&x, &root);
            // The first ranks take turns with the back ends, so some runs mix them.
            let fields: Vec<_> =
                (0..ranks).map(|rank| &backends[(n / 7 + rank / 2) % backends.len()].field).collect();
            for spectrum in [Spectrum::Natural, Spectrum::Scrambled] {
                let parts = on_ranks(ranks, if n == 512 { 77 } else { usize::MAX }, |link| {
                    let plan =
                        DistributedPlan::new(fields[link.rank], n, Some(&omega), spectrum, link).unwrap();
                    let own = &given[plan.local_range().start * words..plan.local_range().end * words];
                    let mut local = own.to_vec();
                    plan.forward(&mut local).unwrap();
                    let values = local.clone();
                    plan.inverse(&mut local).unwrap();
                    assert!(local == own);
                    values
                });
                let mut found = oracle.decode(&parts.concat());
                if spectrum == Spectrum::Scrambled {
                    found.sort();
                    expected.sort();
                }
                assert!(found == expected, "{n} on {ranks} ranks, {spectrum:?}, in {:?}", oracle.field);
            }
        }
    }
}

/// The first from p on in steps of 2^20.
fn next_prime(p: u128) -> rug::Integer {
    let candidates = (0..).map(|i| rug::Integer::from(p) + (rug::Integer::from(i) << 20u32));
    candidates.into_iter().find(|p| p.is_probably_prime(24) != rug::integer::IsPrime::No).unwrap()
}

#[test]
fn a_refusal_reaches_every_rank() {
    let (field, other) = (Field::word(998244353).unwrap(), Field::word(167772161).unwrap());
    let root = [field.root_of_unity(4096).unwrap()[0].pow(2) % 998244353];
    let inverse_root = [998244353 - field.root_of_unity(4096).unwrap()[0]];
    let natural = Spectrum::Natural;
    let wrong = ErrorKind::InvalidArgument;
    let odd_ones = [
        (&other, 4096, None, natural, wrong),
        (&field, 2048, None, natural, wrong),
        (&field, 4096, Some(&inverse_root[..]), natural, wrong),
        (&field, 4096, None, Spectrum::Scrambled, wrong),
        (&field, 4096, Some(&root[..]), natural, ErrorKind::Root),
        (&field, 4095, None, natural, ErrorKind::Length),
    ];
    for (odd_field, n, omega, spectrum, kind) in odd_ones {
        let kinds = on_ranks(3, usize::MAX, |link| match link.rank {
            1 => DistributedPlan::new(odd_field, n, omega, spectrum, link).unwrap_err().kind(),
            _ => DistributedPlan::new(&field, 4096, None, natural, link).unwrap_err().kind(),
        });
        assert_eq!(kinds, [kind; 3]);
    }

    on_ranks(3, usize::MAX, |mut link| {
        let is_odd = link.rank == 1;
        link.faulty = is_odd;
        let field = field.with_backend(*Backend::available().last().unwrap());
        let plan = DistributedPlan::new(&field, 4096, None, natural, link).unwrap();
        let given = vec![if is_odd { 998244353 } else { 5 }; plan.local_range().len()];
        let mut local = given.clone();
        assert_eq!(plan.forward(&mut local).unwrap_err().kind(), ErrorKind::NonCanonical);
        assert!(local == given);
        local.fill(5);
        assert_eq!(plan.forward(&mut local[usize::from(is_odd)..]).unwrap_err().kind(), ErrorKind::Length);
        let opposed = if is_odd { plan.inverse(&mut local) } else { plan.forward(&mut local) };
        assert_eq!(opposed.unwrap_err().kind(), wrong);
        assert!(local.iter().all(|&x| x == 5));
        let failure = plan.forward(&mut local).unwrap_err();
        assert_eq!(failure.kind(), ErrorKind::Exchange);
        assert_eq!(failure.to_string().ends_with(": the line is down"), is_odd);
    });
}

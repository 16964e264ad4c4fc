//! Transforms beside arkworks and tfhe-ntt, on one thread. Every result is compared.

use ark_bls12_381::Fr;
use ark_ff::{Field as _, PrimeField};
use ark_poly::{EvaluationDomain, Radix2EvaluationDomain};
use bpas::{Field, Order, Plan};
use std::time::Instant;

/// Prints a row from the least time of each job. They take turns.
fn race(name: &str, n: usize, peer: &str, mut jobs: [&mut dyn FnMut(); 2]) {
    let start = Instant::now();
    let mut best = [f64::INFINITY; 2];
    while start.elapsed().as_millis() < 600 {
        for (job, best) in jobs.iter_mut().zip(&mut best) {
            let turn = Instant::now();
            while turn.elapsed().as_millis() < 10 {
                let begun = Instant::now();
                job();
                *best = best.min(begun.elapsed().as_secs_f64());
            }
        }
    }
    println!("| {name} | {n} | {:.3} | {peer} | {:.2} |", best[0] * 1e3, best[1] / best[0]);
}

fn bls12_381(n: usize) -> bpas::Result<()> {
    let domain = Radix2EvaluationDomain::<Fr>::new(n).expect("a power of two");
    let plan = Plan::with_root(&Field::big(&Fr::MODULUS.0)?, n, &domain.group_gen.into_bigint().0)?;
    let words = |x: &[Fr]| x.iter().flat_map(|x| x.into_bigint().0).collect::<Vec<_>>();
    let mut theirs: Vec<_> = (0..n as u64).map(|i| Fr::from(i + 2).pow([77])).collect();
    let mut ours = words(&theirs);
    plan.forward(&mut ours)?;
    domain.fft_in_place(&mut theirs);
    assert!(ours == words(&theirs));
    race(
        "BLS12-381",
        n,
        "arkworks",
        [&mut || plan.forward(&mut ours).expect("canonical"), &mut || domain.fft_in_place(&mut theirs)],
    );
    Ok(())
}

/// tfhe-ntt's transform is negacyclic and bit-reversed, at a root of its own, which permutes the values.
fn word_prime<T: Copy + Into<u64> + TryFrom<u64>>(
    name: &str,
    p: u64,
    n: usize,
    forward: impl Fn(&mut [T]),
) -> bpas::Result<()> {
    let field = Field::word(p)?;
    let plan = Plan::general(&field, n, None, Some(&field.root_of_unity(2 * n)?), Order::BitReversed)?;
    let mut ours: Vec<_> = (0..n as u64).map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15) % p).collect();
    let mut theirs: Vec<T> = ours.iter().filter_map(|&x| x.try_into().ok()).collect();
    plan.forward(&mut ours)?;
    forward(&mut theirs);
    let mut values: Vec<u64> = theirs.iter().map(|&x| x.into()).collect();
    values.sort_unstable();
    ours.sort_unstable();
    assert!(ours == values);
    race(
        name,
        n,
        "tfhe-ntt",
        [&mut || plan.forward(&mut ours).expect("canonical"), &mut || forward(&mut theirs)],
    );
    Ok(())
}

fn main() -> bpas::Result<()> {
    bpas::set_num_threads(1)?;
    println!(
        "libbpas on {}\n\n| prime | n | ours, ms | peer | peer / ours |\n{}|",
        bpas::Backend::selected().name(),
        "| --- ".repeat(5)
    );
    for n in [1 << 12, 1 << 16] {
        bls12_381(n)?;
        let small = tfhe_ntt::prime32::Plan::try_new(n, 998244353).expect("a plan");
        word_prime("998244353", 998244353, n, |x| small.fwd(x))?;
        for (name, p) in [
            ("63 * 2^44 + 1", (63 << 44) + 1),
            ("29 * 2^57 + 1", (29 << 57) + 1),
            ("2^64 - 2^32 + 1", 0xffff_ffff_0000_0001),
        ] {
            let plan = tfhe_ntt::prime64::Plan::try_new(n, p).expect("a plan");
            word_prime(name, p, n, |x| plan.fwd(x))?;
        }
    }
    Ok(())
}

//! Times every way to multiply polynomials beside its estimate in `src/poly/cost.rs`, and shows where the chooser loses.

use bpas::{Field, Method};
use std::time::Instant;

/// The least nanoseconds of some runs.
fn time(mut job: impl FnMut()) -> f64 {
    let start = Instant::now();
    let mut best = f64::INFINITY;
    let mut runs = 0;
    while runs < 3 || start.elapsed().as_millis() < 4 {
        let begun = Instant::now();
        job();
        (best, runs) = (best.min(begun.elapsed().as_nanos() as f64), runs + 1);
    }
    best
}

fn operand(field: &Field, count: usize, mut state: u64) -> Vec<u64> {
    let mut word = || {
        state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
        state
    };
    (0..count).flat_map(|_| field.encode(&(0..field.words()).map(|_| word()).collect::<Vec<_>>())).collect()
}

fn main() -> bpas::Result<()> {
    bpas::set_num_threads(1)?;
    let fields = [
        ("17", Field::word(17)?),
        ("998244353", Field::word(998244353)?),
        ("2^47 - 115", Field::word((1 << 47) - 115)?),
        ("2^61 - 1", Field::word((1 << 61) - 1)?),
        ("2^256 - 1", Field::with_modulus(&[u64::MAX; 4])?),
        ("2^1024 - 1", Field::with_modulus(&[u64::MAX; 16])?),
        ("2^3072 - 1", Field::with_modulus(&[u64::MAX; 48])?),
        ("k = 4", Field::choose(220, 1 << 20)?),
        ("k = 8", Field::choose(450, 1 << 20)?),
        ("k = 32", Field::choose(1800, 1 << 20)?),
    ];
    println!(
        "| ring | factors | {} | chosen / best |",
        Method::ALL.map(|method| format!("{method:?}, us (/ estimate)")).join(" | ")
    );
    println!("{}|", "| --- ".repeat(Method::ALL.len() + 3));
    for (name, field) in fields {
        for (na, nb) in
            [(4, 4), (12, 12), (32, 32), (100, 100), (1500, 1500), (2000, 2), (2000, 8), (2000, 40)]
        {
            let (a, b) = (operand(&field, na, 1), operand(&field, nb, 2));
            let mut out = vec![0; (na + nb - 1) * field.words()];
            let estimates = Method::ALL.map(|method| field.poly_mul_estimate(method, na, nb));
            let least = estimates.iter().flatten().copied().fold(f64::INFINITY, f64::min);
            let mut cells = Vec::new();
            let mut best = f64::INFINITY;
            for (method, estimate) in Method::ALL.into_iter().zip(estimates) {
                cells.push(estimate.filter(|&estimate| estimate < 8.0 * least).map_or(
                    String::new(),
                    |estimate| {
                        let taken =
                            time(|| field.poly_mul_by(method, &mut out, 0, &a, &b).expect("a product"));
                        best = best.min(taken);
                        format!("{:.1} ({:.1})", taken / 1e3, taken / estimate)
                    },
                ));
            }
            let chosen = time(|| field.poly_mul(&mut out, &a, &b).expect("a product"));
            println!("| {name} | {na} by {nb} | {} | {:.2} |", cells.join(" | "), chosen / best);
        }
    }
    Ok(())
}

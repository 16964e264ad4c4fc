//! Times of the element product, the transform and the polynomial product, on one thread.

#![allow(missing_docs)]

use bpas::{Field, Plan};
use criterion::{Criterion, criterion_group, criterion_main};

/// The primes of the paper's experiments.
fn fields() -> [Field; 3] {
    bpas::set_num_threads(1).unwrap();
    [(59, 16, 8), (58, 10, 16), (56, 21, 32)]
        .map(|(high, low, k)| Field::fermat((1 << high) + (1 << low), k).unwrap())
}

fn elements(field: &Field, count: usize, seed: u64) -> Vec<u64> {
    let next = |state: &u64| Some(state.wrapping_mul(6364136223846793005).wrapping_add(1));
    let words = std::iter::successors(Some(seed), next).take(count * field.words());
    words.map(|word| word % field.radix().unwrap()).collect()
}

fn product(criterion: &mut Criterion) {
    for field in fields() {
        let (mut x, y) = (elements(&field, 1024, 1), elements(&field, 1024, 2));
        criterion.bench_function(&format!("mul/k={}/n=1024", field.words()), |b| {
            b.iter(|| field.mul(&mut x, &y).unwrap())
        });
    }
}

fn transform(criterion: &mut Criterion) {
    for field in fields() {
        let k = field.words();
        for n in [(2 * k).pow(2), (2 * k).pow(3)] {
            let plan = Plan::new(&field, n).unwrap();
            let mut x = elements(&field, n, 1);
            criterion
                .bench_function(&format!("fft/k={k}/n={n}"), |b| b.iter(|| plan.forward(&mut x).unwrap()));
            criterion
                .bench_function(&format!("ifft/k={k}/n={n}"), |b| b.iter(|| plan.inverse(&mut x).unwrap()));
        }
    }
}

fn polynomial_product(criterion: &mut Criterion) {
    for field in fields() {
        let a = elements(&field, 2048, 1);
        let b = elements(&field, 2048, 2);
        let mut out = elements(&field, 4095, 3);
        let name = format!("poly_mul/k={}/n=2048", field.words());
        criterion.bench_function(&name, |bencher| bencher.iter(|| field.poly_mul(&mut out, &a, &b).unwrap()));
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(20);
    targets = product, transform, polynomial_product
}
criterion_main!(benches);

//! Every operation of each instruction set against its portable twin, on edge values.

use super::{Backend, Portable, Rows, RowsMut, Simd, with_simd};

const P: u64 = (1 << 62) + 12345;

fn edge_words() -> Vec<u64> {
    let near = |bit: u32| [(1 << bit) - 1, 1 << bit, (1u64 << bit).wrapping_neg()];
    [0, 31, 32, 50, 52, 63]
        .into_iter()
        .flat_map(near)
        .chain([0x0123_4567_89ab_cdef, 0xfedc_ba98_7654_3210])
        .collect()
}

/// The results of every operation on three vectors, by name.
fn results<S: Simd>(s: S, words: &[u64]) -> Vec<(&'static str, Vec<u64>)> {
    let [x, y, z] = [0, 1, 2].map(|i| s.read(&words[i * S::LANES..]));
    let signed = |x, bits: u64| s.shr(x, 64 - bits) - s.splat(1 << (bits - 1));
    // Products of these are exact, so that it does not matter whether they are fused.
    let [a, b, c] = [x, y, z].map(|x| s.to_floats(signed(x, 26)));
    let mut scattered = vec![0; 3 * S::LANES];
    s.scatter_pair(&mut RowsMut::new(&mut scattered, 3, 3), 1, [x, y]);
    let limbs = [x, y].map(|x| s.shr(x, 38));
    let mut results = vec![
        ("operators", vec![x + y, x - y, x & y, x | y, x ^ y]),
        ("shifts", [0, 1, 32, 63].into_iter().flat_map(|bits| [s.shl(x, bits), s.shr(x, bits)]).collect()),
        ("comparisons", vec![s.greater(x, y), s.exceeds(x, P), s.select(x, y, z), s.lift(signed(x, 63), P)]),
        ("any_negative", vec![s.splat(s.any_negative(x & y & z).into())]),
        (
            "halves",
            vec![
                s.mul_halves(x, y),
                s.mul_signed_halves(x, y),
                s.high_halves(x, y),
                s.mul_small(signed(x, 31), words[0]),
            ],
        ),
        ("each half", vec![s.sub_each_half(x, y), s.min_each_half(x, y), s.mul_each_half(x, y)]),
        (
            "short limbs",
            vec![s.add_low_product(z, limbs[0], limbs[1]), s.mul_halves(s.splat_half(words[0] as u32), y)],
        ),
        (
            "floats",
            [a + b, a - b, a * b, s.mul_add(a, b, c), s.mul_sub(a, b, c), s.neg_mul_add(a, b, c)]
                .map(|x| s.as_bits(x))
                .to_vec(),
        ),
        ("conversions", vec![s.as_bits(s.to_floats(signed(x, 51))), s.to_ints(a * s.float(0.25))]),
        ("exchange", (0..S::LANES.ilog2()).flat_map(|log| s.exchange(x, y, 1 << log)).collect()),
        ("spread", (0..=S::LANES.ilog2()).map(|log| s.spread(words, 1 << log)).collect()),
        ("zip", [s.zip(x, y), s.unzip(x, y)].concat()),
        ("permute", vec![s.permute(x, y & s.splat(S::LANES as u64 - 1))]),
        ("gather", s.gather_pair(Rows::new(words, 3, 3), 1).to_vec()),
        ("scatter", scattered.chunks(S::LANES).map(|words| s.read(words)).collect()),
    ];
    if S::LANES == 8 {
        results.push(("long limbs", vec![s.add_low_product(z, x, y), s.add_high_product(z, x, y)]));
    }
    let lanes =
        |vectors: Vec<S::Ints>| vectors.into_iter().flat_map(|x| s.lanes(x).as_ref().to_vec()).collect();
    results.into_iter().map(|(name, vectors)| (name, lanes(vectors))).collect()
}

fn compare<S: Simd>(s: S) {
    let edges = edge_words();
    for (first, step) in (0..edges.len()).flat_map(|first| (0..edges.len()).map(move |step| (first, step))) {
        // Lane 0 of the first two vectors meets every pair of edges.
        let words: Vec<_> = (0..3 * S::LANES)
            .map(|i| edges[(first + i % S::LANES + i / S::LANES * step) % edges.len()])
            .collect();
        let twin =
            if S::LANES == 4 { results(Portable::<4>, &words) } else { results(Portable::<8>, &words) };
        results(s, &words).iter().zip(&twin).for_each(|(own, twin)| assert_eq!(own, twin, "{words:x?}"));
    }
}

#[test]
fn each_instruction_set_agrees_with_portable_code() {
    let available = Backend::available();
    for name in ["avx2", "avx512"] {
        match available.iter().find(|backend| backend.name() == name) {
            Some(backend) => with_simd!(backend, simd => compare(simd)),
            // The harness would hide the output of `eprintln!`.
            None => std::io::Write::write_all(
                &mut std::io::stderr(),
                format!("skipped: this CPU lacks {name}\n").as_bytes(),
            )
            .unwrap(),
        }
    }
}

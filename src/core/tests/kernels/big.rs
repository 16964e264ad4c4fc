//! The kernel on both sides of each change of layout, with the largest limbs. It needs no prime.

use bpas_core::field::big::BigField;
use bpas_core::kernel::big::{LimbLayout, MAX_BITS};
use bpas_core::kernel::engine::Engine;
use bpas_core::kernel::passes::Passes;
use bpas_core::kernel::{Bundle, Form, Gather};
use bpas_core::simd::{Backend, Columns};
use rug::Integer;
use rug::integer::Order;
use std::sync::Arc;

/// Sizes with the fewest spare bits and, one bit on, with the most: for every small count of limbs, and where limbs narrow.
fn edge_sizes(operand_bits: u32) -> Vec<u32> {
    let limbs = |bits: u32| {
        let p = (Integer::from(1) << bits) - 1u32;
        LimbLayout::new(&p.to_digits(Order::Lsf), operand_bits)
            .map(|layout| (layout.limbs, layout.bits))
            .unwrap()
    };
    let is_edge = |&bits: &u32| {
        let below = limbs(bits);
        let above = limbs(bits + 1);
        below.1 != above.1 || (below.0 != above.0 && below.0 <= 19)
    };
    (65..MAX_BITS as u32)
        .filter(is_edge)
        .flat_map(|bits| [bits, bits + 1])
        .chain([65, MAX_BITS as u32])
        .collect()
}

fn engines() -> impl Iterator<Item = (Engine, Integer)> {
    let sizes: Vec<_> = [32, 52].into_iter().flat_map(edge_sizes).collect();
    let moduli = sizes
        .into_iter()
        .flat_map(|bits| [(Integer::from(1) << bits) - 1u32, (Integer::from(1) << (bits - 1)) + 3u32]);
    moduli.flat_map(|p| {
        let field = Arc::new(BigField::new(&p.to_digits(Order::Lsf)));
        Backend::available().into_iter().map(move |backend| (Engine::new(field.clone(), backend), p.clone()))
    })
}

fn words_of(values: &[Integer], words: usize) -> Vec<u64> {
    let mut x = vec![0; values.len() * words];
    x.chunks_mut(words).zip(values).for_each(|(x, value)| value.write_digits(x, Order::Lsf));
    x
}

fn edges(p: &Integer) -> [Integer; 8] {
    let ones = (Integer::from(1) << (p.significant_bits() - 1)) - 1u32;
    let half = Integer::from(p >> 1u32);
    [0.into(), 1.into(), p.clone() - 1, p.clone() - 2, half.clone(), half + 1, p.clone() - &ones, ones]
}

#[test]
fn products_of_the_largest_limbs() {
    for (engine, p) in engines() {
        let x = edges(&p);
        let words = engine.shape.words;
        let mut work = engine.workspace().unwrap();
        let table = engine.tabulate(&words_of(&x, words)).unwrap();
        for (index, y) in x.iter().enumerate() {
            let expected = words_of(&x.each_ref().map(|x| Integer::from(x * y) % &p), words);
            let (mut general, mut scaled) = (words_of(&x, words), words_of(&x, words));
            engine.mul(&mut general, &words_of(std::slice::from_ref(y), words).repeat(x.len()), &mut work);
            engine.scale(&mut scaled, table.entry(index), &mut work);
            assert!(general == expected && scaled == expected, "{p:x} on {:?}", engine.backend);
        }
    }
}

/// Equal elements double on every level of node 0, which is the fastest growth. They cancel in all other nodes,
/// whatever the roots are.
#[test]
fn a_column_of_equal_elements() {
    for (engine, p) in engines().filter(|(engine, _)| engine.shape.words <= 5) {
        let lanes = engine.shape.lanes;
        let words = engine.shape.words;
        let mut work = engine.workspace().unwrap();
        let len = if words == 2 { 2048 } else { 32 };
        let row: Vec<_> = edges(&p).into_iter().rev().cycle().skip(4).take(lanes).collect();
        let mut x = words_of(&row, words).repeat(len);
        let mut roots = engine.powers(&words_of(&[p.clone() - 1], words), 2).unwrap();
        (roots.order, roots.period) = (len, len / 2);
        roots.table = engine.tabulate(&words_of(&[p.clone() - 2], words).repeat(len / 2)).unwrap();
        let passes = Passes::new(len, engine.shape.max_radix, &roots).unwrap();
        let mut column = vec![0; len * engine.shape.group_words()];
        let bundle = Bundle { columns: 1, pitch: 0 };
        let from = Gather {
            field: &*engine.arithmetic,
            vector: &x,
            rows: len,
            stride: lanes,
            first: 0,
            reversed: false,
        };
        assert!(engine.kernel.load_columns(&mut column, bundle, &from, &mut work));
        engine.kernel.transform(&mut column, &passes, &roots, &mut work);
        engine.kernel.store_columns(
            &mut Columns::new(&mut x, lanes * words),
            &mut column,
            bundle,
            &passes,
            Form::Lazy,
        );
        let mut expected: Vec<_> = row.into_iter().map(|x| x * len % &p).collect();
        expected.resize(len * lanes, Integer::new());
        assert!(x == words_of(&expected, words), "{p:x} on {:?}", engine.backend);
    }
}

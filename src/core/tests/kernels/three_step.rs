//! Every cut of short lengths, in each kernel and shape, against direct evaluation.

use bpas_core::field::Arithmetic;
use bpas_core::field::big::BigField;
use bpas_core::field::fermat::FermatField;
use bpas_core::field::word::WordField;
use bpas_core::gmp::Int;
use bpas_core::kernel::engine::Engine;
use bpas_core::simd::{Backend, bit_reverse};
use bpas_core::transform::{Direction, Points, Recipe, SlabCut, Transform};
use rug::Integer;
use rug::integer::Order;
use std::sync::Arc;

fn fields() -> [Arc<dyn Arithmetic>; 6] {
    [
        Arc::new(FermatField::new((1 << 59) + (1 << 58) + (1 << 11), 4)),
        Arc::new(FermatField::new((1 << 59) + (1 << 16), 8)),
        Arc::new(FermatField::new((1 << 63) + (1 << 53), 2)),
        // So small a radix has the scalar kernel.
        Arc::new(FermatField::new(16, 4)),
        Arc::new(WordField::new(0xffff_ffff_0000_0001)),
        Arc::new(BigField::new(&[1, 0, 0, 0x800_0000_0000_0011])),
    ]
}

fn check(engine: &Arc<Engine>, len: usize, side: usize, shape: usize) {
    let field = &*engine.arithmetic;
    let words = engine.shape.words;
    let p = Integer::from_digits(field.modulus(), Order::Lsf);
    let element = |z: &Integer| field.element(&Int::from_limbs(&z.to_digits(Order::Lsf)));
    let power = |z: &Integer, exponent: Integer| z.clone().pow_mod(&exponent, &p).unwrap();
    let non_residue = (2..).map(Integer::from).find(|g| g.legendre(&p) == -1).unwrap();
    let half = power(&non_residue, Integer::from(&p - 1) / (2 * len as u64) * 5);
    let root = power(&half, 2.into());
    let coset = [1.into(), half, Integer::from(&p / 3)][shape / 2].clone();
    let points = Points {
        coset: (coset != 1).then(|| element(&coset)),
        bit_reversed: shape % 2 == 1,
        ..Points::plain(len, element(&root))
    };
    let recipe = Recipe::ThreeStep(SlabCut { side, is_split: shape.is_multiple_of(3) });
    let transform = Transform::from_recipe(engine, points, recipe).unwrap();

    let edges = [0.into(), 1.into(), Integer::from(&p - 1), Integer::from(&p / 2), Integer::from(&p - 2)];
    let chain = std::iter::successors(Some(Integer::from(&p / 7)), |z| Some((z.clone().square() + 3) % &p));
    let values: Vec<_> =
        chain.take(len).enumerate().map(|(i, z)| edges.get(i * i % 11).cloned().unwrap_or(z)).collect();
    let given: Vec<_> = values.iter().flat_map(element).collect();
    let mut x = given.clone();
    assert!(transform.apply(&mut x, None, &mut transform.workspace(Direction::Forward).unwrap()));
    let case = format!("{p} on {:?}: {len} in {side} slabs, shape {shape}", engine.backend);
    for place in (0..len).rev().step_by(len / 6 + 1) {
        let i = if shape % 2 == 1 { bit_reverse(place, len) } else { place };
        let point = power(&root, i.into()) * &coset % &p;
        let value = values.iter().rev().fold(Integer::new(), |sum, c| (sum * &point + c) % &p);
        assert!(x[place * words..][..words] == element(&value), "{case}");
    }
    assert!(transform.apply(&mut x, None, &mut transform.workspace(Direction::Inverse).unwrap()));
    assert!(x == given, "the inverse, {case}");
}

#[test]
fn every_cut_in_every_shape() {
    for (field, backend) in
        fields().into_iter().flat_map(|f| Backend::available().into_iter().map(move |b| (f.clone(), b)))
    {
        let engine = Arc::new(Engine::with_twin(field, None, backend));
        let lanes = engine.shape.lanes;
        // The second step has no pass, one, and several; and so have the others.
        for (side, rows) in [(lanes, 1), (lanes, 4), (lanes, 128), (32, 2)] {
            (0..6).for_each(|shape| check(&engine, side * side * rows, side, shape));
        }
    }
}

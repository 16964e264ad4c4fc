//! The product of polynomials whose coefficients differ much in size: each pair of their [`parts`] is multiplied densely
//! or term by term.

use super::dense::Chunking;
use super::parts::{self, Part};
use super::sums::Sums;
use super::{Integer, Integers};
use crate::error::Result;
use crate::gmp;
use crate::poly::cost::Costs;
use crate::runtime::memory;
use crate::simd::Backend;

/// For factors that are not zero.
pub fn multiply(backend: Backend, a: &[Integer], b: &[Integer]) -> Result<Integers> {
    let costs = Costs::of(backend);
    let len = a.len() + b.len() - 1;
    let classes = [parts::classes(a)?, parts::classes(b)?];
    let plans: Vec<_> =
        classes[0].iter().flat_map(|a| classes[1].iter().map(move |b| parts::plan(costs, a, b))).collect();
    let pairs = || {
        plans
            .iter()
            .flat_map(|[left, right]| left.iter().flat_map(move |a| right.iter().map(move |b| (a, b))))
    };
    let mut widths = memory::zeroed(len + 1)?;
    pairs().for_each(|(a, b)| widen(costs, &mut widths, a, b));
    let mut sums = Sums::new(widths)?;
    for (a, b) in pairs() {
        add_product(backend, &mut sums, a, b)?;
    }
    Ok(sums.into_integers())
}

/// Notes the limbs that a product of parts needs in each coefficient that it reaches.
fn widen(costs: &'static Costs, widths: &mut [usize], a: &Part, b: &Part) {
    if let (_, Some(stride)) = parts::cost(costs, a, b) {
        let width = a.bits.div_ceil(64) + b.bits.div_ceil(64);
        let reached = widths[a.first() + b.first()..=a.last() + b.last()].iter_mut().step_by(stride);
        return reached.for_each(|known| *known = width.max(*known));
    }
    for (i, x) in a.terms {
        b.terms.iter().for_each(|(j, y)| widths[i + j] = widths[i + j].max(x.limbs.len() + y.limbs.len()));
    }
}

fn add_product(backend: Backend, sums: &mut Sums, a: &Part, b: &Part) -> Result<()> {
    let costs = Costs::of(backend);
    if let (_, Some(stride)) = parts::cost(costs, a, b) {
        let factors = [a.spread(stride)?, b.spread(stride)?];
        let mut product = Integers::empty();
        Chunking::best(costs, [(factors[0].len(), a.bits), (factors[1].len(), b.bits)])?.multiply(
            backend,
            &mut product,
            [&factors[0], &factors[1]],
        )?;
        product.iter().enumerate().for_each(|(index, z)| sums.add(a.first() + b.first() + index * stride, z));
        return Ok(());
    }
    let most = a.bits.div_ceil(64) + b.bits.div_ceil(64);
    crate::field::space::with_words(most, |product| {
        gmp::room::for_temporaries(8 * most)?;
        for (i, x) in a.terms {
            for (j, y) in b.terms {
                let product = &mut product[..x.limbs.len() + y.limbs.len()];
                gmp::mul(product, x.limbs, y.limbs);
                sums.add(i + j, Integer { negative: x.negative != y.negative, limbs: gmp::trimmed(product) });
            }
        }
        Ok(())
    })?
}

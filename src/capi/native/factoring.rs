//! Roots and factors of polynomials.

use super::field::bpas_field;
use super::progress::watched;
use crate::error::Result;
use crate::guard::status;
use crate::pointers::{In, Memory, Out};
use crate::status::bpas_status;

/// Where a list of items goes. An array of sizes that is NULL is not wanted.
struct List {
    /// The name and the place of the elements, and how many may come for each degree of the polynomial.
    elements: (&'static str, Out<u64>, usize),
    lengths: Out<usize>,
    multiplicities: Out<usize>,
    count: Out<usize>,
}

impl List {
    /// Checks every output for a polynomial of `len` coefficients, and then writes the items that `find` gives.
    fn write(
        &self,
        mem: &mut Memory,
        (len, words): (usize, usize),
        find: impl FnOnce(&Memory) -> Result<Vec<(Vec<u64>, usize)>>,
    ) -> Result<()> {
        let (name, elements, growth) = self.elements;
        let degree = len.saturating_sub(1);
        let sizes = [("lengths", self.lengths), ("multiplicities", self.multiplicities)];
        let wanted = |array: Out<usize>, count| if array.is_null() { 0 } else { count };
        mem.vector(name, elements, degree.saturating_mul(growth), words)?;
        sizes
            .iter()
            .try_for_each(|&(name, array)| mem.vector(name, array, wanted(array, degree), 1).map(drop))?;
        mem.vector("count", self.count, 1, 1)?;
        let items = find(mem)?;
        let out = mem.vector_mut(name, elements, items.iter().map(|(item, _)| item.len()).sum(), 1)?;
        out.iter_mut().zip(items.iter().flat_map(|(item, _)| item)).for_each(|(out, &word)| *out = word);
        for (kind, (name, array)) in sizes.into_iter().enumerate() {
            for (out, (item, multiplicity)) in
                mem.vector_mut(name, array, wanted(array, items.len()), 1)?.iter_mut().zip(&items)
            {
                *out = [item.len() / words, *multiplicity][kind];
            }
        }
        mem.write([("count", self.count)], [items.len()])
    }
}

/// Writes the n + 1 coefficients of the product of all X - roots[i], modulo any number. out may overlap roots.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_from_roots(
    f: In<bpas_field>,
    out: Out<u64>,
    roots: In<u64>,
    n: usize,
) -> bpas_status {
    status("bpas_poly_from_roots", |mem| {
        let f = f.field()?;
        mem.vector("out", out, n.saturating_add(1), f.words())?;
        let product = f.poly_from_roots(mem.vector("roots", roots, n, f.words())?)?;
        mem.write_vectors([("out", out, &product)])
    })
}

/// Writes the *count distinct roots of a, in ascending order of their residues, and their multiplicities unless that is
/// NULL. Both have room for na - 1, are not padded, and may overlap a. The modulus must be prime, and a must not be zero.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_roots(
    f: In<bpas_field>,
    roots: Out<u64>,
    multiplicities: Out<usize>,
    count: Out<usize>,
    a: In<u64>,
    na: usize,
) -> bpas_status {
    watched("bpas_poly_roots", |mem| {
        let f = f.field()?;
        let list = List { elements: ("roots", roots, 1), lengths: Out::default(), multiplicities, count };
        list.write(mem, (na, f.words()), |mem| f.poly_roots(mem.vector("a", a, na, f.words())?))
    })
}

/// Writes the *count distinct monic irreducible factors of a end to end, each of lengths[i] coefficients, and their
/// multiplicities unless that is NULL. They are ordered by degree, and then by their residues from the top down. factors has
/// room for 2(na - 1) elements and the other arrays for na - 1; they are not padded, and may overlap a. The modulus must be
/// prime, and a must not be zero.
#[unsafe(no_mangle)]
pub extern "C" fn bpas_poly_factor(
    f: In<bpas_field>,
    factors: Out<u64>,
    lengths: Out<usize>,
    multiplicities: Out<usize>,
    count: Out<usize>,
    a: In<u64>,
    na: usize,
) -> bpas_status {
    watched("bpas_poly_factor", |mem| {
        let f = f.field()?;
        mem.vector("lengths", lengths, na.saturating_sub(1), 1)?;
        let list = List { elements: ("factors", factors, 2), lengths, multiplicities, count };
        list.write(mem, (na, f.words()), |mem| f.poly_factor(mem.vector("a", a, na, f.words())?))
    })
}

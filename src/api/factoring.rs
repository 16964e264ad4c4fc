//! Roots and factors of polynomials. The constant term comes first.

use super::Field;
use crate::error::{Result, ensure};
use crate::poly::Ring;
use crate::poly::factoring::{self, Multiset};
use crate::runtime::memory;

impl Field {
    /// The product of X - x over the given elements x, modulo any number.
    pub fn poly_from_roots(&self, roots: &[u64]) -> Result<Vec<u64>> {
        self.check("roots", roots)?;
        let mut product = memory::zeroed(roots.len() + self.words())?;
        self.in_ring([&mut product], [roots], |ring, [out], [roots]| ring.with_roots(out, roots))?;
        Ok(product)
    }

    /// The distinct roots of a with their multiplicities, in ascending order of their residues. The modulus must be prime,
    /// and a must not be zero.
    ///
    /// ```
    /// let field = bpas::Field::word(7)?;
    /// assert_eq!(field.poly_roots(&[0, 1, 2, 1])?, [(vec![0], 1), (vec![6], 2)]);
    /// # Ok::<(), bpas::Error>(())
    /// ```
    pub fn poly_roots(&self, a: &[u64]) -> Result<Vec<(Vec<u64>, usize)>> {
        self.decompose(a, 1, factoring::roots)
    }

    /// The distinct monic irreducible factors of a with their multiplicities. They are ordered by degree, and then by their
    /// residues from the top down. The modulus must be prime, and a must not be zero.
    ///
    /// ```
    /// let field = bpas::Field::with_modulus(&[2])?;
    /// assert_eq!(field.poly_factor(&[1, 0, 0, 0, 0, 0, 1])?, [(vec![1, 1], 2), (vec![1, 1, 1], 2)]);
    /// # Ok::<(), bpas::Error>(())
    /// ```
    pub fn poly_factor(&self, a: &[u64]) -> Result<Vec<(Vec<u64>, usize)>> {
        self.decompose(a, 2, factoring::factors)
    }

    /// What `find` gives in the ring where polynomials are fastest: at most `growth` elements for each degree of a.
    fn decompose(
        &self,
        a: &[u64],
        growth: usize,
        find: fn(&Ring, &[u64]) -> Result<Multiset>,
    ) -> Result<Multiset> {
        self.check("a", a)?;
        ensure!(self.has_prime_modulus()?, NotPrime, "roots and factors need a prime modulus");
        let a = self.ring().trimmed(a);
        ensure!(!a.is_empty(), InvalidArgument, "a is zero, which every polynomial divides");
        let mut joined = memory::zeroed(growth * (a.len() - self.words()))?;
        let (mut items, ring_words) = self.in_ring([&mut joined], [a], |ring, [mut joined], [a]| {
            let items = find(ring, a)?;
            for (item, _) in &items {
                joined.split_off_mut(..item.len()).expect("room for every item").copy_from_slice(item);
            }
            Ok((items, ring.words()))
        })?;
        let mut joined = &joined[..];
        for (item, _) in &mut items {
            let words = item.len() / ring_words * self.words();
            *item = memory::copied(joined.split_off(..words).expect("every item was written"))?;
        }
        Ok(items)
    }
}

//! Between words and limbs. A parked group is the words of its canonical elements.

use super::Big;
use crate::kernel::limbs;
use crate::simd::{MAX_LANES, Rows, RowsMut, Simd, TOP_BIT};

impl<S: Simd, const T: usize, const L: usize> Big<S, T, L> {
    /// Cuts the words at the start of x into limbs, in place.
    #[inline(always)]
    pub fn cut(&self, x: &mut [S::Pack]) {
        limbs::cut(self.simd, &mut x[..self.limbs()], self.layout.words, self.bits());
    }

    /// Whether (high, low) < (bound\[1\], bound\[0\]) in every lane, as unsigned numbers of two places.
    #[inline(always)]
    fn is_below(&self, [low, high]: [S::Ints; 2], bound: [u64; 2]) -> bool {
        let s = self.simd;
        let low_below = s.greater(s.splat(bound[0] ^ TOP_BIT), low ^ s.splat(TOP_BIT));
        let high_below = s.greater(s.splat(bound[1] ^ TOP_BIT), high ^ s.splat(TOP_BIT));
        let not_above = s.exceeds(high, bound[1]) ^ s.splat(u64::MAX);
        !s.any_negative((high_below | (not_above & low_below)) ^ s.splat(u64::MAX))
    }

    /// Loads an element for each lane. False if the top two words do not prove that every element is below p.
    pub fn load_limbs(&self, x: &mut [S::Pack], elements: &Rows<S>) -> bool {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let s = this.simd;
                let words = this.layout.words;
                let x = &mut x[..this.limbs()];
                let elements = elements.trimmed(words);
                let mut pair = [s.splat(0); 2];
                for at in (0..words.div_ceil(2)).map(|pair| (2 * pair).min(words - 2)) {
                    pair = s.gather_pair(elements, at);
                    s.store(&mut x[at], pair[0]);
                    s.store(&mut x[at + 1], pair[1]);
                }
                this.cut(x);
                this.is_below(pair, this.layout.top_words)
            },
        )
    }

    /// Leaves the words of the canonical elements at the start of x, and also writes them to `elements`, if given.
    pub fn store_words(&self, elements: Option<&mut RowsMut<S>>, x: &mut [S::Pack], lazy: bool) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let s = this.simd;
                let limbs = this.limbs();
                let words = this.layout.words;
                let x = &mut x[..limbs];
                let p = &this.layout.p[..limbs];
                if lazy {
                    this.reduce_group(x);
                }
                if !this
                    .is_below([s.load(&x[limbs - 2]), s.load(&x[limbs - 1])], [p[limbs - 2], p[limbs - 1]])
                {
                    this.subtract_modulus(x);
                }
                limbs::join(s, x, this.bits());
                let Some(elements) = elements else { return };
                let elements = &mut elements.trimmed(words);
                for at in (0..words.div_ceil(2)).map(|pair| (2 * pair).min(words - 2)) {
                    s.scatter_pair(elements, at, [s.load(&x[at]), s.load(&x[at + 1])]);
                }
            },
        );
    }

    /// Subtracts p in the lanes where x >= p, which are those where x + (B^L - p) carries.
    fn subtract_modulus(&self, x: &mut [S::Pack]) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let s = this.simd;
                let mut carry = this.simd.splat(0);
                for (limb, &complement) in x.iter().zip(&this.layout.complement) {
                    carry = this.split(s.load(limb) + s.splat(complement) + carry).1;
                }
                let reached = s.splat(0) - carry;
                let mut carry = s.splat(0);
                for (limb, &complement) in x.iter_mut().zip(&this.layout.complement) {
                    let less;
                    (less, carry) = this.split(s.load(limb) + (s.splat(complement) & reached) + carry);
                    s.store(limb, less);
                }
            },
        );
    }

    pub fn transpose_tile(&self, groups: &mut [S::Pack], tile: &Rows<S>) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let s = this.simd;
                let limbs = this.limbs();
                let groups = &mut groups[..S::LANES * limbs];
                let mut rows = [s.splat(0); MAX_LANES];
                for word in 0..this.layout.words.min(limbs) {
                    for lane in 0..S::LANES {
                        rows[lane] = s.read(&tile.row(lane)[word * S::LANES..]);
                    }
                    s.transpose(&mut rows);
                    for lane in 0..S::LANES {
                        s.store(&mut groups[lane * limbs + word], rows[lane]);
                    }
                }
                for x in groups.chunks_exact_mut(limbs) {
                    this.cut(x);
                }
            },
        );
    }
}

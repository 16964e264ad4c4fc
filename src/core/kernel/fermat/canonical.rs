//! Between canonical elements and groups.

use super::Lazy;
use super::digit::LazyDigit;
use crate::field::fermat::digits;
use crate::simd::{MAX_LANES, Rows, RowsMut, Simd};

impl<S: Simd, const K: usize, const P: usize> Lazy<S, K, P> {
    /// The signed x divided by the weight of a high word, rounded down.
    #[inline(always)]
    fn high_part(&self, x: S::Ints) -> S::Ints {
        self.simd.shr_signed(x, self.constants.high_bits)
    }

    /// Balances a digit of [0, r]: subtracts r if it exceeds r/2, and adds the carry from below. `carry` is 0 or -1,
    /// the negated carry, in and out.
    #[inline(always)]
    fn balance(&self, word: S::Ints, carry: &mut S::Ints) -> LazyDigit<S> {
        let s = self.simd;
        let r = self.layout.r;
        let large = s.exceeds(word, r / 2);
        let signed = word - (large & s.splat(r));
        let low = if Self::WIDE { signed & s.splat((1 << self.constants.high_bits) - 1) } else { signed };
        LazyDigit { low: low - std::mem::replace(carry, large), high: self.high_part(signed) }
    }

    /// The carry out of the top digit comes back at the bottom with the other sign.
    #[inline(always)]
    fn wrap_carry(&self, x: &mut [S::Pack], carry: S::Ints) {
        let low = self.simd.load(&x[0]) + carry;
        self.simd.store(&mut x[0], low);
    }

    /// Loads an element for each lane, as balanced digits. False if a digit is not below r.
    pub fn load_balanced(&self, x: &mut [S::Pack], elements: &Rows<S>) -> bool {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let s = this.simd;
                let k = this.k();
                let x = &mut x[..this.packs()];
                let lanes = elements.trimmed(k);
                let (mut carry, mut too_large) = (s.splat(0), s.splat(0));
                for pair in 0..k / 2 {
                    let [even, odd] = s.gather_pair(lanes, 2 * pair);
                    too_large =
                        too_large | s.exceeds(even, this.layout.r - 1) | s.exceeds(odd, this.layout.r - 1);
                    this.set_digit(x, 2 * pair, this.balance(even, &mut carry));
                    this.set_digit(x, 2 * pair + 1, this.balance(odd, &mut carry));
                }
                this.wrap_carry(x, carry);
                !s.any_negative(too_large)
            },
        )
    }

    /// Brings a reduced digit into [0, r). `borrow` is 0 or -1, in and out.
    #[inline(always)]
    fn unbalance(&self, mut digit: LazyDigit<S>, borrow: &mut S::Ints) -> S::Ints {
        let s = self.simd;
        digit.low = digit.low + *borrow;
        let sign = if Self::WIDE { digit.high + self.high_part(digit.low) } else { digit.low };
        *borrow = s.greater(s.splat(0), sign);
        self.word(digit) + (*borrow & s.splat(self.layout.r))
    }

    pub fn store_canonical(&self, elements: &mut RowsMut<S>, x: &mut [S::Pack], lazy: bool) {
        debug_assert!(self.is_within(x, if lazy { self.layout.headroom } else { 0 }));
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let s = this.simd;
                let k = this.k();
                let r = this.layout.r;
                let elements = &mut elements.trimmed(k);
                let x = &mut x[..this.packs()];
                if lazy {
                    this.carry_in_place(x, 0);
                }
                let mut borrow = s.splat(0);
                let first = this.unbalance(this.digit(x, 0), &mut borrow);
                let second = this.unbalance(this.digit(x, 1), &mut borrow);
                for pair in 1..k / 2 {
                    let even = this.unbalance(this.digit(x, 2 * pair), &mut borrow);
                    let odd = this.unbalance(this.digit(x, 2 * pair + 1), &mut borrow);
                    s.scatter_pair(elements, 2 * pair, [even, odd]);
                }
                // A borrow of r^k is repaid by adding 1, which seldom ripples.
                let first = first - borrow;
                s.scatter_pair(elements, 0, [first, second]);
                if s.any_negative(s.exceeds(first, r - 1)) {
                    (0..S::LANES).for_each(|lane| ripple(elements.row(lane), r));
                }
            },
        );
    }

    /// A wide digit may not fit a signed word, so it is parked in [0, r].
    pub fn park_wide(&self, parked: &mut [S::Pack], x: &[S::Pack]) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let s = this.simd;
                let x = &x[..this.packs()];
                let mut borrow = s.splat(0);
                for (t, pack) in parked[..this.k()].iter_mut().enumerate() {
                    s.store(pack, this.unbalance(this.digit(x, t), &mut borrow));
                }
                this.wrap_carry(parked, s.splat(0) - borrow);
            },
        );
    }

    pub fn resume_wide(&self, x: &mut [S::Pack], parked: &[S::Pack]) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let s = this.simd;
                let x = &mut x[..this.packs()];
                let mut carry = s.splat(0);
                for (t, pack) in parked[..this.k()].iter().enumerate() {
                    this.set_digit(x, t, this.balance(s.load(pack), &mut carry));
                }
                this.wrap_carry(x, carry);
            },
        );
    }

    pub fn copy(&self, out: &mut [S::Pack], x: &[S::Pack]) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| out[..this.packs()].copy_from_slice(&x[..this.packs()]),
        );
    }

    pub fn transpose_tile(&self, groups: &mut [S::Pack], tile: &Rows<S>) {
        self.simd.run(
            self,
            #[inline(always)]
            move |this| {
                let s = this.simd;
                let k = this.k();
                let packs = this.packs();
                let groups = &mut groups[..S::LANES * packs];
                let tile = tile.trimmed(S::LANES * k);
                let mut carries = [s.splat(0); MAX_LANES];
                for t in 0..k {
                    let mut words = [s.splat(0); MAX_LANES];
                    for lane in 0..S::LANES {
                        words[lane] = s.read(&tile.row(lane)[t * S::LANES..]);
                    }
                    s.transpose(&mut words);
                    for lane in 0..S::LANES {
                        let word = words[lane];
                        let digit = if Self::WIDE {
                            this.balance(word, &mut carries[lane])
                        } else {
                            LazyDigit { low: word, high: word }
                        };
                        this.set_digit(&mut groups[lane * packs..][..packs], t, digit);
                    }
                }
                if Self::WIDE {
                    for (group, carry) in groups.chunks_exact_mut(packs).zip(carries) {
                        this.wrap_carry(group, carry);
                    }
                }
            },
        );
    }
}

/// Passes on the carry of an element whose lowest digit has reached r.
#[cold]
fn ripple(x: &mut [u64], r: u64) {
    if x[0] == r {
        x[0] = r - 1;
        digits::increment(x, r);
    }
}

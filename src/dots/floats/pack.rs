//! Euclid's algorithm for a pack of primes, one to a lane.

use super::euclid::{Account, MAX_DROP, PaddedColumn, Steps};
use super::{PrimeLanes, Residues, on_vectors};
use crate::simd::{Backend, MAX_LANES, Simd};

/// What each lane has found.
pub struct PackOutcome<'a> {
    /// Whether the lane's remainders had the degrees of the pack. The rest means nothing otherwise.
    pub stayed: [bool; MAX_LANES],
    /// The numerator and the denominator of the resultant, if that was asked for.
    pub fractions: [(u64, u64); MAX_LANES],
    /// The pack's last remainder that is not zero, with a word for each lane in each coefficient. It is a multiple of
    /// the gcd in the lanes where its leading coefficient is not zero.
    pub gcds: &'a [u64],
}

/// The zeros before each row, and the coefficients of a row in all.
fn row_sizes([a, b]: [Residues; 2]) -> (usize, usize) {
    let padding = (a.len - b.len).max(MAX_DROP) + 1;
    (padding, padding + a.len.next_multiple_of(MAX_LANES) + 1)
}

impl PrimeLanes {
    /// The words of work space of `euclid`, for so many lanes.
    pub fn euclid_work(operands: [Residues; 2], lanes: usize) -> usize {
        2 * row_sizes(operands).1 * lanes
    }

    /// Runs on the primes from index `first` on. The second operand is not constant, and no longer than the first. `work`
    /// holds zeros.
    pub fn euclid<'a>(
        &self,
        backend: Backend,
        first: usize,
        operands: [Residues; 2],
        wants_resultant: bool,
        work: &'a mut [u64],
    ) -> PackOutcome<'a> {
        on_vectors!(backend, simd => self.euclid_on(simd, first, operands, wants_resultant, work))
    }

    #[inline(always)]
    fn euclid_on<'a, S: Simd>(
        &self,
        s: S,
        first: usize,
        operands: [Residues; 2],
        wants_resultant: bool,
        work: &'a mut [u64],
    ) -> PackOutcome<'a> {
        let moduli = self.moduli(s, first);
        let (padding, row) = row_sizes(operands);
        let (x, y) = work.split_at_mut(row * S::LANES);
        for (row, operand) in [(&mut *x, operands[0]), (&mut *y, operands[1])] {
            let packs = bytemuck::cast_slice_mut(&mut row[padding * S::LANES..]);
            self.stage(&moduli, first, &mut packs[..operand.len.next_multiple_of(S::LANES)], operand);
        }
        let one = s.float(1.0);
        let degree = operands[0].len - 1;
        let account = Account {
            scales: one,
            numerator: one,
            denominator: one,
            last_leading: one,
            degree: Some(degree),
        };
        let account = wants_resultant.then_some(account);
        let mut steps = Steps::<S, true, false> { moduli, padding, account, unlucky: s.splat(0) };
        let mut columns = [PaddedColumn { rows: [x, y], used: [operands[0].len, operands[1].len] }];
        steps.run(&mut columns, degree - 1);
        let [PaddedColumn { rows: [x, y], used }] = columns;
        // A second remainder that is zero gives a constant of zero, from the padding.
        let constant = steps.top(y, used[1], 0);
        steps.note(used[0] - 1, constant);
        let mut outcome = PackOutcome { stayed: [false; _], fractions: [(0, 1); _], gcds: &[] };
        for lane in 0..S::LANES {
            outcome.stayed[lane] = used[1] <= 1 && s.lanes(steps.unlucky).as_ref()[lane] >> 63 == 0;
            if let Some(Account { numerator, denominator, .. }) = steps.account {
                let word = |x: S::Pack| x.as_ref()[lane];
                outcome.fractions[lane] =
                    (word(s.lanes(moduli.leave(numerator))), word(s.lanes(moduli.leave(denominator))));
            }
        }
        let (last, len) = if used[1] == 0 { (x, used[0]) } else { (y, used[1]) };
        let last = &mut last[padding * S::LANES..][..len * S::LANES];
        moduli.leave_all(last, len * S::LANES);
        outcome.gcds = last;
        outcome
    }
}

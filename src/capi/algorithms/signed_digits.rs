//! Digit vectors whose words may be negative, taken modulo r^k.

/// A word below r stands for itself, and a larger one for a number in two's complement.
pub fn digit(word: u64, r: u64) -> i128 {
    if word < r { word.into() } else { (word as i64).into() }
}

/// Replaces x by the digits of the sum of `digit(i, x[i])` * r^i modulo r^k, and returns the quotient.
pub fn carry(x: &mut [u64], r: u64, digit: impl Fn(usize, u64) -> i128) -> i128 {
    x.iter_mut().enumerate().fold(0, |carry, (i, place)| {
        let sum = digit(i, *place) + carry;
        let r = i128::from(r);
        let quotient = match sum {
            _ if (-r..3 * r).contains(&sum) => {
                i128::from(sum >= r) + i128::from(sum >= 2 * r) - i128::from(sum < 0)
            }
            _ => sum.div_euclid(r),
        };
        *place = (sum - quotient * r) as u64;
        quotient
    })
}

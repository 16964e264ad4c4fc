//! Digit vectors whose words may be negative, taken modulo r^k.

/// A word below r is itself, and any other is in two's complement.
pub fn digit(word: u64, r: u64) -> i128 {
    if word < r { word.into() } else { (word as i64).into() }
}

/// Replaces x by the digits of the sum of `digit(i, x[i])` * r^i modulo r^k, and returns the quotient.
pub fn carry(x: &mut [u64], r: u64, digit: impl Fn(usize, u64) -> i128) -> i128 {
    x.iter_mut().enumerate().fold(0, |carry, (i, place)| {
        let sum = digit(i, *place) + carry;
        *place = sum.rem_euclid(r.into()) as u64;
        sum.div_euclid(r.into())
    })
}

//! Owned integers.

use super::operators::{operators, or_panic};
use crate::api::{Integer, integer_mul};
use crate::error::{Error, ErrorKind, Result};
use crate::gmp::{self, Int, room};
use crate::runtime::memory;
use std::fmt;
use std::str::FromStr;

/// An integer of any size, in which numbers go in and come out. It is made from a primitive integer, from decimal text, or
/// from the limbs of an [`Integer`], which is how another crate's integers pass.
///
/// ```
/// let z: bpas::BigInt = "-18446744073709551616".parse()?;
/// assert_eq!((z.as_integer().limbs, i128::try_from(&z)?), (&[0, 1][..], -1 << 64));
/// # Ok::<(), bpas::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct BigInt {
    /// False for zero.
    negative: bool,
    /// Without leading zeros.
    limbs: Vec<u64>,
}

impl BigInt {
    pub(super) fn copied(z: Integer) -> Result<Self> {
        let limbs = memory::copied(gmp::trimmed(z.limbs))?;
        Ok(Self { negative: z.negative && !limbs.is_empty(), limbs })
    }

    /// The sign and the limbs, which have no leading zero.
    pub fn as_integer(&self) -> Integer<'_> {
        Integer { negative: self.negative, limbs: &self.limbs }
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.limbs.is_empty()
    }

    fn combined(&self, other: &Self, combine: fn(&Int, &Int) -> Int) -> Result<Self> {
        room::for_products(self.limbs.len().max(other.limbs.len()) + 1)?;
        Self::copied(Integer::of(&combine(&self.as_integer().to_int(), &other.as_integer().to_int())))
    }

    /// The sum. Only memory can be lacking.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.combined(other, Int::plus)
    }

    /// The difference. Only memory can be lacking.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.combined(other, Int::minus)
    }

    /// The product. Long factors are multiplied by transforms, on all cores.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        Self::copied(integer_mul(self.as_integer(), other.as_integer())?.at(0))
    }

    /// The negative. Only memory can be lacking.
    pub fn checked_neg(&self) -> Result<Self> {
        Self::copied(Integer { negative: !self.negative, limbs: &self.limbs })
    }

    /// self^exponent, where 0^0 is 1.
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        super::operators::power(self, exponent, 1.into(), Self::checked_mul)
    }

    fn of_magnitude(negative: bool, magnitude: u128) -> Self {
        Integer { negative, limbs: &[magnitude as u64, (magnitude >> 64) as u64] }.into()
    }

    fn magnitude(&self) -> Option<u128> {
        (self.limbs.len() <= 2)
            .then(|| self.limbs.iter().rfold(0, |high, &limb| high << 64 | u128::from(limb)))
    }
}

operators! {
    BigInt:
    Add::add, AddAssign::add_assign => checked_add;
    Sub::sub, SubAssign::sub_assign => checked_sub;
    Mul::mul, MulAssign::mul_assign => checked_mul;
}

impl From<Integer<'_>> for BigInt {
    fn from(z: Integer) -> Self {
        or_panic(Self::copied(z))
    }
}

impl From<&Self> for BigInt {
    fn from(z: &Self) -> Self {
        z.clone()
    }
}

macro_rules! primitive_conversions {
    ($($type:ty),+) => {$(
        impl From<$type> for BigInt {
            fn from(value: $type) -> Self {
                match u128::try_from(value).ok() {
                    Some(magnitude) => Self::of_magnitude(false, magnitude),
                    None => Self::of_magnitude(true, (value as i128).unsigned_abs()),
                }
            }
        }

        impl From<&$type> for BigInt {
            fn from(&value: &$type) -> Self {
                value.into()
            }
        }

        impl TryFrom<&BigInt> for $type {
            type Error = Error;

            fn try_from(z: &BigInt) -> Result<Self> {
                let value = z.magnitude().and_then(|magnitude| match z.negative {
                    true => 0i128.checked_sub_unsigned(magnitude)?.try_into().ok(),
                    false => magnitude.try_into().ok(),
                });
                value.ok_or(Error::new(ErrorKind::Limit, concat!("the integer does not fit ", stringify!($type))))
            }
        }
    )+};
}
primitive_conversions!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

impl FromStr for BigInt {
    type Err = Error;

    /// Decimal digits after an optional sign.
    fn from_str(text: &str) -> Result<Self> {
        // GMP takes a few bytes for each digit while it reads a number.
        memory::check_room(5 * text.len())?;
        let malformed = Error::new(ErrorKind::InvalidArgument, "the text is not a decimal integer");
        Self::copied(Integer::of(&Int::from_decimal(text)?.ok_or(malformed)?))
    }
}

impl fmt::Display for BigInt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.as_integer(), f)
    }
}

impl fmt::Debug for BigInt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Collects numbers, and reports a lack of memory for their list.
pub(super) fn collected(numbers: impl IntoIterator<Item: Into<BigInt>>) -> Result<Vec<BigInt>> {
    let mut list = Vec::new();
    for z in numbers {
        memory::retried(|| list.try_reserve(1).ok())?;
        list.push(z.into());
    }
    Ok(list)
}

pub(super) fn borrowed(numbers: &[BigInt]) -> Result<Vec<Integer<'_>>> {
    let mut views = memory::reserved(numbers.len())?;
    views.extend(numbers.iter().map(BigInt::as_integer));
    Ok(views)
}

pub(super) fn try_collect<T>(items: impl ExactSizeIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut list = memory::reserved(items.len())?;
    for item in items {
        list.push(item?);
    }
    Ok(list)
}

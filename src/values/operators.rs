//! Operators from their checked twins.

use crate::error::Result;

/// The value of a call whose signature has no room for an error.
#[track_caller]
pub fn or_panic<T>(outcome: Result<T>) -> T {
    match outcome {
        Ok(value) => value,
        Err(error) => panic!("bpas: {error}"),
    }
}

/// Implements negation and each binary operator with its assignment, on values and references alike.
macro_rules! operators {
    ($type:ty: $($operator:ident::$method:ident, $assign:ident::$assign_method:ident => $checked:ident;)+) => {
        impl std::ops::Neg for &$type {
            type Output = $type;
            #[track_caller]
            fn neg(self) -> $type {
                super::operators::or_panic(self.checked_neg())
            }
        }
        impl std::ops::Neg for $type {
            type Output = $type;
            #[track_caller]
            fn neg(self) -> $type {
                -&self
            }
        }
        $(operators!(@for $type, $type, $operator::$method, $assign::$assign_method, $checked);
        operators!(@for $type, &$type, $operator::$method, $assign::$assign_method, $checked);)+
    };
    (@for $type:ty, $right:ty, $operator:ident::$method:ident, $assign:ident::$assign_method:ident, $checked:ident) => {
        impl std::ops::$operator<$right> for &$type {
            type Output = $type;
            #[track_caller]
            fn $method(self, other: $right) -> $type {
                super::operators::or_panic(self.$checked(&other))
            }
        }
        impl std::ops::$operator<$right> for $type {
            type Output = $type;
            #[track_caller]
            fn $method(self, other: $right) -> $type {
                (&self).$method(other)
            }
        }
        impl std::ops::$assign<$right> for $type {
            #[track_caller]
            fn $assign_method(&mut self, other: $right) {
                *self = std::ops::$operator::$method(&*self, other);
            }
        }
    };
}
pub(super) use operators;

/// Lets an `i64` stand on the right of `+`, `-` and `*`. `$constant` makes it a value that suits the left operand.
macro_rules! operators_with_i64 {
    ($type:ty, $constant:expr) => {
        operators_with_i64!($type, $constant, Add::add, Sub::sub, Mul::mul);
    };
    ($type:ty, $constant:expr, $($operator:ident::$method:ident),+) => {$(
        impl std::ops::$operator<i64> for &$type {
            type Output = $type;
            #[track_caller]
            fn $method(self, number: i64) -> $type {
                let constant: fn(&$type, i64) -> $type = $constant;
                self.$method(constant(self, number))
            }
        }
        impl std::ops::$operator<i64> for $type {
            type Output = $type;
            #[track_caller]
            fn $method(self, number: i64) -> $type {
                (&self).$method(number)
            }
        }
    )+};
}
pub(super) use operators_with_i64;

/// base^exponent by squaring, given the 1 of its ring.
pub fn power<T>(base: &T, exponent: u64, one: T, mul: fn(&T, &T) -> Result<T>) -> Result<T> {
    (0..u64::BITS - exponent.leading_zeros()).rev().try_fold(one, |power, bit| {
        let square = mul(&power, &power)?;
        if exponent >> bit & 1 == 1 { mul(&square, base) } else { Ok(square) }
    })
}

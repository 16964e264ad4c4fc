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

/// base^exponent by squaring, given the 1 of its ring.
pub fn power<T>(base: &T, exponent: u64, one: T, mul: fn(&T, &T) -> Result<T>) -> Result<T> {
    (0..u64::BITS - exponent.leading_zeros()).rev().try_fold(one, |power, bit| {
        let square = mul(&power, &power)?;
        if exponent >> bit & 1 == 1 { mul(&square, base) } else { Ok(square) }
    })
}

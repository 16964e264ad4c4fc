//! What the back ends of x86-64 share.

/// Runs intrinsics that touch no memory.
macro_rules! in_registers {
    ($intrinsics:expr) => {
        // SAFETY: the caller holds a proof of the CPU's features; see its module's comment.
        unsafe { $intrinsics }
    };
}

macro_rules! operators {
    ($($vector:ident $operator:ident $method:ident $intrinsic:ident;)*) => {$(
        impl std::ops::$operator for $vector {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(in_registers!($intrinsic(self.0, other.0)))
            }
        }
    )*};
}

/// The compiler turns these intrinsics into general operations and, inside loops, often fails to
/// turn them back, which makes one multiplication three.
macro_rules! instructions {
    ($feature:literal, $vector:ty, $class:ident: $($name:ident)*) => {$(
        #[target_feature(enable = $feature)]
        #[inline]
        fn $name(x: $vector, y: $vector) -> $vector {
            let result;
            in_registers!(std::arch::asm!(
                concat!(stringify!($name), " {}, {}, {}"),
                lateout($class) result, in($class) x, in($class) y,
                options(pure, nomem, nostack, preserves_flags),
            ));
            result
        }
    )*};
}

pub(super) use {in_registers, instructions, operators};

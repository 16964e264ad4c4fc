//! Why a call was refused.

use std::borrow::Cow;
use std::fmt;

/// The class of a failure. Each has its own `bpas_status` in C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A C caller passed NULL where data is needed. No Rust call gives this kind.
    NullPointer,
    /// An argument is invalid in a way that no other kind names.
    InvalidArgument,
    /// The modulus is not an odd prime.
    NotPrime,
    /// A length does not fit the field, the plan or the other operands.
    Length,
    /// The root is not a primitive root of unity of the order asked for.
    Root,
    /// An element is not in canonical form.
    NonCanonical,
    /// Zero, or another element with no inverse, was to be inverted.
    NotInvertible,
    /// The request makes sense, but lies beyond a limit of this library.
    Limit,
    /// Memory ran out.
    OutOfMemory,
    /// A defect of this library.
    Internal,
    /// An exchange between the ranks of a distributed plan failed.
    Exchange,
    /// The thread's progress callback asked the call to stop.
    Cancelled,
}

impl ErrorKind {
    #[doc(hidden)]
    pub const ALL: [Self; 12] = [
        Self::NullPointer,
        Self::InvalidArgument,
        Self::NotPrime,
        Self::Length,
        Self::Root,
        Self::NonCanonical,
        Self::NotInvertible,
        Self::Limit,
        Self::OutOfMemory,
        Self::Internal,
        Self::Exchange,
        Self::Cancelled,
    ];
}

/// A failure and its cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    cause: Cow<'static, str>,
}

/// The result of a call that can be refused.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    #[doc(hidden)]
    pub fn new(kind: ErrorKind, cause: impl Into<Cow<'static, str>>) -> Self {
        Self { kind, cause: cause.into() }
    }

    /// Allocates nothing.
    #[doc(hidden)]
    pub fn out_of_memory() -> Self {
        Self::new(ErrorKind::OutOfMemory, "out of memory")
    }

    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Error {}

/// Returns an error of the given kind, with a formatted cause, unless the condition holds.
#[macro_export]
macro_rules! ensure {
    ($condition:expr, $kind:ident, $($cause:tt)+) => {
        if !$condition {
            let kind = $crate::error::ErrorKind::$kind;
            return Err($crate::error::Error::new(kind, format!($($cause)+)));
        }
    };
}
pub use ensure;

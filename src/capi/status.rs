//! How a native call reports failure.

#![allow(non_camel_case_types)]

use crate::error::ErrorKind;

/// The outcome of a call. On failure the call's outputs are untouched, and bpas_last_error has the cause.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum bpas_status {
    BPAS_OK = 0,
    /// A pointer is NULL where data is needed.
    BPAS_ERR_NULL = 1,
    /// An argument is invalid in a way that no other status names.
    BPAS_ERR_ARGUMENT = 2,
    /// The modulus is not an odd prime, or for roots and factors not a prime.
    BPAS_ERR_NOT_PRIME = 3,
    /// A length does not fit the field or the plan.
    BPAS_ERR_LENGTH = 4,
    /// The root is not a primitive root of unity of the order asked for.
    BPAS_ERR_ROOT = 5,
    /// An element is not in canonical form.
    BPAS_ERR_NON_CANONICAL = 6,
    /// Zero, or another element with no inverse, was to be inverted.
    BPAS_ERR_NOT_INVERTIBLE = 7,
    /// The request makes sense, but lies beyond a limit of this library.
    BPAS_ERR_LIMIT = 8,
    /// Memory ran out.
    BPAS_ERR_MEMORY = 9,
    /// A defect of this library. Outputs may have been written.
    BPAS_ERR_INTERNAL = 10,
    /// A call of MPI failed. Outputs may have been written.
    BPAS_ERR_MPI = 11,
    /// The thread's progress callback stopped the call.
    BPAS_ERR_CANCELLED = 12,
}

impl From<ErrorKind> for bpas_status {
    fn from(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::NullPointer => Self::BPAS_ERR_NULL,
            ErrorKind::InvalidArgument => Self::BPAS_ERR_ARGUMENT,
            ErrorKind::NotPrime => Self::BPAS_ERR_NOT_PRIME,
            ErrorKind::Length => Self::BPAS_ERR_LENGTH,
            ErrorKind::Root => Self::BPAS_ERR_ROOT,
            ErrorKind::NonCanonical => Self::BPAS_ERR_NON_CANONICAL,
            ErrorKind::NotInvertible => Self::BPAS_ERR_NOT_INVERTIBLE,
            ErrorKind::Limit => Self::BPAS_ERR_LIMIT,
            ErrorKind::OutOfMemory => Self::BPAS_ERR_MEMORY,
            ErrorKind::Exchange => Self::BPAS_ERR_MPI,
            ErrorKind::Cancelled => Self::BPAS_ERR_CANCELLED,
            _ => Self::BPAS_ERR_INTERNAL,
        }
    }
}

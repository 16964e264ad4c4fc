// The native interface for C++: value types with operators, over the calls of native.h. It has no library of its own.
// Numbers go in and come out as mpz_class, and a call that fails throws bpas::Error and changes nothing.

#ifndef BPAS_NATIVE_HPP
#define BPAS_NATIVE_HPP

#include "native/algebra.hpp"
#include "native/divisor.hpp"
#include "native/error.hpp"
#include "native/field.hpp"
#include "native/int_poly.hpp"
#include "native/plan.hpp"
#include "native/poly.hpp"
#include "native/settings.hpp"
#include "native/vector.hpp"

#endif  // BPAS_NATIVE_HPP

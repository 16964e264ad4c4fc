// Part of <bpas/native.hpp>: what its types share. Nothing in bpas::detail belongs to the interface.

#ifndef BPAS_NATIVE_SUPPORT_HPP
#define BPAS_NATIVE_SUPPORT_HPP

#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "error.hpp"
// After native.h, which includes stdio.h so that GMP declares its stream functions.
#include <gmpxx.h>

namespace bpas {
namespace detail {

// Shares an immutable object. A move copies, so an object that was moved from stays usable.
template <class T>
class Shared {
 public:
  Shared() = default;
  explicit Shared(std::shared_ptr<const T> pointer) : pointer_(std::move(pointer)) {}
  Shared(const Shared &) = default;
  Shared &operator=(const Shared &) = default;

  const T *get() const noexcept { return pointer_.get(); }
  const T *operator->() const noexcept { return get(); }

 private:
  std::shared_ptr<const T> pointer_;
};

// Owns the handle that the C constructor `make` gives for the arguments.
template <class T, class Make, class... Arguments>
Shared<T> make_handle(void (*release)(T *), Make make, Arguments... arguments) {
  T *handle = nullptr;
  check(make(&handle, arguments...));
  return Shared<T>(std::shared_ptr<T>(handle, release));
}

// Enables a template for whatever gives an mpz_class exactly: a built-in integer, or an expression of gmpxx.
template <class T>
using IfInteger = typename std::enable_if<std::is_convertible<T, mpz_class>::value && !std::is_floating_point<T>::value>::type;

// A word that a container does not clear, since a C call is about to write it.
struct UnsetWord {
  uint64_t value;
  UnsetWord() {}
};

// The C calls take mpz_t * even for integers that they only read.
inline mpz_t *mpz_array(const std::vector<mpz_class> &numbers) {
  static_assert(sizeof(mpz_class) == sizeof(mpz_t), "an mpz_class is just an mpz_t");
  return reinterpret_cast<mpz_t *>(const_cast<mpz_class *>(numbers.data()));
}

inline size_t product_length(size_t na, size_t nb) { return na && nb ? na + nb - 1 : 0; }

inline size_t quotient_length(size_t na, size_t nb) { return na < nb ? 0 : na - nb + 1; }

// A polynomial as in "x^2 - 3*x + 2".
inline std::string polynomial_text(const std::vector<mpz_class> &coefficients) {
  std::string text;
  for (size_t power = coefficients.size(); power--;) {
    const int sign = sgn(coefficients[power]);
    if (sign == 0) continue;
    const mpz_class magnitude = abs(coefficients[power]);
    if (!text.empty()) text += sign < 0 ? " - " : " + ";
    else if (sign < 0) text += '-';
    if (magnitude != 1 || power == 0) text += magnitude.get_str() + (power ? "*" : "");
    if (power) text += power == 1 ? "x" : "x^" + std::to_string(power);
  }
  return text.empty() ? "0" : text;
}

// The coefficients of a derivative.
inline std::vector<mpz_class> differentiated(std::vector<mpz_class> coefficients) {
  for (size_t i = 1; i < coefficients.size(); i++) coefficients[i - 1] = coefficients[i] * i;
  if (!coefficients.empty()) coefficients.pop_back();
  return coefficients;
}

// base^exponent, for an exponent of at least 1.
template <class T>
T positive_power(const T &base, unsigned long exponent) {
  if (exponent == 1) return base;
  T power = positive_power(base, exponent / 2);
  power *= power;
  if (exponent % 2) power *= base;
  return power;
}

inline void check_exponent(long exponent) {
  if (exponent < 0) throw Error(BPAS_ERR_ARGUMENT, "bpas::pow: the exponent of a polynomial is negative");
}

}  // namespace detail
}  // namespace bpas

#endif  // BPAS_NATIVE_SUPPORT_HPP

// Part of <bpas/native.hpp>: vectors of elements.

#ifndef BPAS_NATIVE_VECTOR_HPP
#define BPAS_NATIVE_VECTOR_HPP

#include <algorithm>
#include <ostream>

#include "field.hpp"

namespace bpas {

// Elements of one field, end to end as the C calls take them. Arithmetic is element by element.
class Vector {
 public:
  // The numbers may have any sign and size.
  Vector(const Field &field, const std::vector<mpz_class> &numbers) : Vector(for_overwrite(field, numbers.size())) {
    check(bpas_from_mpz_vector(field.handle(), data(), detail::mpz_array(numbers), numbers.size()));
  }
  template <class T, class = detail::IfInteger<T>>
  Vector(const Field &field, const std::vector<T> &numbers)
      : Vector(field, std::vector<mpz_class>(numbers.begin(), numbers.end())) {}

  static Vector zeros(const Field &field, size_t n) {
    Vector x(field);
    x.resize(n);
    return x;
  }

  // Room for n elements, all of which the caller must write through data().
  static Vector for_overwrite(const Field &field, size_t n) {
    Vector x(field);
    x.words_.resize(x.words_of(n));
    return x;
  }

  // The elements of exactly n decimal integers, which may stand in a list as Maple, Python or a spreadsheet writes it.
  static Vector from_decimal(const Field &field, const std::string &text, size_t n) {
    if (text.find('\0') != text.npos) throw Error(BPAS_ERR_ARGUMENT, "bpas::Vector: the text holds a NUL");
    Vector x = for_overwrite(field, n);
    check(bpas_from_decimal(field.handle(), x.data(), text.c_str(), n));
    return x;
  }

  const Field &field() const noexcept { return field_; }
  size_t size() const noexcept { return words_.size() / field_.words(); }

  // The raw words: field().words() for each element, in the form that native.h describes.
  uint64_t *data() noexcept { return reinterpret_cast<uint64_t *>(words_.data()); }
  const uint64_t *data() const noexcept { return reinterpret_cast<const uint64_t *>(words_.data()); }

  // The residue of element i. It is const so that x[i] = z does not compile and do nothing: use set().
  const mpz_class operator[](size_t i) const {
    mpz_class residue;
    check(bpas_to_mpz(field_.handle(), residue.get_mpz_t(), data() + offset_of(i)));
    return residue;
  }

  void set(size_t i, const mpz_class &z) { check(bpas_from_mpz(field_.handle(), data() + offset_of(i), z.get_mpz_t())); }

  // Drops elements from the end, or adds zeros there.
  void resize(size_t n) {
    const size_t kept = std::min(words_.size(), words_of(n));
    words_.resize(words_of(n));
    std::fill(data() + kept, data() + words_.size(), 0);
  }

  // A copy of `count` elements, from element `first` on.
  Vector slice(size_t first, size_t count) const {
    if (first > size() || count > size() - first) throw Error(BPAS_ERR_LENGTH, "bpas::Vector: the slice passes the end");
    Vector part = for_overwrite(field_, count);
    std::copy_n(data() + words_of(first), words_of(count), part.data());
    return part;
  }

  // All residues, from 0 to p - 1. This is several times faster than a loop over [i].
  std::vector<mpz_class> numbers() const { return lifted(bpas_to_mpz_vector); }

  // All residues, from -(p - 1)/2 to p/2.
  std::vector<mpz_class> balanced() const { return lifted(bpas_to_mpz_vector_balanced); }

  // The residues with one space between them.
  std::string to_decimal() const {
    std::vector<char> text(bpas_decimal_size(field_.handle(), size()));
    check(bpas_to_decimal(field_.handle(), text.data(), text.size(), data(), size()));
    return text.data();
  }

  Vector &operator+=(const Vector &b) { return assign(bpas_add, *this, b); }
  Vector &operator-=(const Vector &b) { return assign(bpas_sub, *this, b); }
  Vector &operator*=(const Vector &b) { return assign(bpas_mul, *this, b); }
  template <class T, class = detail::IfInteger<T>>
  Vector &operator*=(const T &c) { return *this = *this * c; }

  friend Vector operator+(const Vector &a, const Vector &b) { return combined(bpas_add, a, b); }
  friend Vector operator-(const Vector &a, const Vector &b) { return combined(bpas_sub, a, b); }
  friend Vector operator*(const Vector &a, const Vector &b) { return combined(bpas_mul, a, b); }
  friend Vector operator-(const Vector &a) { return a.mapped(bpas_neg); }
  template <class T, class = detail::IfInteger<T>>
  Vector operator*(const T &c) const { return mapped(bpas_scale, Vector(field_, {mpz_class(c)}).data()); }
  friend Vector inv(const Vector &a);
  friend Vector pow(const Vector &a, const mpz_class &e);
  friend Vector mul_pow_r(const Vector &a, int64_t s);

  friend bool operator==(const Vector &a, const Vector &b) {
    return a.field_ == b.field_ && a.size() == b.size() && std::equal(a.data(), a.data() + a.words_.size(), b.data());
  }
  friend bool operator!=(const Vector &a, const Vector &b) { return !(a == b); }
  friend std::ostream &operator<<(std::ostream &stream, const Vector &x) { return stream << x.to_decimal(); }

 private:
  using Combine = decltype(&bpas_add);

  explicit Vector(const Field &field) : field_(field) {}

  size_t words_of(size_t n) const {
    if (n > words_.max_size() / field_.words()) throw Error(BPAS_ERR_LIMIT, "bpas::Vector: the length is too large");
    return n * field_.words();
  }

  size_t offset_of(size_t i) const {
    if (i >= size()) throw Error(BPAS_ERR_LENGTH, "bpas::Vector: index " + std::to_string(i) + " is past the end");
    return i * field_.words();
  }

  std::vector<mpz_class> lifted(decltype(&bpas_to_mpz_vector) lift) const {
    std::vector<mpz_class> residues(size());
    check(lift(field_.handle(), detail::mpz_array(residues), data(), size()));
    return residues;
  }

  Vector &assign(Combine combine, const Vector &a, const Vector &b) {
    const bpas_field *f = detail::common_field(a, b);
    if (a.size() != b.size()) throw Error(BPAS_ERR_LENGTH, "bpas::Vector: the operands have different lengths");
    check(combine(f, data(), a.data(), b.data(), size()));
    return *this;
  }

  static Vector combined(Combine combine, const Vector &a, const Vector &b) {
    Vector out = for_overwrite(a.field_, a.size());
    out.assign(combine, a, b);
    return out;
  }

  template <class Call, class... Argument>
  Vector mapped(Call call, Argument... argument) const {
    Vector out = for_overwrite(field_, size());
    check(call(field_.handle(), out.data(), data(), argument..., size()));
    return out;
  }

  Field field_;
  std::vector<detail::UnsetWord> words_;
};

template <class T, class = detail::IfInteger<T>>
Vector operator*(const T &c, const Vector &a) { return a * c; }

// The inverse of each element. An element with no inverse is refused, with its index.
inline Vector inv(const Vector &a) { return a.mapped(bpas_inv); }

// Each element to a power of either sign. 0^0 is 1.
inline Vector pow(const Vector &a, const mpz_class &e) { return a.mapped(bpas_pow, e.get_mpz_t()); }

// Each element of a Fermat field times r^s, by shifting digits. s may be negative.
inline Vector mul_pow_r(const Vector &a, int64_t s) { return a.mapped(bpas_mul_pow_r, s); }

}  // namespace bpas

#endif  // BPAS_NATIVE_VECTOR_HPP

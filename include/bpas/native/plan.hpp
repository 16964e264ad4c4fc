// Part of <bpas/native.hpp>: transforms.

#ifndef BPAS_NATIVE_PLAN_HPP
#define BPAS_NATIVE_PLAN_HPP

#include "vector.hpp"

namespace bpas {

// The tables for transforms of one length. It is immutable, copies share their tables, and threads may share it.
class Plan {
 public:
  // Where a transform evaluates, as in Plan::Points().coset(psi).bit_reversed(). Value i is that at coset * root^i.
  class Points {
   public:
    // A primitive n-th root of unity, in place of the field's default.
    Points &root(const mpz_class &omega) { return root_ = {omega}, *this; }

    // Any element but zero, in place of 1. A square root of the root gives the negacyclic transform.
    Points &coset(const mpz_class &shift) { return coset_ = {shift}, *this; }

    // Values are written, and read by the inverse, in bit-reversed order. The length must be a power of two.
    Points &bit_reversed() { return bit_reversed_ = true, *this; }

    Points() : bit_reversed_(false) {}

   private:
    friend class Plan;
    // Each is one number, or none for the default.
    std::vector<mpz_class> root_, coset_;
    bool bit_reversed_;
  };

  // The length n may be any divisor of p - 1. Powers of two are fastest.
  Plan(const Field &field, size_t n, const Points &points = Points()) : field_(field), size_(n) {
    const Vector root(field, points.root_), coset(field, points.coset_);
    handle_ = detail::make_handle(bpas_plan_free, bpas_plan_new_general, field.handle(), n,
                                  root.size() ? root.data() : nullptr, coset.size() ? coset.data() : nullptr,
                                  points.bit_reversed_ ? BPAS_BIT_REVERSED : 0u);
  }

  const Field &field() const noexcept { return field_; }
  size_t size() const noexcept { return size_; }

  // Replaces x[i] by the sum of x[j] * (coset * root^i)^j. x must have the plan's field and size.
  void forward(Vector &x) const { check(bpas_fft(handle_for(x), x.data(), x.size())); }

  // Undoes forward(), the division by n included.
  void inverse(Vector &x) const { check(bpas_ifft(handle_for(x), x.data(), x.size())); }

  // Transforms each of the vectors of the plan's size that lie end to end in x.
  void forward_batch(Vector &x) const { check(bpas_fft_batch(handle_for(x), x.data(), size_, count_in(x))); }

  // Undoes forward_batch().
  void inverse_batch(Vector &x) const { check(bpas_ifft_batch(handle_for(x), x.data(), size_, count_in(x))); }

  // For the C calls. It is valid while this plan or a copy of it lives.
  const bpas_plan *handle() const noexcept { return handle_.get(); }

 private:
  const bpas_plan *handle_for(const Vector &x) const {
    detail::common_field(*this, x);
    return handle();
  }

  size_t count_in(const Vector &x) const {
    if (x.size() % size_) throw Error(BPAS_ERR_LENGTH, "bpas::Plan: the batch is no multiple of the plan's length");
    return x.size() / size_;
  }

  Field field_;
  size_t size_;
  detail::Shared<bpas_plan> handle_;
};

}  // namespace bpas

#endif  // BPAS_NATIVE_PLAN_HPP

// The paper's listings that take references. They overload BPAS's pointer forms.

#ifndef BPAS_CPP_PAPER_REFERENCES_HPP
#define BPAS_CPP_PAPER_REFERENCES_HPP

#include "../../FiniteFields/gfpf_arithmetic_decl.h"
#include "../paper.h"

namespace bpas_detail {

__extension__ typedef unsigned __int128 wide;

inline wide joined(usfixn64 low, usfixn64 high) { return static_cast<wide>(high) << 64 | low; }

// The r whose reciprocal floor(2^128/r) is (r0, r1). That is above 2^64, so dividing again gives r exactly.
// Words that are the reciprocal of no radix give 0, which the callee refuses.
inline usfixn64 radix_of(usfixn64 r0, usfixn64 r1) {
  const wide reciprocal = joined(r0, r1);
  if (r1 == 0) return 0;
  const usfixn64 r = static_cast<usfixn64>((0 - reciprocal) / reciprocal + 1);
  return 0 - reciprocal * r < r ? r : 0;
}

}  // namespace bpas_detail

// a becomes a modulo n.
inline void u64_mod_u64(usfixn64 &a, const usfixn64 &n) { u64_mod_u64(&a, n); }

// s1*2^64 + s0 = a*b. An output may be an input.
inline void mult_u64_u64(const usfixn64 &a, const usfixn64 &b, usfixn64 &s0, usfixn64 &s1) {
  const bpas_detail::wide product = static_cast<bpas_detail::wide>(a) * b;
  s0 = static_cast<usfixn64>(product);
  s1 = static_cast<usfixn64>(product >> 64);
}

// q is the third word of (x1*2^64 + x0) * (y1*2^64 + y0).
inline void mult_u128_u128_hi128(const usfixn64 &x0, const usfixn64 &x1, const usfixn64 &y0,
                                 const usfixn64 &y1, usfixn64 &q) {
  using bpas_detail::wide;
  // A carry lost from the middle sum belongs to the fourth word.
  const wide middle =
      (static_cast<wide>(x0) * y0 >> 64) + static_cast<wide>(x0) * y1 + static_cast<wide>(x1) * y0;
  q = static_cast<usfixn64>(middle >> 64) + x1 * y1;
}

// s1*2^64 + s0 is the integer in [0, p1*p2) with the plain residues a1 and a2.
inline void crt_mult_sub_u192_with_reduction(const usfixn64 &a1, const usfixn64 &a2,
                                             const crt_u192_data &data, usfixn64 &s0, usfixn64 &s1) {
  // BPAS's m1_mont is the form of 1/p2 modulo p1, which the paper calls m2.
  const sfixn m1 = covert_out(static_cast<sfixn>(data.m2_mont), static_cast<sfixn>(data.p2), 0);
  const sfixn m2 = covert_out(static_cast<sfixn>(data.m1_mont), static_cast<sfixn>(data.p1), 0);
  // No result has this high word, so it stays only after a failure that a handler was told of.
  const usfixn64 unwritten = 1ULL << 63;
  usfixn64 low = 0, high = unwritten;
  CRT(data.p1, data.p2, m1, m2, a1, a2, &low, &high);
  if (high == unwritten) return;
  bpas_detail::wide value = bpas_detail::joined(low, high);
  if (high >> 63) value += static_cast<bpas_detail::wide>(data.p1) * data.p2;
  s0 = static_cast<usfixn64>(value);
  s1 = static_cast<usfixn64>(value >> 64);
}

// x1*2^64 + x0 = q*r + m, where r1*2^64 + r0 is floor(2^128/r) and x1 is below r.
inline void div_by_const_R(const usfixn64 x0, const usfixn64 x1, const usfixn64 r0, const usfixn64 r1,
                           usfixn64 &q, usfixn64 &m) {
  div_by_const_R(&x0, &x1, &r0, &r1, &q, &m, bpas_detail::radix_of(r0, r1));
}

// x1*2^64 + x0 = s0 + s1*r + s2*r^2, where r1*2^64 + r0 is floor(2^128/r). The quotient and remainder
// of 2^64 by r are not read.
inline void lhc_by_R_u128(const usfixn64 x0, const usfixn64 x1, const usfixn64 &r0, const usfixn64 &r1,
                          const usfixn64 & /* u64_mod_R_q */, const usfixn64 & /* u64_mod_R_m */,
                          usfixn64 &s0, usfixn64 &s1, usfixn64 &s2) {
  LHC(x1, x0, bpas_detail::radix_of(r0, r1), &s0, &s1, &s2);
}

#endif  // BPAS_CPP_PAPER_REFERENCES_HPP

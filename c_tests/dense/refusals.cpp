// Bad operands of BPAS's dense polynomials go to the error handler, with the outputs untouched and nothing leaked.

#include "polynomials.hpp"

#include "../support/child.h"

#include <string>

namespace {

std::string message;

void note(const char *text) { message = text; }

#define REFUSED(call, cause) (message.clear(), (void)(call), CHECK(names(message.c_str(), #call, cause)))

void divide_by_zero() {
  const Modulus field(17);
  duspoly_t *r;
  plainRemPolynomialsInForm_spX(field.in_form({1, 2}), nullptr, &r, &field.P);
}

void modular() {
  const Modulus field(17), ring(15);
  const Prime_ptr *P = &field.P, even = {16, 0, 0};
  Operand a = field.in_form({1, 2, 5}), large = {{1, 17}, {}}, negative = {{-1, 1}, {}}, zero = {{0, 0}, {}};
  Operand line = {{1, 3}, {}}, square = {{1, 1, 1}, {}};
  duspoly_t overlong = {a.words.data(), 2, 2}, untouched, *u = &untouched, *v = u, *g = u;
  duspolysA_t *chain = nullptr;
  polysize_t size = -7;

  REFUSED(fftMulPolynomialsInForm_spX(a, large, &u, P), "element 1 of b is 17");
  REFUSED(plainSqrPolynomialInForm_spX(negative, &u, P), "element 0 of a is -1");
  REFUSED(plainMulPolynomialsInForm_spX(&overlong, a, &u, P), "lt = 2");
  REFUSED(KaratsubaMulPolynomialsInForm_spX(a, a, &u, nullptr), "P is NULL");
  REFUSED(GCDInForm_spX(a, a, &g, &even), "16");
  REFUSED(plainDivPolynomialsInForm_spX(a, zero, &u, &v, P), "b is zero");
  REFUSED(fastDivPolynomialInForm_wPSInv_4stepFFT_spX(nullptr, nullptr, &u, &v, P), "b is zero");
  REFUSED(plainRemPolynomialsInForm_spX(square, line, &u, &ring.P), "no inverse");
  REFUSED(extGCDInForm_spX(square, line, &u, &v, &g, &ring.P), "no inverse");
  REFUSED(sylvResultantInForm_spX(a, a, nullptr, P), "res is NULL");
  REFUSED(subresultantChainInForm_spX(a, large, &chain, &size, P), "not a residue");
  REFUSED(subresultantChainInForm_spX(square, line, &chain, &size, &ring.P), "no inverse");
  REFUSED(subresultantChainInForm_spX(a, a, &chain, nullptr, P), "sz is NULL");
  CHECK(u == &untouched && v == u && g == u && !chain && size == -7);

  const elem_t points[] = {4, 0, 4};
  REFUSED(interpolatePolynomialInForm_spX(points, points, 0, P), "n = 0");
  REFUSED(interpolatePolynomialInForm_spX(points, nullptr, 2, P), "v is NULL");
  REFUSED(interpolatePolynomialInForm_spX(points, points, 3, P), "point 2 repeats point 0");
  CHECK(!interpolatePolynomialInForm_spX(points, points, 3, P));

  // Without an output, these look at nothing.
  message.clear();
  plainMulPolynomialsInForm_spX(a, large, nullptr, P), plainRemPolynomialsInForm_spX(a, zero, nullptr, P);
  plainGCDInForm_spX(a, large, nullptr, P), subresultantChainInForm_spX(a, large, nullptr, nullptr, P);
  CHECK(message.empty());
}

void integers() {
  DUZP_t *a = new_DUZP({1, 2}), *c = a, overlong = {a->coefs, 2, 2}, hollow = {nullptr, 2, 1};
  REFUSED(multiplyPolynomials_DUZP_inp(&overlong, &c), "lt = 2");
  REFUSED(multiplyPolynomialsPreAlloc_DUZP(a, &hollow, &c), "b is NULL");
  REFUSED(divideTest_DUZP(&overlong, a, &c), "lt = 2");
  CHECK(!multiplyPolynomials_DUZP(a, &overlong) && !modularResultant_DUZP(&hollow, a, nullptr, 1, 0));
  CHECK(c == a && take(a) == (Poly{1, 2}));

  Poly x = {3, 4}, out = {9, 9, 9};
  REFUSED(univariateMultiplication(out.data(), x.data(), 2, x.data(), 0), "m = 0");
  REFUSED(univariateMultiplication(out.data(), nullptr, 2, x.data(), 2), "a is NULL");
  CHECK(out == Poly(3, 9));

  mpq_class f[] = {1, 2};
  f[1].get_den() = 0;
  DenseUnivariateRationalPolynomial().taylorShiftIncrementalCilkFor(f, 2, 16);
  CHECK(names(message.c_str(), "taylorShiftIncrementalCilkFor", "denominator of element 1") && f[0] == 1);
}

}  // namespace

int main() {
  CHECK(exits_with("b is zero", divide_by_zero));
  bpas_set_error_handler(note);
  modular(), integers();
}

/* Output and inputs may lie anywhere in one buffer, at any multiple of 8 bytes, and lengths may be 0 or 1.
 * The result is that of separate vectors, and no other word changes. */

#include "../support/oracle.h"

typedef bpas_status call(const bpas_field *, uint64_t *, const uint64_t *, const uint64_t *, size_t);

static bpas_status poly_mul(const bpas_field *f, uint64_t *out, const uint64_t *a, const uint64_t *b, size_t n) {
  return bpas_poly_mul(f, out, a, n, b, n);
}

static bpas_status neg(const bpas_field *f, uint64_t *out, const uint64_t *a, const uint64_t *b, size_t n) {
  return (void)b, bpas_neg(f, out, a, n);
}

static bpas_status inv(const bpas_field *f, uint64_t *out, const uint64_t *a, const uint64_t *b, size_t n) {
  return (void)b, bpas_inv(f, out, a, n);
}

static int is_right(const oracle *o, call *op, const uint64_t *out, const uint64_t *a, const uint64_t *b, size_t n) {
  if (op == poly_mul) return n == 0 || is_product(o, out, 2 * n - 1, 0, a, n, b, n);
  int right = 1;
  mpz_t x, y;
  mpz_inits(x, y, NULL);
  for (size_t i = 0; i < n * o->k && right; i += o->k) {
    value_of(o, x, a + i);
    value_of(o, y, op == bpas_scale ? b : b + i);
    if (op == bpas_add) mpz_add(x, x, y);
    else if (op == bpas_sub) mpz_sub(x, x, y);
    else if (op == neg) mpz_neg(x, x);
    else if (op == inv) mpz_invert(x, x, o->p);
    else mpz_mul(x, x, y);
    right = holds(o, out + i, x);
  }
  mpz_clears(x, y, NULL);
  return right;
}

static void overlaps(const oracle *o, const bpas_field *f, call *op, size_t n) {
  /* In words: the same place, a word on, an element on, half a vector on, and clear of all those. */
  const size_t k = o->k, places[] = {0, 1, k, (n / 2 + 1) * k, 3 * (n + 1) * k + 3}, count = 6 * n + 8;
  uint64_t *before = new_vector(o, count), *buffer = new_vector(o, count), *expected = new_vector(o, count);
  uint64_t *apart = new_vector(o, 2 * n);
  size_t written = op == poly_mul && n > 0 ? 2 * n - 1 : n;

  /* Words from which an element can start anywhere, and is not zero. */
  uint64_t bound = o->r ? o->r : mpz_getlimbn(o->p, k - 1);
  for (size_t i = 0; i < count * k; i++) before[i] = bound - 1 - random_word() % (i % 3 ? 2 : bound - 1);
  for (size_t pair = 0; pair < COUNT(places) * COUNT(places); pair++) {
    size_t a = places[pair / COUNT(places)], b = places[pair % COUNT(places)];
    OK(op(f, apart, before + a, before + b, n));
    CHECK(is_right(o, op, apart, before + a, before + b, n));
    for (const size_t *out = places; out < places + COUNT(places); out++) {
      memcpy(buffer, before, count * k * sizeof *buffer);
      memcpy(expected, before, count * k * sizeof *buffer);
      memcpy(expected + *out, apart, written * k * sizeof *buffer);
      OK(op(f, buffer + *out, buffer + a, buffer + b, n));
      CHECK(same(o, buffer, expected, count));
    }
  }
  free(before), free(buffer), free(expected), free(apart);
}

static void transforms_at_each_alignment(const oracle *o, const bpas_field *f, size_t n) {
  uint64_t *x = random_vector(o, n), *buffer = new_vector(o, n + 8), *omega = new_vector(o, 1);
  bpas_plan *plan;
  OK(bpas_root_of_unity(f, omega, n));
  OK(bpas_plan_new(&plan, f, n, NULL));
  OK(bpas_fft_batch(plan, NULL, n, 0));
  for (uint64_t *y = buffer; y < buffer + 8; y++) {
    memcpy(y, x, n * o->k * sizeof *y);
    OK(bpas_fft(plan, y, n));
    CHECK(is_transform(o, y, x, n, omega));
    OK(bpas_ifft(plan, y, n));
    CHECK(same(o, y, x, n));
  }
  bpas_plan_free(plan);
  free(x), free(buffer), free(omega);
}

static void test(const oracle *o, const bpas_field *f) {
  call *const ops[] = {bpas_add, bpas_sub, bpas_mul, bpas_scale, neg, inv, poly_mul};
  const size_t lengths[] = {0, 1, 2, 7, 37};
  for (size_t op = 0; op < COUNT(ops); op++) {
    for (size_t i = 0; i < COUNT(lengths); i++) overlaps(o, f, ops[op], lengths[i]);
    if (ops[op] != bpas_scale) OK(ops[op](f, NULL, NULL, NULL, 0));
  }
  /* Several of the chunks into which a long vector is cut. */
  overlaps(o, f, bpas_sub, 2500 / o->k);
  for (size_t n = 1; n <= 256; n *= 4) transforms_at_each_alignment(o, f, n);
}

int main(void) {
  in_each_field(test);
  return 0;
}

/* The paper's six-step algorithm, composed from its steps, equals DFT_general and direct evaluation. */

#include "support/oracle.h"

#include <pthread.h>

static void six_step(const oracle *o, uint64_t *x, int K, int n, const uint64_t *omega) {
  if (n == K) {
    DFT_K(x, omega);
    return;
  }
  int J = n / K;
  uint64_t *root = new_vector(o, 1);
  stride_permutation(x, K, J);
  power_of(o, root, omega, K);
  for (int i = 0; i < K; i++) six_step(o, x + i * J * o->k, K, J, root);
  twiddle(x, J, K, omega);
  stride_permutation(x, J, K);
  power_of(o, root, omega, J);
  for (int j = 0; j < J; j++) DFT_K(x + j * K * o->k, root);
  stride_permutation(x, K, J);
  free(root);
}

/* A primitive root that is not the default one. */
static uint64_t *new_root(const oracle *o, const bpas_field *f, size_t n) {
  uint64_t *omega = new_vector(o, 1);
  OK(bpas_root_of_unity(f, omega, n));
  power_of(o, omega, omega, random_word() % n | 1);
  return omega;
}

static void composes(const oracle *o, const bpas_field *f) {
  const int shapes[][2] = {{2, 1}, {2, 5}, {4, 3}, {8, 3}, {16, 1}, {16, 3}, {32, 2}, {64, 2}, {512, 1}};
  OK(bpas_select_field(f));
  for (size_t i = 0; i < COUNT(shapes); i++) {
    int K = shapes[i][0], e = shapes[i][1], n = 1;
    for (int level = 0; level < e; level++) n *= K;
    uint64_t *omega = new_root(o, f, n), *x = random_vector(o, n);
    if (i % 2) scramble(o, x + (n - 1) * o->k);
    uint64_t *whole = copy_of(o, x, n), *steps = copy_of(o, x, n);
    DFT_general(whole, K, e, omega);
    six_step(o, steps, K, n, omega);
    CHECK(is_transform(o, whole, x, n, omega));
    CHECK(same(o, steps, whole, n));
    free(omega), free(x), free(whole), free(steps);
  }
}

static void base_cases(const oracle *o, const bpas_field *f) {
  const struct {
    void (*call)(void *, const void *);
    size_t n;
  } cases[] = {{DFT8, 8}, {DFT16, 16}, {DFT32, 32}, {DFT64, 64}, {DFT_K, 1}};
  OK(bpas_select_field(f));
  for (size_t i = 0; i < COUNT(cases) + 20; i++) {
    size_t n = i < COUNT(cases) ? cases[i].n : 2;
    uint64_t *omega = new_root(o, f, n), *x = random_vector(o, n);
    if (i % 3 == 1) scramble(o, x);
    uint64_t *y = copy_of(o, x, n);
    if (i < COUNT(cases)) cases[i].call(y, omega);
    else DFT2(y, y + o->k);
    CHECK(is_transform(o, y, x, n, omega));
    free(omega), free(x), free(y);
  }
}

static void permutes_and_twiddles_any_shape(const oracle *o, const bpas_field *f) {
  const int shapes[][2] = {{0, 4}, {4, 0}, {1, 7}, {7, 1}, {3, 2}, {17, 35}};
  OK(bpas_select_field(f));
  mpz_t z, factor;
  mpz_inits(z, factor, NULL);
  for (size_t s = 0; s < COUNT(shapes); s++) {
    int m = shapes[s][0], n = shapes[s][1];
    uint64_t *x = random_vector(o, m * n), *moved = copy_of(o, x, m * n), *scaled = copy_of(o, x, m * n);
    uint64_t *omega = new_vector(o, 1);
    scramble(o, omega);
    stride_permutation(moved, m, n);
    twiddle(scaled, m, n, omega);
    for (int place = 0; place < m * n; place++) {
      int row = place / m, column = place % m;
      CHECK(same(o, moved + (column * n + row) * o->k, x + place * o->k, 1));
      value_of(o, factor, omega);
      mpz_powm_ui(factor, factor, row * column, o->p);
      value_of(o, z, x + place * o->k);
      mpz_mul(z, z, factor);
      CHECK(holds(o, scaled + place * o->k, z));
    }
    free(x), free(moved), free(scaled), free(omega);
  }
  mpz_clears(z, factor, NULL);
}

static void convolves(const oracle *o, const bpas_field *f) {
  OK(bpas_select_field(f));
  for (int n = 1; n <= 64; n *= 4) {
    uint64_t *omega = new_root(o, f, n), *a = random_vector(o, n), *b = random_vector(o, n);
    scramble(o, b);
    uint64_t *product = copy_of(o, a, n), *square = copy_of(o, b, n);
    FastConvolution(product, b, omega, n);
    FastConvolution(square, square, omega, n);
    CHECK(is_product(o, product, n, 1, a, n, b, n) && is_product(o, square, n, 1, b, n, b, n));
    free(omega), free(a), free(b), free(product), free(square);
  }
}

static void *moves_single_words(void *unused) {
  sfixn x[] = {0, 1, 2, 3, 4, 5};
  const sfixn expected[] = {0, 3, 1, 4, 2, 5};
  stride_permutation(x, 3, 2);
  CHECK(memcmp(x, expected, sizeof x) == 0);
  return unused;
}

static void a_selection_keeps_its_field_and_its_thread(void) {
  typedef sfixn ELEMENTS[4];
  ELEMENTS x[2] = {{1, 0, 0, 0}, {2, 0, 0, 0}}, minus_one = {0, 0, 0, 4};
  const ELEMENTS expected[2] = {{3, 0, 0, 0}, {0, 0, 0, 4}};
  bpas_field *f;
  pthread_t thread;
  OK(bpas_field_new_fermat(&f, 4, 4));
  OK(bpas_select_field(f));
  bpas_field_free(f);
  CHECK(pthread_create(&thread, NULL, moves_single_words, NULL) == 0 && pthread_join(thread, NULL) == 0);
  stride_permutation(x, 2, 1);
  twiddle(x, 2, 1, minus_one);
  DFT2(&x[0], &x[1]);
  CHECK(memcmp(x, expected, sizeof x) == 0);
  OK(bpas_select_field(NULL));
  moves_single_words(NULL);
}

int main(void) {
  in_each_field(composes);
  in_each_field(base_cases);
  in_each_field(permutes_and_twiddles_any_shape);
  in_each_field(convolves);
  a_selection_keeps_its_field_and_its_thread();
  return 0;
}

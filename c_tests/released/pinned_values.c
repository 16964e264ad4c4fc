/* The default roots and the fields of bpas_field_choose never change, since stored transforms depend on them.
 * Each digest is what the first release with those calls gives. Never update one. */

#include "../support/check.h"

static uint64_t digest;
static int failures;

static void absorb(uint64_t word) {
  digest = (digest ^ word) * 0x9e3779b97f4a7c15;
  digest ^= digest >> 29;
}

static void settle(const char *what, uint64_t expected) {
  if (digest != expected) failures++, fprintf(stderr, "%s changed: 0x%016llx\n", what, (unsigned long long)digest);
  digest = 0;
}

/* A root fixes those of lower order, so a few orders stand for all. The field is freed. */
static void absorb_roots(bpas_field *field) {
  uint64_t root[256];
  size_t top = bpas_field_two_adicity(field) < 30 ? bpas_field_two_adicity(field) : 30;
  const size_t logs[] = {0, 1, top / 4, top / 2, top};
  for (size_t i = 0; i < COUNT(logs); i++) {
    OK(bpas_root_of_unity(field, root, (size_t)1 << logs[i]));
    for (size_t j = 0; j < bpas_field_words(field); j++) absorb(root[j]);
  }
  bpas_field_free(field);
}

/* Every size for short transforms, and a sample of sizes for longer ones. */
static void chosen_fields(void) {
  for (unsigned log = 0; log <= 36; log += 4) {
    for (size_t bits = 0; bits <= 16384; bits += log == 0 || bits < 600 ? 1 : 37) {
      bpas_field *field = NULL;
      absorb(bpas_field_choose(&field, bits, (size_t)1 << log));
      if (field) absorb(bpas_field_radix(field)), absorb(bpas_field_words(field));
      bpas_field_free(field);
    }
  }
  settle("the chosen fields", 0x39de71374728fc78);
}

static void native_roots(void) {
  const uint64_t words[] = {3, 17, 65537, 998244353, 1108307720798209, 4179340454199820289, 0xffffffff00000001};
  const char *const large[] = {"65537", "0x7fffffffffffffffffffffffffffffff",
                               "0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001"};
  const srgfn_prime small[] = {{1, 256}, {4, 4}, {4, 6}, {16, 13216}, {64, 13694}};
  bpas_field *field;
  mpz_t p;
  mpz_init(p);
  for (size_t i = 0; i < COUNT(words); i++) OK(bpas_field_new_word(&field, words[i])), absorb_roots(field);
  settle("the roots of word fields", 0xed86b05f0c5e2b7e);
  for (size_t i = 0; i < COUNT(large); i++) {
    CHECK(mpz_set_str(p, large[i], 0) == 0);
    OK(bpas_field_new_mpz(&field, p)), absorb_roots(field);
  }
  settle("the roots of GMP fields", 0x869e2c2e374f0884);
  for (size_t i = 0; i < COUNT(small); i++) {
    OK(bpas_field_new_fermat(&field, small[i].radix, small[i].k)), absorb_roots(field);
  }
  for (size_t bits = 20; bits < 16000; bits += bits < 1000 ? 30 : bits) {
    OK(bpas_field_choose(&field, bits, 1 << 16)), absorb_roots(field);
  }
  settle("the roots of Fermat fields", 0x2abd4971bb21d8aa);
  mpz_clear(p);
}

/* Every order up to 1000 that divides p - 1. The field is freed. */
static void absorb_every_order(bpas_field *field) {
  uint64_t root[16];
  for (size_t n = 1; n <= 1000; n++) {
    bpas_status status = bpas_root_of_any_order(field, root, n);
    absorb(status);
    for (size_t j = 0; j < bpas_field_words(field) && status == BPAS_OK; j++) absorb(root[j]);
  }
  bpas_field_free(field);
}

static void roots_of_any_order(void) {
  const uint64_t words[] = {7, 2521, 998244353, 0x1fffffffffffffff, 0xffffffff00000001};
  const char *const large[] = {"0x7fffffffffffffffffffffffffffffff",
                               "0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001"};
  const srgfn_prime fermat[] = {{4, 6}, {16, 13216}, {8, (1ull << 59) + (1ull << 16)}, {16, (1ull << 58) + 1024}};
  bpas_field *field;
  mpz_t p;
  mpz_init(p);
  for (size_t i = 0; i < COUNT(words); i++) OK(bpas_field_new_word(&field, words[i])), absorb_every_order(field);
  for (size_t i = 0; i < COUNT(large); i++) {
    CHECK(mpz_set_str(p, large[i], 0) == 0);
    OK(bpas_field_new_mpz(&field, p)), absorb_every_order(field);
  }
  for (size_t i = 0; i < COUNT(fermat); i++) {
    OK(bpas_field_new_fermat(&field, fermat[i].radix, fermat[i].k)), absorb_every_order(field);
  }
  settle("the roots of any order", 0xc86dda78de3d5cfc);
  mpz_clear(p);
}

static void roots_of_bpas(void) {
  const srgfn_prime *const lists[] = {p_list_1, p_list_2, p_list_3, p_list_4, p_list_5, p_list_6};
  usfixn64 root[64];
  for (size_t i = 0; i < COUNT(lists); i++) {
    compute_nth_root_of_unity_for_srgfn(lists[i][0], root, 4096);
    for (int j = 0; j < lists[i][0].k; j++) absorb(root[j]);
  }
  for (size_t i = 0; i < COUNT(fourier_primes_u64_table); i += 97) {
    Prime_ptr *prime = smallprimefield_get_prime_constants((long long)fourier_primes_u64_table[i]);
    compute_nth_root_of_unity_for_small_prime(fourier_primes_u64_table[i], root, 1 << 20);
    absorb(root[0]), absorb((uint64_t)smallprimefield_PrimitiveRootofUnity(1 << 20, prime));
    free(prime);
  }
  settle("the roots of BPAS's finders", 0xbaaec75e76ac11ef);
}

int main(void) {
  chosen_fields();
  native_roots();
  roots_of_any_order();
  roots_of_bpas();
  return failures;
}

/* The version of the headers is that of the library, and ranks of different releases refuse each other. */

#include "support/check.h"

#include <bpas/distributed.h>

static const char *peer_version;

/* Stands for a second rank that differs from this one only in its version. Ranks compare a word by uniting it and its
 * complement, and a version's word is its text, the last byte lowest. */
static uint64_t word_of(const char *version) {
  uint64_t word = 0;
  for (; *version; version++) word = (word << 8 | word >> 56) ^ (unsigned char)*version;
  return word;
}

static int unite(ptrdiff_t context, uint64_t *words, int count) {
  (void)context;
  if (count < 2 || words[0] != word_of(bpas_version())) return 0;
  words[0] |= word_of(peer_version), words[1] |= ~word_of(peer_version);
  return 0;
}

static bpas_status plan_beside(const char *version) {
  bpas_exchange link = {0, 0, 2, 1, 1 << 16, unite, NULL, NULL};
  bpas_field *f;
  bpas_mpi_plan *plan = NULL;
  peer_version = version;
  OK(bpas_field_new_word(&f, 998244353));
  bpas_status status = bpas_mpi_plan_over(&plan, f, 1024, NULL, &link, 0, BPAS_OK);
  bpas_mpi_plan_free(plan), bpas_field_free(f);
  return status;
}

int main(void) {
  char expected[64];
  snprintf(expected, sizeof expected, "%d.%d.%d", BPAS_VERSION_MAJOR, BPAS_VERSION_MINOR, BPAS_VERSION_PATCH);
  CHECK(strcmp(bpas_version(), expected) == 0);
  OK(plan_beside(expected));
  CHECK(plan_beside("0.1.0") == BPAS_ERR_ARGUMENT && strstr(bpas_last_error(), "different releases"));
  return 0;
}

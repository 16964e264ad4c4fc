/* BPAS's types, constants and static helpers, and the C headers that its callers count on. */

#ifndef FINITEFIELDS_GFPF_TYPES_H
#define FINITEFIELDS_GFPF_TYPES_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "../bpas/compat_types.h"

#ifndef U64_MAX
#define U64_MAX 0xFFFFFFFFFFFFFFFFULL
#endif
#ifndef U32_MAX
#define U32_MAX 0xFFFFFFFFU
#endif
#define U64_MASK U64_MAX
#define U32_MASK U32_MAX
#define U32_BASE (1ULL << 32)
#define BASE_U32 U32_BASE
#ifndef MAX_CMD_LEN
#define MAX_CMD_LEN 4096
#endif
#ifndef MAX_PATH_LEN
#define MAX_PATH_LEN 4096
#endif

static char const *quadline BPAS_UNUSED = "------------------\n";
static char const *shortline BPAS_UNUSED = "----------------------------------\n";
static char const *longline BPAS_UNUSED = "---------------------------------------------------------------\n";

/* The base cases that BPAS lists. libbpas accepts every power of two. */
static int supported_small_prime_DFT_K[7] BPAS_UNUSED = {4, 8, 16, 32, 64, 128, 256};
static int supported_gfpf_DFT_K[4] BPAS_UNUSED = {8, 16, 32, 64};

/* Reports a check. The status 1 means that it failed, and ends the process. */
static inline void print_verification_msg(const char *msg, int status) {
  if (!msg) {
    printf("ERROR: print_verification_msg: msg is NULL\n");
    exit(1);
  }
  printf("[verifying %s]...%s\n", msg, status == 1 ? "FAILED!" : "VERIFIED!");
  if (status == 1) exit(1);
  fputs(quadline, stdout);
}

/* A file that cannot be written would leave the caller with wrong data. */
static inline void bpas_file_failed(const char *path) {
  perror(path);
  exit(EXIT_FAILURE);
}

/* A line for each digit, and an empty one after each of n elements. Mode 0 overwrites, and 1 appends. */
static inline void printVectorToFile(usfixn64 *v, int n, int k, const char *path, int mode) {
  FILE *file = fopen(path, mode == 1 ? "a" : "w");
  int i, j, failed;
  if (!file) bpas_file_failed(path);
  for (i = 0; i < n; i++) {
    for (j = 0; j < k; j++) fprintf(file, "%llu\n", *v++);
    fputc('\n', file);
  }
  failed = ferror(file);
  if (fclose(file) != 0 || failed) bpas_file_failed(path);
}

#ifdef __cplusplus
extern "C"
#endif
void bpas_read_words(usfixn64 *v, size_t most, const char *path);

/* Reads up to n*k decimal words, and returns v. The file is in UTF-8 or UTF-16, and holds a list such as
 * bpas_from_decimal takes. Anything else before the last word fails as bpas_set_error_handler describes. */
static inline usfixn64 *readVectorFromFile(usfixn64 *v, int n, int k, const char *path) {
  bpas_read_words(v, (long long)n * k > 0 ? (size_t)((long long)n * k) : 0, path);
  return v;
}

static inline void printVector(usfixn64 *v, int n, int k, const char *name) {
  int i, j;
  for (i = 0; i < n; i++) {
    for (j = 0; j < k; j++) printf("%s[%d,%d] = %llu \n", name, i, j, *v++);
    putchar('\n');
  }
}

/* Prints the digits side by side, and marks those that differ. */
static inline void compare_vectors(usfixn64 *x, usfixn64 *y, int n, int k, const char *xname,
                                   const char *yname) {
  int i, j;
  for (i = 0; i < n; i++)
    for (j = 0; j < k; j++, x++, y++)
      printf("[%s,%s][%d,%d] = [%llu\t,\t%llu]%s\n", xname, yname, i, j, *x, *y,
             *x == *y ? "" : "... MISMATCH");
}

#endif /* FINITEFIELDS_GFPF_TYPES_H */

/* readVectorFromFile and bpas_from_decimal read a list however it was saved, or say where they cannot. */

#define _POSIX_C_SOURCE 200809L

#include "support/child.h"

#define PATH "saved_lists.txt"

enum { N = 4, UNTOUCHED = 99 };
enum { UTF8, LITTLE_ENDIAN_16, BIG_ENDIAN_16, ENCODINGS };

static const char *const CLEAN[] = {
    "12\n345\n\n6\n7\n\n",
    "12 345\t6\f7",
    "\xef\xbb\xbf" "12\r\n345\r\n\r\n6\r\n7\r\n",
    "\r12\r345\r\r6\r7\r\x1a",
    "12\xe2\x80\xa8" "345\xc2\x85" "6\xc2\xa0\n\xef\xbb\xbf+007",
    /* Spreadsheets. */
    "12,345,6,7",
    "12,345\r\n6,7\r\n,\r\n",
    "sep=;\n12;345;;\n;;;\n6;7;;\n",
    "\"12\",\"345\",\"\"\n\"6\",\"7\",\"\"\n",
    "12, 345, 6,\n7",
    /* Python. */
    "[12, 345, 6, 7]\n",
    "x = [[12, 345],\n     [6, 7],\n]",
    "(12L, 345L, 6L, 7L,)",
    "['12', '345', '6', '7']",
    "[[ 12 345]\n [  6   7]]",
    "array([ 12, 345,   6,   7], dtype=uint64)",
    "[np.uint64(12), np.uint64(345), mpz(6), mpz(7)]",
    /* Maple. */
    "v := [12, 34\\\n5, 6\n, 7];\n",
    "Vector([12,3\\\r\n45,\\\r\n6,7]):",
    "<12,345,6,7>",
    /* Brackets that cannot stand for a sign. */
    "(12, 345)\n(6, 7)",
    "((12), (345), (6), (7))",
    "[12, [345, 6], 7]",
};

static const char *const REFUSED[][2] = {
    {"12\r\n\r\n  34x5 6 7", "line 3, column 3: found \"34x5\""},
    {"\xef\xbb\xbf" "digit\n1\n2\n3\n4", "line 1, column 1: found \"digit\""},
    {"1\r2\r5.76E+17\r4", "line 3, column 1: found \"5.76E+17\""},
    {"1,,2,3,4", "line 1, column 2: found \",,2,3,4\""},
    {"1,2\n,3\n4,5", "line 2, column 1: found \",3\""},
    {"1\t\"\"\t2\t3\t4", "line 1, column 3"},
    {"1,2\n3,\n4,5", "line 2, column 2: found \",\": the last cell"},
    {"1;\n2;3\n4;5", "line 1, column 2: found \";\": the last cell"},
    {"1;2,5;3;4", "line 1, column 1: found \"1;2,5;3;4\""},
    {"1\t2,345\t4", "one kind of separator"},
    {"12\n1,234\n6\n7", "line 2, column 1: found \"1,234\""},
    {"1,000\n2,000", "thousands"},
    {"\"1,234\",2,3,4", "1,234"},
    {"1\xc2\xa0" "234 5 6", "line 1, column 1"},
    {"[1, 2, ..., 3, 4]", "column 8: found \"...\""},
    {"Vector(3, [1, 2, 3])", "found \"Vector(3\""},
    {"[1, 2) 3 4", "column 6: found \")\""},
    {"[1, 2, 3", "never closed"},
    {"1 2-3 4", "found \"2-3\""},
    {"1,(2),3,4", "line 1, column 3: found \"(2),3,4\""},
    {"(1)\r\n2\r\n3\r\n4", "line 1, column 1: found \"(1)\""},
    {"(1)\n(2)\n(3)\n(4)", "minus sign"},
    {"1\n(2,345)\n4", "line 2, column 1"},
    {"[1]\t2\t3\t4", "line 1, column 1"},
    {"[1, 2, 3, ( 4 )]", "line 1, column 11"},
    {"12\n3,50\n7", "line 2, column 1: found \"3,50\""},
    {"1,50\n2,05", "line 2, column 1: found \"2,05\""},
    {"sep=;\n1,50\n2,25", "decimals"},
    {"1,50;;\n2,25;;", "decimals"},
};

/* Each has more than N numbers. The cause is NULL where the first N are 1, 2, 3, 4, and else the last is a piece. */
static const char *const LONGER[][2] = {
    {"1,2,3,4,5,6", NULL},
    {"1,2,3,4,,label", NULL},
    {"1,2,3,4,5.5", NULL},
    {"1;2;3;4;5,76E+17", NULL},
    {"1 2 3 4 567 and so on", NULL},
    {"[1,2,3,4,567]", NULL},
    {"1;2;3;4,76E+17\r\n", "line 1"},
    {"1\n2\n3\n4,76E+17\n", "line 4, column 1: found \"4,76E+17\""},
    {"1\n2\n3\n4,567\n", "line 4, column 1: found \"4,567\""},
    {"1\n2\n3\n4,50\n", "line 4, column 1: found \"4,50\""},
    {"1,2\n3,4,567.25\n", "line 2, column 3"},
    {"1,2\n3,4;name;5", "line 2, column 1"},
    {"1,234,567,890,123\t12\n", "one kind of separator"},
    {"1;2;3;4 567\n", "one kind of separator"},
};

static char message[512];
static void note(const char *text) { snprintf(message, sizeof message, "%s", text); }

static void save(const char *text, int encoding, int marked) {
  FILE *file = fopen(PATH, "wb");
  CHECK(file);
  if (encoding == UTF8) fputs(text, file);
  for (const unsigned char *c = (const unsigned char *)text; encoding != UTF8 && *c; marked = 0) {
    unsigned unit = 0xfeff;
    if (!marked) {
      int more = *c >= 0xe0 ? 2 : *c >= 0xc0;
      for (unit = *c++ & (more ? 0x3f >> more : 0x7f); more--;) unit = unit << 6 | (*c++ & 0x3f);
    }
    fputc(encoding == BIG_ENDIAN_16 ? unit >> 8 : unit & 0xff, file);
    fputc(encoding == BIG_ENDIAN_16 ? unit & 0xff : unit >> 8, file);
  }
  CHECK(fclose(file) == 0);
}

/* Without a cause, the file must give `expected`. With one, it must be refused with the vector untouched. */
static void read_back(const usfixn64 expected[N], const char *cause) {
  usfixn64 v[N + 1] = {UNTOUCHED, UNTOUCHED, UNTOUCHED, UNTOUCHED, UNTOUCHED};
  *message = '\0';
  CHECK(readVectorFromFile(v, 2, 2, PATH) == v && v[N] == UNTOUCHED);
  CHECK(cause ? names(message, "readVectorFromFile", cause) && strstr(message, PATH) : !*message);
  for (int i = 0; i < N; i++) CHECK(v[i] == (cause ? UNTOUCHED : expected[i]));
}

static void read_without_a_handler(void) {
  usfixn64 v[N];
  bpas_set_error_handler(NULL);
  readVectorFromFile(v, N, 1, PATH);
}

static void words_and_lengths(void) {
  save("18446744073709551615 -1 0 1 and the rest is not read", UTF8, 0);
  read_back((usfixn64[]){U64_MAX, U64_MAX, 0, 1}, NULL);
  save("5\n", UTF8, 0);
  read_back((usfixn64[]){5, UNTOUCHED, UNTOUCHED, UNTOUCHED}, NULL);
  save("1 18446744073709551616", UTF8, 0);
  read_back(NULL, "column 3: found \"18446744073709551616\": it does not fit");
  save("1\n2\xff", UTF8, 0);
  read_back(NULL, "line 2, column 1");
  CHECK(exits_with("line 2, column 1", read_without_a_handler));

  enum { LONG = 30000 };
  static usfixn64 stored[LONG], v[LONG];
  for (int i = 0; i < LONG; i++) stored[i] = 0x9e3779b97f4a7c15ULL * (unsigned)i;
  printVectorToFile(stored, LONG / 3, 3, PATH, 0);
  for (int n = 3200; n <= LONG; n += n < 3230 ? 1 : LONG - 3230) {
    CHECK(memcmp(readVectorFromFile(v, n, 1, PATH), stored, n * sizeof *v) == 0 && (n == LONG || v[n] == 0));
  }
  CHECK(remove(PATH) == 0);
  read_back(NULL, "No such file");
}

static void a_pipe_that_stays_open(void) {
  int ends[2];
  usfixn64 v[2] = {0};
  CHECK(pipe(ends) == 0 && write(ends[1], "8\n9\n", 4) == 4 && dup2(ends[0], STDIN_FILENO) >= 0);
  alarm(60);
  readVectorFromFile(v, 2, 1, "/dev/stdin");
  CHECK(v[0] == 8 && v[1] == 9);
}

int main(void) {
  const usfixn64 expected[N] = {12, 345, 6, 7};
  bpas_field *field;
  uint64_t x[N];
  OK(bpas_field_new_word(&field, 65537));
  bpas_set_error_handler(note);
  for (size_t i = 0; i < COUNT(CLEAN); i++) {
    fprintf(stderr, "list %zu\n", i);
    OK(bpas_from_decimal(field, memset(x, 0, sizeof x), CLEAN[i], N));
    CHECK(memcmp(x, expected, sizeof x) == 0);
    for (int form = 0; form < 2 * ENCODINGS; form++) save(CLEAN[i], form / 2, form % 2), read_back(expected, NULL);
  }
  for (size_t i = 0; i < COUNT(REFUSED); i++) {
    const char *text = REFUSED[i][0], *cause = REFUSED[i][1];
    CHECK(bpas_from_decimal(field, x, text, N) == BPAS_ERR_ARGUMENT && strstr(bpas_last_error(), cause));
    CHECK(memcmp(x, expected, sizeof x) == 0);
    for (int encoding = 0; encoding < ENCODINGS; encoding++) save(text, encoding, 1), read_back(NULL, cause);
  }
  for (size_t i = 0; i < COUNT(LONGER); i++) {
    fprintf(stderr, "longer list %zu\n", i);
    save(LONGER[i][0], UTF8, 0), read_back((usfixn64[]){1, 2, 3, 4}, LONGER[i][1]);
  }
  OK(bpas_from_decimal(field, x, "(5)\n", 1));
  words_and_lengths();
  a_pipe_that_stays_open();
  bpas_field_free(field);
  return 0;
}

/* Assertions that NDEBUG does not remove. */

#ifndef SUPPORT_CHECK_H
#define SUPPORT_CHECK_H

#include "bpas.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

static inline void check_at(int holds, const char *text, const char *file, int line) {
  if (holds) return;
  fprintf(stderr, "%s:%d: failed: %s\nlast error: %s\n", file, line, text, bpas_last_error());
  exit(2);
}

#define CHECK(condition) check_at(!!(condition), #condition, __FILE__, __LINE__)
#define OK(call) CHECK((call) == BPAS_OK)

/* Whether a message begins with the name of the call written as `call_text`, and holds `cause`. */
static inline int names(const char *message, const char *call_text, const char *cause) {
  size_t length = strcspn(call_text, "(");
  return strncmp(message, call_text, length) == 0 && message[length] == ':' && strstr(message, cause);
}

#endif /* SUPPORT_CHECK_H */

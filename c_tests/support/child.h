/* Tests of calls that end the process. In C, define _POSIX_C_SOURCE before any header. */

#ifndef SUPPORT_CHILD_H
#define SUPPORT_CHILD_H

#include "check.h"

#include <sys/wait.h>
#include <unistd.h>

/* Whether `body`, run in a child, writes one line to stderr, which holds `cause`, and exits with 1. */
static inline int exits_with(const char *cause, void (*body)(void)) {
  int ends[2], status;
  char text[1024] = {0};
  CHECK(fflush(NULL) == 0 && pipe(ends) == 0);
  pid_t child = fork();
  CHECK(child >= 0);
  if (child == 0) {
    dup2(ends[1], STDERR_FILENO);
    body();
    _exit(0);
  }
  close(ends[1]);
  size_t length = 0;
  for (ssize_t got; (got = read(ends[0], text + length, sizeof text - 1 - length)) > 0;) length += got;
  close(ends[0]);
  CHECK(waitpid(child, &status, 0) == child);
  return WIFEXITED(status) && WEXITSTATUS(status) == 1 && strstr(text, cause) &&
         strchr(text, '\n') == text + length - 1;
}

#endif /* SUPPORT_CHILD_H */

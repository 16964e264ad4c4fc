/* Usage: pool address_space | last_thread | thread_limit | many_cpus
 * The pool takes nothing that the host or a call needs. Every mode runs with more thread-local data than a pool
 * thread has stack. */

#include "address_limit.h"

#include <dlfcn.h>
#include <errno.h>
#include <sched.h>
#include <sys/syscall.h>

enum { K = 8, N = 1 << 13, SKIPPED = 77 };

__thread char large_local[3 << 20];

static size_t most_threads = SIZE_MAX, tries;
static int has_many_cpus;

/* These two take the place of the C library's functions, for libbpas too. */
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*body)(void *), void *argument) {
  int (*create)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
  *(void **)&create = dlsym(RTLD_NEXT, "pthread_create");
  tries++;
  if (most_threads != SIZE_MAX && thread_count() >= most_threads) return EAGAIN;
  return create(thread, attributes, body, argument);
}

/* A kernel with 2048 CPUs refuses a shorter mask. */
int sched_getaffinity(pid_t thread, size_t size, cpu_set_t *mask) {
  if (has_many_cpus && size < 2048 / 8) return errno = EINVAL, -1;
  return syscall(SYS_sched_getaffinity, thread, size, memset(mask, 0, size)) < 0 ? -1 : 0;
}

static bpas_field *field;
static bpas_plan *plan;
static uint64_t *x;

static void transform(void) { OK(bpas_fft(plan, x, N)); }

/* Whether a transform and then a longer product succeed, with so many bytes left to map. */
static int fits(size_t threads, size_t spare) {
  pid_t child = fork_watched();
  if (child == 0) {
    OK(bpas_set_num_threads(threads));
    limit_address_space(mapped_bytes() + spare);
    _exit(bpas_fft(plan, x, N) || bpas_poly_mul(field, x, x, 2 * N, x + K, 2 * N));
  }
  int code = exit_code(child);
  CHECK(code <= 1);
  return code == 0;
}

static void address_space(void) {
  size_t spare = BIT(20);
  grow_the_stack();
  while (!fits(1, spare)) spare += spare / 8;
  for (; spare < BIT(28); spare += spare / 2) CHECK(fits(16, spare));

  /* The threads cost their stacks and no arena of malloc, and the stacks are given back. */
  size_t before = mapped_bytes();
  OK(bpas_set_num_threads(4));
  transform();
  CHECK(thread_count() == 4 && mapped_bytes() < before + 32 * BIT(20));
  bpas_release_memory();
  CHECK(mapped_bytes() < before + 2 * BIT(20));
}

/* An exit handler runs on the last thread, which is then one of the pool's. */
static void last_thread(void) {
  pid_t child = fork_watched();
  if (child == 0) {
    OK(bpas_set_num_threads(3));
    transform();
    CHECK(thread_count() == 3 && atexit(transform) == 0);
    pthread_exit(NULL);
  }
  CHECK(exit_code(child) == 0);
}

static void *nothing(void *unused) { return unused; }

static void thread_limit(void) {
  most_threads = 32;
  OK(bpas_set_num_threads(64));
  for (int i = 0; i < 50; i++) transform();
  CHECK(tries <= 2 * most_threads && thread_count() > 1);
  finish(start(nothing, NULL));
}

static int many_cpus(void) {
  cpu_set_t one;
  OK(bpas_set_num_threads(0));
  size_t cores = bpas_num_threads();
  has_many_cpus = 1;
  OK(bpas_set_num_threads(0));
  CHECK(bpas_num_threads() == cores);
  CPU_ZERO(&one);
  CPU_SET(sched_getcpu(), &one);
  CHECK(sched_setaffinity(0, sizeof one, &one) == 0);
  OK(bpas_set_num_threads(0));
  CHECK(bpas_num_threads() == 1);
  return cores > 1 ? 0 : SKIPPED;
}

int main(int argc, char **argv) {
  CHECK(argc == 2);
  if (strcmp(argv[1], "many_cpus") == 0) return many_cpus();
  OK(bpas_set_num_threads(1));
  OK(bpas_field_new_fermat(&field, R8, K));
  OK(bpas_plan_new(&plan, field, N, NULL));
  x = malloc(4 * N * K * sizeof *x);
  for (size_t i = 0; i < 4 * N * K; i++) x[i] = i;
  if (strcmp(argv[1], "address_space") == 0) address_space();
  else if (strcmp(argv[1], "last_thread") == 0) last_thread();
  else CHECK(strcmp(argv[1], "thread_limit") == 0), thread_limit();
  return 0;
}

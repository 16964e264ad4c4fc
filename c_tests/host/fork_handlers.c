/* Usage: fork_handlers [same_pid] [old_kernel]
 * The host guards its state with a mutex and fork handlers, and computes under that mutex and inside each
 * handler. It registers handlers before the library is initialised, before the first call, and after it. */

#include "job.h"

#include <errno.h>
#include <sys/mman.h>
#include <sys/syscall.h>

enum { FORKS = 12 };

static int same_pid, old_kernel, stopping;
static job *long_job, *short_job;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

/* These two take the place of the C library's functions, for libbpas too. */
pid_t getpid(void) { return same_pid ? 1 : (pid_t)syscall(SYS_getpid); }

int madvise(void *start, size_t length, int advice) {
  if (old_kernel && advice == MADV_WIPEONFORK) return errno = EINVAL, -1;
  return (int)syscall(SYS_madvise, start, length, advice);
}

/* The very first call of the library is made in a handler. */
static void compute(void) {
  if (!long_job) {
    OK(bpas_set_num_threads(3));
    long_job = job_new(R8, 8, 1 << 14);
    short_job = job_new(R8, 8, 256);
  }
  job_native(long_job);
  job_bpas(short_job);
  job_integers(short_job);
}

static void compute_in_child(void) {
  alarm(60);
  compute();
  CHECK(thread_count() == 3);
}

/* With neither a new pid nor the kernel's help, only the library's own handler can tell it of the fork. */
static void first_in_child(void) {
  if (!(same_pid && old_kernel)) compute_in_child();
}

static void lock(void) { CHECK(pthread_mutex_lock(&mutex) == 0); }
static void unlock(void) { CHECK(pthread_mutex_unlock(&mutex) == 0); }

static void before_the_library(int argc, char **argv, char **environment) {
  (void)environment;
  for (int i = 1; i < argc; i++) {
    same_pid |= strcmp(argv[i], "same_pid") == 0;
    old_kernel |= strcmp(argv[i], "old_kernel") == 0;
  }
  pthread_atfork(compute, compute, first_in_child);
  pthread_atfork(lock, unlock, unlock);
}

__attribute__((used, section(".preinit_array"))) static void (*early)(int, char **, char **) = before_the_library;

static int running(void) { return !__atomic_load_n(&stopping, __ATOMIC_RELAXED); }

static void *under_the_mutex(void *unused) {
  for (; running(); usleep(200)) lock(), compute(), unlock();
  return unused;
}

/* Each of these short calls looks in the library's caches, and so this thread often holds a lock at the fork. */
static void *in_the_caches(void *unused) {
  usfixn64 x[4 * 2] = {0}, omega[2] = {0, 1};
  mpz_t p;
  mpz_init_set_ui(p, 17);
  while (running()) DFT_general_big_elements(x, 4, 1, 4, p, omega, 0, 0, 0);
  return unused;
}

static void descend(int generations) {
  pid_t child = fork();
  CHECK(child >= 0);
  if (child == 0 && generations > 1) descend(generations - 1);
  if (child == 0) _exit(0);
  CHECK(exit_code(child) == 0);
}

int main(void) {
  alarm(240);
  CHECK(pthread_atfork(compute, compute, compute_in_child) == 0);
  descend(3);
  CHECK(pthread_atfork(compute, compute, compute_in_child) == 0);

  pthread_t busy[] = {start(under_the_mutex, NULL), start(in_the_caches, NULL)};
  for (int round = 0; round < FORKS; round++) descend(1);
  __atomic_store_n(&stopping, 1, __ATOMIC_RELAXED);
  for (size_t i = 0; i < COUNT(busy); i++) finish(busy[i]);
  return 0;
}

/* The host's rand(), signal handlers, signal mask, standard streams and rounding mode are left alone, and
 * its signals are not delivered to the library's threads. */

#include "job.h"

#include <fenv.h>
#include <signal.h>
#include <sys/stat.h>

static job *jobs[JOBS];

static void use_the_library(void) {
  usfixn64 root[8];
  jobs_new(jobs);
  for (size_t i = 0; i < JOBS; i++) job_run(jobs[i]);
  job_gmp(jobs[2]);
  /* A search for a root is where a library would draw random numbers. */
  compute_nth_root_of_unity_for_small_prime(4179340454199820289, root, 1024);
  compute_nth_root_of_unity_for_srgfn((srgfn_prime){8, R8}, root, 1024);
  init_fft_based_bigint_mult(4611615649683210241, 4610208274799656961, 8);
  clear_fft_based_bigint_mult_data();
  CHECK(bpas_set_num_threads(SIZE_MAX) == BPAS_ERR_LIMIT);
}

/* Sets flush-to-zero if asked, and returns whether it is set. */
static int flushes_to_zero(int set) {
#if defined __x86_64__
  if (set) __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040);
  return (__builtin_ia32_stmxcsr() & 0x8040) == 0x8040;
#elif defined __aarch64__
  uint64_t control;
  __asm__ volatile("mrs %0, fpcr" : "=r"(control));
  if (set) __asm__ volatile("msr fpcr, %0" : : "r"(control |= BIT(24)));
  return (control & BIT(24)) != 0;
#else
  (void)set;
  return 0;
#endif
}

/* The pool starts here, so that its threads could inherit a mode. */
static void in_each_rounding_mode(void) {
  const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
  for (size_t mode = 0; mode < COUNT(modes); mode++) {
    CHECK(fesetround(modes[mode]) == 0 && feclearexcept(FE_ALL_EXCEPT) == 0);
    int traps = feenableexcept(FE_ALL_EXCEPT & ~FE_INEXACT) < 0 ? 0 : fegetexcept();
    volatile double one = 1, three = 3, third = one / three, minus_third = -one / three;
    const int flushes = flushes_to_zero(mode > 0);
    OK(bpas_set_num_threads(2 + mode));
    for (size_t i = 0; i < JOBS; i++) job_run(jobs[i]);
    job_run(job_new(BIT(59) + BIT(57) + BIT(39), 8, 256));
    /* On x86, fegetround reads only the x87 unit. The quotients show the mode of the other. */
    CHECK(fegetround() == modes[mode] && fegetexcept() == traps && flushes_to_zero(0) == flushes);
    CHECK(one / three == third && -one / three == minus_third);
  }
  CHECK(fesetenv(FE_DFL_ENV) == 0);
}

/* A host that blocks a signal in its own threads expects to get it from sigwait. A thread of the library
 * that took it would end the process. */
static void signals_wait_for_the_host(void) {
  const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGALRM, SIGRTMIN};
  CHECK(thread_count() > 1);
  for (size_t i = 0; i < COUNT(signals); i++) {
    sigset_t set;
    int received;
    sigemptyset(&set);
    sigaddset(&set, signals[i]);
    CHECK(pthread_sigmask(SIG_BLOCK, &set, NULL) == 0 && kill(getpid(), signals[i]) == 0);
    job_native(jobs[0]);
    CHECK(sigwait(&set, &received) == 0 && received == signals[i]);
  }
}

int main(void) {
  static struct sigaction before[NSIG], after;
  sigset_t mask_before, mask_after;
  srand(7);
  int expected = rand();
  srand(7);
  sigemptyset(&mask_before);
  sigaddset(&mask_before, SIGUSR2);
  CHECK(pthread_sigmask(SIG_SETMASK, &mask_before, NULL) == 0);
  for (int s = 1; s < NSIG; s++) sigaction(s, NULL, &before[s]);
  FILE *output = tmpfile();
  CHECK(output && dup2(fileno(output), STDOUT_FILENO) >= 0);

  OK(bpas_set_num_threads(1));
  use_the_library();
  in_each_rounding_mode();

  CHECK(rand() == expected);
  CHECK(pthread_sigmask(SIG_SETMASK, NULL, &mask_after) == 0);
  for (int s = 1; s < NSIG; s++) {
    CHECK(sigismember(&mask_after, s) == sigismember(&mask_before, s));
    CHECK(sigaction(s, NULL, &after) != 0 || after.sa_handler == before[s].sa_handler);
  }
  struct stat written;
  CHECK(fflush(stdout) == 0 && fstat(STDOUT_FILENO, &written) == 0 && written.st_size == 0);
  signals_wait_for_the_host();
  return 0;
}

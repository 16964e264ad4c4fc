/* No call is a cancellation point: a request that is pending stays so, and the host's next one acts on it. */

#include "job.h"

static job *work;
static volatile int finished, refusals;

/* A handler may reach cancellation points of its own. */
static void complain(const char *message) {
  refusals += write(STDOUT_FILENO, message, strlen(message)) > 0;
}

static void transform_on_new_threads(void) { job_run(work); }

static void print(void) {
  usfixn32 digits[1] = {7};
  usfixn64 omega;
  timer_print_time(1, "a label");
  print_big_field_element_u32(digits, 1);
  gmp_print_mpz(work->o.p, "p", 10);
  compute_nth_root_of_unity_for_small_prime(257, &omega, 3);
}

static void fail(void) {
  bpas_set_error_handler(complain);
  addition(NULL, NULL, 1, 2);
  smallprimefield_add(1, 1, NULL);
  DFT_general(NULL, 3, 1, NULL);
  CHECK(refusals == 3);
}

/* It reads files to count the cores. */
static void count_the_cores(void) { OK(bpas_set_num_threads(0)); }

static void *with_a_request_pending(void *body) {
  CHECK(pthread_cancel(pthread_self()) == 0);
  (*(void (**)(void))body)();
  finished = 1;
  pthread_testcancel();
  return NULL;
}

static void *with_cancellation_disabled(void *unused) {
  int state;
  CHECK(pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state) == 0);
  print();
  CHECK(pthread_setcancelstate(state, &state) == 0 && state == PTHREAD_CANCEL_DISABLE);
  return unused;
}

int main(void) {
  void (*bodies[])(void) = {transform_on_new_threads, print, fail, count_the_cores};
  CHECK(freopen("/dev/null", "w", stdout) && setvbuf(stdout, NULL, _IONBF, 0) == 0);
  OK(bpas_set_num_threads(1));
  work = job_new(R8, 8, 4096 * 4);
  OK(bpas_set_num_threads(3));
  for (size_t i = 0; i < COUNT(bodies); i++) {
    void *result;
    finished = 0;
    CHECK(pthread_join(start(with_a_request_pending, &bodies[i]), &result) == 0);
    CHECK(finished && result == PTHREAD_CANCELED);
  }
  finish(start(with_cancellation_disabled, NULL));
  return 0;
}

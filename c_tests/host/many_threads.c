/* Sixteen threads make their first call on one plan at once, while others mix fields through the paper's
 * calls and BPAS's. Each thread keeps its own selected field and its own last error. */

#include "job.h"

enum { SHARING = 16, THREADS = SHARING + JOBS, ROUNDS = 6 };

static job *jobs[JOBS];
static bpas_plan *plans[ROUNDS];
static pthread_barrier_t barrier;

static void *work(void *argument) {
  size_t id = (size_t)argument;
  char length[32];
  CHECK(*bpas_last_error() == '\0');
  snprintf(length, sizeof length, "length %zu ", id);
  CHECK(bpas_fft(plans[0], NULL, id) == BPAS_ERR_LENGTH);
  for (size_t round = 0; round < ROUNDS; round++) {
    pthread_barrier_wait(&barrier);
    if (id < SHARING) job_transform(jobs[round % JOBS], plans[round]);
    for (size_t i = 0; i < JOBS && id >= SHARING; i++) {
      job_paper(jobs[(id + i) % JOBS]);
      job_bpas(jobs[(id + 2 * i) % JOBS]);
    }
  }
  CHECK(strstr(bpas_last_error(), length));
  return NULL;
}

int main(void) {
  pthread_t threads[THREADS];
  OK(bpas_set_num_threads(1));
  jobs_new(jobs);
  /* The pool does not exist yet, so the threads race to make that too. */
  OK(bpas_set_num_threads(4));
  CHECK(thread_count() == 1);
  for (size_t round = 0; round < ROUNDS; round++) plans[round] = job_plan(jobs[round % JOBS]);
  CHECK(pthread_barrier_init(&barrier, NULL, THREADS) == 0);
  for (size_t id = 0; id < THREADS; id++) threads[id] = start(work, (void *)id);
  for (size_t id = 0; id < THREADS; id++) finish(threads[id]);
  return 0;
}

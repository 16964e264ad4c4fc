/* After fork, parent and child go on with inherited plans and new ones, whatever other threads were doing. */

#include "job.h"

enum { FORKS = 20 };

static job *jobs[JOBS];
static bpas_plan *inherited;
static int stopping;

static int running(void) { return !__atomic_load_n(&stopping, __ATOMIC_RELAXED); }

static void *compute(void *j) {
  while (running()) job_run(j);
  return NULL;
}

/* This thread is often starting a pool at the fork. */
static void *resize(void *unused) {
  for (size_t i = 0; running(); i++) {
    OK(bpas_set_num_threads(2 + i % 3));
    job_transform(jobs[0], inherited);
  }
  return unused;
}

static int refusals;
static void count_refusal(const char *message) { refusals += strstr(message, "NULL") != NULL; }

static void *set_handlers(void *unused) {
  while (running()) bpas_set_error_handler(count_refusal);
  return unused;
}

static void descend(int round, int generations) {
  pid_t child = fork_watched();
  job_transform(jobs[0], inherited);
  job_run(jobs[1 + round % (JOBS - 1)]);
  if (child == 0) {
    CHECK(thread_count() > 1);
    int before = refusals;
    addition(NULL, NULL, 2, 4);
    CHECK(refusals == before + 1);
    if (generations > 1) descend(round, generations - 1);
    bpas_plan_free(inherited);
    job_run(job_new(BIT(63) + BIT(53), 2, 256));
    _exit(0);
  }
  CHECK(exit_code(child) == 0);
}

int main(void) {
  OK(bpas_set_num_threads(3));
  bpas_set_error_handler(count_refusal);
  jobs_new(jobs);
  inherited = job_plan(jobs[0]);
  descend(0, 3);

  pthread_t busy[] = {start(compute, jobs[1]), start(resize, NULL), start(set_handlers, NULL)};
  for (int round = 0; round < FORKS; round++) descend(round, 1);
  __atomic_store_n(&stopping, 1, __ATOMIC_RELAXED);
  for (size_t i = 0; i < COUNT(busy); i++) finish(busy[i]);
  return 0;
}

/* Prints the back end, the number of threads and a digest of many results, for settings.sh. Several threads
 * race to be the first that reads each setting. */

#include "job.h"

enum { RACERS = 8 };

static pthread_barrier_t barrier;

static void *read_settings(void *unused) {
  pthread_barrier_wait(&barrier);
  CHECK(bpas_num_threads() > 0 && *bpas_backend());
  return unused;
}

int main(void) {
  pthread_t racers[RACERS];
  CHECK(pthread_barrier_init(&barrier, NULL, RACERS) == 0);
  for (size_t i = 0; i < RACERS; i++) racers[i] = start(read_settings, NULL);
  for (size_t i = 0; i < RACERS; i++) finish(racers[i]);

  job *jobs[JOBS];
  unsigned long long digest = 0;
  jobs_new(jobs);
  for (size_t i = 0; i < JOBS; i++) {
    job_run(jobs[i]);
    for (size_t w = 0; w < jobs[i]->n * jobs[i]->o.k; w++) digest = digest * 0x100000001b3 + jobs[i]->spectrum[w];
  }
  printf("%s %zu %llx\n", bpas_backend(), bpas_num_threads(), digest);
  return 0;
}

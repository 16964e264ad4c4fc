/* Usage: pinned thread | process | openmp | confined_openmp
 * The library counts the CPUs of the process and runs its pool on them, whichever thread calls first. It stays
 * within a process that is confined as a whole, and leaves the caller's mask as it was. */

#include "job.h"

#include <sched.h>

enum { SKIPPED = 77 };

static cpu_set_t mask_of(pid_t thread) {
  cpu_set_t mask;
  CHECK(sched_getaffinity(thread, sizeof mask, &mask) == 0);
  return mask;
}

static cpu_set_t pin_caller(void) {
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(sched_getcpu(), &one);
  CHECK(sched_setaffinity(0, sizeof one, &one) == 0);
  return one;
}

/* The caller is pinned, and `hosts` threads exist. */
static void expect(size_t cores, cpu_set_t pool, size_t hosts) {
  cpu_set_t before = mask_of(0);
  CHECK(CPU_COUNT(&before) == 1 && bpas_num_threads() == cores);
  OK(bpas_set_num_threads(3));
  job_native(job_new(R8, 8, 1 << 14));
  cpu_set_t after = mask_of(0);
  CHECK(CPU_EQUAL(&before, &after) && thread_count() == hosts + 2);

  DIR *tasks = opendir("/proc/self/task");
  for (struct dirent *entry; (entry = readdir(tasks));) {
    pid_t thread = atoi(entry->d_name);
    if (thread == 0 || thread == gettid()) continue;
    cpu_set_t mask = mask_of(thread);
    CHECK(CPU_EQUAL(&mask, &pool));
  }
  closedir(tasks);
}

/* What the library counts with no thread pinned. A cgroup's quota may put it below the number of CPUs. */
static size_t unpinned_cores(void) {
  pid_t child = fork_watched();
  if (child == 0) _exit(bpas_num_threads() < 255 ? (int)bpas_num_threads() : 0);
  return (size_t)exit_code(child);
}

static size_t cores;

static void *pinned_caller(void *unused) {
  pin_caller();
  expect(cores, mask_of(getpid()), 2);
  return unused;
}

#ifdef _OPENMP
#include <omp.h>

/* OpenMP reads its variables when the program is loaded. */
static void restart_with_binding(char *program, size_t expected) {
  char count[32];
  snprintf(count, sizeof count, "%zu", expected);
  CHECK(setenv("OMP_PROC_BIND", "true", 1) == 0 && setenv("OMP_PLACES", "threads", 1) == 0);
  CHECK(execl(program, program, "bound", count, (char *)NULL) == 0);
}
#endif

int main(int argc, char **argv) {
  CHECK(argc >= 2 && unsetenv("BPAS_NUM_THREADS") == 0 && unsetenv("CILK_NWORKERS") == 0);
  const char *mode = argv[1];
#ifdef _OPENMP
  if (strcmp(mode, "bound") == 0) {
    /* GCC's runtime has pinned this thread by now, and LLVM's does so here. */
    CHECK(omp_get_place_num() >= 0);
    size_t expected = (size_t)atoi(argv[2]);
    expect(expected, expected == 1 ? mask_of(0) : mask_of(getppid()), 1);
    return 0;
  }
#endif
  if ((cores = unpinned_cores()) < 2) return SKIPPED;
  if (strcmp(mode, "thread") == 0) return finish(start(pinned_caller, NULL)), 0;
  if (strcmp(mode, "process") == 0) return expect(1, pin_caller(), 1), 0;
#ifdef _OPENMP
  if (strcmp(mode, "confined_openmp") == 0) pin_caller(), cores = 1;
  restart_with_binding(argv[0], cores);
#endif
  return SKIPPED;
}

/* A rank peaks near its share, and the ranks of one machine share its cores. */

#define _GNU_SOURCE

#include <bpas/mpi.h>

#include "../support/oracle.h"

#include <sys/resource.h>

static double peak_bytes(void) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * (double)usage.ru_maxrss;
}

int main(int argc, char **argv) {
  const size_t n = 1 << 21;
  size_t ranks, count;
  int size;
  unsetenv("BPAS_NUM_THREADS"), unsetenv("CILK_NWORKERS");
  MPI_Init(&argc, &argv);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  ranks = (size_t)size;
  const size_t cores = bpas_num_threads();
  const double before = peak_bytes();

  bpas_field *f;
  bpas_mpi_plan *plan;
  OK(bpas_field_new_fermat(&f, BIT(59) + BIT(16), 8));
  OK(bpas_mpi_plan_new(&plan, f, n, NULL, MPI_COMM_WORLD, 0));
  CHECK(bpas_num_threads() == (cores < ranks ? 1 : cores / ranks));
  bpas_mpi_local_range(plan, NULL, &count);
  CHECK(count == n / ranks);

  /* The transform of all ones is n, then zeros. */
  uint64_t *local = calloc(count, 64), own = 0, sum;
  for (size_t i = 0; i < count; i++) local[8 * i] = 1;
  OK(bpas_mpi_fft(plan, local));
  for (size_t i = 0; i < 8 * count; i++) own |= local[i];
  MPI_Allreduce(&own, &sum, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
  CHECK(sum == n);
  const double shares = (peak_bytes() - before) / (64.0 * (double)count);
  printf("peak: %.2f shares\n", shares);
  CHECK(shares < 1.25);
  bpas_mpi_plan_free(plan);
  return MPI_Finalize();
}

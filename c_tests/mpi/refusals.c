/* What goes wrong on one rank gives one status on all, and leaves none waiting. */

#define _GNU_SOURCE

#include <bpas/mpi.h>

#include "../host/address_limit.h"

static int is_failing;

/* The message goes through, so that the peer does not wait for it. */
int MPI_Sendrecv(const void *sent, int sent_count, MPI_Datatype sent_type, int to, int sent_tag,
                 void *received, int count, MPI_Datatype type, int from, int tag, MPI_Comm comm,
                 MPI_Status *status) {
  int result = PMPI_Sendrecv(sent, sent_count, sent_type, to, sent_tag, received, count, type, from, tag,
                             comm, status);
  return is_failing ? MPI_ERR_OTHER : result;
}

int main(int argc, char **argv) {
  const size_t n = 1 << 19;
  bpas_field *f, *other;
  bpas_mpi_plan *plan = NULL;
  OK(bpas_field_new_fermat(&f, BIT(59) + BIT(16), 8));
  OK(bpas_field_new_fermat(&other, BIT(58) + BIT(10), 16));
  CHECK(bpas_mpi_plan_new(&plan, f, n, NULL, MPI_COMM_WORLD, 0) == BPAS_ERR_ARGUMENT);

  int rank;
  MPI_Init(&argc, &argv);
  const MPI_Comm world = MPI_COMM_WORLD;
  MPI_Comm_rank(world, &rank);
  const int odd = rank == 1;
  const uint64_t one[8] = {1};
  CHECK(bpas_mpi_plan_new(&plan, f, n, NULL, MPI_COMM_NULL, 0) == BPAS_ERR_ARGUMENT);
  CHECK(bpas_mpi_plan_new(odd ? NULL : &plan, f, n, NULL, world, 0) == BPAS_ERR_NULL);
  CHECK(bpas_mpi_plan_new(&plan, odd ? NULL : f, n, NULL, world, 0) == BPAS_ERR_NULL);
  CHECK(bpas_mpi_plan_new(&plan, odd ? other : f, n, NULL, world, 0) == BPAS_ERR_ARGUMENT);
  CHECK(bpas_mpi_plan_new(&plan, f, n >> odd, NULL, world, 0) == BPAS_ERR_ARGUMENT);
  CHECK(bpas_mpi_plan_new(&plan, f, n, odd ? one : NULL, world, 0) == BPAS_ERR_ROOT);
  CHECK(bpas_mpi_plan_new(&plan, f, n, NULL, world, (unsigned)odd) == BPAS_ERR_ARGUMENT);
  CHECK(bpas_mpi_plan_new(&plan, f, n, NULL, world, odd ? 2 : 0) == BPAS_ERR_ARGUMENT);
  CHECK(plan == NULL && bpas_mpi_fft(NULL, NULL) == BPAS_ERR_NULL);

  size_t count;
  OK(bpas_mpi_plan_new(&plan, f, n, NULL, world, 0));
  bpas_mpi_local_range(plan, NULL, &count);
  uint64_t *local = malloc(count * 64);
  for (size_t i = 0; i < count * 8; i++) local[i] = i;
  CHECK(bpas_mpi_fft(plan, odd ? NULL : local) == BPAS_ERR_NULL);
  local[count * 8 - 1] = odd ? UINT64_MAX : count * 8 - 1;
  CHECK(bpas_mpi_ifft(plan, local) == BPAS_ERR_NON_CANONICAL);
  local[count * 8 - 1] = count * 8 - 1;
  /* That leaves room for MPI's small allocations, but not for a message. */
  void *blocks[256], *spare = malloc(BIT(18));
  size_t taken = 0;
  if (odd) limit_address_space(mapped_bytes());
  while (odd && taken < 256 && (blocks[taken] = malloc(BIT(18)))) taken++;
  free(spare);
  CHECK(bpas_mpi_fft(plan, local) == BPAS_ERR_MEMORY);
  if (odd) limit_address_space(RLIM_INFINITY);
  while (taken) free(blocks[--taken]);
  for (size_t i = 0; i < count * 8; i++) CHECK(local[i] == i);

  OK(bpas_mpi_fft(plan, local));
  is_failing = odd;
  CHECK(bpas_mpi_ifft(plan, local) == BPAS_ERR_MPI);
  MPI_Finalize();
  bpas_mpi_plan_free(plan);
  return 0;
}

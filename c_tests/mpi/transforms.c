/* Distributed transforms against bpas_fft and direct evaluation. Every rank draws the same whole vector. */

#include <bpas/mpi.h>

#include "../support/oracle.h"

static MPI_Comm comm;

static void check_ranges(size_t first, size_t count, size_t n) {
  uint64_t own = count, before = 0, total;
  int rank;
  MPI_Comm_rank(comm, &rank);
  MPI_Exscan(&own, &before, 1, MPI_UINT64_T, MPI_SUM, comm);
  MPI_Allreduce(&own, &total, 1, MPI_UINT64_T, MPI_SUM, comm);
  CHECK(first == (rank ? before : 0) && total == n);
}

static void check_length(const oracle *o, const bpas_field *f, size_t n) {
  uint64_t *x = random_vector(o, n), *y = copy_of(o, x, n), *square = new_vector(o, n),
           *omega = new_vector(o, 1);
  bpas_plan *whole;
  OK(bpas_root_of_unity(f, omega, n));
  power_of(o, omega, omega, n == 256 ? 5 : 1);
  OK(bpas_plan_new(&whole, f, n, omega));
  OK(bpas_fft(whole, y, n));
  CHECK(n > 256 || is_transform(o, y, x, n, omega));
  OK(bpas_poly_mul_cyclic(f, square, x, x, n));

  for (unsigned flags = 0; flags <= BPAS_MPI_SCRAMBLED; flags++) {
    bpas_mpi_plan *plan;
    size_t first, count;
    OK(bpas_mpi_plan_new(&plan, f, n, n == 256 ? omega : NULL, comm, flags));
    bpas_mpi_local_range(plan, &first, &count);
    check_ranges(first, count, n);
    uint64_t *local = count ? copy_of(o, x + first * o->k, count) : NULL;
    OK(bpas_mpi_fft(plan, local));
    CHECK(flags || !count || same(o, local, y + first * o->k, count));
    OK(bpas_mul(f, local, local, local, count));
    OK(bpas_mpi_ifft(plan, local));
    CHECK(!count || same(o, local, square + first * o->k, count));
    free(local);
    bpas_mpi_plan_free(plan);
  }
  bpas_plan_free(whole);
  free(x), free(y), free(square), free(omega);
}

static void check_field(const oracle *o, const bpas_field *f) {
  const size_t lengths[] = {1, 8, 256, 4096};
  for (size_t i = 0; i < COUNT(lengths); i++) check_length(o, f, lengths[i]);
}

int main(int argc, char **argv) {
  int rank, ranks;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(comm = MPI_COMM_WORLD, &rank);
  MPI_Comm_size(comm, &ranks);
  in_each_field(check_field);

  /* Two communicators at once, with their ranks in the opposite order, and several messages in a round. */
  oracle o;
  oracle_init_fermat(&o, BIT(59) + BIT(16), 8);
  bpas_field *f = oracle_field(&o);
  MPI_Comm_split(MPI_COMM_WORLD, rank == 2, ranks - rank, &comm);
  check_length(&o, f, 1 << 16);
  MPI_Comm_free(&comm);
  bpas_field_free(f);
  return MPI_Finalize();
}

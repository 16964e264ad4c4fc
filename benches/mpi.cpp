// bpas_mpi_fft beside bpas_fft, with one thread to a rank.

#include <bpas/mpi.h>

#include "support/fields.hpp"

namespace {

// The time of a job on every rank, between two barriers.
double together(const Job &job) {
  MPI_Barrier(MPI_COMM_WORLD);
  return seconds([&] {
    job();
    MPI_Barrier(MPI_COMM_WORLD);
  });
}

// The others sleep, so that rank 0 has the machine to itself.
void wait_quietly() {
  MPI_Request request;
  MPI_Ibarrier(MPI_COMM_WORLD, &request);
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), !done;) usleep(2000);
}

std::vector<Cell> measure(int rank, int ranks, size_t k, size_t n) {
  const Prime prime = Prime::listed(k);
  const Plan whole(prime.field, n);
  bpas_mpi_plan *plans[2];
  size_t first, count;
  for (unsigned flags : {0u, BPAS_MPI_SCRAMBLED})
    check(bpas_mpi_plan_new(&plans[flags], prime.field.handle(), n, nullptr, MPI_COMM_WORLD, flags));
  bpas_mpi_local_range(plans[0], &first, &count);
  Words x = prime.random(n), local(x.begin() + first * k, x.begin() + (first + count) * k);
  check(bpas_fft(whole.handle(), x.data(), n));
  check(bpas_mpi_fft(plans[0], local.data()));
  require(std::equal(local.begin(), local.end(), x.begin() + first * k), "the transforms agree");

  double best[3] = {1e30, 1e30, 1e30};
  for (int turn = 0; turn < 7; turn++) {
    if (rank == 0) best[2] = std::min(best[2], seconds([&] { check(bpas_fft(whole.handle(), x.data(), n)); }));
    wait_quietly();
    for (int i : {0, 1})
      best[i] = std::min(best[i], together([&] { check(bpas_mpi_fft(plans[i], local.data())); }));
  }
  for (bpas_mpi_plan *plan : plans) bpas_mpi_plan_free(plan);
  return {k, n, ranks, best[2] * 1e3, best[2] / best[0], best[2] / best[1]};
}

}  // namespace

int main(int argc, char **argv) {
  int rank, ranks;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  bpas::set_num_threads(1);
  const std::vector<Cell> rows[] = {measure(rank, ranks, 16, 1 << 20), measure(rank, ranks, 8, 1 << 20)};
  if (rank == 0) {
    Table table("mpi", "Speed as a multiple of bpas_fft's",
                {"k", "n", "ranks", "bpas_fft, ms", "natural", "scrambled"});
    for (const auto &row : rows) table.row(row);
  }
  return MPI_Finalize();
}

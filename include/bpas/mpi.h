/* Transforms over MPI. The calls of MPI are compiled here, into the program, so libbpas links no MPI. */

#ifndef BPAS_MPI_H
#define BPAS_MPI_H

#include <mpi.h>

#include "distributed.h"

/* The most bytes in one message; the library lowers it to 512 KiB. All ranks must define one value. */
#ifndef BPAS_MPI_MAX_MESSAGE_BYTES
#define BPAS_MPI_MAX_MESSAGE_BYTES 0x7fffffff
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The context is the integer handle of the plan's own copy of the communicator. */
static inline int bpas_mpi_unite_(ptrdiff_t context, uint64_t *words, int count) {
  return MPI_Allreduce(MPI_IN_PLACE, words, count, MPI_UINT64_T, MPI_BOR, MPI_Comm_f2c((MPI_Fint)context));
}

static inline int bpas_mpi_swap_(ptrdiff_t context, int to, const uint64_t *sent, int sent_count, int from,
                                 uint64_t *received, int received_count) {
  return MPI_Sendrecv(sent, sent_count, MPI_UINT64_T, sent_count ? to : MPI_PROC_NULL, 0, received,
                      received_count, MPI_UINT64_T, received_count ? from : MPI_PROC_NULL, 0,
                      MPI_Comm_f2c((MPI_Fint)context), MPI_STATUS_IGNORE);
}

static inline int bpas_mpi_is_running_(void) {
  int started = 0, ended = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&ended);
  return started && !ended;
}

static inline void bpas_mpi_release_(ptrdiff_t context) {
  if (!bpas_mpi_is_running_()) return;
  MPI_Comm own = MPI_Comm_f2c((MPI_Fint)context);
  MPI_Comm_free(&own);
}

static inline bpas_status bpas_mpi_link_(bpas_exchange *link, MPI_Comm comm) {
  MPI_Comm own, machine;
  int is_inter = 0;
  if (!bpas_mpi_is_running_() || comm == MPI_COMM_NULL) return BPAS_ERR_ARGUMENT;
  if (MPI_Comm_test_inter(comm, &is_inter) || is_inter) return BPAS_ERR_ARGUMENT;
  if (MPI_Comm_dup(comm, &own)) return BPAS_ERR_MPI;
  MPI_Comm_set_errhandler(own, MPI_ERRORS_RETURN);
  MPI_Comm_rank(own, &link->rank);
  MPI_Comm_size(own, &link->ranks);
  link->context = MPI_Comm_c2f(own);
  if (!MPI_Comm_split_type(own, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine)) {
    MPI_Comm_size(machine, &link->neighbours);
    MPI_Comm_free(&machine);
  }
  return BPAS_OK;
}

/* A plan for length n, a power of two that divides p - 1, over the ranks of comm. omega is any primitive n-th
 * root of unity, or NULL for the root that bpas_root_of_unity gives. flags is 0 or BPAS_MPI_SCRAMBLED.
 * The call is collective. It needs MPI_Init or MPI_Init_thread, even if comm comes from a session of MPI 4. */
static inline bpas_status bpas_mpi_plan_new(bpas_mpi_plan **out, const bpas_field *f, size_t n,
                                            const uint64_t *omega, MPI_Comm comm, unsigned flags) {
  const uint64_t most = (uint64_t)(BPAS_MPI_MAX_MESSAGE_BYTES) / 8;
  const int max_words = most < 0x7fffffff ? (int)most : 0x7fffffff;
  bpas_exchange link = {0, 0, 1, 1, max_words, bpas_mpi_unite_, bpas_mpi_swap_, bpas_mpi_release_};
  const bpas_status refusal = bpas_mpi_link_(&link, comm);
  return bpas_mpi_plan_over(out, f, n, omega, &link, flags, refusal);
}

#ifdef __cplusplus
}
#endif

#endif /* BPAS_MPI_H */

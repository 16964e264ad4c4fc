/* Multiplies two polynomials that no rank holds whole: 1 + 2x + 3x^2 + ... by 1 + x + x^2 + ...
 *
 *   mpicc mpi_product.c -lbpas -lgmp && mpirun -n 2 ./a.out */

#include <bpas/mpi.h>

#include <stdlib.h>

static void check(bpas_status status) {
  if (status == BPAS_OK) return;
  fprintf(stderr, "%s\n", bpas_last_error());
  MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
}

int main(int argc, char **argv) {
  const size_t terms = 1 << 15, n = 2 * terms, k = 8, shown = terms - 1;
  MPI_Init(&argc, &argv);
  bpas_field *field;
  bpas_mpi_plan *plan;
  check(bpas_field_new_fermat(&field, (1ull << 59) + (1 << 16), k));
  /* A product does not care for the order of the values. */
  check(bpas_mpi_plan_new(&plan, field, n, NULL, MPI_COMM_WORLD, BPAS_MPI_SCRAMBLED));

  size_t first, count;
  bpas_mpi_local_range(plan, &first, &count);
  uint64_t *a = calloc(count, k * sizeof *a), *b = calloc(count, k * sizeof *b);
  for (size_t i = 0; a && b && i < count && first + i < terms; i++) {
    a[i * k] = first + i + 1;
    b[i * k] = 1;
  }
  check(bpas_mpi_fft(plan, a));
  check(bpas_mpi_fft(plan, b));
  check(bpas_mul(field, a, a, b, count));
  check(bpas_mpi_ifft(plan, a));

  if (first <= shown && shown < first + count) {
    mpz_t coefficient;
    mpz_init(coefficient);
    check(bpas_to_mpz(field, coefficient, a + (shown - first) * k));
    gmp_printf("coefficient %zu is %Zd\n", shown, coefficient);
    mpz_clear(coefficient);
  }
  free(a);
  free(b);
  bpas_mpi_plan_free(plan);
  bpas_field_free(field);
  return MPI_Finalize();
}

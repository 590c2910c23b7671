/* The rank of a dense code's erased columns in M4RI. Usage: m4ri_dense FILE N RHO CHECKS ROUTINE
   FILE has the column of each edge as whole 64-bit words. The covers come on standard input.
   Prints the seconds after reading, and exits with 0 if every cover's columns are independent. */
#include <m4ri/m4ri.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static int rank_by(const char *routine, mzd_t *matrix) {
  if (!strcmp(routine, "m4ri")) return mzd_echelonize_m4ri(matrix, 0, 0);
  if (!strcmp(routine, "pluq")) return mzd_echelonize_pluq(matrix, 0);
  if (!strcmp(routine, "naive")) return mzd_echelonize_naive(matrix, 0);
  return mzd_echelonize(matrix, 0);
}

int main(int argc, char **argv) {
  if (argc != 6) return 2;
  int n = atoi(argv[2]), rho = atoi(argv[3]), checks = atoi(argv[4]), w[16];
  size_t words = (checks + 63) / 64, size = words * n * (n + 1) / 2;
  word *columns = malloc(size * sizeof(word));
  FILE *file = fopen(argv[1], "rb");
  if (rho > 16 || !file || fread(columns, sizeof(word), size, file) != size) return 2;
  /* A column becomes a row, so that filling the matrix is only copying. */
  mzd_t *matrix = mzd_init(rho * n - rho * (rho - 1) / 2, checks);
  double start = now();
  while (scanf("%d", w) == 1) {
    for (int k = 1; k < rho; k++)
      if (scanf("%d", w + k) != 1) return 2;
    int row = 0;
    for (int k = 0; k < rho; k++)
      for (int v = 0; v < n; v++) {
        int seen = 0, i = v > w[k] ? v : w[k], j = v + w[k] - i;
        for (int earlier = 0; earlier < k; earlier++) seen |= v == w[earlier];
        if (!seen)
          memcpy(mzd_row(matrix, row++), columns + words * (i * (i + 1) / 2 + j), 8 * words);
      }
    if (rank_by(argv[5], matrix) != row) return 1;
  }
  printf("%f\n", now() - start);
  return 0;
}

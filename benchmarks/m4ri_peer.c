/* Dense rank of C3's erased columns in M4RI. Usage: m4ri_peer N ROUTINE < covers
   ROUTINE is "m4ri" (the fastest on these matrices) or "default" (mzd_echelonize).
   Exits with 0 if every cover's columns are independent. */
#include <m4ri/m4ri.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  int n = atoi(argv[1]), w[3];
  mzd_t *matrix = mzd_init(3 * n, 3 * n - 3);
  while (scanf("%d %d %d", w, w + 1, w + 2) == 3) {
    int column = 0;
    mzd_set_ui(matrix, 0);
    for (int k = 0; k < 3; k++)
      for (int j = 0; j < n; j++) {
        int i = w[k];
        if ((k > 0 && j == w[0]) || (k > 1 && j == w[1])) continue;
        int checks[] = {n + (i + j) % n, i, j, 2 * n + (i + 2 * j) % n, 2 * n + (j + 2 * i) % n};
        for (int c = 0; c < (i == j ? 1 : 5); c++) mzd_write_bit(matrix, checks[c], column, 1);
        column++;
      }
    int rank = strcmp(argv[2], "default") ? mzd_echelonize_m4ri(matrix, 0, 0)
                                          : mzd_echelonize(matrix, 0);
    if (rank != column) return 1;
  }
  return 0;
}

/* Are any R columns of an R x N matrix over GF(256) independent? For CPUs with AVX-512 and GFNI.
   Usage: columns_peer R N < bytes, row by row and modulo x^8 + x^4 + x^3 + x + 1. Exits with 0 if so. */
#include <immintrin.h>
#include <stdio.h>
#include <stdlib.h>

/* rows[h] is the matrix of height h that is left after the columns chosen so far. */
static unsigned char rows[33][32][384] __attribute__((aligned(64)));
static int n;

#define AT(h, i, k) _mm512_loadu_si512(rows[h][i] + (k))
#define EACH(h, i, j) _mm512_set1_epi8(rows[h][i][j])
#define PRODUCT _mm512_gf2p8mul_epi8

static int no_two_proportional(int start) {
  __mmask64 found = 0;
  for (int j = start; j + 1 < n; j++) {
    __m512i top = EACH(2, 0, j), bottom = EACH(2, 1, j);
    for (int k = j + 1; k < n; k += 64)
      found |= _mm512_mask_cmpeq_epi8_mask(_bzhi_u64(-1, n - k < 64 ? n - k : 64),
                                           PRODUCT(top, AT(2, 1, k)), PRODUCT(bottom, AT(2, 0, k)));
  }
  return !found;
}

static int independent(int h, int start) {
  if (h == 2) return no_two_proportional(start);
  for (int j = start; j + h <= n; j++) {
    int p = 0;
    while (!rows[h][p][j])
      if (++p == h) return 0;
    __m512i identity = _mm512_set1_epi64(0x0102040810204080);
    __m512i scale = _mm512_gf2p8affineinv_epi64_epi8(EACH(h, p, j), identity, 0);
    for (int i = 0; i < h - 1; i++) {
      int from = i + (i >= p);
      __m512i c = PRODUCT(scale, EACH(h, from, j));
      for (int k = j + 1; k < n; k += 64)
        _mm512_storeu_si512(rows[h - 1][i] + k, AT(h, from, k) ^ PRODUCT(c, AT(h, p, k)));
    }
    if (!independent(h - 1, j + 1)) return 0;
  }
  return 1;
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  int r = atoi(argv[1]);
  n = atoi(argv[2]);
  for (int i = 0; i < r; i++)
    if (fread(rows[r][i], 1, n, stdin) != (size_t)n) return 2;
  return !independent(r, 0);
}

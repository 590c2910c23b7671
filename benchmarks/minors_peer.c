/* Is every minor of an M x K matrix over GF(256) nonzero? For CPUs with AVX2.
   Usage: minors_peer M K < logarithms of the entries to the base x, row by row. Exits with 0 if so.

   A minor is an entry of a Schur complement. Small complements of one shape are gathered, and then
   worked on together, with one in each byte of a vector. */
#include <immintrin.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef unsigned char Byte;
typedef Byte Bytes __attribute__((vector_size(32)));
static Byte log_one_plus[256];
static Bytes sixteenths[16], stack[1 << 16];
static struct { Bytes *entries; int used; double minors; } shapes[256][256];

static inline Bytes quotient(Bytes a, Bytes b) { return a - b + (Bytes)(a < b); }

static inline Bytes one_plus(Bytes x) {
  __m256i sum = _mm256_setzero_si256(), bias = _mm256_set1_epi8(112);
  for (int k = 0; k < 16; k++)
    sum |= _mm256_shuffle_epi8((__m256i)sixteenths[k], _mm256_adds_epu8((__m256i)(x - (Byte)(16 * k)), bias));
  return (Bytes)sum;
}

static void together(Bytes *m, int h, int w) {
  Bytes vanishes = {0};
  for (int i = 0; i + 1 < h; i++)
    for (int j = 0; j + 1 < w; j++) {
      int goes_on = i + 2 < h && j + 2 < w;
      Bytes *end = m + h * w;
      for (int r = i + 1; r < h; r++) {
        Bytes left = quotient(m[r * w + j], m[i * w + j]);
        for (int c = j + 1; c < w; c++) {
          Bytes right = quotient(m[r * w + c], m[i * w + c]);
          vanishes |= (Bytes)(left == right);
          if (goes_on) *end++ = one_plus(quotient(right, left));
        }
      }
      if (goes_on) together(m + h * w, h - i - 1, w - j - 1);
    }
  if (_mm256_movemask_epi8((__m256i)vanishes)) exit(1);
}

static void drain(int h, int w) {
  together(memcpy(stack, shapes[h][w].entries, 32 * h * w), h, w);
  shapes[h][w].used = 0;
}

static void single(Byte *m, int h, int w) {
  if (shapes[h][w].minors <= 32768) {
    if (!shapes[h][w].entries) { /* every lane starts with a real matrix */
      shapes[h][w].entries = aligned_alloc(32, 32 * h * w);
      for (int e = 0; e < h * w; e++) shapes[h][w].entries[e] = (Bytes){0} + m[e];
    }
    for (int e = 0; e < h * w; e++) shapes[h][w].entries[e][shapes[h][w].used] = m[e];
    if (++shapes[h][w].used == 32) drain(h, w);
    return;
  }
  for (int i = 0; i + 1 < h; i++)
    for (int j = 0; j + 1 < w; j++) {
      Byte *end = m + h * w;
      for (int r = i + 1; r < h; r++)
        for (int c = j + 1; c < w; c++) {
          int cross = (510 + m[r * w + c] + m[i * w + j] - m[r * w + j] - m[i * w + c]) % 255;
          if (!cross) exit(1);
          *end++ = log_one_plus[cross];
        }
      if (i + 2 < h && j + 2 < w) single(m + h * w, h - i - 1, w - j - 1);
    }
}

int main(int argc, char **argv) {
  static Byte matrix[1 << 20], logs[256];
  if (argc != 3) return 2;
  int m = atoi(argv[1]), k = atoi(argv[2]);
  if (fread(matrix, k, m, stdin) != (size_t)m) return 2;
  for (int e = 0, a = 1; e < 255; e++, a = 2 * a ^ (a & 128 ? 0x11D : 0)) logs[a] = e;
  for (int a = 2; a < 256; a++) log_one_plus[logs[a]] = logs[a ^ 1];
  for (int b = 0; b < 512; b++) sixteenths[b / 32][b % 32] = log_one_plus[b / 32 * 16 + b % 16];
  for (int h = 0; h <= m; h++)
    for (int w = 0; w <= k; w++) shapes[h][w].minors = h * w ? shapes[h - 1][w].minors + shapes[h][w - 1].minors : 1;
  single(matrix, m, k);
  for (int h = 2; h <= m; h++)
    for (int w = 2; w <= k; w++)
      if (shapes[h][w].used) drain(h, w);
}

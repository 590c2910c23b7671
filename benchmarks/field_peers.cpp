/* Ranks over GF(q) in M4RIE, FLINT and FFLAS-FFPACK.
   Usage: field_peers ROUTINE Q MODULUS ROWS COLUMNS < matrices
   The matrices follow each other, with one byte for each entry. Prints the mean CPU seconds of one
   rank, without reading or filling, and exits with 0 if the rows of each are independent. */
#include <fflas-ffpack/fflas-ffpack.h>
#include <flint/nmod_mat.h>
extern "C" {
#include <m4rie/m4rie.h>
}

#include <cstdio>
#include <ctime>
#include <string>
#include <vector>

static int q, modulus, rows, columns;

template <class Set, class Rank> static int measure(Set set, Rank rank) {
  std::vector<unsigned char> entries(rows * columns);
  double total = 0;
  int count = 0;
  for (; fread(entries.data(), entries.size(), 1, stdin) == 1; count++) {
    for (int i = 0; i < rows; i++)
      for (int j = 0; j < columns; j++) set(i, j, entries[i * columns + j]);
    std::clock_t start = std::clock();
    if (long(rank()) != rows) return 1;
    total += std::clock() - start;
  }
  printf("%.9f\n", total / CLOCKS_PER_SEC / count);
  return 0;
}

static int m4rie(rci_t (*echelonize)(mzed_t *, int)) {
  mzed_t *matrix = mzed_init(gf2e_init(modulus), rows, columns);
  return measure([&](int i, int j, int entry) { mzed_write_elem(matrix, i, j, entry); },
                 [&] { return echelonize(matrix, 0); });
}

static int m4rie_sliced() {
  mzd_slice_t *matrix = mzd_slice_init(gf2e_init(modulus), rows, columns);
  mzp_t *p = mzp_init(rows), *r = mzp_init(columns);
  return measure([&](int i, int j, int entry) { mzd_slice_write_elem(matrix, i, j, entry); },
                 [&] { return mzd_slice_ple(matrix, p, r); });
}

static int flint(slong (*lu)(slong *, nmod_mat_t, int)) {
  nmod_mat_t matrix;
  nmod_mat_init(matrix, rows, columns, q);
  std::vector<slong> p(rows);
  return measure([&](int i, int j, int entry) { nmod_mat_entry(matrix, i, j) = entry; },
                 [&] { return lu(p.data(), matrix, 0); });
}

template <class Field> static int ffpack(bool pluq) {
  Field field(q);
  auto *matrix = FFLAS::fflas_new(field, rows, columns);
  std::vector<size_t> p(rows + columns), r(rows + columns);
  auto rank = [&] {
    if (pluq) return FFPACK::Rank(field, rows, columns, matrix, columns);
    return FFPACK::LUdivine(field, FFLAS::FflasNonUnit, FFLAS::FflasNoTrans, rows, columns, matrix,
                            columns, p.data(), r.data());
  };
  return measure([&](int i, int j, int entry) { field.init(matrix[i * columns + j], entry); }, rank);
}

int main(int argc, char **argv) {
  if (argc != 6) return 2;
  std::string routine = argv[1];
  q = atoi(argv[2]), modulus = atoi(argv[3]), rows = atoi(argv[4]), columns = atoi(argv[5]);
  if (routine == "m4rie-default") return m4rie(mzed_echelonize);
  if (routine == "m4rie-newton-john") return m4rie(mzed_echelonize_newton_john);
  if (routine == "m4rie-sliced") return m4rie_sliced();
  if (routine == "flint-default") return flint(nmod_mat_lu);
  if (routine == "flint-delayed") return flint(nmod_mat_lu_classical_delayed);
  if (routine == "ffpack-pluq") return ffpack<Givaro::Modular<float>>(true);
  if (routine == "ffpack-ludivine") return ffpack<Givaro::Modular<float>>(false);
  if (routine == "ffpack-balanced-pluq") return ffpack<Givaro::ModularBalanced<float>>(true);
  if (routine == "ffpack-balanced-ludivine") return ffpack<Givaro::ModularBalanced<float>>(false);
  return 2;
}

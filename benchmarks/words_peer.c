/* The distance of a binary code on the simple graph, in two ways.
   Usage: words_peer cliquer|survivors K N D < K rows of a generator, with a byte for each edge.
   Exits with 0 if the distance is D. The second way needs N <= 64. */
#include <cliquer/cliquer.h>
#include <stdint.h>

static int n, best;

/* Cliquer finds a largest set of nodes on which each word is zero. */
static void weigh_all(int k, int edges, const unsigned char *rows) {
  unsigned char *word = calloc(edges, 1);
  clique_default_options->time_function = NULL;
  for (uint64_t gray = 1; !(gray >> k); gray++) {
    const unsigned char *row = rows + (size_t)__builtin_ctzll(gray) * edges;
    graph_t *unlabelled = graph_new(n);
    for (int i = 1, e = 0; i < n; i++)
      for (int j = 0; j < i; j++, e++) {
        word[e] ^= row[e];
        if (!word[e]) GRAPH_ADD_EDGE(unlabelled, i, j);
      }
    int size = clique_unweighted_max_weight(unlabelled, NULL);
    best = size > best ? size : best;
    graph_free(unlabelled);
  }
}

/* A word is the set of neighbours of each node. spaces[s] spans those that are zero on s nodes. */
static uint64_t spaces[65][64][64];

static void extend_in(const uint64_t *word, uint64_t candidates, int size) {
  best = size > best ? size : best;
  for (; size + __builtin_popcountll(candidates) > best; candidates &= candidates - 1)
    extend_in(word, candidates & (candidates - 1) & ~word[__builtin_ctzll(candidates)], size + 1);
}

static void extend(uint64_t survivors, int size, int start, int k) {
  best = size > best ? size : best;
  if (k == 1) {
    uint64_t candidates = 0;
    for (int v = start; v < n; v++)
      if (!(spaces[size][0][v] & survivors)) candidates |= 1ULL << v;
    extend_in(spaces[size][0], candidates, size);
    return;
  }
  for (int v = start; n - v > best - size; v++) {
    uint64_t spent[64][64], leads[64];
    int kept = 0, used = 0, bytes = 8 * (n - v);
    for (int w = 0; w < k; w++) {
      uint64_t *word = spaces[size + 1][kept];
      memcpy(word + v, spaces[size][w] + v, bytes);
      for (int t = 0; t < used; t++)
        if (word[v] & leads[t])
          for (int u = v; u < n; u++) word[u] ^= spent[t][u];
      uint64_t clash = word[v] & survivors;
      kept += !clash;
      if (clash) {
        memcpy(spent[used] + v, word + v, bytes);
        leads[used++] = clash & -clash;
      }
    }
    if (kept) extend(survivors | 1ULL << v, size + 1, v + 1, kept);
  }
}

int main(int argc, char **argv) {
  if (argc != 5) return 2;
  n = atoi(argv[3]);
  int k = atoi(argv[2]), edges = n * (n - 1) / 2;
  unsigned char *rows = malloc((size_t)k * edges);
  if (fread(rows, edges, k, stdin) != (size_t)k) return 2;
  if (!strcmp(argv[1], "cliquer")) {
    weigh_all(k, edges, rows);
  } else {
    for (int w = 0; w < k; w++)
      for (int i = 1; i < n; i++)
        for (int j = 0; j < i; j++) {
          uint64_t label = *rows++;
          spaces[0][w][i] |= label << j;
          spaces[0][w][j] |= label << i;
        }
    extend(0, 0, 0, k);
  }
  return n - best != atoi(argv[4]);
}

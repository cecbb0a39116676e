// Times OpenBLAS's dgemm on A Aᵀ, for the matrix that kernel.go uses.
// Usage: openblas_gemm ROWS DEPTH    Prints: sum_of_lower_triangle best_seconds
#include <cblas.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  int n = atoi(argv[1]), k = atoi(argv[2]);
  double *a = malloc(sizeof *a * n * k), *c = calloc((size_t)n * n, sizeof *c);
  if (!a || !c) return 2;
  for (int i = 0; i < n * k; i++) a[i] = i % 17 / 16.0;

  enum { repeats = 10 };
  double best = 1e9, sum = 0;
  for (int r = 0; r < repeats; r++) {
    double start = now();
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, n, n, k, -1, a, n, a, n, 1, c, n);
    double took = now() - start;
    if (took < best) best = took;
  }
  for (int j = 0; j < n; j++)
    for (int i = j; i < n; i++) sum += c[i + j * n];
  printf("%.15g %.6f\n", sum / repeats, best);
  return 0;
}

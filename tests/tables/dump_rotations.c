/* Writes each rotation of the header as four doubles: its Euler angles and its weight. */
#define TDESIGN_TABLES_IMPLEMENTATION
#include <stdio.h>
#include <stdlib.h>

#include "tdesign_tables.h"

int main(void) {
  FILE* const file = fopen("rows.bin", "wb");
  if (!file) return 1;
  for (int degree = -1; degree < 200; ++degree) {
    const size_t count = (size_t)tdesign_table_rotations_size(degree);
    double* const angles = (double*)calloc(3 * count + (count == 0), sizeof(double));
    double* const weights = (double*)calloc(count + (count == 0), sizeof(double));
    const size_t written = (size_t)tdesign_table_rotations(degree, angles, weights);
    for (size_t k = 0; k < written; ++k) {
      fwrite(angles + 3 * k, sizeof(double), 3, file);
      fwrite(weights + k, sizeof(double), 1, file);
    }
    free(angles);
    free(weights);
  }
  return fclose(file);
}

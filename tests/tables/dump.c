/* Writes each point of the header as six doubles: its kind, degree, x, y, z and weight. */
#define TDESIGN_TABLES_IMPLEMENTATION
#include <stdio.h>
#include <stdlib.h>

#include "tdesign_tables.h"

int main(void) {
  for (int is_rule = 0; is_rule < 2; ++is_rule) {
    for (int degree = -1; degree < 200; ++degree) {
      const int count =
          is_rule ? tdesign_table_rule_size(degree) : tdesign_table_design_size(degree);
      /* No more than is promised, so that the sanitizer sees any excess. */
      double* const xyz = (double*)calloc(3 * (size_t)count + (count == 0), sizeof(double));
      double* const weights = (double*)calloc((size_t)count + (count == 0), sizeof(double));
      const int written =
          is_rule ? tdesign_table_rule(degree, xyz, weights) : tdesign_table_design(degree, xyz);
      for (int k = 0; k < written; ++k) {
        const double row[] = {1.0 * is_rule,  1.0 * degree,   xyz[3 * k],
                              xyz[3 * k + 1], xyz[3 * k + 2], weights[k]};
        fwrite(row, sizeof row, 1, stdout);
      }
      free(xyz);
      free(weights);
      if (written != count) return 1;
    }
  }
  return 0;
}

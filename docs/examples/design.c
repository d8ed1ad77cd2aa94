/* Makes a design and verifies it.  cc design.c $(pkg-config --cflags --libs tdesign) */
#include <stdio.h>
#include <stdlib.h>
#include <tdesign/tdesign.h>

int main(int argc, char** argv) {
  const int degree = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 20;
  tdesign_set *design = NULL, *checked = NULL;
  int status = tdesign_generate(degree, NULL, &design);
  if (status == TDESIGN_OK)
    status = tdesign_verify(tdesign_points(design), NULL, tdesign_size(design), 0, NULL, &checked);
  if (status == TDESIGN_OK) {
    printf("%d points: %s of degree %d\n", (int)tdesign_size(checked),
           tdesign_text(checked, "verdict"), tdesign_degree(checked));
  } else {
    puts(tdesign_last_error());
  }
  tdesign_free(checked);
  tdesign_free(design);
  return status;
}

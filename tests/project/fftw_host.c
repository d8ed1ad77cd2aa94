/* A host program that plans FFTW transforms on one thread while it calls tdesign on another. */
#include <fftw3.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <tdesign/tdesign.h>

static atomic_int finished;

static void* plan_transforms(void* unused) {
  static fftw_complex wide[1024];
  static fftwf_complex narrow[1024];
  for (int turn = 0; !finished; ++turn) {
    const int length = 16 + (turn * 7) % 1000;
    fftw_destroy_plan(fftw_plan_dft_1d(length, wide, wide, FFTW_FORWARD, FFTW_ESTIMATE));
    fftwf_destroy_plan(fftwf_plan_dft_1d(length, narrow, narrow, FFTW_FORWARD, FFTW_ESTIMATE));
  }
  return unused;
}

int main(void) {
  pthread_t planner;
  if (pthread_create(&planner, NULL, plan_transforms, NULL) != 0) return 2;
  tdesign_options* options = tdesign_options_new();
  tdesign_option_text(options, "evaluator", "fast");
  tdesign_option_text(options, "sigma", "skip");
  tdesign_option_integer(options, "threads", 1);
  int designs = 0;
  for (int degree = 10; degree < 50; ++degree) {
    tdesign_set* set = NULL;
    designs += tdesign_generate(degree, options, &set) == TDESIGN_OK;
    tdesign_free(set);
  }
  tdesign_options_free(options);
  finished = 1;
  pthread_join(planner, NULL);
  printf("%d designs\n", designs);
  return 0;
}

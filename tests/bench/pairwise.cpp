// The pairwise evaluator at t = 127, N = 16384, against the machine's vector FMA peak.
#include <fmt/format.h>
#include <sys/resource.h>

#include "simd.hpp"
#include "tdesign/designs/generate/start/starts.hpp"
#include "tdesign/harmonics/evaluator.hpp"
#include "timing.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bench/pairwise.cpp"
#include <hwy/foreach_target.h>

#include "tdesign/harmonics/kernels/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tdesign::HWY_NAMESPACE {

/// Runs independent chains of multiply-adds and returns how many lanes' worth it did.
double multiply_adds(double factor, double* result) {
  constexpr int chains = 12, repeats = 50'000'000;
  Vec v[chains];
  for (int c = 0; c < chains; ++c) v[c] = splat(c);
  const Vec a = splat(factor), b = splat(1 - factor);
  for (int r = 0; r < repeats; ++r) {
    for (Vec& chain : v) chain = hn::MulAdd(chain, a, b);
  }
  for (const Vec& chain : v) *result += total(chain);
  return 1.0 * chains * repeats * lanes;
}

}  // namespace tdesign::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tdesign {
HWY_EXPORT(multiply_adds);

/// On one thread.
double peak_slots_per_second() {
  volatile double factor = 0.5;
  double result = 0, slots = 0;
  const double seconds =
      bench::seconds_of([&] { slots = HWY_DYNAMIC_DISPATCH(multiply_adds)(factor, &result); });
  return result > 0 ? slots / seconds : 0;
}
}  // namespace tdesign

int main() {
  using namespace tdesign;
  constexpr int degree = 127;
  const Points points = spiral_points(16384);
  Points gradient(points.size());
  const auto evaluator = make_evaluator(EvaluatorKind::pairwise, {degree});
  const auto seconds_on = [&](int threads) {
    omp_set_num_threads(threads);
    return bench::seconds_of([&] { evaluator->evaluate(points, gradient, full_accuracy); });
  };
  const std::vector<double> weights(points.size(), 1);
  std::vector<double> slopes(points.size());
  // The best of interleaved rounds: noise only ever slows a run down.
  double peak = 0, one = HUGE_VAL, two = HUGE_VAL, weighted = HUGE_VAL;
  for (int round = 0; round < 5; ++round) {
    peak = std::max(peak, peak_slots_per_second());
    one = std::min(one, seconds_on(1));
    two = std::min(two, seconds_on(2));
    weighted =
        std::min(weighted, bench::seconds_of([&] {
                   evaluator->evaluate_weighted(points, weights, gradient, slopes, full_accuracy);
                 }));
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const double slots = one * peak / (16384.0 * 16383 / 2 * degree),
               megabytes = static_cast<double>(usage.ru_maxrss) * 1024e-6;
  fmt::print("vector target             {}\n", simd_targets().front().name);
  fmt::print("FMA peak of one thread    {:.1f} G slots/s\n", peak / 1e9);
  fmt::print("value and gradient        {:.3f} s on one thread, {:.3f} s on two\n", one, two);
  fmt::print("slots per pair per degree {:.2f} (target: at most 4)\n", slots);
  fmt::print("speed-up on two threads   {:.2f} (target: at least 1.8)\n", one / two);
  fmt::print("with weights              {:.2f} times as long (target: at most 1.15)\n",
             weighted / two);
  fmt::print("peak memory               {:.0f} MB (target: under 100)\n", megabytes);
  return slots <= 4 && one / two >= 1.8 && weighted <= 1.15 * two && megabytes < 100 ? 0 : 1;
}
#endif

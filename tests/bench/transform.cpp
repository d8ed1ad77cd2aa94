// Times a value and gradient by the fast evaluator, stage by stage.
//
//     bench_transform T [POINTS_FILE [ACCURACY]]    two lines of JSON, for peer.py
//     bench_transform                               measured beside modelled costs, on one thread
#include <fmt/format.h>

#include "tdesign/designs/generate/start/starts.hpp"
#include "tdesign/designs/read.hpp"
#include "tdesign/harmonics/basis.hpp"
#include "tdesign/harmonics/fast_transform.hpp"
#include "tdesign/harmonics/linearisation.hpp"
#include "tdesign/harmonics/transform.hpp"
#include "tdesign/harmonics/weyl_evaluator.hpp"
#include "timing.hpp"

namespace tdesign::bench {
namespace {

double median_seconds(Evaluator& evaluator, const Points& points, double accuracy, int repeats) {
  Points gradient(points.size());
  std::vector<double> times(repeats);
  for (double& time : times)
    time = seconds_of([&] { evaluator.evaluate(points, gradient, accuracy); });
  return median(times);
}

void by_stage(int degree, const Points& points, double accuracy) {
  auto transform = std::make_unique<FastTransform>(degree);
  transform->allow_single_precision();
  StageTimes& stages = transform->stage_times();
  const auto evaluator = make_weyl_evaluator(std::move(transform), {degree}, one_process());
  median_seconds(*evaluator, points, accuracy, 1);  // Pays for the plan.
  stages = {};
  const int repeats = degree < 300 ? 101 : 7;
  const double seconds = median_seconds(*evaluator, points, accuracy, repeats);
  fmt::print(
      R"({{"seconds": {:.5f}, "grid": {}, "width": {}, "sorting": {:.5f}, "spreading": {:.5f}, )"
      R"("orders": {:.5f}, "interpolation": {:.5f}}})"
      "\n",
      seconds, stages.grid_length, stages.window_width, stages.sorting / repeats,
      stages.spreading / repeats, stages.orders / repeats, stages.interpolation / repeats);
}

/// One product with J J', the inner step of Gauss-Newton.
void inner_step(int degree, const Points& points) {
  Linearisation equations(degree, {}, points.size(), one_process());
  std::vector<float> y(equations.size(), 1e-3F), product(y);
  equations.linearise(points);
  equations.multiply_both(y, {}, product);
  const StageTimes before = equations.stage_times();
  const int repeats = degree < 300 ? 101 : 7;
  for (int k = 0; k < repeats; ++k) equations.multiply_both(y, {}, product);
  const StageTimes& after = equations.stage_times();
  fmt::print(R"({{"inner orders": {:.5f}, "inner sweep": {:.5f}}})"
             "\n",
             (after.orders - before.orders) / repeats,
             (after.spreading - before.spreading) / repeats);
}

void compare_costs(int degree, std::size_t count, int fold) {
  fmt::print("{:5} {:8} {:4}", degree, count, fold);
  const Criterion criterion{degree, Weighting::by_degree, {fold}};
  for (const auto kind : {EvaluatorKind::direct, EvaluatorKind::fast}) {
    const double measured =
        median_seconds(*make_evaluator(kind, criterion), spiral_points(count), 1e-7, 5);
    fmt::print(" {:9.3f} ({:8.3f})", 1e3 * measured,
               1e3 * evaluation_cost(kind, degree, count, fold));
  }
  fmt::print("\n");
}

void compare_costs() {
  omp_set_num_threads(1);
  fmt::print("    t        N fold   direct ms (model)     fast ms (model)\n");
  for (const int degree : {10, 20, 40, 80, 160, 320}) {
    for (const std::size_t count :
         {harmonic_count(degree) / 12, harmonic_count(degree), 8 * harmonic_count(degree)}) {
      if (count > 200'000) continue;
      for (const int fold : {1, 2, 4, 5}) compare_costs(degree, count, fold);
    }
  }
}

}  // namespace
}  // namespace tdesign::bench

int main(int argc, char** argv) try {
  using namespace tdesign;
  if (argc < 2) {
    bench::compare_costs();
    return 0;
  }
  const int degree = std::stoi(argv[1]);
  const Points points = argc > 2 ? read(argv[2]).points : spiral_points(harmonic_count(degree));
  bench::by_stage(degree, points, argc > 3 ? std::stod(argv[3]) : full_accuracy);
  bench::inner_step(degree, points);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}

// Run under mpirun: fails unless each shared evaluator agrees with the serial one on every rank.
#include <cstdio>

#include "plain.hpp"
#include "world.hpp"

int main() try {
  using namespace tdesign;
  const auto world = cli::join_world();
  double worst = 0;

  for (const std::size_t count : {2, 500, 777}) {
    const Points points = plain::scattered(count);
    for (const auto kind : {EvaluatorKind::pairwise, EvaluatorKind::direct, EvaluatorKind::fast}) {
      Points serial(count), shared(count);
      const double expected =
          make_evaluator(kind, {25})->evaluate(points, serial, full_accuracy).value;
      const double value =
          make_evaluator(kind, {25}, *world)->evaluate(points, shared, full_accuracy).value;
      worst += std::abs(value / expected - 1) +
               plain::relative_error(plain::flat(shared), plain::flat(serial));
    }
  }
  const bool failed = world->any(!(worst < 1e-11));
  if (world->rank() == 0) std::printf("%d ranks: total error %.1e\n", world->size(), worst);
  return failed ? 1 : 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <numbers>
#include <span>
#include <thread>

#include "catch.hpp"
#include "seed.hpp"
#include "tdesign/tdesign.h"

namespace {

struct CSet {
  CSet() = default;
  CSet(const CSet&) = delete;
  CSet& operator=(const CSet&) = delete;
  ~CSet() { tdesign_free(set); }
  tdesign_set* set = nullptr;
};

using COptions = std::unique_ptr<tdesign_options, void (*)(tdesign_options*)>;

COptions c_options(std::initializer_list<std::pair<const char*, std::int64_t>> integers = {}) {
  COptions options(tdesign_options_new(), tdesign_options_free);
  tdesign_option_integer(options.get(), "seed", static_cast<std::int64_t>(tdesign::test_seed()));
  for (const auto& [name, value] : integers) tdesign_option_integer(options.get(), name, value);
  return options;
}

/// The integral of z^4 is 4 pi / 5.
double error_in_fourth_power(const tdesign_set* set) {
  double sum = 0;
  for (std::size_t k = 0; k < tdesign_size(set); ++k)
    sum += tdesign_weights(set)[k] * std::pow(tdesign_points(set)[3 * k + 2], 4);
  return std::abs(sum - 0.8 * std::numbers::pi);
}

void check_refusal(int status, const std::string& cause) {
  CHECK(status == TDESIGN_BAD_INPUT);
  CHECK_THAT(tdesign_last_error(), mentions(cause));
}

constexpr std::array<double, 18> octahedron_rows{1, 0,  0, -1, 0, 0, 0, 1, 0,
                                                 0, -1, 0, 0,  0, 1, 0, 0, -1};

}  // namespace

TEST_CASE("C gets designs and rules that integrate, and their reports", "[designs]") {
  for (const int weighted : {0, 1}) {
    const auto options = c_options({{"weighted", weighted}});
    CSet made, listed, checked, reweighted;
    REQUIRE(tdesign_generate(6, options.get(), &made.set) == TDESIGN_OK);
    REQUIRE(tdesign_catalogue(7, options.get(), &listed.set) == TDESIGN_OK);
    REQUIRE(tdesign_verify(tdesign_points(made.set), tdesign_weights(made.set),
                           tdesign_size(made.set), 6, nullptr, &checked.set) == TDESIGN_OK);
    REQUIRE(tdesign_exact_weights(tdesign_points(listed.set), tdesign_size(listed.set), 5, nullptr,
                                  &reweighted.set) == TDESIGN_OK);
    for (const tdesign_set* set : {made.set, listed.set, checked.set, reweighted.set}) {
      CHECK(error_in_fourth_power(set) < 1e-13);
      CHECK(tdesign_is_exact(set) == 1);
      CHECK(tdesign_residual(set) < 2e-14);
    }
    CHECK(tdesign_degree(listed.set) == 7);
    CHECK(std::isnan(tdesign_figure(made.set, "weighted.min")) == (weighted == 0));
    CHECK(tdesign_text(made.set, "stop_reason") == std::string("converged"));
    CHECK(tdesign_warning(listed.set, 0) == nullptr);
  }
}

TEST_CASE("C is told that a set is no design, and is given none unasked", "[designs]") {
  CSet found, none, best;
  REQUIRE(tdesign_verify(octahedron_rows.data(), nullptr, 6, 4, nullptr, &found.set) == TDESIGN_OK);
  CHECK(tdesign_is_exact(found.set) == 0);
  CHECK(tdesign_figure(found.set, "strength") == 3);
  CHECK(tdesign_exact_weights(octahedron_rows.data(), 6, 4, nullptr, &none.set) ==
        TDESIGN_NO_DESIGN);
  CHECK(none.set == nullptr);
  CHECK(tdesign_generate(9, c_options({{"max_iterations", 1}, {"keep_best", 1}}).get(),
                         &best.set) == TDESIGN_NO_DESIGN);
  CHECK_THAT(tdesign_last_error(), mentions("more max_iterations"));
  CHECK((tdesign_size(best.set) == 100 && tdesign_is_exact(best.set) == 0));
}

TEST_CASE("null pointers, bad sizes and NaNs from C are errors with a cause", "[designs]") {
  const double nan = std::nan("");
  const double* xyz = octahedron_rows.data();
  const auto options = c_options();
  tdesign_set* set = nullptr;
  check_refusal(tdesign_generate(3, nullptr, nullptr), "set is a null");
  check_refusal(tdesign_verify(nullptr, nullptr, 6, 3, nullptr, &set), "xyz is a null");
  check_refusal(tdesign_option_integer(nullptr, "seed", 1), "options is a null");
  check_refusal(tdesign_option_progress(nullptr, nullptr, nullptr), "options is a null");
  check_refusal(tdesign_option_real(options.get(), nullptr, 1), "name is a null");
  check_refusal(tdesign_option_text(options.get(), "symmetry", nullptr), "value is a null");
  check_refusal(tdesign_option_text(options.get(), "symmetry", "round"), "icosahedral");
  check_refusal(tdesign_option_real(options.get(), "seed", 1), "'seed' is no option");
  check_refusal(tdesign_option_real(options.get(), "tolerance", nan), "NaN");
  check_refusal(tdesign_option_integer(options.get(), "threads", INT64_MAX), "threads must be");
  for (const int degree : {-1, 10'001, INT32_MAX, INT32_MIN}) {
    check_refusal(tdesign_generate(degree, nullptr, &set), "degree");
    check_refusal(tdesign_catalogue(degree, nullptr, &set), "degree");
    check_refusal(tdesign_verify(xyz, nullptr, 6, degree, nullptr, &set), "degree");
    check_refusal(tdesign_exact_weights(xyz, 6, degree, nullptr, &set), "degree");
  }
  for (const std::size_t count : {std::size_t{0}, SIZE_MAX, SIZE_MAX / 24 + 2}) {
    check_refusal(tdesign_verify(xyz, xyz, count, 3, nullptr, &set), "count must be");
    check_refusal(tdesign_option_points(options.get(), "keep", xyz, count), "count must be");
  }
  for (const double bad : {nan, HUGE_VAL}) {
    const std::array row{0.0, bad, 0.0}, weights{1.0, bad, 1.0};
    check_refusal(tdesign_verify(row.data(), nullptr, 1, 0, nullptr, &set), "point 1");
    check_refusal(tdesign_verify(xyz, weights.data(), 3, 0, nullptr, &set), "weight");
  }
  check_refusal(tdesign_generate(9, c_options({{"points", 5}}).get(), &set), "lower bound");
  CHECK(set == nullptr);
  CHECK((tdesign_size(set) == 0 && tdesign_degree(set) == 0 && tdesign_is_exact(set) == 0));
  CHECK((!tdesign_points(set) && !tdesign_weights(set) && !tdesign_text(set, "verdict") &&
         !tdesign_warning(set, 0)));
  CHECK((std::isnan(tdesign_residual(set)) && std::isnan(tdesign_figure(set, nullptr))));
  tdesign_free(nullptr);
  tdesign_options_free(nullptr);
}

TEST_CASE("a C callback stops a run, and its exception does not come back", "[designs]") {
  const auto options = c_options();
  int calls = 0;
  const auto third_stops = [](const tdesign_progress* progress, void* count) {
    return progress->stage[0] != 0 && ++*static_cast<int*>(count) == 3 ? 1 : 0;
  };
  tdesign_option_progress(options.get(), third_stops, &calls);
  tdesign_set* set = nullptr;
  CHECK(tdesign_generate(12, options.get(), &set) == TDESIGN_STOPPED);
  CHECK(calls == 3);
  tdesign_option_progress(
      options.get(),
      [](const tdesign_progress*, void*) -> int { throw std::runtime_error("mine"); }, nullptr);
  CHECK(tdesign_generate(12, options.get(), &set) == TDESIGN_INTERNAL_ERROR);
  CHECK(set == nullptr);
}

TEST_CASE("four threads in C share options, and each keeps its own error", "[designs]") {
  const auto options = c_options({{"threads", 2}});
  tdesign_option_text(options.get(), "evaluator", "fast");
  std::array<CSet, 4> sets;
  std::array<std::string, 4> errors;
  std::vector<std::thread> threads;
  threads.reserve(4);
  for (int k = 0; k < 4; ++k) {
    threads.emplace_back([&, k] {
      tdesign_catalogue(500 + k, nullptr, &sets[k].set);
      tdesign_generate(8, options.get(), &sets[k].set);
      errors[k] = tdesign_last_error();
    });
  }
  for (std::thread& thread : threads) thread.join();
  for (int k = 0; k < 4; ++k) {
    CHECK_THAT(errors[k], mentions("not " + std::to_string(500 + k)));
    REQUIRE(tdesign_size(sets[k].set) == 81);
    CHECK(error_in_fourth_power(sets[k].set) < 1e-13);
    CHECK(std::ranges::equal(std::span(tdesign_points(sets[k].set), 243),
                             std::span(tdesign_points(sets[0].set), 243)));
  }
}

TEST_CASE("C writes a file's contents, and reads them back to the bit", "[designs]") {
  using CFile = std::unique_ptr<tdesign_file, void (*)(tdesign_file*)>;
  CSet rule, back;
  REQUIRE(tdesign_catalogue(13, c_options({{"weighted", 1}}).get(), &rule.set) == TDESIGN_OK);
  CHECK(tdesign_figure(rule.set, "proved") == 1);
  const std::size_t count = tdesign_size(rule.set);
  tdesign_file* made = nullptr;
  REQUIRE(tdesign_write(tdesign_points(rule.set), tdesign_weights(rule.set), count, "r.npy",
                        nullptr, &made) == TDESIGN_OK);
  const CFile npy(made, tdesign_file_free);
  CHECK(npy->warnings[0] == nullptr);
  REQUIRE(tdesign_verify_file(npy->bytes, npy->size, "r.npy", 0, nullptr, &back.set) == TDESIGN_OK);
  CHECK(std::ranges::equal(std::span(tdesign_points(rule.set), 3 * count),
                           std::span(tdesign_points(back.set), 3 * count)));
  CHECK_THAT(tdesign_report(back.set),
             mentions("exact weighted rule: 64 points integrate up to degree 13"));
  CHECK_THAT(tdesign_json(back.set), mentions(R"("reading": "xyz)"));

  const COptions angles = c_options({{"digits", 5}});
  REQUIRE(tdesign_option_text(angles.get(), "as", "azimuth-elevation-deg") == TDESIGN_OK);
  REQUIRE(tdesign_convert(npy->bytes, npy->size, "r.npy", "r.csv", angles.get(), &made) ==
          TDESIGN_OK);
  const CFile csv(made, tdesign_file_free);
  CHECK(std::string_view(csv->bytes).starts_with("azimuth_deg,elevation_deg,weight"));
  CHECK(csv->warnings[0] == nullptr);

  check_refusal(tdesign_convert(nullptr, 0, "a.txt", "b.txt", nullptr, &made), "a.txt is empty");
  check_refusal(tdesign_convert(npy->bytes, 200, "cut.npy", "b.txt", nullptr, &made), "cut.npy");
  check_refusal(tdesign_write(octahedron_rows.data(), nullptr, 6, "bare", nullptr, &made),
                "no extension");
  CHECK(made == nullptr);
}

#include <map>

#include "catch.hpp"
#include "seeded.hpp"
#include "tdesign/designs/generate.hpp"

using namespace tdesign;

namespace {

struct MemoryStore : CheckpointStore {
  void check(const std::filesystem::path& /*name*/) override {}
  void save(const std::filesystem::path& name, const SavedRun& run) override { runs[name] = run; }
  SavedRun load(const std::filesystem::path& name) override { return runs[name]; }

  std::map<std::filesystem::path, SavedRun> runs;
};

}  // namespace

TEST_CASE("a run goes on from the caller's own store", "[designs]") {
  for (const bool weighted : {false, true}) {
    MemoryStore store;
    CHECK_THROWS_AS(seeded({.degree = 8,
                            .points = 90,
                            .max_iterations = 2,
                            .checkpoint = "a",
                            .weighted = weighted,
                            .store = &store}),
                    NoDesignError);
    CHECK_FALSE(std::filesystem::exists("a"));
    const Design design = generate({.resume = "a", .store = &store});
    CHECK(design.points.size() == 90);
    CHECK(design.is_rule == weighted);
    CHECK(store.runs["a"].history.size() == design.history.size());
    CHECK_THROWS_WITH(generate({.resume = "b", .store = &store}), mentions("not a checkpoint"));
  }
}

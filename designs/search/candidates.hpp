// Which arrangements a search should try, and in what order.
#pragma once

#include "tdesign/designs/base/arrangement.hpp"
#include "tdesign/designs/generate.hpp"

namespace tdesign {

/// Whether N is within a few percent of (t+1)^2 / 2, where a descent often ends in a local minimum.
bool is_tight(int degree, std::size_t points);

/// For resolved options: the arrangements of N points or, for `fewest`, of every N worth trying,
/// whose unknowns reach their equations. If none of N points do, those that come closest.
std::vector<Arrangement> candidate_arrangements(const GenerateOptions& options);

/// Shares attempts among candidates by expected gain per modelled second. A count is only a
/// candidate, so each failure lowers its share, and enough of them retire it.
class Schedule {
 public:
  /// Over the candidate_arrangements() of resolved options.
  explicit Schedule(const GenerateOptions& options);

  /// Candidates for the next attempts, of similar total cost for each worker, dearest first.
  /// Empty when nothing is left to try.
  std::vector<std::size_t> next_round(std::size_t workers);

  /// Notes a design of this many points, which rules out all larger candidates.
  void secure(std::size_t points);

  const Arrangement& arrangement(std::size_t candidate) const {
    return entries_[candidate].arrangement;
  }

  /// Whether attempts are so large that they should run one at a time, on all threads.
  bool is_large(std::size_t candidate) const;

 private:
  struct Entry {
    Arrangement arrangement;
    std::size_t points;
    double cost, odds;
    double toll;  ///< Added to the cost when attempts are ranked.
    int allowance, tries = 0;
  };
  double priority(const Entry& entry) const;

  std::vector<Entry> entries_;
  bool fewest_;
  std::size_t secured_ = 0;
  int ties_left_ = 0;
};

}  // namespace tdesign

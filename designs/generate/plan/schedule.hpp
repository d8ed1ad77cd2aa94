// The order in which a search tries its candidates.
#pragma once

#include "tdesign/designs/generate/plan/request.hpp"

namespace tdesign {

/// Shares attempts among the candidates, by the gain that is expected for each modelled second. A
/// candidate may have no design at all. So each failure lowers its share, a wide miss lowers it
/// more, and after enough failures it is dropped.
class Schedule {
 public:
  struct Task {
    std::size_t candidate;
    bool from_design;  ///< Goes on from the candidate's best design, and not from a new start.
  };

  /// Modelled processor seconds for which one arrangement is tried again and again.
  static double patience(const Request& request);

  /// No candidate has more than `most` attempts.
  Schedule(const Request& request, const std::vector<Arrangement>& candidates,
           int most = INT32_MAX);

  /// The next attempts, of similar total cost for each worker, dearest first.
  /// Empty when nothing is left to try.
  std::vector<Task> next_round(std::size_t workers);

  /// The candidate that the next attempt would try.
  std::size_t most_promising() const;

  std::size_t size() const { return entries_.size(); }

  /// Notes the residual at which an attempt ended.
  void learn(std::size_t candidate, double residual);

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
    int ended = 0;
    int since_design = 0;  ///< Tries that began after it had given a design.
    double closest = 1;    ///< The least residual of the attempts that have ended.
  };
  double priority(const Entry& entry) const;

  std::vector<Entry> entries_;
  bool fewest_;
  std::size_t secured_ = 0;
  int ties_left_ = 0;
};

}  // namespace tdesign

#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "tdesign/harmonics/evaluator.hpp"

namespace tdesign {

/// The processes that share a computation. This base class is a team of one; the program derives
/// one over MPI. Every member makes the same calls in the same order, from its main thread.
class Team {
 public:
  struct Share {
    std::size_t begin = 0, size = 0;
  };

  virtual ~Team() = default;
  virtual int rank() const { return 0; }
  virtual int size() const { return 1; }

  /// Replaces each value by its sum over the members.
  virtual void sum(std::span<double> /*values*/) const {}

  /// Copies the values of member `from` to the others.
  virtual void broadcast(std::span<double> /*values*/, int /*from*/) const {}

  /// The members on this machine, this one included. They share its memory.
  virtual int size_on_node() const { return 1; }

  /// Sends `out[k]` to member k and fills `in[k]` from it, for all other members. Sizes match at
  /// both ends, and the bits arrive unchanged.
  virtual void exchange(std::span<const std::span<double>> /*out*/,
                        std::span<const std::span<double>> /*in*/) const {}

  /// The part of `count` items that falls to `member`.
  Share share(std::size_t count, int member) const {
    const std::size_t begin = count * member / size();
    return {begin, count * (member + 1) / size() - begin};
  }

  /// Whether the flag is set on any member.
  bool any(bool flag) const {
    double count = flag ? 1 : 0;
    sum({&count, 1});
    return count > 0;
  }

  /// The largest of the members' values.
  double largest(double value) const {
    std::vector<double> of_members(size());
    of_members[rank()] = value;
    sum(of_members);
    return std::ranges::max(of_members);
  }
};

}  // namespace tdesign

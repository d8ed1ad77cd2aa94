#pragma once

#include "tdesign/harmonics/team.hpp"

namespace tdesign {

/// How a team shares the orders from 0 to the degree, in steps of `step`: in blocks, dealt out in
/// turn, since low orders cost most.
class OrderShare {
 public:
  static constexpr int block = 8;

  OrderShare(int degree, int step, const Team& team)
      : step_(step),
        blocks_(degree / step / block + 1),
        members_(team.size()),
        rank_(team.rank()) {}

  int blocks() const { return blocks_; }
  int blocks_of(int member) const { return (blocks_ - member + members_ - 1) / members_; }
  int own_blocks() const { return blocks_of(rank_); }

  /// The number of a member's k-th block, and the first order of this member's.
  int block_of(int member, int k) const { return member + k * members_; }
  int first_order(int k) const { return step_ * block * block_of(rank_, k); }

  bool owns(int order) const { return order / step_ / block % members_ == rank_; }

 private:
  int step_, blocks_, members_, rank_;
};

}  // namespace tdesign

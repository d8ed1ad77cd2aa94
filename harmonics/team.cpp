#include "tdesign/harmonics/team.hpp"

#include <algorithm>
#include <vector>

namespace tdesign {

void Team::exchange(std::span<const std::span<double>> out,
                    std::span<const std::span<double>> in) const {
  std::vector<double> parcel;
  for (int from = 0; from < size(); ++from) {
    for (int to = 0; to < size(); ++to) {
      if (to == from) continue;
      if (from == rank()) parcel.assign(out[to].begin(), out[to].end());
      auto count = static_cast<double>(parcel.size());
      broadcast({&count, 1}, from);
      parcel.resize(static_cast<std::size_t>(count));
      broadcast(parcel, from);
      if (to == rank()) std::ranges::copy(parcel, in[from].begin());
    }
  }
}

double Team::largest(double value) const {
  std::vector<double> of_members(size());
  of_members[rank()] = value;
  sum(of_members);
  return std::ranges::max(of_members);
}

}  // namespace tdesign

#include <mpi.h>

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <vector>

#include "tdesign/designs/errors.hpp"
#include "tdesign/lib/machine/control_group.hpp"
#include "tdesign/lib/machine/openmp.hpp"
#include "tdesign/lib/machine/system.hpp"
#include "tdesign/lib/machine/threads.hpp"
#include "world.hpp"

namespace tdesign::cli {
namespace {

/// MPI counts are ints.
template <class Call>
void in_pieces(std::span<double> values, const Call& call) {
  constexpr std::size_t piece = 1 << 27;
  for (std::size_t at = 0; at < values.size(); at += piece) {
    call(&values[at], static_cast<int>(std::min(piece, values.size() - at)));
  }
}

class MpiWorld final : public World {
 public:
  MpiWorld() {
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &thread_level_);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    share_node();
  }
  ~MpiWorld() override { MPI_Finalize(); }
  MpiWorld(const MpiWorld&) = delete;
  MpiWorld& operator=(const MpiWorld&) = delete;

  int rank() const override { return rank_; }
  int size() const override { return size_; }
  int size_on_node() const override { return size_on_node_; }

  /// The standard does not promise that all ranks of an allreduce round alike; this way they do.
  void sum(std::span<double> values) const override {
    in_pieces(values, [&](double* data, int count) {
      MPI_Reduce(rank_ == 0 ? MPI_IN_PLACE : data, data, count, MPI_DOUBLE, MPI_SUM, 0,
                 MPI_COMM_WORLD);
    });
    broadcast(values, 0);
  }

  void broadcast(std::span<double> values, int from) const override {
    in_pieces(values, [&](double* data, int count) {
      MPI_Bcast(data, count, MPI_DOUBLE, from, MPI_COMM_WORLD);
    });
  }

  void exchange(std::span<const std::span<double>> out,
                std::span<const std::span<double>> in) const override {
    std::vector<MPI_Request> requests;
    for (int turn = 1; turn < size_; ++turn) {
      const int to = (rank_ + turn) % size_, from = (rank_ + size_ - turn) % size_;
      in_pieces(in[from], [&](double* data, int count) {
        MPI_Irecv(data, count, MPI_DOUBLE, from, 0, MPI_COMM_WORLD, &requests.emplace_back());
      });
      in_pieces(out[to], [&](double* data, int count) {
        MPI_Isend(data, count, MPI_DOUBLE, to, 0, MPI_COMM_WORLD, &requests.emplace_back());
      });
    }
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  }

  /// Even on one thread, another watches for signals.
  void check() const override {
    if (thread_level_ < MPI_THREAD_FUNNELED) {
      throw InputError(
          "this MPI allows no threads, and tdesign needs MPI_THREAD_FUNNELED; use an MPI with "
          "thread support, or run without a launcher");
    }
  }

  void abort(int status) const override { MPI_Abort(MPI_COMM_WORLD, status); }

 private:
  /// The ranks that may run on this rank's cores.
  double rivals_on(MPI_Comm node) const {
    const auto own = allowed_processors();
    std::vector<std::bitset<1024>> masks(size_on_node_);
    MPI_Allgather(&own, sizeof own, MPI_BYTE, masks.data(), sizeof own, MPI_BYTE, node);
    return static_cast<double>(
        std::ranges::count_if(masks, [&](const auto& mask) { return (mask & own).any(); }));
  }

  /// Unbound ranks on one node would each start a thread for every core.
  void share_node() {
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &size_on_node_);
    const double rivals = rivals_on(node);
    MPI_Comm_free(&node);
    const double share = std::min(omp_get_num_procs() / std::max(rivals, 1.0),
                                  ControlGroup().cpu_quota() / size_on_node_);
    if (threads_from_environment() == 0)
      threads_.emplace(std::clamp(static_cast<int>(share), 1, thread_count()));
  }

  std::optional<ScopedThreads> threads_;
  int rank_ = 0, size_ = 1, size_on_node_ = 1, thread_level_ = MPI_THREAD_SINGLE;
};

}  // namespace

std::unique_ptr<World> join_world() {
  // Starting MPI alone takes longer than most commands do.
  for (const char* launcher : {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"}) {
    if (std::getenv(launcher) != nullptr) return std::make_unique<MpiWorld>();
  }
  return std::make_unique<World>();
}

}  // namespace tdesign::cli

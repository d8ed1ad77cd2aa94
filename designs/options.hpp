// What a caller can ask of generate().
#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

#include "tdesign/designs/design.hpp"
#include "tdesign/designs/symmetry.hpp"
#include "tdesign/lib/minimise.hpp"

namespace tdesign {

class CheckpointStore;

/// How much to spend on sigma_min: what fits in the time allowed, whatever it takes, or nothing.
enum class SigmaMode { automatic, full, skip };
inline constexpr Names<SigmaMode, 3> sigma_mode_names{"sigma mode", {"auto", "full", "skip"}};

/// `paper` is Xu and An's method as published. `automatic` is far quicker, and reaches machine
/// precision, because it solves a better-conditioned problem with the same solutions.
enum class Method { automatic, paper };
inline constexpr Names<Method, 2> method_names{"method", {"auto", "paper"}};

/// The points that a solve begins with. `extremal` takes longer, and gives a large sigma_min.
enum class Start { relaxed, spiral, random, extremal };
inline constexpr Names<Start, 4> start_names{"start", {"relaxed", "spiral", "random", "extremal"}};

inline constexpr Names<EvaluatorKind, 3> evaluator_names{"evaluator",
                                                         {"pairwise", "direct", "fast"}};

/// What a running job tells its `progress` function.
struct Progress {
  /// "start", "solve", "spread", "search", "verify", or a step of a proof.
  std::string_view stage;
  std::size_t points = 0;      ///< N. In a search it is that of the best design so far, or 0.
  std::int64_t iteration = 0;  ///< In a search, the number of finished attempts.
  std::optional<double> residual;
  double seconds = 0;
  std::optional<double> seconds_left;  ///< An estimate.
  std::optional<double> done;  ///< The share of a proof's stage, or of a long start, that is done.
};

/// Only `degree` is needed. The method chooses a value for each option that is left empty.
struct GenerateOptions {
  int degree = 0;                      ///< May be left zero when resuming.
  std::optional<std::int64_t> points;  ///< N; by default (t+1)^2 or the size of `start_points`.
  bool fewest = false;                 ///< Search for the smallest N instead.
  Method method = Method::automatic;
  std::optional<Solver> solver;
  std::optional<EvaluatorKind> evaluator;
  std::optional<Start> start;
  Points start_points;  ///< Unit vectors to refine, in place of `start`.
  std::optional<Symmetry> symmetry;
  Points keep;  ///< Unit vectors that stay fixed and come first in the result.
  std::uint64_t seed = 1;
  std::optional<double> tolerance;             ///< The run fails if the residual is above this.
  std::optional<double> max_mesh_ratio;        ///< The points are spread until they meet this.
  std::optional<std::int64_t> max_iterations;  ///< In a search, this limits each attempt.
  std::optional<double> time_limit;            ///< Seconds; 60 by default for `fewest`.
  SigmaMode sigma = SigmaMode::automatic;
  int threads = 0;  ///< Zero takes the cores that the process may use.

  std::filesystem::path checkpoint;  ///< Replaced atomically as the run goes on.
  double checkpoint_interval = 2;    ///< Least seconds between two checkpoints.
  /// A checkpoint, which supplies the problem and, unless `checkpoint` is set, is kept up to date.
  std::filesystem::path resume;

  /// Called on the calling thread, many times a second. Return false to interrupt.
  std::function<bool(const Progress&)> progress;

  /// The program sets this to share the work among MPI ranks. All pass the same options; rank 0
  /// alone writes checkpoints and gets sigma_min and the geometry.
  const Team* team = &one_process();

  /// Find positive weights too. N is then by default any count near (t+1)^2 / 3.
  bool weighted = false;
  /// The weights of `start_points`, with any positive sum. Unequal ones imply `weighted`.
  std::vector<double> start_weights;

  /// Where checkpoints are kept. By default they are HDF5 files, if tdesign::files is linked.
  CheckpointStore* store = nullptr;

  bool off_mirrors = false;  ///< No point lies on a mirror or an axis of the symmetry.
  /// If sigma_min is below this, the points are moved to raise it and solved again. The run fails
  /// if that does not succeed.
  std::optional<double> min_sigma;

  /// The shells that `start_points` fall into. The result keeps their b-values or labels, and each
  /// shell is usually refined by itself.
  std::vector<Shell> start_shells;
  /// Adds labels to the result before it is checked, such as the channels of a start's
  /// loudspeakers.
  std::function<void(Design&)> label;
};

}  // namespace tdesign

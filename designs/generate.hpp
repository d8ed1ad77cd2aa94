// Finding a design.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string_view>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/symmetry.hpp"
#include "tdesign/designs/verify.hpp"
#include "tdesign/lib/minimise.hpp"

namespace tdesign {

/// `paper` is Xu and An's pipeline as published. `automatic` solves a better-conditioned problem
/// with the same zeros, to machine precision.
enum class Method { automatic, paper };
inline constexpr Names<Method, 2> method_names{"method", {"auto", "paper"}};

enum class Start { relaxed, spiral, random, extremal };
inline constexpr Names<Start, 4> start_names{"start", {"relaxed", "spiral", "random", "extremal"}};

inline constexpr Names<EvaluatorKind, 3> evaluator_names{"evaluator",
                                                         {"pairwise", "direct", "fast"}};

struct Progress {
  std::string_view stage;      ///< "start", "solve", "search" or "verify".
  std::size_t points = 0;      ///< In a search, of the best design so far; 0 before there is one.
  std::int64_t iteration = 0;  ///< In a search, the number of finished attempts.
  std::optional<double> residual;
  double seconds = 0;
  std::optional<double> seconds_left;  ///< An estimate.
};

/// An empty option is chosen by the method.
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
  std::optional<double> tolerance;             ///< A residual that must be met.
  std::optional<double> max_mesh_ratio;        ///< Designs above it are passed over.
  std::optional<std::int64_t> max_iterations;  ///< In a search, for each attempt.
  std::optional<double> time_limit;            ///< Seconds; 60 by default for `fewest`.
  SigmaMode sigma = SigmaMode::automatic;
  int threads = 0;  ///< Zero takes the cores that the process may use.

  std::filesystem::path checkpoint;  ///< Replaced atomically as the run goes on.
  double checkpoint_interval = 2;    ///< Least seconds between two checkpoints.
  /// A checkpoint, which supplies the problem and, unless `checkpoint` is set, is kept up to date.
  std::filesystem::path resume;

  /// Called on the calling thread, many times a second. Return false to interrupt.
  std::function<bool(const Progress&)> progress;

  /// Processes that share the work. All pass the same options; rank 0 alone writes checkpoints and
  /// gets sigma_min and the geometry.
  const Team* team = &Team::alone();
};

/// The run ended without a design, or was interrupted.
class NoDesignError : public Error {
 public:
  NoDesignError(const std::string& message, Design best)
      : Error(message), best_(std::make_shared<const Design>(std::move(best))) {}

  /// The best points reached, with their report.
  const Design& best() const { return *best_; }

 private:
  std::shared_ptr<const Design> best_;
};

/// Checks the options and fills in the degree, N and whatever a checkpoint supplies, without
/// starting the work. Throws as generate() does for bad options.
GenerateOptions resolve(const GenerateOptions& options);

/// Returns a verified design. The same options and thread count give the same points, unless a time
/// limit cuts the run short. Throws NoDesignError, InputError, FileError or MemoryError.
Design generate(const GenerateOptions& options);

}  // namespace tdesign

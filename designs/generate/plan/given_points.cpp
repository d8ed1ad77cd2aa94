#include "tdesign/designs/generate/plan/given_points.hpp"

#include <fmt/format.h>

#include <numeric>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/generate/start/starts.hpp"
#include "tdesign/designs/symmetry/finder.hpp"
#include "tdesign/designs/symmetry/operations.hpp"

namespace tdesign {
namespace {

/// Kept points must have the symmetry to within this angle. The solver sees only the symmetric part
/// of the equations, so any larger error would stay in the residual.
constexpr double kept_error = 1e-9;

/// How far a start's points may be from symmetric: a tenth of their spacing, but no more than the
/// search for axes can bear.
double rough_error(std::size_t points) {
  return std::min(0.01, 0.35 / std::sqrt(static_cast<double>(points)));
}

/// Splits the points into orbits with the smallest tolerance that works. A larger one could put a
/// point on a mirror where it does not belong, or find a false axis.
std::optional<Orbits> orbits_of(const Points& points, Symmetry symmetry, double most_error,
                                Orientation orientation = Orientation::any) {
  for (const double error : {1e-13, kept_error, most_error}) {
    if (auto found = SymmetryFinder(points, {}, error).find(symmetry, orientation)) return found;
  }
  return std::nullopt;
}

/// Turns the points by the frame, or `back`. If the frame is the identity, they keep every bit.
Points turned(Points points, const Isometry& frame, bool back) {
  if (frame.x.x == 1 && frame.y.y == 1 && frame.z.z == 1 && frame.x.y == 0 && frame.x.z == 0 &&
      frame.y.z == 0)
    return points;
  for (Vec3& p : points) p = normalised(back ? frame.inverse(p) : frame(p));
  return points;
}

std::string lack_of(Symmetry symmetry, const char* whose) {
  return fmt::format("{} do not have {} symmetry", whose, symmetry_names(symmetry));
}

std::string advice_on_lack(Symmetry symmetry) {
  return ": each point must be there once, with all its images. " +
         (symmetry == Symmetry::antipodal
              ? spelled("If each row stands for an axis, read the file with `--axes`")
              : message("If each row stands for an orbit, read the file with `--expand {}`",
                        symmetry_names(symmetry)));
}

}  // namespace

GivenPoints::GivenPoints(Request& o) {
  if (o.pattern().symmetry != Symmetry::none) {
    if (!o.keep.empty()) take_kept(o);
    if (!o.start_points.empty()) take_start(o);
    return;
  }
  o.kept = o.keep;
  if (o.start_points.empty()) return;
  const Arrangement all{.orbits = o.start_points.size(), .kept = o.kept, .weighted = o.weighted};
  o.given = {all, given_start(all, o.start_points, relative_weights(o.start_weights))};
}

void GivenPoints::take_kept(Request& o) {
  const Symmetry symmetry = o.pattern().symmetry;
  const auto found = orbits_of(o.keep, symmetry, kept_error);
  if (!found && orbits_of(o.keep, symmetry, rough_error(o.keep.size()))) {
    throw InputError(lack_of(symmetry, "the kept points") +
                     message(" to within {:g}, though they come close; refine them first with "
                             "`--start` and `--symmetry`",
                             kept_error));
  }
  if (!found) throw InputError(lack_of(symmetry, "the kept points") + advice_on_lack(symmetry));
  frame_ = found->frame;
  kept_ = o.keep;
  std::vector<std::uint32_t> orbits(kept_.size());
  std::ranges::transform(found->places, orbits.begin(), &Orbits::Place::orbit);
  o.kept = {turned(kept_, *frame_, true), std::move(orbits), found->arrangement.axes};
}

void GivenPoints::take_start(Request& o) {
  const Symmetry symmetry = o.pattern().symmetry;
  const Points points = turned(o.start_points, frame_.value_or(Isometry()), true);
  const Orientation orientation = frame_ ? Orientation::usual : Orientation::any;
  auto found = orbits_of(points, symmetry, rough_error(points.size()), orientation);
  if (!found) {
    throw InputError(lack_of(symmetry, "the start's points") +
                     (frame_ ? " as the kept points have it" : "") + advice_on_lack(symmetry));
  }
  Arrangement& all = found->arrangement;
  if ((all.axes & o.kept.axes()) != 0)
    throw InputError("the start repeats kept points on an axis of the symmetry");
  if (o.off_mirrors && (all.axes != 0 || all.mirror_orbits() > 0))
    throw InputError(
        spelled("the start has points on a mirror or an axis, which `--off-mirrors` forbids"));
  if (!frame_) frame_ = found->frame;

  const Points exact = all.expand(found->configuration.representatives);
  PointFinder finder(exact, 2);
  places_.resize(kept_.size());
  std::iota(places_.begin(), places_.end(), 0);
  for (const Vec3 p : points)
    places_.push_back(kept_.size() + finder.point_at(found->frame.inverse(p)).value());
  all.kept = o.kept;
  all.weighted = o.weighted;
  std::vector<double> weights(kept_.size(), 1);
  std::ranges::copy(relative_weights(o.start_weights), std::back_inserter(weights));
  weights.resize(places_.size(), 1);
  weights = all.orbit_weights(from_user({{}, weights}).weights);
  o.given = {all, given_start(all, std::move(found->configuration.representatives), weights)};
}

Unknowns::Saved GivenPoints::to_user(const Solution& solution) const {
  Unknowns::Saved saved = solution.saved();
  if (!frame_) return saved;
  const Unknowns::Saved own = saved;
  for (std::size_t j = 0; j < places_.size(); ++j) {
    saved.points[j] = own.points[places_[j]];
    if (!own.weights.empty()) saved.weights[j] = own.weights[places_[j]];
  }
  saved.points = turned(std::move(saved.points), *frame_, false);
  std::ranges::copy(kept_, saved.points.begin());
  return saved;
}

Unknowns::Saved GivenPoints::from_user(Unknowns::Saved saved) const {
  if (!frame_) return saved;
  const Unknowns::Saved users = saved;
  for (std::size_t j = 0; j < places_.size(); ++j) {
    if (users.points.size() == places_.size()) saved.points[places_[j]] = users.points[j];
    if (users.weights.size() == places_.size()) saved.weights[places_[j]] = users.weights[j];
  }
  saved.points = turned(std::move(saved.points), *frame_, true);
  return saved;
}

}  // namespace tdesign

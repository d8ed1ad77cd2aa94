// From the residual of each degree to a verdict, for points and for rotations alike.
#pragma once

#include <span>

#include "tdesign/designs/verify.hpp"

namespace tdesign {

/// Fills in the report's degree, residual, verdict and strength. `count` is the number of points
/// that share the rounding errors.
void judge_spectrum(const std::vector<double>& by_degree, std::size_t count,
                    const VerifyOptions& options, Report& report);

/// Records what the set's symmetry gives by itself. A trivial degree passes only if it was asked
/// for, since any set with that symmetry has it, however damaged.
void note_symmetry(std::optional<SymmetricDegree> found, const VerifyOptions& options,
                   Report& report);

/// Fills in Report::weighted, once the verdict stands.
void describe_weights(std::span<const double> weights, Report& report);

/// Whether the report shows an exact set with small errors: the residual is small, or rounding
/// explains it, or it jumps after the degree. An exact set of a lower degree is none.
bool is_nearly_exact(const Report& report);

/// The degree to which the set is exact, or nearly so.
int degree_met(const Report& report);

/// If the set has failed because its degree is trivial, a sentence that says so.
std::optional<std::string> trivial_degree(const Report& report);

}  // namespace tdesign

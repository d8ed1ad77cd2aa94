// What a verdict alone would leave the reader to guess.
#pragma once

#include "tdesign/designs/verify.hpp"

namespace tdesign {

/// The degree that the report shows, if the set's symmetry would give it whatever the points were.
std::optional<SymmetricDegree> symmetric_degree(std::span<const Vec3> points,
                                                const VerifyOptions& options, const Report& report);

/// Fills the report's `point_group` and `advice`, after its residual and strength.
void explain(std::span<const Vec3> points, const VerifyOptions& options, Report& report);

/// If the points lie within a hemisphere, the options that would complete them.
std::optional<std::string> advice_on_part(std::span<const Vec3> points);

/// Judges one shell by itself. Throws InputError for a member that is no point.
ShellReport judge_shell(const Shell& shell, std::span<const Vec3> points,
                        const VerifyOptions& options);

/// Whether the weights make the points exact, or nearly so, to a higher degree than equal ones do,
/// as they are or with their images.
bool weights_raise_degree(std::span<const Vec3> points, const VerifyOptions& options);

}  // namespace tdesign

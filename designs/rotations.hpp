// Sets of rotations, for averages over all orientations.
// docs/tasks/orientations.md has the conventions.
#pragma once

#include "tdesign/designs/symmetry.hpp"
#include "tdesign/designs/verify.hpp"

namespace tdesign {

/// The highest degree at which a set of rotations is tested.
inline constexpr int max_rotation_degree = 200;
/// A report has the covering radius and the separation for 3 to so many rotations, counted with
/// their images under the particle's group.
inline constexpr std::size_t max_rotations_for_geometry = 50'000;

/// A quaternion in either order, a matrix by rows, the angles of Rz Ry Rz, or Bunge's angles, which
/// are those of Rz Rx Rz.
enum class RotationForm { xyzw, wxyz, matrix, zyz, bunge, zyz_degrees, bunge_degrees };
inline constexpr Names<RotationForm, 7> rotation_form_names{
    "form of rotations", {"xyzw", "wxyz", "matrix", "zyz", "bunge", "zyz-deg", "bunge-deg"}};

/// The numbers that one rotation takes in this form: 3, 4 or 9.
std::size_t width_of(RotationForm form);

/// The rotation that those numbers stand for. A quaternion is scaled to unit length, and a matrix
/// that is nearly orthogonal is replaced by the nearest one that is.
Isometry rotation_from(std::span<const double> numbers, RotationForm form);

/// The reverse. Throws InputError for a reflection, unless the form is `matrix`.
void append_rotation(const Isometry& rotation, RotationForm form, std::vector<double>& numbers);

/// The product of the matrices, in which `second` acts on a vector first.
Isometry operator*(const Isometry& first, const Isometry& second);
Isometry transposed(const Isometry& matrix);

/// The Frobenius norm of M M' - I.
double distance_from_orthogonal(const Isometry& matrix);

/// The rotations of a point group, without its reflections.
std::vector<Isometry> rotations_of(Symmetry symmetry);

/// Judges the average over `rotations` as verify() judges that over points. The residual is the
/// worst error in the mean of a function of that degree whose mean square is 1. With a `particle`,
/// only functions with f(R g) = f(R) for its rotations g count. If some matrices are reflections,
/// the mean is that over all of O(3).
///
/// Of the options, those for the degree, the tolerance, the weights, the rounding, the geometry and
/// the threads count. Throws InputError or MemoryError.
Report verify_rotations(std::span<const Isometry> rotations, const VerifyOptions& options = {},
                        Symmetry particle = Symmetry::none);

}  // namespace tdesign

// What a column beside the points can be: weights, or the b-values or labels that mark shells.
#pragma once

#include "tdesign/designs/io/table/table.hpp"
#include "tdesign/designs/read.hpp"

namespace tdesign {

/// Whether a column adds up to 1 or 4 pi, as quadrature weights do.
bool has_weight_sum(const Table& table, std::size_t column);

/// Whether unnamed values could be weights: they differ, and are no index, mask or labels from 0.
bool could_be_weights(std::span<const double> values);

/// Keeps a table of one column as the set's weights. It has one for each point, or for each of the
/// set's rows. Throws InputError if they have no positive sum.
void take_weights(const Table& table, const std::string& name, PointSet& set);

/// Whether the values could be b-values. Under a heading such as "bvals", any that are not negative
/// will do. Without a heading they must repeat in a few levels, in s/mm^2 or s/m^2, and may still
/// be weights.
bool are_b_values(std::string_view heading, std::span<const double> values);

/// One s/mm^2 in the unit of these b-values, which may be ms per square micrometre, or s/m^2.
inline double b_unit(double largest) { return largest < 100 ? 1e-3 : largest < 1e8 ? 1 : 1e6; }

/// The b-value up to which a row is a measurement without a direction.
double least_b_value(std::span<const double> values);

/// Whether the values lie on levels that have three or more of them on average.
bool has_few_levels(std::span<const double> values);

/// Whether they split the rows into sets, by their heading or as numbers that count sets.
bool are_labels(std::string_view heading, std::span<const double> values);

std::vector<Shell> shells_by_b(std::span<const double> values);
std::vector<Shell> shells_by_label(std::span<const double> values);

/// The shells that the lengths make. There are none unless the lengths above zero fall into several
/// distinct levels of three or more, each to within `allowance`.
std::vector<Shell> shells_by_length(std::span<const double> lengths, double allowance);

}  // namespace tdesign

// From the netCDF User's Guide, "Attribute Conventions", and the CF Conventions, chapter 4.
#include "tdesign/designs/io/files/netcdf_conventions.hpp"

#include <algorithm>
#include <cmath>

namespace tdesign {

std::string netcdf_heading(const std::string& name, const NetcdfAttributes& attributes) {
  std::string units = attributes.text("units");
  std::erase(units, '_');
  const bool degrees = units.starts_with("degree");
  const std::string side = degrees ? units.substr(units.starts_with("degrees") ? 7 : 6) : "";
  std::string quantity = attributes.text("standard_name");
  if (side == "north" || side == "N") quantity = "latitude";
  if (side == "east" || side == "E") quantity = "longitude";
  const bool known = quantity == "latitude" || quantity == "longitude";
  const bool radians = units == "rad" || units.starts_with("radian");
  if (!known && !radians && !(degrees && side.empty())) return "";
  return (known ? quantity : name.substr(name.find_last_of('/') + 1)) + (radians   ? " rad"
                                                                         : degrees ? " deg"
                                                                                   : "");
}

void unpack_netcdf(Array& array, const NetcdfAttributes& attributes, std::size_t integer_bytes) {
  const auto factor = attributes.numbers("scale_factor"), offset = attributes.numbers("add_offset");
  const bool packed = !factor.empty() || !offset.empty();
  std::vector<double> missing = attributes.numbers("_FillValue");
  if (missing.empty()) {
    constexpr double float_fill = 0x1.ep122;
    missing = {float_fill};
    if (packed && integer_bytes > 1)
      missing = {1 - std::ldexp(1.0, 8 * static_cast<int>(integer_bytes) - 1)};
  }
  std::ranges::copy(attributes.numbers("missing_value"), std::back_inserter(missing));
  missing.resize(std::min<std::size_t>(missing.size(), 16));
  for (double& mark : missing) {
    if (array.float_bytes == 4 && std::abs(mark) < 3e38) mark = static_cast<float>(mark);
  }
  const double wrap = integer_bytes > 0 && attributes.text("_Unsigned") == "true"
                          ? std::ldexp(1.0, 8 * static_cast<int>(integer_bytes))
                          : 0;
  const double scale = factor.empty() ? 1 : factor[0], shift = offset.empty() ? 0 : offset[0];
  bool whole = true;
  for (double& value : array.values) {
    if (std::ranges::any_of(missing, [&](double mark) {
          return value == mark || (std::isnan(value) && std::isnan(mark));
        })) {
      value = std::nan("");
      array.has_fill = true;
      continue;
    }
    if (value < 0) value += wrap;
    whole = whole && value == std::floor(value);
    if (packed) value = value * scale + shift;
  }
  if (packed && whole && std::abs(scale) != 1 && std::isfinite(scale))
    array.packing_step = std::abs(scale);
}

}  // namespace tdesign

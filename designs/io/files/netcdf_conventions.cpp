// From the netCDF User's Guide, "Attribute Conventions", and the CF Conventions, chapter 4.
#include "tdesign/designs/io/files/netcdf_conventions.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace tdesign {

std::string netcdf_heading(const std::string& name, const NetcdfAttributes& attributes) {
  std::string units = attributes("units").text;
  std::erase(units, '_');
  const bool degrees = units.starts_with("degree");
  const std::string side = degrees ? units.substr(units.starts_with("degrees") ? 7 : 6) : "";
  std::string quantity = attributes("standard_name").text;
  if (side == "north" || side == "N") quantity = "latitude";
  if (side == "east" || side == "E") quantity = "longitude";
  const bool known = quantity == "latitude" || quantity == "longitude";
  const bool radians = units == "rad" || units.starts_with("radian");
  if (!known && !radians && !(degrees && side.empty())) return "";
  return (known ? quantity : name.substr(name.find_last_of('/') + 1)) + (radians   ? " rad"
                                                                         : degrees ? " deg"
                                                                                   : "");
}

void unpack_netcdf(Array& array, const NetcdfAttributes& attributes, NumberType type, bool netcdf) {
  if (type.kind == 'f') array.float_bytes = type.size;
  const auto factor = attributes("scale_factor").numbers, offset = attributes("add_offset").numbers;
  const bool packed = !factor.empty() || !offset.empty();
  const double scale = factor.empty() ? 1 : factor[0], shift = offset.empty() ? 0 : offset[0];
  const double span = std::ldexp(1.0, 8 * static_cast<int>(type.size));
  const double wrap = type.kind == 'i' && attributes("_Unsigned").text == "true" ? span : 0;
  const auto as_stored = [&](double value) -> double {
    if (array.float_bytes == 4 && std::abs(value) < 3e38) return static_cast<float>(value);
    return value < 0 ? value + wrap : value;
  };

  std::vector<double> missing = attributes("_FillValue").numbers;
  if (missing.empty() && type.kind == 'f') missing = {0x1.ep122};
  if (missing.empty() && type.size > 1 && (netcdf || packed))
    missing = {type.kind == 'i' ? 1 - span / 2 : span - 1};
  std::ranges::copy(attributes("missing_value").numbers, std::back_inserter(missing));
  missing.resize(std::min<std::size_t>(missing.size(), 16));
  std::ranges::transform(missing, missing.begin(), as_stored);

  std::array valid{-HUGE_VAL, HUGE_VAL};
  for (const std::size_t end : {0, 1}) {
    NetcdfAttribute bound = attributes("valid_range");
    if (bound.numbers.size() != 2) bound = attributes(end == 0 ? "valid_min" : "valid_max");
    if (bound.numbers.empty()) continue;
    const double value = end == 0 ? bound.numbers.front() : bound.numbers.back();
    // The bounds are stored values, unless they are floats beside packed integers.
    const bool unpacked = packed && bound.is_float && type.kind != 'f';
    valid.at(unpacked && scale < 0 ? 1 - end : end) =
        unpacked ? std::round((value - shift) / scale) : as_stored(value);
  }

  bool whole = true;
  for (double& value : array.values) {
    if (value < 0) value += wrap;
    const auto marks = [&](double mark) {
      return value == mark || (std::isnan(value) && std::isnan(mark));
    };
    if (value < valid[0] || value > valid[1] || std::ranges::any_of(missing, marks)) {
      value = std::nan("");
      array.has_fill = true;
      continue;
    }
    whole = whole && value == std::floor(value);
    if (packed) value = value * scale + shift;
  }
  if (packed && whole && std::abs(scale) != 1 && std::isfinite(scale))
    array.packing_step = std::abs(scale);
}

}  // namespace tdesign

// The Spatially Oriented Format for Acoustics, AES69: netCDF-4, whose attributes name the columns.
#include <algorithm>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/containers/containers.hpp"
#include "tdesign/designs/io/containers/hdf5_file.hpp"
#include "tdesign/designs/io/meaning/interpret.hpp"
#include "tdesign/designs/io/text/encoding.hpp"

namespace tdesign {
namespace {

bool is_sofa(Source& source) try {
  return source.is_regular_file() && is_hdf5_file(source.regular_file("")) &&
         Hdf5Reader(source.regular_file("")).text("Conventions") == "SOFA";
} catch (const InputError&) {
  return false;  // The HDF5 reader will name the fault.
}

/// The sources of a head-related measurement, or else whatever stands around a single source.
std::string position_variable(const Hdf5Reader& file, const std::string& name) {
  std::string found, all;
  for (const std::string variable :
       {"SourcePosition", "ReceiverPosition", "EmitterPosition", "ListenerView"}) {
    const auto entry = file.entry(variable);
    if (!entry || entry->shape.size() < 2 || entry->shape[0] < 3 ||
        squeezed(entry->shape).size() > 2)
      continue;
    const Array positions = file.array(variable);
    const auto& values = positions.values;
    if (std::equal(values.begin() + static_cast<std::ptrdiff_t>(positions.columns), values.end(),
                   values.begin()))
      continue;
    if (variable == "SourcePosition") return "SourcePosition";
    all += (all.empty() ? "" : ", ") + variable;
    found = variable;
  }
  if (found != all)
    throw InputError(
        name + spelled(" has several sets of positions; choose one with `--dataset`: ") + all);
  return found.empty() ? "SourcePosition" : found;
}

PointSet read_sofa(Source& source, const ReadOptions& options) {
  const Hdf5Reader file(source.regular_file("SOFA"));
  const std::string& name = source.name();
  const std::string variable =
      Selection(options.dataset).names.empty() ? position_variable(file, name) : options.dataset;
  const std::string type = lower_case(file.text("Type", variable).value_or(""));
  if (!type.starts_with("spherical") && !type.starts_with("cartesian")) {
    ReadOptions named = options;
    named.dataset = variable;
    return read_arrays(hdf5_arrays(file, name, variable), named);
  }
  Table table = hdf5_table(file, variable, name);
  if (table.columns != 3 || type.find("harmonics") != std::string::npos)
    throw InputError(name + ": " + variable + " does not hold positions in three columns");
  const std::string units = lower_case(file.text("Units", variable).value_or(""));
  const std::string unit = units.find("rad") != std::string::npos ? "_rad" : "_deg";
  table.headings = {"azimuth" + unit, "elevation" + unit, "radius"};
  if (type.starts_with("cartesian")) table.headings = {"x", "y", "z"};
  table.heading_source = "the attributes of " + variable;
  return interpret(std::move(table), without_names(options));
}

}  // namespace

FileFormat sofa_format() { return {"SOFA", Evidence::own_signature, is_sofa, read_sofa}; }

}  // namespace tdesign

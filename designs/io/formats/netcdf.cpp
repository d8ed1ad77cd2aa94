// Classic netCDF. A netCDF-4 file is read as the HDF5 that it is.
#include "tdesign/designs/io/files/netcdf_file.hpp"
#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/meaning/array_set.hpp"

namespace tdesign {
namespace {

bool is_netcdf(Source& source) {
  const std::string_view start = source.head().substr(0, 4);
  return start == "CDF\1" || start == "CDF\2" || start == "CDF\5";
}

PointSet read_netcdf(Source& source, const ReadOptions& options) {
  const auto stream = source.stream();
  NetcdfReader file(*stream, source.name());
  const auto load = [&](std::size_t k) { return Table(file.array(k), source.name()); };
  return read_arrays({source.name(), file.arrays(), load}, options);
}

}  // namespace

FileFormat netcdf_format() { return {"netCDF", Evidence::own_signature, is_netcdf, read_netcdf}; }

}  // namespace tdesign

// The classic netCDF formats: CDF-1, CDF-2 with 64-bit offsets, and CDF-5 with 64-bit data.
// netCDF's own library would double the size of the wheel.
#pragma once

#include <istream>

#include "tdesign/designs/io/files/netcdf_conventions.hpp"

namespace tdesign {

/// Reads the header, and then only the variables that are asked for. Throws InputError.
class NetcdfReader {
 public:
  /// `stream` outlives this object.
  NetcdfReader(std::istream& stream, std::string file);

  /// The variables that hold numbers.
  const std::vector<ArrayEntry>& arrays() const { return entries_; }

  /// One variable's values, unpacked, and with NaN for its fill values.
  Array array(std::size_t index);

 private:
  struct Variable {
    NetcdfAttributes attributes;
    NumberType type;
    std::uint64_t begin = 0;
    double slab = 0;  ///< Its bytes, or those in one record.
    bool in_records = false;
  };

  void require(bool sound) const;
  std::string bytes(double count);
  std::uint64_t word(std::size_t size);
  std::string name();
  std::uint64_t list(std::uint64_t tag);
  NumberType type();
  NetcdfAttributes attributes();
  void read_variables(const std::vector<std::size_t>& sides, std::uint64_t records);

  std::istream& stream_;
  std::string file_;
  double size_ = 0, record_size_ = 0;
  std::size_t count_size_ = 4, offset_size_ = 4;
  std::vector<ArrayEntry> entries_;
  std::vector<Variable> variables_;  ///< For each entry.
};

}  // namespace tdesign

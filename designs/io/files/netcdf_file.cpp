// From Unidata's "File Format Specifications", and PnetCDF's for CDF-5.
#include "tdesign/designs/io/files/netcdf_file.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "tdesign/designs/errors.hpp"

namespace tdesign {
namespace {

constexpr std::uint64_t dimension_tag = 10, variable_tag = 11, attribute_tag = 12;

double padded_to_words(double bytes) { return 4 * std::ceil(bytes / 4); }

}  // namespace

NetcdfReader::NetcdfReader(std::istream& stream, std::string file)
    : stream_(stream),
      file_(std::move(file)),
      size_(static_cast<double>(stream.seekg(0, std::ios::end).tellg())) {
  stream_.seekg(0);
  const char version = bytes(4)[3];
  count_size_ = version == 5 ? 8 : 4;
  offset_size_ = version == 1 ? 4 : 8;
  const std::uint64_t records = word(count_size_);
  std::vector<std::size_t> sides;
  for (std::uint64_t left = list(dimension_tag); left > 0; --left) {
    name();
    sides.push_back(word(count_size_));
  }
  attributes();
  read_variables(sides, records);
}

void NetcdfReader::require(bool sound) const {
  if (!sound) throw InputError(file_ + " is a truncated or damaged netCDF file");
}

std::string NetcdfReader::bytes(double count) {
  require(count <= size_);
  std::string found(static_cast<std::size_t>(count), '\0');
  require(stream_.read(found.data(), static_cast<std::streamsize>(found.size())).good());
  return found;
}

std::uint64_t NetcdfReader::word(std::size_t size) {
  return unsigned_at(bytes(static_cast<double>(size)), true);
}

std::string NetcdfReader::name() {
  const std::uint64_t length = word(count_size_);
  return bytes(padded_to_words(static_cast<double>(length))).substr(0, length);
}

std::uint64_t NetcdfReader::list(std::uint64_t tag) {
  const std::uint64_t found = word(4), count = word(count_size_);
  require(found == tag || (found == 0 && count == 0));
  return count;
}

/// Characters have the kind 'c'.
NumberType NetcdfReader::type() {
  constexpr std::string_view kinds = "iciiffuuuiu";
  constexpr std::array<std::size_t, 11> sizes{1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
  const std::uint64_t code = word(4);
  require(code >= 1 && code <= (count_size_ == 8 ? 11U : 6U));
  return {kinds[code - 1], sizes.at(code - 1), true};
}

NetcdfAttributes NetcdfReader::attributes() {
  std::map<std::string, NetcdfAttribute> all;
  for (std::uint64_t left = list(attribute_tag); left > 0; --left) {
    NetcdfAttribute& attribute = all[name()];
    const NumberType held = type();
    const std::uint64_t count = word(count_size_);
    const std::string data =
        bytes(padded_to_words(static_cast<double>(count) * static_cast<double>(held.size)));
    if (held.kind == 'c') {
      attribute.text = data.substr(0, std::min<std::size_t>(count, data.find('\0')));
    } else {
      attribute.is_float = held.kind == 'f';
      attribute.numbers.resize(count);
      held.decode(data, attribute.numbers);
    }
  }
  return [all](const char* key) { return all.contains(key) ? all.at(key) : NetcdfAttribute(); };
}

void NetcdfReader::read_variables(const std::vector<std::size_t>& sides, std::uint64_t records) {
  std::vector<double> slabs;
  double first_record = size_;
  for (std::uint64_t left = list(variable_tag); left > 0; --left) {
    ArrayEntry entry{name()};
    Variable variable{.slab = 1};
    const std::uint64_t rank = word(count_size_);
    require(rank <= 1024);
    for (std::uint64_t k = 0; k < rank; ++k) {
      const std::uint64_t id = word(count_size_);
      require(id < sides.size() && (sides[id] > 0 || k == 0));
      variable.in_records = variable.in_records || sides[id] == 0;
      variable.slab *= static_cast<double>(std::max<std::size_t>(sides[id], 1));
      entry.shape.push_back(sides[id] == 0 ? records : sides[id]);
      if (entry.shape.back() > 1) entry.dimensions.push_back(id);
    }
    variable.attributes = attributes();
    variable.type = type();
    variable.slab *= static_cast<double>(variable.type.size);
    // This skips a second copy of the size, which is cut short if it is large.
    word(count_size_);
    variable.begin = word(offset_size_);
    if (variable.in_records) {
      slabs.push_back(variable.slab);
      first_record = std::min(first_record, static_cast<double>(variable.begin));
    }
    if (variable.type.kind == 'c') continue;
    entry.heading = netcdf_heading(entry.name, variable.attributes);
    entries_.push_back(std::move(entry));
    variables_.push_back(std::move(variable));
  }
  // A record of one variable has no padding.
  for (const double slab : slabs) record_size_ += slabs.size() == 1 ? slab : padded_to_words(slab);
  // A file that was written as a stream leaves its length to count the records.
  const bool streamed = records == ~std::uint64_t{0} >> (64 - 8 * count_size_);
  for (std::size_t k = 0; k < entries_.size() && streamed; ++k) {
    if (variables_[k].in_records)
      entries_[k].shape[0] =
          static_cast<std::size_t>(std::ceil((size_ - first_record) / record_size_));
  }
}

Array NetcdfReader::array(std::size_t index) {
  const Variable& variable = variables_[index];
  const std::size_t slabs = variable.in_records ? entries_[index].shape[0] : 1;
  const auto start = [&](std::size_t slab) {
    return static_cast<double>(variable.begin) + static_cast<double>(slab) * record_size_;
  };
  require(slabs == 0 || start(slabs - 1) + variable.slab <= size_);
  Array array = allocate_array(entries_[index].shape, file_);
  const std::size_t each = array.values.size() / std::max<std::size_t>(slabs, 1);
  stream_.clear();
  stream_.seekg(static_cast<std::streamoff>(variable.begin));
  for (std::size_t slab = 0; slab < slabs; ++slab) {
    // Seeking would empty the stream's buffer for each short record.
    const auto gap = static_cast<std::streamsize>(slab > 0 ? record_size_ - variable.slab : 0);
    gap < 4096 ? stream_.ignore(gap) : stream_.seekg(gap, std::ios::cur);
    variable.type.decode(bytes(variable.slab), std::span(array.values).subspan(slab * each, each));
  }
  unpack_netcdf(array, variable.attributes, variable.type, true);
  return array;
}

}  // namespace tdesign

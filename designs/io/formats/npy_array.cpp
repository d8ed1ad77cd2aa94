#include "tdesign/designs/io/formats/npy_array.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstdint>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/files/number_type.hpp"
#include "tdesign/designs/io/text/text_lines.hpp"

namespace tdesign {
namespace {

constexpr std::string_view magic = "\x93NUMPY";

/// The header is a Python dictionary.
NpyHeader parse_dictionary(std::string_view text, const std::string& file) {
  const auto require = [&](bool sound) {
    if (!sound) throw InputError(file + " has a damaged .npy header");
  };
  const auto value_of = [&](std::string_view key) {
    // The fields of a record, which stand in brackets, may have any name.
    const std::size_t at =
        text.find(key) < text.find('[') ? text.find(key) : text.find(key, text.rfind(']'));
    const std::size_t value = text.find_first_not_of(": ", text.find(':', at));
    require(value != std::string_view::npos);
    return text.substr(value);
  };
  const std::string_view type = value_of("descr"), shape = value_of("shape"),
                         order = value_of("fortran_order");
  require((order.starts_with("True") || order.starts_with("False")) && shape.starts_with('(') &&
          shape.find(')') != std::string_view::npos);
  NpyHeader header{
      std::string(type[0] == '[' ? "records" : type.substr(1, type.find(type[0], 1) - 1)),
      {},
      order[0] == 'T'};
  std::vector<std::string_view> cells;
  split_cells(shape.substr(1, shape.find(')') - 1), ',', cells);
  require(cells.size() <= 64);
  for (const std::string_view cell : cells) {
    const char *begin = cell.data(), *end = begin + cell.size();
    if (cell.ends_with('L')) --end;  // Python 2.
    const auto result = std::from_chars(begin, end, header.shape.emplace_back());
    if (result.ec == std::errc::result_out_of_range)
      throw InputError(file + " claims a shape that is too large");
    require(result.ec == std::errc() && result.ptr == end);
  }
  return header;
}

NumberType element_type(const NpyHeader& header, const std::string& file) {
  if (!header.fault().empty()) throw InputError(file + " " + header.fault());
  const std::string& name = header.type;
  return {name[1], std::stoul(name.substr(2)),
          name[0] == '>' || (name[0] == '=' && std::endian::native == std::endian::big)};
}

}  // namespace

NpyHeader parse_npy_header(std::string_view bytes, const std::string& file) {
  if (bytes.size() < 12 || !bytes.starts_with(magic))
    throw InputError(file + " is truncated or damaged: it has no .npy header");
  if (bytes[6] < 1 || bytes[6] > 3)
    throw InputError(fmt::format("{} has the unknown .npy version {:d}", file, bytes[6]));
  const std::size_t start = bytes[6] == 1 ? 10 : 12;
  const std::size_t length = unsigned_at(bytes.substr(8, start - 8), false);
  if (length > bytes.size() - start)
    throw InputError(file + " is truncated within its .npy header");
  NpyHeader header = parse_dictionary(bytes.substr(start, length), file);
  header.size = start + length;
  return header;
}

std::string NpyHeader::fault() const {
  constexpr std::string_view known[] = {"f2", "f4", "f8", "f12", "f16", "i1", "i2",
                                        "i4", "i8", "u1", "u2",  "u4",  "u8"};
  if (type.find_first_of("<>|=") == 0 && std::ranges::count(known, type.substr(1)) > 0) return "";
  return "holds elements of type " + quoted_excerpt(type) + "; save floats or integers";
}

void NpyHeader::check_size(std::size_t bytes, const std::string& file,
                           std::string_view start) const {
  auto needed = static_cast<double>(element_type(*this, file).size);
  for (const std::size_t side : shape) needed *= static_cast<double>(side);
  if (needed + static_cast<double>(size) < static_cast<double>(start.size()) &&
      start.substr(size + static_cast<std::size_t>(needed)).starts_with(magic)) {
    throw InputError(file +
                     " holds several arrays, saved one after the other; save them with "
                     "numpy.savez, or each to a file of its own");
  }
  if (needed + static_cast<double>(size) != static_cast<double>(bytes)) {
    throw InputError(
        fmt::format("{} is truncated or damaged: its shape {} needs {:.0f} bytes, and it has {}",
                    file, fmt::join(shape, " x "), needed, bytes - std::min(bytes, size)));
  }
}

Array parse_npy(std::string_view bytes, const std::string& file) {
  const NpyHeader header = parse_npy_header(bytes, file);
  header.check_size(bytes.size(), file, bytes);
  Array array = allocate_array(header.shape, file);
  element_type(header, file).fill(bytes.substr(header.size), header.column_major, array);
  array.by_columns = header.column_major && is_stack(squeezed(header.shape));
  return array;
}

std::string npy_header(const std::vector<std::size_t>& shape, std::string_view type) {
  constexpr char length = 118;  // Puts the data at byte 128.
  const std::string dictionary =
      fmt::format("{{'descr': '{}{}', 'fortran_order': False, 'shape': ({}{}), }}",
                  std::endian::native == std::endian::big ? '>' : '<', type, fmt::join(shape, ", "),
                  shape.size() == 1 ? "," : "");
  return std::string(magic) + std::string{1, 0, length, 0} + fmt::format("{:117}\n", dictionary);
}

}  // namespace tdesign

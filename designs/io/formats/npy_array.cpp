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
class Header {
 public:
  Header(std::string_view text, const std::string& file) : text_(text), file_(file) {}

  std::string_view type() const {
    const std::string_view value = after("descr");
    return value[0] == '[' ? "records" : value.substr(1, value.find(value[0], 1) - 1);
  }

  bool column_major() const {
    const std::string_view value = after("fortran_order");
    if (!value.starts_with("True") && !value.starts_with("False")) damaged();
    return value.starts_with("True");
  }

  std::vector<std::size_t> shape() const {
    std::string_view value = after("shape");
    if (!value.starts_with('(') || value.find(')') == std::string_view::npos) damaged();
    std::vector<std::string_view> cells;
    split_cells(value.substr(1, value.find(')') - 1), ',', cells);
    if (cells.size() > 64) damaged();
    std::vector<std::size_t> sides(cells.size());
    for (std::size_t k = 0; k < cells.size(); ++k) {
      if (cells[k].ends_with('L')) cells[k].remove_suffix(1);  // Python 2.
      const char *begin = cells[k].data(), *end = begin + cells[k].size();
      const auto result = std::from_chars(begin, end, sides[k]);
      if (result.ec == std::errc::result_out_of_range)
        throw InputError(file_ + " claims a shape that is too large");
      if (result.ec != std::errc() || result.ptr != end) damaged();
    }
    return sides;
  }

 private:
  [[noreturn]] void damaged() const { throw InputError(file_ + " has a damaged .npy header"); }

  /// The fields of a record, which stand in brackets, may have any name.
  std::size_t find_key(std::string_view key) const {
    const std::size_t first = text_.find(key);
    return first < text_.find('[') ? first : text_.find(key, text_.rfind(']'));
  }

  std::string_view after(std::string_view key) const {
    const std::size_t colon = text_.find(':', find_key(key));
    const std::size_t value =
        colon == std::string_view::npos ? colon : text_.find_first_not_of(' ', colon + 1);
    if (value == std::string_view::npos) damaged();
    return text_.substr(value);
  }

  std::string_view text_;
  const std::string& file_;
};

NumberType element_type(const NpyHeader& header, const std::string& file) {
  if (!header.is_real()) throw InputError(file + " " + header.fault());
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
  const Header header(bytes.substr(start, length), file);
  return {std::string(header.type()), header.shape(), header.column_major(), start + length};
}

bool NpyHeader::is_real() const {
  constexpr std::string_view known[] = {"f2", "f4", "f8", "f12", "f16", "i1", "i2",
                                        "i4", "i8", "u1", "u2",  "u4",  "u8"};
  return type.find_first_of("<>|=") == 0 && std::ranges::count(known, type.substr(1)) > 0;
}

std::string NpyHeader::fault() const {
  return is_real() ? ""
                   : fmt::format("holds elements of type {}; save floats or integers",
                                 quoted_excerpt(type));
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
  const NumberType type = element_type(header, file);
  Array array = allocate_array(header.shape, file);
  if (type.kind == 'f') array.float_bytes = type.size;
  type.decode(bytes.substr(header.size), array.values);
  const std::vector<double> stored = header.column_major ? array.values : std::vector<double>();
  for (std::size_t k = 0; k < stored.size(); ++k)
    array.values[k % array.rows * array.columns + k / array.rows] = stored[k];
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

#include "tdesign/designs/io/formats/npy_array.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstdint>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/text/text_lines.hpp"

namespace tdesign {
namespace {

constexpr std::string_view magic = "\x93NUMPY";

std::uint64_t unsigned_at(std::string_view bytes, bool big_endian) {
  std::uint64_t value = 0;
  for (std::size_t k = 0; k < bytes.size(); ++k) {
    value = value << 8 | static_cast<unsigned char>(bytes[big_endian ? k : bytes.size() - 1 - k]);
  }
  return value;
}

/// The header is a Python dictionary.
class Header {
 public:
  Header(std::string_view text, const std::string& file) : text_(text), file_(file) {}

  std::string_view type() const {
    const std::string_view value = after("descr");
    return value.substr(1, value.find(value[0], 1) - 1);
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

  std::string_view after(std::string_view key) const {
    const std::size_t colon = text_.find(':', text_.find(key));
    const std::size_t value =
        colon == std::string_view::npos ? colon : text_.find_first_not_of(' ', colon + 1);
    if (value == std::string_view::npos) damaged();
    return text_.substr(value);
  }

  std::string_view text_;
  const std::string& file_;
};

bool is_known_type(std::string_view name) {
  constexpr std::string_view known_types[] = {"f4", "f8", "i1", "i2", "i4",
                                              "i8", "u1", "u2", "u4", "u8"};
  return name.size() == 3 && std::string_view("<>|=").find(name[0]) != std::string_view::npos &&
         std::ranges::count(known_types, name.substr(1)) > 0;
}

struct ElementType {
  ElementType(std::string_view name, const std::string& file) {
    if (!is_known_type(name)) {
      throw InputError(
          fmt::format("{} holds elements of type {}; save float64, float32 or integers", file,
                      quoted_excerpt(name)));
    }
    big_endian = name[0] == '>' || (name[0] == '=' && std::endian::native == std::endian::big);
    kind = name[1];
    size = name[2] - '0';
  }

  double decode(std::string_view bytes) const {
    const std::uint64_t bits = unsigned_at(bytes, big_endian);
    if (kind == 'f')
      return size == 8 ? std::bit_cast<double>(bits)
                       : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    const std::size_t unused = 64 - 8 * size;
    return kind == 'u' ? static_cast<double>(bits)
                       : static_cast<double>(static_cast<std::int64_t>(bits << unused) >> unused);
  }

  bool big_endian;
  char kind;
  std::size_t size;
};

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

bool NpyHeader::is_real() const { return is_known_type(type); }

void NpyHeader::check_size(std::size_t bytes, const std::string& file) const {
  auto needed = static_cast<double>(ElementType(type, file).size);
  for (const std::size_t side : shape) needed *= static_cast<double>(side);
  if (needed + static_cast<double>(size) != static_cast<double>(bytes)) {
    throw InputError(
        fmt::format("{} is truncated or damaged: its shape {} needs {:.0f} bytes, and it has {}",
                    file, fmt::join(shape, " x "), needed, bytes - std::min(bytes, size)));
  }
}

Array parse_npy(std::string_view bytes, const std::string& file) {
  const NpyHeader header = parse_npy_header(bytes, file);
  header.check_size(bytes.size(), file);
  const ElementType type(header.type, file);
  const std::string_view data = bytes.substr(header.size);
  Array array = allocate_array(header.shape, file);
  if (type.kind == 'f') array.float_bytes = type.size;
  for (std::size_t k = 0; k < array.values.size(); ++k) {
    const std::size_t to =
        header.column_major ? k % array.rows * array.columns + k / array.rows : k;
    array.values[to] = type.decode(data.substr(k * type.size, type.size));
  }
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

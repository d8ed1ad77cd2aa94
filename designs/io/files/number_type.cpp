#include "tdesign/designs/io/files/number_type.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <string>

namespace tdesign {
namespace {

/// `top` has the sign and a biased exponent of `bits` bits. `fraction` follows the leading one.
double float_from(std::uint64_t top, int bits, double fraction) {
  const int all = (1 << bits) - 1, exponent = static_cast<int>(top) & all;
  const double size = exponent == all ? (fraction == 0 ? HUGE_VAL : std::nan(""))
                                      : std::ldexp(fraction + (exponent > 0 ? 1 : 0),
                                                   std::max(exponent, 1) - all / 2);
  return (top >> bits & 1) != 0 ? -size : size;
}

/// The x87's numbers show their leading bit, and their last bytes are padding.
bool are_x87(std::string_view bytes, std::size_t size) {
  bool any = size == 12;
  for (std::size_t at = 0; at + size <= bytes.size(); at += size) {
    const std::uint64_t digits = unsigned_at(bytes.substr(at, 8), false),
                        exponent = unsigned_at(bytes.substr(at + 8, 2), false) & 0x7fff;
    if (digits == 0 && exponent == 0) continue;
    if (digits >> 63 == 0 || (exponent != 0x7fff && (exponent < 0x3b00 || exponent > 0x4400)))
      return size == 12;
    any = true;
  }
  return any;
}

}  // namespace

std::uint64_t unsigned_at(std::string_view bytes, bool big_endian) {
  std::uint64_t value = 0;
  for (std::size_t k = 0; k < bytes.size(); ++k) {
    value = value << 8 | static_cast<unsigned char>(bytes[big_endian ? k : bytes.size() - 1 - k]);
  }
  return value;
}

void NumberType::decode(std::string_view bytes, std::span<double> values) const {
  // NumPy swaps all the bytes of a wide float, with its padding.
  std::string swapped(size > 8 && big_endian ? bytes : "");
  for (auto at = swapped.begin(); at != swapped.end(); at += static_cast<std::ptrdiff_t>(size))
    std::reverse(at, at + static_cast<std::ptrdiff_t>(size));
  if (!swapped.empty()) bytes = swapped;
  const bool x87 = size > 8 && are_x87(bytes, size);
  for (std::size_t k = 0; k < values.size(); ++k) {
    const auto part = [&](std::size_t at, std::size_t count) {
      return unsigned_at(bytes.substr(k * size + at, count), big_endian && size <= 8);
    };
    const std::uint64_t bits = part(0, std::min<std::size_t>(size, 8));
    if (kind != 'f') {
      const std::size_t unused = 64 - 8 * size;
      values[k] = kind == 'u'
                      ? static_cast<double>(bits)
                      : static_cast<double>(static_cast<std::int64_t>(bits << unused) >> unused);
    } else if (size == 8) {
      values[k] = std::bit_cast<double>(bits);
    } else if (size == 4) {
      values[k] = std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    } else if (size == 2) {
      values[k] = float_from(bits >> 10, 5, static_cast<double>(bits & 0x3ff) * 0x1p-10);
    } else {
      const std::uint64_t fraction = x87 ? bits << 1 : part(6, 8);
      values[k] = float_from(part(x87 ? 8 : 14, 2), 15, static_cast<double>(fraction) * 0x1p-64);
    }
  }
}

void NumberType::fill(std::string_view bytes, bool column_major, Array& array) const {
  if (kind == 'f') array.float_bytes = size;
  decode(bytes, array.values);
  const std::vector<double> stored = column_major ? array.values : std::vector<double>();
  for (std::size_t k = 0; k < stored.size(); ++k)
    array.values[k % array.rows * array.columns + k / array.rows] = stored[k];
}

}  // namespace tdesign

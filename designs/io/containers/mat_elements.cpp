#include "tdesign/designs/io/containers/mat_elements.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <fstream>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/files/number_type.hpp"

namespace tdesign {
namespace {

// From MathWorks' "MAT-File Format".
constexpr std::size_t mat_header_size = 128, tag_size = 8;
constexpr std::uint32_t matrix_type = 14, compressed_type = 15;
constexpr std::uint32_t cell_class = 1, struct_class = 2, object_class = 3, double_class = 6,
                        last_plain_class = 15, function_class = 16;

/// Enough for the sizes and the name of an array, and the tag of its data.
constexpr std::size_t array_start = 4096;

std::string bytes_at(std::ifstream& file, std::uint64_t offset, std::size_t size) {
  std::string bytes(size, '\0');
  file.clear();
  file.seekg(static_cast<std::streamoff>(offset))
      .read(bytes.data(), static_cast<std::streamsize>(size));
  bytes.resize(file.gcount());
  return bytes;
}

/// The first bytes that a deflated stream gives.
std::string inflated_start(std::string packed, std::size_t size) {
  std::string start(size, '\0');
  z_stream stream{.next_in = reinterpret_cast<Bytef*>(packed.data()),
                  .avail_in = static_cast<uInt>(packed.size()),
                  .next_out = reinterpret_cast<Bytef*>(start.data()),
                  .avail_out = static_cast<uInt>(size)};
  if (inflateInit(&stream) != Z_OK) throw std::bad_alloc();
  inflate(&stream, Z_SYNC_FLUSH);
  start.resize(size - stream.avail_out);
  inflateEnd(&stream);
  return start;
}

/// Follows the tags of one variable, and tests each count against the bytes that hold it.
class MatOutline {
 public:
  explicit MatOutline(bool little_endian) : little_(little_endian) {}

  /// The 32-bit word at this place, or zero beyond the end.
  std::uint32_t word(std::string_view bytes, std::size_t at) const {
    return at + 4 <= bytes.size() ? unsigned_at(bytes.substr(at, 4), !little_) : 0;
  }

  std::uint32_t class_of(std::string_view matrix) const {
    return word(matrix, 2 * tag_size) & 0xff;
  }

  /// Whether an array's counts fit its bytes. `matrix` need hold only the array's start, unless it
  /// is a cell or a struct.
  bool is_sound(std::string_view matrix, int depth = 0) const {
    const std::size_t end = tag_size + word(matrix, 4);
    if (word(matrix, 0) != matrix_type || depth > 64) return false;
    if (end == tag_size) return true;
    const Part flags = part_at(matrix, tag_size), sides = part_at(matrix, flags.next),
               name = part_at(matrix, sides.next);
    if (flags.size != 8 || name.next > end) return false;
    const std::uint32_t kind = class_of(matrix);
    if (kind > function_class) return true;  // An object, which has no sides.
    if (sides.type != 5 || sides.size < 8 || sides.size > 256 || sides.size % 4 != 0 ||
        name.size > 256)
      return false;
    double count = 1;
    for (std::size_t k = 0; k < sides.size; k += 4) count *= word(matrix, sides.data + k);
    if (kind >= double_class && kind <= last_plain_class)
      return holds(part_at(matrix, name.next), count, end);
    if (!has_parts(kind)) return true;

    std::size_t at = name.next;
    if (kind == struct_class) {
      const Part length = part_at(matrix, at), names = part_at(matrix, length.next);
      const std::uint32_t each = word(matrix, length.data);
      if (length.data != at + 4 || each > 256 || names.next > end) return false;
      const std::size_t fields = each == 0 ? 0 : names.size / each;
      count *= static_cast<double>(fields);
      at = names.next;
    }
    if (count * tag_size > static_cast<double>(end) || end > matrix.size()) return false;
    for (auto left = static_cast<std::size_t>(count); left > 0; --left) {
      const std::size_t size = tag_size + word(matrix, at + 4);
      if (at + size > end || size % 8 != 0 || !is_sound(matrix.substr(at, size), depth + 1))
        return false;
      at += size;
    }
    return true;
  }

  static bool has_parts(std::uint32_t kind) {
    return kind == cell_class || kind == struct_class || kind == function_class;
  }

 private:
  struct Part {
    std::size_t type, size, data, next;
  };

  /// Up to four bytes of data share eight with their tag.
  Part part_at(std::string_view bytes, std::size_t at) const {
    const std::uint32_t first = word(bytes, at);
    if (first >> 16 != 0) return {first & 0xffff, std::min(first >> 16, 4U), at + 4, at + tag_size};
    const std::size_t size = word(bytes, at + 4);
    return {first, size, at + tag_size, at + tag_size + (size + 7) / 8 * 8};
  }

  /// Whether the data has all the values, which matio would otherwise make up.
  static bool holds(const Part& data, double count, std::size_t end) {
    constexpr std::array<double, 14> widths{0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};
    return count == 0 ||
           (data.type < widths.size() && data.data + data.size <= end && data.size > 0 &&
            count * widths[data.type] == static_cast<double>(data.size));
  }

  bool little_;
};

}  // namespace

std::vector<MatElement> mat_elements(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  const std::string header = bytes_at(file, 0, mat_header_size);
  const bool little = header.ends_with(std::string_view("\0\1IM", 4));
  if (header.size() < mat_header_size ||
      (!little && !header.ends_with(std::string_view("\1\0MI", 4))))
    return {};
  const MatOutline outline(little);
  const auto require = [&](bool sound) {
    if (!sound) throw InputError(path.string() + " is a truncated or damaged MATLAB file");
  };
  const std::uint32_t workspace = outline.word(header, little ? 116 : 120);  // The objects' data.
  std::vector<MatElement> elements;
  const std::uint64_t end = std::filesystem::file_size(path);
  for (std::uint64_t at = mat_header_size; at < end; at += elements.back().size) {
    const std::string tag = bytes_at(file, at, tag_size);
    const std::uint64_t size = tag_size + outline.word(tag, 4);
    if (size == tag_size && outline.word(tag, 0) == 0) break;  // Padding.
    require(at + size <= end);
    const auto content = [&](std::size_t wanted) {
      if (outline.word(tag, 0) != compressed_type)
        return bytes_at(file, at, std::min<std::uint64_t>(wanted, size));
      return inflated_start(
          bytes_at(file, at + tag_size, std::min<std::uint64_t>(2 * wanted, size - tag_size)),
          wanted);
    };
    std::string matrix = content(array_start);
    const std::uint32_t kind = outline.class_of(matrix);
    elements.push_back(
        {at, size, at == workspace || kind == object_class || kind > last_plain_class});
    if (elements.back().is_object) continue;
    if (const std::size_t unpacked = tag_size + outline.word(matrix, 4);
        MatOutline::has_parts(kind)) {
      require(unpacked / 1100 < size);  // Deflate shrinks data by a factor of 1032 at most.
      if (unpacked > 1 << 24)
        require_memory(3.0 * static_cast<double>(unpacked), "unpacking " + path.string());
      matrix = content(unpacked + array_start);
    }
    require(outline.is_sound(matrix));
  }
  return elements;
}

void copy_without_objects(const std::filesystem::path& from,
                          const std::vector<MatElement>& elements,
                          const std::filesystem::path& to) {
  constexpr std::uint64_t piece = 1 << 20;
  std::ifstream source(from, std::ios::binary);
  std::ofstream copy(to, std::ios::binary);
  copy << bytes_at(source, 0, mat_header_size);
  for (const MatElement& element : elements) {
    for (std::uint64_t done = 0; done < element.size && !element.is_object; done += piece)
      copy << bytes_at(source, element.offset + done, std::min(piece, element.size - done));
  }
  if (!copy.flush()) throw FileError("cannot write the temporary file " + to.string(), EIO);
}

}  // namespace tdesign

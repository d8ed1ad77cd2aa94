// NumPy's zip archive of named arrays.
#include <fmt/format.h>

#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/containers/zip.hpp"
#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/formats/npy_array.hpp"
#include "tdesign/designs/io/formats/row_writer.hpp"
#include "tdesign/designs/io/meaning/array_set.hpp"

namespace tdesign {
namespace {

PointSet read_npz(Source& source, const ReadOptions& options) {
  constexpr std::size_t longest_header = 1 << 17;
  const std::string& file = source.name();
  const ZipReader archive(source.bytes(), file);
  ArraySet set{file};
  std::vector<std::size_t> places;
  bool any_array = false;
  for (std::size_t k = 0; k < archive.members().size(); ++k) {
    const auto& [name, size] = archive.members()[k];
    if (!name.ends_with(".npy") || name.starts_with("__MACOSX/")) continue;
    any_array = true;
    ArrayEntry entry{name.substr(0, name.size() - 4)};
    try {
      const NpyHeader header = parse_npy_header(archive.unpack(k, longest_header), "it");
      // Text and truth values are no numbers.
      if (header.type.find_first_of("SUbMm") == 1) continue;
      entry = {entry.name, header.shape, false, header.fault(), header.type.find('c') == 1};
    } catch (const InputError& error) {
      entry.fault = std::string("cannot be read: ") + error.what();
    }
    set.entries.push_back(std::move(entry));
    places.push_back(k);
  }
  if (!any_array) {
    throw InputError(file + " is a compressed archive or a workbook; unpack it, or save it as CSV");
  }
  set.load = [&](std::size_t k) {
    const auto& [name, size] = archive.members()[places[k]];
    const std::string label = fmt::format("{}, {}", file, name);
    parse_npy_header(archive.unpack(places[k], longest_header), label).check_size(size, label);
    double values = 1;
    for (const std::size_t side : set.entries[k].shape) values *= static_cast<double>(side);
    if (size > 1 << 20)
      require_memory(static_cast<double>(size) + 16 * values,
                     fmt::format("unpacking {} from {}", name, file));
    return Table(parse_npy(archive.unpack(places[k], size), file), file);
  };
  return read_arrays(set, options);
}

template <class T>
std::string npy_member(const std::vector<std::size_t>& shape, std::string_view type,
                       std::span<const T> data) {
  return npy_header(shape, type)
      .append(reinterpret_cast<const char*>(data.data()), data.size_bytes());
}

void write_npz(OutputFile& file, const Design& design, const WriteOptions& options,
               const std::string& /*name*/) {
  const std::size_t count = design.points.size();
  const std::int64_t degree = degree_of(design);
  std::vector<std::pair<std::string, std::string>> members;
  members.emplace_back("points.npy", npy_member<Vec3>({count, 3}, "f8", design.points));
  for (const auto& [name, values] :
       vectors_of(design, options.weights.value_or(WeightSum::four_pi)))
    members.emplace_back(name + std::string(".npy"), npy_member<double>({count}, "f8", values));
  members.emplace_back("degree.npy", npy_member<std::int64_t>({}, "i8", {&degree, 1}));
  file.append(zip_archive(members));
}

}  // namespace

FileFormat npz_format() {
  return {.title = "NumPy .npz",
          .evidence = Evidence::own_signature,
          .recognises = [](Source& source) { return source.head().starts_with("PK\x03\x04"); },
          .read = read_npz,
          .names = {"npz"},
          .holds_report = true,
          .check = require_cartesian,
          .write = write_npz};
}

}  // namespace tdesign

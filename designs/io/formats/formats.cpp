#include "tdesign/designs/io/formats/formats.hpp"

#include <algorithm>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/text/encoding.hpp"

namespace tdesign {

namespace {

constexpr const char* not_linked =
    "this build has no HDF5, MATLAB, .npz or SOFA; the tdesign program has";

/// Holds the place of a format in containers/, and refuses its files, until that is linked.
FileFormat absent(std::string_view title, std::vector<std::string_view> names,
                  bool (*recognises)(Source&)) {
  return {.title = title,
          .evidence = recognises != nullptr ? Evidence::own_signature : Evidence::none,
          .recognises = recognises,
          .read = [](Source& source, const ReadOptions&) -> PointSet {
            throw InputError(source.name() + " cannot be read: " + not_linked);
          },
          .names = std::move(names),
          .check = [](const WriteOptions&) { throw InputError(not_linked); }};
}

/// HDF5's signature may follow a block of the user's own data.
bool seems_hdf5(Source& source) {
  const std::string extension = source.extension();
  return source.head().starts_with("\x89HDF") ||
         ((extension == ".h5" || extension == ".hdf5") &&
          source.head().find('\0') != std::string_view::npos);
}

bool seems_matlab(Source& source) {
  return (source.head().starts_with("MATLAB ") || source.extension() == ".mat") &&
         source.head().find('\0') < 160;
}

/// Those that the enum Format names come first, in its order.
std::vector<FileFormat>& format_table() {
  static std::vector<FileFormat> table{
      absent("HDF5", {"h5", "hdf5"}, seems_hdf5),
      text_format(),
      csv_format(),
      npy_format(),
      iem_json_format(),
      c_source_format(),
      absent("MATLAB", {"mat"}, seems_matlab),
      absent("NumPy .npz", {"npz"}, [](Source& s) { return s.head().starts_with("PK\x03\x04"); }),
      bvec_format(),
      bval_format(),
      netcdf_format(),
      absent("SOFA", {}, nullptr),
      obj_format(),
      off_format(),
      ply_format()};
  return table;
}

}  // namespace

void supply_format(const FileFormat& format) {
  for (FileFormat& row : format_table()) {
    if (row.title == format.title) row = format;
  }
}

const FileFormat& file_format(Format format) {
  return format_table().at(static_cast<std::size_t>(format));
}

const FileFormat& recognise(Source& source) {
  using enum Evidence;
  for (const Evidence evidence : {own_signature, container_signature, text_syntax}) {
    for (const FileFormat& format : format_table()) {
      if (format.evidence == evidence && format.recognises(source)) return format;
    }
  }
  return file_format(Format::text);
}

std::optional<Format> find_format(std::string_view name) {
  const auto& table = format_table();
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (std::ranges::count(table[row].names, lower_case(name)) > 0) return static_cast<Format>(row);
  }
  return std::nullopt;
}

std::string format_list(bool written) {
  std::string text;
  for (const FileFormat& format : format_table()) {
    if (written ? format.write != nullptr : format.read != nullptr)
      text.append(text.empty() ? "" : ", ").append(written ? format.names.front() : format.title);
  }
  return text;
}

}  // namespace tdesign

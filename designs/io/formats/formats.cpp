#include "tdesign/designs/io/formats/formats.hpp"

#include <algorithm>

#include "tdesign/designs/io/text/encoding.hpp"

namespace tdesign {

// Each row names the function, in a file of its own, that describes a format. Those that the enum
// Format names come first, in its order.
// clang-format off
#define TDESIGN_FORMATS(row) \
  row(hdf5_format) \
  row(text_format) \
  row(csv_format) \
  row(npy_format) \
  row(iem_json_format) \
  row(c_source_format) \
  row(matlab_format) \
  row(npz_format) \
  row(netcdf_format) \
  row(sofa_format) \
  row(obj_format) \
  row(off_format) \
  row(ply_format)
// clang-format on

#define TDESIGN_DECLARE(describe) FileFormat describe();
TDESIGN_FORMATS(TDESIGN_DECLARE)

namespace {

const std::vector<FileFormat>& format_table() {
#define TDESIGN_CALL(describe) describe(),
  static const std::vector<FileFormat> table{TDESIGN_FORMATS(TDESIGN_CALL)};
  return table;
}

}  // namespace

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

std::string format_extensions() {
  std::string text;
  for (const FileFormat& format : format_table()) {
    if (format.write != nullptr) text.append(text.empty() ? "" : ", ").append(format.names.front());
  }
  return text;
}

std::string format_titles() {
  std::string text;
  for (const FileFormat& format : format_table()) {
    if (format.read != nullptr) text.append(text.empty() ? "" : ", ").append(format.title);
  }
  return text;
}

}  // namespace tdesign

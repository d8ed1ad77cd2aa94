// The table of file formats. A new format is a file in this folder and a row in formats.cpp.
#pragma once

#include "tdesign/designs/io/files/output_file.hpp"
#include "tdesign/designs/io/formats/source.hpp"
#include "tdesign/designs/read.hpp"
#include "tdesign/designs/write.hpp"

namespace tdesign {

/// What shows a file's format. Stronger evidence is looked for first.
enum class Evidence { own_signature, container_signature, text_syntax, none };

/// A null function is something that the format cannot do.
struct FileFormat {
  std::string_view title;

  Evidence evidence = Evidence::none;
  bool (*recognises)(Source& source) = nullptr;
  PointSet (*read)(Source& source, const ReadOptions& options) = nullptr;

  /// The extensions and other names that choose it for writing. The first is the usual extension.
  std::vector<std::string_view> names;
  bool takes_digits = false;
  bool holds_report = false;  ///< It records findings of verify(), and the weights unasked.
  /// What the user should know about the written file.
  std::vector<std::string> (*warn)(const Design& design) = nullptr;
  /// Throws InputError for options that it cannot honour.
  void (*check)(const WriteOptions& options) = nullptr;
  /// `name` is the file's, without its extension.
  void (*write)(OutputFile& file, const Design& design, const WriteOptions& options,
                const std::string& name) = nullptr;
  /// The bytes of a file with one column-major matrix, where they need an outside library.
  std::string (*matrix_image)(const char* name, std::size_t rows, std::vector<double>) = nullptr;
};

FileFormat text_format();
FileFormat csv_format();
FileFormat npy_format();
FileFormat iem_json_format();
FileFormat c_source_format();
FileFormat bvec_format();
FileFormat bval_format();
FileFormat netcdf_format();
FileFormat obj_format();
FileFormat off_format();
FileFormat ply_format();

/// The file of b-values that goes with one of FSL's directions.
std::filesystem::path bval_beside(std::filesystem::path bvec);

/// Replaces the row of this title. Only for the start of the process.
void supply_format(const FileFormat& format);

const FileFormat& file_format(Format format);

/// The format that can read `source`.
const FileFormat& recognise(Source& source);

/// The format that is written under this name, in any case.
std::optional<Format> find_format(std::string_view name);

/// For help and messages: the usual extensions of the written formats, and the titles of the read.
std::string format_list(bool written);
inline std::string format_extensions() { return format_list(true); }
inline std::string format_titles() { return format_list(false); }

}  // namespace tdesign

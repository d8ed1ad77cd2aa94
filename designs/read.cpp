#include "tdesign/designs/read.hpp"

#include <algorithm>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/c_array.hpp"
#include "tdesign/designs/io/encoding.hpp"
#include "tdesign/designs/io/hdf5.hpp"
#include "tdesign/designs/io/iem_json.hpp"
#include "tdesign/designs/io/input_file.hpp"
#include "tdesign/designs/io/interpret.hpp"
#include "tdesign/designs/io/matlab.hpp"
#include "tdesign/designs/io/npy.hpp"
#include "tdesign/designs/io/text_table.hpp"
#include "tdesign/designs/base/limits.hpp"

namespace tdesign {
namespace {

constexpr std::string_view hdf5_signature = "\x89HDF\r\n\x1a\n";

/// The signature may follow a user block.
bool is_hdf5(std::string_view head) {
  if (head.starts_with(hdf5_signature.substr(0, 4))) return true;
  for (std::size_t at = 512; at < head.size(); at *= 2) {
    if (head.substr(at).starts_with(hdf5_signature)) return true;
  }
  return false;
}

bool is_matlab(std::string_view head) {
  return head.starts_with("MATLAB 5.0 MAT-file") || head.starts_with("MATLAB 7.3 MAT-file");
}

std::optional<Run> run_in(const Hdf5Reader& file) {
  if (!file.text("stop_reason")) return std::nullopt;
  const auto text = [&](const char* name) { return file.text(name).value_or(""); };
  const auto integer = [&](const char* name) { return file.integer(name).value_or(0); };
  return Run{.method = text("method"),
             .solver = text("solver"),
             .evaluator = text("evaluator"),
             .start = text("start"),
             .symmetry = text("symmetry"),
             .orbits = integer("orbits"),
             .seed = static_cast<std::uint64_t>(integer("seed")),
             .threads = static_cast<int>(integer("threads")),
             .iterations = integer("iterations"),
             .evaluations = integer("evaluations"),
             .attempts = integer("attempts"),
             .seconds = file.real("seconds").value_or(0),
             .stop_reason = text("stop_reason"),
             .options = text("options")};
}

PointSet read_hdf5(const std::filesystem::path& path, const ReadOptions& options) {
  const Hdf5Reader file(path);
  const std::string name = path.string();
  const bool own = file.is_native() && (options.dataset.empty() || options.dataset == "points" ||
                                        options.dataset == "/points");
  if (!own) {
    const auto entries = file.arrays();
    return interpret(Table(file.array(choose_array(entries, options.dataset, name).name), name),
                     options);
  }
  Table table(file.array("points"), name);
  table.headings = {"x", "y", "z"};
  // --columns may be meant for another file of the same command.
  PointSet set = interpret(std::move(table), {.normalise = options.normalise});
  set.reading = "xyz";
  if (const auto degree = file.integer("degree")) {
    if (*degree < 1 || *degree > max_degree)
      throw InputError(name + " stores an impossible degree, " + std::to_string(*degree));
    set.degree = static_cast<int>(*degree);
  }
  set.run = run_in(file);
  set.history = file.history();
  return set;
}

}  // namespace

PointSet read_from_memory(std::string bytes, const std::string& name, const ReadOptions& options) {
  if (bytes.starts_with("\x93NUM")) return interpret(Table(parse_npy(bytes, name), name), options);
  if (bytes.starts_with("\x1f\x8b") || bytes.starts_with("PK\x03\x04")) {
    throw InputError(name + " is a compressed archive or a workbook; unpack it, or save it as CSV");
  }
  if (bytes.starts_with(hdf5_signature) || is_matlab(bytes)) {
    throw InputError(name + " is HDF5 or MATLAB data, which can only be read from a regular file");
  }
  std::string text = decode_text(std::move(bytes), name);
  if (looks_like_json(text)) return interpret(parse_json(text, name), options);
  blank_c_syntax(text);
  Table table = parse_text(text, name);
  text = std::string();
  return interpret(std::move(table), options);
}

PointSet read_from_array(std::span<const double> values, std::size_t columns, bool single_precision,
                         const ReadOptions& options) {
  const std::string name = "the argument";
  Array array =
      allocate_array(std::array{columns == 0 ? 0 : values.size() / columns, columns}, name);
  std::copy_n(values.begin(), array.values.size(), array.values.begin());
  array.single_precision = single_precision;
  return interpret(Table(std::move(array), name), options);
}

PointSet read(const std::filesystem::path& path, const ReadOptions& options) {
  const std::string name = input_name(path);
  if (std::error_code error; path != "-" && std::filesystem::is_regular_file(path, error)) {
    const std::string head = read_bytes(path, 1 << 14);
    // Version 4 MATLAB files have no signature.
    if (is_matlab(head) || (path.extension() == ".mat" && head.find('\0') < 20)) {
      return interpret(Table(read_matlab(path, options.dataset), name), options);
    }
    if (is_hdf5(head)) return read_hdf5(path, options);
  }
  return read_from_memory(read_bytes(path), name, options);
}

}  // namespace tdesign

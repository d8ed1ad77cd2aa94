// MATLAB's .mat files.
#include <matio.h>

#include <memory>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/files/hdf5_handle.hpp"
#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/meaning/interpret.hpp"

namespace tdesign {
namespace {

/// matio reports failures only through a global log, which the HDF5 session's lock guards.
std::string logged_error;

// NOLINTNEXTLINE(readability-non-const-parameter): matio fixes the signature.
void log_error(int level, char* message) {
  if (level <= MATIO_LOG_LEVEL_WARNING && logged_error.empty()) logged_error = message;
}

using Variable = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

bool is_real_array(const matvar_t& v) {
  return v.name != nullptr && v.dims != nullptr && v.isComplex == 0 &&
         v.class_type >= MAT_C_DOUBLE && v.class_type <= MAT_C_UINT64;
}

template <class T>
void copy_column_major(const matvar_t& variable, Array& array) {
  const auto* data = static_cast<const T*>(variable.data);
  for (std::size_t k = 0; k < array.values.size(); ++k) {
    array.values[k % array.rows * array.columns + k / array.rows] = static_cast<double>(data[k]);
  }
}

void copy_values(const matvar_t& variable, Array& array) {
  switch (variable.class_type) {
    case MAT_C_DOUBLE: return copy_column_major<double>(variable, array);
    case MAT_C_SINGLE: return copy_column_major<float>(variable, array);
    case MAT_C_INT8: return copy_column_major<std::int8_t>(variable, array);
    case MAT_C_UINT8: return copy_column_major<std::uint8_t>(variable, array);
    case MAT_C_INT16: return copy_column_major<std::int16_t>(variable, array);
    case MAT_C_UINT16: return copy_column_major<std::uint16_t>(variable, array);
    case MAT_C_INT32: return copy_column_major<std::int32_t>(variable, array);
    case MAT_C_UINT32: return copy_column_major<std::uint32_t>(variable, array);
    case MAT_C_INT64: return copy_column_major<std::int64_t>(variable, array);
    default: return copy_column_major<std::uint64_t>(variable, array);
  }
}

Array read_variable(const std::filesystem::path& path, const std::string& wanted) {
  const Hdf5Session session;  // Version 7.3 files are HDF5.
  const std::string name = path.string();
  logged_error.clear();
  Mat_LogInitFunc("tdesign", log_error);
  const auto require = [&](bool condition) {
    if (condition && logged_error.empty()) return;
    throw InputError(name + " is a truncated or damaged MATLAB file" +
                     (logged_error.empty() ? "" : " (" + logged_error + ")"));
  };
  const std::unique_ptr<mat_t, int (*)(mat_t*)> file(Mat_Open(path.c_str(), MAT_ACC_RDONLY),
                                                     Mat_Close);
  require(file != nullptr);

  std::vector<ArrayEntry> entries;
  while (const Variable v{Mat_VarReadNextInfo(file.get()), Mat_VarFree}) {
    if (is_real_array(*v)) entries.push_back({v->name, {v->dims, v->dims + v->rank}});
  }
  require(true);
  const ArrayEntry& entry = choose_array(entries, wanted, name);
  // Deflate shrinks data by a factor of 1032 at most, and matio trusts the shape.
  double elements = 1;
  for (const std::size_t side : entry.shape) elements *= static_cast<double>(side);
  if (elements > 1100 * static_cast<double>(std::filesystem::file_size(path))) {
    throw InputError(name + " is truncated or damaged: it is too small for the shape of " +
                     entry.name);
  }
  Array array = allocate_array(entry.shape, name);
  const Variable variable{Mat_VarRead(file.get(), entry.name.c_str()), Mat_VarFree};
  require(variable && variable->data != nullptr && is_real_array(*variable) &&
          variable->nbytes == array.values.size() * Mat_SizeOfClass(variable->class_type));
  array.single_precision = variable->class_type == MAT_C_SINGLE;
  copy_values(*variable, array);
  return array;
}

PointSet read_matlab(Source& source, const ReadOptions& options) {
  return interpret(
      Table(read_variable(source.regular_file("MATLAB"), options.dataset), source.name()), options);
}

/// Version 4 files have no signature.
bool is_matlab(Source& source) {
  const std::string_view head = source.head();
  return head.starts_with("MATLAB 5.0 MAT-file") || head.starts_with("MATLAB 7.3 MAT-file") ||
         (source.extension() == ".mat" && head.find('\0') < 20);
}

}  // namespace

FileFormat matlab_format() {
  return {.title = "MATLAB",
          .evidence = Evidence::own_signature,
          .recognises = is_matlab,
          .read = read_matlab};
}

}  // namespace tdesign

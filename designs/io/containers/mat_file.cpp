#include "tdesign/designs/io/containers/mat_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <optional>

#include "tdesign/designs/io/containers/mat_elements.hpp"
#include "tdesign/designs/io/files/input_file.hpp"
#include "tdesign/designs/io/files/number_type.hpp"

namespace tdesign {
namespace {

/// matio reports failures only through a global log, which the HDF5 session's lock guards.
std::string logged_error;

void start_log() {
  logged_error.clear();
  // The message is const in later versions of matio, and this fits both.
  Mat_LogInitFunc("tdesign", [](int level, auto* message) {
    if (level <= MATIO_LOG_LEVEL_WARNING && logged_error.empty()) logged_error = message;
  });
}

bool holds_numbers(const matvar_t& v) {
  return v.isLogical == 0 && v.class_type >= MAT_C_SPARSE && v.class_type <= MAT_C_UINT64;
}

}  // namespace

void MatReader::require(bool condition) const {
  if (condition && logged_error.empty()) return;
  throw InputError(name_ + " is a truncated or damaged MATLAB file" +
                   (logged_error.empty() ? "" : " (" + logged_error + ")"));
}

void MatReader::list(matvar_t* v, const std::string& label, int depth) {
  if (v == nullptr || v->dims == nullptr || depth > 16) return;
  if (holds_numbers(*v)) {
    const char* fault = v->isComplex != 0               ? "is complex; save its real() part"
                        : v->class_type == MAT_C_SPARSE ? "is sparse; save it as full()"
                                                        : "";
    entries_.push_back({label, {v->dims, v->dims + v->rank}, false, fault, v->isComplex != 0});
    arrays_.push_back(v);
  }
  if ((v->class_type != MAT_C_CELL && v->class_type != MAT_C_STRUCT) || v->data == nullptr) return;
  const std::span parts(static_cast<matvar_t**>(v->data), v->nbytes / sizeof(void*));
  const bool cell = v->class_type == MAT_C_CELL;
  const std::size_t fields = cell ? 1 : Mat_VarGetNumberOfFields(v);
  char* const* const names = cell ? nullptr : Mat_VarGetStructFieldnames(v);
  for (std::size_t k = 0; k < parts.size() && fields > 0; ++k) {
    std::string part = cell                    ? fmt::format("{{{}}}", k + 1)
                       : parts.size() > fields ? fmt::format("({}).", k / fields + 1)
                                               : ".";
    if (names != nullptr && names[k % fields] != nullptr) part += names[k % fields];
    list(parts[k], label + part, depth + 1);
  }
}

MatReader::MatReader(const std::filesystem::path& path)
    : name_(path.string()), file_size_(static_cast<double>(std::filesystem::file_size(path))) {
  start_log();
  const std::vector<MatElement> elements = mat_elements(path);
  if (std::ranges::any_of(elements, &MatElement::is_object))
    copy_without_objects(path, elements, plain_copy_.emplace().path());
  file_.reset(
      Mat_Open((plain_copy_ ? plain_copy_->path() : path).string().c_str(), MAT_ACC_RDONLY));
  require(file_ != nullptr);
  while (MatArray v{Mat_VarReadNextInfo(file_.get()), Mat_VarFree}) {
    // An array without a name is the workspace of the objects.
    if (v->name != nullptr && v->name[0] != 0) list(v.get(), v->name, 0);
    variables_.push_back(std::move(v));
  }
  require(true);
}

Array MatReader::array(std::size_t index) const {
  const ArrayEntry& entry = entries_[index];
  // Deflate shrinks data by a factor of 1032 at most, and matio trusts the shape.
  double elements = 1;
  for (const std::size_t side : entry.shape) elements *= static_cast<double>(side);
  if (elements > 1100 * file_size_)
    throw InputError(name_ + " is truncated or damaged: it is too small for the shape of " +
                     entry.name);
  Array array = allocate_array(entry.shape, name_);
  matvar_t& variable = *arrays_[index];
  require(variable.data != nullptr || Mat_VarReadDataAll(file_.get(), &variable) == 0);
  require(variable.data != nullptr &&
          variable.nbytes == array.values.size() * Mat_SizeOfClass(variable.class_type));
  // The classes are double, single, and then the signed and unsigned integers in turn.
  const char kind = variable.class_type <= MAT_C_SINGLE ? 'f'
                    : variable.class_type % 2 == 0      ? 'i'
                                                        : 'u';
  const NumberType type{kind, Mat_SizeOfClass(variable.class_type),
                        std::endian::native == std::endian::big};
  type.fill({static_cast<const char*>(variable.data), variable.nbytes}, true, array);
  array.by_columns = is_stack(squeezed(entry.shape));
  return array;
}

std::string mat_image(std::vector<MatVariable> variables) {
  const Hdf5Session session;
  start_log();
  const ScratchFile scratch;
  std::size_t data_bytes = 0;
  for (const MatVariable& v : variables) data_bytes += sizeof(double) * v.values.size();
  const bool large = data_bytes > 2'000'000'000;
  MatHandle file(Mat_CreateVer(scratch.path().string().c_str(),
                               large ? nullptr : "MATLAB 5.0 MAT-file, written by tdesign",
                               large ? MAT_FT_MAT73 : MAT_FT_MAT5),
                 Mat_Close);
  bool written = file != nullptr;
  for (MatVariable& v : variables) {
    std::array shape{v.rows, v.columns};
    const MatArray variable(Mat_VarCreate(v.name, MAT_C_DOUBLE, MAT_T_DOUBLE, 2, shape.data(),
                                          v.values.data(), MAT_F_DONT_COPY_DATA),
                            Mat_VarFree);
    written = written && Mat_VarWrite(file.get(), variable.get(), MAT_COMPRESSION_NONE) == 0;
  }
  file.reset();
  // matio does not notice a full disk.
  if (!written ||
      std::filesystem::file_size(scratch.path()) < data_bytes + 128 + 56 * variables.size())
    throw FileError("cannot write a MATLAB file in " + scratch.path().parent_path().string(), EIO);
  return read_bytes(scratch.path());
}

}  // namespace tdesign

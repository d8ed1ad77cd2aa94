// The functions that make a file's contents.
#include <algorithm>

#include "boundary.hpp"
#include "tdesign/designs/catalogue.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/io/write_matrix.hpp"

namespace tdesign::c {
namespace {

/// What a tdesign_file points into.
struct OwnedFile : tdesign_file {
  OwnedFile(std::string new_contents, std::vector<std::string> new_remarks)
      : tdesign_file{}, contents(std::move(new_contents)), remarks(std::move(new_remarks)) {
    for (const std::string& remark : remarks) pointers.push_back(remark.c_str());
    pointers.push_back(nullptr);
    bytes = contents.c_str();
    size = contents.size();
    warnings = pointers.data();
  }

  std::string contents;
  std::vector<std::string> remarks;
  std::vector<const char*> pointers;
};

/// `make` takes the options for writing, and gives a new OwnedFile.
template <class Make>
int make_file(const char* name, const tdesign_options* options, tdesign_file** file,
              const Make& make) try {
  require(static_cast<const void*>(file), "file");
  *file = nullptr;
  require(name, "new_name");
  const tdesign_options& given = options_or_defaults(options);
  WriteOptions writing = given.writing;
  writing.weighted = given.values.weighted && !given.reading.equal_weights;
  if (writing.orbits) writing.symmetry = given.values.symmetry;
  *file = make(writing);
  return TDESIGN_OK;
} catch (...) {
  return failed_by_exception();
}

OwnedFile* file_of(const char* name, const Design& design, const WriteOptions& writing) {
  std::string contents = write_to_memory(name, design, writing);
  // Like a stream, these bytes can have no second file beside them.
  WriteOptions alone = writing;
  alone.format = output_format(name, writing);
  std::vector<std::string> warnings = design.warnings;
  std::ranges::copy(write_warnings("-", design, alone), std::back_inserter(warnings));
  return new OwnedFile(std::move(contents), std::move(warnings));
}

}  // namespace
}  // namespace tdesign::c

using namespace tdesign;

int tdesign_write(const double* xyz, const double* weights, size_t count, const char* new_name,
                  const tdesign_options* options, tdesign_file** file) {
  return c::make_file(new_name, options, file, [&](const WriteOptions& writing) {
    Design design = to_design(c::copied_set(xyz, weights, count, options));
    design.is_rule = weights != nullptr && !c::options_or_defaults(options).reading.equal_weights;
    return c::file_of(new_name, design, writing);
  });
}

int tdesign_convert(const void* bytes, size_t size, const char* name, const char* new_name,
                    const tdesign_options* options, tdesign_file** file) {
  return c::make_file(new_name, options, file, [&](const WriteOptions& writing) {
    return c::file_of(new_name, to_design(c::read_contents(bytes, size, name, options)), writing);
  });
}

int tdesign_write_harmonics(const double* xyz, const double* weights, size_t count, int order,
                            const char* new_name, const tdesign_options* options,
                            tdesign_file** file) {
  return c::make_file(new_name, options, file, [&](const WriteOptions& writing) {
    const HarmonicOptions chosen = c::harmonic_options_of(options, weights, count);
    const HarmonicMatrix matrix = harmonic_matrix(c::copied_points(xyz, count), order, chosen);
    return new c::OwnedFile(
        matrix_in_memory(new_name, named_matrix(matrix, order, chosen), writing), {});
  });
}

int tdesign_write_rotations(int degree, const char* form, const char* new_name,
                            const tdesign_options* options, tdesign_file** file) {
  return c::make_file(new_name, options, file, [&](const WriteOptions& writing) {
    c::require(form, "form");
    const RotationForm chosen = rotation_form_names.parse(form);
    RotationSet set = catalogue_rotations(
        degree, writing.weighted,
        c::options_or_defaults(options).values.symmetry.value_or(Symmetry::none));
    if (!writing.weighted) set.weights.clear();
    std::vector<double> numbers;
    const NamedMatrix rows = named_matrix(set.rotations, set.weights, chosen, numbers);
    return new c::OwnedFile(matrix_in_memory(new_name, rows, writing), {});
  });
}

void tdesign_file_free(tdesign_file* file) { delete static_cast<c::OwnedFile*>(file); }

// The functions that make a file's contents.
#include "boundary.hpp"
#include "tdesign/designs/base/weights.hpp"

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

/// Writes the Design that `make` gives.
template <class Make>
int make_file(const char* name, const tdesign_options* options, tdesign_file** file,
              const Make& make) try {
  require(static_cast<const void*>(file), "file");
  *file = nullptr;
  require(name, "new_name");
  const tdesign_options& given = options_or_defaults(options);
  WriteOptions writing = given.writing;
  writing.weighted = given.values.weighted;
  if (writing.orbits) writing.symmetry = given.values.symmetry;
  const Design design = make();
  std::string contents = write_to_memory(name, design, writing);
  *file = new OwnedFile(std::move(contents), write_warnings(name, design, writing));
  return TDESIGN_OK;
} catch (...) {
  return failed_by_exception();
}

}  // namespace
}  // namespace tdesign::c

using namespace tdesign;

int tdesign_write(const double* xyz, const double* weights, size_t count, const char* new_name,
                  const tdesign_options* options, tdesign_file** file) {
  return c::make_file(new_name, options, file, [&] {
    Design design{c::copied_points(xyz, count)};
    if (weights == nullptr) return design;
    design.weights.assign(weights, weights + count);
    check_weights(design.weights, count);
    design.is_rule = true;
    return design;
  });
}

int tdesign_convert(const void* bytes, size_t size, const char* name, const char* new_name,
                    const tdesign_options* options, tdesign_file** file) {
  return c::make_file(new_name, options, file,
                      [&] { return to_design(c::read_contents(bytes, size, name, options)); });
}

void tdesign_file_free(tdesign_file* file) { delete static_cast<c::OwnedFile*>(file); }

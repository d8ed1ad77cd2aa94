#include "tdesign/designs/read.hpp"

#include <algorithm>

#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/meaning/interpret.hpp"

namespace tdesign {

PointSet read(const std::filesystem::path& path, const ReadOptions& options) {
  Source source(path);
  return recognise(source).read(source, options);
}

PointSet read_from_memory(std::string bytes, const std::string& name, const ReadOptions& options) {
  Source source(std::move(bytes), name);
  return recognise(source).read(source, options);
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

}  // namespace tdesign

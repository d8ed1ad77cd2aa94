// An entry is lines of "# key: value", then one row of x y z for each free orbit.
#include "tdesign/designs/catalogue.hpp"

#include <fmt/core.h>

#include "tdesign/designs/base/arrangement.hpp"
#include "tdesign/designs/catalogue/texts.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/text/text_lines.hpp"
#include "tdesign/designs/read.hpp"

namespace tdesign {
namespace {

std::string_view value_of(std::string_view text, const std::string& key) {
  const std::size_t begin = text.find("# " + key + ": ") + key.size() + 4;
  return text.substr(begin, text.find('\n', begin) - begin);
}

double number_of(std::string_view text, const std::string& key) {
  return parse_number(value_of(text, key)).value_or(Number{}).value;
}

CatalogueEntry entry_of(std::string_view text) {
  return {static_cast<int>(number_of(text, "degree")),
          static_cast<std::size_t>(number_of(text, "points")),
          symmetry_names.parse(value_of(text, "symmetry")), number_of(text, "mesh_ratio"),
          std::string(value_of(text, "command"))};
}

Points points_of(std::string_view text, const CatalogueEntry& entry) {
  const auto orbits = static_cast<std::size_t>(number_of(text, "orbits"));
  const Points representatives =
      orbits == 0 ? Points{}
                  : read_from_memory("x y z\n" + std::string(text), "the catalogue").points;
  for (const Arrangement& arrangement : arrangements_of(entry.symmetry, entry.points)) {
    if (arrangement.orbits == representatives.size()) return arrangement.expand(representatives);
  }
  throw Error(
      fmt::format("the catalogue's entry for t = {} does not fit its symmetry", entry.degree));
}

}  // namespace

std::vector<CatalogueEntry> catalogue() {
  std::vector<CatalogueEntry> entries;
  for (const std::string_view text : catalogue_texts()) entries.push_back(entry_of(text));
  return entries;
}

Design catalogue_design(int degree, SigmaMode sigma) {
  for (const std::string_view text : catalogue_texts()) {
    const CatalogueEntry entry = entry_of(text);
    if (entry.degree != degree) continue;
    Design design{points_of(text, entry)};
    design.report = verify(design.points, {.degree = degree, .sigma = sigma, .seconds = 0.3});
    return design;
  }
  throw InputError(fmt::format(
      "the catalogue has degrees 1 to {}, not {}; search with: tdesign generate -t T -N fewest",
      catalogue_texts().size(), degree));
}

}  // namespace tdesign

// An entry has one row of x y z for each orbit. A weighted one has the
// weight of each of the orbit's points in a fourth column. A first line "# proved: digest" counts
// only while the rest of the text has that digest, and the prover the one in prover.txt.
#include "tdesign/designs/catalogue.hpp"

#include <fmt/format.h>

#include "tdesign/designs/catalogue/entry_points.hpp"
#include "tdesign/designs/catalogue/entry_text.hpp"
#include "tdesign/designs/catalogue/texts.hpp"
#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/core/weight_statistics.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/symmetry/images.hpp"
#include "tdesign/designs/verify/rule.hpp"
#include "tdesign/designs/verify/spectrum.hpp"

#include <algorithm>

namespace tdesign {
namespace {

/// The 64-bit FNV-1a hash, in hexadecimal.
std::string digest_of(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  return fmt::format("{:016x}", hash);
}

CatalogueEntry entry_of(std::string_view text) {
  const bool marked = text.starts_with("# proved: ");
  const std::string digest = digest_of(marked ? text.substr(text.find('\n') + 1) : text);
  return {
      static_cast<int>(number_of(text, "degree")),
      static_cast<std::size_t>(number_of(text, "points")),
      symmetry_names.parse(value_of(text, "symmetry")),
      number_of(text, "mesh_ratio"),
      std::string(value_of(text, "command")),
      marked && value_of(text, "proved") == digest && marking_prover_digest() == prover_digest(),
      digest};
}

Design expanded(std::string_view text, const CatalogueEntry& entry, bool weighted) {
  Points rows;
  std::vector<double> weights;
  for (auto rest = rows_of(text); !rest.empty();) {
    rows.push_back({take_number(rest), take_number(rest), take_number(rest)});
    if (weighted) weights.push_back(take_number(rest));
  }
  Expansion whole(entry.symmetry, rows, 1e-9);
  Design design{std::move(whole.points)};
  if (weighted) make_rule(design, for_each_point(weights, whole.sizes));
  if (design.points.size() == entry.points) return design;
  throw Error(fmt::format("the catalogue's entry for t = {} does not have its number of points",
                          entry.degree));
}

/// One of the catalogues.
struct Shelf {
  explicit Shelf(bool is_weighted)
      : weighted(is_weighted), texts(catalogue_texts(weighted ? "weighted" : "designs")) {}

  explicit Shelf(Symmetry symmetry)
      : weighted(true),
        group(symmetry_names(symmetry)),
        texts(catalogue_texts("weighted/" + group)) {
    if (texts.empty())
      throw InputError(
          fmt::format("there are catalogues for th and oh symmetry, not for {}; generate can "
                      "search for such a rule",
                      group));
  }

  std::vector<CatalogueEntry> entries() const {
    std::vector<CatalogueEntry> all;
    all.reserve(texts.size());
    for (const std::string_view text : texts) all.push_back(entry_of(text));
    return all;
  }

  std::string_view text_of(int degree) const {
    for (const std::string_view text : texts) {
      if (degree >= 1 && number_of(text, "degree") >= degree) return text;
    }
    throw InputError(message(
        "the {}catalogue has degrees 1 to {}, not {}; generate can search for one, with {}`-N "
        "fewest`",
        !group.empty() ? group + " "
        : weighted     ? "weighted "
                       : "",
        number_of(texts.back(), "degree"), degree, weighted ? spelled("`--weighted` and ") : ""));
  }

  Catalogued unverified(int degree) const {
    const std::string_view text = text_of(degree);
    const CatalogueEntry entry = entry_of(text);
    return {expanded(text, entry, weighted), entry};
  }

  Catalogued verified(int degree, SigmaMode sigma = SigmaMode::skip) const {
    Catalogued taken = unverified(degree);
    verify_result(taken.design, {.degree = taken.entry.degree, .sigma = sigma, .seconds = 0.3});
    return taken;
  }

  bool weighted;
  std::string group;
  std::vector<std::string_view> texts;
};

Shelf shelf_for(bool weighted, std::optional<Symmetry> symmetry) {
  if (symmetry && !weighted)
    throw InputError(
        spelled("the catalogues of one `--symmetry` hold rules, and need `--weighted`"));
  return symmetry ? Shelf(*symmetry) : Shelf(weighted);
}

}  // namespace

Design catalogue_design(int degree, SigmaMode sigma) {
  return Shelf(false).verified(degree, sigma).design;
}
Design entry_points(int degree, bool weighted) { return Shelf(weighted).unverified(degree).design; }

std::optional<Catalogued> entry_of_size(int degree, std::size_t points, bool weighted,
                                        std::optional<Symmetry> symmetry) {
  for (const char* shelf : {"designs", "weighted", "weighted/th", "weighted/oh"}) {
    if (weighted == (shelf[0] == 'd')) continue;
    for (const std::string_view text : catalogue_texts(shelf)) {
      if (number_of(text, "degree") < degree ||
          number_of(text, "points") != static_cast<double>(points))
        continue;
      const CatalogueEntry entry = entry_of(text);
      if (symmetry.value_or(entry.symmetry) == entry.symmetry)
        return Catalogued{expanded(text, entry, weighted), entry};
    }
  }
  return std::nullopt;
}

Fields entry_fields(const CatalogueEntry& entry) {
  return {{"symmetry", symmetry_names(entry.symmetry)},
          {"command", entry.command},
          {"proved", entry.proved}};
}

Catalogued take_from_catalogue(int degree, bool weighted, std::optional<Symmetry> symmetry,
                               SigmaMode sigma) {
  return shelf_for(weighted, symmetry).verified(degree, weighted ? SigmaMode::skip : sigma);
}

double next_residual(int degree, bool weighted, std::optional<Symmetry> symmetry) {
  const auto [design, entry] = shelf_for(weighted, symmetry).unverified(degree);
  const auto weights = design.weights.empty() ? design.weights : relative_weights(design.weights);
  return Spectrum(design.points, entry.degree + 1).by_degree(weights).back();
}

std::vector<CatalogueEntry> catalogue_entries(bool weighted, std::optional<Symmetry> symmetry) {
  return shelf_for(weighted, symmetry).entries();
}

}  // namespace tdesign

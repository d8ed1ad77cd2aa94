// An entry is lines of "# key: value", then one row of x y z for each free orbit. A weighted
// one has each orbit's weight in a fourth column, and begins with a row for each orbit on an axis.
// A first line "# proved: digest" counts only while the rest of the text has that digest, and
// the prover the one in prover.txt.
#include "tdesign/designs/catalogue.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include "tdesign/designs/base/arrangement.hpp"
#include "tdesign/designs/base/counts.hpp"
#include "tdesign/designs/base/messages.hpp"
#include "tdesign/designs/catalogue/texts.hpp"
#include "tdesign/designs/checks/rule.hpp"
#include "tdesign/designs/errors.hpp"

#include <algorithm>

namespace tdesign {
namespace {

std::string_view value_of(std::string_view text, const std::string& key) {
  const std::size_t begin = text.find("# " + key + ": ") + key.size() + 4;
  return text.substr(begin, text.find('\n', begin) - begin);
}

/// Takes it, and the blank after it, from the front of the text.
double take_number(std::string_view& text) {
  double number = 0;
  const char* end = fast_float::from_chars(text.data(), text.data() + text.size(), number).ptr;
  text.remove_prefix(std::min<std::size_t>(end - text.data() + 1, text.size()));
  return number;
}

double number_of(std::string_view text, const std::string& key) {
  std::string_view value = value_of(text, key);
  return take_number(value);
}

/// FNV-1a.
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
  const std::string name = fmt::format("the catalogue's entry for t = {}", entry.degree);
  Points rows;
  std::vector<double> weights;
  for (auto rest = text.substr(text.find('\n', text.rfind("\n#") + 1) + 1); !rest.empty();) {
    rows.push_back({take_number(rest), take_number(rest), take_number(rest)});
    if (weighted) weights.push_back(take_number(rest));
  }
  const auto orbits = static_cast<std::size_t>(number_of(text, "orbits"));
  for (const Arrangement& arrangement : arrangements_of({entry.symmetry, weighted}, entry.points)) {
    if (arrangement.orbits != orbits || rows.size() != std::max(orbits, arrangement.weight_count()))
      continue;
    Design design{arrangement.expand(std::span(rows).last(orbits))};
    if (!weighted) return design;
    std::rotate(weights.begin(), weights.end() - static_cast<std::ptrdiff_t>(orbits),
                weights.end());
    make_rule(design, arrangement.expand_weights(weights));
    return design;
  }
  throw Error(name + " does not fit its symmetry");
}

std::vector<CatalogueEntry> entries_of(bool weighted) {
  std::vector<CatalogueEntry> entries;
  for (const std::string_view text : catalogue_texts(weighted)) entries.push_back(entry_of(text));
  return entries;
}

std::string_view text_of(int degree, bool weighted) {
  for (const std::string_view text : catalogue_texts(weighted)) {
    if (number_of(text, "degree") == degree) return text;
  }
  throw InputError(
      message("the {}catalogue has degrees 1 to {}, not {}; generate can search for one, with "
              "{}`-N fewest`",
              weighted ? "weighted " : "", catalogue_texts(weighted).size(), degree,
              weighted ? spelled("`--weighted` and ") : ""));
}

Design verified_entry(int degree, bool weighted, SigmaMode sigma) {
  const std::string_view text = text_of(degree, weighted);
  Design design = expanded(text, entry_of(text), weighted);
  verify_result(design, {.degree = degree, .sigma = sigma, .seconds = 0.3});
  return design;
}

}  // namespace

CatalogueEntry catalogue_entry(int degree, bool weighted) {
  return entry_of(text_of(degree, weighted));
}

Fields entry_fields(const CatalogueEntry& entry) {
  return {{"symmetry", symmetry_names(entry.symmetry)},
          {"command", entry.command},
          {"proved", entry.proved}};
}

std::vector<CatalogueEntry> catalogue() { return entries_of(false); }
std::vector<CatalogueEntry> weighted_catalogue() { return entries_of(true); }

Design catalogue_design(int degree, SigmaMode sigma) {
  return verified_entry(degree, false, sigma);
}
Design catalogue_rule(int degree) { return verified_entry(degree, true, SigmaMode::skip); }

}  // namespace tdesign

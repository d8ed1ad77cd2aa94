#include "tdesign/designs/io/meaning/inventory.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/text/encoding.hpp"

namespace tdesign {

Item::Item(const ArrayEntry& entry, std::optional<RotationForm> rotations)
    : ArrayEntry(entry), scope(name.substr(0, name.find_last_of("/.") + 1)) {
  if (const auto sides = squeezed(shape); sides.size() == 1 || sides.size() == 2) {
    narrow = sides.size() == 1 ? 1 : std::ranges::min(sides);
    wide = std::ranges::max(sides);
  }
  is_matrix = shape.size() > 1 && (narrow == 1 ? wide == 3 : narrow >= 2 && narrow <= 4);
  if (rotations) {
    const std::size_t width = width_of(*rotations);
    const auto fits = [&](std::size_t side) { return side == width || side == width + 1; };
    if (is_stack(shape)) {
      narrow = 9;
      wide = shape[0] * shape[2] / 3;
    }
    is_matrix = shape.size() > 1 && (fits(narrow) || (narrow > 1 && fits(wide)));
  }
  if (heading.empty()) heading = name.substr(scope.size());
  meaning = parse_heading(heading);
  const std::string own = lower_case(name.substr(scope.size()));
  const auto has = [&](const char* part) { return own.find(part) != std::string::npos; };
  constexpr std::string_view point_words[] = {"points", "pts",         "xyz",        "nodes",
                                              "coords", "coordinates", "directions", "dirs",
                                              "bvecs",  "vertices"};
  named_points = std::ranges::count(point_words, own) > 0;
  named_weights = meaning.role == Role::weight || has("weight");
  named_column = !named_weights && (meaning.role != Role::other || meaning.euler_place > 0);
  ignored = has("bnds") || has("bounds") || (has("corner") && is_angle(meaning.role)) ||
            (is_complex && !named_points && !named_weights);
}

Inventory::Inventory(const ArraySet& set, std::optional<RotationForm> rotations)
    : set_(set), of_rotations_(rotations.has_value()) {
  for (const ArrayEntry& entry : set.entries) items_.emplace_back(entry, rotations);
}

std::optional<std::size_t> Inventory::find(const std::string& name) const {
  for (std::size_t k = 0; k < size(); ++k) {
    if (items_[k].name == name || "/" + items_[k].name == name) return k;
  }
  return std::nullopt;
}

Table Inventory::load(std::size_t k) const {
  if (items_[k].fault.empty()) return set_.load(k);
  throw InputError(fmt::format("{}: {} {}", file(), items_[k].name, items_[k].fault));
}

std::vector<double> Inventory::values(std::size_t k) const try {
  return load(k).values;
} catch (const InputError&) {
  return {};
}

std::optional<std::string> Inventory::fault(const Reading& reading) const try {
  for (const std::size_t k : reading.arrays) load(k);
  return std::nullopt;
} catch (const InputError& error) {
  const std::string_view message = error.what();
  const std::size_t cause = message.starts_with(file()) ? message.find(' ', file().size()) + 1 : 0;
  return std::string(message.substr(cause));
}

std::size_t Inventory::count(const Reading& reading) const {
  const Item& first = items_[reading.arrays[0]];
  if (reading.grid) return first.wide * items_[reading.arrays[1]].wide;
  if (reading.arrays.size() > 1) return first.size();
  return first.narrow == 1 ? first.wide / 3 : first.wide;
}

std::string Inventory::name(const Reading& reading) const {
  std::string text;
  for (const std::size_t k : reading.arrays) text += (text.empty() ? "" : ",") + items_[k].name;
  return text;
}

std::string Inventory::listed(const std::vector<Reading>& readings) const {
  constexpr std::size_t most = 60;
  std::string text;
  for (const Reading& reading : std::span(readings).first(std::min(readings.size(), most))) {
    const Item& first = items_[reading.arrays[0]];
    text += fmt::format(
        "{}{} ({}{})", text.empty() ? "" : ", ", name(reading),
        reading.grid ? fmt::format("a grid of {} x {}", first.wide, items_[reading.arrays[1]].wide)
        : first.shape.empty() && !first.fault.empty() ? "it"
                                                      : shape_text(first.shape),
        first.fault.empty() ? "" : (first.shape.empty() ? " " : ", which ") + first.fault);
  }
  if (readings.size() > most) text += fmt::format(" and {} more", readings.size() - most);
  return text.empty() ? "none" : text;
}

std::string Inventory::all_listed() const {
  std::vector<Reading> all(size());
  for (std::size_t k = 0; k < size(); ++k) all[k].arrays = {k};
  return listed(all);
}

}  // namespace tdesign

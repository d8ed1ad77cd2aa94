// The loudspeaker layouts of the IEM Plug-in Suite, and lists of numbers in other JSON.
#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <numbers>

#include "tdesign/designs/core/messages.hpp"
#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/geometry/hull.hpp"
#include "tdesign/designs/io/formats/formats.hpp"
#include "tdesign/designs/io/formats/json_arrays.hpp"
#include "tdesign/designs/io/formats/row_writer.hpp"
#include "tdesign/designs/io/meaning/interpret.hpp"
#include "tdesign/designs/io/text/encoding.hpp"
#include "tdesign/designs/io/text/source_lists.hpp"
#include "tdesign/designs/io/text/text_lines.hpp"

namespace tdesign {
namespace {

using Json = nlohmann::json;

constexpr ColumnConvention iem_columns{ColumnConvention::Kind::azimuth_elevation, true};

/// Keys match in any case.
const Json* member(const Json& object, std::string_view key) {
  if (!object.is_object()) return nullptr;
  for (auto item = object.begin(); item != object.end(); ++item) {
    if (lower_case(item.key()) == lower_case(key)) return &*item;
  }
  return nullptr;
}

const Json* find_loudspeakers(const Json& root) {
  const auto is_speaker = [](const Json& item) { return member(item, "Azimuth") != nullptr; };
  if (root.is_array() && std::ranges::any_of(root, is_speaker)) return &root;
  for (const Json* layout :
       {member(root, "LoudspeakerLayout"), member(root, "GenericLayout"), &root}) {
    for (const char* key : {"Loudspeakers", "Elements"}) {
      const Json* list = layout != nullptr ? member(*layout, key) : nullptr;
      if (list != nullptr && list->is_array()) return list;
    }
  }
  return nullptr;
}

bool is_imaginary(const Json& speaker, const Table& table) {
  const Json* flag = member(speaker, "IsImaginary");
  if (flag == nullptr) return false;
  if (flag->is_boolean()) return flag->get<bool>();
  if (*flag == 0 || *flag == "false") return false;
  if (*flag == 1 || *flag == "true") return true;
  throw InputError(table.where(table.rows) + ": IsImaginary is neither true nor false");
}

/// A number that a loudspeaker may leave out.
double optional_number(const Json& speaker, const char* key, double usual, const Table& table) {
  const Json* value = member(speaker, key);
  if (value == nullptr) return usual;
  const auto number = json_number(value);
  if (!number || !(std::abs(number->value) < 1e15))
    throw InputError(fmt::format("{}: {} is not a number", table.where(table.rows), key));
  return number->value;
}

void add_loudspeakers(const Json& list, Table& table) {
  table.row_word = "loudspeaker";
  table.headings = {"azimuth_deg", "elevation_deg"};
  const bool weighted = std::ranges::any_of(
      list, [](const Json& speaker) { return member(speaker, "Weight") != nullptr; });
  if (weighted) table.headings.emplace_back("weight");
  table.columns = table.headings.size();
  std::uint32_t position = 0;
  for (const Json& speaker : list) {
    table.lines.push_back(++position);
    const auto number = [&](const char* key, double usual) {
      return optional_number(speaker, key, usual, table);
    };
    const Loudspeaker labels{std::llround(number("Channel", position)), number("Gain", 1),
                             number("Radius", 1), is_imaginary(speaker, table)};
    if (labels.imaginary) {
      table.idle_rows.push_back({table.rows,
                                 iem_columns.to_point(number("Azimuth", 0), number("Elevation", 0)),
                                 0, labels});
      table.lines.pop_back();
      continue;
    }
    if (labels.radius <= 0)
      throw InputError(table.where(table.rows) + ": the radius is not positive");
    add_json_number(member(speaker, "Azimuth"), "Azimuth", table);
    add_json_number(member(speaker, "Elevation"), "Elevation", table);
    if (weighted) add_json_number(member(speaker, "Weight"), "Weight", table);
    table.loudspeakers.push_back(labels);
    ++table.rows;
  }
}

bool looks_like_json(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  std::size_t first = text.find_first_not_of(blanks);
  while (first != std::string_view::npos && text.substr(first).starts_with("//")) {
    first = text.find_first_not_of(blanks, text.find_first_of("\r\n", first));
  }
  if (first == std::string_view::npos) return false;
  const std::size_t second = text.find_first_not_of(blanks, first + 1);
  return text[first] == '{' || (text[first] == '[' && second != std::string_view::npos &&
                                (text[second] == '[' || text[second] == '{'));
}

void check_iem_options(const WriteOptions& options) {
  if (options.columns && options.columns->name() != iem_columns.name())
    throw InputError(
        spelled("an IEM layout always holds azimuth and elevation in degrees; leave out `--as`"));
}

/// IEM's AllRADecoder refuses a layout unless the origin lies 0.001 inside its convex hull. So each
/// gap of a hemisphere or more gets a silent, imaginary loudspeaker at its centre.
Design enclosing_the_origin(const Design& design) {
  Design layout{.points = design.points, .loudspeakers = design.loudspeakers, .rows = design.rows};
  layout.weights = weights_with_sum(design, 4 * std::numbers::pi);
  auto& speakers = layout.loudspeakers;
  if (speakers.size() != layout.points.size()) speakers.clear();
  while (speakers.size() < layout.points.size())
    speakers.push_back({static_cast<std::int64_t>(speakers.size() + 1)});
  while (!speakers.empty() && speakers.size() <= many_for_hull) {
    const Gap gap = largest_gap(layout.points);
    if (std::cos(gap.radius) > 0.001) break;
    layout.points.push_back(Vec3{} + gap.centre);  // The sum has no -0 to set the azimuth.
    layout.weights.push_back(0);
    speakers.push_back(
        {std::ranges::max(speakers, {}, &Loudspeaker::channel).channel + 1, 0, 1, true});
  }
  return layout;
}

void write_iem_layout(OutputFile& file, const Design& given, const WriteOptions& options,
                      const std::string& name) {
  const Design design = enclosing_the_origin(given);
  WriteOptions in_degrees = options;
  in_degrees.columns = iem_columns;
  RowWriter rows(file, design, in_degrees);
  const std::size_t count = design.points.size();
  rows.put(fmt::format(
      "{{\n  \"Name\": {0},\n  \"Description\": \"{1} points, written by tdesign{2}\",\n"
      "  \"LoudspeakerLayout\": {{\n    \"Name\": {0},\n    \"Loudspeakers\": [\n",
      Json(name).dump(-1, ' ', false, Json::error_handler_t::replace),
      std::ranges::count(design.loudspeakers, false, &Loudspeaker::imaginary),
      rows.orbit_note(". ", "")));
  const auto put_loudspeaker = [&](std::size_t i, std::span<const double> row) {
    const Loudspeaker& speaker = design.loudspeakers[i];
    rows.put(fmt::format(
        R"(      {{"Azimuth": {}, "Elevation": {}, "Radius": {}, "IsImaginary": {}, "Channel": {}, "Gain": {})",
        rows.number(row[0]), rows.number(row[1]), Json(speaker.radius).dump(), speaker.imaginary,
        speaker.channel, Json(speaker.gain).dump()));
    if (options.weights) rows.put(", \"Weight\": " + rows.number(row[2]));
    rows.put(i + 1 < count ? "},\n" : "}\n");
  };
  rows.write(put_loudspeaker, "    ]\n  }\n}\n");
}

std::vector<std::string> iem_warnings(const Design& design) {
  constexpr std::size_t most_loudspeakers = 64;
  if (design.points.size() <= most_loudspeakers) return {};
  return {fmt::format("the layout has {} loudspeakers, and the IEM plug-ins stop at {}",
                      design.points.size(), most_loudspeakers)};
}

PointSet read_json(Source& source, const ReadOptions& options) {
  const std::string& file = source.name();
  Json root;
  try {
    root = Json::parse(source.text(), nullptr, true, true);
  } catch (const Json::exception& error) {
    try {
      if (has_whole_lists(source.text())) return file_format(Format::c).read(source, options);
    } catch (const InputError&) {
      // Lists in source code can begin like JSON. A file that is called JSON needs JSON's reason.
      if (!lower_case(file).ends_with(".json")) throw;
    }
    const std::string_view reason = error.what();
    throw InputError(
        fmt::format("{} is not valid JSON:{}", file, reason.substr(reason.find(']') + 1, 200)));
  }
  if (const Json* list = find_loudspeakers(root)) {
    Table table({}, file);
    add_loudspeakers(*list, table);
    if (table.rows == 0) throw InputError(file + " lists no real loudspeakers");
    return interpret(std::move(table), options);
  }
  const ArraySet set = json_arrays(root, file);
  if (set.entries.empty()) {
    throw InputError(file +
                     " is JSON, but has no LoudspeakerLayout with a list of Loudspeakers, and no "
                     "list of numbers");
  }
  const bool bare = set.entries.size() == 1 && set.entries[0].name.empty();
  return bare ? interpret(set.load(0), options) : read_arrays(set, options);
}

}  // namespace

FileFormat iem_json_format() {
  return {.title = "JSON",
          .evidence = Evidence::text_syntax,
          .recognises = [](Source& source) { return looks_like_json(source.text()); },
          .read = read_json,
          .names = {"json"},
          .takes_digits = true,
          .warn = iem_warnings,
          .check = check_iem_options,
          .write = write_iem_layout};
}

}  // namespace tdesign

#include "console.hpp"

#include <fmt/format.h>

#include <cstdio>

#include "proof_text.hpp"
#include "tdesign/designs/io/files/output_file.hpp"
#include "tdesign/designs/io/report/report_text.hpp"

namespace tdesign::cli {
std::string shell_word(const std::string& word) {
  constexpr auto plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:=,@";
  if (!word.empty() && word.find_first_not_of(plain) == std::string::npos) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

void print(std::string_view text) {
  OutputFile output("-", true);
  output.append(text);
  output.commit();
}

void print_error(std::string_view message) {
  std::fputs(fmt::format("tdesign: {}\n", message).c_str(), stderr);
}

std::string message_of(const std::exception& error) {
  return dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what();
}

void Console::warn(const std::vector<std::string>& warnings, const std::string& about) const {
  if (arguments_.quiet) return;
  const std::string prefix = about.empty() ? "warning: " : "warning: " + about + ": ";
  for (const std::string& warning : warnings) print_error(prefix + warning);
}

void Console::report(const Design& design, const Fields& extra) const {
  if (!arguments_.json) return show(report_text(design, extra));
  print(report_json(design, extra, arguments_.warnings));
}

void Console::report(const Proof& proof, const Fields& extra,
                     const std::vector<std::string>& warnings) const {
  Fields fields = proof_fields(proof);
  fields.insert(fields.end(), extra.begin(), extra.end());
  report(proof_text(proof, extra), json_of(fields), warnings);
}

void Console::report(const std::string& text, ReportJson json,
                     const std::vector<std::string>& warnings) const {
  if (!arguments_.json) return show(text);
  json["warnings"] = arguments_.warnings;
  for (const std::string& warning : warnings) json["warnings"].push_back(warning);
  print(json_text(json));
}

void Console::show(const std::string& text) const {
  if (arguments_.quiet) return;
  if (arguments_.output_is_standard) {
    std::fputs(text.c_str(), stderr);
  } else {
    print(text);
  }
}

void Console::wrote(const Design& design, const std::string& reading, const Fields& orbits) const {
  const std::size_t points = design.points.size();
  if (arguments_.json) {
    Fields fields{{"points", static_cast<std::int64_t>(points)},
                  {"reading", reading},
                  {"output", arguments_.output}};
    fields.insert(fields.end(), orbits.begin(), orbits.end());
    report("", json_of(fields), design.warnings);
  } else if (!arguments_.quiet && !arguments_.output_is_standard) {
    const std::string rows =
        orbits.empty() ? "" : std::get<std::string>(orbits.back().second) + ", from ";
    print(fmt::format("Wrote {}: {}{} points, read as {}\n", arguments_.output, rows, points,
                      reading));
  } else if (!arguments_.quiet && !reading.starts_with("xyz")) {
    print_error("read as " + reading);
  }
}

}  // namespace tdesign::cli

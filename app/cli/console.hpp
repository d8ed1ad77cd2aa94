// What the program prints.
#pragma once

#include "arguments.hpp"
#include "tdesign/designs/io/report/report_json.hpp"

namespace tdesign::cli {

/// Quoted for a POSIX shell, if it needs to be.
std::string shell_word(const std::string& word);

/// Writes to standard output. Throws FileError.
void print(std::string_view text);

void print_error(std::string_view message);

/// An error in words for the user.
std::string message_of(const std::exception& error);

class Console {
 public:
  explicit Console(const Arguments& arguments) : arguments_(arguments) {}

  void warn(const std::vector<std::string>& warnings, const std::string& about = "") const;

  /// The report as text or JSON. `extra` fields follow it: under their names, if they are text.
  void report(const Design& design, const Fields& extra) const;
  void report(const Proof& proof, const Fields& extra,
              const std::vector<std::string>& warnings) const;

  /// The `text`, or else the JSON object with the warnings.
  void report(const std::string& text, ReportJson json,
              const std::vector<std::string>& warnings) const;

  /// Says that a file was written. `orbits` are its orbit_fields().
  void wrote(const Design& design, const std::string& reading, const Fields& orbits = {}) const;

 private:
  void show(const std::string& text) const;

  const Arguments& arguments_;
};

}  // namespace tdesign::cli

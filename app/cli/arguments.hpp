// The command line, parsed.
#pragma once

#include <variant>

#include "tdesign/designs/tdesign.hpp"
#include "tdesign/designs/weights.hpp"

namespace tdesign::cli {

enum class Command { generate, verify, export_points, plot, catalogue, weights, prove, harmonics };

struct Arguments {
  Command command = Command::generate;
  std::string input, output, start_file, keep_file;
  std::optional<int> degree;
  std::optional<double> tolerance;
  SigmaMode sigma = SigmaMode::automatic;
  int threads = 0, order = 0;
  bool json = false, quiet = false, verbose = false, weighted = false;
  bool output_is_standard = false;  ///< Then the report goes to standard error.
  std::optional<Symmetry>
      symmetry;  ///< Of a catalogue's rules, or of the particle that is rotated.
  ReadOptions reading;
  WriteOptions writing;
  HarmonicOptions harmonics;
  WeightsOptions weighting;
  GenerateOptions generating;         ///< Without the points of the two files.
  std::vector<std::string> warnings;  ///< About flags that have no effect.

  bool reads_file() const { return !input.empty() || !start_file.empty() || !keep_file.empty(); }
};

/// The arguments, or the text that --help or --version asks for. Throws InputError.
std::variant<Arguments, std::string> parse_arguments(int argc, const char* const* argv);

}  // namespace tdesign::cli

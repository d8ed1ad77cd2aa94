#include "commands.hpp"
#include "console.hpp"
#include "signals.hpp"
#include "tdesign/designs/io/files/input_file.hpp"

namespace tdesign::cli {

int run_prove(const Arguments& a) {
  const bool writes = !a.output.empty();
  if (!writes && a.writing.digits) throw InputError("--digits needs -o, the file to write");
  if (writes) check_exact_output(a.output, a.writing);
  PointSet set = read(a.input, a.reading);
  ProveOptions options = prove_options(set, a.degree, a.weighted && !a.reading.equal_weights);
  if (!options.weighted && a.writing.weights)
    throw InputError("--weights is for a rule; --weighted makes equal weights one");

  const Console console(a);
  console.warn(set.warnings, input_name(a.input));

  if (writes) options.digits = a.writing.digits.value_or(usual_exact_digits);
  options.weight_sum = a.writing.weights.value_or(WeightSum::four_pi);
  ProgressLine line(!a.quiet);
  options.progress = [&](const Progress& progress) {
    line.show(progress);
    return noted_signal() == 0;
  };
  defer_signals();
  const Proof proof = prove(set.points, options);
  line.clear();
  const bool written = writes && proof.proved;
  if (written) write_exact(a.output, proof, a.writing);
  console.report(proof, {{"reading", set.reading}, {"output", written ? a.output : FieldValue()}},
                 set.warnings);
  if (noted_signal() != 0) return exit_signal + noted_signal();
  return proof.proved ? 0 : exit_no_design;
}

}  // namespace tdesign::cli

#include "tdesign/designs/generate.hpp"

#include "tdesign/designs/generate/run/job.hpp"

namespace tdesign {

Design generate(const GenerateOptions& options) {
  Job job(options);
  Design design = job.solve();
  if (const auto problem = job.check(design)) throw NoDesignError(*problem, std::move(design));
  return design;
}

}  // namespace tdesign

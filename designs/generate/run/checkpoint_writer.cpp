#include "tdesign/designs/generate/run/checkpoint_writer.hpp"

#include "tdesign/designs/generate/plan/checkpoint.hpp"
#include "tdesign/designs/generate/plan/describe.hpp"

namespace tdesign {

void CheckpointWriter::save(const Solution& solution) {
  if (options_.checkpoint.empty() || options_.team->rank() != 0) return;
  const double start = monitor_.seconds();
  SavedRun run = saved_run(solution, options_, plan_.given);
  run.fields.emplace_back("stages", names_of_stages(plan_.recipe));
  store_of(options_).save(options_.checkpoint, run);
  due_ = monitor_.seconds() +
         std::max(options_.checkpoint_interval, 20 * (monitor_.seconds() - start));
}

void CheckpointWriter::save_if_due(const Monitor::Best& solution) {
  const Team& team = *options_.team;
  if (options_.checkpoint.empty() || !team.any(team.rank() == 0 && monitor_.seconds() >= due_))
    return;
  save_if_possible(solution());
}

void CheckpointWriter::save_if_possible(const Solution& solution) {
  try {
    save(solution);
  } catch (const FileError& error) {
    failure_ = error.what();
    due_ = monitor_.seconds() + std::max(options_.checkpoint_interval, 10.0);
  }
}

}  // namespace tdesign

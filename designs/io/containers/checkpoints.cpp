// Checkpoints as HDF5 files, which also open as sets of points.
#include "tdesign/designs/io/containers/containers.hpp"
#include "tdesign/designs/io/containers/hdf5_file.hpp"

namespace tdesign {
namespace {

class Hdf5Store : public CheckpointStore {
 public:
  void check(const std::filesystem::path& name) override { check_writable(name, true); }

  void save(const std::filesystem::path& name, const SavedRun& run) override {
    Hdf5Writer file(!run.weights.empty());
    file.set_attributes(run.fields);
    file.add_points("points", run.points);
    if (!run.weights.empty()) file.add_vector("weights", run.weights);
    if (!run.kept.empty()) file.add_points("kept", run.kept);
    file.add_history(run.history);
    OutputFile output(name, true);
    output.append(file.finish());
    output.commit();
  }

  SavedRun load(const std::filesystem::path& name) override {
    const Hdf5Reader file(name);
    if (!file.integer("checkpoint")) return {};
    SavedRun run{.fields = file.attributes(), .points = file.points("points")};
    if (file.has("kept")) run.kept = file.points("kept");
    if (file.integer("weighted_degree")) run.weights = file.array("weights").values;
    run.history = file.history();
    return run;
  }
};

}  // namespace

CheckpointStore& hdf5_store() {
  static Hdf5Store store;
  return store;
}

}  // namespace tdesign

// Every program that links tdesign::files gets this object file. Within a static library, the
// linker would leave it out, since nothing calls it.
#include "tdesign/designs/io/containers/containers.hpp"

namespace tdesign {
namespace {

struct ContainerSupply {
  ContainerSupply() {
    for (const auto describe : {hdf5_format, matlab_format, npz_format, sofa_format})
      supply_format(describe());
    set_default_store(&hdf5_store());
  }
};

// It runs before the user's own static objects are made, since those may read files.
[[gnu::init_priority(1000)]] const ContainerSupply supply;

}  // namespace
}  // namespace tdesign

// libFuzzer target for the HDF5 and SOFA readers; tests/fuzz/run builds and runs it. The input
// describes the content of a sound file, since the container's bytes are the HDF5 library's matter.
#include <fuzzer/FuzzedDataProvider.h>

#include <array>

#include "outcome.hpp"
#include "tdesign/designs/io/containers/hdf5_handle.hpp"
#include "tdesign/designs/io/containers/mat_file.hpp"

namespace {

using tdesign::Hdf5Handle;

void set_text(hid_t owner, const char* name, const char* text) {
  const Hdf5Handle type(H5Tcopy(H5T_C_S1)), space(H5Screate(H5S_SCALAR));
  H5Tset_size(type, std::strlen(text) + 1);
  H5Awrite(Hdf5Handle(H5Acreate2(owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT)), type, text);
}

void add_dataset(hid_t file, FuzzedDataProvider& input) {
  const char* const names[] = {
      "SourcePosition", "ReceiverPosition", "points", "weights", "theta", "phi", "alpha",
      "beta",           "history",          "q"};
  const char* name = input.PickValueInArray(names);
  const int rank = input.ConsumeIntegralInRange(0, 3), storage = input.ConsumeIntegralInRange(0, 7);
  std::array<hsize_t, 3> shape{};
  for (hsize_t& side : shape) side = input.ConsumeIntegralInRange(0, 6);
  const Hdf5Handle space(H5Screate_simple(rank, shape.data(), nullptr)),
      creation(H5Pcreate(H5P_DATASET_CREATE));
  if (storage == 0)
    H5Lcreate_soft(input.PickValueInArray(names), file, name, H5P_DEFAULT, H5P_DEFAULT);
  if (storage == 1) H5Pset_chunk(creation, rank, std::array<hsize_t, 3>{1, 1, 1}.data());
  if (storage == 2) H5Pset_virtual(creation, space, ".", input.PickValueInArray(names), space);
  const Hdf5Handle dataset(
      H5Dcreate2(file, name, H5T_IEEE_F64LE, space, H5P_DEFAULT, creation, H5P_DEFAULT));
  std::vector<double> values(6 * 6 * 6);
  for (hssize_t k = 0; k < H5Sget_simple_extent_npoints(space); ++k)
    values[k] =
        input.PickValueInArray({0.0, 1.0, -1.0, 0.25, 0.6, 0.8, 90.0, 270.0, 1e300, std::nan("")});
  if (storage != 2 && storage != 3)
    H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data());
  set_text(dataset, "Type", input.PickValueInArray({"spherical", "cartesian", ""}));
  set_text(dataset, "Units", input.PickValueInArray({"degree, degree, metre", "radian", ""}));
  set_text(dataset, "units", input.PickValueInArray({"degrees_north", "degreeE", "degree", ""}));
  set_text(dataset, "CLASS", input.PickValueInArray({"DIMENSION_SCALE", ""}));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const tdesign::ScratchFile scratch;
  const tdesign::Hdf5Session session;
  FuzzedDataProvider input(data, size);
  {
    const Hdf5Handle file(
        H5Fcreate(scratch.path().c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT));
    if (input.ConsumeBool()) set_text(file, "Conventions", "SOFA");
    if (input.ConsumeBool()) set_text(file, "format", "tdesign");
    while (input.remaining_bytes() > 0) add_dataset(file, input);
  }
  expect_points_or_refusal([&] { return tdesign::read(scratch.path(), options_for(size)); });
  return 0;
}

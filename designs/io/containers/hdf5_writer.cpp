#include <algorithm>
#include <array>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/containers/hdf5_file.hpp"

namespace tdesign {
namespace {

void check(std::int64_t status) {
  if (status < 0) throw MemoryError("HDF5 could not build the file in memory");
}

hid_t create_in_memory(std::shared_ptr<void>& bytes) {
  const Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS));
  check(H5Pset_fapl_core(access, 1 << 20, false));
  H5FD_file_image_callbacks_t keep{
      .image_free =
          [](void* image, H5FD_file_image_op_t /*operation*/, void* owner) {
            static_cast<std::shared_ptr<void>*>(owner)->reset(image, H5free_memory);
            return 0;
          },
      .udata_copy = [](void* owner) { return owner; },
      .udata_free = [](void* /*owner*/) { return 0; },
      .udata = &bytes};
  check(H5Pset_file_image_callbacks(access, &keep));
  // The driver first tries to open the file, so it gets a name that cannot exist.
  return H5Fcreate("/dev/null/tdesign", H5F_ACC_TRUNC, H5P_DEFAULT, access);
}

void put(hid_t owner, const char* name, hid_t stored, hid_t native, const void* value) {
  const Hdf5Handle space(H5Screate(H5S_SCALAR));
  const Hdf5Handle attribute(H5Acreate2(owner, name, stored, space, H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute, native, value));
}

void put(hid_t /*owner*/, const char* /*name*/, std::monostate /*value*/) {}

void put(hid_t owner, const char* name, std::int64_t value) {
  put(owner, name, H5T_STD_I64LE, H5T_NATIVE_INT64, &value);
}

void put(hid_t owner, const char* name, bool value) {
  put(owner, name, std::int64_t{value ? 1 : 0});
}

void put(hid_t owner, const char* name, double value) {
  put(owner, name, H5T_IEEE_F64LE, H5T_NATIVE_DOUBLE, &value);
}

/// Writes text as variable-length UTF-8, which h5py shows as str.
void put(hid_t owner, const char* name, const std::string& value) {
  const Hdf5Handle type(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(type, H5T_VARIABLE));
  check(H5Tset_cset(type, H5T_CSET_UTF8));
  const char* text = value.c_str();
  put(owner, name, type, type, static_cast<const void*>(&text));
}

/// `columns` = 0 makes a vector.
void add_dataset(hid_t file, const char* name, const void* data, hsize_t rows, hsize_t columns,
                 const std::string& column_names = "") {
  const int rank = columns == 0 ? 1 : 2;
  // Equal chunks, so that the last is not mostly padding.
  const hsize_t chunks = rows / 65536 + 1;
  const std::array shape{rows, columns},
      chunk{std::max<hsize_t>((rows + chunks - 1) / chunks, 1), columns};
  const std::array largest{rows == 0 ? H5S_UNLIMITED : rows, columns};
  const Hdf5Handle space(H5Screate_simple(rank, shape.data(), largest.data()));
  const Hdf5Handle creation(H5Pcreate(H5P_DATASET_CREATE));
  check(H5Pset_chunk(creation, rank, chunk.data()));
  check(H5Pset_fletcher32(creation));
  const Hdf5Handle dataset(
      H5Dcreate2(file, name, H5T_IEEE_F64LE, space, H5P_DEFAULT, creation, H5P_DEFAULT));
  check(dataset);
  if (rows > 0) check(H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, data));
  if (!column_names.empty()) put(dataset, "columns", column_names);
}

}  // namespace

Hdf5Writer::Hdf5Writer(bool weighted) : file_(create_in_memory(bytes_)) {
  set_attributes({{"format", std::string("tdesign")},
                  {"format_version", weighted ? weighted_format_version : 1},
                  {"program_version", version()}});
}

void Hdf5Writer::set_attributes(const Fields& fields) {
  for (const auto& field : fields) {
    std::visit([&](const auto& value) { put(file_, field.first.c_str(), value); }, field.second);
  }
}

void Hdf5Writer::add_points(const char* name, std::span<const Vec3> points) {
  add_dataset(file_, name, points.data(), points.size(), 3, "x y z");
}

void Hdf5Writer::add_vector(const char* name, std::span<const double> values) {
  add_dataset(file_, name, values.data(), values.size(), 0);
}

void Hdf5Writer::add_history(const History& history) {
  add_dataset(file_, "history", history.data(), history.size(), sizeof(HistoryRow) / sizeof(double),
              "iteration residual objective gradient_norm seconds");
}

std::string_view Hdf5Writer::finish() {
  check(H5Fflush(file_, H5F_SCOPE_GLOBAL));
  const ssize_t size = H5Fget_file_image(file_, nullptr, 0);
  check(size);
  file_.close();
  check(bytes_ ? 0 : -1);
  return {static_cast<const char*>(bytes_.get()), static_cast<std::size_t>(size)};
}

}  // namespace tdesign

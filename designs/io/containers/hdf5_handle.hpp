// Ownership of HDF5 identifiers.
#pragma once

#include <hdf5.h>

#include <mutex>
#include <utility>

#include "tdesign/lib/machine/fork_safe_mutex.hpp"

// CMake knows the version only where pkg-config does.
#if !H5_VERSION_GE(1, 10, 5)
#error "tdesign needs HDF5 1.10.5 or later"
#endif

namespace tdesign {

/// Holds the library for this thread and keeps it from printing its errors.
class Hdf5Session {
 public:
  Hdf5Session() : lock_(fork_safe_mutex<Hdf5Session>()) {
    H5Eget_auto2(H5E_DEFAULT, &printer_, &printer_data_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  ~Hdf5Session() { H5Eset_auto2(H5E_DEFAULT, printer_, printer_data_); }
  Hdf5Session(const Hdf5Session&) = delete;
  Hdf5Session& operator=(const Hdf5Session&) = delete;

 private:
  std::scoped_lock<std::recursive_mutex> lock_;
  H5E_auto2_t printer_ = nullptr;
  void* printer_data_ = nullptr;
};

/// Any identifier. A failed call gives an invalid one, which makes the calls that take it fail too.
class Hdf5Handle {
 public:
  explicit Hdf5Handle(hid_t id) : id_(id) {}
  ~Hdf5Handle() { close(); }
  Hdf5Handle(const Hdf5Handle&) = delete;
  Hdf5Handle& operator=(const Hdf5Handle&) = delete;

  void close() {
    if (valid()) H5Idec_ref(std::exchange(id_, -1));
  }
  bool valid() const { return id_ >= 0; }
  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

}  // namespace tdesign

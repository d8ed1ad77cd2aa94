// The limits that Linux control groups put on this process, as containers and Slurm set them.
#pragma once

#include <filesystem>

namespace tdesign {

/// The tightest limits of the process's group and its ancestors, in either version of the
/// interface. Each is infinite where none is set.
struct ControlGroup {
  std::filesystem::path membership = "/proc/self/cgroup";
  std::filesystem::path mount = "/sys/fs/cgroup";

  double memory_bytes() const;

  /// Processor seconds for each second.
  double cpu_quota() const;
};

}  // namespace tdesign

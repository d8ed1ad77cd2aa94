#if TDESIGN_TEST_POSIX
#include <sys/wait.h>
#include <unistd.h>
#endif

#include <atomic>
#include <cmath>
#include <fstream>
#include <random>

#include "catch.hpp"
#include "tdesign/lib/machine/control_group.hpp"
#include "tdesign/lib/machine/files.hpp"
#include "tdesign/lib/machine/governor.hpp"
#include "tdesign/lib/machine/memory.hpp"
#include "tdesign/lib/machine/parallel.hpp"

using namespace tdesign;

namespace {

/// A control-group tree in a folder of its own.
struct FakeGroups {
  explicit FakeGroups(const std::string& membership) { write("cgroup", membership); }
  ~FakeGroups() { std::filesystem::remove_all(folder); }

  void write(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories((folder / name).parent_path());
    std::ofstream(folder / name) << text << '\n';
  }

  std::filesystem::path folder = std::filesystem::temp_directory_path() /
                                 ("tdesign-test-" + std::to_string(std::random_device{}()));
  ControlGroup groups{folder / "cgroup", folder};
};

bool covers_once(std::size_t count) {
  std::vector<int> visits(count);
  parallel_for(count, 7, true, [&](std::size_t i) { ++visits[i]; });
  return visits == std::vector(count, 1);
}

/// Seconds that `loops` loops of 100 microseconds take, if every team beyond `free_cores` loses a
/// time slice of 4 ms.
double simulated_seconds(Governor& governor, double start, int wanted, int free_cores, int loops) {
  double now = start;
  for (int loop = 0; loop < loops; ++loop) {
    const int team = governor.team(wanted, now);
    const double delay = team > free_cores ? 4e-3 : 0, seconds = 1e-4 * wanted / team + delay;
    now += seconds;
    if (team > 1) governor.record(team, seconds, delay, std::max(team - free_cores, 0), now);
  }
  return now - start;
}

}  // namespace

#ifndef _WIN32  // Its file names have no colons.
TEST_CASE("the tightest unified control group counts, with colons in its path", "[lib]") {
  const FakeGroups fake("0::/system.slice/pod:cri:42/task");
  CHECK(fake.groups.memory_bytes() == HUGE_VAL);
  fake.write("system.slice/pod:cri:42/task/memory.max", "max");
  fake.write("system.slice/pod:cri:42/task/cpu.max", "max 100000");
  CHECK(fake.groups.cpu_quota() == HUGE_VAL);
  fake.write("system.slice/pod:cri:42/memory.max", "5000000");
  fake.write("system.slice/memory.max", "7000000");
  fake.write("system.slice/pod:cri:42/cpu.max", "150000 100000");
  CHECK(fake.groups.memory_bytes() == 5e6);
  CHECK(fake.groups.cpu_quota() == 1.5);
}

TEST_CASE("version 1 control groups count by their controller", "[lib]") {
  const FakeGroups fake("5:cpuset:/other\n4:memory:/a:b\n3:cpu,cpuacct:/docker/1\n0::/");
  fake.write("memory/a:b/memory.limit_in_bytes", "3000000");
  for (const std::string group : {"cpu/other", "cpu/docker/1", "cpu"})
    fake.write(group + "/cpu.cfs_period_us", "50000");
  fake.write("cpu/other/cpu.cfs_quota_us", "1000");
  fake.write("cpu/docker/1/cpu.cfs_quota_us", "-1");
  fake.write("cpu/cpu.cfs_quota_us", "200000");
  CHECK(fake.groups.memory_bytes() == 3e6);
  CHECK(fake.groups.cpu_quota() == 4);
}
#endif

TEST_CASE("processes on one node share its memory", "[lib]") {
  CHECK(memory_limit(4000) == Approx(memory_limit(1000) / 4));
}

TEST_CASE("under load the team costs about its fair share, and it recovers", "[lib]") {
  for (const auto& [wanted, free_cores] : {std::pair{2, 1}, {64, 40}, {64, 1}}) {
    CAPTURE(wanted, free_cores);
    Governor governor;
    const double busy = simulated_seconds(governor, 1, wanted, free_cores, 20'000);
    CHECK(busy < 1.6 * 2 * wanted / free_cores);
    const double recovering = simulated_seconds(governor, 1 + busy, wanted, wanted, 20'000);
    CHECK(recovering < 2 + 1.2);
    CHECK(governor.team(wanted, 1 + busy + recovering) == wanted);
  }
}

TEST_CASE("a hiccup on a quiet machine does not shrink the team", "[lib]") {
  Governor governor;
  simulated_seconds(governor, 1, 8, 8, 5000);
  governor.record(8, 0.02, 0.02, 1, 1.52);
  CHECK(governor.team(8, 1.52) == 8);
}

TEST_CASE("a parallel loop visits each index once, alone or within another", "[lib]") {
  for (const int threads : {1, 2, 5}) {
    const ScopedThreads scope(threads);
    for (const std::size_t count : {0, 1, 7, 8, 1000}) CHECK(covers_once(count));
    std::atomic<int> sound = 0;
    run_tasks(9, [&](std::size_t /*k*/, int worker) {
      sound += worker < threads && thread_count() == 1 && covers_once(100) ? 1 : 0;
    });
#pragma omp parallel for num_threads(2)
    for (int k = 0; k < 2; ++k) sound += covers_once(100) ? 1 : 0;
    CHECK(sound == 11);
  }
}

TEST_CASE("an exception leaves a parallel loop", "[lib]") {
  const ScopedThreads scope(3);
  const auto failing = [](std::size_t k, int /*worker*/) {
    if (k % 2 == 1) throw std::bad_alloc();
  };
  CHECK_THROWS_AS(run_tasks(100, failing), std::bad_alloc);
  CHECK(thread_count() == 3);
}

#if TDESIGN_TEST_POSIX
TEST_CASE("the child of a fork can run parallel loops", "[lib]") {
  const ScopedThreads scope(2);
  std::atomic<int> threads = 0;
#pragma omp parallel num_threads(2)
  ++threads;
  REQUIRE(threads > 0);
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
#pragma omp parallel num_threads(2)
    ++threads;
    _exit(covers_once(1000) ? 0 : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  CHECK(status == 0);
}
#endif

#ifdef _WIN32
TEST_CASE("Windows' devices are streams, and a file under a device's prefix is a file", "[lib]") {
  for (const char* name : {"nul", "CON", "PRN", "aux", "COM1", "lpt3", R"(\\.\COM10)",
                           R"(\\.\pipe\points)", "//./pipe/points"}) {
    CAPTURE(name);
    CHECK(is_stream(name));
  }
  for (const char* name : {"points.txt", "console", "COM", "com1x.txt"}) CHECK(!is_stream(name));

  const std::filesystem::path file = make_temporary_file();
  for (const std::wstring prefix : {LR"(\\.\)", LR"(\\?\)"})
    CHECK_THROWS_AS(AtomicFile(prefix + file.native(), false), std::system_error);
  std::filesystem::remove(file);
}
#endif

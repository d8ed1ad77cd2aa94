#include <algorithm>
#include <chrono>
#include <thread>

#include "commands.hpp"
#include "console.hpp"
#include "tdesign/designs/core/messages.hpp"
#include "tdesign/lib/machine/program.hpp"
#include "tdesign/lib/machine/threads.hpp"
#include "world.hpp"

namespace tdesign::cli {
namespace {

/// The message of whatever `action` throws, or nothing.
template <class Action>
std::optional<std::string> failure_of(const Action& action) {
  try {
    action();
    return std::nullopt;
  } catch (const std::exception& error) {
    return message_of(error);
  }
}

/// Whether any rank failed. The first that did tells rank 0, which prints the one message.
bool any_failed(const World& world, const std::optional<std::string>& failure) {
  std::vector<double> lengths(world.size());
  lengths[world.rank()] = failure ? static_cast<double>(failure->size() + 1) : 0;
  world.sum(lengths);
  const auto first = std::ranges::find_if(lengths, [](double length) { return length > 0; });
  if (first == lengths.end()) return false;
  const auto rank = static_cast<int>(first - lengths.begin());
  const std::string own = failure.value_or("");
  std::vector<double> letters(own.begin(), own.end());
  letters.resize(static_cast<std::size_t>(*first) - 1);
  world.broadcast(letters, rank);
  const std::string message(letters.begin(), letters.end());
  if (world.rank() == 0)
    print_error(rank == 0 ? message : "rank " + std::to_string(rank) + ": " + message);
  return true;
}

int run_alone(const Arguments& arguments) {
  const bool rotations = arguments.reading.rotations.has_value();
  switch (arguments.command) {
    case Command::verify: return (rotations ? run_verify_rotations : run_verify)(arguments);
    case Command::export_points: return run_export(arguments);
    case Command::weights: return run_weights(arguments);
    case Command::harmonics: return run_harmonics(arguments);
    case Command::prove: return run_prove(arguments);
    case Command::plot: return run_plot(arguments);
    case Command::catalogue:
      return (rotations ? run_catalogue_rotations : run_catalogue)(arguments);
    case Command::generate: break;
  }
  throw std::logic_error("this command needs all ranks");
}

int run(const World& world, int argc, const char* const* argv) {
  int status = 0;
  Arguments arguments;
  std::optional<ScopedThreads> threads;
  std::optional<GenerateCommand> job;
  const auto early = failure_of([&] {
    world.check();
    auto parsed = parse_arguments(argc, argv);
    if (const auto* text = std::get_if<std::string>(&parsed)) {
      if (world.rank() == 0) print(*text);
      return;
    }
    arguments = std::get<Arguments>(std::move(parsed));
    // Open MPI 5 can move a part of one stream's line into the other.
    if (world.size() > 1 && arguments.output_is_standard)
      throw InputError("several ranks cannot write the points to standard output; give -o FILE");
    if (world.rank() == 0) Console(arguments).warn(arguments.warnings);
    threads.emplace(arguments.threads);
    if (arguments.command == Command::generate) {
      job.emplace(arguments, world);
    } else if (world.rank() == 0) {
      status = run_alone(arguments);
    }
  });
  if (any_failed(world, early)) return exit_bad_input;
  if (!job) return status;

  const auto late = failure_of([&] { status = job->run(); });
  job.reset();
  if (!late) return status;
  // The others may be deep in a computation. If several ranks fail, the lowest gets in first.
  std::this_thread::sleep_for(std::chrono::duration<double>(2 * std::log2(1 + world.rank())));
  print_error(*late);
  world.abort(exit_bad_input);
  return exit_bad_input;
}

}  // namespace
}  // namespace tdesign::cli

int main(int argc, char** argv) {
  using namespace tdesign::cli;
  tdesign::set_option_style(tdesign::OptionStyle::flags);
  int status = 0;
  const auto failure = failure_of([&] {
    tdesign::start_program();
    status = run(*join_world(), argc, argv);
  });
  if (failure) print_error(*failure);
  return failure ? exit_bad_input : status;
}

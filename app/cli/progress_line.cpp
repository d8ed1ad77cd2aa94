#include "progress_line.hpp"

#include <fmt/format.h>

#include <cstdio>

#include "tdesign/lib/machine/program.hpp"

namespace tdesign::cli {

std::string duration(double seconds) {
  if (seconds < 100) return fmt::format("{:.1f} s", seconds);
  return seconds < 6000 ? fmt::format("{:.1f} min", seconds / 60)
                        : fmt::format("{:.1f} h", seconds / 3600);
}

ProgressLine::ProgressLine(bool wanted) : enabled_(wanted && is_error_terminal()) {}

void ProgressLine::show(const Progress& p) {
  if (!enabled_ || (p.seconds < shown_at_ + 0.1 && p.stage == stage_)) return;
  shown_at_ = p.seconds;
  stage_ = p.stage;
  const bool searching = p.stage == "search";
  std::string text =
      p.done ? fmt::format("{}: {:.0f}%", p.stage, 100 * *p.done)
             : fmt::format("{}: {} {}", p.stage, searching ? "attempt" : "iteration", p.iteration);
  if (searching && p.points > 0) {
    text += fmt::format(", best N {}", p.points);
  } else if (p.residual) {
    text += fmt::format(", residual {:.1e}", *p.residual);
  }
  text += ", " + duration(p.seconds);
  if (p.seconds_left)
    text += fmt::format(", {} {} left", searching ? "at most" : "about", duration(*p.seconds_left));
  std::fputs(("\r" + text + "\033[K").c_str(), stderr);
  visible_ = true;
}

void ProgressLine::clear() {
  if (visible_) std::fputs("\r\033[K", stderr);
  visible_ = false;
}

}  // namespace tdesign::cli

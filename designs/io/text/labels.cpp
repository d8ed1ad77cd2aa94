#include "tdesign/designs/io/text/labels.hpp"

#include <algorithm>
#include <span>
#include <tuple>
#include <vector>

#include "tdesign/designs/errors.hpp"
#include "tdesign/designs/io/text/text_lines.hpp"

namespace tdesign {
namespace {

/// A line from its first word that is meant as a number to its last.
struct NumberRun {
  explicit NumberRun(std::string_view line) {
    constexpr std::string_view separators = " \t,;()[]{}";
    std::size_t at = 0, begin = 0, last_end = 0;
    if (const std::size_t sign = line.find_last_of("=:"); sign != std::string_view::npos) {
      at = sign + 1;
      labelled = true;
    }
    labelled = labelled || line.find_first_of("([") == 0;
    bool text_follows = false;
    while ((at = line.find_first_not_of(separators, at)) != std::string_view::npos) {
      std::size_t end = line[at] == '"' ? line.find('"', at + 1) : at;
      end = std::min(line.find_first_of(separators, end), line.size());
      // An empty cell is a missing value, and the next must not take its place.
      const auto gap = line.substr(last_end, at - last_end);
      const bool after_empty_cell = std::ranges::count(gap, ',') + std::ranges::count(gap, ';') > 1;
      const std::string_view word = line.substr(at, end - at);
      // After a label, a word that begins as a number does is a mistyped one.
      if (resembles_number(word) ||
          ((labelled || numbers > 0) && has_digit(word.substr(word[0] == '-' ? 1 : 0, 1)))) {
        if (numbers++ == 0) begin = at;
        text = line.substr(begin, end - begin);
        unbroken = unbroken && !text_follows && !after_empty_cell;
      } else {
        (numbers == 0 ? labelled : text_follows) = true;
      }
      at = last_end = end;
      ++words;
    }
  }

  bool is_labelled_row() const { return labelled && numbers >= 2 && unbroken; }

  std::string_view text;
  std::size_t numbers = 0, words = 0;
  bool labelled = false, unbroken = true;
};

}  // namespace

std::optional<std::string> without_labels(std::string_view text, const std::string& file) {
  std::vector<Line> lines;
  std::size_t filled = 0, labelled = 0, width = 0, words = 0;
  for (LineReader reader(text, file); const auto line = reader.next();) {
    lines.push_back(*line);
    filled += line->content.empty() ? 0 : 1;
    const NumberRun run(line->content);
    labelled += run.is_labelled_row() ? 1 : 0;
    if (run.is_labelled_row()) std::tie(width, words) = std::pair(run.numbers, run.words);
    if (filled == 1000 && labelled == 0) return std::nullopt;
  }
  if (labelled < 2 || 2 * labelled <= filled) return std::nullopt;

  // The XYZ format of chemistry has a count, and then a line of anything.
  if (const auto count = parse_number(lines[0].content); count && lines.size() > 2) {
    const std::size_t rest = filled - (lines[1].content.empty() ? 1 : 2);
    if (count->value == static_cast<double>(rest)) lines[1] = {.terminated = true};
  }
  std::string plain;
  bool begun = false;
  for (const Line& line : lines) {
    const NumberRun run(line.content);
    begun = begun || run.is_labelled_row();
    // Siemens' tables give their count as "[directions=12]".
    const bool count = run.numbers == 1 && line.content.starts_with('[');
    // A row that is short of numbers keeps all but its first word, so that the bad cell is named.
    const std::size_t second = line.content.find_first_of(" \t,;") + 1;
    const bool is_short = (begun || run.words == words) && run.labelled && run.numbers > 0 &&
                          run.numbers < width &&
                          line.content.find_first_of("=:([") == std::string_view::npos;
    plain += is_short                              ? line.content.substr(second)
             : (begun && run.numbers > 0) || count ? run.text
                                                   : line.content;
    if (line.content.empty() && !line.comment.empty()) plain.append("# ").append(line.comment);
    if (line.terminated) plain += '\n';
  }
  return plain;
}

std::optional<std::string> without_preface(std::string_view text, const std::string& file) {
  std::vector<Line> first;
  std::size_t filled = 0;
  for (LineReader reader(text, file); const auto line = reader.next();) {
    if (!line->content.empty() && filled++ < 8) first.push_back(*line);
  }
  for (std::size_t k = 1; k < first.size(); ++k) {
    const NumberRun run(first[k].content);
    if (run.numbers != 1 || !run.labelled || run.text != std::to_string(filled - k - 1) ||
        filled < k + 4)
      continue;
    std::string plain(text);
    for (const Line& title : std::span(first).first(k)) {
      if (!NumberRun(title.content).labelled)
        std::fill_n(plain.begin() + (title.content.data() - text.data()), title.content.size(),
                    ' ');
    }
    return plain;
  }
  return std::nullopt;
}

void blank_markdown(std::string& text, const std::string& file) {
  if (std::string_view(text).substr(0, 1 << 14).find("```") == std::string_view::npos) return;
  std::vector<std::string_view> around;
  int fences = 0;
  for (LineReader reader(text, file); const auto line = reader.next();) {
    const bool fence = line->content.starts_with("```");
    fences += fence ? 1 : 0;
    // A row outside the block is not dropped.
    const auto is_row = [&] {
      const NumberRun run(line->content);
      return run.numbers > 0 && !run.labelled;
    };
    if (fence || (fences != 1 && !is_row())) around.push_back(line->content);
  }
  if (fences > 2) throw InputError(file + " has several fenced blocks; keep one of them");
  if (fences == 1) throw InputError(file + " has a fence that is not closed; it may be truncated");
  for (std::size_t k = 0; k < around.size() && fences > 0; ++k)
    std::fill_n(text.begin() + (around[k].data() - text.data()), around[k].size(), ' ');
}

}  // namespace tdesign

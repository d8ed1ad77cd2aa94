#include "tdesign/designs/io/text/list_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "tdesign/designs/io/text/headings.hpp"

namespace tdesign {
namespace {

class ListReader {
 public:
  ListReader(CTokens& tokens, const CToken& opening, SourceList& list)
      : tokens_(tokens), list_(list), table_(list.numbers), groups_{{.bracket = opening.text[0]}} {}

  void read() {
    while (!groups_.empty()) {
      CToken token = tokens_.next();
      if (token.kind == Kind::end)
        return list_.refuse(token.line, "the file is truncated within it");
      // In C, a directive may hide some of the numbers.
      const bool scripted = groups_[0].bracket != '{';
      if (scripted && token.is('%')) token = tokens_.rest_of_line();
      if (token.kind == Kind::comment || (scripted && token.kind == Kind::directive)) {
        if (table_.rows == 0 && table_.headings.empty())
          table_.headings = headings_in(
              token.text.substr(std::min(token.text.find_first_not_of("#%!"), token.text.size())));
        continue;
      }
      take(token);
      last_ = token;
    }
    apply_keys();
  }

 private:
  using Kind = CToken::Kind;

  struct Group {
    char bracket = '{';
    std::size_t first = 0;
    bool called = false, has_rows = false;
  };

  void refuse(const CToken& token) {
    list_.refuse(token.line, quoted_excerpt(token.text) + " is not a plain number");
  }

  /// A name may only be a key, as in {x: 1}, or a constructor's, as in new THREE.Vector3(1, 0, 0).
  bool take_name(const CToken& token) {
    const bool joint = token.is('.') || token.text == "::";
    if (token.kind == Kind::name || token.kind == Kind::string) {
      name_ = token;
    } else if (name_ && (token.is(':') || token.is('='))) {
      key_ = std::exchange(name_, std::nullopt).value_or(token).text;
    } else if (name_ && token.is('[') && CTokens(tokens_).next().is(']')) {
      tokens_.next();  // As in new[] {1, 0, 0}.
    } else if (!name_ || !joint) {
      if (name_ && (name_->kind == Kind::string || !(token.is('{') || token.is('('))))
        refuse(*name_);
      name_.reset();
      return false;
    }
    return true;
  }

  void take(const CToken& token) {
    if (take_name(token)) return;
    const bool flat = groups_.size() == 1 && !groups_[0].has_rows && groups_[0].bracket == '[';
    // Blanks alone may part the numbers of MATLAB, and those that NumPy prints.
    const bool starts_value = token.kind == Kind::number || token.is('[') ||
                              ((token.is('-') || token.is('+')) && !CTokens(tokens_).next().spaced);
    if (after_value_ && starts_value && token.spaced && groups_.back().bracket == '[') {
      if (flat && token.line != last_.line && last_.text != "...") end_line(token);
      after_value_ = false;
    }
    if (token.opens()) {
      open(token);
    } else if (token.closes()) {
      close(token);
    } else if (token.is(',')) {
      if (!after_value_) list_.refuse(token.line, "a value is missing");
      after_value_ = false;
    } else if (token.is(';') && flat) {
      end_line(token);
      after_value_ = false;
    } else if ((token.is('-') || token.is('+')) && !after_value_) {
      negative_ = negative_ != token.is('-');
    } else if (token.kind == Kind::number) {
      add(token);
    } else if (token.text != "..." || !flat || CTokens(tokens_).next().line == token.line) {
      refuse(token);  // Three dots may only continue a line.
    }
  }

  void add(const CToken& token) {
    const auto number = parse_literal(token.text);
    if (!number || after_value_) refuse(token);
    const Number kept = number.value_or(Number{});
    table_.values.push_back(std::exchange(negative_, false) ? -kept.value : kept.value);
    table_.digits.push_back(kept.digits);
    table_.lines.push_back(token.line);
    if (!key_.empty()) keys_.push_back(std::exchange(key_, ""));
    ++table_.rows;
    after_value_ = true;
  }

  void open(const CToken& token) {
    if (after_value_ || negative_) refuse(token);
    const std::string_view before = last_.text;
    const bool cast = before == "double" || before == "T" || before.starts_with("float");
    groups_.push_back({token.text[0], table_.rows, last_.kind == Kind::name && !cast});
    key_ = "";
  }

  void add_row(const CToken& token, std::size_t size) {
    if (in_rows_ > 0 && size != list_.width) {
      list_.refuse(token.line,
                   fmt::format("a row has {} numbers where the first has {}", size, list_.width));
    }
    list_.width = size;
    in_rows_ += size;
  }

  /// A row of a MATLAB matrix ends with a semicolon, or with its line.
  void end_line(const CToken& token) {
    if (table_.rows > in_rows_) add_row(token, table_.rows - in_rows_);
  }

  void close(const CToken& token) {
    const Group group = groups_.back();
    groups_.pop_back();
    const std::size_t size = table_.rows - group.first;
    const bool single = size == 1 && token.is(')');
    if (single && group.called) list_.refuse(token.line, "a function is called among its numbers");
    if (groups_.empty() && group.has_rows) {
      if (in_rows_ != size) list_.refuse(token.line, "some of its numbers stand outside the rows");
    } else if (groups_.empty() && in_rows_ > 0) {
      end_line(token);
    } else if (!groups_.empty()) {
      // The outer pair of std::array's doubled braces is no row.
      const CToken next = CTokens(tokens_).next();
      const bool row = !single && !group.has_rows &&
                       (size <= 6 || group.first > 0 || next.is(',') || next.is('['));
      if (row) add_row(token, size);
      groups_.back().has_rows = groups_.back().has_rows || row || group.has_rows;
      after_value_ = true;
    }
  }

  void apply_keys() {
    if (keys_.empty()) return;
    bool alike = keys_.size() == table_.rows && list_.width > 0 && list_.width <= keys_.size();
    for (std::size_t k = list_.width; k < keys_.size() && alike; ++k)
      alike = keys_[k] == keys_[k - list_.width];
    if (!alike) return list_.refuse(last_.line, "its rows do not all have the same keys");
    table_.headings.assign(keys_.begin(), keys_.begin() + static_cast<std::ptrdiff_t>(list_.width));
  }

  CTokens& tokens_;
  SourceList& list_;
  Table& table_;
  std::vector<Group> groups_;
  std::optional<CToken> name_;
  CToken last_;
  std::string_view key_;
  std::vector<std::string_view> keys_;
  std::size_t in_rows_ = 0;
  bool after_value_ = false, negative_ = false;
};

}  // namespace

void SourceList::refuse(std::uint32_t line, const std::string& problem) {
  if (fault.empty())
    fault = fmt::format("{}, line {}: {} cannot be read: {}", numbers.file, line, name, problem);
}

void read_list(CTokens& tokens, const CToken& opening, SourceList& list) {
  ListReader(tokens, opening, list).read();
}

std::optional<Number> parse_literal(std::string_view text) {
  while (!text.empty() &&
         std::string_view("fFlLuUdDmM").find(text.back()) != std::string_view::npos)
    text.remove_suffix(1);
  if (text.find('\'') == std::string_view::npos) return parse_number(text);
  std::string plain(text);
  std::erase(plain, '\'');
  return parse_number(plain);
}

}  // namespace tdesign

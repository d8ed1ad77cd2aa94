#include "tdesign/designs/io/text/c_initialisers.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <utility>

#include "tdesign/designs/io/text/c_tokens.hpp"
#include "tdesign/designs/io/text/headings.hpp"
#include "tdesign/designs/io/text/text_lines.hpp"

namespace tdesign {
namespace {

using TokenKind = CToken::Kind;

std::optional<Number> parse_literal(std::string_view text) {
  while (!text.empty() && std::string_view("fFlLuU").find(text.back()) != std::string_view::npos)
    text.remove_suffix(1);
  if (text.find('\'') == std::string_view::npos) return parse_number(text);
  std::string plain(text);
  std::erase(plain, '\'');
  return parse_number(plain);
}

/// Reads from after an opening brace to its partner.
class BraceReader {
 public:
  BraceReader(CTokens& tokens, CInitialiser& result) : tokens_(tokens), result_(result) {}

  void read() {
    for (CToken token = tokens_.next(); !groups_.empty(); token = tokens_.next()) {
      if (token.kind == TokenKind::end) return refuse(token, "the file is truncated within it");
      if (token.kind == TokenKind::comment) {
        if (result_.numbers.rows == 0 && result_.numbers.headings.empty())
          result_.numbers.headings = headings_in(token.text);
        continue;
      }
      const bool opens = token.is('{') || token.is('(');
      // A name may only be a constructor's: Vec3{...} or Vec3(...).
      if (name_ && !opens && !token.is(':') && token.kind != TokenKind::name) refuse_token(*name_);
      if (!token.is(':')) name_.reset();
      if (opens) {
        open(token);
      } else if (token.is('}') || token.is(')')) {
        if (close(token)) return;
      } else {
        take(token);
      }
      last_ = token;
    }
  }

 private:
  struct Group {
    std::size_t first = 0;
    bool called = false, has_rows = false;
  };

  void refuse(const CToken& token, const std::string& problem) {
    if (!result_.fault.empty()) return;
    result_.fault = fmt::format("{}, line {}: {} cannot be read: {}", result_.numbers.file,
                                token.line, result_.name, problem);
  }

  void refuse_token(const CToken& token) {
    refuse(token, quoted_excerpt(token.text) + " is not a plain number");
  }

  void open(const CToken& token) {
    if (after_value_ || negative_) refuse_token(token);
    const bool cast = last_.text == "double" || last_.text == "float" || last_.text == "T";
    groups_.push_back({result_.numbers.rows, last_.kind == TokenKind::name && !cast});
  }

  /// Returns whether that was the last.
  bool close(const CToken& token) {
    const Group group = groups_.back();
    groups_.pop_back();
    const std::size_t size = result_.numbers.rows - group.first;
    const bool single = size == 1 && token.is(')');
    if (single && group.called) refuse(token, "a function is called among its numbers");
    if (groups_.empty()) {
      if (group.has_rows && in_rows_ != size)
        refuse(token, "some of its numbers stand outside the rows");
      return true;
    }
    // The outer pair of std::array's doubled braces is no row.
    const bool row =
        !single && !group.has_rows && (size <= 6 || group.first > 0 || another_row_follows());
    if (row) {
      if (in_rows_ > 0 && size != result_.width)
        refuse(token,
               fmt::format("a row has {} numbers where the first has {}", size, result_.width));
      result_.width = size;
      in_rows_ += size;
    }
    groups_.back().has_rows = groups_.back().has_rows || row || group.has_rows;
    after_value_ = true;
    return false;
  }

  bool another_row_follows() const { return CTokens(tokens_).next().is(','); }

  void take(const CToken& token) {
    if (token.is(',')) {
      if (!after_value_) refuse(token, "a value is missing");
      after_value_ = false;
    } else if (token.kind == TokenKind::name) {
      name_ = token;
    } else if (token.is(':') && name_) {
      return;
    } else if ((token.is('-') || token.is('+')) && !after_value_) {
      negative_ = negative_ != token.is('-');
    } else if (token.kind != TokenKind::number) {
      refuse_token(token);
    } else {
      const auto number = parse_literal(token.text);
      if (!number || after_value_) refuse_token(token);
      const Number kept = number.value_or(Number{});
      Table& table = result_.numbers;
      table.values.push_back(std::exchange(negative_, false) ? -kept.value : kept.value);
      table.digits.push_back(kept.digits);
      table.lines.push_back(token.line);
      ++table.rows;
      after_value_ = true;
    }
  }

  CTokens& tokens_;
  CInitialiser& result_;
  std::vector<Group> groups_{Group{}};
  std::optional<CToken> name_;
  CToken last_;
  std::size_t in_rows_ = 0;
  bool after_value_ = false, negative_ = false;
};

/// What a statement has said before its braces.
struct Declaration {
  void see(const CToken& token) {
    if (token.is('[')) {
      sides.push_back(0);
      in_brackets = true;
    } else if (token.is(']')) {
      in_brackets = false;
    } else if (in_brackets) {
      const bool plain = token.kind == TokenKind::number && last.is('[');
      sides.back() = plain ? parse_literal(token.text).value_or(Number{}).value : 0;
    } else if (token.is('=')) {
      assigns = true;
    } else if (token.kind == TokenKind::name && !assigns) {
      name = token.text;
      sides.clear();
      is_enum = is_enum || name == "enum";
    }
    last = token;
  }

  /// Whether a brace that follows, with `rest` after it, opens values and not code.
  bool opens_values(CTokens rest) const {
    if (name.empty() || is_enum || last.is(')')) return false;
    if (last.is('=')) return true;
    CToken first = rest.next();
    while (first.kind == TokenKind::comment) first = rest.next();
    return first.kind == TokenKind::number || first.is('-') || first.is('+') || first.is('{');
  }

  std::string_view name;
  std::vector<double> sides;  ///< 0 where no plain number is given.
  CToken last;
  bool in_brackets = false, assigns = false, is_enum = false;
};

/// C fills what is not listed with zeros, which were never meant as points.
void apply_sides(const std::vector<double>& sides, CInitialiser& found) {
  double declared = sides.empty() ? 0 : 1;
  for (const double side : sides) declared *= side;
  const auto count = static_cast<double>(found.numbers.rows);
  if (sides.size() > 1 && found.width == 0 && sides.back() < count)
    found.width = static_cast<std::size_t>(sides.back());
  // One side may count structs.
  const bool fits = declared == 0 || declared == count ||
                    (sides.size() == 1 && found.width != 1 && std::fmod(count, declared) == 0);
  if (!fits && found.fault.empty()) {
    found.fault = fmt::format("{}: {} is declared with {} numbers, and lists {}",
                              found.numbers.file, found.name, declared, count);
  }
}

}  // namespace

std::vector<CInitialiser> c_initialisers(std::string_view text, const std::string& file) {
  std::vector<CInitialiser> all;
  std::map<std::string_view, int> uses;
  CTokens tokens(text);
  Declaration declaration;
  for (CToken token = tokens.next(); token.kind != TokenKind::end; token = tokens.next()) {
    if (token.kind == TokenKind::comment || token.kind == TokenKind::directive) continue;
    if (token.is('{') && declaration.opens_values(tokens)) {
      CInitialiser found{std::string(declaration.name), Table({0, 1}, file)};
      found.numbers.row_word = "line";
      BraceReader(tokens, found).read();
      apply_sides(declaration.sides, found);
      if (found.numbers.rows > 0) {
        if (const int use = ++uses[declaration.name]; use > 1)
          found.name += fmt::format("#{}", use);
        all.push_back(std::move(found));
      }
    }
    if (token.is('{') || token.is('}') || token.is(';')) {
      declaration = {};
    } else {
      declaration.see(token);
    }
  }
  return all;
}

}  // namespace tdesign

#pragma once

#include <cstdint>
#include <string_view>

namespace tdesign {

struct CToken {
  enum class Kind { end, number, name, symbol, comment, directive, string };
  Kind kind = Kind::end;
  std::string_view text;  ///< A comment's is without its marks.
  std::uint32_t line = 0;
  bool spaced = false;  ///< Whether blanks come before it.

  bool is(char symbol) const {
    return kind == Kind::symbol && text.size() == 1 && text[0] == symbol;
  }
  bool opens() const { return is('{') || is('(') || is('['); }
  bool closes() const { return is('}') || is(')') || is(']'); }
};

/// Splits source in C and the languages like it, as far as finding its tables of numbers needs.
class CTokens {
 public:
  explicit CTokens(std::string_view text) : text_(text) {}
  CToken next();

  /// Takes the rest of the line as a comment.
  CToken rest_of_line() { return take(CToken::Kind::comment, text_.find_first_of("\r\n")); }

  std::uint32_t line() const { return line_; }

 private:
  CToken unspaced(bool starts_line);

  /// Takes the text up to `end`, which may be npos, as one token.
  CToken take(CToken::Kind kind, std::size_t end);
  std::size_t end_of_number() const;
  std::size_t end_of_quote() const;

  std::string_view text_;
  std::uint32_t line_ = 1;
  bool line_is_fresh_ = true;
};

}  // namespace tdesign

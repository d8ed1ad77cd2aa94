#pragma once

#include <cstdint>
#include <string_view>

namespace tdesign {

struct CToken {
  enum class Kind { end, number, name, symbol, comment, directive, string };
  Kind kind = Kind::end;
  std::string_view text;  ///< A comment's is without its marks.
  std::uint32_t line = 0;

  bool is(char symbol) const { return kind == Kind::symbol && text[0] == symbol; }
};

/// Splits C or C++ source, as far as finding its tables of numbers needs.
class CTokens {
 public:
  explicit CTokens(std::string_view text) : text_(text) {}
  CToken next();

 private:
  /// Up to `end`, which may be npos.
  CToken take(CToken::Kind kind, std::size_t end);
  std::size_t end_of_number() const;
  std::size_t end_of_quote() const;

  std::string_view text_;
  std::uint32_t line_ = 1;
  bool line_is_fresh_ = true;
};

}  // namespace tdesign

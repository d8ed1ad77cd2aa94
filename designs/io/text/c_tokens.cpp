#include "tdesign/designs/io/text/c_tokens.hpp"

#include <algorithm>
#include <utility>

namespace tdesign {
namespace {

bool is_decimal(char c) { return c >= '0' && c <= '9'; }
bool is_word_character(char c) {
  return is_decimal(c) || c == '_' || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

}  // namespace

CToken CTokens::take(CToken::Kind kind, std::size_t end) {
  const CToken token{kind, text_.substr(0, end), line_};
  for (std::size_t k = 0; k < token.text.size(); ++k) {
    if (text_[k] == '\n' || (text_[k] == '\r' && !text_.substr(k).starts_with("\r\n"))) ++line_;
  }
  text_.remove_prefix(token.text.size());
  return token;
}

std::size_t CTokens::end_of_number() const {
  std::size_t end = 1;
  for (; end < text_.size(); ++end) {
    const char c = text_[end];
    const bool exponent_sign = (c == '+' || c == '-') && (text_[end - 1] | 0x20) == 'e';
    if (c == '.' && text_.substr(end).starts_with("...")) break;
    if (!is_word_character(c) && c != '.' && c != '\'' && !exponent_sign) break;
  }
  return end;
}

/// A quote that is not closed ends with its line.
std::size_t CTokens::end_of_quote() const {
  std::size_t end = 1;
  while (end < text_.size() && text_[end] != text_[0] && text_[end] != '\n')
    end += text_[end] == '\\' ? 2 : 1;
  return end + 1;
}

CToken CTokens::next() {
  const CToken blank = take(CToken::Kind::end, text_.find_first_not_of(" \t\r\n\f\v\\"));
  CToken token = unspaced(std::exchange(line_is_fresh_, false) || blank.line != line_);
  token.spaced = !blank.text.empty();
  return token;
}

CToken CTokens::unspaced(bool starts_line) {
  using enum CToken::Kind;
  if (text_.empty()) return {end, {}, line_};
  const char c = text_[0];
  // They also begin comments in scripts, and in plain tables, which must not pass for source.
  if (c == '#' || (starts_line && (c == '%' || c == '!')))
    return take(directive, text_.find_first_of("\r\n"));
  if (c == '"' && text_.starts_with(R"(""")"))
    return take(comment, std::min(text_.find(R"(""")", 3), text_.size()) + 3);
  if (text_.starts_with("...") || text_.starts_with("::")) return take(symbol, c == '.' ? 3 : 2);
  if (text_.starts_with("//") || text_.starts_with("/*")) {
    const bool block = take(comment, 2).text == "/*";
    const CToken token = take(comment, block ? text_.find("*/") : text_.find_first_of("\r\n"));
    if (block) take(comment, 2);
    return token;
  }
  if (c == '"' || c == '\'') return take(string, end_of_quote());
  if (is_decimal(c) || (c == '.' && text_.size() > 1 && is_decimal(text_[1])))
    return take(number, end_of_number());
  if (!is_word_character(c)) return take(symbol, 1);
  return take(name, std::ranges::find_if_not(text_, is_word_character) - text_.begin());
}

}  // namespace tdesign

#include "tdesign/designs/io/text/source_lists.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace tdesign {
namespace {

using TokenKind = CToken::Kind;

/// Fewer numbers in a list are more likely a call's arguments, or one labelled row.
constexpr std::size_t least_listed = 6;

CToken next_code(CTokens& tokens) {
  CToken token = tokens.next();
  while (token.kind == TokenKind::comment || token.kind == TokenKind::directive)
    token = tokens.next();
  return token;
}

/// Whether a number comes next, after nothing but brackets, names and signs. A list whose first
/// value is no number must be refused, and not passed over.
bool leads_to_number(CTokens rest) {
  CToken last;
  for (int seen = 0; seen < 24; ++seen) {
    const CToken token = next_code(rest);
    if (token.is('%')) rest.rest_of_line();
    if (token.kind == TokenKind::number) return true;
    // A list under a key is one of its own.
    if (token.opens() && (last.is(':') || last.is('='))) return false;
    if (token.kind == TokenKind::end ||
        (token.kind == TokenKind::symbol && token.text.find_first_not_of("([{.,:=-+%") == 0 &&
         !(token.is(']') && last.is('['))))
      return false;
    last = token;
  }
  return false;
}

bool is_operator(const CToken& token) {
  return token.kind == TokenKind::symbol && token.text.find_first_of("+-*/^@") == 0;
}

/// What a statement has said before its list.
struct Declaration {
  void see(const CToken& token) {
    const bool word = token.kind == TokenKind::name;
    if (token.line != last.line && word && !last.is('=') && !last.is('(') && assigns) *this = {};
    if (token.is('[')) {
      if (!last.is(']')) sides.clear();  // GLSL states them twice.
      sides.push_back(0);
      in_brackets = last.kind == TokenKind::name || last.is(']') || last.is('>');
    } else if (token.is(']')) {
      in_brackets = false;
    } else if (in_brackets) {
      const bool plain = token.kind == TokenKind::number && last.is('[');
      sides.back() = plain ? parse_literal(token.text).value_or(Number{}).value : 0;
    } else if (token.is('=') || token.is(':')) {
      // A colon ends a key, or begins a type.
      const bool key = last.kind == TokenKind::string ||
                       (last.kind == TokenKind::name && (assigns || token.is(':')));
      if (key)
        name =
            last.kind == TokenKind::string ? last.text.substr(1, last.text.size() - 2) : last.text;
      transformed = transformed && !key;
      assigns = assigns || token.is('=');
      keyed = true;
    } else if (word && !assigns && (!keyed || token.line != last.line)) {
      name = token.text;
      sides.clear();
      keyed = false;
      is_enum = is_enum || name == "enum";
    } else if (assigns && (is_operator(token) || std::ranges::count(functions, token.text) > 0)) {
      transformed = true;
    }
    last = token;
  }

  /// Whether this bracket, with `rest` after it, opens values and not code, an index or a call.
  bool opens_values(const CToken& bracket, CTokens rest) const {
    const bool announced = last.text == "return" || last.text == "default" ||
                           last.text == "array" || last.text.empty();
    if (is_enum || in_brackets) return false;
    if (bracket.is('{')) {
      const CToken first = next_code(rest);
      if (last.is(')') ||
          (first.kind != TokenKind::number && !first.opens() && next_code(rest).is(':')))
        return false;
      return last.is('=') || first.kind == TokenKind::number || first.is('-') || first.is('+') ||
             first.is('{') || (assigns && first.text == "new");
    }
    const bool after_operand = last.kind == TokenKind::name || last.closes() || last.is('>');
    if (bracket.is('[') && after_operand && !announced) return false;
    CTokens ahead = rest;
    if (bracket.is('(') && after_operand && next_code(ahead).opens()) return false;
    return (keyed || announced || (last.is('(') && name == "array")) && leads_to_number(rest);
  }

  static constexpr std::string_view functions[] = {"sin",    "cos",  "tan",  "arcsin",
                                                   "arccos", "asin", "acos", "exp",
                                                   "log",    "sqrt", "cosd", "sind"};
  std::string_view name;
  std::vector<double> sides;  ///< 0 where no plain number is given.
  CToken last;
  bool in_brackets = false, assigns = false, keyed = false, is_enum = false;
  bool transformed = false;  ///< By an operator or a function that stands before the list.
};

/// C fills what is not listed with zeros, which were never meant as points.
void apply_sides(const std::vector<double>& sides, SourceList& found) {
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

/// Arithmetic with the whole list is not evaluated, so the numbers are not what the program gets.
void refuse_arithmetic(const Declaration& declaration, CTokens rest, SourceList& found) {
  CToken after = rest.next();
  // A closing bracket or a transposition may come first, and MATLAB's operators may have a dot.
  for (int seen = 0; seen < 8 && (after.is(')') || after.is('.') || after.text == "T"); ++seen)
    after = rest.next();
  if (after.text.starts_with('\'') && after.text.find_first_of("+-*/^") < after.text.find(';'))
    after = {TokenKind::symbol, "*", after.line};
  if (declaration.transformed ||
      (after.line <= found.numbers.lines.back() + 1 && is_operator(after)))
    found.refuse(after.line, "it is part of an expression");
}

}  // namespace

std::vector<SourceList> source_lists(std::string_view text, const std::string& file) {
  std::vector<SourceList> all;
  std::map<std::string, int> uses;
  CTokens tokens(text);
  Declaration declaration;
  for (CToken token = next_code(tokens); token.kind != TokenKind::end; token = next_code(tokens)) {
    const bool list = token.opens() && declaration.opens_values(token, tokens);
    if (list) {
      SourceList found{std::string(declaration.name.empty() ? "list" : declaration.name),
                       Table({0, 1}, file)};
      found.numbers.row_word = "line";
      read_list(tokens, token, found);
      // Among the code, parentheses hold any numbers.
      const std::size_t least = !token.is('(') ? 1 : (found.fault.empty() ? 1 : 2) * least_listed;
      if (found.numbers.rows >= least) {
        apply_sides(declaration.sides, found);
        refuse_arithmetic(declaration, tokens, found);
        if (const int use = ++uses[found.name]; use > 1) found.name += fmt::format("#{}", use);
        all.push_back(std::move(found));
      }
      declaration.last = {TokenKind::symbol, ")", tokens.line()};
      declaration.sides.clear();
    } else if (token.is('{') || token.is('}') || (token.is(';') && !declaration.in_brackets)) {
      declaration = {.last = token};
    } else if (token.is('%') && declaration.last.is(';')) {
      tokens.rest_of_line();
    } else {
      declaration.see(token);
    }
  }
  return all;
}

bool is_mostly_lists(std::string_view text) {
  text = text.substr(0, 1 << 14);
  std::size_t listed = 0, numbers = 0;
  for (const SourceList& list : source_lists(text, ""))
    listed += list.numbers.rows < least_listed ? 0 : list.numbers.rows;
  CTokens tokens(text);
  for (CToken token = tokens.next(); listed > 0 && token.kind != TokenKind::end;
       token = tokens.next())
    numbers += token.kind == TokenKind::number ? 1 : 0;
  return 2 * listed > numbers;
}

bool has_whole_lists(std::string_view text) {
  if (text.find_first_of("[({") == std::string_view::npos) return false;
  std::ptrdiff_t depth = 0;
  CTokens tokens(text);
  for (CToken token = tokens.next(), last; token.kind != TokenKind::end; token = tokens.next()) {
    depth += token.opens() ? 1 : token.closes() ? -1 : 0;
    if (depth == 0 && token.kind == TokenKind::number && token.line != last.line) return false;
    last = token;
  }
  return depth == 0 && std::ranges::any_of(source_lists(text, ""), [](const SourceList& list) {
           return list.numbers.rows >= 2 * least_listed;
         });
}

}  // namespace tdesign

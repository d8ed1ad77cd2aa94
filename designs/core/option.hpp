// One row of a table of options: all that a front end needs to offer the option, and to set it.
#pragma once

#include <cmath>
#include <filesystem>
#include <functional>
#include <span>

#include "tdesign/designs/core/field.hpp"

namespace tdesign {

enum class OptionKind { flag, integer, real, text, path, points, numbers };
inline constexpr Names<OptionKind, 7> option_kind_names{
    "kind of option", {"flag", "integer", "real", "text", "path", "points", "numbers"}};

/// Reads and sets one member of an options struct. The member's type decides the option's kind.
template <class Options>
struct Member {
  template <class T>
  Member(T Options::*member) : Member(member, Plain()) {}

  /// This form is for a member whose values have names. `names` has parse(), and gives a value's
  /// name when it is called.
  template <class T, class Table>
  Member(T Options::*member, const Table& names) {
    using Value = typename decltype(std::optional(std::declval<T>()))::value_type;
    if constexpr (requires { names.choices(); }) choices = names.choices();
    take = [=](Options& to, Options& from) { to.*member = std::move(from.*member); };
    if constexpr (std::is_same_v<T, Points>) {
      kind = OptionKind::points;
      points = member;
    } else if constexpr (std::is_same_v<T, std::vector<double>>) {
      kind = OptionKind::numbers;
      numbers = member;
    } else if constexpr (std::is_arithmetic_v<Value>) {
      using Wide = std::conditional_t<std::is_same_v<Value, bool> || std::is_same_v<Value, double>,
                                      Value, std::int64_t>;
      kind = std::is_same_v<Wide, bool>     ? OptionKind::flag
             : std::is_same_v<Wide, double> ? OptionKind::real
                                            : OptionKind::integer;
      get = [=](const Options& o) { return field(o.*member); };
      set = [=](Options& o, const FieldValue& v) {
        o.*member = static_cast<Value>(std::get<Wide>(v));
      };
    } else {
      kind = std::is_same_v<T, std::filesystem::path> ? OptionKind::path : OptionKind::text;
      get = [=](const Options& o) { return field(names, std::optional<Value>(o.*member)); };
      set = [=](Options& o, const FieldValue& v) {
        o.*member = names.parse(std::get<std::string>(v));
      };
    }
  }

  OptionKind kind;
  std::string choices;
  std::function<void(Options& to, Options& from)> take;
  /// An option of points or of numbers is reached through one of the two pointers below. All other
  /// kinds have `get` and `set`.
  std::function<FieldValue(const Options&)> get;
  std::function<void(Options&, const FieldValue&)> set;
  Points Options::*points = nullptr;
  std::vector<double> Options::*numbers = nullptr;

 private:
  struct Plain {
    std::string parse(const std::string& text) const { return text; }
    std::string operator()(const std::filesystem::path& text) const { return text.string(); }
  };
};

/// What an option has to do with a run that is repeated or resumed.
enum class OptionRole {
  setting,  ///< It does not change the points.
  disk,     ///< It names a file, so C and JavaScript do not offer it.
  limit,    ///< It is recorded in the command that repeats the run, as all those below are.
  method,   ///< A resumed run takes it from the checkpoint, unless it is given again.
  origin,   ///< A resumed run always takes it from the checkpoint.
  problem,  ///< The same holds, and giving another value is an error.
};

template <class Options>
struct Option {
  std::string_view name;  ///< Its name in C and JavaScript, and usually in C++.
  /// Its flag, and the word that stands for its value in the help. Python's name is the flag's,
  /// with underscores.
  std::string_view flag, value;
  Member<Options> member;
  std::string help;
  OptionRole role = OptionRole::setting;
  std::string_view saved_as;  ///< Its name in a checkpoint.
  struct Range {
    double least = -HUGE_VAL;
    std::string_view demand;  ///< Such as "must be positive".
    std::int64_t most = INT64_MAX;
  } range;
  std::string_view alias;  ///< A second name, which every front end accepts too.
};

/// Finds an option by its name or its alias, and returns null if there is none.
template <class Options>
const Option<Options>* find_option(std::span<const Option<Options>> table, std::string_view name) {
  const auto found = std::ranges::find_if(table, [&](const Option<Options>& option) {
    return name == option.name || (!name.empty() && name == option.alias);
  });
  return found == table.end() ? nullptr : &*found;
}

}  // namespace tdesign

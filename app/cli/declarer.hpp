// The kinds of option that the commands share, on CLI11.
#pragma once

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <charconv>

#include "arguments.hpp"
#include "tdesign/designs/core/limits.hpp"
#include "tdesign/designs/core/option_table.hpp"
#include "tdesign/designs/io/file_options.hpp"
#include "tdesign/designs/io/formats/formats.hpp"

namespace tdesign::cli {

/// CLI11 would read the whole number "010" as octal, and wrap a negative one, so it reads only
/// reals.
template <class T>
T to_number(const std::string& flag, const std::string& text, const char* or_else = "") {
  T value{};
  if constexpr (std::is_integral_v<T>) {
    const auto [end, error] =
        std::from_chars(&text[text.starts_with('+') ? 1 : 0], &text[text.size()], value);
    if (error == std::errc::result_out_of_range)
      throw InputError(flag + " " + text + " is out of range");
    if (error == std::errc() && *end == 0) return value;
  } else if (CLI::detail::lexical_cast(text, value)) {
    return value;
  }
  throw InputError(fmt::format("{} needs a {}number{}, not '{}'", flag,
                               std::is_integral_v<T> ? "whole " : "", or_else, text));
}

/// Its help, with the names that it takes and the value that it has unless given.
template <class Options>
std::string help_for(const Option<Options>& option) {
  const Member<Options>& member = option.member;
  std::string help =
      option.help +
      (member.choices.empty() || option.value == "GROUP" ? "" : ": " + member.choices);
  const FieldValue usual = member.get ? member.get({}) : FieldValue();
  const bool numeric = member.kind == OptionKind::integer || member.kind == OptionKind::real;
  if (numeric && usual != FieldValue() && usual != field(0)) {
    help += member.kind == OptionKind::real
                ? fmt::format(" (default {})", std::get<double>(usual))
                : fmt::format(" (default {})", std::get<std::int64_t>(usual));
  }
  return help;
}

inline const GenerateOption& generate_option(std::string_view name) {
  return *find_option(generate_options(), name);
}

/// Declares the options of one command.
class Declarer {
 public:
  Declarer(CLI::App& program, Arguments& arguments, Command command, const char* name,
           const char* purpose, const char* footer)
      : app_(*program.add_subcommand(name, purpose)), a_(arguments) {
    app_.footer("A GROUP is one of: " + symmetry_names.choices() + ".\n\n" + footer);
    app_.preparse_callback(
        [&arguments, command](std::size_t /*count*/) { arguments.command = command; });
  }

  /// The options that follow stand under this title in the help.
  void section(const std::string& title) { app_.option_defaults()->group(title); }

  CLI::Option* text(const std::string& flag, const char* kind, const std::string& help,
                    const std::function<void(const std::string&)>& take) {
    return app_.add_option_function<std::string>(flag, take, help)->type_name(kind);
  }

  CLI::Option* file(const std::string& flag, std::string& target, const std::string& help) {
    return text(flag, "FILE", help, [&target, flag](const std::string& name) {
      if (name.empty()) throw InputError(flag.substr(0, flag.find(',')) + " needs a file name");
      target = name;
    });
  }

  template <class T, class Target>
  CLI::Option* number(const std::string& flag, const char* kind, Target& target,
                      const std::string& help) {
    return text(flag, kind, help, [&target, flag](const std::string& value) {
      target = to_number<T>(flag.substr(0, flag.find(',')), value);
    });
  }

  template <class Table, class Target>
  void choice(const std::string& flag, const Table& names, Target& target,
              const std::string& help) {
    text(flag, "NAME", help + ": " + names.choices(),
         [&target, names](const std::string& name) { target = names.parse(name); });
  }

  /// One row of a table of options.
  template <class Options>
  void row(const Option<Options>& option, Options& target) {
    const std::string name(option.flag), help = help_for(option);
    const auto set = [&option, &target](const FieldValue& value) {
      option.member.set(target, value);
    };
    if (option.member.kind == OptionKind::flag) {
      app_.add_flag_function(
          name, [set](std::int64_t count) { set(count > 0); }, help);
      return;
    }
    text(name, std::string(option.value).c_str(), help,
         [&option, set, name](const std::string& value) {
           if (option.member.kind == OptionKind::integer) {
             // The members that have a smaller range are of type int.
             set(option.range.most < INT64_MAX ? to_number<int>(name, value)
                                               : to_number<std::int64_t>(name, value));
           } else {
             set(option.member.kind == OptionKind::real ? FieldValue(to_number<double>(name, value))
                                                        : value);
           }
         });
  }

  CLI::Option* degree(const std::string& help) {
    return text("-t,--degree", "T", help, [&a = a_](const std::string& value) {
      const auto degree = to_number<std::int64_t>("-t", value);
      check_degree(degree);
      a.degree = static_cast<int>(degree);
    });
  }

  void input() {
    file("file", a_.input, "Points as " + format_titles() + "; - is standard input")->required();
  }

  void sigma() { choice("--sigma", sigma_mode_names, a_.sigma, generate_option("sigma").help); }

  void flag(const std::string& name, bool& target, const std::string& help) {
    app_.add_flag(name, target, help);
  }

  void weighted(const std::string& help) { flag("--weighted", a_.weighted, help); }

  void rotations(const std::string& help) {
    text("--rotations", "FORM", help + ": " + rotation_form_names.choices(),
         [&a = a_](const std::string& name) {
           a.reading.rotations = rotation_form_names.parse(name);
         });
  }

  void symmetry(std::optional<Symmetry>& target, const std::string& help) {
    text("--symmetry", "GROUP", help,
         [&target](const std::string& name) { target = symmetry_names.parse(name); });
  }

  void reading() {
    section("Reading");
    for (const auto& option : reading_options()) row(option, a_.reading);
  }

  void format(const std::string& help) {
    text("--format", "F", help,
         [&a = a_](const std::string& name) { a.writing.format = parse_format(name); });
  }

  void writing() {
    section("Writing");
    format("The format, if the output's extension does not give it: " + format_extensions());
    for (const auto& option : writing_options()) row(option, a_.writing);
  }

  void general(bool writes) {
    section("General");
    if (writes) app_.add_flag("--force", a_.writing.force, "Replace existing files");
    app_.add_flag("--json", a_.json, "Print one JSON object");
    app_.add_flag("--quiet,-q", a_.quiet, "Print no report, progress or warnings");
    text("--threads", "K", generate_option("threads").help, [&a = a_](const std::string& value) {
      a.threads = to_number<int>("--threads", value);
      if (a.threads < 1) throw InputError("--threads must be at least 1");
      check_threads(a.threads);
    });
  }

 private:
  CLI::App& app_;
  Arguments& a_;
};

}  // namespace tdesign::cli

// What the bindings share: arrays, keyword options, and work without the GIL.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/complex.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <chrono>

#include "tdesign/designs/io/file_options.hpp"

namespace nb = nanobind;

namespace tdesign::python {

using Rows = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Vector = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

/// A NumPy array of its own copy of the doubles; a vector if `columns` is 0.
inline nb::object to_numpy(const void* data, std::size_t rows, std::size_t columns) {
  const std::size_t shape[] = {rows, columns};
  static const double none = 0;
  return nb::ndarray<nb::numpy, double>(const_cast<void*>(rows > 0 ? data : &none),
                                        columns == 0 ? 1 : 2, shape, nb::handle())
      .cast(nb::rv_policy::copy);
}

/// The value of a truth value of Python's or of NumPy's, and nothing for any other object.
inline std::optional<bool> truth_of(nb::handle value) {
  const bool is_truth = nb::isinstance<nb::bool_>(value) ||
                        nb::isinstance(value, nb::module_::import_("numpy").attr("bool_"));
  return is_truth ? std::optional(PyObject_IsTrue(value.ptr()) == 1) : std::nullopt;
}

/// Keyword options; None means not given.
class Options {
 public:
  explicit Options(nb::dict values) : values_(std::move(values)) {}

  template <class T>
  std::optional<T> get(const char* name) const {
    if (!values_.contains(name) || values_[name].is_none()) return std::nullopt;
    if constexpr (std::is_same_v<T, bool>) {
      if (const auto truth = truth_of(values_[name])) return truth;
    }
    if (T value{}; nb::try_cast(values_[name], value)) return value;
    throw nb::type_error(nb::str("{} cannot be {!r}").format(name, values_[name]).c_str());
  }

  template <class T>
  void take(const char* name, T& target) const {
    target = get<T>(name).value_or(target);
  }

  template <class T>
  void take(const char* name, std::optional<T>& target) const {
    target = get<T>(name);
  }

  template <class Table, class Target>
  void choose(const char* name, const Table& names, Target& target) const {
    if (const auto text = get<std::string>(name)) target = names.parse(*text);
  }

  /// Sets each option of the table that is given, by its name or its alias.
  template <class Target>
  Target fill(std::span<const Option<Target>> table, Target target = {}) const {
    for (const Option<Target>& option : table) {
      for (const std::string& name : {std::string(option.name), std::string(option.alias)}) {
        if (values_.contains(name.c_str()) && !values_[name.c_str()].is_none())
          set(option, name.c_str(), target);
      }
    }
    return target;
  }

  ReadOptions reading() const {
    return fill(reading_options(), {.weighted = get<bool>("weighted").value_or(false)});
  }

 private:
  template <class Target>
  void set(const Option<Target>& option, const char* name, Target& target) const {
    const Member<Target>& member = option.member;
    switch (member.kind) {
      case OptionKind::flag: return member.set(target, get<bool>(name).value());
      case OptionKind::integer:
        // The members that have a smaller range are of type int, but for N.
        return member.set(target, option.range.most < INT64_MAX && option.name != "points"
                                      ? field(get<int>(name))
                                      : field(get<std::int64_t>(name)));
      case OptionKind::real: return member.set(target, field(get<double>(name)));
      case OptionKind::text: return member.set(target, field(get<std::string>(name)));
      case OptionKind::path:
        return member.set(target, get<std::filesystem::path>(name).value().string());
      case OptionKind::points: break;  // They come with their weights and labels, by start_from().
      case OptionKind::numbers:
        target.*member.numbers = get<std::vector<double>>(name).value();
        break;
    }
  }

  nb::dict values_;
};

template <class Work>
auto without_gil(const Work& work) {
  const nb::gil_scoped_release released;
  return work();
}

/// Lets native work that has released the GIL notice Ctrl-C, and call back, 20 times a second.
class Pulse {
 public:
  /// Returns whether to go on. The first beat of a new `stage` is never left out.
  template <class Call>
  bool beat(const Call& call, std::string_view stage = {}) {
    const auto now = std::chrono::steady_clock::now();
    if (error_ || (now < next_ && stage == stage_)) return !error_;
    stage_ = stage;
    next_ = now + std::chrono::milliseconds(50);
    const nb::gil_scoped_acquire acquired;
    try {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      return call();
    } catch (const nb::python_error&) {
      error_ = std::current_exception();
      return false;
    }
  }

  /// Raises what a signal handler or the callback raised.
  void finish() const {
    if (error_) std::rethrow_exception(error_);
  }

 private:
  std::chrono::steady_clock::time_point next_;
  std::string stage_;
  std::exception_ptr error_;
};

/// Adds the functions of expansion.hpp to the module.
void define_expansion(nb::module_& m);

}  // namespace tdesign::python
